"""The heat exchanger of an indirect store: Type 998 of McMahan (2006), section 7.1 and appendix C."""

from typing import NamedTuple

from blocktrn import (
    Alert,
    Block,
    FluidParameter,
    Input,
    Output,
    Parameter,
    Record,
    SetupContext,
    State,
    StreamIn,
    StreamOut,
    density,
    enthalpy,
    kernel,
    specific_heat,
    temperature,
)

from ..constants import PASCALS_PER_BAR
from ..heat.effectiveness import counterflow
from ..heat.specific_heat import mean_specific_heat
from .store import DEAD_STATE, Store, report_exergy

_NO_LIMIT = 1e9  # kg/s
_POOREST_NTU, _HIGHEST_NTU = 0.25, 1e6
_FREEZE_MARGIN = 5.0  # K
_ROUNDING = 1e-4
_TRICKLE = 1e-12  # of the rated flow


class Side(NamedTuple):
    """The four ports of one direction."""

    inlet: Record
    outlet: Record
    from_store: Record
    to_store: Record


@kernel
def _exchange(params: Record, side: Side, outputs: Record, limit: float, fraction: float) -> tuple[float, float]:
    """Equations C.2 to C.6. Returns the heat to the storage fluid in W, and the ratio of flows that matches."""
    fluid, storage_fluid = params.fluid, params.storage_fluid
    flow, entering, stored = side.inlet.mass_flow, side.inlet.temperature, side.from_store.temperature
    side.outlet.mass_flow, side.outlet.temperature, side.to_store.temperature = flow, entering, stored
    if min(flow, limit) <= _TRICKLE * params.rated_flow:
        return 0.0, 0.0

    plant_heat = mean_specific_heat(fluid, entering, stored)
    matching = plant_heat / mean_specific_heat(storage_fluid, entering, stored)
    side.to_store.mass_flow = storage_flow = min(matching * flow, limit)
    ratio = storage_flow / (matching * flow)
    lesser, load = ratio * flow * plant_heat, flow / fraction / params.rated_flow
    ntu = min(fraction * params.conductance * load**params.flow_exponent / lesser, _HIGHEST_NTU)
    outputs.effectiveness = counterflow(ntu, ratio)

    arriving = enthalpy(storage_fluid, stored)
    spare = storage_flow * max(arriving - enthalpy(storage_fluid, params.freeze_protection_temperature), 0.0)
    heat = outputs.effectiveness * lesser * (entering - stored)
    if heat < -spare:
        outputs.effectiveness *= -spare / heat
        outputs.freeze_protection, heat = 1.0, -spare
    side.outlet.temperature = temperature(fluid, enthalpy(fluid, entering) - heat / flow)
    side.to_store.temperature = temperature(storage_fluid, arriving + heat / storage_flow)

    pressure_drop = PASCALS_PER_BAR * params.design_pressure_drop * (ratio * load) ** 2
    outputs.parasitic_power += storage_flow / density(storage_fluid, stored) * pressure_drop / params.pump_efficiency
    return heat, matching


def _check_wiring(context: SetupContext) -> None:
    for direction in ("charge", "discharge"):
        if not context.given(f"{direction}_inlet"):
            continue
        if not context.given(f"from_{direction}"):
            remedy = f"Connect the store's {direction}_outlet to it."
            raise context.error(f"from_{direction}", f"it is not connected, but {direction}_inlet is", remedy)
        if not context.given(f"storage_{direction}_limit"):
            context.warn(f"storage_{direction}_limit is not connected, so nothing stops the {direction}.")


