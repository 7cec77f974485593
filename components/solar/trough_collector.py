"""One trough collector or loop at a given flow, by the heat balance of its receiver."""

from blocktrn import (
    Alert,
    Block,
    Choice,
    Count,
    Derived,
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
)

from ..constants import STANDARD_PRESSURE
from .receiver_balance import Annulus, Exposure, absorbed_share, along_segment, cross_section
from .receiver_convection import reynolds_number
from .receiver_design import SPECIFICATIONS, Refusal, complete
from .trough_optics import COLLECTORS, end_loss, incidence_factor

_LS2 = COLLECTORS["ls2"]
# Soysal, tables 4.3 and 4.4: tracking, shape, the test mirrors' reflectance, dirt on the glass, and the rest.
_CLEAN_LS2 = round(0.994 * 0.98 * 0.93 * (1 + 0.93 / 0.935) / 2 * 0.96, 4)
_FROM_RECEIVER = "; by default the receiver's"


def _diameter(doc: str) -> Parameter:
    return Parameter("m", default=None, at_least=0.002, at_most=1, doc=doc + _FROM_RECEIVER)


def prepare(params: Record, refuse: Refusal) -> None:
    complete(params, params.receiver, refuse)
    if params.aperture_width <= params.absorber_outer_diameter:
        raise refuse("aperture_width", "the trough is no wider than its absorber", "Check the units of both.")
    params.aperture_area = params.length * params.aperture_width
    params.optical_efficiency = params.mirror_efficiency * absorbed_share(params)


@kernel
def exposure(params: Record, inputs: Record) -> Exposure:
    light, angle = 0.0, abs(inputs.incidence)
    if angle < 90.0:
        light = max(inputs.dni, 0.0) * params.aperture_width * params.mirror_efficiency
        light *= incidence_factor(angle, params.incidence_coefficients[0], params.incidence_coefficients[1])
        light *= end_loss(angle, params.focus_distance, min(params.length, params.assembly_length), 1, 0.0)
    return Exposure(light, inputs.ambient_temperature, max(inputs.wind_speed, 0.0), max(inputs.air_pressure, 1.0))


