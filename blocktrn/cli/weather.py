"""The commands `weather info`, `weather fetch` and `weather generate`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from .options import (
    JsonOption,
    OverwriteOption,
    overrides_from,
)
from .terminal import reporting_errors, say, table, warning_lines

app = typer.Typer(help="Describe, download or generate weather.", no_args_is_help=True, rich_markup_mode=None)

OutOption = Annotated[Path, typer.Option("--out", metavar="FILE", help="The CSV file to write.")]


@app.command()
def info(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A weather file, or a bundled site's name.")],
    assignments: Annotated[
        list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Set a parameter of the weather block.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Show a source's format, site and sums, and what is doubtful in it."""
    from .. import weather

    with reporting_errors():
        settings = {name.removeprefix("weather."): value for name, value in overrides_from(assignments).items()}
        described = weather.info(source, **settings)
    if as_json:
        print(json.dumps(described, indent=2))
    else:
        say(_format_info(described))


@app.command()
def fetch(
    latitude: Annotated[float, typer.Option("--latitude", "--lat", metavar="DEG", help="North is positive.")],
    longitude: Annotated[float, typer.Option("--longitude", "--lon", metavar="DEG", help="East is positive.")],
    out: OutOption,
    service: Annotated[
        str, typer.Option(metavar="NAME", help="pvgis, or nsrdb with $NSRDB_API_KEY and $NSRDB_EMAIL set.")
    ] = "pvgis",
    year: Annotated[int | None, typer.Option(help="A real year from the NSRDB, rather than a typical one.")] = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Download a site's weather from PVGIS or the NSRDB."""
    from .. import weather

    with reporting_errors():
        weather.fetch(latitude, longitude, out, service=service, year=year, overwrite=overwrite)
        say(f"Wrote {out}\n{_format_info(weather.info(out))}")


@app.command()
def generate(
    means: Annotated[str, typer.Argument(metavar="MEANS", help="A YAML file of monthly means, or a bundled site.")],
    out: OutOption,
    mean_days: Annotated[bool, typer.Option("--mean-days", help="Make every day its month's mean day.")] = False,
    overwrite: OverwriteOption = False,
) -> None:
    """Generate a year of hourly weather from monthly means."""
    from .. import weather

    with reporting_errors():
        weather.generate(means, out, mean_days=mean_days, overwrite=overwrite)
        say(f"Wrote {out}\n{_format_info(weather.info(out))}")


def _format_info(described: dict[str, Any]) -> str:
    def shown(key: str, unit: str) -> str:
        return "not in the file" if described[key] is None else f"{described[key]:.1f} {unit}"

    site = "latitude {latitude:g}°, longitude {longitude:g}°, {elevation:g} m, UTC{utc_offset:+g}"
    rows = [
        ("Format", described["format"]),
        ("Site", site.format(**described)),
        ("Rows", f"{described['rows']}, {described['step_minutes']:g} min apart"),
        *((name.upper(), shown(f"{name}_kwh_m2", "kWh/m²")) for name in ("dni", "ghi", "dhi")),
        ("Mean temperature", shown("mean_temperature_c", "°C")),
    ]
    return table(rows, "<") + warning_lines(described["warnings"])
