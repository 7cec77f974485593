"""A pool on the workers of a Dask scheduler."""

import logging
import time
import uuid
import warnings
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..api import Progress
from ..deck.bundled import bundled_decks
from ..errors import InputError, Location, RunError, bad_input, quote
from ..version import VERSION
from ..weather.sources import bundled_sites
from .case import Case, Job, Outcome
from .evaluation import storing
from .inputs import deck_files, file_hash
from .pool import Pool
from .remote import Order, dismiss, run_order
from .shipping import ROOT, Parcel, files_named, pack, place_of, under_root, with_texts

_CONNECTING_SECONDS = 15
_COUNT_WORKERS_EVERY = 5.0


class ClusterPool(Pool):
    """One local worker finds out which files a deck reads. They go to the cluster once, as tasks of their own."""

    def __init__(self, address: str, time_limit: float, progress: Progress) -> None:
        super().__init__(1, time_limit, progress)
        self._address, self._name = address, uuid.uuid4().hex
        self._client = _connect(address)
        self._needs: dict[str, dict[str, bool]] = {}  # for each deck, its files and whether each is a deck
        self._sent: dict[str, tuple[Any, str, str]] = {}  # for each place, the parcel's future, the path and the hash
        self._sent_again: set[str] = set()
        self._bundled = {path.name: str(path) for path in (*bundled_decks().values(), *bundled_sites().values())}
        self._threads_there, self._counted = 0, -_COUNT_WORKERS_EVERY

    def _backlog(self) -> int:
        self._watch()
        return 4 * self._threads_there + 4

    def _watch(self) -> None:
        if self._client.status != "running":
            raise self._lost()
        if time.monotonic() > self._counted + _COUNT_WORKERS_EVERY:
            try:
                self._threads_there = sum(self._client.nthreads().values())
            except (OSError, RuntimeError):
                raise self._lost() from None
            self._counted = time.monotonic()
            if not self._threads_there:
                self._progress(f"Waiting for a worker to join {self._address}", None)

    def _lost(self) -> RunError:
        return RunError(f"The connection to the scheduler at {self._address} was lost.")

    def _learn_needs(self, case: Case) -> Outcome:
        loaded = self.probe(case)
        if not loaded.error:
            own, decks = set(files_named([case.weather, case.overrides])), deck_files(case.deck)
            needs = self._needs.setdefault(repr(case.deck), {})
            needs |= {path: path in decks for path in loaded.files if path not in own}
        return loaded

    def _submit(self, job: Job) -> Any:
        case = job.case
        if repr(case.deck) not in self._needs and (loaded := self._learn_needs(case)).error:
            return _already(loaded)
        files = dict.fromkeys(files_named([case.weather, case.overrides]), False) | self._needs[repr(case.deck)]
        moved = with_texts(case, under_root)
        order = Order(self._name, VERSION, moved, place_of(job.folder), job.series is not None, self._time_limit)
        try:
            parcels = [self._send(path, is_deck) for path, is_deck in files.items()]
            return self._client.submit(run_order, order, *parcels, key=f"case-{uuid.uuid4().hex}")
        except InputError as error:
            return _already(Outcome(str(error), error.problems))

    def _send(self, path: str, is_deck: bool) -> Any:
        if (place := place_of(path)) not in self._sent:
            parcel, sha = pack(path, is_deck)
            # Unlike scattered data, a task is made again if the worker that held it dies.
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                future = self._client.submit(Parcel, *parcel, key=f"file-{uuid.uuid4().hex}")
            self._sent[place] = future, path, sha
        return self._sent[place][0]

    def _collect(self, job: Job, future: Any) -> Outcome | None:
        from distributed import KilledWorker

        if isinstance(future, Future):
            return future.result()
        try:
            outcome, series = future.result()
        except KilledWorker:
            return Outcome("Several of the cluster's workers died while they had this case.")
        except CancelledError:
            raise self._lost() from None
        except Exception as error:
            cause = error if isinstance(error, RunError) else f"{type(error).__name__}: {error}."
            raise RunError(f"The cluster cannot run cases. {cause}") from None
        finally:
            future.release()
        if outcome.problems and job.case.key not in self._sent_again:
            # It may need a file that the deck's other cases did not.
            self._sent_again.add(job.case.key)
            loaded = self._learn_needs(job.case)
            return loaded if loaded.error else None
        if job.series and outcome.series:
            with storing(job.series) as temporary:
                temporary.write_bytes(series)
        return self._with_local_files(outcome)

    def _with_local_files(self, outcome: Outcome) -> Outcome:
        files = {}
        for name, sha in outcome.files.items():
            if name.startswith(ROOT):
                _, name, sha = self._sent.get(name.removeprefix(f"{ROOT}/"), (None, name, sha))
            elif file_hash(name := self._bundled.get(Path(name).name, name)) != sha:
                return Outcome(f"The worker's own copy of {name} differs from the one here.")
            files[name] = sha
        outcome.files = files
        return outcome

    def close(self) -> None:
        super().close()
        if self._client.status == "running":
            with suppress(Exception):
                self._client.cancel([future for future, _, _ in self._sent.values()])
                self._client.run(dismiss, self._name, on_error="ignore", callback_timeout=10)
        # Closing while it tries to reconnect logs a traceback, of a loss that has been reported already.
        logger = logging.getLogger("distributed.client")
        was_disabled, logger.disabled = logger.disabled, True
        with suppress(Exception):
            self._client.close(timeout=5)
        logger.disabled = was_disabled


def _already(outcome: Outcome) -> "Future[Outcome]":
    future: Future[Outcome] = Future()
    future.set_result(outcome)
    return future


def _connect(address: str) -> Any:
    where = Location("--scheduler")
    try:
        from distributed import Client
    except ImportError:
        raise bad_input("Dask is not installed", 'Install it with: pip install "blocktrn[cluster]"', where) from None
    try:
        target = {"scheduler_file": address} if Path(address).is_file() else {"address": address}
        return Client(**target, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError, KeyError, RuntimeError) as error:
        remedy = "Give the address that `dask scheduler` printed, as tcp://HOST:PORT, or its scheduler file."
        raise bad_input(f"cannot reach a scheduler at {quote(address)}: {error}", remedy, where) from None
