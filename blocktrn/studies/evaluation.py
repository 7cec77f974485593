"""Runs one case, inside a worker."""

import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from types import ModuleType

from filelock import FileLock

from ..api import load, run
from ..blocks.parameters import Count, Parameter
from ..cache import cache_folder
from ..deck.model import Deck
from ..engine.entries import LOOP_ENTRY, compiled_address
from ..errors import InputError, RunError
from ..files import replacing
from ..results.result import Result
from ..results.series import Series
from ..timeline import YEAR
from .case import Job, Outcome
from .paths import bare_unit
from .values import split_number


class CannotStore(RunError):
    """The disk is at fault, not the case."""


def evaluate(job: Job, enter: Callable[[str], None]) -> Outcome:
    """`enter` hears when the job starts "compiling" or "simulating", which have time limits of their own."""
    case = job.case
    try:
        with _own_plugins(job) as imported:
            deck = load(case.deck, weather=case.weather, overrides=case.overrides)
        _compile(deck, enter)
        files = deck.file_hashes | imported
        if not job.simulate:
            return Outcome(files=files, settings=_settings(deck))
        enter("simulating")
        result = run(deck if job.series else replace(deck, log=[]))
    except InputError as error:
        return Outcome(str(error), error.problems)
    except RunError as error:
        return Outcome(str(error))
    except MemoryError:
        return Outcome("Out of memory. Use fewer workers, a longer step or fewer nodes.")
    except Exception as error:
        return Outcome(f"{type(error).__name__}: {error}")
    if job.series:
        enter("writing")
        with storing(job.series) as temporary:
            assert isinstance(result._series, Series)
            result._series.write_parquet(temporary)
    return _outcome(job, deck, result, files)


@contextmanager
def storing(path: Path) -> Iterator[Path]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as temporary:
            yield temporary
    except OSError as error:
        raise CannotStore(f"Cannot write {path}: {error.strerror or error}.") from None


def _compile(deck: Deck, enter: Callable[[str], None]) -> None:
    """Workers that lack the same code take turns, so that all but the first find it in the cache."""
    lock = FileLock(cache_folder("compiled") / "compiling.lock")
    with ExitStack() as held:

        def announce(name: str) -> None:
            enter("compiling")
            with suppress(OSError, NotImplementedError):
                held.enter_context(lock.acquire(timeout=120))

        LOOP_ENTRY.address(announce)
        for block in deck.blocks.values():
            if block.type.compiled:
                compiled_address(block.type, announce)


def _outcome(job: Job, deck: Deck, result: Result, files: dict[str, str]) -> Outcome:
    summary, timeline = result.summary, deck.timeline
    contexts = (block.context for block in deck.blocks.values() if block.context)
    weather = next((each for context in contexts for each in context._provided.values() if hasattr(each, "site")), None)
    whole_years = int(timeline.end / YEAR + 1e-9)
    years = {}
    if timeline.steps * timeline.step > YEAR * (1 + 1e-9):
        # Neither a part of a year nor weather that comes round again is another sample of the climate.
        first = int(timeline.start > 0)
        distinct = max(1, round(len(weather) * timeline.step / YEAR)) if weather else whole_years
        years = {name: values[first:whole_years][:distinct] for name, values in summary["yearly"].items()}
    return Outcome(
        metrics={name: metric["value"] for name, metric in summary["metrics"].items()},
        units={name: metric["unit"] for name, metric in summary["metrics"].items()},
        input_units={path: bare_unit(deck, path) for path in job.case.overrides},
        years=years,
        site=[weather.site.latitude, weather.site.longitude] if weather else None,
        checks={
            "unconverged_steps": summary["solver"]["unconverged_steps"],
            "energy_error": summary["balance"]["energy_error"],
            "mass_error": summary["balance"]["mass_error"],
        },
        # The case names its weather, and without that name the same warning reads the same for every year.
        warnings=[warning.replace(f": {job.case.weather}: ", ": ", 1) for warning in summary["warnings"]],
        timing=summary["timing"],
        files=files,
        series=job.series is not None,
    )


def _settings(deck: Deck) -> dict[str, float]:
    """What a bare number in a sweep would replace. Counts are integers."""
    settings: dict[str, float] = {"simulation.step": deck.timeline.step}
    for name, text in deck.resolved.get("constants", {}).items():
        if number := split_number(text):
            settings[f"constants.{name}"] = float(number[0])
    for block in deck.blocks.values():
        for name, member in block.type.declared(Parameter, Count).items():
            value = getattr(block.params, name) or 0
            settings[f"{block.name}.{name}"] = int(value) if isinstance(member, Count) else float(value)
    return settings


@dataclass
class _Plugins:
    modules: dict[str, ModuleType] = field(default_factory=dict)
    hashes: dict[str, str] = field(default_factory=dict)


_plugins_by_deck: dict[str, _Plugins] = {}


@contextmanager
def _own_plugins(job: Job) -> Iterator[dict[str, str]]:
    """Gives the hashes of the files that a deck's plugins import from beside them.

    Each deck keeps its own modules, or two neighbours of one name would make results depend on which ran first.
    """
    own = _plugins_by_deck.setdefault(repr((job.folder, job.case.deck)), _Plugins())
    for other in _plugins_by_deck.values():
        for name in other.modules:
            sys.modules.pop(name, None)
    sys.modules.update(own.modules)
    before = set(sys.modules)
    try:
        yield own.hashes
    finally:
        new = {name: sys.modules[name] for name in sys.modules.keys() - before}
        own.modules |= {name: module for name, module in new.items() if name.startswith("blocktrn_plugin_")}
        folders = {Path(str(module.__file__)).parent for module in own.modules.values()}
        for name, module in new.items() if folders else ():
            top, file = name.partition(".")[0], Path(str(vars(module).get("__file__")))
            beside = any(file == folder / f"{top}.py" or file.is_relative_to(folder / top) for folder in folders)
            if beside and top != "blocktrn":
                own.modules[name] = module
                own.hashes[str(file)] = hashlib.sha256(file.read_bytes()).hexdigest()
