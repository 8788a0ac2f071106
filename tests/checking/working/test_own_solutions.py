"""Our own worked solutions are working too: none of their lines is wrong, and a changed number is the first slip."""

import random
import re

import pytest

import symresp as sr
from symresp.topics.options import ROUTES

PROBLEMS = [
    "y'' + {a}y' + {b}y = {c}, y(0) = 1, y'(0) = {a}",
    "y'' + 9y = {c} cos({b}t), y(0) = {a}, y'(0) = 0",
    "y' + {a}y = {b}u(t - {c}), y(0) = 1",
    "x' = {a}x + y, y' = {b}y, x(0) = 1, y(0) = {c}",
    "a_n = {a}a_{{n-1}} + {b}^n, a_0 = {c}",
    "(s + {a})/(s (s + {b})^2)",
    "{a} e^(-{c}s)/(s^2 + 2s + {b})",
    "z/((z - {a})(z + 1/{b}))",
    "t e^(-{a}t) + {b} sin({c}t)",
]
# A change in these may leave them true: a value at a point, or a term whose constant is zero.
UNSAFE = re.compile(r"[$|]|C_|[AB] \\(cos|sin)")
NUMBER = re.compile(r"(?<![\w.^{(\[])[2-9](?![\d.])")


def solutions(pattern):
    draw = random.Random(pattern)
    problem = pattern.format(**dict(zip("abc", draw.sample(range(2, 8), 3))))
    found = {}
    for route in ROUTES:
        try:
            found[sr.explain(problem, route=route).markdown()] = problem
        except sr.SymrespError:  # the route is not for this kind of problem
            continue
    return draw, problem, list(found)


@pytest.mark.parametrize("pattern", PROBLEMS)
def test_no_line_is_wrong_and_a_changed_number_is_the_first_slip(pattern):
    draw, problem, texts = solutions(pattern)
    assert texts
    for text in texts:
        verdict = sr.check(problem, text)
        assert verdict and verdict.complete, verdict
        proved = [x for x in verdict.lines if x.verdict == "correct" and not re.search(UNSAFE, x.text) and x.number > 5]
        places = [(x, m) for x in proved for m in NUMBER.finditer(x.text) if m.start() > x.text.rfind("=") > 0]
        for line, match in draw.sample(places, min(2, len(places))):
            lines = text.splitlines()
            lines[line.number - 1] = f"{line.text[: match.start()]}{int(match[0]) + 1}{line.text[match.end() :]}"
            changed = sr.check(problem, "\n".join(lines))
            assert changed.first_wrong == line.number, changed
