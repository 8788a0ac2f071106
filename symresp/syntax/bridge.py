"""SymPy on demand. It loads on first use, since it takes longer to import than most jobs take."""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, TypeGuard

if TYPE_CHECKING:
    from sympy import Basic, MatrixBase


def sympy() -> ModuleType:
    """The module itself."""
    return import_module("sympy")


def is_sympy(value: object) -> TypeGuard[Basic]:
    """Whether this is an object of SymPy, found without loading it."""
    return "sympy" in sys.modules and isinstance(value, sympy().Basic)


def is_sympy_matrix(value: object) -> TypeGuard[MatrixBase]:
    """Whether a value is a SymPy matrix. A mutable one is no `Basic`, so `is_sympy` misses it."""
    return "sympy" in sys.modules and isinstance(value, sympy().MatrixBase)
