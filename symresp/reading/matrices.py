"""Matrices in any common spelling, and the state-space model that they make."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from symresp import limits
from symresp.errors import InvalidError
from symresp.model.state import Matrix, StateModel, identity, zeros
from symresp.parsing.lists import split_matrix
from symresp.reading.constants import read_scalar
from symresp.reading.numpy_polynomials import is_numpy_polynomial
from symresp.reading.scope import Scope


class GivenMatrices(NamedTuple):
    """The matrices of a model as the user gave them. None stands for one that is left out."""

    a: object
    b: object = None
    c: object = None
    d: object = None
    e: object = None


def _rows_of(value: object) -> list[list[object]]:
    """A flat list is one row."""
    if isinstance(value, str):
        return [list(row) for row in split_matrix(value)]
    if hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, Iterable) or is_numpy_polynomial(value):
        return [[value]]
    items = list(value)
    if all(isinstance(item, Iterable) and not isinstance(item, str) for item in items):
        return [list(item) for item in items]
    return [items]


def read_matrix(value: object, name: str, scope: Scope) -> Matrix:
    """Read a matrix from lists, an array, a SymPy matrix or text. An error begins with `name`."""
    rows = _rows_of(value)
    lengths = {len(row) for row in rows}
    limits.STATES.check(max([len(rows), *lengths]))
    if len(lengths) != 1 or 0 in lengths:
        raise InvalidError(f"{name} must have rows of equal length, and not be empty")
    return tuple(tuple(read_scalar(entry, scope) for entry in row) for row in rows)


def _shaped(matrix: Matrix, name: str, rows: int | None = None, columns: int | None = None) -> Matrix:
    """Check the shape. A single row or column is turned if that makes it fit."""
    height, width = len(matrix), len(matrix[0])
    if rows in (None, height) and columns in (None, width):
        return matrix
    if 1 in (height, width) and rows in (None, width) and columns in (None, height):
        return tuple(zip(*matrix))
    needed = [f"{count} {word}" for count, word in ((rows, "rows"), (columns, "columns")) if count is not None]
    raise InvalidError(f"{name} is {height}×{width}, but it must have {' and '.join(needed)}")


def read_state_model(given: GivenMatrices, scope: Scope) -> StateModel:
    """Read a state model. Without B there is no input, and without C the outputs are the states."""
    a = read_matrix(given.a, "A", scope)
    size = len(a)
    if len(a[0]) != size:
        raise InvalidError(f"A must be square, but it is {size}×{len(a[0])}")
    b, c, e = zeros(size, 0), identity(size), identity(size)
    if given.b is not None:
        b = _shaped(read_matrix(given.b, "B", scope), "B", rows=size)
    if given.c is not None:
        c = _shaped(read_matrix(given.c, "C", scope), "C", columns=size)
    if given.e is not None:
        e = _shaped(read_matrix(given.e, "E", scope), "E", size, size)
    outputs, inputs = len(c), len(b[0])
    d = read_matrix(0 if given.d is None else given.d, "D", scope)
    d = zeros(outputs, inputs) if d == zeros(1, 1) else _shaped(d, "D", outputs, inputs)
    return StateModel(a, b, c, d, e, scope.context)
