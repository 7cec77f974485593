"""The formulas that change from step to step: equations, and the inputs of blocks."""

from collections import ChainMap
from dataclasses import replace

from ..blocks import parameters as kinds
from ..blocks import ports
from ..errors import InputError, Problems, already_reported, bad_input, quote, suggest
from ..expressions.functions import alike
from ..expressions.parser import Call, Name, parse_formula, parse_unit
from ..expressions.quantities import Quantity, measured_in, value_in
from ..expressions.scope import Scope, check_argument_count
from ..expressions.terms import Previous, Reference, Term
from ..expressions.units import TEMPERATURE, Unit
from .connections import Signals
from .entries import Entry
from .model import CLOCK_NAME, PlacedBlock
from .names import Constants, Definitions, check_name
from .settings import check_bounds
from .weather_use import require_weather

_CLOCK_UNITS = {"time": "s", "step": "s", "hour": "1", "day": "1", "month": "1"}
_NUMBERS = (kinds.Parameter, kinds.Count, kinds.Flag, kinds.Derived)
_READABLE = (*ports.INLETS, *ports.OUTLETS, *ports.STATES, *_NUMBERS)


class Plant:
    """Everything that a formula can name. `block_names` includes blocks whose faults are already reported."""

    def __init__(
        self,
        block_names: list[str],
        blocks: dict[str, PlacedBlock],
        equations: dict[str, dict[str, Entry]],
        signals: Signals,
        constants: Constants,
        problems: Problems,
    ) -> None:
        self.block_names = block_names
        self.blocks = blocks
        self.equation_entries = equations
        self.constants = constants
        self.shown_units: dict[Reference, Unit] = {}
        self.guess = Quantity(0.0)  # the kind of an equation that is met again while it is being read
        self._guesses: dict[Reference, Quantity] = {}
        self._signals = signals
        self._problems = problems
        places = {Reference(block, key): e.where for block, each in equations.items() for key, e in each.items()}
        self.equations = Definitions(places, self._define_equation, problems)
        self._inputs = Definitions({key: where for key, (_, where) in signals.items()}, self._define_input, problems)

    def resolve(self) -> dict[Reference, Quantity]:
        """Give every block's inputs their sources, and return the equations."""
        for block in self.blocks.values():
            for name, port in block.type.declared(ports.Input).items():
                reference = Reference(block.name, name)
                if port.default is kinds.REQUIRED and name not in block.entries and name not in block.wired:
                    remedy = f"Connect it, or give it a value in {port.unit}. {port.doc}".strip()
                    self._problems.add(block.where, f"the input {reference} is not connected", remedy)
                with self._problems.at(block.where):
                    block.sources[reference] = self._input(reference, port)
        return self.equations.define_all()

    def _input(self, reference: Reference, port: ports.Input) -> Term:
        if reference in self._signals:
            return self._inputs[reference]
        if port.default is kinds.REQUIRED:
            raise already_reported()
        return float("nan") if port.default is None else float(port.default)

    def _define_input(self, reference: Reference) -> Term:
        port = self.blocks[reference.block].type.declared(ports.Input)[reference.member]
        term = value_in(StepScope(self).read(self._signals[reference][0])[0], parse_unit(port.unit))
        if isinstance(term, float):
            check_bounds(port, port.unit, term)
        return term

    def _define_equation(self, reference: Reference) -> Quantity:
        check_name(reference.member, reserved=self.constants.names)
        hint = f"{reference} depends on itself, so end it with its unit, as in `in kWh`."
        try:
            text = self.equation_entries[reference.block][reference.member].text()
            quantity, unit = StepScope(self, reference.block).read(text)
        except InputError as error:
            if reference in self._guesses and error.problems:
                raise bad_input(error.problems[0].cause, f"{error.problems[0].remedy} {hint}") from None
            raise
        guess = self._guesses.get(reference, quantity)
        if (guess.dimension, guess.zeros) != (quantity.dimension, quantity.zeros):
            raise bad_input("its unit cannot be worked out", hint)
        self.shown_units[reference] = unit or quantity.unit
        return quantity

    def _equation(self, reference: Reference) -> Quantity:
        siblings = self.equation_entries[reference.block]
        unit = None
        try:
            unit = parse_formula(siblings[reference.member].text(), StepScope(self, reference.block).names).unit
        except InputError:
            self.equations[reference]  # reports it at its own line
        stated = measured_in(0.0, unit).with_term(reference) if unit else None
        # A stated unit settles the kind, except that K may be a difference or a temperature.
        if stated and (stated.dimension != TEMPERATURE or stated.zeros or reference in self.equations.under_way):
            return stated
        if reference in self.equations.under_way:
            return self._guesses.setdefault(reference, self.guess).with_term(reference)
        return self.equations[reference].with_term(reference)

    def value(self, name: Name) -> Quantity:
        """What a dotted name such as field.outlet.temperature stands for."""
        owner, _, rest = name.text.partition(".")
        if owner in self.blocks:
            return self._member(self.blocks[owner], rest, name.index)
        known = _CLOCK_UNITS if owner == CLOCK_NAME else self.equation_entries.get(owner)
        if known is None:
            if owner in self.block_names:
                raise already_reported()
            remedy = suggest(owner, [*self.block_names, CLOCK_NAME], "Check the name.")
            raise bad_input(f"unknown block {quote(owner)}", remedy)
        if rest not in known or name.index is not None:
            raise bad_input(f"{owner} has no value {quote(rest)}", suggest(rest, known, "Check the name."))
        if owner == CLOCK_NAME:
            return measured_in(Reference(owner, rest), parse_unit(_CLOCK_UNITS[rest]))
        return self._equation(Reference(owner, rest))

    def unit_of(self, name: Name) -> Unit:
        """The unit that a sound name is declared or shown in."""
        owner, key, field, *_ = [*name.text.split("."), "", ""]
        if owner not in self.blocks:
            return self.shown_units.get(Reference(owner, key)) or StepScope(self).name(name).unit
        block = self.blocks[owner]
        member = block.type.members.get(key)
        if member is None:
            return parse_unit(block.named_outputs[key][2] if key in block.named_outputs else ports.WEATHER_FIELDS[key])
        return parse_unit(member.fields[field] if isinstance(member, ports.Bundle) else getattr(member, "unit", "1"))

    def _member(self, block: PlacedBlock, path: str, index: int | None) -> Quantity:
        key, _, field = path.partition(".")
        weather = block.type.declared(ports.WeatherOut)
        if key in ports.WEATHER_FIELDS and key not in block.type.members and len(weather) == 1:
            return self._member(block, f"{next(iter(weather))}.{path}", index)  # weather.dni
        member = block.type.members.get(key)
        if not (isinstance(member, _READABLE) or key in block.named_outputs):
            if block.type.declared(ports.OutputArray) and not block.sound:
                raise already_reported()
            known = [
                *block.type.declared(*_READABLE),
                *block.named_outputs,
                *(ports.WEATHER_FIELDS if weather else ()),
            ]
            remedy = suggest(key, known, f"`blocktrn blocks {block.type.name}` lists its ports.")
            raise bad_input(f"{block.name} has no port or number {quote(key)}", remedy)
        fields = member.fields if isinstance(member, ports.Bundle) else {"": ""}
        if field not in fields:
            if isinstance(member, ports.Bundle) and not field:
                remedy = f"Name one of its values: {', '.join(fields)}, as in {block.name}.{key}.{next(iter(fields))}."
                raise bad_input(f"{block.name}.{key} is a {member.kind} port, not a signal", remedy)
            raise bad_input(
                f"{block.name}.{key} has no {quote(field)}",
                suggest(field, filter(None, fields), "Leave it out."),
            )
        if isinstance(member, ports.Weather):
            require_weather(block.weather.get(key, Reference(block.name, key)), self.blocks, field)
        unit = self.unit_of(Name(f"{block.name}.{path}"))
        return measured_in(self._term(block, Reference(block.name, key, field or None, index)), unit)

    def _term(self, block: PlacedBlock, reference: Reference) -> Term:
        member = block.type.members.get(reference.member)
        is_array = isinstance(member, ports.OutputArray | ports.StateArray)
        if (is_array or isinstance(member, _NUMBERS)) and not block.sound:
            raise already_reported()
        if is_array:
            length = block.length(reference.member)
            if reference.index is None or reference.index >= length:
                cause = f"{block.name}.{reference.member} has {length} items"
                raise bad_input(cause, f"Pick one, from [0] to [{length - 1}].")
        elif reference.index is not None:
            raise bad_input(f"{replace(reference, index=None)} is one value", "Leave out the index.")
        if member is None:
            array, index, _ = block.named_outputs[reference.member]
            return Reference(block.name, array, index=index)
        if isinstance(member, _NUMBERS) and (value := getattr(block.params, reference.member)) is not None:
            return float(value)
        # An input stands for its source, so that whatever reads it is ordered after that source.
        if isinstance(member, ports.Input) and (member.default is not None or reference in self._signals):
            return self._input(reference, member)
        if isinstance(member, (*_NUMBERS, ports.Input)):
            raise bad_input(f"{reference} is not set", "Set it, or leave it out here.")
        return block.sources.get(reference, reference)


