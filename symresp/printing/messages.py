"""Exact values and trees as the short text that messages quote."""

from __future__ import annotations

from collections.abc import Iterable

from symresp.model.time_base import TimeBase
from symresp.printing.values.scalar_trees import condition_tree, polynomial_tree, scalar_tree
from symresp.printing.writers.text import to_text
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly
from symresp.scalars.signs import Condition
from symresp.syntax.tree import Node

_LONGEST_QUOTE = 80


def quote(node: Node) -> str:
    """The text of a tree, cut short if it is long."""
    text = to_text(node)
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "…"


def describe(value: Scalar) -> str:
    """A scalar as text."""
    return to_text(scalar_tree(value))


def describe_conditions(conditions: Iterable[Condition]) -> str:
    """Conditions as text, with commas between them."""
    return ", ".join(to_text(condition_tree(condition)) for condition in conditions)


def describe_poles(factor: Poly, base: TimeBase) -> str:
    """The roots of a monic factor, as in "the pole at s = -2"."""
    if factor.degree() == 1:
        return f"the pole at {base.frequency.name} = {describe(-factor[0])}"
    return f"the poles where {to_text(polynomial_tree(factor, base.frequency))} = 0"
