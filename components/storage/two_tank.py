"""A hot tank and a cold tank."""

import math

from blocktrn import (
    Alert,
    Derived,
    Output,
    Parameter,
    Record,
    SetupContext,
    State,
    density,
    enthalpy,
    entropy,
    kernel,
    temperature,
)

from ..constants import JOULES_PER_KWH
from ..heat.specific_heat import mean_specific_heat
from .store import (
    DEAD_STATE,
    DESIGN_HEAT,
    HOURS,
    Store,
    announce_limits,
    report_exergy,
    require_hot_above_cold,
    require_one_size,
    status_of,
)
from .two_tank_mixing import Mixed, Traffic, mix

_SMALLEST_HEEL = 1e-6  # so that an empty tank still has a temperature
_FREEZE_MARGIN = 20.0  # K
_ROUNDING = 1e-4


def _choose_temperatures(params: Record, context: SetupContext) -> None:
    require_hot_above_cold(params, context)
    hot, cold = params.hot_temperature, params.cold_temperature
    if params.cold_heater_set_point is None:
        params.cold_heater_set_point = min(params.fluid.minimum_temperature + _FREEZE_MARGIN, cold)
    if params.hot_heater_set_point is None:
        params.hot_heater_set_point = params.cold_heater_set_point
    for tank, design in (("hot", hot), ("cold", cold)):
        if getattr(params, f"{tank}_heater_set_point") > design and params.heater_power > 0:
            context.warn(f"{tank}_heater_set_point is above {tank}_temperature, so electricity will heat the plant.")


def _size_tanks(params: Record, context: SetupContext) -> None:
    require_one_size(params, context)
    fluid, hot, heel = params.fluid, params.hot_temperature, max(params.heel, _SMALLEST_HEEL)
    kwh_per_kg = (enthalpy(fluid, hot) - enthalpy(fluid, params.cold_temperature)) / JOULES_PER_KWH
    working_density = (1 - heel) * density(fluid, hot)
    params.volume = params.volume or params.capacity / kwh_per_kg / working_density
    params.working_mass = params.volume * working_density
    params.heel_mass = params.working_mass * heel / (1 - heel)
    params.capacity = params.working_mass * kwh_per_kg
    params.height = params.height or (4 * params.volume / math.pi) ** (1 / 3)
    params.diameter = math.sqrt(4 * params.volume / (math.pi * params.height))
    if params.loss_conductance is None:
        surface = math.pi * params.diameter * (params.height + params.diameter / 2)
        params.loss_conductance = params.loss_coefficient * surface
    elif context.given("loss_coefficient"):
        raise context.error("loss_conductance", "loss_coefficient is given too", "Keep one. `remove` drops the other.")


@kernel
def _set_level(params: Record, state: Record, hot_above_heel: float) -> None:
    state.dischargeable_mass = min(max(hot_above_heel, 0.0), params.working_mass)
    state.chargeable_mass = params.working_mass - state.dischargeable_mass
    state.hot_mass = params.heel_mass + state.dischargeable_mass
    state.cold_mass = params.heel_mass + state.chargeable_mass


@kernel
def _advance(
    params: Record,
    mass: float,
    celsius: float,
    flows: tuple[float, float],
    around: tuple[float, float, float],
    step: float,
) -> tuple[Mixed, float]:
    """One tank and its loss in W. `flows` are in and out; `around` is the inlet, the air and the set point."""
    fluid, (inflow, outflow), (inlet, ambient, set_point) = params.fluid, flows, around
    leak, air = params.loss_conductance / mean_specific_heat(fluid, celsius, ambient), enthalpy(fluid, ambient)
    traffic = Traffic(inflow - outflow, inflow + leak, inflow * enthalpy(fluid, inlet) + leak * air)
    tank = mix(mass, enthalpy(fluid, celsius), traffic, enthalpy(fluid, set_point), params.heater_power, step)
    return tank, leak * (tank.mean - air)


@kernel
def _draw(params: Record, inlet: Record, outlet: Record, drawn: float, tank: Mixed) -> float:
    """Send on what is drawn from a tank, with the rest of the inlet's flow. Returns the stream's gain in W."""
    arriving = enthalpy(params.fluid, inlet.temperature)
    share = drawn / inlet.mass_flow if inlet.mass_flow > 0.0 else 1.0
    outlet.mass_flow = inlet.mass_flow
    outlet.temperature = temperature(params.fluid, arriving + share * (tank.mean - arriving))
    return drawn * (tank.mean - arriving)


