"""A power block that runs on the computed map of a cycle file."""

from pathlib import Path
from typing import TYPE_CHECKING

from blocktrn import (
    Alert,
    Block,
    Choice,
    Derived,
    DerivedArray,
    FluidParameter,
    Input,
    InputError,
    Output,
    Parameter,
    Record,
    SetupContext,
    Text,
    kernel,
)
from blocktrn.cycles.lookup import look_up

from .orc_regression import OrcRegression, Overflow, admit, convert

if TYPE_CHECKING:
    from blocktrn.cycles import CycleMap

_MARGIN = 1e-3  # K; a temperature that is controlled to a limit is not past it


class PowerCycle(Block):
    """A power cycle from first principles: the off-design map of a cycle file.

    Set-up sizes the cycle for the plant's oil or salt, solves it over the limits below, checks the map at
    other points and keeps it on disk. The method is that of McMahan (2006, section 3.2); see cycles.md.
    Oil that is too little, too cold or too hot bypasses the cycle, so the map is never extrapolated.
    The ports are those of `orc_regression`.
    """

    cycle = Text(doc="A cycle file, or a bundled cycle's name")
    working_fluid = Text(default=None, doc="In place of the file's; the pressures are then chosen for it")
    turbine_inlet_pressure = Parameter(
        "kPa", default=None, above=0, at_most=1e5, doc="At design; by default the file's"
    )
    size = Parameter("kW", default=None, above=0, at_most=1e7, doc="Net power at design; by default the file's")
    fluid = FluidParameter(default="xceltherm_600", doc="The oil or salt")
    minimum_flow = Parameter("kg/s", default=None, above=0, doc="At the file's size; by default from its range")
    maximum_flow = Parameter("kg/s", default=None, above=0, doc="At the file's size; by default from its range")
    minimum_temperature = Parameter("degC", default=None, doc="Of the oil; by default from the file's range")
    maximum_temperature = Parameter("degC", default=None, doc="Of the oil; by default from the file's range")
    overflow = Choice(Overflow, default="spill", doc="Above the maximum flow, bypass the excess (spill) or all (trip)")

    inlet = OrcRegression.inlet
    condensing_temperature = Input(
        "degC",
        default=22.3,
        at_least=-30,
        at_most=300,
        doc="If left out, the cycle's own design value is used",
    )
    flow_fraction = OrcRegression.flow_fraction

    outlet = OrcRegression.outlet
    net_power = OrcRegression.net_power
    heat_input = OrcRegression.heat_input
    rejected_heat = Output("W", energy="lost", doc="Heat given to the condenser, with the losses of the machines")
    bypass_flow = OrcRegression.bypass_flow
    run_fraction = OrcRegression.run_fraction
    running = OrcRegression.running
    impossible = Alert(doc="The cycle's pump took more than its turbine gave, and the power was clipped to zero")
    starved = OrcRegression.starved
    too_hot = OrcRegression.too_hot
    off_map = Alert(
        doc="The condensing temperature was outside the map, whose edge was used; widen cold_temperature_range"
    )

    scale = Derived("1", doc="Size over the file's")
    flow_scale = Derived("1", doc="Oil flow over the file's")
    lowest_flow = OrcRegression.lowest_flow
    highest_flow = OrcRegression.highest_flow
    rated_flow = Derived("kg/s", doc="Oil flow at design")
    design_heat = Derived("W", doc="Heat taken from the oil at design")
    design_inlet_temperature = Derived("degC", doc="Of the oil")
    design_outlet_temperature = Derived("degC", doc="Of the oil")
    design_condensing_temperature = Derived("degC", doc="Of the working fluid")
    follows_cooling = Derived("1", doc="1 if the deck gives a condensing temperature")
    map_power_error = Derived("1", doc="The map's worst at points that it was not built from, over the design's power")
    map_temperature_error = Derived("K", doc="The same for the oil's return")
    bounds = DerivedArray(table=True, doc="Of the map")
    table = DerivedArray(table=True, doc="The map")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        found = _find_map(params, context)
        for warning in found.warnings:
            context.warn(warning)
        params.size = params.size or found.design_power / 1000
        params.scale = 1000 * params.size / found.design_power
        params.rated_flow = params.scale * found.design_flow
        params.flow_scale = params.rated_flow / found.file_flow
        params.bounds, params.table = found.bounds, found.table
        params.minimum_temperature, params.maximum_temperature = found.bounds[0]
        params.minimum_flow, params.maximum_flow = found.bounds[1] * found.file_flow
        params.lowest_flow, params.highest_flow = found.bounds[1] * params.rated_flow
        params.working_fluid, params.turbine_inlet_pressure = found.fluid, found.design_pressure / 1000
        params.design_heat = params.scale * found.design_heat
        params.design_inlet_temperature = found.design_temperature
        params.design_outlet_temperature = found.design_return_temperature
        params.design_condensing_temperature = found.design_cold_temperature
        params.follows_cooling = float(context.given("condensing_temperature"))
        params.map_power_error, params.map_temperature_error = found.power_error, found.temperature_error

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        known = {"water": "steam_cycle", "co2": "sco2_cycle", "carbondioxide": "sco2_cycle"}
        kind = known.get(params.working_fluid.lower(), "organic_cycle")
        return {"rated_power": (params.size, "kW"), kind: (params.size, "kW")}

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        inlet, used = inputs.inlet.temperature, admit(params, inputs, outputs, clock.frozen)
        if used <= 0.0:
            return
        cold = inputs.condensing_temperature if params.follows_cooling else params.design_condensing_temperature
        work, returning = look_up(params.table, params.bounds, inlet, used / params.rated_flow, cold)
        outputs.impossible = work < 0.0
        outputs.off_map = not params.bounds[2, 0] - _MARGIN <= cold <= params.bounds[2, 1] + _MARGIN
        convert(params, inputs, outputs, used, used * max(work, 0.0), returning)


def _find_map(params: Record, context: SetupContext) -> "CycleMap":
    from blocktrn.cycles.document import load_cycle
    from blocktrn.cycles.mapping import Limits
    from blocktrn.cycles.maps import map_of

    pressure = params.turbine_inlet_pressure
    try:
        cycle = load_cycle(params.cycle, folder=context.path("cycle", "."))
        for file in cycle.file_hashes:
            context.read(Path(file))
        for warning in cycle.warnings:
            context.warn(warning)
    except InputError as error:
        if error.problems[0].where:
            raise
        raise context.error("cycle", error.problems[0].cause, error.problems[0].remedy) from None
    try:
        return map_of(
            cycle,
            source_fluid=params.fluid,
            working_fluid=params.working_fluid,
            pressures={"turbine_inlet_pressure": 1000 * pressure} if pressure else {},
            limits=Limits(*(getattr(params, name) for name in Limits._fields)),
        )
    except InputError as error:
        # The file may be sound until the deck changes it, so the deck's change is named first.
        changed = [name for name in ("turbine_inlet_pressure", "working_fluid", *Limits._fields) if context.given(name)]
        if not changed:
            raise
        raise context.error(changed[0], error.problems[0].cause, error.problems[0].remedy) from None
