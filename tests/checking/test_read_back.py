"""Seeded problems of every topic: what is printed is accepted, and a change to it is not."""

import random
import re

import pytest

import symresp as sr

SEEDS = range(3)


def _numbers(seed):
    return random.Random(seed).sample(range(2, 10), 4)


PROBLEMS = {
    "transform": lambda a, b, c, d: sr.inverse_laplace(f"({a}s + {b})/((s + {c})(s^2 + {d}))"),
    "z-transform": lambda a, b, c, d: sr.solve(f"y[n] = y[n-1]/{a} + {b}, y[0] = {c}"),
    "equation": lambda a, b, c, d: sr.solve(f"y'' + {a}y' + {b}y = {c}, y(0) = {d}, y'(0) = 0"),
    "from rest": lambda a, b, c, d: sr.solve(f"y' + {a}y = {b} sin {c}t"),
    "general": lambda a, b, c, d: sr.solve(f"y'' + {a}y = {b}t", general=True),
    "open input": lambda a, b, c, d: sr.solve(f"y' + {a}y = {b}f(t), y(0) = {c}"),
    "equations": lambda a, b, c, d: sr.solve(f"x' = -{a}x + y, y' = -{b}y, y(0) = {c}"),
    "response": lambda a, b, c, d: sr.tf(f"{a}/(s + {b})").response(f"u(t - {c})", [d]),
    "periodic": lambda a, b, c, d: sr.tf(f"{a}/(s + {a})").response(sr.signal("1 - u(t-1)").periodic(b)),
    "periodic signal": lambda a, b, c, d: sr.signal(f"{a} - {a}u(t-1)").periodic(b),
    "forward": lambda a, b, c, d: sr.laplace(f"{a}t e^(-{b}t)"),
    "forward in z": lambda a, b, c, d: sr.ztransform(f"{a}(1/{b})^n"),
    "sampled": lambda a, b, c, d: sr.c2d(sr.tf(f"{a}/(s + {b})"), f"1/{c}"),
    "fractions": lambda a, b, c, d: sr.tf(f"{a}/((s + {b})(s + {c}))").partial_fractions(),
    "transfer matrix": lambda a, b, c, d: sr.ss(f"[0 1; -{a} -{b}]", "[1 0; 0 1]", f"[{c} 0; 0 {d}]").tf(),
    "state response": lambda a, b, c, d: sr.ss(f"[-{a} 1; 0 -{b}]", [0, 1], [1, 0]).response("step", [c, d]),
    "one frequency": lambda a, b, c, d: sr.tf(f"{a}/(s + {b})").frequency_response(c),
    "all frequencies": lambda a, b, c, d: sr.tf(f"{a}/(s^2 + s + {b})").frequency_response(),
    "sampled frequencies": lambda a, b, c, d: sr.tf(f"{a}/(z - 1/{b})").frequency_response(),
    "stability": lambda a, b, c, d: sr.feedback(f"K/(s(s + {a})(s + {b}))").stability(),
    "metrics": lambda a, b, c, d: sr.step_info(f"{a}/(s^2 + s + {b})"),
    "jumps": lambda a, b, c, d: sr.jumps(f"y'' + {a}y' = {b}δ(t)")["y"],
    "tracking": lambda a, b, c, d: sr.pid(f"1/(s^2 + {a}s + {b})", f"{c}/(s + {c})"),
}


def is_accepted(result, answer):
    try:
        return bool(sr.check(result, answer))
    except sr.SymrespError:
        return False


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("topic", PROBLEMS)
def test_what_is_printed_is_accepted(topic, seed):
    result = PROBLEMS[topic](*_numbers(seed))
    for printed in (str(result), sr.latex(result)):
        verdict = sr.check(result, printed)
        assert verdict and verdict.complete, printed


@pytest.mark.filterwarnings("ignore::symresp.ReadingWarning")
@pytest.mark.parametrize("topic", PROBLEMS)
def test_no_change_to_a_number_or_a_relation_is_accepted(topic):
    result = PROBLEMS[topic](*_numbers(0))
    printed = str(result).splitlines()[-1] if topic == "stability" else str(result)
    assert is_accepted(result, printed)
    numbers = list(re.finditer(r"(?<![\w.])\d+(?=[^\d]|$)", printed))
    changes = [(x.span(), str(int(x[0]) + 11)) for x in random.Random(1).sample(numbers, min(6, len(numbers)))]
    changes += [(x.span(), {"=": "≠", "<": "≤"}[x[0]]) for x in re.finditer("[=<]", printed.split("  ")[0])][:2]
    assert changes
    for (start, end), new in changes:
        changed = printed[:start] + new + printed[end:]
        assert not is_accepted(result, changed), changed


@pytest.mark.parametrize("seed", SEEDS)
def test_an_operation_counts_on_both_sides(seed):
    a, b, c, d = _numbers(seed)
    problem = f"y' + {a}y = {a * b}, y(0) = {b + c}"
    frequency = sr.tf(f"{a}/(s + {b})").frequency_response(c)
    claims = [
        (problem, "y", f"{b} + {c}e^(-{a}t)", f"e^({d}t)"),
        (problem, "y'", f"-{a * c}e^(-{a}t)", "t"),
        (problem, "Y(s)", f"{b}/s + {c}/(s + {a})", f"(s + {d})"),
        (problem, "y(∞)", f"{b}", "√2"),
        (f"a_n = {a}a_{{n-1}}, a_0 = {b}", "a_n", f"{b}*{a}^n", f"{d}^n"),
        (f"z/(z - {a})", "X(z)", f"z/(z - {a})", "z^(-1)"),
        (frequency, "|G|", f"{a}/√{b * b + c * c}", "π"),
    ]
    for result, left, right, factor in claims:
        for operation in (f"{d}*({{}})", f"({{}}) - {d}", f"{factor}*({{}})", "-({})", "({})^2"):
            both = f"{operation.format(left)} = {operation.format(right)}"
            assert sr.check(result, both), both
            assert not is_accepted(result, f"{operation.format(left)} = {right}"), both
