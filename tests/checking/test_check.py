from dataclasses import dataclass, replace
from math import factorial

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import symresp as sr
from tests.reference import cases, s, t
from tests.strategies import transforms


def codes(result):
    return [finding.code for finding in result.findings]


@pytest.mark.parametrize("case", cases("answers"), ids=lambda case: case["answer"])
def test_reference_answers(case):
    result = sr.check(sr.inverse_laplace(case["transform"]), case["answer"])
    assert (result.verdict, codes(result)) == (case["verdict"], [case["finding"]] if "finding" in case else [])


@pytest.mark.parametrize(
    ("transform", "answer", "verdict"),
    [
        ("2s/(s^2+6s+13)", r"y(t) = 3.6 e^{-3t} \cos(2t + 56^\circ) u(t)", "rounded"),
        ("2s/(s^2+6s+13)", "3.606 e^(-3t) cos(2t + 0.9828) for t ≥ 0", "rounded"),
        ("2s/(s^2+6s+13)", "3.607 e^(-3t) cos(2t + 56.31°)", "wrong"),
        ("2s/(s^2+6s+13)", "3.606 e^(-3t) cos(2t + 56.32°)", "wrong"),
        ("1/(s^2+3s+1)", "0.447 (e^(-0.382t) - e^(-2.62t))", "rounded"),
        ("1/(s^2+3s+1)", "0.447 (e^(-0.382t) - e^(-2.61t))", "wrong"),
        ("1/(3s) + 1/(s+1)", "0.333 + (1 + 10^-30) e^(-t)", "wrong"),
        ("exp(-pi s)/(s+3)", "e^(-3(t-3.14)) u(t-3.14)", "rounded"),
        ("4s/((s^2+1)(s^2+9))", "sin t sin 2t", "correct"),
        ("(1-e^(-s))/s^2", "t for t < 1, 1 otherwise", "correct"),
        ("e^(-s)/(s+1)", "e e^(-t) u(t-1)", "correct"),
        ("1/(s+1)", "1/(1+t)", "wrong"),
        ("1/(s+1)", "0.7e^(-t) + 0.4e^(-t)", "wrong"),
        ("1/(s(s+1))", "1 - e^(-t) + 0.1t - 0.2t", "wrong"),
        ("1/((s+1)(s+1.04))", "25e^(-1.0t) - 25e^(-1.0t)", "wrong"),
        ("1/(2s+2)", "0.5e^(-t) + 1e-30 e^(-t)", "wrong"),
        ("10000/(s^2+200s+1000000)", "10.05e^(-100t) sin(995t)", "rounded"),
        ("10000/(s^2+200s+1000000)", "10.05e^(-100t) sin(994t)", "wrong"),
        ("12/(5s)", "2", "wrong"),
        ("1/(3s+1)^2", "0.111/(s^2+0.667s+0.111)", "rounded"),
        ("1/(s+1)", "e^(-t) V", "correct"),
        ("1/(s+1)", r"\boxed{y = e^{-t}}", "correct"),
        ("1/(s+1)", "e^(-t) (t > 0)", "correct"),
        ("1/(s^2+8)", "0.177j (e^(-j2.83t) - e^(j2.83t))", "rounded"),
        ("1/s", "sqrt(t^2+2t+1) - t", "undecided"),
        ("1/(8s)", "cos(pi/9) cos(2pi/9) cos(4pi/9)", "correct"),
        ("pi/(4s)", "atan(1/2) + atan(1/3)", "undecided"),
        ("K/(3s+1)", "0.333 K e^(-t/3)", "rounded"),
        ("1/((s+a)(s+b))", "(e^(-at) - e^(-bt))/(b-a)", "correct"),
        ("1/((s+a)(s+b))", "(e^(-at) - e^(-bt))/(a-b)", "wrong"),
    ],
)
def test_verdicts(transform, answer, verdict):
    assert sr.check(transform, answer).verdict == verdict


@pytest.mark.parametrize("phase", ["acos(zeta)", "atan(sqrt(1-zeta^2)/zeta)", "pi/2 - asin(zeta)"])
def test_the_textbook_forms_of_the_second_order_response(phase):
    y = sr.tf("w^2/(s^2+2 zeta w s+w^2)", assume="0<zeta<1, w>0").step()
    assert sr.check(y, f"1 - e^(-zeta w t)/sqrt(1-zeta^2) sin(sqrt(w^2-w^2 zeta^2) t + {phase})").verdict == "correct"


