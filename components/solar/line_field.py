"""What troughs and linear Fresnel fields share: one axis, and a loop of fluid that stays in the field."""

from blocktrn import (
    Derived,
    DerivedArray,
    Numbers,
    Output,
    Parameter,
    Record,
    SetupContext,
    State,
    density,
    enthalpy,
    entropy,
    kernel,
    specific_heat,
)

from ..constants import PASCALS_PER_BAR
from ..curves import polynomial
from ..defaults import fill_in
from .field import DESIGN_AIR, Field, check_gain, check_rise, size_flows
from .field_loop import Surroundings, deliver, losses, recirculate
from .trough_losses import Cubic

_USUAL_RISE = 100.0
_FREEZE_MARGIN = 20.0


class LineField(Field):
    """A collector supplies its optics and its receivers' loss, and this does the rest.

    Its `setup` calls `choose_temperatures`, `find_design_heat`, `size_loop` and `follow_sun`. Its `step` calls `track`,
    sets `sunlight`, and calls `run_loop`.
    """

    minimum_outlet_temperature = Parameter(
        "degC", default=None, doc="Coolest delivery; by default midway from inlet to set point"
    )
    axis_azimuth = Parameter("deg", default=180, at_least=0, at_most=360, doc="180 is north-south, 90 east-west")
    stow_angle = Parameter("deg", default=80, above=0, at_most=90, doc="Furthest rotation from facing up")
    piping_loss_factor = Parameter("1", default=1, at_least=0, at_most=100, doc="Multiplies Patnode's piping loss")
    fluid_volume = Parameter(
        "L/m2", default=2.32, at_least=0.05, doc="In receivers and headers, per aperture; the default is SAM's"
    )
    metal_heat_capacity = Parameter(
        "J/(m2 K)", default=340, at_least=0, doc="Per aperture; the default is an LS-2's absorber tube"
    )
    initial_temperature = Parameter("degC", default=None, doc="By default 25 °C, or that of freeze protection")
    freeze_protection_temperature = Parameter(
        "degC", default=None, doc="Held by electric heating; by default 20 K above the fluid's minimum"
    )
    design_pump_power = Parameter("W", default=None, at_least=0, doc="By default from the pressure drop")
    pump_curve = Numbers("1", default=(0, 0, 0, 1), doc="Share of that power, as a polynomial in flow over design flow")

    freeze_protection_power = Output("W", energy="gained", doc="Electric heating")
    mean_temperature = State("degC", fluid="fluid", doc="Of the field's heat capacity")

    operating_temperature = Derived("degC", doc="Mean temperature at which delivery starts")
    thermal_mass = Derived("kg", doc="Fluid with the heat capacity of the field's fluid and metal")
    incidences = DerivedArray()
    rotations = DerivedArray()

    @kernel
    def stored_energy(params: Record, state: Record) -> float:
        return params.thermal_mass * enthalpy(params.fluid, state.mean_temperature)

    def stored_entropy(params: Record, state: Record) -> float:
        return params.thermal_mass * entropy(params.fluid, state.mean_temperature)


def choose_temperatures(params: Record, context: SetupContext) -> None:
    fluid, outlet = params.fluid, params.outlet_temperature
    fill_in(params, freeze_protection_temperature=fluid.minimum_temperature + _FREEZE_MARGIN)
    fill_in(params, design_inlet_temperature=max(outlet - _USUAL_RISE, params.freeze_protection_temperature))
    check_rise(params, context)
    params.operating_temperature = operating = (params.design_inlet_temperature + outlet) / 2
    fill_in(params, minimum_outlet_temperature=operating)
    fill_in(params, initial_temperature=min(max(DESIGN_AIR, params.freeze_protection_temperature), operating))
    if params.minimum_outlet_temperature > outlet:
        raise context.error("minimum_outlet_temperature", f"it is above the set point, {outlet:g} °C", "Lower it.")
    if params.freeze_protection_temperature >= operating:
        cause = f"{params.freeze_protection_temperature:g} °C is not below the field's mean, {operating:g} °C"
        raise context.error("freeze_protection_temperature", cause, "Lower it.")
    if not params.freeze_protection_temperature <= params.initial_temperature <= operating:
        remedy = f"Keep it between {params.freeze_protection_temperature:g} and {operating:g} °C."
        raise context.error("initial_temperature", "the field cannot be at this temperature", remedy)


