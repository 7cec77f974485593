"""Writes a deck that extends another with what was set for one run."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from ..blocks.ports import WeatherOut
from ..deck.bundled import bundled_decks
from ..deck.layers import FORMAT, TRNSYS_SUFFIXES, override_layer
from ..deck.model import Deck
from ..errors import InputError, Location, Problems
from ..files import find_file, relative_path
from .case import plain

ORIGINAL = "original.yaml"


def can_extend(deck: Deck) -> bool:
    return not (isinstance(deck.source, Path) and deck.source.suffix.lower() in TRNSYS_SUFFIXES)


def variant_files(deck: Deck, changes: Mapping[str, Any], title: str, folder: Path, name: str) -> dict[str, str]:
    """The text of the variant `name` in `folder`, and of the original too if that was never a file."""
    files = {}
    if not isinstance(deck.source, Path):
        parent, files[ORIGINAL] = ORIGINAL, _dump(_seen_from(folder, plain(deck.source)))
    elif deck.source in bundled_decks().values() and not (folder / deck.source.name).exists():
        parent = deck.source.stem
    else:
        parent = relative_path(deck.source, folder)
    content: dict[str, Any] = {}
    weather = {} if deck.weather is None else {f"{_weather_block(deck)}.source": deck.weather}
    for path, value in {**weather, **deck.overrides, **changes}.items():
        layer = override_layer(path, value, Location("--set"), Problems())
        _merge(content, {section: _seen_from(folder, entry.plain()) for section, entry in layer.items()})
    return files | {name: _dump({"format": str(FORMAT), "title": title, "extends": parent} | content)}


def _weather_block(deck: Deck) -> str:
    names = [
        n for n, block in deck.blocks.items() if block.type.declared(WeatherOut) and "source" in block.type.members
    ]
    return "weather" if "weather" in names else names[0]


def _merge(content: dict[str, Any], more: dict[str, Any]) -> None:
    for key, value in more.items():
        if isinstance(value, dict) and isinstance(content.get(key), dict):
            _merge(content[key], value)
        else:
            content[key] = value


def _seen_from(folder: Path, value: Any) -> Any:
    """A value given in the working folder, with the files that it names as a deck in `folder` must name them."""
    if isinstance(value, dict):
        return {key: _seen_from(folder, item) for key, item in value.items()}
    if isinstance(value, list):
        return [_seen_from(folder, item) for item in value]
    with suppress(InputError, OSError):
        if value and (path := find_file(value, Path())).is_file() and not path.is_absolute():
            return relative_path(path, folder)
    return "remove" if value is None else value


class _Dumper(yaml.SafeDumper):
    """A deck's values are all read as text, so no number needs quotes."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        return self.DEFAULT_SCALAR_TAG if kind is yaml.ScalarNode else super().resolve(kind, value, implicit)


def _dump(content: dict[str, Any]) -> str:
    return yaml.dump(content, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)
