"""The values that solve a claim, and how they print."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from flint import arb

from symresp.model.context import Context
from symresp.printing.display import Printable, Shown, Stack, Statement
from symresp.printing.results.notes import Note
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_scalar
from symresp.printing.values.numerals import Numerals
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.precision import precision
from symresp.syntax import bridge
from symresp.syntax.tree import Name

if TYPE_CHECKING:
    import sympy

BITS = 160  # to which a value without a closed form is found
DIGITS = 30  # that are then proved


class Value(NamedTuple):
    """One value: exact, or else inside a ball."""

    exact: Scalar | None
    near: arb | None = None

    def ball(self) -> arb:
        """At the working precision. An exact value must have no parameters."""
        if self.exact is not None:
            return enclose(self.exact).real
        assert self.near is not None
        return self.near

    def __neg__(self) -> Value:
        with precision(2 * BITS):
            return Value(None, -self.ball()) if self.exact is None else Value(-self.exact)


@dataclass(frozen=True, repr=False)
class Found(Shown):
    """The values of one name, rising."""

    name: str
    values: Sequence[Value]
    context: Context
    goes_on: bool = False  # there are more

    def _shown(self, style: Style) -> Printable:
        lines: list[Printable] = []
        for value in self.values:
            number = Numerals(style.digits if value.exact is not None else min(style.digits or 6, DIGITS))
            with precision(2 * BITS):
                node = number(value.ball() if value.exact is None else value.exact)
            lines.append(Statement.of(Name(self.name), node, number.rounded or value.exact is None))
        if self.goes_on or not lines:
            lines.append(Note(("and more",) if lines else ("there is no such", Name(self.name))))
        return Stack(tuple(lines))

    def in_sympy(self) -> FoundValues:
        """What users get."""
        return FoundValues([_in_sympy(value, self.context) for value in self.values], self.name, self.goes_on)


def _in_sympy(value: Value, context: Context) -> sympy.Expr:
    if value.exact is not None:
        return sympy_scalar(value.exact, context)
    with precision(2 * BITS):
        return bridge.sympy().Float(value.ball().mid().str(DIGITS, radius=False), 15)


class FoundValues(tuple["sympy.Expr", ...]):
    """A tuple of SymPy values, rising. `name` is what they are values of, and `goes_on` says whether there are more."""

    name: str
    goes_on: bool

    def __new__(cls, values: Sequence[sympy.Expr], name: str, goes_on: bool) -> Self:
        found = super().__new__(cls, values)
        found.name, found.goes_on = name, goes_on
        return found

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), (tuple(self), self.name, self.goes_on)