def test_an_answer_may_use_a_parameter_that_has_a_value():
    assert sr.check(sr.inverse_laplace("1/(s+a)").subs(a=2), "e^(-a t)").verdict == "correct"


def test_a_wrong_answer_with_many_decimal_phases():
    answer = "0.74435 e^(0.35483t)cos(1.9278t-133.61°)+0.52152 e^(-1.0215t)cos(1.3303t-10.111°)"
    assert sr.check(sr.tf([1, 9], [3, 4, 8, 2, 11]).impulse(), answer).verdict == "wrong"


def test_a_finding_has_both_terms_and_a_sentence():
    (finding,) = sr.check("2s/(s^2+6s+13)", "e^(-3t)(2cos 2t + 3sin 2t)").findings
    assert (finding.typed, finding.expected) == ("3 e^(-3t) sin(2t)", "-3 e^(-3t) sin(2t)")
    assert finding.typed in finding.message and finding.message.endswith(".")
    assert "&lt;" in sr.check("1/s", "2 for t < 1, 3 otherwise")._repr_html_()


@pytest.mark.parametrize(
    ("answer", "code", "satisfies"),
    [
        ("e^(-t) - e^(-2t)", "initial-conditions-omitted", True),
        ("2e^(-t) - e^(-2t)", "zero-minus-as-zero-plus", True),
        ("3e^(-t) - 2e^(-3t)", "equation", False),
        ("3e^(-t) - 5e^(-2t)", "initial-condition", True),
    ],
)
def test_against_an_equation(answer, code, satisfies):
    result = sr.check(sr.solve("y'' + 3y' + 2y = δ(t), y(0) = 1")["y"], answer)
    assert code in codes(result) and result.satisfies_equation is satisfies


def test_the_impulse_response_given_for_the_step():
    assert codes(sr.check(sr.tf("1/(s^2+2s+5)").step(), "0.5 e^(-t) sin 2t")) == ["impulse-response"]


@pytest.mark.parametrize(
    ("answer", "kind", "verdict", "found"),
    [
        ("1/(3s) - 1/(2(s+1)) + 1/(6(s+3))", "partial-fractions", "correct", []),
        ("0.333/s - 0.5/(s+1) + 0.167/(s+3)", "partial-fractions", "rounded", []),
        ("1/(3s) + 0.5/(s+1) + 0.167/(s+3)", "partial-fractions", "wrong", ["sign"]),
        ("1/(3s) - (s+4)/(3(s+1)(s+3))", "partial-fractions", "wrong", ["form"]),
        ("Y(s) = 1/(s^3+4s^2+3s)", None, "correct", []),
        ("1/(s^3+4s^2+4s)", "transform", "wrong", ["transform"]),
        ([0, 0, 1, -4], None, "correct", []),
        ("y(0+) = 0, y''(0+) = 2", None, "wrong", ["initial-value"]),
    ],
)
def test_intermediate_work(answer, kind, verdict, found):
    result = sr.check("1/(s(s+1)(s+3))", answer, kind=kind)
    assert (result.verdict, codes(result)) == (verdict, found)


@dataclass(frozen=True)
class Term:
    """c·xᵏ/k!·exp(ax)·wave(wx) in x = t - delay, with its transform from the table."""

    c: sympy.Rational
    k: int
    a: int
    w: int
    wave: object
    delay: int

    def expr(self, shift=True, number=lambda x: x):
        x = t - self.delay * shift
        body = (
            number(self.c / factorial(self.k))
            * x**self.k
            * sympy.exp(self.a * x)
            * (self.wave(self.w * x) if self.w else 1)
        )
        return body * sympy.Heaviside(t - self.delay) if self.delay else body

    def transform(self):
        top = self.w if self.w and self.wave is sympy.sin else s - self.a
        base = top / ((s - self.a) ** 2 + self.w**2)
        return self.c * (-1) ** self.k * base.diff(s, self.k) / factorial(self.k) * sympy.exp(-self.delay * s)


