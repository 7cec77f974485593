"""A thermocline in a tank packed with rock."""

from dataclasses import replace

import numpy as np

from blocktrn import Record, SetupContext, density, enthalpy, kernel, temperature

from .bed import one_temperature, two_temperatures
from .bed.correlations import pressure_drop
from .bed.galerkin import advance
from .bed.parameters import BedParameters, Model
from .bed.plug_schemes import push_plugs
from .bed_design import choose_filler, choose_temperatures, size_tank
from .isotherms import length_beyond, share_above
from .store import announce_limits, capacity_from_hours, is_unusable, report_exergy, status_of

_DOWN, _UP = 1, -1
_NOTABLE_SHARE = 0.02  # of the capacity


@kernel
def _take_stock(params: Record, state: Record, top: float, bottom: float) -> None:
    """The fluid that would carry the limiting isotherms out of the bed."""
    hot_limit, cold_limit = params.minimum_discharge_temperature, params.maximum_return_temperature
    hot = length_beyond(state.profile, hot_limit, params.cold_temperature)
    cold = length_beyond(state.profile, cold_limit, params.hot_temperature, upwards=True)
    if params.model == Model.SCHUMANN:  # its outlets lie half a node beyond the middles of the end nodes
        hot += share_above(top - hot_limit, state.profile[0] - hot_limit) / 2
        cold += share_above(cold_limit - bottom, cold_limit - state.profile[-1]) / 2
    state.dischargeable_mass = hot * params.discharge_per_node
    state.chargeable_mass = cold * params.charge_per_node


@kernel
def _pass_fluid(
    params: Record, outputs: Record, state: Record, way: int, flow: float, inlet: float, seconds: float, draft: bool
) -> float:
    """Pass fluid of enthalpy `inlet` down or up, and return the mean enthalpy of what leaves."""
    if params.model < Model.SCHUMANN:
        return one_temperature.pass_fluid(params, state.energies, way == _UP, flow * seconds, inlet, draft)
    heats, solids = state.fluid_cells[::way], state.solid_cells[::way]
    if params.model == Model.SCHUMANN:
        return advance(params, heats, solids, flow, inlet, seconds, draft)
    leaving, overshoots = push_plugs(params, heats, solids, flow, inlet, seconds)
    if overshoots:
        outputs.too_few_nodes = 1.0
    return leaving


@kernel
def _held_energy(params: Record, state: Record) -> float:
    if params.model < Model.SCHUMANN:
        return one_temperature.held_energy(params, state)
    return two_temperatures.held_energy(params, state)


def _suit_model(params: Record, context: SetupContext) -> None:
    """Check that the settings suit the model, and leave out the heat capacity that it neglects."""
    name, hot, cold = params.model.name.lower(), params.hot_temperature, params.cold_temperature
    if params.void_fraction == 1 and params.model not in (Model.INFINITE_NTU, Model.COMBINED_CAPACITANCE):
        raise context.error(
            "void_fraction", f"the model {name} needs some filler", "Lower it, or use stratified_store."
        )
    unused = ["heat_transfer", "heat_transfer_coefficient", "jeffreson_correction"] * (params.model < Model.SCHUMANN)
    unused += ["limit_exchange"] * (params.model != Model.EXPLICIT)
    if ignored := [setting for setting in unused if context.given(setting)]:
        context.warn(f"the model {name} makes no use of {' or '.join(ignored)}.")

    in_solid = params.solid_capacity * (hot - cold)
    in_fluid = params.fluid_per_volume * (enthalpy(params.fluid, hot) - enthalpy(params.fluid, cold))
    if params.model == Model.NO_CAPACITANCE:
        if (share := in_fluid / (in_fluid + in_solid)) > _NOTABLE_SHARE:
            context.warn(
                f"the model {name} leaves out the fluid's {share:.0%} of the capacity; see combined_capacitance."
            )
        params.fluid_per_volume = in_fluid = 0.0
    params.full_energy = params.volume * (in_fluid + in_solid)


