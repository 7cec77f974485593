"""A steam Rankine cycle heated by oil or salt."""

import numpy as np

from blocktrn import (
    Alert,
    Choice,
    Derived,
    DerivedArray,
    FluidParameter,
    Input,
    Numbers,
    Parameter,
    Record,
    SetupContext,
    enthalpy,
    kernel,
)

from ..curves import polynomial
from ..defaults import fill_in
from .orc_regression import regression
from .performance_table import arrange, look_up
from .steam_boiler import boil, boiling_point, efficiency_ratio
from .turbine import Turbine, admit, operate, prepare

# Gross efficiency and part-load curve of the SEGS 30 and 80 MWe turbines in SAM's library.
PRESETS = {
    "segs6": (0.3749, (-0.0572, 1.0041, 0.1255, -0.0724)),
    "segs_80mw": (0.3774, (-0.037726, 1.0062, 0.076316, -0.044775)),
}
_CURVE, _REGRESSION, _TABLE = range(3)
_CURVE_ONLY = (
    "part_load_coefficients",
    "steam_pressure",
    "minimum_pressure_fraction",
    "minimum_condensing_temperature",
)
_USUAL_EXCESS, _LOWEST_CONDENSING = 20.0, 30.0
_STEEPEST_COOLING = 2.0  # beyond it, feed water would take over half of the heat
_FLOWS = np.linspace(0.02, 3, 597)  # over the rated flow: where the load limits are looked for
_POWER_MISMATCH, _RETURN_MISMATCH = 0.02, 3.0


@kernel
def _steady(params: Record, inlet: float, flow: float, condensing: float) -> tuple[float, float, bool]:
    """Gross power, return temperature, and whether the point is off the user's table."""
    relative, outside = flow / params.rated_flow, False
    if params.method == _TABLE:
        load, returning, outside = look_up(params, inlet, relative, condensing)
    elif params.method == _REGRESSION:
        load = regression(params.power_coefficients, inlet, relative, condensing)
        returning = regression(params.return_coefficients, inlet, relative, condensing)
    else:
        heat, returning = boil(params, inlet, flow)
        load = max(0.0, polynomial(params.part_load_coefficients, heat)) * efficiency_ratio(params, inlet, condensing)
    return 1000 * params.size * load, returning, outside


def _choose_method(params: Record, context: SetupContext) -> None:
    for one, other in (("power", "return"), ("return", "power")):
        if context.given(f"{one}_coefficients") and not context.given(f"{other}_coefficients"):
            raise context.error(f"{one}_coefficients", f"{other}_coefficients are missing", "Give both.")
    own = [name for name in ("performance_table", "power_coefficients") if context.given(name)]
    for name in (*own[1:], *_CURVE_ONLY) if own else ():
        if context.given(name):
            raise context.error(name, f"it has no effect beside {own[0]}", "Keep one. `remove` drops the other.")
    params.method = _CURVE if not own else _TABLE if own == ["performance_table"] else _REGRESSION
    params.table_inlets = params.table_flows = params.table_condensing = np.zeros(0)
    if params.method == _TABLE:
        arrange(params, context)


def _design(params: Record, context: SetupContext) -> None:
    efficiency, curve = PRESETS[params.preset]
    hot, cold = params.design_inlet_temperature, params.design_outlet_temperature
    fill_in(
        params,
        design_efficiency=efficiency,
        part_load_coefficients=curve,
        minimum_temperature=cold,
        maximum_temperature=hot + _USUAL_EXCESS,
        minimum_condensing_temperature=min(_LOWEST_CONDENSING, params.design_condensing_temperature),
    )
    for lower, upper in (
        ("design_outlet_temperature", "design_inlet_temperature"),
        ("design_condensing_temperature", "design_outlet_temperature"),
        ("minimum_temperature", "design_inlet_temperature"),
    ):
        if getattr(params, lower) >= getattr(params, upper):
            cause = f"{lower}, {getattr(params, lower):g} °C, is not below {upper}, {getattr(params, upper):g} °C"
            raise context.error(lower if context.given(lower) else upper, cause, "Correct one of them.")
    params.design_heat = 1000 * params.size / params.design_efficiency
    params.rated_flow = params.design_heat / (enthalpy(params.fluid, hot) - enthalpy(params.fluid, cold))
    params.design_boiling_point = boiling = boiling_point(params.steam_pressure)
    params.cooling_ratio = (hot - cold) / (hot - boiling) if hot > boiling else 0.0
    suits = 0 < params.cooling_ratio <= _STEEPEST_COOLING and boiling > params.design_condensing_temperature
    if params.method == _CURVE and not suits:
        cause = f"water boils at {boiling:.0f} °C there, which does not suit fluid from {hot:g} to {cold:g} °C"
        raise context.error("steam_pressure", cause, "Choose one that boils nearer design_outlet_temperature.")


