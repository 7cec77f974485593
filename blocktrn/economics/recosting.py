"""Works out a finished run's costs again, without its physics."""

import json
import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from ..blocks.library import installed_library
from ..deck.document import Merger
from ..deck.entries import from_python
from ..deck.layers import override_layer
from ..deck.names import Constants
from ..errors import Location, Problems, bad_input, quote, unknown_format
from ..results.loading import read_summary
from ..results.result import Result
from ..results.summary import FORMAT
from .results import with_economics, without_economics
from .scope import CostScope
from .section import read_economics


def recost(
    result: Result | Mapping[str, Any] | str | PathLike[str], overrides: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """The summary that a run would have had with other economics. Nothing is simulated, and nothing written.

    `result` is a Result, its summary, or the folder that holds it. `overrides` map paths under "economics.",
    or constants that only that section uses, to values.
    """
    if isinstance(result, Result):
        return _recost(result.summary, overrides or {}, Location("result"))
    path = None if isinstance(result, Mapping) else Path(result)
    path = path / "summary.json" if path and path.is_dir() else path
    where = Location(str(path or "result"))
    try:
        summary = read_summary(path) if path else result
        return _recost(summary, overrides or {}, where)  # type: ignore[arg-type]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        cause = "this is not the summary of a run, or it is damaged"
        raise bad_input(cause, "Name the folder that `blocktrn run` wrote.", where) from error


def changes_cost_alone(path: str, deck: Mapping[str, Any]) -> bool:
    """Whether a change of `path` leaves the physics of this resolved deck as it is."""
    section, _, name = path.strip().partition(".")
    if section != "constants":
        return section == "economics"
    others = [value for key, value in deck.items() if key not in ("title", "economics", "constants")]
    text = json.dumps([*others, *deck.get("constants", {}).values()], ensure_ascii=False).replace("\\n", " ")
    return not re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text)


def _recost(summary: dict[str, Any], overrides: Mapping[str, Any], where: Location) -> dict[str, Any]:
    if summary["format"] != FORMAT:
        raise unknown_format(summary["format"], where)
    deck, problems = summary["provenance"]["deck"], Problems()
    if "economics" not in summary and "solver" in summary:
        raise bad_input("this run had no economics", "Add the section to its deck, and run that once.", where)
    merger = Merger(installed_library(), problems)
    merger.add({name: from_python(deck.get(name, {}), where) for name in ("constants", "economics")})
    for path, value in overrides.items():
        with problems.at(option := Location(f"--set {path}")):
            if path.strip() == "economics" or not changes_cost_alone(path, deck):
                raise bad_input(f"{quote(path)} is not a change of cost alone", "Run the deck again with it.")
            merger.add(override_layer(path, value, option, problems), only_changes=True)

    physical, document = without_economics(summary), merger.document
    units = {name: metric["unit"] for name, metric in physical["metrics"].items()}
    scope = CostScope(Constants(document.constants, problems), summary["blocks"], units)
    assert document.economics is not None
    economics = read_economics(document.economics.settings, where, summary["economics"]["basis"], scope, problems)
    problems.raise_any()
    assert economics is not None
    provenance = summary["provenance"] | {"deck": deck | document.plain()}
    return with_economics(physical | {"provenance": provenance}, economics)
