"""Splitting the parameters of a set of solutions into regions, each with its own modes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from symresp.algebra.rational import RationalFunction
from symresp.equations.solution_set import SolutionSet
from symresp.errors import UnsupportedError
from symresp.model import cases
from symresp.model.transform import DelaySum, Transform
from symresp.printing.messages import describe_conditions
from symresp.reading.scope import Scope
from symresp.scalars.elementary import substitute
from symresp.scalars.field import parameter
from symresp.scalars.signs import NULL, Condition


class Region(NamedTuple):
    conditions: Sequence[Condition]
    solutions: SolutionSet


def regions_of(solutions: SolutionSet) -> list[Region]:
    """The cases of a generic combination of all the transforms in the set."""
    context = solutions.context
    transforms = [split.total for split in solutions.member.values()]
    transforms += [Transform.of(function) for direction in solutions.directions for function in direction.values()]
    transforms += [kernel for vector in solutions.kernels.values() for kernel in vector.values()]
    parts = [solutions.signal(transform).known for transform in transforms if transform.top]
    combination = DelaySum.sum(part.times(RationalFunction(parameter(f"@{k}"))) for k, part in enumerate(parts))
    regions = []
    for case in cases.split(combination, context):
        conditions = cases.without_redundancy(case.conditions, context.assumptions)
        is_broken = any(condition.substitute(case.values).is_false for condition in context.required.conditions)
        if case.unsolved or is_broken:
            raise UnsupportedError(
                f"the case {describe_conditions(conditions)} must be solved separately; put its values into the problem"
            )
        fixed = [condition for condition in case.conditions if condition.signs == NULL]
        scope = Scope(replace(context, assumptions=case.assumptions, required=context.required.given(fixed)))
        change = partial(substitute, values=case.values, sign_of=case.assumptions.sign)
        regions.append(Region(conditions, solutions.map(change, scope)))
    return regions