class TroughCollector(Block):
    """A parabolic trough, or a loop of them, at the flow that it is given: Forristall's receiver heat balance.

    Each segment balances convection to the fluid, conduction through tube, glass and brackets, the gas and
    radiation in the annulus, and wind and sky outside (Forristall 2003, as in Soysal 2017, section 4.2). The
    defaults are the clean LS-2 module that Sandia tested from 100 to 400 °C. It holds no heat and never defocuses.
    The fluid stays liquid, the flow is fully developed, and the light is even round the tube, so the hottest spot
    is hotter than `absorber_temperature`. For a year of a plant, use `trough_field` with a physical receiver.
    """

    length = Parameter("m", default=7.8, at_least=0.01, at_most=1e4, doc="Of all the collectors in series")
    segments = Count(default=10, at_least=1, at_most=1000, doc="Each is divided further if it warms by over 15 K")
    aperture_width = Parameter("m", default=_LS2.aperture_width, above=0, at_most=30, doc="Of the trough")
    mirror_efficiency = Parameter(
        "1", default=_CLEAN_LS2, above=0, at_most=1, doc="Every optical factor but the receiver's, dirt included"
    )
    incidence_coefficients = Numbers(
        "1", default=_LS2.incidence_coefficients, length=2, doc="a and b of cos θ + a θ + b θ², θ in degrees"
    )
    focus_distance = Parameter("m", default=_LS2.focus_distance, at_least=0, doc="For end losses; 0 for none")
    assembly_length = Parameter("m", default=_LS2.assembly_length, above=0, doc="Of one collector in a longer loop")

    receiver = Choice(tuple(SPECIFICATIONS), default="luz_cermet", doc="Preset for coating, glass and diameters")
    annulus = Choice(Annulus, default="vacuum", doc="What surrounds the absorber")
    annulus_pressure = Parameter(
        "Pa", default=None, at_least=1e-9, at_most=1e6, doc="By default 1e-4 torr, the air's, or 1 torr of hydrogen"
    )
    absorptance = Parameter("1", default=None, above=0, at_most=1, doc="Of the coating" + _FROM_RECEIVER)
    emittance = Numbers(
        "1", default=None, at_least=0.01, at_most=1, doc="Of the coating: one value, or a list" + _FROM_RECEIVER
    )
    emittance_temperatures = Numbers("degC", default=None, doc="Of that list, which is extended linearly")
    glass_transmittance = Parameter("1", default=None, above=0, at_most=0.98, doc="For sunlight" + _FROM_RECEIVER)
    unshaded_fraction = Parameter("1", default=None, above=0, at_most=1, doc="Clear of bellows" + _FROM_RECEIVER)
    absorber_inner_diameter = _diameter("Of the steel tube")
    absorber_outer_diameter = _diameter("Of the steel tube")
    glass_inner_diameter = _diameter("Of the envelope")
    glass_outer_diameter = _diameter("Of the envelope")
    plug_diameter = Parameter("m", default=None, at_least=0, doc="Of a rod along the tube's axis; by default none")
    bracket_spacing = Parameter("m", default=None, at_least=0, doc="Between supports; by default 4.06 m, 0 for none")

    inlet = StreamIn(doc="Fluid in")
    dni = Input("W/m2", at_least=0, at_most=1500, doc="Direct normal irradiance; 0 if the trough is off the sun")
    incidence = Input("deg", default=0, at_least=-180, at_most=180, doc="Between the beam and the aperture's normal")
    ambient_temperature = Input("degC", default=25, at_least=-90, at_most=100, doc="Of the air; the sky is 8 K colder")
    wind_speed = Input("m/s", default=0, at_least=0, at_most=100, doc="Across the receiver")
    air_pressure = Input("Pa", default=STANDARD_PRESSURE, at_least=3e4, at_most=2e5, doc="Outside")

    outlet = StreamOut(doc="Fluid out; with no flow, at the inlet's temperature")
    sunlight = Output("W", doc="Direct normal irradiance times the aperture")
    absorbed_heat = Output("W", energy="gained", doc="Sunlight that the coating absorbs")
    heat_loss = Output("W", energy="lost", doc="From the absorber, through the annulus and the brackets")
    delivered_heat = Output("W", doc="Taken by the fluid; negative if it is cooled")
    efficiency = Output("1", doc="Delivered heat over sunlight; 0 in the dark")
    absorber_temperature = Output("degC", doc="The highest along the tube; with no flow, that of stagnation")
    glass_temperature = Output("degC", doc="The highest along the tube; the air's if the glass is broken")
    reynolds_number = Output("1", doc="At the inlet; laminar below 2300 and turbulent above 4000")
    unsolved = Alert(doc="The receiver's heat balance found no solution; check the inlet and the weather")

    aperture_area = Derived("m2", doc="Length times width")
    optical_efficiency = Derived("1", doc="At normal incidence")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        prepare(params, context.error)

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        return {"trough": (params.aperture_area, "m2"), "trough_fluid_system": (params.aperture_area, "m2")}

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        fluid, flow, inlet = params.fluid, inputs.inlet.mass_flow, inputs.inlet.temperature
        around, celsius = exposure(params, inputs), inlet
        section = cross_section(params, around, flow, inlet)
        absorber, glass = section.absorber, section.glass
        for _ in range(params.segments):
            celsius, section = along_segment(params, around, flow, celsius, section, params.length / params.segments)
            absorber, glass = max(absorber, section.absorber), max(glass, section.glass)
        outputs.outlet.mass_flow, outputs.outlet.temperature = flow, celsius
        outputs.sunlight = max(inputs.dni, 0.0) * params.aperture_area
        outputs.absorbed_heat = around.light * absorbed_share(params) * params.length
        outputs.delivered_heat = flow * (enthalpy(fluid, celsius) - enthalpy(fluid, inlet))
        outputs.heat_loss = outputs.absorbed_heat - outputs.delivered_heat
        outputs.efficiency = outputs.delivered_heat / outputs.sunlight if outputs.sunlight > 0.0 else 0.0
        outputs.absorber_temperature, outputs.glass_temperature = absorber, glass
        bore = params.absorber_inner_diameter
        outputs.reynolds_number = reynolds_number(fluid, flow, inlet, bore, params.plug_diameter)
        outputs.unsolved = 0.0 if section.converged else 1.0
