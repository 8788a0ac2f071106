"""Lists of values, from lists, arrays, vectors and text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Protocol, runtime_checkable

from symresp import limits
from symresp.errors import InvalidError, WrongTypeError
from symresp.parsing.lists import split_entries
from symresp.reading.constants import read_scalar, read_value
from symresp.reading.numpy_polynomials import is_numpy_polynomial
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar


@runtime_checkable
class _Shaped(Protocol):
    """An array of NumPy or a matrix of SymPy."""

    shape: tuple[int, ...]

    def __getitem__(self, index: tuple[int, int]) -> object: ...


def _vector_entries(matrix: _Shaped, what: str) -> list[object]:
    rows, columns = matrix.shape
    if min(rows, columns) > 1:
        raise InvalidError(f"{what} must be a list, not a matrix")
    return [matrix[row, column] for row in range(rows) for column in range(columns)]


def _unwrapped(entry: object) -> object:
    """An entry of a column that is written as rows of one."""
    if isinstance(entry, list | tuple) and len(entry) == 1:
        return entry[0]
    return entry


def is_listed(values: object) -> bool:
    """Whether this is a list or an array, and not text or one value."""
    return isinstance(values, list | tuple | range) or bool(getattr(values, "shape", ()))


def entries(values: object, what: str) -> list[object]:
    """The entries of a list, an array, a vector, or text such as "1, 2"; one value is a list of one."""
    if values is None:
        return []
    if isinstance(values, str):
        return list(split_entries(values))
    if isinstance(values, Mapping | set | bytes) or is_numpy_polynomial(values):
        raise WrongTypeError(f"{what} must be a list, not {type(values).__name__}")
    if isinstance(values, _Shaped) and len(values.shape) == 2:
        return _vector_entries(values, what)
    if not isinstance(values, Iterable) or getattr(values, "shape", None) == ():
        return [values]
    return [_unwrapped(entry) for entry in values]


def read_values(values: object, scope: Scope, what: str) -> list[Scalar]:
    """Read the values of conditions as `read_scalars` does, but allow units in text."""
    listed = entries(values, what)
    limits.DEGREE.check(len(listed) - 1)
    return [read_value(value, scope) for value in listed]


def read_scalars(values: object, scope: Scope, what: str) -> list[Scalar]:
    """The exact values of the entries. `what` begins an error."""
    listed = entries(values, what)
    limits.DEGREE.check(len(listed) - 1)
    return [read_scalar(value, scope) for value in listed]
