"""The command `import`."""

from pathlib import Path
from typing import Annotated

import typer

import blocktrn

from .options import (
    OverwriteOption,
)
from .terminal import reporting_errors, say


def import_dck(
    dck: Annotated[Path, typer.Argument(metavar="FILE", help="A TRNSYS deck: .dck, .trd or .d18.")],
    out: Annotated[
        Path | None, typer.Option("--out", "-o", metavar="DECK", help="The file to write. By default, FILE.yaml here.")
    ] = None,
    overwrite: OverwriteOption = False,
) -> None:
    """Translate a TRNSYS deck into a YAML deck. `run` and `check` also take one as it is."""
    with reporting_errors():
        imported = blocktrn.import_dck(dck, out, overwrite=overwrite)
    for warning in imported.warnings:
        say(f"warning: {warning}")
    say(f"Wrote {imported.path}. Next: blocktrn run {imported.path}")
