"""Times as users give them, and the values of a signal there."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import acb, fmpq

from symresp.errors import InvalidError, WrongTypeError
from symresp.model.discrete import whole_shift
from symresp.model.signal import ExactSignal
from symresp.numeric.periodic import PeriodicEvaluator, periodic_evaluator_of
from symresp.numeric.values import Evaluator, evaluator_of
from symresp.printing.messages import describe
from symresp.reading.constants import read_time
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.precision import precision

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

_DOUBLE_BITS = 60  # with a few to spare


def _past_end(y: ExactSignal, until: Scalar, time: object) -> InvalidError:
    return InvalidError(
        f"the formula holds until {y.base.time.name} = {describe(until)}, not at {time}; derive it with a later until"
    )


def any_evaluator_of(y: ExactSignal) -> Evaluator | PeriodicEvaluator:
    """The cached evaluator of a signal, whether the signal is endless or not."""
    return periodic_evaluator_of(y) if y.is_endless else evaluator_of(y)


def ball_at(y: ExactSignal, when: object, bits: int, evaluator: Evaluator | PeriodicEvaluator | None = None) -> acb:
    """The value at one exact time, good to this many bits."""
    evaluator = evaluator or any_evaluator_of(y)
    scope = Scope()
    time = read_time(when, scope)
    if names := parameters_of([time]):
        raise InvalidError(f"a time must be a number, but this has {', '.join(sorted(names))} in it")
    if y.base.is_discrete and not (isinstance(time, fmpq) and time.q == 1):
        raise InvalidError(f"a sequence has values at integers only, not at {describe(time)}")
    if y.until is not None and scope.order(time, y.until) > 0:
        raise _past_end(y, y.until, describe(time))
    return evaluator.value(time, bits)


def _samples_at(y: ExactSignal, indices: NDArray[numpy.float64]) -> NDArray[numpy.inexact]:
    """A unit sample may cancel a large mode, so the indices that have one are evaluated by themselves."""
    import numpy as np

    from symresp.numeric.arrays import evaluate_array

    fractional = indices[indices != np.round(indices)]
    if fractional.size:
        raise InvalidError(f"a sequence has values at integers only, not at {fractional[0]}")
    evaluator = evaluator_of(y)
    with_sample = [whole_shift(term.delay) for term in y.terms if term.impulses]
    regular = ~np.isin(indices, with_sample)
    values = np.zeros(indices.shape, float if evaluator.is_real else complex)
    values[regular] = evaluate_array(evaluator, indices[regular])
    for index in np.unique(indices[~regular]):
        value = complex(evaluator.value(fmpq(int(index)), _DOUBLE_BITS))
        values[indices == index] = value.real if evaluator.is_real else value
    return values


def floats_at(
    y: ExactSignal, when: object, evaluator: Evaluator | PeriodicEvaluator | None = None
) -> float | complex | NDArray[numpy.inexact]:
    """The values of a signal at a time or an array of times. A float means its exact binary value."""
    import numpy as np  # slow to load, and not needed for formulas

    from symresp.numeric.arrays import evaluate_array
    from symresp.numeric.periodic_arrays import periodic_array

    evaluator = evaluator or any_evaluator_of(y)
    try:
        times = np.asarray(when)
    except ValueError:
        raise WrongTypeError("the times do not form an array") from None
    is_too_long = y.base.is_discrete and times.dtype.kind in "iu" and times.size > 0 and times.max() > 2**53
    if times.dtype.kind in "OU" or is_too_long:  # exact numbers, or text
        exact = np.array([complex(ball_at(y, time, _DOUBLE_BITS, evaluator)) for time in times.astype(object).flat])
        values = exact.real if evaluator.is_real else exact
    elif times.dtype.kind not in "iuf" or not np.isfinite(times).all():
        raise InvalidError("times must be finite real numbers")
    elif isinstance(evaluator, PeriodicEvaluator):
        values = periodic_array(evaluator, times.astype(float).ravel())
    elif y.base.is_discrete:
        values = _samples_at(y, times.astype(float).ravel())
    else:
        with precision(128):
            if y.until is not None and times.size and times.max() > float(enclose(y.until).real):
                raise _past_end(y, y.until, times.max())
        values = evaluate_array(evaluator, times.astype(float).ravel())
    return values.reshape(times.shape) if times.ndim else values.item()