class TwoTank(Store):
    """Two equal, well-mixed tanks: charging moves fluid from the cold one to the hot one, and discharging back.

    Each tank's balance is solved exactly over the step, with its level moving. A tank keeps its heel, loses heat
    through its whole surface whatever its level, and has an electric heater. Flow beyond the store's limits
    passes it by, with an alert. The design temperatures only size the tanks and set their initial state: the hot
    tank gives what it was given, however cool. The default heel and loss coefficient are those of SAM's physical
    trough; the default shape and set points are assumptions.
    """

    capacity = Parameter(
        "kWh", default=None, above=0, at_most=1e10, doc="Usable heat between the cold and hot temperatures"
    )
    hours = HOURS
    design_heat = DESIGN_HEAT
    volume = Parameter(
        "m3", default=None, above=0, at_most=1e8, doc="Of each tank, with its heel, in place of capacity"
    )
    height = Parameter("m", default=None, above=0, at_most=1000, doc="Of a full tank; by default equal to the diameter")
    hot_temperature = Parameter("degC", doc="Design temperature of the charge")
    cold_temperature = Parameter("degC", doc="Design temperature of the return")
    heel = Parameter("1", default=1 / 12, at_least=0, at_most=0.9, doc="Share of a full tank that cannot be drawn")
    initial_state_of_charge = Parameter(
        "1", default=0, at_least=0, at_most=1, doc="Share of the usable fluid that is hot"
    )
    loss_coefficient = Parameter("W/(m2 K)", default=0.4, at_least=0, doc="Of wall, roof and floor")
    loss_conductance = Parameter("W/K", default=None, at_least=0, doc="Of each tank, in place of loss_coefficient")
    cold_heater_set_point = Parameter(
        "degC", default=None, doc="By default 20 K above the fluid's minimum, and at most the cold temperature"
    )
    hot_heater_set_point = Parameter("degC", default=None, doc="By default the cold tank's")
    heater_power = Parameter("W", default=1e12, at_least=0, at_most=1e12, doc="Of each heater; by default no limit")
    pumping_energy = Parameter(
        "J/kg", default=0, at_least=0, doc="Electricity to move fluid between the tanks; an exchanger counts its own"
    )

    heater_heat = Output("W", energy="gained", doc="Electric heating of both tanks")
    overrun = Alert(doc="A flow passed the store by because a tank was empty; keep to charge_limit and discharge_limit")

    hot_mass = State("kg", doc="In the hot tank")
    cold_mass = State("kg", doc="In the cold tank")
    hot_tank_temperature = State("degC", fluid="fluid", doc="Of the fluid in the hot tank")
    cold_tank_temperature = State("degC", fluid="fluid", doc="Of the fluid in the cold tank")

    diameter = Derived("m", doc="Of each tank")
    working_mass = Derived("kg", doc="Fluid that can move between the tanks")
    heel_mass = Derived("kg", doc="Fluid that stays in each tank")
    dead_state = DEAD_STATE

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        _choose_temperatures(params, context)
        _size_tanks(params, context)
        params.dead_state = context.dead_state
        _set_level(params, state, params.initial_state_of_charge * params.working_mass)
        state.hot_tank_temperature, state.cold_tank_temperature = params.hot_temperature, params.cold_temperature

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        return {
            "storage_capacity": (params.capacity, "kWh"),
            "tank": (2 * params.volume, "m3"),
            params.fluid.name: (params.working_mass + 2 * params.heel_mass, "kg"),
        }

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        announce_limits(outputs, state, clock.step)
        charging, discharging, air = inputs.charge_inlet, inputs.discharge_inlet, inputs.ambient_temperature
        offered, asked = max(charging.mass_flow, 0.0), max(discharging.mass_flow, 0.0)
        charge, discharge = min(offered, asked + outputs.charge_limit), min(asked, offered + outputs.discharge_limit)
        passed_by = offered - charge + asked - discharge
        outputs.overrun = passed_by > _ROUNDING * (offered + asked) + _SMALLEST_HEEL * params.working_mass / clock.step

        around = charging.temperature, air, params.hot_heater_set_point
        hot, hot_loss = _advance(
            params, state.hot_mass, state.hot_tank_temperature, (charge, discharge), around, clock.step
        )
        around = discharging.temperature, air, params.cold_heater_set_point
        cold, cold_loss = _advance(
            params, state.cold_mass, state.cold_tank_temperature, (discharge, charge), around, clock.step
        )
        _set_level(params, state, state.dischargeable_mass + (charge - discharge) * clock.step)
        state.hot_tank_temperature = temperature(params.fluid, hot.final)
        state.cold_tank_temperature = temperature(params.fluid, cold.final)

        outputs.charged_heat = -_draw(params, charging, outputs.charge_outlet, charge, cold)
        outputs.discharged_heat = _draw(params, discharging, outputs.discharge_outlet, discharge, hot)
        report_exergy(params, inputs, outputs)
        outputs.heat_loss, outputs.heater_heat = hot_loss + cold_loss, hot.heating + cold.heating
        outputs.parasitic_power = outputs.heater_heat + params.pumping_energy * (charge + discharge)
        outputs.state_of_charge, outputs.status = state.dischargeable_mass / params.working_mass, status_of(state)

    @kernel
    def stored_energy(params: Record, state: Record) -> float:
        fluid, design = params.fluid, enthalpy(params.fluid, params.cold_temperature)
        hot, cold = enthalpy(fluid, state.hot_tank_temperature), enthalpy(fluid, state.cold_tank_temperature)
        return state.hot_mass * (hot - design) + state.cold_mass * (cold - design)

    @kernel
    def stored_mass(params: Record, state: Record) -> float:
        return state.hot_mass + state.cold_mass

    def stored_entropy(params: Record, state: Record) -> float:
        hot, cold = (entropy(params.fluid, t) for t in (state.hot_tank_temperature, state.cold_tank_temperature))
        return state.hot_mass * hot + state.cold_mass * cold
