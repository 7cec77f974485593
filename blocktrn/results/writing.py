"""Writes pages, pictures and the summaries of studies and cycles, whole or not at all."""

import json
from collections.abc import Mapping
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import Any

from ..errors import Location, RunError, bad_input
from ..files import replacing
from .result import check_writable


def check_suffix(path: Path, *suffixes: str) -> None:
    """So that a slip never puts a page in the place of a deck or a result."""
    if path.suffix.lower() not in suffixes or path.is_dir():
        raise bad_input(f"this is not the name of an {suffixes[0]} file", "Choose one that is.", Location(str(path)))


def write_files(folder: str | PathLike[str], texts: Mapping[str, str]) -> None:
    """Earlier files are replaced only once all the new ones are whole."""
    check_writable(Path(folder))
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            for name, text in texts.items():
                stack.enter_context(replacing(Path(folder) / name)).write_text(text, "utf-8", errors="replace")
    except OSError as error:
        cause = f"Cannot write {' and '.join(str(Path(folder) / name) for name in texts)}: {error.strerror or error}"
        raise RunError(f"{cause}. Free some space, or choose another place.") from error


def json_text(summary: Mapping[str, Any]) -> str:
    return json.dumps(summary, indent=2) + "\n"
