"""A batch of hourly plant-years on one worker and on two, beside SAM; and a long run's time and memory."""

import argparse
import tempfile
import time
from statistics import mean

import blocktrn
from support import mean_of, report, sam_empirical_trough, weather_file, whole_process

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--cases", type=int, default=1000, help="plant-years in the batch")
parser.add_argument("--deck", default="segs6_thermocline_indirect")
options = parser.parse_args()

WEATHER = weather_file("daggett_psmv3_60_tmy.csv")
HOURLY = {"simulation.step": "1 h"}
FIELD = blocktrn.run(options.deck, weather=WEATHER, overrides=HOURLY).summary["blocks"]["field"]
AREA = FIELD["aperture_area"]["value"]


def batch_seconds(workers: int) -> float:
    """The whole call: checking, starting the workers and writing the tables."""
    areas = [AREA * (0.9 + 0.2 * case / options.cases) for case in range(options.cases)]
    with tempfile.TemporaryDirectory() as out:
        started = time.perf_counter()
        result = blocktrn.batch(
            options.deck,
            weather=WEATHER,
            overrides=HOURLY,
            sweep={"field.aperture_area": areas},
            workers=workers,
            out=out,
        )
        if result.failed:
            raise SystemExit(f"{result.failed} cases failed: {result.cases.error.max()}")
        return time.perf_counter() - started


sam = sam_empirical_trough(WEATHER)
# In an order that cancels a steady drift in the machine's speed.
rounds = [(workers, batch_seconds(workers), *mean_of(20, sam)) for workers in (1, 2, 2, 1)]
one, two = (mean(elapsed for used, elapsed, _ in rounds if used == workers) for workers in (1, 2))
sam_year = mean(elapsed for _, _, elapsed in rounds)
report(f"{options.cases} hourly years of {options.deck}, one worker", one, "s")
report("The same on two workers", two, "s")
report("Speed on two workers over one", one / two, "", at_least=1.7)
report("SAM's empirical trough, hourly year", sam_year, "s")
report("Years per core-second on two workers, over SAM's", sam_year / (2 * two / options.cases), "", at_least=1)

command = ("-m", "blocktrn", "run", options.deck, "--weather", WEATHER, "--set")
whole_process(*command, "simulation.duration=25 years", "--set", "log.interval=1 day")  # fills the cache
whole_process(*command, "simulation.duration=1 year")
short, short_peak = whole_process(*command, "simulation.duration=1 year")
long, long_peak = whole_process(*command, "simulation.duration=25 years")
report("One year at the deck's own step, whole process", short, "s")
report("25 years", long, "s")
report("Time of 25 years over one", long / short, "", at_most=25)
report("One year, peak memory", short_peak, "MB")
report("Peak memory of 25 years over one", long_peak / short_peak, "", at_most=1.5)
