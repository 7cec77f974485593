"""Tries one cycle with many working fluids, each at its best pressure (McMahan 2006, section 4.3.2)."""

import csv
import functools
import io
import logging
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any

from ..deck.layers import FORMAT
from ..errors import Location, bad_input
from ..results.writing import json_text, write_files
from .document import CycleFile, CycleSource, load_cycle
from .point import Impossible
from .properties import fluid_names, proper_name
from .result import metrics_of

if TYPE_CHECKING:
    import pandas as pd


class Screening:
    """`rows` has each fluid that works, the most efficient first, and `impossible` the reason why each other fails."""

    def __init__(self, cycle: CycleFile, fluids: Iterable[str]) -> None:
        self.rows: list[dict[str, Any]] = []
        self.impossible: dict[str, str] = {}
        self.units: dict[str, str] = {}
        for fluid in fluids:
            try:
                point = cycle.kind.design(cycle.with_fluid(fluid))
            except Impossible as error:
                self.impossible[fluid] = str(error)
                continue
            metrics = metrics_of(point)
            self.units |= {name: metric["unit"] for name, metric in metrics.items()}
            values = {name: metric["value"] for name, metric in metrics.items()}
            self.rows.append({"fluid": fluid, **values, "flags": list(point.flags)})
        self.rows.sort(key=lambda row: -row["thermal_efficiency"])
        self.summary = {
            "format": FORMAT,
            "title": cycle.title,
            "fluids": self.rows,
            "units": self.units,
            "impossible": self.impossible,
        }

    @functools.cached_property
    def table(self) -> "pd.DataFrame":
        """The rows, indexed by fluid."""
        import pandas as pd

        return pd.DataFrame(self.rows, columns=["fluid", *self.units, "flags"]).set_index("fluid")

    def save(self, folder: str | PathLike[str]) -> None:
        """Write screening.json and screening.csv."""
        text = io.StringIO()
        headings = {name: name if unit == "1" else f"{name} [{unit}]" for name, unit in self.units.items()}
        writer = csv.DictWriter(text, ["fluid", *headings, "flags"], lineterminator="\n")
        writer.writerow({"fluid": "fluid", **headings, "flags": "flags"})
        writer.writerows(row | {"flags": " ".join(row["flags"])} for row in self.rows)
        write_files(folder, {"screening.json": json_text(self.summary), "screening.csv": text.getvalue()})


def screen(
    source: CycleSource, fluids: Iterable[str] | None = None, *, overrides: Mapping[str, Any] | None = None
) -> Screening:
    """Design a cycle for each of `fluids`, or for all of CoolProp's, with its pressures chosen afresh."""
    cycle = load_cycle(source, overrides)
    if fluids is None:
        logging.getLogger("blocktrn").warning("Trying all of CoolProp's fluids. This takes some seconds.")
        fluids = fluid_names()
    if not (names := [fluids] if isinstance(fluids, str) else list(fluids)):
        raise bad_input("no fluid is named", "List some, as in toluene,water.", Location("--screen"))
    try:
        return Screening(cycle, dict.fromkeys(map(proper_name, names)))
    except Impossible as error:
        raise bad_input(error.cause, error.remedy, Location("--screen")) from None
