"""Ranges of time in a problem. One says where an equation holds, or else when its right side is switched on."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from symresp.parsing.source import Source
from symresp.syntax import tree
from symresp.syntax.estimates import estimate
from symresp.syntax.tree import Applied, Constant, Name, Neg, Node, Relation

_INFINITY = Constant("inf")


class Range(NamedTuple):
    lower: Node
    upper: Node

    def holds(self, time: Node) -> bool:
        """Whether a time is known to lie in the range, or at one of its ends."""
        if time in self:
            return True
        lower, middle, upper = map(estimate, (self.lower, time, self.upper))
        return lower is not None and middle is not None and upper is not None and lower <= middle <= upper

    @property
    def is_all_time(self) -> bool:
        """Whether it leaves out nothing after the start."""
        lower = estimate(self.lower)
        return lower is not None and lower <= 0 and estimate(self.upper) == math.inf

    def is_domain_of(self, instants: list[Node]) -> bool:
        """Whether the conditions all lie in it, and not just at 0, as those of a boundary value problem do."""
        return all(map(self.holds, instants)) and any(estimate(time) != 0 for time in instants)


def range_of(condition: Node | None, letter: str) -> Range | None:
    """The ends of a < t < b, t > a or t < b. None for any other condition."""
    if not isinstance(condition, Relation) or Name(letter) not in condition.operands:
        return None
    operands = list(condition.operands)
    if set(condition.operators) <= {">", "≥"}:
        operands.reverse()
    elif not set(condition.operators) <= {"<", "≤"}:
        return None
    place = operands.index(Name(letter))
    return Range([Neg(_INFINITY), *operands][place], [*operands, _INFINITY][place + 1])


def instants_in(nodes: Iterable[Node], letter: str) -> list[Node]:
    """The times of the conditions among some statements."""
    signals = (x for node in nodes if isinstance(node, Relation) for x in tree.parts_of_kind(node, Applied))
    arguments = (x.argument for x in signals if x.argument is not None)
    is_fixed = (x for x in arguments if all(n.role is tree.Role.PARAMETER for n in tree.parts_of_kind(x, Name)))
    return [argument for argument in is_fixed if not tree.mentions(argument, letter)]


def without_idle_ranges(nodes: list[Node], letter: str, is_discrete: bool, typed: Source) -> list[Node]:
    """Take out the ranges that belong to no formula. One that leaves out a condition, or the start, gets a warning."""
    kept = []
    for node in nodes:
        is_range = tree.is_inequality(node) and tree.mentions(node, letter) and not tree.parts_of_kind(node, Applied)
        span = range_of(node, letter) if is_range else None
        starts_recurrence = is_discrete and span is not None and span.upper == _INFINITY
        if not is_range or starts_recurrence:
            kept.append(node)
        elif span is None or not (span.is_all_time or all(map(span.holds, instants_in(nodes, letter) or [tree.ZERO]))):
            typed.doubt(
                f"a range of {letter} belongs to no formula, so the equations are taken to hold for all {letter}; "
                f"to switch an input, write it as in 1 for 0 < {letter} < 2"
            )
    return kept


def is_all_time(condition: Node) -> bool:
    """Whether this is t > 0 or n ≥ 0, which says only where every signal lives."""
    return any(span.is_all_time for letter in "tn" if (span := range_of(condition, letter)))
