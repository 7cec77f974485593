"""Simulating beside SAM's troughs, starting beside importing numba, and growth with steps and blocks."""

from collections.abc import Callable
from typing import Any

from PySAM import TroughPhysical

from support import best_of, mean_of, report, sam_empirical_trough, seconds, simulation, weather_file, whole_process

WEATHER = weather_file("daggett_psmv3_60_tmy.csv")


def against_sam() -> None:
    thermocline = simulation("segs6_thermocline_indirect", WEATHER, {})
    trough = simulation("trough_100mw", WEATHER, {"simulation.step": "1 h"})
    model = TroughPhysical.default("PhysicalTroughNone")
    model.Weather.file_name = WEATHER
    before = mean_of(40, thermocline, trough, sam_empirical_trough(WEATHER))
    physical = seconds(model.execute)
    after = mean_of(40, thermocline, trough, sam_empirical_trough(WEATHER))
    ten_minutes, hourly, empirical = ((one + other) / 2 for one, other in zip(before, after, strict=True))
    report("SAM's empirical trough, hourly year", empirical, "s")
    report("SAM's physical trough, hourly year", physical, "s")
    report("segs6_thermocline_indirect, a year at 10 minutes", ten_minutes, "s")
    report("  time over that of SAM's empirical trough", ten_minutes / empirical, "", at_most=1)
    report("  speed over that of SAM's physical trough", physical / ten_minutes, "", at_least=200)
    report("trough_100mw, hourly year", hourly, "s")
    report("  speed over that of SAM's empirical trough", empirical / hourly, "", at_least=4)


def bounds() -> None:
    """What the indirect plant would gain from fewer sweeps, or from a smaller bed."""
    changes = {"at a tolerance of 0.01": {"simulation.tolerance": 0.01}, "with 10 nodes": {"storage.nodes": 10}}
    runs = [simulation("segs6_thermocline_indirect", WEATHER, overrides) for overrides in changes.values()]
    empirical, *ours = mean_of(30, sam_empirical_trough(WEATHER), *runs)
    for change, elapsed in zip(changes, ours, strict=True):
        report(f"segs6_thermocline_indirect {change}, over SAM's", elapsed / empirical, "")


def starting() -> None:
    def process(*arguments: str) -> Callable[[], float]:
        return lambda: whole_process(*arguments)[0]

    targets = {("run", "saguaro_storage"): 4, ("--help",): 1, ("check", "saguaro_storage"): 2.5}
    commands = [process("-m", "blocktrn", *command) for command in targets]
    numba, *ours = best_of(7, process("-c", "import numba"), *commands)
    report('python -c "import numba"', numba, "s")
    for (command, target), elapsed in zip(targets.items(), ours, strict=True):
        report(f"  blocktrn {' '.join(command)}, over that", elapsed / numba, "", at_most=target)


def copies(count: int) -> dict[str, Any]:
    """A deck of several Saguaro plants under one sky."""
    deck: dict[str, Any] = {"blocks": {"weather": {"type": "weather", "source": WEATHER}}, "connections": []}
    for n in range(count):
        field = {"type": "trough_field", "aperture_area": 10340, "outlet_temperature": 300, "minimum_flow": 6}
        deck["blocks"] |= {f"field{n}": field, f"cycle{n}": {"type": "Type996"}}
        deck["connections"] += [
            f"weather -> field{n}.weather",
            f"field{n}.outlet -> cycle{n}.inlet",
            f"cycle{n}.outlet -> field{n}.inlet",
        ]
    return deck


def growth() -> None:
    hourly = {"simulation.step": "1 h"}
    one_year, ten_years, few, many = mean_of(
        10,
        simulation("saguaro_storage", WEATHER, hourly),
        simulation("saguaro_storage", WEATHER, hourly | {"simulation.duration": "10 year"}),
        simulation(copies(5), WEATHER, {}),
        simulation(copies(50), WEATHER, {}),
    )
    report("Ten times the steps, times the time", ten_years / one_year, "", at_most=12)
    report("Ten times the blocks, times the time", many / few, "", at_most=12)


against_sam()
bounds()
starting()
growth()
