"""A signal as a formula, with the conditions under which that holds and the names that it uses."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial

from symresp.errors import InvalidError
from symresp.model.signal import ExactSignal
from symresp.model.terms import Impulse
from symresp.model.wrapper import remembered
from symresp.printing.display import Cell, Statement, labelled
from symresp.printing.formulas.formula import Layout, RightSide
from symresp.printing.formulas.modes import Rename
from symresp.printing.results.where import with_where_clause
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.syntax import tree
from symresp.syntax.names import canonical
from symresp.syntax.tree import Node


@remembered
def layout_of(y: ExactSignal) -> Layout:
    """The layout of a signal, which holds its terms in the order of print."""
    typed = [factor for _, function in y.known for factor, _ in function.bottom]
    return Layout(y.terms, y.context, y.forcing, typed)


def formula_of(y: ExactSignal, style: Style, rename: Rename | None = None) -> RightSide:
    """The right side of y(t) = …. It has no names of a "where" clause, unless `rename` brings them in."""
    return layout_of(y).formula(style, y.context.decimal, y.poles_may_meet, rename)


def remarks_of(y: ExactSignal) -> list[Cell]:
    """The conditions that follow "for" after a signal's formula."""
    remarks: list[Cell] = []
    if layout_of(y).parameters and not y.poles_may_meet:
        remarks += layout_of(y).remarks()
    if y.until is not None:
        remarks.append(tree.Relation((y.base.time, scalar_tree(y.until)), ("≤",)))
    return remarks


def statement_of(y: ExactSignal, style: Style, fixed: Collection[str] = ()) -> Statement:
    """The formula with its label, its remarks and its "where" clause.

    `fixed` are the parameters of the condition that is printed with a case. The formula may use them.
    """
    if style.variable and canonical(style.variable) in y.parameters:
        raise InvalidError(f"{style.variable} is a parameter of this signal, so it cannot be the time as well")
    layout = layout_of(y)
    write = partial(layout.formula, style, y.context.decimal, y.poles_may_meet)
    formula = write()
    node, definitions = with_where_clause(formula, write, layout, style, fixed)
    return Statement.of(labelled(style, y.base.time), node, formula.rounded, remarks_of(y), definitions)


def impulses_tree(impulses: Sequence[Impulse], elapsed: Node, number: Numerals) -> Node:
    """The sum of impulses at one time."""
    return tree.add(
        tree.multiply([number(weight), tree.call("delta", elapsed, tree.integer(order))]) for order, weight in impulses
    )