class StepScope(Scope):
    """The scope of a formula that is worked out at every step. An equation sees its siblings by name."""

    def __init__(self, plant: Plant, equation_block: str = "") -> None:
        self.plant = plant
        self.equation_block = equation_block
        self.siblings = plant.equation_entries.get(equation_block, {})
        self.names: ChainMap[str, Entry] = ChainMap(self.siblings, plant.constants.entries)

    def name(self, name: Name) -> Quantity:
        if name.text in self.siblings:
            return self.plant.value(replace(name, text=f"{self.equation_block}.{name.text}"))
        if name.text in self.names or name.text.startswith("constants."):
            return self.plant.constants.name(name)
        if "." in name.text:
            return self.plant.value(name)
        if name.text in self.plant.block_names:
            raise bad_input(f"{name.text} is a block, not a value", f"Name one of its ports, as {name.text}.PORT.")
        known = [*self.names, *(f"{CLOCK_NAME}.{key}" for key in _CLOCK_UNITS)]
        raise bad_input(f"unknown name {quote(name.text)}", suggest(name.text, known, "Name a port as block.port."))

    def call(self, call: Call) -> Quantity:
        if call.function != "previous":
            return super().call(call)
        check_argument_count(call, 1, 2)
        initial = self.quantity(call.arguments[1]) if call.arguments[1:] else Quantity(0.0, bare=True)
        outer_guess, self.plant.guess = self.plant.guess, replace(initial, bare=False)
        try:
            value, initial = alike(self.quantity(call.arguments[0]), initial)
        finally:
            self.plant.guess = outer_guess
        if not isinstance(initial.term, float):
            raise bad_input("the second argument of previous() must be a constant", "Give the first step's value.")
        return value.with_term(Previous(value.term, initial.term))