terms = st.lists(
    st.builds(
        Term,
        st.builds(sympy.Rational, st.integers(-9, 9).filter(bool), st.integers(1, 7)),
        st.integers(0, 3),
        st.integers(-5, -1),
        st.integers(0, 3),
        st.sampled_from([sympy.sin, sympy.cos]),
        st.sampled_from([0, 0, 2]),
    ),
    min_size=1,
    max_size=4,
    unique_by=lambda term: term.a,
)


def truth(listed):
    return sr.inverse_laplace(sum(term.transform() for term in listed))


def written(listed, **options):
    return sum((term.expr(**options) for term in listed), sympy.S.Zero)


REWRITINGS = [
    sympy.expand,
    sympy.expand_trig,
    lambda f: f.replace(sympy.sin, lambda x: sympy.sin(x).rewrite(sympy.exp)),
    lambda f: f.replace(sympy.exp, lambda x: sympy.cosh(x) + sympy.sinh(x)),
    lambda f: f.replace(sympy.cos, lambda x: sympy.sqrt(5) * sympy.cos(x + sympy.atan(2)) + 2 * sympy.sin(x)),
    lambda f: f.replace(sympy.Heaviside, lambda x, _: sympy.Piecewise((0, x < 0), (1, True))),
]


@given(terms, st.sampled_from(REWRITINGS), st.sampled_from([lambda f: f, str, sympy.latex]))
def test_every_equivalent_rewriting_is_correct(listed, rewrite, spell):
    assert sr.check(truth(listed), spell(rewrite(written(listed)))).verdict == "correct"


@given(terms, st.integers(2, 8))
def test_every_honest_rounding_is_rounded(listed, digits):
    rounded = {x: f"{float(x):.{digits}e}" for x in (term.c / factorial(term.k) for term in listed)}
    answer = " + ".join(f"({rounded[x.c / factorial(x.k)]})*{x.expr(number=lambda c: 1)}" for x in listed)
    exact = all(sympy.Rational(text) == x for x, text in rounded.items())
    assert sr.check(truth(listed), answer).verdict == ("correct" if exact else "rounded")


SLIPS = {
    "missing-term": lambda x: 0,
    "extra-term": lambda x: x.expr() + sympy.exp(-17 * t) / 10**30,
    "coefficient": lambda x: x.expr() * sympy.Rational(7, 5),
    "sign": lambda x: -x.expr(),
    "exponent": lambda x: replace(x, a=-x.a).expr(),
    "frequency": lambda x: replace(x, w=x.w + 5).expr() if x.w else None,
    "factorial": lambda x: x.expr() * factorial(x.k) if x.k > 1 else None,
    "impulse": lambda x: x.expr() + sympy.DiracDelta(t),
    "delay": lambda x: x.expr(shift=False) if x.delay else None,
}


@pytest.mark.parametrize("code", SLIPS)
@given(listed=terms)
def test_one_planted_slip_is_one_finding(code, listed):
    slipped = SLIPS[code](listed[0])
    assume(slipped is not None)
    result = sr.check(truth(listed), slipped + written(listed[1:]))
    assert (result.verdict, codes(result)) == ("wrong", [code])


STYLES = [{}, {"digits": 3}, {"exact": True}, {"form": "phase"}, {"form": "complex", "imaginary": "i"}]
STYLES += [{"step": "1", "causal": True}, {"step": "theta", "width": 120}, {"digits": 4, "form": "phase", "name": "y"}]


@given(
    transforms,
    st.sampled_from([1, 1 - sympy.exp(-s), sympy.exp(-sympy.pi * s), sympy.Symbol("K")]),
    st.sampled_from(STYLES),
)
def test_our_own_output_reads_back(transform, factor, style):
    y = sr.inverse_laplace(transform * factor)
    assert sr.check(y, y.format(**style)) and sr.check(y, sr.latex(y, **style))


@pytest.mark.parametrize(
    "case", [*cases("inverse"), *cases("parameters"), *cases("loops")], ids=lambda case: case["name"]
)
def test_our_output_for_the_reference_cases_reads_back(case):
    y = sr.inverse_laplace(case["transform"], until=case.get("until"))
    assert sr.check(y, str(y)) and sr.check(y, sr.latex(y)) and sr.check(y, sr.latex(y, decimal_comma=True, digits=5))
