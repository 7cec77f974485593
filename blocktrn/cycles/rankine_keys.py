"""The keys of a Rankine cycle."""

from ..blocks.parameters import Flag, FluidParameter, Parameter, Setting, Text
from .kinds import Kind
from .rankine_design import design, hold_temperature
from .rankine_off_design import SizedRankine
from .settings import BEST, RANGES, difference_key, drop_key, efficiency_key, pressure_key, temperature_key

KEYS: dict[str, Setting] = {
    "fluid": Text(doc="The working fluid: any of CoolProp's"),
    "turbine_inlet_temperature": temperature_key("If left out, the vapour is saturated"),
    "turbine_inlet_pressure": pressure_key("Or `best`, for the highest thermal efficiency", BEST),
    "evaporating_temperature": temperature_key("In place of turbine_inlet_pressure"),
    "maximum_pressure": Parameter("kPa", default=25_000, above=0, at_most=1e5, doc="The most that `best` may choose"),
    "condensing_temperature": Parameter("degC", at_most=1300, doc="Of the saturated liquid at the pump's inlet"),
    "turbine_efficiency": efficiency_key("Isentropic; with reheat, of each turbine"),
    "pump_efficiency": efficiency_key("Isentropic"),
    "generator_efficiency": efficiency_key("Electric power over the turbine's", default=1),
    "motor_efficiency": efficiency_key("The pump's power over its electric power", default=1),
    "recuperator_effectiveness": Parameter("1", default=0, at_least=0, at_most=1, doc="0 for no recuperator"),
    "reheat_pressure": pressure_key("At the second turbine's inlet, or `best`. If left out, there is no reheat"),
    "reheat_temperature": temperature_key("By default, the turbine inlet temperature"),
    "extraction_pressure": pressure_key("Of the closed feed heater, or `best`. If left out, there is no heater"),
    "feed_heater_pinch": difference_key("Sets the flow that is extracted", 10),
    "separate_stages": Flag(default=False, doc="Whether turbine_efficiency applies afresh after the extraction"),
    "boiler_pressure_drop": drop_key("Of the working fluid"),
    "reheater_pressure_drop": drop_key("Of the working fluid"),
    "recuperator_liquid_pressure_drop": drop_key("Of the feed"),
    "recuperator_vapour_pressure_drop": drop_key("Of the turbine's exhaust"),
    "condenser_pressure_drop": drop_key("Of the working fluid"),
    "net_power": Parameter("kW", default=None, above=0, at_most=1e7, doc="Sets the size. By default, 1 MW"),
    "mass_flow": Parameter("kg/s", default=None, above=0, at_most=1e6, doc="Through the boiler; in place of net_power"),
    "source_flow": Parameter("kg/s", default=None, above=0, at_most=1e6, doc="In place of net_power"),
    "source_fluid": FluidParameter(default="therminol_vp1", doc="The oil or salt that heats the cycle"),
    "source_temperature": temperature_key("Of the oil or salt, as it arrives"),
    "boiler_approach": difference_key("In place of source_temperature. By default, the pinch and 15 K", None),
    "source_return_temperature": temperature_key("If left out, as low as boiler_pinch allows"),
    "boiler_pinch": difference_key("Least difference between the source and the working fluid", 5),
    "condenser_pinch": difference_key("Sets the coolant's temperature", 5),
    "coolant_rise": difference_key("Of the coolant, through the condenser", 5),
    "dead_state": temperature_key("The reference for exergy. By default 25 °C, or the coolant if that is colder"),
    **RANGES,
}

KIND = Kind(
    name="rankine",
    keys=KEYS,
    design=design,
    off_design=SizedRankine,
    cold_conditions={"condensing_temperature": temperature_key(""), "coolant_temperature": temperature_key("")},
    alternatives=(
        ("turbine_inlet_pressure", "evaporating_temperature"),
        ("net_power", "mass_flow", "source_flow"),
        ("source_temperature", "boiler_approach"),
    ),
    pressures=("turbine_inlet_pressure", "reheat_pressure", "extraction_pressure"),
    hold=hold_temperature,
)
