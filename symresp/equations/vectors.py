"""Statements between vectors, written out entry by entry. The entries of x are x1, x2, …."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from symresp import limits
from symresp.equations.integral_terms import has_signal
from symresp.errors import InvalidError, UnsupportedError
from symresp.printing.messages import quote
from symresp.syntax import tree
from symresp.syntax.arrays import has_array, matrix_product, times, transposed
from symresp.syntax.names import alias
from symresp.syntax.tree import Applied, Call, Name, Neg, Node, Product, Ratio, Relation, Sum


@dataclass(frozen=True)
class _Array:
    """A matrix of trees. A scalar has one entry, and a vector one column."""

    rows: tuple[tuple[Node, ...], ...]
    may_be_row: bool = False  # it was typed as a plain list

    @staticmethod
    def column(entries: Sequence[Node], may_be_row: bool = False) -> _Array:
        return _Array(tuple((entry,) for entry in entries), may_be_row)

    @property
    def columns(self) -> tuple[tuple[Node, ...], ...]:
        return transposed(self.rows)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    @property
    def scalar(self) -> Node | None:
        return self.rows[0][0] if self.shape == (1, 1) else None

    def map(self, change: Callable[[Node], Node]) -> _Array:
        return replace(self, rows=tuple(tuple(map(change, row)) for row in self.rows))


def by_entries(
    statements: list[Relation], marked: frozenset[str]
) -> tuple[list[Relation], Mapping[str, tuple[str, ...]]]:
    """The statements between scalars, and the entries of each vector. `marked` names were typed as vectors."""
    if not any(map(has_array, statements)):
        if marked:
            raise InvalidError(
                f"nothing gives the size of the vector {min(marked)}; write its matrix, as A = [0 1; -2 -3]"
            )
        return statements, {}
    expansion = _Expansion(statements)
    return [entry for statement in statements for entry in expansion.entries(statement)], expansion.vectors


def _entry_names(name: str, size: int) -> tuple[str, ...]:
    return tuple(f"{name}{index}" for index in range(1, size + 1))


class _Expansion:
    """A signal is a vector if a matrix multiplies it, or if it is added or equated to a vector."""

    def __init__(self, statements: list[Relation]) -> None:
        self.vectors: dict[str, tuple[str, ...]] = {}
        self._entries: dict[str, str] = {}  # by alias, so that x_1 is x1
        nodes = [node for statement in statements for node in tree.walk(statement)]
        for node in nodes:
            if isinstance(node, Product):
                self._note_multiplied(node)
        known = -1
        while known < len(self.vectors):
            known = len(self.vectors)
            for node in nodes:
                if isinstance(node, Sum | Relation):
                    self._note_added(node)

    def _note_multiplied(self, node: Product) -> None:
        size = 1
        for factor in node.factors:
            if has_signal(factor):
                self._make_vector(factor, size)
            elif has_array(factor):
                _, size = self._value(factor).shape

    def _note_added(self, node: Sum | Relation) -> None:
        parts = tree.children(node)
        size = max(self._height(part) for part in parts)
        for part in parts:
            self._make_vector(part, size)

    def _height(self, node: Node) -> int:
        """The number of rows, where not all signals are yet known to be vectors."""
        try:
            return len(self._value(node).rows)
        except InvalidError:
            return 1

    def _make_vector(self, node: Node, size: int) -> None:
        if isinstance(node, Sum):
            for term in node.terms:
                self._make_vector(term, size)
            return
        names = {part.name for part in tree.walk(node) if isinstance(part, Applied)}
        if size == 1 or len(names) != 1 or has_array(node):
            return
        (name,) = names
        if name not in self.vectors and alias(name) not in self._entries:
            limits.STATES.check(size)
            self.vectors[name] = _entry_names(name, size)
            self._entries |= {alias(entry): entry for entry in self.vectors[name]}

    def entries(self, statement: Relation) -> list[Relation]:
        sides = self._alike(statement)
        by_side = [[entry for row in side.rows for entry in row] for side in sides]
        return [Relation(operands, statement.operators) for operands in zip(*by_side)]

    def _alike(self, node: Sum | Relation) -> list[_Array]:
        """The parts, all in one shape. Beside an array, 0 is zero, and a name a vector of names."""
        values = [self._value(part) for part in tree.children(node)]
        shape = max(value.shape for value in values)
        widened = [value if value.shape == shape else _widened(value.scalar, *shape) for value in values]
        found = [value for value in widened if value is not None]
        if len(found) < len(values):
            sizes = " and ".join(dict.fromkeys("{}×{}".format(*value.shape) for value in values))
            raise InvalidError(f"the sizes in {quote(node)} do not fit: its parts are {sizes}")
        return found

    def _value(self, node: Node) -> _Array:
        match node:
            case Applied(name) if name in self.vectors:
                return _Array.column([replace(node, name=entry) for entry in self.vectors[name]])
            case Applied(name) if alias(name) in self._entries:
                return _Array.column([replace(node, name=self._entries[alias(name)])])
            case Name(name) if alias(name) in self._entries:
                return _Array.column([Applied(self._entries[alias(name)])])
            case Call("list", entries) | Call("matrix", (Call("list", entries),)):
                return _Array.column([self._scalar(entry, node) for entry in entries], may_be_row=True)
            case Call("matrix", rows):
                return _Array(tuple(tuple(self._scalar(x, node) for x in tree.children(row)) for row in rows))
            case Neg(operand):
                return self._value(operand).map(tree.negate)
            case Ratio(top, bottom):
                divisor = self._scalar(bottom, node)
                return self._value(top).map(lambda entry: Ratio(entry, divisor))
            case Call("diff" | "integral" as function, (operand, *rest)):
                return self._value(operand).map(lambda entry: tree.call(function, entry, *rest))
            case Sum():
                by_row = zip(*(term.rows for term in self._alike(node)))
                return _Array(tuple(tuple(map(tree.add, zip(*rows))) for rows in by_row))
            case Product(factors):
                result = self._value(factors[-1])
                for factor in reversed(factors[:-1]):
                    result = _product(self._value(factor), result, node)
                return result
        return _Array.column([tree.rewrite(node, lambda part: None if part is node else self._scalar(part, node))])

    def _scalar(self, node: Node, quoted: Node) -> Node:
        scalar = self._value(node).scalar
        if scalar is None:
            raise UnsupportedError(
                f"in {quote(quoted)}, a vector or a matrix may only be added, multiplied, differentiated or integrated"
            )
        return scalar


def _widened(scalar: Node | None, height: int, width: int) -> _Array | None:
    if scalar == tree.ZERO:
        return _Array(((tree.ZERO,) * width,) * height)
    if isinstance(scalar, Neg):
        opposite = _widened(scalar.operand, height, width)
        return opposite and opposite.map(tree.negate)
    if isinstance(scalar, Name) and scalar.role is tree.Role.PARAMETER and width == 1:
        return _Array.column([Name(entry) for entry in _entry_names(scalar.name, height)])
    return None


def _product(left: _Array, right: _Array, quoted: Node) -> _Array:
    left_scalar, right_scalar = left.scalar, right.scalar
    if left_scalar is not None:
        return right.map(lambda entry: times(left_scalar, entry))
    if right_scalar is not None:
        return left.map(lambda entry: times(entry, right_scalar))
    rows = left.columns if left.may_be_row else left.rows
    if len(rows[0]) != len(right.rows):
        raise InvalidError(
            f"the sizes in {quote(quoted)} do not fit: rows of {len(rows[0])} meet columns of {len(right.rows)}"
        )
    return _Array(matrix_product(rows, right.rows))
