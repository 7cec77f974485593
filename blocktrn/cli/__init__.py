"""The `blocktrn` command. It only parses options, calls the Python API and prints."""

import atexit
import gc
import signal

import typer

from ..version import VERSION
from . import catalogue, converge, cycles, economics, importing, optimize, pictures, simulate, studies, weather
from .options import WeatherListCommand

app = typer.Typer(
    help="Simulate solar-thermal systems from YAML decks. Start with: blocktrn run saguaro_orc",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_STUDIES = (studies.compare, studies.batch, converge.converge, optimize.optimize, economics.uncertainty)
for with_weather in (simulate.run, simulate.check, *_STUDIES, pictures.graph):
    app.command(cls=WeatherListCommand)(with_weather)
for command in (pictures.report, economics.cost, cycles.cycle, catalogue.blocks, catalogue.schema, catalogue.init):
    app.command()(command)
app.command("import")(importing.import_dck)
app.add_typer(weather.app, name="weather")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"blocktrn {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", callback=_print_version, is_eager=True, help="Show the version."),
) -> None:
    pass


def main() -> None:
    from .terminal import tolerate_any_encoding

    tolerate_any_encoding()
    # A command makes many objects and little garbage. Collecting, and tidying up at exit, would take a quarter of it.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    try:
        app(prog_name="blocktrn")
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # while Python shuts down, Ctrl-C would print a traceback
