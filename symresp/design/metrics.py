"""`step_info`: the metrics of a step response, with python-control's keys and definitions."""

from __future__ import annotations

from flint import arb, fmpq

from symresp import limits
from symresp.design.step_search import Deviation, Extreme, working_bits
from symresp.design.step_table import KEYS, Found, Levels, StepInfo, step_metrics
from symresp.errors import InvalidError, UndecidableError, UnsupportedError
from symresp.model.continuous_only import require_continuous
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.model.wrapper import model_of
from symresp.numeric.balls import bits_for
from symresp.numeric.values import evaluator_of
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.arguments import Expression, Expressions, TransformLike
from symresp.reading.causality import exact_signal
from symresp.reading.constants import read_time
from symresp.reading.lists import entries
from symresp.reading.scope import Scope
from symresp.scalars.elementary import root
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import X
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, constant_sign, is_constant
from symresp.signals.closed_form import ClosedForm
from symresp.signals.parts import final_value
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.systems.builders import tf

_NO_PEAK = "the response only approaches its final value, so its peak is never reached"
_NO_PEAK_FOUND = "if the response overshoots at all, it is by less than 1e-600"
_NO_RISE = "the response never reaches the upper rise limit"


def _higher(first: Extreme, second: Extreme) -> Extreme:
    """The higher of two extremes, or the earlier if they are equally high."""
    if first.time is None or (second.time is not None and second.time.mid() < first.time.mid()):
        first, second = second, first
    return second if second.value > first.value else first


def _numeric(y: ExactSignal, levels: Levels, bits: int) -> Found:
    limits.METRIC_ORDER.check(max((term.function.order - 1 for term in y.terms), default=0))  # one pole is the step's
    final = final_value(y)
    offset = 1 if final else 0
    with precision(working_bits(y, bits)):
        deviation = Deviation(y, final or fmpq(1), offset, bits)
        end = enclose(final).real
        over = deviation.extreme(1)
        no_peak = _NO_PEAK_FOUND if deviation.cut_short else _NO_PEAK
        under = deviation.extreme(-1, offset)
        peak = _higher(Extreme(over.value + offset, over.time), Extreme(under.value - offset, under.time))
        found: Found = dict.fromkeys(KEYS, "the final value is zero, and this metric is relative to it")
        found["Peak"] = peak.value * abs(end) if final else peak.value
        found["PeakTime"] = no_peak if peak.time is None else peak.time
        found["SteadyStateValue"] = end
        if not final:
            return found
        rise_start = deviation.first_reaches(arb(levels.low - 1))
        rise_end = deviation.first_reaches(arb(levels.high - 1))
        found["SettlingTime"] = deviation.last_outside(arb(levels.band))
        found["Overshoot"] = 100 * over.value
        found["Undershoot"] = 100 * (under.value - 1)
        if rise_start is None or rise_end is None:
            found.update(RiseTime=_NO_RISE, SettlingMin=_NO_RISE, SettlingMax=_NO_RISE)
            return found
        least = end * (1 - deviation.extreme(-1, since=rise_end).value)
        most = end * (1 + over.value)
        if constant_sign(final) < 0:
            least, most = most, least
        found.update(RiseTime=rise_end - rise_start, SettlingMin=least, SettlingMax=most)
        return found


def _of_lag(time_constant: Scalar, delay: Scalar, levels: Levels) -> Found:
    """The response is at a level of 0 from the start, so a rise from there takes in the delay."""

    def time_to_fall(ratio: fmpq) -> tree.Node:
        return times(scalar_tree(time_constant), tree.call("log", scalar_tree(ratio)))

    wait = tree.ZERO if levels.low else scalar_tree(delay)
    return {
        "RiseTime": tree.add([wait, time_to_fall((1 - levels.low) / (1 - levels.high))]),
        "SettlingTime": tree.add([scalar_tree(delay), time_to_fall(1 / levels.band)]),
        "Overshoot": tree.ZERO,
        "PeakTime": _NO_PEAK,
    }


