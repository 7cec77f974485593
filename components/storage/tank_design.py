"""Lays a stratified tank out in nodes, and checks its parameters."""

import math

import numpy as np

from blocktrn import Record, SetupContext, density, enthalpy, temperature

from ..defaults import fill_in
from .tank_heaters import MOST_HEATERS

MOST_NODES = 10_000
_DEFAULT_SLENDERNESS = 2  # height over diameter
# Of a node, and of the tank, so that a tank of few nodes is integrated as closely.
_PARCEL_PER_NODE, _PARCEL_PER_TANK = 3 / 4, 1 / 12
_MOST_SUB_STEPS, _MOST_NODE_UPDATES = 2000, 2_000_000  # in one call
_LONGEST_HEATED_SUB_STEP = 120.0  # seconds
_PORTS = ("charge_inlet", "charge_outlet", "discharge_inlet", "discharge_outlet")


def lay_out(params: Record, state: Record, context: SetupContext) -> None:
    _divide_height(params, context)
    _fill(params, state, context)
    heights, area = params.node_heights, params.volume / params.height
    params.diameter = math.sqrt(4 * area / math.pi)
    params.side_conductances = params.loss_coefficient * math.pi * params.diameter * heights
    fill_in(params, top_loss_coefficient=params.loss_coefficient, bottom_loss_coefficient=params.loss_coefficient)
    params.conduction_shapes = np.append(0, 2 * area / (heights[1:] + heights[:-1]))
    if params.conductivity is None:
        params.conductivity = -1.0

    params.port_nodes = _nodes_at(params, np.array([getattr(params, f"{port}_height") for port in _PORTS]))
    if params.inlets == "seeking":
        params.port_nodes[::2] = -1
    params.sensor_heights = np.empty(0) if params.sensor_heights is None else params.sensor_heights
    params.sensor_nodes = _nodes_at(params, params.sensor_heights)
    _place_heaters(params, state, context)

    step = context.timeline.step
    params.parcel_mass = min(_PARCEL_PER_NODE * params.masses.min(), _PARCEL_PER_TANK * params.mass)
    params.shortest_sub_step = step / min(_MOST_SUB_STEPS, _MOST_NODE_UPDATES // params.nodes)
    params.longest_sub_step = min(step, _LONGEST_HEATED_SUB_STEP) if len(params.heater_table) else step
    context.size_output("node_temperatures", params.nodes)
    context.size_output("sensor_temperatures", len(params.sensor_nodes))
    context.size_output("heater_heats", MOST_HEATERS)


def _divide_height(params: Record, context: SetupContext) -> None:
    if params.node_heights is None:
        params.height = params.height or (4 * params.volume * _DEFAULT_SLENDERNESS**2 / math.pi) ** (1 / 3)
        params.node_heights = np.full(params.nodes, params.height / params.nodes)
        return
    count, total = len(params.node_heights), params.node_heights.sum()
    if count > MOST_NODES:
        raise context.error("node_heights", f"it lists more than the limit of {MOST_NODES} nodes", "List fewer.")
    if context.given("nodes") and params.nodes != count:
        raise context.error("nodes", f"node_heights lists {count} nodes, not {params.nodes}", "Give one of the two.")
    if params.height is not None and not math.isclose(params.height, total, rel_tol=1e-3):
        raise context.error("height", f"node_heights add up to {total:g} m", "Give one of the two.")
    params.nodes, params.height = count, total


def _fill(params: Record, state: Record, context: SetupContext) -> None:
    if params.initial_profile is None:
        params.initial_profile = np.array([params.initial_temperature])
    elif context.given("initial_temperature"):
        raise context.error("initial_profile", "initial_temperature is given too", "Give one of the two.")
    layers, shares = params.initial_profile, params.node_heights / params.height
    held = np.array([enthalpy(params.fluid, celsius) for celsius in layers])
    if len(layers) != params.nodes:
        up_to_edges = np.interp(
            np.append(0, shares.cumsum()), np.linspace(0, 1, len(held) + 1), np.append(0, held.cumsum())
        )
        held = np.diff(up_to_edges) / len(held) / shares if len(held) > 1 else np.full(params.nodes, held[0])
    if params.filling_temperature is None:
        params.filling_temperature = layers.mean()
    params.mass = params.volume * density(params.fluid, params.filling_temperature)
    params.masses = params.mass * shares
    params.initial_energy = params.masses @ held
    state.enthalpies = held
    state.profile = np.array([temperature(params.fluid, each) for each in held])
    if params.relief_temperature is None:
        params.relief_temperature = 1e9


def _nodes_at(params: Record, heights: np.ndarray) -> np.ndarray:
    """The node at each relative height. One on a boundary belongs to the node above."""
    floors = 1 - params.node_heights.cumsum() / params.height
    return np.minimum(np.searchsorted(-floors, -heights - 1e-9), params.nodes - 1).astype(float)


def _place_heaters(params: Record, state: Record, context: SetupContext) -> None:
    heights = params.heater_heights = np.empty(0) if params.heater_heights is None else params.heater_heights
    count, controlled = len(heights), params.set_points is not None
    if count > MOST_HEATERS:
        raise context.error("heater_heights", f"a tank has at most {MOST_HEATERS} heaters", "Join some of them.")
    for number in range(1, MOST_HEATERS + 1):
        name = f"heater_{number}_power"
        if context.given(name) and number > count:
            raise context.error(name, f"heater_heights has no height for heater {number}", "Add one.")
        if number <= count and not context.given(name):
            raise context.error("heater_heights", f"heater {number} has no power", f"Add `{name}`.")
    defaults = {"set_points": np.zeros(count), "dead_bands": np.full(count, 5.0), "thermostat_heights": heights}
    for name, default in defaults.items():
        if getattr(params, name) is None:
            setattr(params, name, default)
        elif not controlled:
            raise context.error(name, "a thermostat needs a set point", "Add `set_points`.")
        elif len(getattr(params, name)) != count:
            cause = f"it lists {len(getattr(params, name))}, and heater_heights lists {count}"
            raise context.error(name, cause, "Give one for each heater.")

    nodes = _nodes_at(params, heights)
    sensors = _nodes_at(params, params.thermostat_heights) if controlled else np.full(count, -1.0)
    if np.any(sensors > nodes):
        context.warn("a thermostat is below its heater, whose heat rises away from it, so it may never switch off.")
    switching = (params.set_points - params.dead_bands, params.set_points)
    levels = [[enthalpy(params.fluid, celsius) for celsius in each] for each in switching]
    table = np.column_stack([np.arange(count), nodes, sensors, *levels])
    params.heater_table = table[np.argsort(-heights, kind="stable")]
    state.calling = np.zeros(MOST_HEATERS)
