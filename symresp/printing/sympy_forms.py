"""Trees and scalars in the user's SymPy symbols. SymPy loads when one of these is first called."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import fmpq

from symresp.model.context import Context
from symresp.model.discrete import DiscreteTime
from symresp.printing.values.scalar_trees import expanded_tree, scalar_tree
from symresp.scalars.field import Scalar
from symresp.scalars.properties import is_constant
from symresp.syntax.tree import Node

if TYPE_CHECKING:
    import sympy


def sympy_of(node: Node, context: Context, **replacements: sympy.Expr) -> sympy.Expr:
    """The SymPy expression of a tree. Each keyword replaces the name that it spells."""
    from symresp.printing.writers.to_sympy import to_sympy

    return to_sympy(node, dict(context.symbols) | replacements)


def sympy_scalar(value: Scalar, context: Context) -> sympy.Expr:
    """A scalar in SymPy: multiplied out if it is a constant, and factored otherwise."""
    node = expanded_tree(value) if is_constant(value) else scalar_tree(value)
    return sympy_of(node, context)


def sympy_sample_time(context: Context) -> sympy.Expr | bool:
    """The sample time as python-control gives it: 0 in continuous time, and True if it was not stated."""
    if not isinstance(context.base, DiscreteTime):
        return sympy_scalar(fmpq(0), context)
    return True if context.base.sample_time is None else sympy_scalar(context.base.sample_time, context)
