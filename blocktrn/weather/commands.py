"""Describing a weather source, and generating one."""

from collections.abc import Mapping
from dataclasses import asdict
from os import PathLike, fspath
from pathlib import Path
from typing import Any

import numpy as np

from ..blocks.context import LARGEST_DATA_FILE
from ..errors import Location
from ..files import find_file, read_bytes
from ..tables.splitting import read_text
from ..timeline import DAY, HOUR, YEAR, describe_time, timestamps
from .completion import complete
from .settings import settings_from
from .sources import Source, open_source, read_records
from .tabular import GENERATED_SOURCE
from .writing import check_target, write_csv


def _open(source: str | PathLike[str]) -> Source:
    text = fspath(source)
    return open_source(text, find_file(text, Path()), lambda path: read_bytes(path, LARGEST_DATA_FILE))


def info(source: str | PathLike[str], /, **settings: Any) -> dict[str, Any]:
    """Describe a file or a bundled site as it is: its leap day counted, nothing filled and nothing derived.

    `settings` are the weather block's other parameters. A sum is None if the file lacks that column.
    `warnings` has all that a run could be warned of, or refused for. Raises InputError if it cannot be read.
    """
    checked = settings_from(settings)
    records = read_records(_open(source), checked)
    weather, axis, columns = complete(records, checked), records.axis, records.columns
    warnings = weather.notes
    for name, column in weather.fields.items():
        warnings += column.notes
        if np.isnan(column.values).all() and name not in columns:
            warnings.append(f"the file has no {name}; a deck that uses it is refused.")
        elif column.gaps:
            more = f" There are {len(column.gaps) - 1} more long gaps." if column.gaps[1:] else ""
            warnings.append(f"{column.gaps[0].problem.cause}. {column.gaps[0].problem.remedy}{more}")
    if not axis.repeats:
        warnings.append(
            f"the file covers {axis.span / DAY:.4g} days from {describe_time(axis.start % YEAR)}, not whole years."
        )
    sums = {
        f"{name}_kwh_m2": round(float(np.nansum(columns[name])) * axis.interval / HOUR / 1000, 3)
        if name in columns
        else None
        for name in ("dni", "ghi", "dhi")
    }
    rows = max(map(len, columns.values()), default=0)
    return {
        "format": records.format,
        **asdict(records.site),
        "step_minutes": axis.interval / 60,
        "rows": rows,
        **sums,
        "mean_temperature_c": round(float(np.nanmean(columns["dry_bulb"])), 3) if "dry_bulb" in columns else None,
        "warnings": list(dict.fromkeys(warnings)),
    }


def generate(
    means: str | PathLike[str] | Mapping[str, Any],
    out: str | PathLike[str],
    *,
    mean_days: bool = False,
    overwrite: bool = False,
) -> Path:
    """Write a year generated from monthly means: a YAML file, a bundled site's name, or a mapping like the file.

    With `mean_days`, every day is its month's mean day.
    """
    from ..deck.entries import from_python
    from .generator import generate_records
    from .means import parse_means, read_means

    path = Path(out)
    check_target(path, overwrite)
    if isinstance(means, Mapping):
        monthly = read_means(from_python(means, Location("means")))
    else:
        source = _open(means)
        monthly = parse_means(read_text(source.content, source.name), source.name)
    records = generate_records(monthly, settings_from({"mean_days": mean_days}))
    middles = timestamps(records.axis.middles())
    caveats = {f"Caveat {number}": note for number, note in enumerate(records.notes, 1)}
    write_csv(path, GENERATED_SOURCE, records.site, middles, records.columns, **caveats)
    return path
