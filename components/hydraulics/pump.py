"""Pumps."""

from enum import IntEnum

import numpy as np

from blocktrn import (
    Alert,
    Block,
    Choice,
    Input,
    Numbers,
    Output,
    Parameter,
    Record,
    SetupContext,
    StreamIn,
    StreamOut,
    enthalpy,
    kernel,
    temperature,
)

from ..curves import polynomial


class Control(IntEnum):
    SIGNAL = 0
    INLET = 1
    ON_OFF = 2


@kernel
def _power(params: Record, speed: float) -> float:
    if len(params.power_curve) == 0:
        return min(params.rated_power * speed**params.power_exponent, params.maximum_power)
    return min(params.rated_power * max(polynomial(params.power_curve, speed), 0.0), params.maximum_power)


class Pump(Block, aliases=("Type3", "Type110")):
    """Sets its loop's flow in proportion to a control signal.

    In a loop whose flow another block sets, such as a trough field, use `control: inlet`: the pump then
    passes on what arrives, and only draws power. At rest it draws none.

    Given the two efficiencies, the impeller's loss heats the fluid, `heat_fraction` applies to the motor's
    loss alone, and the work of pumping heats nothing.
    """

    rated_flow = Parameter("kg/s", above=0, doc="Flow at full signal")
    rated_power = Parameter("W", default=0, at_least=0, doc="Electric power at the rated flow")
    power_exponent = Parameter("1", default=1, at_least=0, at_most=3, doc="Power goes as flow to this power")
    power_curve = Numbers("1", default=None, doc="Instead, power over rated as c0 + c1 s + ..., for s flow over rated")
    maximum_power = Parameter("W", default=1e12, at_least=0, doc="Most that it draws; by default no limit")
    heat_fraction = Parameter("1", default=0, at_least=0, at_most=1, doc="Share of the power that heats the fluid")
    control = Choice(Control, default="signal", doc="What sets the flow; on_off runs at a signal of 0.5 or more")

    inlet = StreamIn(doc="Suction")
    signal = Input("1", default=1, at_least=0, at_most=1, doc="Share of the rated flow")
    overall_efficiency = Input("1", default=0, at_least=0, at_most=1, doc="Work of pumping over electric power")
    motor_efficiency = Input("1", default=0, at_least=0, at_most=1, doc="Shaft power over electric power")

    outlet = StreamOut(doc="Delivery")
    power = Output("W", doc="Electric power drawn")
    heat = Output("W", energy="gained", doc="Heat that the pump adds to the fluid")
    heat_to_air = Output("W", doc="The motor's loss that does not reach the fluid")
    signal_clipped = Alert(doc="The signal was outside 0 to 1 and was clipped")
    efficiency_clipped = Alert(doc="motor_efficiency was below overall_efficiency, and was raised to it")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        if params.power_curve is None:
            params.power_curve = np.empty(0)
        elif context.given("power_exponent"):
            raise context.error("power_curve", "power_exponent is given too", "Give one of the two.")

    def cost_basis(params: Record) -> dict[str, tuple[float, str]]:
        return {}  # part of the balance of plant

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        flow = inputs.inlet.mass_flow
        if params.control == Control.SIGNAL:
            signal = min(max(inputs.signal, 0.0), 1.0)
            outputs.signal_clipped = abs(signal - inputs.signal) > 1e-6
            flow = params.rated_flow * signal
        elif params.control == Control.ON_OFF:
            flow = params.rated_flow if inputs.signal >= 0.5 else 0.0
        outputs.outlet.mass_flow = flow
        outputs.outlet.temperature = inputs.inlet.temperature
        if flow > 0.0:
            outputs.power = _power(params, flow / params.rated_flow)
            outputs.efficiency_clipped = inputs.motor_efficiency < inputs.overall_efficiency
            motor = max(inputs.motor_efficiency, inputs.overall_efficiency)
            outputs.heat = outputs.power * (motor - inputs.overall_efficiency + params.heat_fraction * (1.0 - motor))
            outputs.heat_to_air = outputs.power * (1.0 - params.heat_fraction) * (1.0 - motor)
        if outputs.heat != 0.0:
            warmed = enthalpy(params.fluid, inputs.inlet.temperature) + outputs.heat / flow
            outputs.outlet.temperature = temperature(params.fluid, warmed)


class OnOffPump(Pump, aliases=("Type114",)):
    """A pump that gives its rated flow at a signal of 0.5 or more, and otherwise none."""

    control = Choice(Control, default="on_off", doc="What sets the flow")