class SteamCycle(Turbine, aliases=("Type811",)):
    """A reheat steam cycle with its boiler, which starts, ramps and stops within the step.

    This is not Patnode's Type 811 regression, whose coefficients are not available. The `segs6` preset joins the
    SEGS VI design point (100 bar, 0.08 bar, oil at 390.6 °C) to SAM's part-load curve for the SEGS 30 MWe turbine,
    which holds for loads from 0.25 to 1.15. The response to inlet and condensing temperature is reasoned, not
    measured: pressure slides with the heat, the oil pinches at the boiling point, and efficiency follows Carnot's.
    Trust it to about 40 K below the design inlet and 25 K above the design condensing temperature. A regression or
    a table of your own replaces all of that.

    Start-up energy, load limits and auxiliaries default to SAM's empirical trough, and ramp and minimum times to
    Tse (2016, appendix D, table 3). The lowest pressure and the temperature limits are assumptions. Every start
    costs the same, however long the stop. If the heat fails, the turbine follows it down at once.
    """

    preset = Choice(tuple(PRESETS), default="segs6", doc="For design_efficiency and part_load_coefficients")
    size = Parameter("kW", default=35_000, above=0, at_most=1e7, doc="Gross power at the design point")
    fluid = FluidParameter(default="therminol_vp1", doc="The oil or salt")
    design_efficiency = Parameter("1", default=None, at_least=0.01, at_most=0.7, doc="Gross; by default the preset's")
    design_inlet_temperature = Parameter("degC", default=390.6, at_most=1000, doc="Of the fluid")
    design_outlet_temperature = Parameter("degC", default=294, doc="Of the fluid; with the heat, it sets rated_flow")
    design_condensing_temperature = Parameter("degC", default=41.5, at_least=0, at_most=200, doc="Of the steam")
    minimum_temperature = Parameter("degC", default=None, doc="Of the fluid, to run; by default the design outlet's")
    maximum_temperature = Parameter("degC", default=None, doc="Warned of; by default 20 K above the design inlet")
    steam_pressure = Parameter("bar", default=100, at_least=2, at_most=200, doc="In the boiler at the design point")
    minimum_pressure_fraction = Parameter(
        "1", default=0.6, at_least=0.1, at_most=1, doc="Share of steam_pressure that it slides down to"
    )
    minimum_condensing_temperature = Parameter(
        "degC", default=None, doc="The turbine gains nothing below it; by default 30 °C, or the design's if lower"
    )
    part_load_coefficients = Numbers(
        "1", default=None, doc="Power over size, as a polynomial in heat over design_heat; by default the preset's"
    )
    power_coefficients = Numbers(
        "1",
        default=None,
        length=10,
        doc="Your own fit of power over size: terms 1, T, T², m, m², Tc, Tc², T m, T Tc, m Tc; m is over rated_flow",
    )
    return_coefficients = Numbers("1", default=None, length=10, doc="Your own fit of return °C, for the same terms")
    performance_table = Numbers(
        "1",
        default=None,
        table=True,
        doc="Your own full grid, in rows of inlet °C, flow over rated_flow, condensing °C, power over size, return °C",
    )

    condensing_temperature = Input(
        "degC", default=41.5, at_least=-30, at_most=200, doc="Of the steam; if left out, that of the design"
    )
    too_hot = Alert(doc="The fluid was above maximum_temperature; set the design temperatures to the plant's")
    off_map = Alert(doc="The cycle ran outside performance_table, whose edge was used")

    design_boiling_point = Derived("degC", doc="At steam_pressure")
    cooling_ratio = Derived("1", doc="The fluid's fall in temperature, over its excess above the boiling point")
    method = Derived("1", doc="0 part-load curve, 1 regression, 2 table")
    follows_cooling = Derived("1", doc="1 if the deck gives a condensing temperature")
    table_inlets = DerivedArray()
    table_flows = DerivedArray()
    table_condensing = DerivedArray()

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        _choose_method(params, context)
        _design(params, context)
        params.follows_cooling = float(context.given("condensing_temperature"))

        def at_design(flow: float) -> tuple[float, float, bool]:
            return _steady(params, params.design_inlet_temperature, flow, params.design_condensing_temperature)

        power, returning, _ = at_design(params.rated_flow)
        load = power / (1000 * params.size)
        if abs(load - 1) > _POWER_MISMATCH or abs(returning - params.design_outlet_temperature) > _RETURN_MISMATCH:
            context.warn(
                f"at the design point its curves give {load:.3g} of size and a return of {returning:.1f} °C, not 1 "
                f"and {params.design_outlet_temperature:g} °C. Check them against the design temperatures."
            )
        flows = params.table_flows if params.method == _TABLE else _FLOWS
        prepare(params, state, context, params.rated_flow * flows, lambda flow: at_design(flow)[0])

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        return {"rated_power": (params.size, "kW"), "steam_cycle": (params.size, "kW")}

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        flow, inlet = admit(params, inputs, outputs, state, clock.step), inputs.inlet.temperature
        cold = inputs.condensing_temperature if params.follows_cooling else params.design_condensing_temperature
        power, returning, outside = _steady(params, inlet, flow, cold)
        operate(params, inputs, outputs, state, clock.step, flow, (power, returning, cold))
        outputs.off_map = outside and outputs.running > 0.0
        outputs.too_hot = inlet > params.maximum_temperature and outputs.running > 0.0
