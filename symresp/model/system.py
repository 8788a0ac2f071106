"""The exact transfer function."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.errors import UnsupportedError
from symresp.model.context import Context
from symresp.model.time_base import TimeBase
from symresp.model.transform import NO_DELAY, Transform
from symresp.scalars.field import Scalar


class Delayed(NamedTuple):
    """A rational function behind one delay."""

    delay: Scalar
    function: RationalFunction


@dataclass(frozen=True, eq=False)
class ExactSystem:
    """A causal transform whose common factors are kept. `reading.causality.exact_system` builds one."""

    transform: Transform
    context: Context

    def __reduce__(self) -> tuple[type[ExactSystem], tuple[Transform, Context]]:
        """Leave out what is cached."""
        return ExactSystem, (self.transform, self.context)

    @property
    def base(self) -> TimeBase:
        return self.context.base

    def single_term(self, purpose: str) -> Delayed:
        """The system's one delay and rational function. Otherwise raise an error that begins with `purpose`."""
        top = self.transform.top
        if self.transform.is_loop or len(top.terms) > 1:
            raise UnsupportedError(
                f"{purpose} needs a rational function with at most one delay, but this has several delay terms"
            )
        delay, function = next(iter(top), (NO_DELAY, top.vanished))
        return Delayed(delay, function)

    def rational(self, purpose: str) -> RationalFunction:
        """The system as one rational function. If it has a delay, raise an error that begins with `purpose`."""
        term = self.single_term(purpose)
        if term.delay:
            raise UnsupportedError(f"{purpose} needs a rational function, but this has a delay")
        return term.function

    @cached_property
    def over_denominator(self) -> RationalFunction:
        """The transform 1/a, where a is the operator that acts on the output in the system's equation."""
        if self.transform.is_loop:
            raise UnsupportedError(
                "a loop round a delay has infinitely many poles, and initial values do not fix its state"
            )
        top = self.transform.top
        total = RationalFunction.sum([top.vanished, *top.terms.values()])
        return RationalFunction(1, (), total.bottom)
