"""The commands `blocks`, `schema` and `init`."""

import json
from pathlib import Path
from typing import Annotated

import typer

import blocktrn

from .block_pages import describe, overview, reference
from .options import JsonOption
from .terminal import reporting_errors, say, table

PluginOption = Annotated[Path | None, typer.Option(metavar="FILE", help="Include the blocks of a Python file.")]


def blocks(
    name: Annotated[str | None, typer.Argument(metavar="[TYPE]", help="A block type or its alias.")] = None,
    plugin: PluginOption = None,
    as_json: JsonOption = False,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print the reference page.")] = False,
) -> None:
    """List the block types and fluids, or describe one type."""
    with reporting_errors():
        described = blocktrn.block_type(name, plugin) if name else blocktrn.block_types(plugin)
    if as_json:
        print(json.dumps(described, indent=2))
    elif markdown:
        say(reference({str(described["name"]): described} if name else described))
    else:
        say(describe(described) if name else overview(described))


def schema(plugin: PluginOption = None) -> None:
    """Print a JSON Schema of decks, for completion in editors."""
    with reporting_errors():
        print(json.dumps(blocktrn.schema(plugin), indent=1))


def init(
    example: Annotated[str, typer.Argument(metavar="[EXAMPLE]", help="One that --list shows.")] = "saguaro_orc",
    folder: Annotated[Path, typer.Option("--out", metavar="DIR", help="Where to put it.")] = Path(),
    show: Annotated[bool, typer.Option("--list", help="List the bundled examples.")] = False,
) -> None:
    """Copy a bundled example here, to change and run."""
    with reporting_errors():
        if show:
            titles = blocktrn.examples() | blocktrn.example_cycles() | blocktrn.example_studies()
            say(table(list(titles.items()), "<", indent=""))
            return
        written = blocktrn.init(example, folder)
    command = (
        "cycle" if written[0].parent != folder else "batch" if written[0].stem in blocktrn.example_studies() else "run"
    )
    say(f"Wrote {', '.join(map(str, written))}. Next: blocktrn {command} {written[0]}")
