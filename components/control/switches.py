"""On-off controllers with a dead band.

They are declared with `drafts=True` so that their signal survives between calls. A switch that closes during a
step's iteration then stays closed, as a real one does when the flow that it starts narrows the difference.
"""

import math

from blocktrn import Alert, Block, Count, Decision, Input, Output, Parameter, Record, kernel


class Switch(Block):
    max_flips = Count(
        default=0, at_least=0, doc="TRNSYS's NSTK: changes from the last step's signal after which it holds; 0 for none"
    )
    flips = Output("1", doc="Changes of the signal in this step, if max_flips is given")
    flips_at = Output("s", doc="The step that they were counted in")


@kernel
def _switch(params: Record, outputs: Record, clock: Record, wanted: bool) -> None:
    """The engine's limit is one for the whole deck, but TRNSYS gives each controller its own.

    An odd max_flips leaves a switch that cannot settle opposite to the last step, whatever the order of calls.
    """
    if params.max_flips > 0:
        if outputs.flips_at != clock.time:
            outputs.flips, outputs.flips_at = 0.0, clock.time
        if outputs.flips >= params.max_flips:
            return
        outputs.flips += wanted != (outputs.signal >= 0.5)
    outputs.signal = wanted


class DifferentialController(Switch, aliases=("Type2", "Type165"), drafts=True):
    """Switches on when one temperature is well above another, and off when the difference has shrunk.

    It sees the step's means, and its signal holds for the whole step. If switching on makes it want to switch
    off, the signal is frozen after `simulation.max_flips` flips, or its own `max_flips` if fewer. It starts off.
    """

    high_limit = Parameter("degC", default=100, doc="It is off while monitored_temperature is above this")

    upper_temperature = Input("degC", doc="Such as a collector's outlet")
    lower_temperature = Input("degC", doc="Such as the bottom of a tank")
    monitored_temperature = Input("degC", default=-273.15, doc="Such as the top of a tank; by default none")
    on_difference = Input("K", default=10, doc="It switches on when upper less lower is above this")
    off_difference = Input("K", default=2, doc="It stays on while upper less lower is above this")
    previous_signal = Input("1", default=None, doc="Whether it counts as on already; by default its own signal")

    signal = Decision(doc="1 on, 0 off")
    differences_crossed = Alert(doc="off_difference was above on_difference; swap them")

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        was_on = (outputs.signal if math.isnan(inputs.previous_signal) else inputs.previous_signal) >= 0.5
        needed = inputs.off_difference if was_on else inputs.on_difference
        safe = inputs.monitored_temperature <= params.high_limit
        _switch(params, outputs, clock, safe and inputs.upper_temperature - inputs.lower_temperature > needed)
        outputs.differences_crossed = inputs.off_difference > inputs.on_difference


class Thermostat(Switch, aliases=("Type106",), drafts=True):
    """Calls for heat below a set point, with a dead band that is centred on it.

    It sees the step's mean, and its signal holds for the whole step, so keep the step short beside the time that
    heating takes. The thermostats of a `stratified_tank` switch within the step. It starts off.
    """

    dead_band = Parameter("K", default=2, at_least=0, doc="From switching on to switching off")

    temperature = Input("degC", doc="The temperature watched")
    set_point = Input("degC", doc="The middle of the dead band")

    signal = Decision(doc="1 to heat, otherwise 0")

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        threshold = inputs.set_point + params.dead_band * (outputs.signal - 0.5)
        _switch(params, outputs, clock, inputs.temperature < threshold)