class StorageExchanger(Block, aliases=("Type998",)):
    """A counterflow exchanger that joins a plant to a store with another fluid, and pumps that fluid.

    To a dispatcher it is a store, and to the store it is the dispatcher. Following McMahan (2006, appendix C), the
    storage fluid's flow matches the plant side's capacitance rate, so the effectiveness is NTU / (1 + NTU), and the
    conductance follows the plant side's flow. Unlike his Type 998, it leaves the strategy to a dispatcher.

    Specific heats are means between the two inlet temperatures, which conserves energy exactly but overlooks a
    pinch inside: between oil and salt, approaches under about 2 K are optimistic. It holds and loses no heat, and
    never pumps more than the store allows. The pump's defaults are assumptions, and its work does not warm the fluid.
    """

    fluid = FluidParameter(doc="On the plant's side; if left out, that of the connected blocks")
    storage_fluid = FluidParameter(default="solar_salt", doc="On the store's side")
    conductance = Parameter("W/K", at_least=0, at_most=1e15, doc="UA at the rated flow")
    rated_flow = Parameter("kg/s", above=0, doc="On the plant's side")
    flow_exponent = Parameter("1", default=0.8, at_least=0, at_most=1, doc="UA follows the flow to this power")
    design_pressure_drop = Parameter(
        "bar", default=2, at_least=0, at_most=300, doc="Round the store's side at the rated flow; follows its square"
    )
    pump_efficiency = Parameter("1", default=0.7, above=0, at_most=1, doc="Of pump and motor")
    freeze_protection_temperature = Parameter(
        "degC", default=None, doc="It cools the storage fluid no further; by default 5 K above that fluid's minimum"
    )

    charge_inlet = StreamIn(optional=True, doc="Hot, from the dispatcher or the field")
    charge_outlet = StreamOut(doc="Cooled, back to the plant")
    discharge_inlet = StreamIn(optional=True, doc="Cold, from the dispatcher")
    discharge_outlet = StreamOut(doc="Heated, back to the plant")
    to_charge = StreamOut(fluid="storage_fluid", doc="Hot, to the store's charge_inlet")
    from_charge = StreamIn(fluid="storage_fluid", optional=True, doc="Cold, from the store's charge_outlet")
    to_discharge = StreamOut(fluid="storage_fluid", doc="Cold, to the store's discharge_inlet")
    from_discharge = StreamIn(fluid="storage_fluid", optional=True, doc="Hot, from the store's discharge_outlet")
    storage_charge_limit = Input("kg/s", default=_NO_LIMIT, at_least=0, doc="The store's charge_limit")
    storage_discharge_limit = Input("kg/s", default=_NO_LIMIT, at_least=0, doc="The store's discharge_limit")
    charge_fraction = Input(
        "1",
        default=1,
        at_least=0,
        at_most=1,
        doc="Share of the step in which charge_inlet flows: a field's flow_fraction",
    )

    charge_limit = Output("kg/s", doc="Most of the plant's fluid that it can take in this step")
    discharge_limit = Output("kg/s", doc="Most of the plant's fluid that it can heat in this step")
    flow_fraction = Output("1", doc="Share of the step in which to_charge flows")
    charged_heat = Store.charged_heat
    discharged_heat = Store.discharged_heat
    charged_exergy = Store.charged_exergy
    discharged_exergy = Store.discharged_exergy
    effectiveness = Output("1", doc="Heat passed over the most that could be; 0 at rest")
    parasitic_power = Output("W", doc="Electric power of the storage fluid's pump")
    freeze_protection = Output("1", doc="1 while it passes less heat than it could, to keep the storage fluid liquid")
    overrun = Alert(doc="The plant sent more than the store could match; keep to charge_limit and discharge_limit")
    unusable = Alert(
        doc="The store was full, yet too cool to discharge. Raise the conductance, or bring the store's "
        "minimum_discharge_temperature and maximum_return_temperature closer together"
    )

    # The limits use the last flowing step's ratios, so that they do not move while a loop iterates.
    charge_ratio = State("1", doc="Storage flow over plant flow in the last charge")
    discharge_ratio = State("1", doc="Storage flow over plant flow in the last discharge")
    filled = State("1", doc="1 if the step used all of the store's charge limit")

    dead_state = DEAD_STATE

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        _check_wiring(context)
        params.dead_state = context.dead_state
        fluids = params.fluid, params.storage_fluid
        if params.freeze_protection_temperature is None:
            params.freeze_protection_temperature = params.storage_fluid.minimum_temperature + _FREEZE_MARGIN
        middle = (max(f.minimum_temperature for f in fluids) + min(f.maximum_temperature for f in fluids)) / 2
        state.charge_ratio = specific_heat(params.fluid, middle) / specific_heat(params.storage_fluid, middle)
        state.discharge_ratio = state.charge_ratio
        ntu = params.conductance / (params.rated_flow * specific_heat(params.fluid, middle))
        if ntu < _POOREST_NTU:
            context.warn(
                f"a conductance of {params.conductance:g} W/K passes only about {ntu / (1 + ntu):.1%} of the heat "
                "at rated_flow. Check its unit."
            )

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        return {"storage_capacity": (0, "kWh"), "storage_exchanger": (params.conductance / 1000, "kW/K")}

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        room, stock = max(inputs.storage_charge_limit, 0.0), max(inputs.storage_discharge_limit, 0.0)
        outputs.charge_limit, outputs.discharge_limit = room / state.charge_ratio, stock / state.discharge_ratio
        offered, asked = inputs.charge_inlet.mass_flow, inputs.discharge_inlet.mass_flow
        slack, trickle = _ROUNDING * params.rated_flow, _TRICKLE * params.rated_flow
        outputs.overrun = max(offered - outputs.charge_limit, asked - outputs.discharge_limit) > slack
        outputs.unusable = stock <= trickle and (room <= trickle or state.filled != 0.0)
        state.filled = offered > 0.0 and offered >= outputs.charge_limit * (1.0 - _ROUNDING)

        fraction = min(inputs.charge_fraction, 1.0) if inputs.charge_fraction > 0.0 else 1.0
        charging = Side(inputs.charge_inlet, outputs.charge_outlet, inputs.from_charge, outputs.to_charge)
        outputs.charged_heat, ratio = _exchange(params, charging, outputs, room, fraction)
        if ratio > 0.0:
            state.charge_ratio, outputs.flow_fraction = ratio, fraction
        discharging = Side(
            inputs.discharge_inlet, outputs.discharge_outlet, inputs.from_discharge, outputs.to_discharge
        )
        heat, ratio = _exchange(params, discharging, outputs, stock, 1.0)
        if ratio > 0.0:
            state.discharge_ratio, outputs.discharged_heat = ratio, -heat
        report_exergy(params, inputs, outputs)
