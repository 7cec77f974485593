"""What a deck sets on a sealed-tube store, and what its sizing gives."""

from blocktrn import Choice, Count, Derived, DerivedArray, Numbers, Parameter

from ..store import CAPACITY, DEAD_STATE, DESIGN_HEAT, MAXIMUM_RETURN_TEMPERATURE, MINIMUM_DISCHARGE_TEMPERATURE, Store
from .design import STEELS
from .media import MEDIA

_OF_MEDIUM = "; by default the medium's"
_OF_STEEL = "; by default the material's"


class SealedTubeParameters(Store):
    capacity = CAPACITY
    hours = Parameter("h", default=None, above=0, at_most=1e4, doc="Capacity over design_heat; with capacity alone, 6")
    design_heat = DESIGN_HEAT
    hot_temperature = Parameter("degC", at_most=1200, doc="Design temperature of the charge; sets the tubes' wall")
    cold_temperature = Parameter("degC", at_least=-100, doc="Design temperature of the return")
    minimum_discharge_temperature = MINIMUM_DISCHARGE_TEMPERATURE
    maximum_return_temperature = MAXIMUM_RETURN_TEMPERATURE
    discharge_temperature = Parameter(
        "degC", default=None, doc="A bypass tempers the discharge to this; by default there is none"
    )
    initial_temperature = Parameter("degC", default=None, doc="By default the cold temperature")
    nodes = Count(default=50, at_least=3, at_most=1000, doc="Along the tubes")

    medium = Choice(MEDIA, default="sulfur", doc="What the tubes hold")
    loading = Parameter(
        "kg/m3",
        default=None,
        at_least=0.1,
        at_most=25_000,
        doc="Medium per volume of tube; by default 90 % of the hot liquid's density, and at least the critical one",
    )
    stable_temperature = Parameter("degC", default=None, at_most=1500, doc="Hottest allowed" + _OF_MEDIUM)
    medium_conductivity = Parameter("W/(m K)", default=None, above=0, at_most=1000, doc="In the tubes" + _OF_MEDIUM)
    inner_nusselt = Parameter("1", default=6.92, above=0, at_most=1e6, doc="Inside the tubes; the default is Tse's")
    critical_temperature = Parameter("degC", default=None, above=-270, at_most=2000, doc="Of an organic" + _OF_MEDIUM)
    critical_pressure = Parameter("Pa", default=None, at_least=1e5, at_most=1e9, doc="Of an organic" + _OF_MEDIUM)
    acentric_factor = Parameter("1", default=None, at_least=-0.1, at_most=1, doc="Of an organic" + _OF_MEDIUM)
    molar_mass = Parameter("kg/mol", default=None, at_least=0.002, at_most=1, doc="Of an organic" + _OF_MEDIUM)
    ideal_gas_heat_capacity = Numbers("1", default=None, doc="cp / R in powers of kelvin, constant first" + _OF_MEDIUM)
    medium_temperatures = Numbers("degC", default=None, above=-273, doc="For a table; give a melting point twice")
    medium_energies = Numbers("kJ/kg", default=None, doc="For a table: internal energy at each temperature")
    medium_pressures = Numbers("Pa", default=None, at_least=0, doc="For a table: at each temperature; by default 0")

    tube_radius = Parameter("m", default=0.025, at_least=0.001, at_most=1, doc="Inner")
    tube_length = Parameter("m", default=12, at_least=0.1, at_most=200, doc="Also the height of the tank")
    pitch_ratio = Parameter(
        "1", default=1.25, at_least=1.1, at_most=2.5, doc="Over the outer diameter; below 1.25 friction is extrapolated"
    )
    baffle_spacing = Parameter("m", default=1, at_least=0.01, doc="Depth of each pass across the tubes; assumed")
    tube_material = Choice(tuple(STEELS), default="stainless_316", doc="Of tubes and shell")
    allowable_stress = Parameter("Pa", default=None, at_least=1e6, doc="When hot, after any safety factor" + _OF_STEEL)
    tube_density = Parameter("kg/m3", default=None, at_least=100, doc="Of the wall" + _OF_STEEL)
    tube_specific_heat = Parameter("J/(kg K)", default=None, at_least=50, doc="Of the wall" + _OF_STEEL)
    tube_conductivity = Parameter("W/(m K)", default=None, above=0, doc="Of the wall" + _OF_STEEL)
    minimum_wall_thickness = Parameter("m", default=0.001, at_least=1e-5, at_most=0.1, doc="Of the tubes; assumed")
    shell_pressure = Parameter(
        "bar", default=0, at_least=0, at_most=1000, doc="Gauge, over the fluid; sets shell_mass only"
    )
    loss_coefficient = Parameter("W/(m2 K)", default=0.4, at_least=0, at_most=1000, doc="Of the shell; assumed")
    pump_efficiency = Parameter("1", default=0.7, above=0, at_most=1, doc="Of pump and motor")

    medium_mass = Derived("kg", doc="Storage medium in all the tubes")
    tube_mass = Derived("kg", doc="Steel in the tubes")
    shell_mass = Derived("kg", doc="Steel in the shell, without baffles and supports")
    fluid_mass = Derived("kg", doc="Heat transfer fluid between the tubes")
    tube_count = Derived("1", doc="Not rounded")
    peak_pressure = Derived("Pa", doc="In the tubes, up to the hot temperature")
    wall_thickness = Derived("m", doc="Of the tubes")
    volume = Derived("m3", doc="Of the tank")
    diameter = Derived("m", doc="Of the tank")
    energy_density = Derived("kWh/m3", doc="Capacity over the tank's volume")
    medium_share = Derived("1", doc="Of the capacity; the rest is in the fluid and the walls")
    effective_specific_heat = Derived("J/(kg K)", doc="Of the medium from cold to hot, with any latent heat")
    highest_temperature = Derived("degC", doc="At which the medium is unstable or fills its tubes, and the run stops")
    design_flow = Derived("kg/s", doc="That carries the design heat")
    design_pressure_drop = Derived("bar", doc="At the design flow")
    transfer_units = Derived("1", doc="From fluid to medium at the design flow; with few, less capacity is usable")

    dead_state = DEAD_STATE
    inner_conductance = Derived("W/K", doc="From wall to medium")
    film_conductance = Derived("W/K", doc="From fluid to wall, at a Nusselt number of 1")
    prandtl = Derived("1", doc="Of the fluid")
    reynolds_per_flow = Derived("s/kg", doc="Reynolds number over the flow")
    drop_per_flow_squared = Derived("1/(kg m)", doc="Pressure drop over the flow squared, at a friction factor of 1")
    energy_spacing = Derived("J/kg", doc="Between the entries of the medium's tables")
    cold_energy = Derived("J", doc="Held at the cold temperature")
    lowest_enthalpy = Derived("J/kg", doc="At the first entry of the fluid's table")
    enthalpy_spacing = Derived("J/kg", doc="Between the entries of the fluid's table")
    fluid_table = DerivedArray()
    temperature_table = DerivedArray()
    pressure_table = DerivedArray()
    medium_heats = DerivedArray()
    fluid_heats = DerivedArray()
    friction_curve = DerivedArray()
    charge_front = DerivedArray()
    discharge_front = DerivedArray()
    links = DerivedArray()
    leaks = DerivedArray()
