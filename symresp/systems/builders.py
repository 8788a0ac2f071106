"""The functions that make a transfer function: `tf`, `zpk` and `feedback`."""

from __future__ import annotations

from collections.abc import Iterable

from symresp.algebra.rational import RationalFunction
from symresp.equations.transfer import transfer_of_equation
from symresp.errors import InvalidError
from symresp.model.transform import Transform, closed_loop
from symresp.model.wrapper import model_of
from symresp.parsing.diagrams import is_diagram
from symresp.parsing.kinds import has_transform_variable, is_equation
from symresp.reading.arguments import Assume, Coefficients, Expression, RootsLike, SampleTime, SystemLike
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_system
from symresp.reading.scope import Scope
from symresp.reading.systems import read_block, read_quotient, read_roots, read_sample_time, single_system_of
from symresp.reading.transforms import adopt_variable_of, include_model, read_transform
from symresp.syntax import bridge
from symresp.systems.transfer import TransferFunction


def _is_equation(system: object) -> bool:
    if isinstance(system, str):
        return is_equation(system)
    return bridge.is_sympy(system) and bool(system.is_Relational)


def _read_system(system: object, scope: Scope, input: str | None, output: str | None) -> Transform:
    converted = single_system_of(system, scope)
    if converted is not None:
        return converted
    if _is_equation(system):
        return transfer_of_equation(system, scope, input, output)
    if isinstance(system, tuple) and len(system) == 2 and all(isinstance(side, Iterable) for side in system):
        numerator, denominator = system
        return read_quotient(numerator, denominator, scope)
    if isinstance(system, list | tuple):
        raise InvalidError("give two lists, the numerator and the denominator, as in tf([1, 3], [1, 2, 5])")
    return read_transform(system, scope)


def tf(
    system: SystemLike,
    den: Coefficients | None = None,
    *,
    assume: Assume = None,
    input: str | None = None,
    output: str | None = None,
    dt: SampleTime = None,
) -> TransferFunction:
    """A transfer function.

    Parameters
    ----------
    system : text, LaTeX, SymPy, a system of SymPy, python-control or SciPy, a NumPy polynomial, or a list
        A function of s or z, one differential or difference equation in an output and an input, or the numerator's
        coefficients from the highest power down. With `input` and `output`, it may also be a block diagram or nodal
        equations in s or z, such as ``"Y = G E, E = R - H Y"``.
    den : list or NumPy polynomial, optional
        The denominator's coefficients.
    assume : text or SymPy inequality, optional
        What is known of the parameters, such as ``"0 < zeta < 1, w > 0"``.
    input, output : str, optional
        The names of the two signals of an equation, where they are not evident.
    dt : number, text or True, optional
        The sample time, which makes time discrete. True leaves it unstated, as text in z does.

    >>> import symresp as sr
    >>> sr.tf([1, 3], [1, 2, 5]) == sr.tf("y'' + 2y' + 5y = u' + 3u")
    True
    """
    scope = read_sample_time(dt, read_assumptions(assume, Scope()))
    if isinstance(system, str) and den is None and input and output and is_diagram(system, input, output):
        from symresp.systems.diagrams import solve_diagram  # seldom needed

        return solve_diagram(system, scope, input, output)
    transform = _read_system(system, scope, input, output) if den is None else read_quotient(system, den, scope)
    return TransferFunction(exact_system(transform, scope.context))


def rational_function(text: str, assume: Assume = None) -> TransferFunction:
    """What `tf` gives, except that any one letter may be the variable, as in partial fractions."""
    if is_equation(text):
        return tf(text, assume=assume)
    scope = adopt_variable_of(text, read_assumptions(assume, Scope()))
    transform = read_transform(text, scope)
    return TransferFunction(exact_system(transform, scope.context))


def characteristic_system(text: str, assume: Assume = None) -> TransferFunction:
    """What `tf` gives, except that a polynomial, or an equation in s or z, says where the poles are."""
    left, equals, right = text.rpartition("=")
    is_characteristic = bool(equals) and right.strip(" .$") == "0" and has_transform_variable(left)
    system = tf(left if is_characteristic else text, assume=assume)
    model = model_of(system)
    if not is_characteristic and (model.transform.is_loop or model.over_denominator.order):
        return system
    numerator = RationalFunction.of(model.rational("a characteristic equation").num)
    if not numerator.top and not is_characteristic:
        return system
    if not numerator.top:
        raise InvalidError(f"the characteristic equation has no {model.base.frequency.name} in it")
    return TransferFunction(exact_system(Transform.of(numerator**-1), model.context))


def zpk(
    zeros: RootsLike, poles: RootsLike, gain: Expression = 1, *, assume: Assume = None, dt: SampleTime = None
) -> TransferFunction:
    """Build the system gain·Π(s - zero)/Π(s - pole). Roots are lists, or dictionaries of multiplicities.

    `dt` is as for `tf`.

    >>> import symresp as sr
    >>> sr.zpk([-3], [-1 + 2j, -1 - 2j], 2)
    2(s + 3)/(s^2 + 2s + 5)
    """
    scope = read_sample_time(dt, read_assumptions(assume, Scope()))
    transform = read_roots(zeros, poles, gain, scope)
    return TransferFunction(exact_system(transform, scope.context))


def feedback(G: SystemLike, H: SystemLike = 1, sign: int = -1) -> TransferFunction:
    """The closed loop G/(1 - sign·G·H). Either may hold a delay.

    >>> import symresp as sr
    >>> sr.feedback("K/(s(s+2))")
    K/(s^2 + 2s + K)
    """
    if sign not in (1, -1):
        raise InvalidError(f"sign must be -1 or 1, not {sign!r}")
    forward = model_of(tf(G))
    scope = include_model(forward, Scope())
    back = read_block(H, scope)
    return TransferFunction(exact_system(closed_loop(forward.transform, back, sign), scope.context))
