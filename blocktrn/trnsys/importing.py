"""Writes a translated TRNSYS deck as YAML."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from ..api import check
from ..deck.layers import TRNSYS_SUFFIXES
from ..errors import Location, bad_input
from ..files import relative_path, replacing
from .translation import translate

_PLAIN = re.compile(r"[\w(./][\w ()+\-*/^.,<>=!\[\]]*|-[\w(][\w ()+\-*/^.,<>=!\[\]]*")
_WIDTH = 116


@dataclass(frozen=True)
class Imported:
    """The YAML deck that was written, and what its user should know."""

    path: Path
    warnings: list[str]


def import_dck(
    dck: str | PathLike[str], out: str | PathLike[str] | None = None, *, overwrite: bool = False
) -> Imported:
    """Translate a TRNSYS deck into a YAML deck: `out`, by default its namesake in the working folder.

    Raises InputError, and writes nothing, if anything in it is not supported. What can be put right in the
    YAML deck, such as a weather file that is missing, is a warning.
    """
    source = Path(dck)
    translation = translate(source, {}, None)
    target = Path(f"{source.stem}.yaml" if out is None else out)
    inputs = [os.path.realpath(path) for path in (*map(Path, translation.hashes), *translation.draft.files.values())]
    if target.suffix.lower() in TRNSYS_SUFFIXES or os.path.realpath(target) in inputs:
        raise bad_input("this cannot be the YAML deck's name", "Choose one that ends in .yaml.", Location(str(target)))
    if os.path.lexists(target) and not overwrite:
        raise bad_input(f"{target} already exists", "Choose another name with -o, or add --overwrite.")

    content = {name: section.plain() for name, section in translation.layer.items()}
    for block, path in translation.draft.files.items():
        content["blocks"][block]["source"] = _seen_from(target.parent, path)
    lines = [f"# {_one_line(f'Imported from the TRNSYS deck {source.name}')}"]
    lines += [f"# Note: {_one_line(warning)}" for warning in translation.warnings]
    lines += _lines(content, (), translation.draft.remarks)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with replacing(target) as temporary:
            temporary.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="replace")
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise bad_input(f"cannot write {target}: {reason}", "Choose another place.") from None
    faults = [f"the deck cannot run yet: {problem}" for problem in check(target)]
    return Imported(target, [*translation.warnings, *faults])


def _seen_from(folder: Path, path: Path) -> str:
    text = relative_path(path, folder)
    return text if "." in text or "/" in text else f"./{text}"


def _lines(content: Mapping[str, Any], keys: tuple[str, ...], remarks: Mapping[tuple[str, ...], str]) -> Iterator[str]:
    """Written here, since PyYAML cannot write comments."""
    indent = "  " * len(keys)
    for key, value in content.items():
        remark = _one_line(remarks.get((*keys, key), ""))
        remark = remark and f"  # {remark}"
        if not keys and not isinstance(value, str):
            yield ""
        if isinstance(value, str):
            yield f"{indent}{key}: {_scalar(value)}{remark}"
        elif isinstance(value, dict):
            yield f"{indent}{key}:{remark}"
            yield from _lines(value, (*keys, key), remarks)
        elif keys[:1] == ("blocks",):
            yield from _wrapped(f"{indent}{key}: [", [_scalar(item) for item in value])
        else:
            yield f"{indent}{key}:"
            yield from (f"{indent}  - {_scalar(item)}" for item in value)


def _wrapped(opening: str, items: list[str]) -> Iterator[str]:
    line = opening
    for item in items:
        if len(line) + len(item) > _WIDTH and line != opening:
            yield line.rstrip()
            line = " " * len(opening)
        line += f"{item}, "
    yield f"{line.removesuffix(', ')}]"


def _scalar(text: str) -> str:
    if _PLAIN.fullmatch(text) and text not in ("null", "remove"):
        return text
    return "'" + "".join(each if each.isprintable() else " " for each in text).replace("'", "''") + "'"


def _one_line(text: str) -> str:
    return " ".join("".join(each if each.isprintable() else " " for each in text).split())