def _symbolic(y: ExactSignal, levels: Levels) -> Found:
    """Formulas for a first-order lag and for an underdamped second-order system, each with any gain and delay."""
    term, *others = y.terms
    function, assumptions = term.function, y.context.assumptions
    q = function.den // X
    if others or function.top or function.den[0] or q.degree() not in (1, 2) or levels.high == 1:
        raise UnsupportedError(
            "formulas exist for first- and second-order systems without zeros; give the parameters values"
        )
    if q.degree() == 2 and assumptions.strict_sign(4 * q[0] - q[1] * q[1]) != 1:
        raise UndecidableError(
            "formulas exist for an underdamped system; say that it is, as in assume='0 < zeta < 1, w > 0'"
        )
    final = final_value(y)
    sign = assumptions.sign(final)
    size = tree.call("abs", scalar_tree(final)) if sign is None else scalar_tree(final * sign)
    found: Found = dict.fromkeys(KEYS, "it has no formula; give the parameters values")
    found.update(SteadyStateValue=scalar_tree(final), Undershoot=tree.ZERO, Peak=size)
    if q.degree() == 1:
        return found | _of_lag(1 / q[0], term.delay, levels)
    half_period = PI / root(q[0] - q[1] * q[1] / 4, 2, assumptions.sign)
    excess = tree.call("exp", scalar_tree(-q[1] / 2 * half_period))
    found["PeakTime"] = tree.add([scalar_tree(term.delay), scalar_tree(half_period)])
    found["Overshoot"] = tree.multiply([tree.integer(100), excess])
    found["Peak"] = tree.multiply([size, tree.add([tree.ONE, excess])])
    return found


def _read_levels(rise_limits: Expressions, threshold: Expression) -> Levels:
    scope = Scope()
    rise = [read_time(x, scope) for x in entries(rise_limits, "the rise limits")]
    band = read_time(threshold, scope)
    match rise:
        case [fmpq() as low, fmpq() as high] if 0 <= low < high <= 1:
            if not isinstance(band, fmpq) or not 0 < band < 1:
                raise InvalidError("the settling threshold must be a number between 0 and 1, such as 0.02")
            return Levels(low, high, band)
    raise InvalidError("the rise limits must be two increasing numbers from 0 to 1, such as (0.1, 0.9)")


def _step_response(source: TransformLike) -> ExactSignal:
    given = model_of(source) if isinstance(source, ClosedForm) else model_of(tf(source))
    require_continuous(given.base, "step_info()")
    if given.transform.is_loop:
        raise UnsupportedError(
            "the metrics need the whole response, but a loop round a delay is known only up to some time"
        )
    if isinstance(given, ExactSignal):
        return given
    return exact_signal(given.transform * Transform.monomial(-1), given.context)


def step_info(
    G: TransformLike,
    *,
    SettlingTimeThreshold: Expression = 0.02,
    RiseTimeLimits: Expressions = (0.1, 0.9),
    digits: int | None = None,
) -> StepInfo:
    """Rise time, settling time, overshoot and the other metrics of a step response.

    Times are isolated by bisection with proven bounds on the closed form, so no crossing is missed.

    Parameters
    ----------
    G : transfer function, anything that `tf` takes, or the response itself as a Signal
    SettlingTimeThreshold : number
        The half-width of the settling band, as a share of the final value.
    RiseTimeLimits : two numbers
        The shares of the final value between which the rise is timed. A rise from 0 is timed from t = 0.
    digits : int, optional
        Give mpmath numbers with this many right digits, and not floats.

    >>> import symresp as sr
    >>> round(sr.step_info("1/(s^2+s+1)")["Overshoot"], 6)
    16.303353
    """
    levels = _read_levels(RiseTimeLimits, SettlingTimeThreshold)
    bits = bits_for(17 if digits is None else limits.DIGITS.count(digits, "digits", least=1)) + 16
    y = _step_response(G)
    if y.has_impulses:
        raise InvalidError("the step response has impulses, as the system is improper, so it has no metrics")
    if any(term.function.parameters or not is_constant(term.delay) for term in y.terms):
        found = _symbolic(y, levels)
    elif evaluator_of(y).is_real:
        found = _numeric(y, levels, bits)
    else:
        raise InvalidError("the step response is complex, so it has no metrics")
    return StepInfo(step_metrics(found, digits, y, levels))
