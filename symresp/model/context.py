"""What is known about a problem besides its transform."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from symresp.model.continuous import CONTINUOUS
from symresp.model.time_base import TimeBase
from symresp.scalars.field import Scalar
from symresp.scalars.signs import Assumptions

if TYPE_CHECKING:
    import sympy


@dataclass(frozen=True)
class Context:
    """The time base, assumptions and names that go with a result. A `Scope` gathers them during reading."""

    base: TimeBase = CONTINUOUS
    assumptions: Assumptions = Assumptions()
    required: Assumptions = Assumptions()  # what the derivation relied on, so that subs() may not break it
    symbols: tuple[tuple[str, sympy.Symbol], ...] = ()  # the user's own SymPy symbols, by name
    decimal: bool = False  # the input had decimals
    values: tuple[tuple[str, Scalar], ...] = ()  # the values that subs() or a case gave to parameters
    names: frozenset[str] = frozenset()  # all parameters of the problem, also those that have dropped out
    repeats: bool = field(default=False, compare=False)  # an input is periodic for all time
    signals: frozenset[str] = field(default=frozenset(), compare=False)  # the names of its unknowns and inputs
    names_time: bool = field(default=False, compare=False)  # the problem shows its variable; if not, answers may use x