class PackedBed(BedParameters, aliases=("Type994",), drafts=True):
    """A tank of rock and fluid that is charged from the top and discharged from the bottom.

    The default model is McMahan's (2006, appendix B) `infinite_ntu`: fluid and filler share one temperature at each
    height. It is first order, so the number of nodes sets the thickness of the thermocline. `schumann` gives each
    its own temperature (Hernández Arriaga et al. 2015) and is at least second order, so the physics sets it.
    `no_capacitance` and `combined_capacitance` are Type 10's. `explicit` and `implicit` are McMahan's first-order
    schemes for two temperatures, for comparison.

    All are one-dimensional and without buoyancy. The fluid's properties follow the temperature, but its mass in the
    bed is fixed, as are the filler's properties. Ergun's pressure drop gives the parasitic power. If both streams
    flow in one step, the charge goes first.
    """

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        choose_temperatures(params, context)
        choose_filler(params, context)
        capacity_from_hours(params, context)
        size_tank(params, context)
        _suit_model(params, context)
        params.dead_state = context.dead_state
        # Each family of models fills in its own part of these.
        params.node_energy = params.scaled_cold_energy = params.flow_exponent = params.particle_resistance = 0.0
        params.enthalpy_curve = params.temperature_curve = params.conductivity_curve = np.empty(0)
        state.energies = state.solid_profile = state.fluid_cells = state.solid_cells = np.empty(0)
        params.film_table = np.empty((0, 0))
        (one_temperature if params.model < Model.SCHUMANN else two_temperatures).prepare(params, state, context)
        _take_stock(params, state, state.profile[0], state.profile[-1])

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        filler = params.volume * (1 - params.void_fraction) * params.solid_density
        fluid_density = density(params.fluid, (params.hot_temperature + params.cold_temperature) / 2)
        return {
            "storage_capacity": (params.capacity, "kWh"),
            "tank": (params.volume, "m3"),
            "filler": (filler, "kg"),
            params.fluid.name: (params.volume * params.void_fraction * fluid_density, "kg"),
        }

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        announce_limits(outputs, state, clock.step)
        hot, cold = inputs.charge_inlet, inputs.discharge_inlet
        outputs.charge_outlet.mass_flow, outputs.charge_outlet.temperature = hot.mass_flow, state.profile[-1]
        outputs.discharge_outlet.mass_flow, outputs.discharge_outlet.temperature = cold.mass_flow, state.profile[0]
        outputs.charged_heat = outputs.discharged_heat = outputs.too_few_nodes = 0.0
        fluid, ambient, draft = params.fluid, inputs.ambient_temperature, clock.draft != 0
        down, up = max(hot.mass_flow, 0.0), max(cold.mass_flow, 0.0)
        flow = down + up  # streams that flow in the same step take turns at this
        # One call serves both ways, since each is compiled in full. At rest, fluid and filler still exchange heat.
        at_rest = flow == 0.0 and not draft and params.model >= Model.SCHUMANN
        first, last = _DOWN if down > 0.0 or at_rest else _UP, _UP if up > 0.0 else _DOWN
        for way in range(first, last - 1, _UP - _DOWN):
            stream = down if way == _DOWN else up
            arriving = enthalpy(fluid, hot.temperature if way == _DOWN else cold.temperature)
            seconds, outlet_only = clock.step * (stream / flow if flow else 1.0), draft and (way == _UP or up == 0.0)
            entering = state.fluid_cells[0] if at_rest else arriving
            leaving = _pass_fluid(params, outputs, state, way, flow, entering, seconds, outlet_only)
            if way == _UP:
                outputs.discharged_heat = up * (leaving - arriving)
                outputs.discharge_outlet.temperature = temperature(fluid, leaving)
            elif not at_rest:
                outputs.charged_heat = down * (arriving - leaving)
                outputs.charge_outlet.temperature = temperature(fluid, leaving)
        if draft:
            return

        drop = pressure_drop(params, state.profile, flow) if flow > 0.0 else 0.0
        settles = flow == 0.0 or not params.idle_losses_only
        if params.model < Model.SCHUMANN:
            outputs.heat_loss = one_temperature.finish_step(params, state, ambient, clock.step, settles)
            top, bottom = state.profile[0], state.profile[-1]
        else:
            outputs.heat_loss = two_temperatures.settle(params, state, ambient, clock.step) if settles else 0.0
            top, bottom = two_temperatures.update_profiles(params, state)

        _take_stock(params, state, top, bottom)
        outputs.unusable = is_unusable(inputs, outputs, state, params.discharge_per_node * len(state.profile))
        report_exergy(params, inputs, outputs)
        outputs.top_temperature, outputs.bottom_temperature = top, bottom
        outputs.state_of_charge = min(max(_held_energy(params, state) / params.full_energy, 0.0), 1.0)
        outputs.status = status_of(state)
        outputs.pressure_drop = (drop + pressure_drop(params, state.profile, flow)) / 2 if flow > 0.0 else 0.0
        volume_flow = down / density(fluid, outputs.charge_outlet.temperature) + up / density(fluid, cold.temperature)
        outputs.parasitic_power = volume_flow * outputs.pressure_drop / params.pump_efficiency

    @kernel
    def stored_energy(params: Record, state: Record) -> float:
        return _held_energy(params, state)

    def stored_entropy(params: Record, state: Record) -> float:
        return (one_temperature if params.model < Model.SCHUMANN else two_temperatures).held_entropy(params, state)


class RockBed(PackedBed, aliases=("Type10",), drafts=True):
    """A `packed_bed` whose default model is Type 10's, which neglects the heat held by the fluid and so suits gases.

    Each node is fully mixed, and the fluid leaves it at the filler's temperature (McMahan 2006, section 6.3.4). For a
    liquid, `combined_capacitance` adds the fluid's heat capacity to the filler's.
    """

    model = replace(PackedBed.model, default="no_capacitance")
