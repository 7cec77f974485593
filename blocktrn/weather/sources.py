"""Finds a weather source, and reads it by what it holds rather than by its suffix."""

import functools
import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from ..errors import Location, bad_input, quote, suggest
from ..kernels import Record
from ..tables.splitting import read_text
from ..timeline import HOUR
from .epw import is_epw, read_epw
from .records import Records
from .tabular import read_csv, read_pvgis_json
from .tmy2 import is_tmy2, read_tmy2

_PVLIB_FILES = {"greensboro": "723170TYA.CSV", "miami": "12839.tm2"}


@dataclass(frozen=True)
class Source:
    name: str  # for messages
    content: bytes


@functools.cache
def bundled_sites() -> dict[str, Path]:
    pvlib = find_spec("pvlib")  # found without importing it, which is slow
    assert pvlib and pvlib.origin
    climates = Path(str(files("blocktrn.climates")))
    generated = {path.stem: path for path in sorted(climates.glob("*.yaml"))}
    return generated | {name: Path(pvlib.origin).parent / "data" / file for name, file in _PVLIB_FILES.items()}


def open_source(text: str, path: Path, read: Callable[[Path], bytes]) -> Source:
    """The bundled site that `text` names, or else the file at `path`."""
    sites = bundled_sites()
    if text.lower() in sites:
        return Source(text.lower(), read(sites[text.lower()]))
    if re.fullmatch(r"[\w -]{0,100}", text) and not path.exists():
        raise bad_input(f"{quote(text)} is neither a file nor a bundled site", suggest(text, sites))
    return Source(str(path), read(path))


def read_records(source: Source, settings: Record) -> Records:
    text = read_text(source.content, source.name)
    if re.search(r"^ghi *:", text[:20_000], re.MULTILINE) or source.name.lower().endswith((".yaml", ".yml")):
        from .generator import generate_records
        from .means import parse_means

        return generate_records(parse_means(text, source.name), settings)
    if settings.mean_days:
        raise bad_input(
            "`mean_days` needs monthly means, but this is a weather file", "Leave it out.", Location(source.name)
        )
    if text.lstrip().startswith(("{", "[")):
        records = read_pvgis_json(text, source.name, settings)
    else:
        reader = read_epw if is_epw(text) else read_tmy2 if is_tmy2(text) else read_csv
        records = reader(text, source.name, settings)
    if not 1 <= records.axis.interval <= HOUR:
        cause = f"the rows are {records.axis.interval:g} s apart, but weather needs between a second and an hour"
        remedy = "Check the columns of date and time, or generate a year from monthly means."
        raise bad_input(cause, remedy, Location(source.name))
    return records
