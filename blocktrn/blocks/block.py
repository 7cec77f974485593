"""The base class of blocks, and the description that the kernel reads from each."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar

from ..kernels import KERNELS
from .parameters import FluidParameter, Member
from .ports import Output, State, Stream

Kind = TypeVar("Kind")

STORED = {
    "stored_energy": Output("J", doc="Energy held at the end of the step"),
    "stored_mass": Output("kg", doc="Fluid held at the end of the step"),
}


@dataclass(frozen=True, eq=False)
class BlockType:
    name: str
    aliases: tuple[str, ...]
    doc: str
    members: dict[str, Member]
    step: Callable[..., None]
    setup: Callable[..., None] | None
    stored: dict[str, Callable[..., float]]
    stored_entropy: Callable[..., float] | None
    cost_basis: Callable[..., dict[str, tuple[float, str]]] | None
    drafts: bool
    _by_kind: dict[tuple[type, ...], dict[str, Any]] = field(default_factory=dict, init=False, repr=False)

    @property
    def compiled(self) -> bool:
        return self.step in KERNELS

    def declared(self, *kinds: type[Kind]) -> dict[str, Kind]:
        if kinds not in self._by_kind:
            self._by_kind[kinds] = {name: member for name, member in self.members.items() if isinstance(member, kinds)}
        return dict(self._by_kind[kinds])


class Block:
    """A component model: declarations, and these functions, which take no `self`.

    step(params, inputs, outputs, state, clock)
        Works out one step, from the state at its start. It may be called many times a step.
    setup(params, state, context), optional
        Plain Python, run once: checks, sizes and sets the initial state.
    stored_energy(params, state) and stored_mass(params, state), optional
        What the block holds, in J and kg, for the plant's balance.
    stored_entropy(params, state), optional
        In J/K, for the exergy that it destroys. Plain Python, called only before and after a run.
    cost_basis(params), optional
        What it is priced by, as {name: (amount, unit)}. Plain Python, called after `setup`.

    The class statement takes `name` (by default the class's, in snake case), `aliases`, and `drafts=True`
    for a block that skips work while `clock.draft` says that its state will be thrown away.
    A class without `step` is a base for others, and no deck can use it.
    """

    block_type: ClassVar[BlockType | None] = None

    def __init_subclass__(cls, name: str = "", aliases: tuple[str, ...] = (), drafts: bool = False) -> None:
        step = getattr(cls, "step", None)
        if step is None:
            return
        members = _collect_members(cls)
        stored = {key: getattr(cls, key) for key in STORED if hasattr(cls, key)}
        _check_declarations(cls, members, stored)
        cls.block_type = BlockType(
            name=name or re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", cls.__name__).lower(),
            aliases=(aliases,) if isinstance(aliases, str) else tuple(aliases),
            doc=inspect.cleandoc(cls.__doc__ or ""),
            members=members | {key: STORED[key] for key in stored},
            step=step,
            setup=getattr(cls, "setup", None),
            stored=stored,
            stored_entropy=getattr(cls, "stored_entropy", None),
            cost_basis=getattr(cls, "cost_basis", None),
            drafts=drafts,
        )


def _collect_members(cls: type) -> dict[str, Member]:
    attributes: dict[str, Any] = {}
    for base in reversed(cls.__mro__):
        attributes.update(vars(base))
    members = {name: value for name, value in attributes.items() if isinstance(value, Member)}
    fluids = {member.fluid: FluidParameter() for member in members.values() if isinstance(member, Stream)}
    return {**fluids, **members}


def _check_declarations(cls: Any, members: dict[str, Member], stored: dict[str, Any]) -> None:
    def refuse(cause: str) -> None:
        raise TypeError(f"block {cls.__name__}: {cause}")

    signatures = {
        "step": "params, inputs, outputs, state, clock",
        "setup": "params, state, context",
        "cost_basis": "params",
        **dict.fromkeys((*STORED, "stored_entropy"), "params, state"),
    }
    for name, arguments in signatures.items():
        function = getattr(cls, name, None)
        if function is not None and not (
            inspect.isfunction(function) and function.__code__.co_argcount == len(arguments.split())
        ):
            refuse(f"{name} must be a function of ({arguments}), without self")
    for name, function in stored.items():
        if cls.step in KERNELS and function not in KERNELS:
            refuse(f"step is a @kernel, so {name} must be one too")
    for name, member in members.items():
        if name == "type" or name.startswith("_"):
            refuse(f"a member cannot be named {name}")
        if isinstance(member, Output) and member.energy not in (None, "gained", "lost", "delivered"):
            refuse(f"{name}: energy must be 'gained', 'lost' or 'delivered'")
        if isinstance(member, Output) and member.energy and member.unit != "W":
            refuse(f"{name} enters the energy balance, so its unit must be W")
        fluid = member.fluid if isinstance(member, Output | State | Stream) else None
        if fluid and not isinstance(members.get(fluid), FluidParameter):
            refuse(f"{name} refers to {fluid}, which must be a FluidParameter")
