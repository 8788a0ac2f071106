import pickle

import numpy as np
import pytest
import sympy as sp

import symresp as sr
from tests.control.reference import Response, closed_poles, random_loop, roots, system, unstable_with_delay

Q = sp.Rational
K, a, b, tau = sp.symbols("K a b tau")


def inner(pairs, end):
    return [(float(omega), float(value)) for omega, value in pairs if 1e-3 < float(omega) < end]


def assert_close(found, wanted):
    assert len(found) == len(wanted)
    np.testing.assert_allclose(found, wanted, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_random_loops_agree_with_mpmath(seed, discrete):
    num, den = random_loop(seed, discrete)
    L, response = system(num, den, discrete=discrete), Response(num, den, discrete=discrete)
    m, q = sr.margin(L), sr.nyquist(L)
    end = np.pi - 1e-9 if discrete else np.inf
    assert_close(inner(m.gain_margins, end), response.gain_margins())
    assert_close(inner(m.phase_margins, end), response.phase_margins())
    if m.gain_margins:
        assert abs(np.log(float(m.gain_margin))) == min(abs(np.log(float(x))) for _, x in m.gain_margins)
    excess = (lambda p: abs(p) - 1) if discrete else (lambda p: p.real)
    assert q.open_unstable == sum(excess(p) > 1e-9 for p in roots(den))
    assert q.closed_unstable == sum(excess(p) > 1e-9 for p in closed_poles(num, den))
    assert m.stable == q.stable == all(excess(p) < -1e-9 for p in closed_poles(num, den))


@pytest.mark.parametrize("seed", range(25))
def test_random_loops_with_a_delay_agree_with_mpmath(seed):
    num, den = random_loop(seed)
    delay = [0.05, 0.25, 1][seed % 3]
    L = system(num, den, delay)
    m, response = sr.margin(L), Response(num, den, delay)
    found = inner(m.gain_margins, np.inf)
    wanted = response.gain_margins(len(found) + 4)
    assert_close(found, wanted[: len(found)])
    assert abs(np.log(float(m.gain_margin))) <= min(abs(np.log(x)) for _, x in wanted) + 1e-9
    assert_close(inner(m.phase_margins, np.inf), response.phase_margins())
    assert sr.nyquist(L).closed_unstable == unstable_with_delay(num, den, delay)


@pytest.mark.parametrize(
    ("loop", "wanted"),
    [
        ("0.5/(s+1)", (sp.oo, sp.oo, None, None)),
        ("1/(s+1)", (sp.oo, 180, None, 0)),
        ("(1-s)/(4(1+s))", (4, sp.oo, sp.oo, None)),
        ("4/s^2", (1, 0, 2, 2)),
        ("0.5/(s^2-1)", (2, sp.oo, 0, None)),  # negative on a band, but never -1
        ("8/(s+1)^3", (1, 0, sp.sqrt(3), sp.sqrt(3))),
        ("sqrt(2)/(s(s+1))", (sp.oo, 45, None, 1)),
        ("2s/(s+1)^2", (sp.oo, 180, None, 1)),  # the gain only touches 1
        ("2 e^(-s/4)/s", (sp.pi, 90 - 90 / sp.pi, 2 * sp.pi, 2)),
        ("(pi/2) e^(-s)/s", (1, 0, sp.pi / 2, sp.pi / 2)),
        ("0.5 e^(-s)", (2, sp.oo, sp.pi, None)),
        ("0.5 (s+1) e^(-s)/(s+2)", (2, sp.oo, sp.oo, None)),  # the margins fall towards 2
        ("1/(z-1)", (2, 60, sp.pi, sp.pi / 3)),
    ],
)
def test_edges(loop, wanted):
    assert tuple(sr.margin(loop)) == wanted


def test_a_phase_that_only_touches_the_half_turn_is_a_crossover():
    # D(jω) = -4ω² + 1 + jω(ω² - 1)²
    assert sr.margin("1/(s^5 + 2s^3 + 4s^2 + s + 1)").gain_margins == ((1, 3),)


def test_poles_on_the_axis_behind_a_delay():
    # Below ω = 2 the phase is -ω, and above it -π - ω.
    m = sr.margin("e^(-s)/(s^2+4)")
    assert m.gain_margins[0][0] == 2 * sp.pi and sp.simplify(m.gain_margin - (4 * sp.pi**2 - 4)) == 0
    for delay in (1, 2, 4):
        wanted = unstable_with_delay([1], [1, 0, 4], delay)
        assert sr.nyquist(f"e^(-{delay}s)/(s^2+4)").closed_unstable == wanted


def test_parameters():
    m = sr.margin("K/(s(s+a)(s+b))", assume="K, a, b > 0")
    assert (m.gain_margin, m.phase_crossover) == (a * b * (a + b) / K, sp.sqrt(a * b))
    with pytest.raises(sr.SymrespError, match="no closed form in K, a, b"):
        _ = m.phase_margin
    assert m.subs(K=30, a=2, b=5) == sr.margin("30/(s(s+2)(s+5))")
    assert "taking K > 0" in str(sr.margin("K/(s(s+1)(s+2))"))
    assert sr.margin("K e^(-tau s)/s", assume="K, tau > 0, K tau < 1").gain_margin == sp.pi / (2 * K * tau)
    with pytest.raises(sr.SymrespError, match="depends on"):
        _ = sr.margin("K/(s+1)").phase_margin
    assert sr.nyquist("K/(s(s+1)(s+2))", assume="K > 6").encirclements == 2
    assert "stable for K < 6" in str(sr.nyquist("K/(s(s+1)(s+2))")).replace("0 < ", "")


@pytest.mark.parametrize(
    ("loop", "counts", "stable"),
    [
        ("4(s+1)/(s(s-2))", (-1, 1, 0), True),
        ("1/((s^2+4)(s+1))", (2, 0, 2), False),
        ("1e-6/(s^2(s+1))", (2, 0, 2), False),
        ("(s-1)/((s-1)(s+2))", (0, 1, 1), False),
        ("s/(s(s+2))", (0, 0, 0), False),
        ("6/(s(s+1)(s+2))", (None, 0, 0), False),
        ("-(s+2)/(s+3)", (None, 0, 0), False),
        ("2/(z-1)", (None, 0, 0), False),
        ("2/(z-2)", (-1, 1, 0), True),
        ("1.5 e^(-s)/s", (0, 0, 0), True),
        ("(pi/2) e^(-s)/s", (None, 0, None), False),
        ("8 e^(-s)/s", (4, 0, 4), False),
        ("2 e^(-s/10)/(s-1)", (-1, 1, 0), True),
    ],
)
def test_nyquist(loop, counts, stable):
    q = sr.nyquist(loop)
    assert (q.encirclements, q.open_unstable, q.closed_unstable, q.stable) == (*counts, stable)


@pytest.mark.parametrize(
    ("analyse", "loop", "words"),
    [
        (sr.margin, "s+1", "improper"),
        (sr.margin, "0", "zero"),
        (sr.margin, "(1-s)/(1+s)", "every frequency"),
        (sr.margin, "j/(s+1)", "real coefficients"),
        (sr.margin, "(1 - e^(-s))/s", "several delay terms"),
        (sr.nyquist, "-1", "no solution"),
        (sr.nyquist, "-z/(z-0.5)", "causal"),
        (sr.nyquist, "2 e^(-s)", "not stable"),
    ],
)
def test_degenerate_loops_are_refused(analyse, loop, words):
    with pytest.raises(sr.SymrespError, match=words):
        analyse(loop)


def test_a_root_without_a_closed_form_is_exact_in_sympy():
    m = sr.margin("31/(s(s+2)(s+5))")
    x = sp.Symbol("x")
    assert m.gain_crossover.atoms(sp.CRootOf) == {sp.CRootOf(x * (x + 4) * (x + 25) - 961, -1)}
    omega = m.gain_crossover.evalf(60)
    assert abs(m.phase_margin.evalf(60) - (90 - (sp.atan(omega / 2) + sp.atan(omega / 5)) * 180 / sp.pi)) < 1e-50
    assert pickle.loads(pickle.dumps(m)) == m and len({m, sr.margin("31/(s^3+7s^2+10s)")}) == 1
    assert pickle.loads(pickle.dumps(m.phase_margin)).evalf() == m.phase_margin.evalf()