def find_design_heat(params: Record, context: SetupContext, receiver: Cubic) -> float:
    """Set `design_heat`, and fit the aperture to any solar multiple. Returns the factor by which the aperture grew."""
    absorbed = params.aperture_area * params.design_dni * params.optical_efficiency
    around = Surroundings(absorbed, receiver, DESIGN_AIR)
    params.design_heat = absorbed - sum(
        losses(params, around, params.design_inlet_temperature, params.outlet_temperature)
    )
    check_gain(params, context)
    scale = 1.0 if params.solar_multiple is None else params.solar_multiple * params.design_load / params.design_heat
    params.aperture_area *= scale  # gains and losses are both in proportion to it
    params.design_heat *= scale
    return scale


def size_loop(params: Record, state: Record, context: SetupContext) -> None:
    fluid, operating = params.fluid, params.operating_temperature
    size_flows(params, context)
    pumped = (
        params.design_flow
        / density(fluid, params.design_inlet_temperature)
        * params.design_pressure_drop
        * PASCALS_PER_BAR
    )
    fill_in(params, design_pump_power=pumped / params.pump_efficiency)
    held = params.fluid_volume / 1000 * density(fluid, operating)
    params.thermal_mass = params.aperture_area * (held + params.metal_heat_capacity / specific_heat(fluid, operating))
    state.mean_temperature = params.initial_temperature


def follow_sun(params: Record, context: SetupContext, axis_tilt: float) -> None:
    weather = context.received("weather")
    weather.require("dni", "dry_bulb", "wind_speed")
    params.incidences, params.rotations = weather.tracking(axis_tilt, params.axis_azimuth)


@kernel
def track(params: Record, inputs: Record, clock: Record) -> tuple[float, int]:
    """The share of the field that tracks, and this step's place in `incidences` and `rotations`."""
    moment = clock.index % len(params.rotations)
    stowed = abs(params.rotations[moment]) >= params.stow_angle or inputs.weather.wind_speed > params.stow_wind_speed
    return 0.0 if stowed else min(max(inputs.focus, 0.0), 1.0), moment


@kernel
def _pump_power(params: Record, flow: float) -> float:
    return params.design_pump_power * max(polynomial(params.pump_curve, flow / params.design_flow), 0.0)


@kernel
def run_loop(
    params: Record, inputs: Record, outputs: Record, state: Record, step: float, around: Surroundings, tracking: float
) -> None:
    """Recirculate until warm, deliver for the rest of the step, and set every output but `sunlight`."""
    absorbed = around.absorbed
    idle = recirculate(params, around, state.mean_temperature, step)
    state.mean_temperature = outputs.outlet.temperature = idle.temperature
    outputs.receiver_loss = idle.receiver_loss / step
    outputs.piping_loss = idle.piping_loss / step
    outputs.freeze_protection_power = idle.heating / step

    hot = 1.0 - idle.seconds / step
    if hot > 0.0:
        highest = min(params.maximum_flow, max(inputs.flow_limit, 0.0) / hot)
        run = deliver(params, around, inputs.inlet.temperature, highest)
        pumped = max(run.flow, params.minimum_flow)
        outputs.outlet.mass_flow = hot * run.flow
        outputs.outlet.temperature = run.outlet
        outputs.flow_fraction = hot * run.flow / pumped if run.flow > 0.0 else 0.0
        outputs.receiver_loss += hot * run.receiver_loss
        outputs.piping_loss += hot * run.piping_loss
        outputs.dumped_heat = hot * run.dumped
        outputs.delivered_heat = hot * (absorbed - run.dumped - run.receiver_loss - run.piping_loss)
        outputs.pump_power = hot * _pump_power(params, pumped)

    circulating = idle.seconds if absorbed > 0.0 else idle.heating_seconds
    outputs.pump_power += circulating / step * _pump_power(params, params.minimum_flow)
    outputs.optical_loss = outputs.sunlight - absorbed
    outputs.absorbed_heat = absorbed - outputs.dumped_heat
    outputs.tracking_power = tracking * params.drive_power * params.aperture_area
    outputs.parasitic_power = outputs.pump_power + outputs.tracking_power + outputs.freeze_protection_power
