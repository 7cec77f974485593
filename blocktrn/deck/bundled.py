"""The example decks, cycles and studies that are installed with the package."""

import functools
from importlib.resources import files
from pathlib import Path

from ..errors import bad_input, quote, suggest
from ..files import find_file


def bundled_folder() -> Path:
    return Path(str(files("blocktrn.decks")))


@functools.cache
def bundled_decks() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled_folder().glob("*.yaml"))}


@functools.cache
def bundled_cycles() -> dict[str, Path]:
    """By names such as cycles/coolidge, which is also where they lie."""
    return {f"cycles/{path.stem}": path for path in sorted((bundled_folder() / "cycles").glob("*.yaml"))}


@functools.cache
def bundled_studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted((bundled_folder() / "studies").glob("*.yaml"))}


def cycle_name(name: str) -> str:
    return "cycles/" + name.replace("\\", "/").removeprefix("decks/").removeprefix("cycles/").removesuffix(".yaml")


def _own_file(name: str, folder: Path, other_than: Path | None) -> Path | None:
    paths = (find_file(name + suffix, folder) for suffix in ("", ".yaml", ".yml"))
    return next((path for path in paths if path.is_file() and not (other_than and path.samefile(other_than))), None)


def find_cycle(name: str, folder: Path, other_than: Path | None = None) -> Path:
    """A file, here or under cycles/, where `blocktrn init` puts it, or else a bundled cycle."""
    bundled = bundled_cycles()
    own = _own_file(name, folder, other_than) or _own_file(cycle_name(name), folder, other_than)
    if found := own or bundled.get(cycle_name(name)):
        return found
    path = find_file(name, folder)
    if path.exists():
        return path  # a folder or the file itself, which the reader explains
    choices = [*(each.stem for each in bundled.values()), *(found.name for found in path.parent.glob("*.y*ml"))]
    remedy = suggest(Path(name).stem, choices, "`blocktrn init --list` lists the bundled cycles.")
    raise bad_input(f"there is no cycle {quote(name)}", remedy)


def find_deck(name: str, folder: Path, other_than: Path | None = None) -> Path:
    """A file, with or without its suffix, or else a bundled deck. A deck may extend its bundled namesake."""
    if own := _own_file(name, folder, other_than):
        return own
    bundled = bundled_decks() | bundled_studies()
    if name.removesuffix(".yaml") in bundled:
        return bundled[name.removesuffix(".yaml")]
    path = find_file(name, folder)
    if path.exists():
        return path  # a folder or the deck itself, which the reader explains
    beside = [found.name for found in path.parent.glob("*.y*ml")]
    remedy = suggest(Path(name).name, [*bundled, *beside], "`blocktrn init --list` lists the bundled decks.")
    if cycle_name(name) in bundled_cycles():
        remedy = f"{remedy} For the power cycle of that name, use `blocktrn cycle`."
    raise bad_input(f"there is no deck {quote(name)}", remedy)
