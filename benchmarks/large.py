"""Large work, and how each kind of work grows. Every call draws new coefficients, so that no cache counts."""

import random
import resource
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import scipy.linalg
import sympy

import symresp as sr
from benchmarks.timing import duration, limited
from symresp.errors import LimitError
from symresp.model.wrapper import model_of
from symresp.systems.state_results import transition_signals
from tests.reference import close, series_value


def _timed(work):
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def _coefficients(draw, degree):
    return [1, *(draw.randint(1, 9) for _ in range(degree))]


def _matrix(draw, size):
    return [[draw.randint(-9, 9) for _ in range(size)] for _ in range(size)]


def _poles(draw, count, variable="s"):
    return "".join(f"({variable}+{k})" for k in draw.sample(range(1, 3 * count), count))


def _discrete_poles(draw, count):
    return "".join(f"(z-{k}/{3 * count})" for k in draw.sample(range(1, 3 * count), count))


def _listed(pattern, count, between):
    return between.join(pattern.format(k=k) for k in range(1, count + 1))


def irreducible():
    den = _coefficients(random.Random(1), 200)
    assert sympy.Poly(den, sr.s).is_irreducible
    y = sr.tf([1], den).impulse()
    seconds, _ = _timed(lambda: str(y))
    assert close(y.evalf(10), series_value(1 / sympy.Poly(den, sr.s).as_expr(), 10), 12)
    return [("print an irreducible denominator of degree 200", duration(seconds))]


def exponential():
    """As `symresp ss` prints it, and as SymPy's matrix."""
    draw = random.Random(1)
    a = _matrix(draw, 30)

    def printed():
        rows = transition_signals(model_of(sr.ss(a)))
        return rows, [str(entry) for row in rows for entry in row]

    seconds, (rows, _) = _timed(printed)
    assert np.allclose([float(y.evalf("1/10")) for y in rows[0]], scipy.linalg.expm(np.array(a) / 10)[0])
    as_sympy, _ = _timed(sr.ss(_matrix(draw, 30)).transition)
    return [("print exp(At) for a dense 30×30 matrix", f"{duration(seconds)}; `transition()` {duration(as_sympy)}")]


def many_cases():
    y = sr.inverse_laplace(f"1/({_listed('(s+a{k})', 8, '')})")
    return [("`cases()` on 8 symbolic poles", _cost(y.cases))]


class Kind(NamedTuple):
    """`work` takes a source of coefficients and a size, and its result is printed."""

    name: str
    usual: int
    work: Callable[[random.Random, int], object]


def _boundary_values(draw, order):
    conditions = ", ".join(f"y({k}) = {draw.randint(1, 9)}" for k in range(order))
    return sr.solve(f"y^({order}) = {draw.randint(1, 9)}, {conditions}")


def _symbolic(draw, count):
    return sr.inverse_laplace(f"1/((s+a)(s^2+w^2){_poles(draw, count)})")


def _steps(draw, count):
    steps = " + ".join(f"{draw.randint(1, 9)} u(t - {k})" for k in range(1, count + 1))
    return sr.solve(f"y'' + y' + {draw.randint(1, 9)} y = {steps}")


def _vector(draw, size):
    return sr.solve(f"x' = A x, x(0) = {[1] * size}, A = {_matrix(draw, size)}")


def _checked(draw, count):
    return sr.check(f"1/({_poles(draw, count)})", _listed("0.5 e^(-{k}t)", count, " + "))


def _working(draw, count):
    """A calculation of so many true lines, each of which multiplies the equation by another number."""
    a = draw.randint(2, 9)
    lines = [f"{k}(s + {a})Y = {k} + {k}/s" for k in range(2, count + 1)]
    return sr.check(f"y' + {a}y = 1, y(0) = 1", "\n".join([*lines, f"y = (1 + {a - 1}e^(-{a}t))/{a}"]))


def _recurrence(draw, order):
    terms = " + ".join(f"{c} y[n - {k}]" for k, c in enumerate(_coefficients(draw, order)))
    return sr.solve(f"{terms} = 1")


