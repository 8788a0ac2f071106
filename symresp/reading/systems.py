"""Systems from coefficients, from roots, and from the objects of python-control, SciPy and SymPy."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from flint import fmpq

from symresp import limits
from symresp.algebra.factoring import Factors, merge, pair_conjugates
from symresp.algebra.rational import RationalFunction, check_size
from symresp.errors import InvalidError, UnsupportedError, WrongTypeError
from symresp.model.continuous import CONTINUOUS
from symresp.model.discrete import DISCRETE
from symresp.model.state import StateModel
from symresp.model.transform import Transform
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.formulas import parse_transform
from symresp.parsing.lists import is_list_text
from symresp.reading.constants import read_scalar, read_time
from symresp.reading.lists import entries, read_scalars
from symresp.reading.matrices import GivenMatrices, read_state_model
from symresp.reading.numpy_polynomials import is_numpy_polynomial
from symresp.reading.scope import Scope
from symresp.reading.sympy_systems import SEVERAL_PORTS, is_sympy_system, state_matrices, transform_rows
from symresp.reading.transforms import read_operand
from symresp.scalars.polynomials import poly
from symresp.scalars.signs import POSITIVE, Condition
from symresp.syntax import bridge, tree


def _side(value: object, scope: Scope) -> Transform:
    if isinstance(value, str):
        is_list = is_list_text(value)
    else:
        is_list = isinstance(value, Iterable) and not is_numpy_polynomial(value)
    if not is_list:
        return read_operand(value, scope)
    coefficients = read_scalars(value, scope, "the coefficients")
    if not coefficients:
        raise InvalidError("a list of coefficients is empty")
    return Transform.of(RationalFunction.of(poly(coefficients[::-1])))


def _names_in(side: object, scope: Scope) -> set[str]:
    """The names in a side that is a formula in text or SymPy."""
    if isinstance(side, str) and not is_list_text(side):
        return tree.names(parse_transform(side, scope.parameters, scope.base.frequency.name))
    return set(map(str, side.free_symbols)) if bridge.is_sympy(side) else set()


def read_quotient(numerator: object, denominator: object, scope: Scope) -> Transform:
    """Read a numerator and a denominator, each falling coefficients or a transform. Beside s, z is a parameter."""
    sides = (numerator, denominator)
    if not scope.base.is_discrete and any(isinstance(side, str) and "z" in side for side in sides):
        names = {name for side in sides for name in _names_in(side, scope)}
        if {"s", "z"} <= names:
            scope.parameters |= {"z"}
    return _side(numerator, scope) / _side(denominator, scope)


def _linear_factors(roots: object, scope: Scope, what: str) -> Factors:
    counted = list(roots.items()) if isinstance(roots, Mapping) else [(root, 1) for root in entries(roots, what)]
    limits.DEGREE.check(len(counted))
    parts = []
    for root, multiplicity in counted:
        factor = poly([-read_scalar(root, scope), fmpq(1)])
        parts.append((factor, limits.DEGREE.count(multiplicity, "a multiplicity")))
    paired = pair_conjugates(merge(parts))
    check_size(paired)
    return paired


def read_roots(zeros: object, poles: object, gain: object, scope: Scope) -> Transform:
    """Read gain·Π(s - zero)/Π(s - pole) from lists of roots or from dictionaries of multiplicities."""
    top = _linear_factors(zeros, scope, "the zeros")
    bottom = _linear_factors(poles, scope, "the poles")
    return Transform.of(RationalFunction(read_scalar(gain, scope), top, bottom))


def read_sample_time(dt: object, scope: Scope) -> Scope:
    """Make time discrete unless `dt` is None or 0, and return the scope. True leaves the sample time unstated."""
    if dt is True:
        scope.adopt(DISCRETE)
    elif dt is not None and dt is not False and (period := read_time(dt, scope)):
        scope.adopt(DISCRETE.sampled_every(period))
        scope.assume([Condition(period, POSITIVE)])
    return scope


def _is_of_another_library(value: object, scope: Scope) -> bool:
    """Whether this is a system of python-control or SciPy. If so, the scope gets its time base."""
    if isinstance(value, Wrapper) or not hasattr(value, "dt"):
        return False
    is_sampled = any(kind.__name__ == "dlti" for kind in type(value).__mro__)  # SciPy's, even with dt=None
    fits_both = value.dt is None and hasattr(value, "ninputs")  # python-control's
    read_sample_time(value.dt or is_sampled, scope)
    if not value.dt and not is_sampled and not fits_both:
        scope.adopt(CONTINUOUS)
    return True


def _has_no_states(value: object) -> bool:
    return (
        not isinstance(value, Wrapper)
        and hasattr(value, "dt")
        and getattr(getattr(value, "A", None), "size", None) == 0
    )


def state_model_of(value: object, scope: Scope) -> StateModel | None:
    """A state-space model of ours or of another library. None for anything else."""
    model = model_of(value) if isinstance(value, Wrapper) else None
    if isinstance(model, StateModel):
        scope.include(model.context)
        return model
    matrices = None
    if is_sympy_system(value):
        matrices = state_matrices(value)
    elif _is_of_another_library(value, scope) and hasattr(value, "A"):
        matrices = GivenMatrices(*(getattr(value, name) for name in "ABCD"))
    if _has_no_states(value):
        raise InvalidError("this system has no states, so it is a plain gain; use tf()")
    return None if matrices is None else read_state_model(matrices, scope)


def _rows_of_library(system: object, scope: Scope) -> list[tuple[Transform, ...]]:
    if _has_no_states(system) and hasattr(system, "D"):
        return [tuple(read_operand(gain, scope) for gain in row) for row in system.D]
    if hasattr(system, "gain") and hasattr(system, "zeros") and hasattr(system, "poles"):
        return [(read_roots(system.zeros, system.poles, system.gain, scope),)]
    if not hasattr(system, "num") or not hasattr(system, "den"):
        raise WrongTypeError(f"a {type(system).__name__} has no transfer function")
    if hasattr(system, "ninputs"):  # python-control has a numerator and a denominator for each pair
        rows = zip(system.num, system.den)
        return [tuple(read_quotient(num, den, scope) for num, den in zip(nums, dens)) for nums, dens in rows]
    numerators = [system.num] if getattr(system.num, "ndim", 1) == 1 else system.num  # SciPy has one for each output
    return [(read_quotient(num, system.den, scope),) for num in numerators]


def transfer_rows_of(value: object, scope: Scope) -> list[tuple[Transform, ...]] | None:
    """The transfer functions of a state-space model or of another library's system. None for anything else."""
    if is_sympy_system(value):
        return transform_rows(value, lambda expr: read_operand(expr, scope), scope)
    model = None if _has_no_states(value) else state_model_of(value, scope)
    if model is not None:
        return model.transfer_rows()
    return _rows_of_library(value, scope) if _is_of_another_library(value, scope) else None


def single_system_of(value: object, scope: Scope) -> Transform | None:
    """The transfer function of a model or a foreign system with one input and one output. Else None."""
    rows = transfer_rows_of(value, scope)
    if rows is None:
        return None
    if len(rows) > 1 or len(rows[0]) > 1:
        raise UnsupportedError(SEVERAL_PORTS)
    return rows[0][0]


def read_block(value: object, scope: Scope) -> Transform:
    """Read a block of a diagram: anything that can be connected to a system."""
    return single_system_of(value, scope) or read_operand(value, scope)
