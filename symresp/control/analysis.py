"""What the analyses of one transfer function share: the exact model, and the public result that wraps it."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from textwrap import wrap
from typing import TYPE_CHECKING, Self, TypeVar

from symresp.errors import UndecidableError
from symresp.model.context import Context
from symresp.model.system import ExactSystem
from symresp.model.wrapper import ValueWrapper, model_of
from symresp.printing.display import Printable, Shown, Stack
from symresp.printing.results.notes import Note
from symresp.printing.style import Style
from symresp.reading.arguments import Assume, Expression, SampleTime, Substitution, SystemLike
from symresp.scalars.signs import Assumptions
from symresp.systems.builders import tf
from symresp.systems.numbers.values import Value
from symresp.systems.numbers.written import ValueWriter
from symresp.systems.transfer import TransferFunction

if TYPE_CHECKING:
    import sympy

_NOTE_WIDTH = 72  # letters, so that a note fits a printed page


@dataclass(frozen=True, eq=False)
class Analysis:
    """One analysis of a system. Each part is found when it is first asked for."""

    system: ExactSystem

    def _options(self) -> tuple[object, ...]:
        return tuple(getattr(self, part.name) for part in fields(self)[1:])

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        """Leave out what is cached."""
        return type(self), (self.system, *self._options())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Analysis) or type(other) is not type(self):
            return NotImplemented
        own, given = self.system, other.system
        is_same = TransferFunction(own) == TransferFunction(given) and self._options() == other._options()
        is_same = is_same and own.over_denominator.order == given.over_denominator.order
        return is_same and own.context.assumptions == given.context.assumptions

    def __hash__(self) -> int:
        return hash(TransferFunction(self.system))

    @property
    def context(self) -> Context:
        return self.system.context

    @property
    def assumptions(self) -> Assumptions:
        return self.context.assumptions

    def lines(self, write: ValueWriter) -> list[Printable]:
        """The result in print."""
        raise NotImplementedError


Model = TypeVar("Model", bound=Analysis)


class Report(ValueWrapper[Model], Shown):
    """The public result of an analysis."""

    def _sympy(self, value: Value) -> sympy.Expr:
        return value.in_sympy(self._model.context)

    def _optional(self, value: Value | None) -> sympy.Expr | None:
        return None if value is None else self._sympy(value)

    def _all(self, values: Iterable[Value]) -> tuple[sympy.Expr, ...]:
        return tuple(map(self._sympy, values))

    def _shown(self, style: Style) -> Stack:
        return Stack(tuple(self._model.lines(ValueWriter(self._model.context, style))))

    def subs(self, /, *values: Substitution, **named: Expression) -> Self:
        """Give parameters values, or expressions in others, and analyse afresh."""
        system = TransferFunction(self._model.system).subs(*values, **named)
        return type(self)(replace(self._model, system=model_of(system)))


def read_system(system: SystemLike, assume: Assume, dt: SampleTime) -> ExactSystem:
    """The model of anything that `tf` reads."""
    if isinstance(system, TransferFunction) and assume is None and dt is None:
        return model_of(system)
    return model_of(tf(system, assume=assume, dt=dt))


def or_note(subject: str, write: Callable[[], Iterable[Printable]]) -> list[Printable]:
    """The lines on one subject, or a note on why the parameters leave it open."""
    try:
        return list(write())
    except UndecidableError as error:
        return [Note((line,)) for line in wrap(f"{subject}: {error}", _NOTE_WIDTH)]
