"""An organic Rankine cycle as a regression: Type 996 of McMahan (2006), appendix A."""

from enum import IntEnum

import numpy as np

from blocktrn import (
    Alert,
    Block,
    Choice,
    Decision,
    Derived,
    FluidParameter,
    Input,
    Numbers,
    Output,
    Parameter,
    Record,
    SetupContext,
    StreamIn,
    StreamOut,
    enthalpy,
    kernel,
    mixed_temperature,
)
from blocktrn.expressions.units import ZERO_CELSIUS

# Appendix A. The rounded values of tables 3.2 and 3.3 fail a few kelvin from the design point.
POWER_COEFFICIENTS = (
    *(479.2416, -4.892304, 0.01149868, -63.54109, -1.057854),
    *(6.485757, 0.003776489, 0.605649, -0.03548787, -0.3570907),
)
RETURN_COEFFICIENTS = (
    *(-13.46833, 0.5829432, -0.001085932, 6.61631, -0.08456149),
    *(-0.01728301, 0.000079494, -0.005809497, 0.001949139, -0.01257947),
)
_FITTED_SPECIFIC_HEAT = 2650.0  # J/(kg K): Xceltherm 600 from 120 to 300 °C
_ROUNDING = 1e-5  # a flow or temperature that is controlled to a limit must not trip it


class Overflow(IntEnum):
    SPILL = 0
    TRIP = 1


@kernel
def regression(c: np.ndarray, inlet: float, flow: float, condensing: float) -> float:
    """Equations A.1 and A.2, in °C and kg/s."""
    return (
        c[0]
        + inlet * (c[1] + c[2] * inlet + c[7] * flow + c[8] * condensing)
        + flow * (c[3] + c[4] * flow + c[9] * condensing)
        + condensing * (c[5] + c[6] * condensing)
    )


@kernel
def _can_run(params: Record, flow: float, inlet: float) -> bool:
    trips = params.overflow == Overflow.TRIP and flow > params.highest_flow * (1 + _ROUNDING)
    beyond = max(params.minimum_temperature - inlet, inlet - params.maximum_temperature)
    return flow >= params.lowest_flow * (1 - _ROUNDING) and not trips and beyond <= _ROUNDING * abs(inlet)


@kernel
def admit(params: Record, inputs: Record, outputs: Record, frozen: int) -> float:
    """Decide whether the cycle runs, and return the flow that it takes. Until `convert`, all the oil bypasses it."""
    mean_flow, inlet, share = inputs.inlet.mass_flow, inputs.inlet.temperature, min(inputs.flow_fraction, 1.0)
    flow = mean_flow / share if share > 0.0 else 0.0
    if not frozen:
        outputs.running = _can_run(params, flow, inlet)
    outputs.outlet.mass_flow = outputs.bypass_flow = mean_flow
    outputs.outlet.temperature = inlet
    if outputs.running:
        return min(flow, params.highest_flow)
    outputs.starved = frozen != 0
    outputs.too_hot = flow > 0.0 and inlet > params.maximum_temperature
    return 0.0


@kernel
def convert(params: Record, inputs: Record, outputs: Record, flow: float, power: float, returning: float) -> None:
    """Set the step's means from the flow, power and return temperature while the cycle runs."""
    fluid, inlet, share = params.fluid, inputs.inlet.temperature, min(inputs.flow_fraction, 1.0)
    outputs.run_fraction = share
    outputs.net_power = share * power
    outputs.heat_input = share * flow * (enthalpy(fluid, inlet) - enthalpy(fluid, returning))
    outputs.rejected_heat = outputs.heat_input - outputs.net_power
    outputs.bypass_flow = max(0.0, inputs.inlet.mass_flow - share * flow)
    outputs.outlet.temperature = mixed_temperature(fluid, share * flow, returning, outputs.bypass_flow, inlet)


