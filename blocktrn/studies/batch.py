"""Runs a batch, and takes it up again where it stopped."""

import functools
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any

from ..api import Progress
from ..errors import RunError
from ..version import VERSION
from .batch_result import Batch, load_batch
from .case import Job, Outcome
from .folder import FORMAT, Journal, check_folder, open_journal, read_journal, series_file
from .inputs import deck_files, file_hash
from .interrupts import one_interrupt
from .planning import Planned, check_and_compile, check_count, plan
from .pool import Pool, open_pool
from .study import Study, read_study

__all__ = ["Batch", "batch", "load_batch"]

_RESUMING = "Finished cases are kept, and the same command goes on from there."


def batch(
    decks: Any,
    *,
    weather: Any = None,
    overrides: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Any] | None = None,
    sample: Mapping[str, Any] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    cases: str | PathLike[str] | Iterable[Mapping[str, Any]] | None = None,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    time_limit: float | str | None = None,
    timeseries: bool | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Batch:
    """Run every combination of decks, weather and parameters, and write the results to the folder `out`.

    `decks` is a deck, a list of decks or a study file. `weather` is a source, a pattern or a list of them.
    `sweep` maps paths to lists or ranges, `sample` maps paths to the bounds of a Latin hypercube of `samples`
    points, and `cases` is a CSV file or a list of overrides. `overrides` hold for every case.

    A case that fails is recorded, and counted in the result's `failed`. What `out` already holds is not run
    again. Raises InputError for what would fail every case, and RunError if the batch cannot go on.
    """
    report = progress or (lambda activity, fraction: None)
    what = {"weather": weather, "set": overrides, "sweep": sweep, "sample": sample, "samples": samples, "seed": seed}
    how = {"out": out, "workers": workers, "time_limit": time_limit, "timeseries": timeseries, "scheduler": scheduler}
    study = read_study(decks, what | {"cases": cases} | how)
    check_count(study)
    folder = study.out or Path("results") / study.name
    check_folder(folder)
    report("Checking the decks", None)
    with one_interrupt(), open_pool(study.workers, study.time_limit, study.scheduler, report) as pool:
        planned = plan(study, pool)
        try:
            # Before the folder is touched, so that a mistake leaves it as it was.
            pending, _ = _pending(planned, read_journal(folder), folder, study.timeseries)
            check_and_compile(study, [each.case for each in (planned if pending else ())], pool)
            with open_journal(folder) as journal:
                return _run(study, planned, folder, journal, pool, report)
        except OSError as error:
            cause = f"Cannot write to {folder}: {error.strerror or error}"
            raise RunError(f"{cause}. Free some space, or close what has its files open. {_RESUMING}") from error
        except RunError as error:
            raise RunError(f"{error} {_RESUMING}") from None


def _run(study: Study, planned: list[Planned], folder: Path, journal: Journal, pool: Pool, report: Progress) -> Batch:
    pending, changed = _pending(planned, journal.outcomes, folder, study.timeseries)
    for each in pending:
        if each.key in journal.outcomes:
            journal.record(each.key, None)
    again = {each.key for each in pending}
    manifest = {
        **{"format": FORMAT, "kind": "batch", "version": VERSION, "title": study.title or study.name},
        "set": study.overrides,
        "seed": study.seed if study.sample else None,
        "reused": sum(each.key not in again for each in planned),
        "notes": [f"{path} has changed, so the cases that use it were run again." for path in changed],
        "cases": [
            {"case": number, "design": each.design, "key": each.key, "inputs": each.inputs}
            for number, each in enumerate(planned, 1)
        ],
    }

    def save() -> Batch:
        result = Batch(folder, manifest, journal.outcomes)
        result._save()
        return result

    save()  # so that no table shows what has just been withdrawn
    series = {key: (folder / series_file(key)).absolute() for key in again if study.timeseries}
    jobs = [Job(each.case, series=series.get(each.key)) for each in pending]
    done, failed, total = len(planned) - len(pending), 0, len(planned)
    try:
        report(f"{done} of {total} cases", done / total)
        for index, outcome in pool.stream(jobs):
            journal.record(pending[index].key, outcome)
            done, failed = done + 1, failed + bool(outcome.error)
            report(f"{done} of {total} cases" + f", {failed} failed" * bool(failed), done / total)
        _fail_overtaken(planned, journal)
        return save()
    except BaseException:
        pool.close()
        with suppress(OSError):
            save()
        raise


def _pending(
    planned: Sequence[Planned], outcomes: Mapping[str, Outcome], folder: Path, series: bool
) -> tuple[list[Planned], list[str]]:
    """The cases to run, with those that failed before at the end, and the files that have changed."""
    hash_now, absolute = functools.cache(file_hash), functools.cache(os.path.abspath)
    layers: dict[str, list[str]] = {}
    changed: dict[str, None] = {}
    pending = []
    for each in {each.key: each for each in planned}.values():
        outcome = outcomes.get(each.key)
        if outcome and not outcome.error:
            if (deck := repr(each.case.deck)) not in layers:
                layers[deck] = deck_files(each.case.deck)
            read = set(map(absolute, outcome.files))
            stale = [path for path, sha in outcome.files.items() if hash_now(path) != sha]
            stale += [path for path in layers[deck] if absolute(path) not in read]
            changed |= dict.fromkeys(stale)
            if not stale and (not series or (outcome.series and (folder / series_file(each.key)).exists())):
                continue
        pending.append(each)
    return sorted(pending, key=lambda each: each.key in outcomes and bool(outcomes[each.key].error)), list(changed)


def _fail_overtaken(planned: Sequence[Planned], journal: Journal) -> None:
    """A file edited during the batch must not leave a table that mixes its versions."""
    outcomes = {each.key: journal.outcomes[each.key] for each in planned}
    versions: dict[str, set[str]] = {}
    for outcome in outcomes.values():
        for path, sha in outcome.files.items():
            versions.setdefault(path, set()).add(sha)
    current = {path: file_hash(path) for path, seen in versions.items() if len(seen) > 1}
    for key, outcome in outcomes.items():
        if edited := [path for path, sha in outcome.files.items() if current.get(path, sha) != sha]:
            journal.record(key, Outcome(f"{edited[0]} changed while the batch ran. Run the same command again."))
