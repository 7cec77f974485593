"""What the benchmarks share: the weather, SAM's models, and ways to time and report."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import blocktrn

DATA = Path(os.environ.get("BLOCKTRN_DATA", Path(__file__).resolve().parents[2] / "shared"))


def weather_file(name: str) -> str:
    path = DATA / "weather" / name
    if not path.exists():
        sys.exit(f"{path} is missing. Set BLOCKTRN_DATA to the folder of reference data.")
    return str(path)


def sam_empirical_trough(weather: str) -> Callable[[], float]:
    """A function that runs SAM's default empirical trough for a year, and returns the seconds taken."""
    from PySAM import TcstroughEmpirical

    model = TcstroughEmpirical.default("EmpiricalTroughNone")
    model.Weather.file_name = weather
    return lambda: seconds(model.execute)


def simulation(deck: Any, weather: str, overrides: Mapping[str, Any]) -> Callable[[], float]:
    """A function that runs a deck, and returns the seconds that it spent simulating."""
    loaded = blocktrn.load(deck, weather=weather, overrides=overrides)
    blocktrn.run(loaded)
    return lambda: blocktrn.run(loaded).summary["timing"]["simulate_s"]


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def _in_turns(repeats: int, timers: Sequence[Callable[[], float]]) -> Iterator[tuple[float, ...]]:
    """Each timer's times. They take turns, so that a busy spell hits all alike."""
    return zip(*([timer() for timer in timers] for _ in range(repeats)), strict=True)


def best_of(repeats: int, *timers: Callable[[], float]) -> list[float]:
    return [min(times) for times in _in_turns(repeats, timers)]


def mean_of(repeats: int, *timers: Callable[[], float]) -> list[float]:
    """For work of unequal length, where only the shorter can fit a quiet spell."""
    return [sum(times) / repeats for times in _in_turns(repeats, timers)]


def whole_process(*arguments: str, cache: str | None = None) -> tuple[float, float]:
    """The seconds and the peak megabytes of a Python process with these arguments (Linux and macOS)."""
    environment = os.environ | ({"BLOCKTRN_CACHE": cache} if cache else {})
    # pip compiles numba's bytecode on installing, but a checkout's is only kept by a first run.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder:
        # Through a fresh interpreter, since a forked child starts with its parent's peak.
        meter = (
            "import resource, subprocess, sys, time; started = time.perf_counter(); "
            "subprocess.run(sys.argv[1:], check=True, capture_output=True); "
            "print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
        )
        command = [sys.executable, "-c", meter, sys.executable, *arguments]
        elapsed, peak = subprocess.check_output(command, cwd=folder, env=environment, text=True).split()
    return float(elapsed), int(peak) / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def report(what: str, value: float, unit: str, at_most: float | None = None, at_least: float | None = None) -> None:
    met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    target = f"at most {at_most:g}" if at_most is not None else f"at least {at_least:g}" if at_least else ""
    verdict = f"{target:<14}{'met' if met else 'MISSED'}" if target else ""
    print(f"{what:<72}{value:>9.3g} {unit:<6}{verdict}".rstrip(), flush=True)
