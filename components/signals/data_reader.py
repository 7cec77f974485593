"""The data-reader block."""

import re

from blocktrn import Choice, DerivedArray, Numbers, OutputArray, Record, SetupContext, Text, TextMap, kernel
from blocktrn.tables.settings import TableSettings
from blocktrn.tables.signals import read_signals

MISSING = (-999, -9999, -9900, -99999)


class DataReader(TableSettings, aliases=("Type9",)):
    """Gives columns of a table as signals: prices, loads or measurements.

    Each name under `columns` becomes an output. A table with one column of numbers needs none, and gives `value`.
    """

    source = Text(doc="The file")
    columns = TextMap(default=None, doc="For each output, its column's heading or number")
    units = TextMap(default=None, doc="For each output, its column's unit, if the heading does not give it")
    missing = Numbers("1", default=MISSING, doc="Numbers that stand for a missing value")
    between_rows = Choice(("hold", "smooth"), default="hold", doc="At shorter steps; both keep each row's mean")
    table = DerivedArray(table=True, doc="A row an output, a column a step")

    values = OutputArray(doc="The outputs, in the order of `columns`")

    def setup(params: Record, state: Record, context: SetupContext) -> None:
        for port in params.columns or {}:
            if not re.fullmatch(r"[A-Za-z]\w*", port, re.ASCII) or hasattr(DataReader, port):
                remedy = "Write `NAME: HEADING`, with a plain name that is not one of the block's parameters."
                raise context.error("columns", f"{port!r} cannot be an output's name", remedy)
        path = context.path("source", params.source)
        signals = read_signals(context.read(path), str(path), params, context.timeline)
        for note in signals.notes:
            context.warn(f"{path}: {note}")
        params.table = signals.values
        context.name_outputs("values", signals.units)

    @kernel
    def step(params: Record, inputs: Record, outputs: Record, state: Record, clock: Record) -> None:
        now = clock.index % params.table.shape[1]
        for row in range(params.table.shape[0]):
            outputs.values[row] = params.table[row, now]
