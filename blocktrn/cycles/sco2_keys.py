"""The keys of a supercritical CO2 cycle."""

from ..blocks.parameters import FluidParameter, Parameter, Setting, Text
from .kinds import Kind
from .rankine_keys import KEYS as RANKINE
from .sco2_design import design
from .sco2_off_design import SizedSco2, map_ranges
from .settings import BEST, RANGES, Optimisable, difference_key, drop_key, efficiency_key, pressure_key, temperature_key

KEYS: dict[str, Setting] = {
    "fluid": Text(default="CO2", doc="The working fluid, which stays above its critical temperature"),
    "turbine_inlet_temperature": Parameter("degC", at_most=1300, doc="Of the CO2, as it leaves the primary exchanger"),
    "turbine_inlet_pressure": Parameter("kPa", default=25_000, above=0, at_most=1e5, doc="Also the most, off design"),
    "compressor_inlet_temperature": Parameter("degC", at_most=1300, doc="Of the CO2, as it leaves the cooler"),
    "compressor_inlet_pressure": pressure_key("Or `best`, for the highest thermal efficiency", BEST),
    "recompression_fraction": Optimisable(
        "1", default=0, at_least=0, at_most=0.9, doc="Of the flow, that bypasses the cooler, or `best`. 0 for simple"
    ),
    "turbine_efficiency": efficiency_key("Isentropic"),
    "compressor_efficiency": efficiency_key("Isentropic"),
    "recompressor_efficiency": efficiency_key("Isentropic; by default the compressor's", default=None),
    "generator_efficiency": RANKINE["generator_efficiency"],
    "motor_efficiency": efficiency_key("The compressors' power over their electric power", default=1),
    "recuperator_conductance": Parameter(
        "kW/K", default=None, above=0, at_most=1e8, doc="Of both recuperators together; in place of recuperator_pinch"
    ),
    "recuperator_pinch": difference_key("Least difference in either recuperator. By default, 10 K", None),
    "primary_exchanger_pressure_drop": drop_key("Of the CO2"),
    "recuperator_cold_pressure_drop": drop_key("Of the compressed CO2, through both recuperators"),
    "recuperator_hot_pressure_drop": drop_key("Of the turbine's exhaust, through both recuperators"),
    "cooler_pressure_drop": drop_key("Of the CO2"),
    "net_power": Parameter("kW", default=None, above=0, at_most=1e7, doc="Sets the size. By default, 10 MW"),
    "mass_flow": Parameter("kg/s", default=None, above=0, at_most=1e6, doc="Of the turbine; in place of net_power"),
    "source_flow": RANKINE["source_flow"],
    "source_fluid": FluidParameter(default="solar_salt", doc="The salt or oil that heats the cycle"),
    "source_temperature": RANKINE["source_temperature"],
    "source_approach": difference_key(
        "Above the turbine's inlet, in place of source_temperature. By default, 10 K", None
    ),
    "source_return_temperature": temperature_key("If left out, the difference is the same at both ends"),
    "cooler_pinch": difference_key("Sets the coolant's temperature", 15),
    "coolant_rise": difference_key("Of the air or water, through the cooler", 10),
    "dead_state": RANKINE["dead_state"],
    **RANGES,
}

KIND = Kind(
    name="sco2",
    keys=KEYS,
    design=design,
    off_design=SizedSco2,
    cold_conditions={"compressor_inlet_temperature": temperature_key("")},
    alternatives=(
        ("recuperator_conductance", "recuperator_pinch"),
        ("net_power", "mass_flow", "source_flow"),
        ("source_temperature", "source_approach"),
    ),
    pressures=("compressor_inlet_pressure",),
    ranges=map_ranges,
    grids=((3, 5, 4), (3, 13, 13)),  # pressure and cold end change the compression sharply near the critical point
)
