"""What a deck may set on a packed bed, and what it gets back."""

from enum import IntEnum

from blocktrn import Alert, Choice, Count, Derived, DerivedArray, Flag, Numbers, Output, Parameter, StateArray

from ..store import (
    CAPACITY,
    DEAD_STATE,
    DESIGN_HEAT,
    HOURS,
    MAXIMUM_RETURN_TEMPERATURE,
    MINIMUM_DISCHARGE_TEMPERATURE,
    UNUSABLE,
    Store,
)


class Model(IntEnum):
    """Those from SCHUMANN on have two temperatures."""

    INFINITE_NTU = 0
    NO_CAPACITANCE = 1
    COMBINED_CAPACITANCE = 2
    SCHUMANN = 3
    EXPLICIT = 4
    IMPLICIT = 5


class BedParameters(Store):
    model = Choice(Model, default="infinite_ntu", doc="The equations and their scheme")
    capacity = CAPACITY
    hours = HOURS
    design_heat = DESIGN_HEAT
    height = Parameter(
        "m", default=None, above=0, at_most=1000, doc="Of the bed; with capacity alone, equal to the diameter"
    )
    diameter = Parameter("m", default=None, above=0, at_most=1000, doc="Of the bed")
    hot_temperature = Parameter("degC", doc="Design temperature of the charge")
    cold_temperature = Parameter("degC", doc="Design temperature of the return")
    minimum_discharge_temperature = MINIMUM_DISCHARGE_TEMPERATURE
    maximum_return_temperature = MAXIMUM_RETURN_TEMPERATURE
    initial_temperature = Parameter("degC", default=None, doc="By default the cold temperature")
    initial_profile = Numbers("degC", default=None, doc="Instead, of each node or of equal layers, from the top down")
    initial_elevations = Numbers(
        "m", default=None, at_least=0, doc="Makes initial_profile points at these heights above the floor"
    )
    nodes = Count(default=100, at_least=1, at_most=10_000, doc="Along the height")

    filler = Choice(
        ("quartzite_sand", "concrete", "user_defined"), default="quartzite_sand", doc="Sets the solid's properties"
    )
    void_fraction = Parameter("1", default=0.25, above=0, at_most=1, doc="Share of the volume that is fluid")
    particle_diameter = Parameter("m", default=0.015, at_least=1e-5, at_most=1, doc="Of the filler, taken as spheres")
    solid_density = Parameter("kg/m3", default=None, above=0, doc="By default the filler's")
    solid_specific_heat = Parameter("J/(kg K)", default=None, at_least=50, doc="By default the filler's")
    solid_conductivity = Parameter("W/(m K)", default=None, at_least=0, doc="By default the filler's")

    heat_transfer = Choice(
        ("wakao", "ranz_marshall", "given"),
        default=None,
        doc="Between fluid and filler; by default wakao, unless heat_transfer_coefficient is given",
    )
    heat_transfer_coefficient = Parameter(
        "W/(m2 K)", default=None, at_least=1e-6, at_most=1e9, doc="On the particles' surface"
    )
    jeffreson_correction = Flag(
        default=None, doc="Add the resistance inside the particles; by default to a correlation only"
    )
    limit_exchange = Flag(default=True, doc="Stop the explicit model's nodes at equilibrium, which keeps it stable")
    axial_conduction = Flag(default=True, doc="Conduct heat along the bed")
    loss_coefficient = Parameter("W/(m2 K)", default=0.4, at_least=0, doc="Of the wall")
    top_loss_coefficient = Parameter("W/(m2 K)", default=None, at_least=0, doc="By default the wall's")
    bottom_loss_coefficient = Parameter("W/(m2 K)", default=None, at_least=0, doc="By default the wall's")
    idle_losses_only = Flag(default=False, doc="Conduct and lose heat only in steps without flow, as Type 994 does")
    pump_efficiency = Parameter(
        "1", default=0.75, at_least=0.01, at_most=1, doc="Of the pump or fan at the cold end, with its motor"
    )

    top_temperature = Output("degC", fluid="fluid", doc="Of the fluid, at the end of the step")
    bottom_temperature = Output("degC", fluid="fluid", doc="Of the fluid, at the end of the step")
    pressure_drop = Output("Pa", doc="By friction in the bed")
    unusable = UNUSABLE
    too_few_nodes = Alert(doc="The explicit model has too few nodes for this flow; add some, or choose schumann")

    profile = StateArray("degC", doc="Temperature of the fluid in each node, from the top down")
    solid_profile = StateArray("degC", doc="That of the filler, in the models with two temperatures")
    energies = StateArray("1", doc="Scaled energy of each node, in the models with one")
    fluid_cells = StateArray("J/kg", doc="The fluid's enthalpy in each node, or for schumann in each half of one")
    solid_cells = StateArray("degC", doc="The filler's temperature, likewise")

    dead_state = DEAD_STATE
    volume = Derived("m3", doc="Of the bed")
    fluid_per_volume = Derived("kg/m3", doc="Fluid in a cubic metre of bed")
    solid_capacity = Derived("J/(m3 K)", doc="Heat capacity of the filler in a cubic metre of bed")
    full_energy = Derived("J", doc="What the model holds between the cold and hot temperatures")
    node_energy = Derived("J", doc="A node's energy at a scaled energy of 1")
    scaled_cold_energy = Derived("1", doc="Scaled energy at the cold temperature")
    parcel_mass = Derived("kg", doc="Fluid moved in one of the scheme's own steps")
    charge_per_node = Derived("kg", doc="Fluid that moves the front down one node")
    discharge_per_node = Derived("kg", doc="Fluid that moves the front up one node")
    flow_exponent = Derived("1", doc="Of the Reynolds number in the heat transfer")
    particle_resistance = Derived("K/W", doc="Inside a node's particles")
    enthalpy_curve = DerivedArray()
    temperature_curve = DerivedArray()
    conductivity_curve = DerivedArray()
    film_table = DerivedArray(table=True)
    leaks = DerivedArray()