class OrcRegression(Block, aliases=("Type996",)):
    """An organic Rankine cycle, as a regression in oil temperature, oil flow and condensing temperature.

    The defaults are McMahan's (2006, appendix A) for the 1 MW n-pentane cycle at Saguaro. Its design point,
    300 °C, 11.75 kg/s and 22.3 °C, gives 1104 kW. Other sizes scale flow and power in proportion.
    Oil that is too little, too cold or too hot bypasses the cycle. McMahan states no range for the
    condensing temperature; the fit is nearly linear in it.
    """

    size = Parameter("kW", default=1000, above=0, at_most=1e7, doc="Nominal capacity")
    fluid = FluidParameter(default="xceltherm_600", doc="The oil")
    reference_size = Parameter("kW", default=1000, above=0, doc="Size that the coefficients and flow limits are for")
    minimum_flow = Parameter("kg/s", default=6, above=0, doc="At the reference size")
    maximum_flow = Parameter("kg/s", default=14, above=0, doc="At the reference size")
    minimum_temperature = Parameter("degC", default=190, doc="Of the oil")
    maximum_temperature = Parameter("degC", default=310, doc="Of the oil")
    overflow = Choice(
        Overflow,
        default="spill",
        doc="Above the maximum flow, bypass the excess (spill) or, as McMahan does, all of it (trip)",
    )
    power_coefficients = Numbers(
        "1",
        default=POWER_COEFFICIENTS,
        length=10,
        doc="Net kW, for the terms 1, T, T², m, m², Tc, Tc², T m, T Tc, m Tc",
    )
    return_coefficients = Numbers("1", default=RETURN_COEFFICIENTS, length=10, doc="Return °C, for the same terms")

    inlet = StreamIn(doc="Hot oil")
    condensing_temperature = Input("degC", default=22.3, at_least=-30, at_most=120, doc="Of the working fluid")
    flow_fraction = Input(
        "1", default=1, at_least=0, at_most=1, beside="inlet", doc="Share of the step in which the oil arrives"
    )

    outlet = StreamOut(doc="Returning oil, with any that bypassed")
    net_power = Output("W", energy="delivered", doc="Electric power, less the cycle's own pump")
    heat_input = Output("W", doc="Heat taken from the oil")
    rejected_heat = Output("W", energy="lost", doc="Heat given to the condenser")
    bypass_flow = Output("kg/s", doc="Oil that goes round the cycle")
    run_fraction = Output("1", doc="Share of the step in which the cycle runs")
    # A loop may give enough only while the cycle rests. The cycle then stays off.
    running = Decision(settle=0, doc="Whether the oil is within the cycle's limits")
    starved = Alert(
        doc="The oil kept leaving the cycle's limits, so the cycle was held off and that heat was lost. To use it, "
        "raise the field's minimum_flow to the cycle's lowest_flow, connect highest_flow to the field's flow_limit, "
        "and keep its outlet above minimum_temperature"
    )
    too_hot = Alert(doc="The oil was above maximum_temperature, so it bypassed the cycle")
    impossible = Alert(doc="The regression gave a negative power or more than Carnot's, which was clipped")

    scale = Derived("1", doc="Size over the reference size")
    flow_scale = Derived("1", doc="Oil flow over that of the regression")
    lowest_flow = Derived("kg/s", doc="Minimum flow at this size")
    highest_flow = Derived("kg/s", doc="Maximum flow at this size")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        for limit in ("flow", "temperature"):
            if getattr(params, f"minimum_{limit}") >= getattr(params, f"maximum_{limit}"):
                raise context.error(f"minimum_{limit}", f"it is not below maximum_{limit}", "Correct one of them.")
        params.scale = params.flow_scale = params.size / params.reference_size
        specific_heat = (enthalpy(params.fluid, 300.0) - enthalpy(params.fluid, 120.0)) / 180
        if abs(specific_heat / _FITTED_SPECIFIC_HEAT - 1) > 1e-3 and not context.given("power_coefficients"):
            # Otherwise an oil that carries less heat would make the same power from it.
            params.flow_scale *= _FITTED_SPECIFIC_HEAT / specific_heat
            context.warn(
                f"the regression is for xceltherm_600, so a flow of {params.fluid.name} counts as "
                f"{specific_heat / _FITTED_SPECIFIC_HEAT:.3f} times as much of that, which carries the same heat."
            )
        params.lowest_flow = params.minimum_flow * params.flow_scale
        params.highest_flow = params.maximum_flow * params.flow_scale

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        return {"rated_power": (params.size, "kW"), "organic_cycle": (params.size, "kW")}

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        fluid, inlet, used = params.fluid, inputs.inlet.temperature, admit(params, inputs, outputs, clock.frozen)
        if used <= 0.0:
            return
        point = inlet, used / params.flow_scale, inputs.condensing_temperature
        fitted_return = regression(params.return_coefficients, *point)
        fitted_power = 1000 * params.scale * regression(params.power_coefficients, *point)
        returning = min(max(fitted_return, inputs.condensing_temperature), inlet)
        heat = used * (enthalpy(fluid, inlet) - enthalpy(fluid, returning))
        carnot = 1.0 - (inputs.condensing_temperature + ZERO_CELSIUS) / (inlet + ZERO_CELSIUS)
        power = max(0.0, min(fitted_power, carnot * heat))

        outputs.impossible = power != fitted_power or returning != fitted_return
        convert(params, inputs, outputs, used, power, returning)
