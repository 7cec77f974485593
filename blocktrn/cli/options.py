"""Options that several commands share."""

from pathlib import Path, PurePath
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from ..errors import Location, bad_input, quote

DeckArgument = Annotated[str, typer.Argument(metavar="DECK", help="A deck's file, or a bundled deck's name.")]
WeatherOption = Annotated[
    list[str] | None,
    typer.Option("--weather", metavar="SOURCE...", help="A file, a pattern or a bundled site. Several run in order."),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="PATH=VALUE", help="Change block.parameter, simulation.step or constants.name."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else, on standard output.")]
ReportOption = Annotated[bool, typer.Option("--report", help="Also write report.html, beside the results.")]
StudyOutOption = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Keep the results here, as JSON.")]
OverwriteOption = Annotated[bool, typer.Option("--overwrite", help="Replace the file if it exists.")]
WorkersOption = Annotated[int | None, typer.Option(metavar="N", help="Processes to use. By default, all cores.")]
SeedOption = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same result.")]


def default_folder(deck: str, command: str) -> Path:
    return Path("results") / f"{Path(deck).stem}-{command}"


def overrides_from(assignments: list[str] | None) -> dict[str, str]:
    overrides = {}
    for assignment in assignments or []:
        path, equals, value = assignment.partition("=")
        if not equals:
            remedy = 'Write PATH=VALUE, in quotes if it has spaces: --set "simulation.step=10 min".'
            raise bad_input(f"{quote(assignment)} has no value", remedy, Location("--set"))
        overrides[path.strip()] = value.strip()
    return overrides


def paths_from(assignments: list[str] | None, option: str, values: str) -> dict[str, str]:
    """The paths of an option such as --sweep, where a second mention would silently drop the first."""
    found: dict[str, str] = {}
    for assignment in assignments or []:
        path, equals, text = (part.strip() for part in assignment.partition("="))
        if not equals or path in found:
            cause = f"{quote(path)} is given twice" if equals else f"{quote(assignment)} has no values"
            raise bad_input(cause, f"Write PATH={values} once, in quotes if it has spaces.", Location(option))
        found[path] = text
    return found


def weather_from(sources: list[str] | None) -> Any:
    """The weather of one run: a source, or a list to run in sequence."""
    if not sources:
        return None
    from ..studies.inputs import find_weather, listed

    found = [source for item in find_weather(sources) for source in listed(item)]
    return found[0] if len(found) == 1 else found


class WeatherListCommand(TyperCommand):
    """Lets --weather take several words, as it gets from a shell that expands a pattern."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        valued = {name for option in self.params if not getattr(option, "is_flag", True) for name in option.opts}
        words: list[str] = []
        weather, has_deck = None, False
        for previous, word in zip(["", *args], args, strict=False):
            if previous in valued or word.startswith("-"):
                weather = word if previous == "--weather" or word.startswith("--weather=") else None
            elif weather is not None and _is_more_weather(word, weather, has_deck):
                words.append("--weather")
            else:
                weather, has_deck = None, True
            words.append(word)
        return super().parse_args(ctx, words)


def _is_more_weather(word: str, first: str, has_deck: bool) -> bool:
    """Whether a word after a weather source is another one, rather than a deck."""
    suffix = PurePath(word).suffix.lower()
    if not suffix:
        from ..weather.sources import bundled_sites

        return word.lower() in bundled_sites() or "*" in word
    if suffix in (".yaml", ".yml"):  # monthly means are YAML too
        return has_deck and suffix == PurePath(first).suffix.lower()
    from ..deck.layers import TRNSYS_SUFFIXES

    return suffix not in TRNSYS_SUFFIXES
