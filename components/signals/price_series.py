"""Prices of electricity, from a tariff or a market's file."""

from types import SimpleNamespace

import numpy as np

from blocktrn import DerivedArray, Numbers, Output, Parameter, Record, SetupContext, Text, kernel
from blocktrn.errors import InputError
from blocktrn.tables.axis import steps_in_period
from blocktrn.tables.resampling import step_means
from blocktrn.tables.settings import TableSettings
from blocktrn.tables.signals import read_signals
from blocktrn.tables.splitting import read_text
from blocktrn.timeline import HOUR, YEAR

from .data_reader import MISSING
from .hourly_table import hours_of_year

_PACIFIC = -8.0
_PER_MWH = {"1": 1.0, "$/MWh": 1.0, "$/kWh": 1000.0}
_LOWEST_USUAL_PEAK = 5.0  # $/MWh


def _from_file(params: Record, context: SetupContext) -> np.ndarray:
    path = context.path("file", params.file)
    content = context.read(path)
    settings = SimpleNamespace(**vars(params), columns=None, units=None, missing=MISSING, between_rows="hold")
    heading = params.column
    if "INTERVALSTARTTIME_GMT" in read_text(content, str(path))[:1000]:  # CAISO's OASIS, which heads its prices MW
        heading = heading or "MW"
        settings.utc_offset = _PACIFIC if params.utc_offset is None else params.utc_offset
    settings.columns = {"value": heading} if heading else None
    try:
        signals = read_signals(content, str(path), settings, context.timeline)
    except InputError as error:
        problem = error.problems[0]
        if "columns of numbers" in problem.cause:  # the reader's remedy names a setting of data_reader
            raise context.error("file", f"{path}: {problem.cause}", "Name that of the prices as `column`.") from None
        raise
    for note in signals.notes:
        context.warn(f"{path}: {note}")
    unit = signals.units["value"].replace(" ", "").replace("USD", "$")
    if unit not in _PER_MWH:
        raise context.error("file", f"the prices in {path} are in {unit}", "Give them in $/MWh or $/kWh.")
    prices = signals.values[0] * _PER_MWH[unit]
    if unit == "1" and not context.given("scale") and 0 < np.abs(prices).max() < _LOWEST_USUAL_PEAK:
        context.warn(
            f"{path} is read as $/MWh, but no price reaches {_LOWEST_USUAL_PEAK:g}. If it is not, set `scale`."
        )
    return prices


def _from_tariff(params: Record, context: SetupContext) -> np.ndarray:
    timeline = context.timeline
    edges = timeline.start % YEAR + np.arange(steps_in_period(YEAR, timeline) + 1) * timeline.step
    hourly = np.resize(hours_of_year(params, context, "tariff", "weekend_tariff"), int(edges[-1] / HOUR) + 1)
    return step_means(hourly, np.arange(len(hourly) + 1) * HOUR, edges)


class PriceSeries(TableSettings):
    """The price of electricity, from a file or else a time-of-use tariff. A `dispatch_planner` sees it ahead.

    The file is read as `data_reader` reads one, in $/MWh unless its heading says $/kWh. An export from CAISO's OASIS
    is recognised, and brought to Pacific standard time. A tariff's year begins on a Monday.
    """

    file = Text(default=None, doc="A table of prices, which takes the place of the tariff")
    column = Text(default=None, doc="Heading or number of the prices, if the file has several columns of numbers")
    tariff = Numbers("$/MWh", table=True, default=None, doc="12 rows, or 1, of 24 hours in local standard time")
    weekend_tariff = Numbers("$/MWh", table=True, default=None, doc="The same for Saturday and Sunday, if they differ")
    scale = Parameter("1", default=1, above=0, at_most=1e6, doc="Multiplies every price")
    prices = DerivedArray(doc="In each step")

    price = Output("$/MWh", doc="Mean over the step")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        if params.file is None and params.tariff is None:
            raise context.error("file", "there are no prices", "Give a file or a tariff.")
        params.prices = params.scale * (_from_tariff if params.file is None else _from_file)(params, context)
        context.provide("price", params.prices)

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        outputs.price = params.prices[clock.index % len(params.prices)]
