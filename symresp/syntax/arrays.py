"""Matrices whose entries are trees."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from symresp.syntax import tree
from symresp.syntax.tree import Call, Node

Rows = Sequence[Sequence[Node]]


def has_array(node: Node) -> bool:
    """Whether a vector or a matrix stands anywhere in a tree."""
    return any(part.function in ("matrix", "list") for part in tree.parts_of_kind(node, Call))


def transposed(rows: Rows) -> tuple[tuple[Node, ...], ...]:
    """The columns of a matrix."""
    return tuple(zip(*rows))


def times(left: Node, right: Node) -> Node:
    """The product of two entries, which is a plain 0 if either is."""
    return tree.ZERO if tree.ZERO in (left, right) else tree.multiply([left, right])


def dot(row: Iterable[Node], column: Iterable[Node]) -> Node:
    """The sum of the products of two lines of entries."""
    return tree.add(map(times, row, column))


def matrix_product(left: Rows, right: Rows) -> tuple[tuple[Node, ...], ...]:
    """The product of two matrices whose sizes fit."""
    columns = transposed(right)
    return tuple(tuple(dot(row, column) for column in columns) for row in left)
