"""Conditions on one parameter, solved as intervals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from symresp.errors import UndefinedError
from symresp.numeric.real_roots import RealRoot, cut_axis
from symresp.scalars.field import Scalar
from symresp.scalars.generators import scalar_parameters
from symresp.scalars.properties import as_fraction_in
from symresp.scalars.signs import Assumptions, Condition


class End(NamedTuple):
    """One end of an interval."""

    root: RealRoot
    is_included: bool


class Interval(NamedTuple):
    """An interval of the real line. None stands for an infinite end."""

    low: End | None
    high: End | None


def _hold(conditions: Sequence[Condition], name: str, value: Scalar | None) -> bool:
    if value is None:
        return False
    try:
        return not any(condition.substitute({name: value}).is_false for condition in conditions)
    except UndefinedError:
        return False


def intervals_of(strict: Sequence[Condition], name: str, assumptions: Assumptions) -> list[Interval] | None:
    """The intervals of a parameter in which strict conditions and its simple assumptions hold; None unless rational."""
    conditions = list(strict)
    for assumed in assumptions.conditions:
        fraction = as_fraction_in(assumed.value, name)
        if scalar_parameters(assumed.value) == {name} and fraction and all(side.degree() <= 2 for side in fraction):
            conditions.append(assumed)
    fractions = [as_fraction_in(condition.value, name) for condition in conditions]
    if any(fraction is None for fraction in fractions):
        return None
    axis = cut_axis(side for fraction in fractions if fraction for side in fraction)
    ends = [End(root, _hold(conditions, name, root.exact)) for root in axis.roots]
    found: list[Interval] = []
    for low, sample, high in zip([None, *ends], axis.samples, [*ends, None]):
        if not _hold(conditions, name, sample):
            if low is not None and low.is_included and not (found and found[-1].high is low):
                found.append(Interval(low, low))
        elif found and low is not None and low.is_included and found[-1].high is low:
            found[-1] = Interval(found[-1].low, high)
        else:
            found.append(Interval(low, high))
    return found
