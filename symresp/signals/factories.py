"""The functions that make a `Signal` or a `Sequence` from a function of time or from a transform."""

from __future__ import annotations

from symresp import limits
from symresp.errors import InvalidError, WrongTypeError
from symresp.model.context import Context
from symresp.model.discrete import DISCRETE
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.model.wrapper import model_of
from symresp.reading.arguments import Assume, Expression, Expressions, SignalLike, TransformLike
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.constants import read_until
from symresp.reading.scope import Scope
from symresp.reading.transforms import read_transform
from symresp.signals.closed_form import read_signal
from symresp.signals.operations import derived, signal_of_function
from symresp.signals.sequence import Sequence
from symresp.signals.signal import Signal


def signal(f: SignalLike, *, assume: Assume = None) -> Signal:
    """The signal that is f(t) from t = 0 on.

    Parameters
    ----------
    f : text, LaTeX, SymPy expression or number
        Sums and products of powers of t, exponentials, sines, cosines, steps and impulses; or piecewise.
    assume : text or SymPy inequality, optional
        What is known of the parameters, such as ``"0 < a < b"``.

    >>> import symresp as sr
    >>> sr.signal("sin(t)^2").transform
    2/(s*(s**2 + 4))
    """
    if isinstance(f, Sequence):
        raise WrongTypeError("this is a sequence, but a signal in continuous time is needed")
    if isinstance(f, Signal):
        y = model_of(f)
        return Signal(derived(y.transform, read_assumptions(assume, Scope(y.context)), y))
    scope = read_assumptions(assume, Scope())
    return Signal(signal_of_function(f, scope))


def inverse_laplace(F: TransformLike, *, assume: Assume = None, until: Expression | None = None) -> Signal:
    """The signal with the transform F(s), a sum of rational functions with delays.

    Parameters
    ----------
    F : text, LaTeX, SymPy expression or transfer function
    assume : text or SymPy inequality, optional
    until : number or text, optional
        The end of the time range, needed when a delay stands in the denominator.

    >>> import symresp as sr
    >>> sr.inverse_laplace("s^2/(s^2 + 2s + 5)")
    δ(t) - e^(-t) (2 cos(2t) + 3/2 sin(2t))
    """
    y = inverse_of(F, assume, until)
    if y.base.is_discrete:
        raise InvalidError("this is a z-transform; invert it with inverse_z(), or write s for the Laplace variable")
    return Signal(y)


def inverse_of(F: object, assume: Assume = None, until: object = None) -> ExactSignal:
    """The inverse of a transform in s or in z."""
    scope = read_assumptions(assume, Scope())
    transform = read_transform(F, scope)
    end = read_until(until, scope)
    return exact_signal(transform, scope.context, end)


def sequence(x: SignalLike | Expressions, *, assume: Assume = None) -> Sequence:
    """The sequence that is x[n] from n = 0 on.

    Parameters
    ----------
    x : text, LaTeX, SymPy expression, number, or a list of the first terms
        Sums and products of powers of n, powers with the exponent n, sines, cosines, steps and unit samples.
    assume : text or SymPy inequality, optional

    >>> import symresp as sr
    >>> sr.sequence("n (1/2)^n").transform
    2*z/(2*z - 1)**2
    """
    scope = read_assumptions(assume, Scope())
    scope.adopt(DISCRETE)
    y = read_signal(x, scope)
    return Sequence(derived(y.transform, scope, y))


def inverse_z(F: TransformLike, *, assume: Assume = None) -> Sequence:
    """The sequence with the transform F(z), a causal rational function in z or z⁻¹.

    >>> import symresp as sr
    >>> sr.inverse_z("1/(z - 2)")
    2^(n - 1) u[n - 1]
    """
    scope = read_assumptions(assume, Scope())
    scope.adopt(DISCRETE)
    transform = read_transform(F, scope)
    return Sequence(exact_signal(transform, scope.context))


def singularity(gamma: int) -> Signal:
    """The singularity function I_γ, with transform 1/s^γ: δ for 0, the step for 1, the ramp for 2, δ′ for -1.

    >>> import symresp as sr
    >>> sr.singularity(3), sr.singularity(-1)
    (1/2 t^2, δ′(t))
    """
    order = limits.DEGREE.count(gamma, "gamma", least=-limits.DEGREE.most)
    return Signal(exact_signal(Transform.monomial(-order), Context()))
