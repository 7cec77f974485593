"""Lists the public names. To promise new ones: python tests/promised/surface.py > tests/promised/names.txt"""

import inspect

import typer

import blocktrn
from blocktrn import cycles, weather
from blocktrn.cli import app


def python_names():
    for module in (blocktrn, cycles, weather):
        yield module.__name__, module.__all__
        for name in module.__all__:
            if inspect.isfunction(found := getattr(module, name)):
                arguments = enumerate(inspect.signature(found).parameters.values())
                yield (
                    f"{module.__name__}.{name}",
                    [a.name if a.kind == a.KEYWORD_ONLY else f"{n}:{a.name}" for n, a in arguments],
                )


def flags(command, words):
    yield words, [flag for option in command.params for flag in option.opts if flag.startswith("-")]
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{words} {name}")


def deck_names():
    for name, section in blocktrn.schema()["properties"].items():
        yield f"section {name}", list(section.get("properties", ()))
    yield "examples", [*blocktrn.examples(), *blocktrn.example_cycles(), *blocktrn.example_studies()]
    yield "fluids", [name for fluid in blocktrn.fluids().values() for name in (fluid.name, *fluid.aliases)]
    for name, block in blocktrn.block_types().items():
        yield f"block {name}", block["aliases"]
        for section in ("parameters", "inputs", "outputs", "state", "derived"):
            members = block[section].items()
            yield f"block {name} {section}", [f"{key}[{m['unit']}]" if m["unit"] else key for key, m in members]


def surface():
    """The names that each owner has, without spaces."""
    owners = (*python_names(), *flags(typer.main.get_command(app), "command blocktrn"), *deck_names())
    return {owner: [name.replace(" ", "*") for name in names] for owner, names in owners}


if __name__ == "__main__":
    for owner, names in surface().items():
        print(f"{owner} =", *names)
