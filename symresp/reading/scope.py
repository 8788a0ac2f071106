"""The names and assumptions in force while the parts of one problem are read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING

from symresp.errors import InvalidError, UndecidableError
from symresp.model.context import Context
from symresp.model.continuous import CONTINUOUS
from symresp.model.time_base import TimeBase
from symresp.printing.messages import describe, describe_conditions
from symresp.reading.numbers import number_tree
from symresp.scalars.field import Scalar, field_of, parameter
from symresp.scalars.generators import Parameter
from symresp.scalars.properties import apparent_sign, is_constant, is_real
from symresp.scalars.signs import NEGATIVE, NONNEGATIVE, NONPOSITIVE, NONZERO, NULL, POSITIVE, Assumptions, Condition
from symresp.syntax import bridge
from symresp.syntax.tree import Node

if TYPE_CHECKING:
    import sympy

Parse = Callable[[str, frozenset[str]], Node]  # from text and the names of the known parameters

_NO_ASSUMPTIONS = Assumptions()
_MOST_SHARED = 12
_SYMBOL_SIGNS = {  # the strongest first
    "is_positive": POSITIVE,
    "is_negative": NEGATIVE,
    "is_nonnegative": NONNEGATIVE,
    "is_nonpositive": NONPOSITIVE,
    "is_nonzero": NONZERO,
}


class Scope:
    """Gathers a `Context` while a problem is read, starting from the contexts of the objects given."""

    def __init__(self, *contexts: Context, parameters: Iterable[str] = (), allow_past: bool = False) -> None:
        self.allow_past = allow_past  # an edge before 0 is read for its effect after, and not refused
        self.base: TimeBase = CONTINUOUS
        self._has_base = False  # until then the base is only the default
        self.assumptions = self.required = _NO_ASSUMPTIONS
        self.symbols: dict[str, sympy.Symbol] = {}
        self.decimal = False
        self.values: dict[str, Scalar] = {}
        self.signals: frozenset[str] = frozenset()
        self.parameters = frozenset(parameters)  # names that text may use run together
        self.names_time = False
        self.repeats = False
        self._scalars: dict[str, Scalar] = {}
        for context in contexts:
            self.include(context)

    def include(self, context: Context, adopts_base: bool = True) -> None:
        """Merge the context of another object of the problem into this scope."""
        self.assume(context.assumptions.conditions)
        self.rely_on(context.required.conditions)
        for name, symbol in context.symbols:
            self._keep_symbol(name, symbol)
        self.decimal |= context.decimal
        self.values |= dict(context.values)
        self.parameters |= context.names
        self.signals |= context.signals
        self.names_time |= context.names_time
        self.repeats |= context.repeats
        if adopts_base:
            self.adopt(context.base)

    def adopt(self, base: TimeBase) -> None:
        """Work in this time base, which must agree with those of the parts read so far."""
        self.base = self.base.joined(base) if self._has_base else base
        self._has_base = True
        for name in sorted(self.base.variables & self.parameters):
            raise InvalidError(f"{name} is the variable of one part and a parameter of another; rename it with subs()")

    @property
    def is_continuous(self) -> bool:
        """Whether a part that has been read is in continuous time, so that z can only be a parameter."""
        return self._has_base and not self.base.is_discrete

    @property
    def context(self) -> Context:
        names = sorted(self.symbols.keys() - self.base.variables)
        return Context(
            base=self.base,
            assumptions=self.assumptions,
            required=self.required,
            symbols=tuple((name, self.symbols[name]) for name in names),
            decimal=self.decimal,
            values=tuple(self.values.items()),
            names=self.parameters,
            signals=self.signals,
            names_time=self.names_time,
            repeats=self.repeats,
        )

    def share_field(self, names: set[str]) -> None:
        """Put a few parameters into one field, which saves converting between fields at every step."""
        if 1 < len(names) <= _MOST_SHARED:
            images = field_of(frozenset(map(Parameter, names))).images
            self._scalars |= {name: images[Parameter(name)] for name in names}

    def parameter(self, name: str) -> Scalar:
        """The scalar of a name, which is from now on a parameter of the problem."""
        if self.base.is_discrete and name in CONTINUOUS.variables:
            n, z = self.base.time.name, self.base.frequency.name
            raise InvalidError(f"{name} belongs to continuous time, but time is discrete here; write {n} or {z}")
        if name not in self._scalars:
            self._scalars[name] = parameter(name)
        if name not in self.parameters and not name.startswith("@"):
            self.parameters |= {name}
        return self._scalars[name]

    def assume(self, conditions: Iterable[Condition]) -> None:
        extended = self.assumptions.given(conditions)
        if extended is not self.assumptions and not extended.are_possible():
            raise InvalidError(f"the assumptions contradict each other: {describe_conditions(extended.conditions)}")
        self.assumptions = extended

    def rely_on(self, conditions: Iterable[Condition]) -> None:
        """Note that the result holds only under these conditions, so that subs() refuses to break them."""
        self.required = self.required.given(conditions)

    def sign(self, value: Scalar) -> int | None:
        """The sign that the assumptions give, noted as something that the result relies on."""
        sign = self.assumptions.sign(value)
        if sign and not is_constant(value):
            self.rely_on([Condition(value * sign, NONNEGATIVE)])
        return sign

    def order(self, first: Scalar, second: Scalar) -> int:
        """Return -1, 0 or 1 as the first time is before, at or after the second."""
        sign = self.sign(first - second)
        if sign is None:
            raise UndecidableError(f"is {describe(first)} before or after {describe(second)}? Say so with assume=")
        return sign

    def rely_on_nonzero(self, value: Scalar) -> None:
        """Assume from now on that a value is not zero, and note that the result depends on it."""
        condition = Condition(value, NONZERO)
        if self.assumptions.allow(value, NULL):
            self.assume([condition])
        self.rely_on([condition])

    def is_later(self, first: Scalar, second: Scalar) -> bool:
        """Whether the first time is strictly after the second. If it is, the two may not meet from now on."""
        if self.order(first, second) <= 0:
            return False
        self.rely_on_nonzero(first - second)
        return True

    def earliest(self, times: Iterable[Scalar | None]) -> Scalar | None:
        """The first of some times, where None stands for never."""
        first = None
        for time in times:
            if time is not None and (first is None or self.order(time, first) < 0):
                first = time
        return first

    def delay(self, value: Scalar) -> Scalar:
        """Refuse a time advance. A symbolic delay is from now on assumed not to be negative."""
        if not is_real(value):
            raise InvalidError(f"a delay must be real, but this one is {describe(value)}")
        sign = self.assumptions.sign(value)
        likely_sign = apparent_sign(value) if sign is None else sign
        if likely_sign < 0:
            raise InvalidError(
                f"this is a time advance by {describe(-value)}; "
                f"signals start at {self.base.time.name} = 0, so only delays are allowed, and no two-sided signals"
            )
        if sign is None:
            self.assume([Condition(value, NONNEGATIVE)])
        return value

    def tree(self, value: object, parse: Parse) -> Node:
        """The tree of text, of a SymPy expression or of a number."""
        if isinstance(value, str):
            return parse(value, self.parameters)
        if not bridge.is_sympy(value):
            return number_tree(value)
        from symresp.reading.from_sympy import SympyReader, variable_of_derivatives  # loads SymPy

        if variable := variable_of_derivatives(value):
            self.adopt(CONTINUOUS.with_variables(time=variable))
        reader = SympyReader(self.base)
        node = reader.read(value)
        self._note_symbols(reader.symbols)
        return node

    def _keep_symbol(self, name: str, symbol: sympy.Symbol) -> None:
        """Between the parts of a problem a name means one parameter, but a Dummy is never another symbol."""
        kept = self.symbols.setdefault(name, symbol)
        if kept != symbol and (kept.is_Dummy or symbol.is_Dummy):
            raise InvalidError(f"two different SymPy symbols are both called {name}; use one, or rename the other")

    def _note_symbols(self, found: Mapping[str, sympy.Symbol]) -> None:
        for name, symbol in found.items():
            if name in self.base.variables or name.startswith("@"):
                continue
            self._keep_symbol(name, symbol)
            for fact, signs in _SYMBOL_SIGNS.items():
                if getattr(symbol, fact):
                    self.assume([Condition(parameter(name), signs)])
                    break
