"""The exact signal."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.errors import UnsupportedError
from symresp.model.context import Context
from symresp.model.origin import ResponseSplit
from symresp.model.terms import Term, terms_of
from symresp.model.time_base import TimeBase
from symresp.model.transform import DelaySum, Transform
from symresp.scalars.field import Scalar
from symresp.scalars.generators import parameters_of
from symresp.scalars.signs import NULL, Condition


@dataclass(frozen=True, eq=False)
class ExactSignal:
    """A function of time that is zero before 0, held by its transform. `reading.causality.exact_signal` builds one."""

    transform: Transform
    series: DelaySum | None  # the transform itself, or the terms of a loop up to `until`; None if it is endless
    context: Context
    until: Scalar | None = None  # set for a loop only
    forcing: tuple[RationalFunction, ...] = ()  # the transforms of the inputs, whose modes print first
    split: ResponseSplit | None = None  # set for a response
    unit: str = ""  # of its values, such as V. What is derived from it has none

    def __reduce__(self) -> tuple[Callable[..., ExactSignal], tuple[object, ...]]:
        """Leave out what is cached."""
        return ExactSignal, tuple(getattr(self, field.name) for field in fields(self))

    @property
    def base(self) -> TimeBase:
        return self.context.base

    @property
    def is_endless(self) -> bool:
        """Whether it starts again in each period, for ever. `model.periodic` then has its closed form."""
        return self.series is None

    @property
    def known(self) -> DelaySum:
        """All terms of the transform. Raises for an endless signal, so that no part is taken for the whole."""
        if self.series is None:
            raise UnsupportedError(
                "this needs finitely many terms, but the signal repeats for ever; "
                "derive it with until=T (--until), or cut it off with inverse_laplace(y, until=T)"
            )
        return self.series

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The known terms in partial fractions. Nothing is factored before this is asked for."""
        return terms_of(self.known, self.context)

    @cached_property
    def parameters(self) -> frozenset[str]:
        """The parameters that the transform and `until` depend on."""
        return self.transform.parameters | parameters_of([self.until])

    @property
    def has_impulses(self) -> bool:
        """Whether something in it has no value, unlike a unit sample."""
        return not self.base.is_discrete and any(function.relative_degree <= 0 for _, function in self.known)

    @property
    def pole_count(self) -> int:
        """The number of poles, summed over all delays and counted with multiplicity."""
        return sum(function.order for _, function in self.known)

    @property
    def poles_may_meet(self) -> bool:
        """Whether this is a case whose equation could not be solved."""
        return any(condition.signs == NULL for condition in self.context.assumptions.conditions)

    def part(self, known: DelaySum, relied_on: Iterable[Condition] = ()) -> ExactSignal:
        """A signal made of some terms or modes of this one. It is that part only while `relied_on` holds."""
        context = replace(self.context, required=self.context.required.given(relied_on))
        known = self.base.gathered(known)
        return ExactSignal(Transform(known), known, context, None, self.forcing, unit=self.unit)
