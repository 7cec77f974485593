"""Evaluates many cases on workers that stay alive between calls.

with open_pool(workers=4) as pool:
    outcomes = pool.evaluate([Case.of("saguaro_storage", overrides={"storage.nodes": n}) for n in (20, 40)])
"""

import os
import queue
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, Self

from ..api import Progress
from .case import Case, Job, Outcome
from .worker import Worker

DEFAULT_TIME_LIMIT = 3600.0
MOST_WORKERS = 1024


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Workers on this machine. Each starts when it is first needed."""

    def __init__(self, workers: int, time_limit: float, progress: Progress) -> None:
        self._size, self._time_limit, self._progress = workers, time_limit, progress
        self._threads = ThreadPoolExecutor(workers)
        self._workers: dict[int, Worker] = {}
        self._lock = threading.Lock()
        self._closed = False

    def probe(self, case: Case) -> Outcome:
        """Load and compile a case on this machine, without simulating it."""
        future = self._threads.submit(self._run_here, Job(case, simulate=False))
        while True:
            with suppress(TimeoutError):  # in short waits, which Ctrl-C can end on Windows too
                return future.result(0.5)

    def evaluate(self, cases: Sequence[Case], counting: bool = False) -> list[Outcome]:
        """An outcome for each case, in order. A case that fails raises nothing. `counting` reports each as it ends."""
        outcomes = {}
        for index, outcome in self.stream([Job(case) for case in cases]):
            outcomes[index] = outcome
            if counting:
                self._progress(f"{len(outcomes)} of {len(cases)} cases", len(outcomes) / len(cases))
        return [outcomes[index] for index in range(len(cases))]

    def stream(self, jobs: Sequence[Job]) -> Iterator[tuple[int, Outcome]]:
        """Each job's index and outcome, as it ends."""
        ended: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
        waiting = list(reversed(range(len(jobs))))
        running: dict[int, Any] = {}
        while waiting or running:
            while waiting and ended.empty() and len(running) < self._backlog():
                index = waiting.pop()
                running[index] = self._submit(jobs[index])
                running[index].add_done_callback(lambda future, index=index: ended.put((index, future)))
            try:
                index, future = ended.get(timeout=0.5)
            except queue.Empty:
                self._watch()
                continue
            del running[index]
            if outcome := self._collect(jobs[index], future):
                yield index, outcome
            else:
                waiting.append(index)

    def _backlog(self) -> int:
        return 2 * self._size

    def _submit(self, job: Job) -> Any:
        return self._threads.submit(self._run_here, job)

    def _collect(self, job: Job, future: Any) -> Outcome | None:
        """The outcome of a job that has ended, or None to submit it again."""
        return future.result()

    def _watch(self) -> None:
        """Called while no job ends."""

    def _run_here(self, job: Job) -> Outcome:
        with self._lock:
            worker = self._workers.setdefault(threading.get_ident(), Worker())
            if self._closed:
                worker.close()
        return worker.run(job, self._time_limit, self._hear)

    def _hear(self, phase: str) -> None:
        if phase == "compiling":
            self._progress("Compiling a block", None)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._workers.values():
                worker.close()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            worker.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


def open_pool(
    workers: int | None = None,
    time_limit: float | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Pool:
    """A pool on all of this machine's cores, on some of them, or on the workers of a Dask scheduler."""
    time_limit, progress = time_limit or DEFAULT_TIME_LIMIT, progress or (lambda activity, fraction: None)
    if scheduler:
        from .cluster import ClusterPool

        return ClusterPool(scheduler, time_limit, progress)
    return Pool(workers or usable_cores(), time_limit, progress)
