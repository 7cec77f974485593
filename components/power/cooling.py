"""Wet and dry cooling: the condensing temperature that the weather allows, and what it costs."""

from blocktrn import Alert, Block, Derived, Input, Output, Parameter, Record, SetupContext, WeatherIn, kernel

from ..constants import STANDARD_PRESSURE
from .moist_air import humidity, saturated_air, saturation_enthalpy

_OVERLOAD = 1.5


class Cooling(Block):
    """What every kind of cooling shares, so that a deck can swap one for another."""

    design_heat = Parameter("W", above=0, doc="Heat rejected at the design point")
    minimum_condensing_temperature = Parameter("degC", default=15, doc="Held in cold weather")

    weather = WeatherIn(doc="The air")
    heat = Input("W", at_least=0, doc="Heat to reject")
    run_fraction = Input("1", default=1, at_least=0, at_most=1, doc="Share of the step in which the heat arrives")

    condensing_temperature = Output("degC", doc="While the cycle runs")
    parasitic_power = Output("W", doc="Electric power of fans and pumps")
    water_use = Output("kg/s", doc="Evaporation and blowdown")
    overloaded = Alert(doc="The heat was over 1.5 times design_heat; size the cooling for the power block")


@kernel
def _start(params: Record, inputs: Record, outputs: Record) -> tuple[float, float]:
    """Set the outputs that every kind shares. Returns the share of the step in use, and the load then."""
    if inputs.heat <= 0.0 or inputs.run_fraction <= 0.0:
        return 0.0, 0.0
    share = min(inputs.run_fraction, 1.0)
    load = inputs.heat / share / params.design_heat
    outputs.parasitic_power = share * params.power_fraction * params.design_heat
    outputs.overloaded = load > _OVERLOAD
    return share, load


class WetCooling(Cooling):
    """A condenser and an evaporative tower, with constant flows of air and water while the cycle runs.

    The tower's heat is proportional to the enthalpy of air saturated at the hot water's temperature, less
    that at the wet bulb (Merkel's driving force, at a constant effectiveness). The constant comes from the
    design point. The defaults are typical values, not those of any one plant.
    """

    design_wet_bulb = Parameter("degC", default=20, at_least=-10, at_most=35, doc="Wet bulb at the design point")
    approach = Parameter("K", default=5, above=0, at_most=25, doc="Cold water above the wet bulb, at design")
    water_range = Parameter("K", default=10, above=0, at_most=30, doc="Hot water above the cold, at design")
    terminal_difference = Parameter(
        "K", default=3, at_least=0, at_most=30, doc="Condensing above the hot water, at design"
    )
    power_fraction = Parameter("1", default=0.01, at_least=0, at_most=0.5, doc="Fans and pumps, over design_heat")
    concentration_cycles = Parameter("1", default=5, above=1, doc="Water drawn over water blown down")

    air_flow = Derived("kg/s", doc="Air that would carry the design heat if it left saturated")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        context.received("weather").require("dry_bulb", "wet_bulb", "pressure")
        hot = params.design_wet_bulb + params.approach + params.water_range
        drive = saturation_enthalpy(hot, STANDARD_PRESSURE) - saturation_enthalpy(
            params.design_wet_bulb, STANDARD_PRESSURE
        )
        params.air_flow = params.design_heat / drive

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        air = inputs.weather
        share, load = _start(params, inputs, outputs)
        hot = air.wet_bulb
        if share > 0.0:
            entering = humidity(air.dry_bulb, air.wet_bulb, air.pressure)
            heat = saturation_enthalpy(hot, air.pressure) + load * params.design_heat / params.air_flow
            hot, leaving = saturated_air(heat, air.pressure, hot + params.approach + params.water_range)
            cycles = params.concentration_cycles
            outputs.water_use = share * params.air_flow * (leaving - entering) * cycles / (cycles - 1.0)
        outputs.condensing_temperature = max(
            hot + load * params.terminal_difference, params.minimum_condensing_temperature
        )


class DryCooling(Cooling):
    """An air-cooled condenser, with a constant flow of air while the cycle runs.

    It condenses above the dry bulb by a difference in proportion to its load. The defaults are typical
    values, not those of any one plant.
    """

    temperature_difference = Parameter("K", default=16, above=0, at_most=60, doc="Condensing above the air, at design")
    power_fraction = Parameter("1", default=0.025, at_least=0, at_most=0.5, doc="Fans, over design_heat")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        context.received("weather").require("dry_bulb")

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        _, load = _start(params, inputs, outputs)
        condensing = inputs.weather.dry_bulb + load * params.temperature_difference
        outputs.condensing_temperature = max(condensing, params.minimum_condensing_temperature)
