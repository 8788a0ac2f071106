"""Answers with vectors and matrices in them, multiplied out to one tree for each entry."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq

from symresp import limits
from symresp.errors import InvalidError, UnsupportedError
from symresp.printing.messages import quote
from symresp.syntax import tree
from symresp.syntax.arrays import Rows, dot, has_array, matrix_product, transposed
from symresp.syntax.tree import Call, Constant, Neg, Node, Number, Power, Product, Ratio, Sum

_LARGEST_INVERSE = 5  # by cofactors
_MINUS_ONE = Neg(tree.ONE)


def size_text(rows: Rows) -> str:
    """Write the size of a matrix, such as 2×3."""
    return f"{len(rows)}×{len(rows[0])}"


def _scaled(rows: Rows, factors: Sequence[Node]) -> Rows:
    return [[tree.ZERO if x == tree.ZERO else tree.multiply([*factors, x]) for x in row] for row in rows]


def _added(first: Rows, second: Rows) -> Rows:
    if len(first) == 1 and size_text(transposed(first)) == size_text(second):
        first = transposed(first)
    if len(second) == 1 and size_text(transposed(second)) == size_text(first):
        second = transposed(second)
    if size_text(first) != size_text(second):
        raise InvalidError(f"a {size_text(first)} and a {size_text(second)} matrix cannot be added")
    return [[tree.add(pair) for pair in zip(upper, lower)] for upper, lower in zip(first, second)]


def _multiplied(first: Rows, second: Rows) -> Rows:
    if len(first[0]) != len(second):
        raise InvalidError(f"a {size_text(first)} matrix cannot multiply a {size_text(second)} one")
    product = matrix_product(first, second)
    limits.TERMS.check(sum(tree.size(entry) for row in product for entry in row))
    return product


def _cofactor(rows: Rows, row: int, column: int) -> Node:
    minor = [[x for k, x in enumerate(line) if k != column] for i, line in enumerate(rows) if i != row]
    return tree.negate(determinant(minor)) if (row + column) % 2 else determinant(minor)


def determinant(rows: Rows) -> Node:
    """By cofactors."""
    if not rows:
        return tree.ONE
    return dot(rows[0], (_cofactor(rows, 0, column) for column in range(len(rows))))


def _inverse(rows: Rows) -> Rows:
    size = len(rows)
    if size != len(rows[0]) or size > _LARGEST_INVERSE:
        raise UnsupportedError(f"write out the inverse of the {size_text(rows)} matrix")
    bottom = determinant(rows)
    return [[Ratio(_cofactor(rows, column, row), bottom) for column in range(size)] for row in range(size)]


def _multiple_of_identity(term: Node, size: int) -> Rows:
    """Beside matrices, I is the identity, though it was read as the imaginary unit."""
    weight = tree.rewrite(term, lambda x: tree.ONE if x == Constant("j") else None)
    if weight == term:
        raise InvalidError(f"{quote(term)} is a scalar, and cannot be added to a vector or a matrix")
    return [[weight if row == column else tree.ZERO for column in range(size)] for row in range(size)]


def entries_of(node: Node) -> Rows:
    """The entries of a tree that has an array in it. A list is a column."""
    match node:
        case Call("matrix", lines):
            return [tree.children(line) for line in lines]
        case Call("list", entries) if not any(map(has_array, entries)):
            return [[entry] for entry in entries]
        case Call("group", (inside,)):
            return entries_of(inside)
        case Neg(operand):
            return _scaled(entries_of(operand), [_MINUS_ONE])
        case Sum(terms):
            total = reduce(_added, [entries_of(term) for term in terms if has_array(term)])
            return reduce(_added, [_multiple_of_identity(x, len(total)) for x in terms if not has_array(x)], total)
        case Product(factors):
            product = reduce(_multiplied, [entries_of(factor) for factor in factors if has_array(factor)])
            return _scaled(product, [factor for factor in factors if not has_array(factor)])
        case Ratio(top, bottom) if not has_array(bottom):
            return [[x if x == tree.ZERO else Ratio(x, bottom) for x in row] for row in entries_of(top)]
        case Power(base, exponent) if exponent == _MINUS_ONE:
            return _inverse(entries_of(base))
        case Power(base, Number(fmpq() as count)) if count.q == 1 and 1 <= count <= limits.STATES.most:
            return reduce(_multiplied, [entries_of(base)] * int(count.p))
    raise UnsupportedError(f"only sums, products and inverses of matrices can be read, not {quote(node)}")
