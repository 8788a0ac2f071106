"""Conditions on parameters as a book gives them: solved for one parameter, and joined into chains."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from symresp.numeric.intervals import End, Interval
from symresp.numeric.real_roots import RealRoot
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import condition_tree
from symresp.scalars.field import Scalar
from symresp.scalars.generators import parameters_of, scalar_parameters
from symresp.scalars.properties import as_fraction_in, is_constant, term_count
from symresp.scalars.signs import POSITIVE, Assumptions, Condition
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node, Relation


def _below(end: End) -> str:
    return "≤" if end.is_included else "<"


def intervals_tree(name: str, intervals: Sequence[Interval], write: Callable[[RealRoot], Node]) -> Node:
    """Intervals as inequalities, as in 0 < K < 6 or K > 9. There must be one, and not the whole line."""
    chains: list[Node] = []
    for low, high in intervals:
        if low is not None and high is not None:
            chains.append(Relation((write(low.root), Name(name), write(high.root)), (_below(low), _below(high))))
        elif high is not None:
            chains.append(Relation((Name(name), write(high.root)), (_below(high),)))
        elif low is not None:
            chains.append(Relation((Name(name), write(low.root)), ("≥" if low.is_included else ">",)))
    first, last = intervals[0], intervals[-1]
    is_punctured_line = len(intervals) == 2 and first.low is None and last.high is None and first.high is last.low
    if is_punctured_line and first.high is not None:
        return Relation((Name(name), write(first.high.root)), ("≠",))
    return chains[0] if len(chains) == 1 else tree.call("or", *chains)


class _Bound(NamedTuple):
    """A condition that is solved for a parameter."""

    value: Scalar
    is_lower: bool
    condition: Condition


def _bounds_on(name: str, conditions: Sequence[Condition], assumptions: Assumptions) -> list[_Bound]:
    """The conditions that are linear in a parameter, with a slope whose sign follows from those free of it."""
    known = assumptions.given(c for c in conditions if name not in scalar_parameters(c.value))
    found = []
    for condition in conditions:
        fraction = as_fraction_in(condition.value, name)
        if fraction is None or condition.signs != POSITIVE:
            continue
        top, bottom = fraction
        if top.degree() == 1 and bottom.degree() == 0:
            sign = known.strict_sign(top[1] / bottom[0])
            if sign:
                found.append(_Bound(-top[0] / top[1], sign > 0, condition))
    return found


def _chain(name: str, bounds: Sequence[_Bound], number: Numerals) -> list[Node]:
    lower = [number(bound.value) for bound in bounds if bound.is_lower]
    upper = [number(bound.value) for bound in bounds if not bound.is_lower]
    chains: list[Node] = []
    if lower and upper:
        chains.append(Relation((lower.pop(0), Name(name), upper.pop(0)), ("<", "<")))
    chains += [Relation((Name(name), value), (">",)) for value in lower]
    return chains + [Relation((Name(name), value), ("<",)) for value in upper]


def conditions_tree(conditions: Sequence[Condition], assumptions: Assumptions, number: Numerals) -> Node:
    """Conditions that all hold. Each is solved for a gain if it can be, or else for the parameter with most bounds."""
    pending = list(conditions)
    solved: list[Node] = []
    while pending:
        options = {name: _bounds_on(name, pending, assumptions) for name in parameters_of(c.value for c in pending)}
        is_plain = {
            name: all(term_count(x.value) <= 4 or is_constant(x.value) for x in options[name]) for name in options
        }
        names = [name for name in sorted(options) if options[name] and is_plain[name]]
        if not names:
            break
        name = max(names, key=lambda name: (name.startswith("K"), len(options[name]), name.startswith("k")))
        solved = _chain(name, options[name], number) + solved
        used = [bound.condition for bound in options[name]]
        pending = [condition for condition in pending if condition not in used]
    parts = [*solved, *map(condition_tree, pending)]
    return parts[0] if len(parts) == 1 else tree.call("and", *parts)
