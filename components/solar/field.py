"""What every concentrating field shares, so that a deck can swap one for another."""

from blocktrn import (
    Block,
    Derived,
    Input,
    Output,
    Parameter,
    Record,
    SetupContext,
    StreamIn,
    StreamOut,
    WeatherIn,
    enthalpy,
)

from ..defaults import fill_in

DESIGN_AIR, DESIGN_WIND = 25.0, 3.0
_HIGHEST_USUAL_MINIMUM = 0.8  # of the design flow
_SUNLIGHT_EXERGY = 0.931  # Petela's 1 - 4x/3 + x⁴/3, for x = 298 K over 5778 K


class Field(Block):
    """A field sets its loop's flow. Its `setup` calls `wanted_heat`, sets `design_heat`, and calls `size_flows`."""

    aperture_area = Parameter("m2", default=None, above=0, at_most=1e8, doc="Total mirror aperture")
    solar_multiple = Parameter(
        "1", default=None, above=0, at_most=100, doc="The design heat over design_load, in place of aperture_area"
    )
    design_load = Parameter("W", default=None, above=0, at_most=1e11, doc="Heat that the plant takes at full load")
    outlet_temperature = Parameter("degC", above=30, at_most=700, doc="Set point")
    design_inlet_temperature = Parameter("degC", default=None, doc="By default 100 K below the set point")
    minimum_flow = Parameter("kg/s", default=None, at_least=0, doc="By default 25 % of the design flow")
    maximum_flow = Parameter("kg/s", default=None, above=0, doc="By default 120 % of the design flow")
    design_dni = Parameter("W/m2", default=950, at_least=100, at_most=1400, doc="Sets the design heat and flow")
    availability = Parameter("1", default=1, above=0, at_most=1, doc="Share of the mirrors in service")
    stow_wind_speed = Parameter("m/s", default=25, above=0, doc="Wind above which the field stows")
    design_pressure_drop = Parameter(
        "bar", default=10, at_least=0, at_most=300, doc="Round the loop at the design flow"
    )
    pump_efficiency = Parameter("1", default=0.7, above=0, at_most=1, doc="Of pump and motor")
    drive_power = Parameter("W/m2", default=0.266, at_least=0, doc="Drives and controls while tracking, per aperture")

    weather = WeatherIn(doc="Direct sunlight, air temperature and wind")
    inlet = StreamIn(temperature_only=True, doc="Cold fluid; only its temperature is used")
    flow_limit = Input("kg/s", default=1e9, at_least=0, doc="Most that the plant can take, as a mean over the step")
    focus = Input("1", default=1, at_least=0, at_most=1, doc="Share of the field that is told to track; 0 stows it")

    outlet = StreamOut(doc="Hot fluid")
    flow_fraction = Output("1", doc="Share of the step in which fluid is delivered")
    sunlight = Output("W", energy="gained", exergy=_SUNLIGHT_EXERGY, doc="Direct normal irradiance times the aperture")
    optical_loss = Output("W", energy="lost", doc="Sunlight that misses the receivers, stowing included")
    dumped_heat = Output("W", energy="lost", doc="Heat given up by defocusing")
    receiver_loss = Output("W", energy="lost", doc="Heat lost from the receivers")
    piping_loss = Output("W", energy="lost", doc="Heat lost from the piping")
    absorbed_heat = Output("W", doc="Sunlight absorbed, after defocusing")
    delivered_heat = Output("W", doc="Heat carried off by the fluid")
    pump_power = Output("W", doc="Electric power of the pump")
    tracking_power = Output("W", doc="Electric power of the drives")
    parasitic_power = Output("W", doc="Pump, drives and any freeze protection together")

    optical_efficiency = Derived("1", doc="Sunlight absorbed, with the sun where that is greatest")
    design_heat = Derived("W", doc="Delivered at the design DNI and optical_efficiency")
    design_flow = Derived("kg/s", doc="That carries the design heat")


def wanted_heat(params: Record, context: SetupContext) -> float | None:
    """The design heat that the solar multiple asks for, or None if the aperture is given."""
    if (params.aperture_area is None) == (params.solar_multiple is None):
        cause = "the size is not given" if params.aperture_area is None else "the size is given twice"
        remedy = "Give aperture_area, or solar_multiple and design_load. `remove` drops one."
        raise context.error("aperture_area" if params.aperture_area is None else "solar_multiple", cause, remedy)
    if params.solar_multiple is None:
        return None
    if params.design_load is None:
        raise context.error("solar_multiple", "design_load is missing", "Add the heat that the plant takes.")
    return params.solar_multiple * params.design_load


def check_rise(params: Record, context: SetupContext) -> None:
    inlet, outlet = params.design_inlet_temperature, params.outlet_temperature
    if inlet >= outlet:
        culprit = "design_inlet_temperature" if context.given("design_inlet_temperature") else "outlet_temperature"
        cause = f"the outlet, {outlet:g} °C, must be above the inlet, {inlet:g} °C"
        raise context.error(culprit, cause, f"Correct them, or check that {params.fluid.name} is the right fluid.")


def check_gain(params: Record, context: SetupContext) -> None:
    if params.design_heat <= 0:
        cause = "at the design point the field loses more heat than it absorbs"
        raise context.error("outlet_temperature", cause, "Lower it, or check the efficiencies and losses.")


def size_flows(params: Record, context: SetupContext) -> None:
    """Set the design flow, its limits and the solar multiple, from `design_heat`."""
    if params.design_load is not None:
        fill_in(params, solar_multiple=params.design_heat / params.design_load)
    rise = enthalpy(params.fluid, params.outlet_temperature) - enthalpy(params.fluid, params.design_inlet_temperature)
    params.design_flow = params.design_heat / rise
    fill_in(params, maximum_flow=max(1.2 * params.design_flow, params.minimum_flow or 0))
    fill_in(params, minimum_flow=0.25 * min(params.design_flow, params.maximum_flow))
    if params.minimum_flow > params.maximum_flow:
        raise context.error("minimum_flow", f"it is above the maximum, {params.maximum_flow:g} kg/s", "Lower it.")
    if params.minimum_flow > _HIGHEST_USUAL_MINIMUM * params.design_flow and not context.given("maximum_flow"):
        context.warn(
            f"minimum_flow, {params.minimum_flow:g} kg/s, is {params.minimum_flow / params.design_flow:.0%} of the "
            "design flow, which costs pumping and yield. Scale it with the field, or give maximum_flow too."
        )
