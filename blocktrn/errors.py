"""What can go wrong, said so that a user can put it right."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

_LONGEST_QUOTE = 80
_MOST_CHOICES_LISTED = 14


@dataclass(frozen=True)
class Location:
    """A file, or an option such as --set, and a line in it where there is one."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


@dataclass(frozen=True)
class Problem:
    """One fault in a user's input: where it is, its cause and its remedy."""

    where: Location | None
    cause: str
    remedy: str = ""

    def __str__(self) -> str:
        place = f"{self.where}: " if self.where else ""
        return f"{place}{self.cause.rstrip('.')}. {self.remedy}".rstrip()


class BlocktrnError(Exception):
    """The base of the errors that blocktrn raises on purpose."""


class InputError(BlocktrnError):
    """A deck, data file or option is wrong. `problems` lists every fault found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class RunError(BlocktrnError):
    """A run started and could not finish."""


def bad_input(cause: str, remedy: str = "", where: Location | None = None) -> InputError:
    """An error with one problem. Without `where`, the deck reader adds the line that it was reading."""
    return InputError(Problem(where, cause, remedy))


def unknown_format(version: object, where: Location) -> InputError:
    """For a stored result, which only a later release can have written."""
    return bad_input(f"format {version} is not one that this version reads", "Upgrade blocktrn.", where)


def already_reported() -> InputError:
    """An error with no problem of its own, for whatever depends on something that has one."""
    return InputError()


class Problems(list[Problem]):
    """Gathers faults, so that one check reports them all."""

    def add(self, where: Location | None, cause: str, remedy: str = "") -> None:
        problem = Problem(where, cause, remedy)
        if problem not in self:
            self.append(problem)

    @contextmanager
    def at(self, where: Location, subject: str = "") -> Iterator[None]:
        """Record an InputError raised inside, placing what has no place of its own, and carry on."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                prefix = f"{subject}: " if subject and problem.where is None else ""
                self.add(problem.where or where, prefix + problem.cause, problem.remedy)

    def raise_any(self) -> None:
        if self:
            raise InputError(*sorted(self, key=_reading_order))


def _reading_order(problem: Problem) -> tuple[str, int]:
    return (problem.where.file, problem.where.line or 0) if problem.where else ("", 0)


def quote(text: object) -> str:
    """A user's text, shortened and with control characters escaped, for a message."""
    text = str(text)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def suggest(word: str, choices: Iterable[str], otherwise: str = "") -> str:
    """A remedy for an unknown name: the nearest choice, or else the choices themselves."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    word = word.lower()[:_LONGEST_QUOTE]
    near = difflib.get_close_matches(word, by_lower_case, n=1, cutoff=0.7)
    near = near or [choice for choice in by_lower_case if len(word) > 2 and word in choice]
    if near:
        return f"Did you mean {' or '.join(quote(by_lower_case[choice]) for choice in near[:3])}?"
    if 0 < len(by_lower_case) <= _MOST_CHOICES_LISTED:
        return f"Choose from: {', '.join(by_lower_case.values())}."
    return otherwise