def _term(draw, index):
    return sr.inverse_z(f"z/(z^2 - z - {draw.randint(3, 5)})")[index].is_Integer


KINDS = (
    Kind("inverse transform, real poles", 10, lambda draw, n: sr.inverse_laplace(f"1/({_poles(draw, n)})")),
    Kind("irreducible denominator, degree", 5, lambda draw, n: sr.tf([1], _coefficients(draw, n)).step()),
    Kind("repeated pair, power", 3, lambda draw, n: sr.inverse_laplace(f"1/(s^2+s+{draw.randint(1, 9)})^{n}")),
    Kind("three symbolic poles, beside others", 3, _symbolic),
    Kind("forcing tⁿ sin t, power", 3, lambda draw, n: sr.solve(f"y'' + {draw.randint(1, 9)} y = t^{n} sin t")),
    Kind("delayed steps", 5, _steps),
    Kind("loop round a delay, turns", 5, lambda draw, n: sr.feedback(f"e^(-s)/(s+{draw.randint(1, 9)})").step(until=n)),
    Kind("general solution, order", 4, lambda draw, n: sr.solve(f"{_poles(draw, n, 'D')} y = 1", general=True)),
    Kind("boundary values, order", 4, _boundary_values),
    Kind(
        "integral equation, degree of the kernel",
        2,
        lambda draw, n: sr.solve(rf"y(t) = t + {draw.randint(1, 9)} \int_0^t (t-x)^{{{n}}} y(x) dx"),
    ),
    Kind("vector equation, states", 3, _vector),
    Kind("state-space response, states", 4, lambda draw, n: sr.ss(_matrix(draw, n)).response(None, [1] * n)),
    Kind("frequency response, order", 4, lambda draw, n: sr.tf([1], _coefficients(draw, n)).frequency_response()),
    Kind("stability with a gain, order", 3, lambda draw, n: sr.feedback(f"K/({_poles(draw, n)})").stability()),
    Kind("step metrics, order", 3, lambda draw, n: sr.step_info(f"1/({_poles(draw, n)})")),
    Kind("`check`, poles", 4, _checked),
    Kind("`check`, one answer and ten lines", 1, _working),
    Kind("`check`, lines of working", 10, _working),
    Kind("`explain`, poles", 4, lambda draw, n: sr.explain(f"1/({_poles(draw, n)})")),
    Kind("`inverse_z`, poles", 4, lambda draw, n: sr.inverse_z(f"z/({_discrete_poles(draw, n)})")),
    Kind("recurrence, order", 3, _recurrence),
    Kind("`x[k]`, index", 100_000, _term),
    Kind("`c2d`, order", 3, lambda draw, n: sr.c2d(f"1/({_poles(draw, n)})", "0.1")),
    Kind("Aⁿ, states", 2, lambda draw, n: sr.ss(_matrix(draw, n), dt=1).transition().shape),
)


def _megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def _cost(work):
    """The time, and how far the peak of memory rises."""
    before, start = _megabytes(), time.process_time()
    try:
        str(work())
    except LimitError:
        return f"refused after {duration(time.process_time() - start)}"
    return f"{duration(time.process_time() - start)}, {_megabytes() - before:.0f} MB"


def _at_both_sizes(kind):
    draw = random.Random(1)
    str(kind.work(draw, kind.usual))  # loads the modules
    return [_cost(partial(kind.work, draw, size)) for size in (kind.usual, 10 * kind.usual)]


def ten_times():
    """Each kind has a process of its own, for its peak of memory."""
    rows = []
    for kind in KINDS:
        costs = limited(partial(_at_both_sizes, kind))
        if isinstance(costs, str):
            return f"{kind.name} {costs}"
        rows.append((f"{kind.name}: {kind.usual:,} and {10 * kind.usual:,}", " and ".join(costs)))
    return rows


ALL = (irreducible, exponential, many_cases, ten_times)
