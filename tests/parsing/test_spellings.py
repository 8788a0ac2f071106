import contextlib

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symresp as sr
from tests.reference import cases, exact, same, t

TRANSFORMS = [(case["typed"], case["means"]) for case in cases("spellings")] + [
    ("ωₙ²/(s²+2ζωₙs+ωₙ²)", "omega_n**2/(s**2+2*zeta*omega_n*s+omega_n**2)"),
    (r"\frac{\omega_n^2}{s^2+2\zeta\omega_ns+\omega_n^2}", "omega_n**2/(s**2+2*zeta*omega_n*s+omega_n**2)"),
    ("1/(LCs^2+RCs+1)", "1/(L*C*s**2+R*C*s+1)"),
    ("1/(R1C1s+1)", "1/(R1*C1*s+1)"),
    ("Kp+Ki/s+Kds", "Kp+Ki/s+Kd*s"),
    ("Ke^(-Ls)/(Ts+1)", "K*exp(-L*s)/(T*s+1)"),
    ("1/(Ts*s+1)", "1/(Ts*s+1)"),
    ("1/(taus+1)", "1/(tau*s+1)"),
    ("1/(s+1/RC)", "1/(s+1/(R*C))"),
    (r"\frac{1}{s+\frac12}", "1/(s+1/2)"),
    (r"\frac{1}{s+\sqrt[3]{2}}", "1/(s+2**(1/3))"),
    ("1/(s+j2)", "1/(s+2*I)"),
    ("1/(s+2i)", "1/(s+2*I)"),
    ("e⁻²ˢ/s", "exp(-2*s)/s"),
    ("1/(s+1) e^(-s)", "exp(-s)/(s+1)"),
    ("tf([1 -3],[1 2 5])", "(s-3)/(s**2+2*s+5)"),
    ("Y(s)/U(s) = 1/s", "1/s"),
    ("(1-e^-sT)/s", "(1-exp(-s*T))/s"),
    ("Ts/(Ts*s+1)", "Ts/(Ts*s+1)"),
    ("1/(s+1½)", "1/(s+3/2)"),
    ("1/(s+2x10^3)", "1/(s+2000)"),
    (r"{\omega^2_n \over s+1}", "omega_n**2/(s+1)"),
    ("Kp(s+1)/s", "Kp*(s+1)/s"),
]
SIGNALS = [
    ("1/2 e^(-t)", "exp(-t)/2"),
    ("3/4 sin t", "3*sin(t)/4"),
    ("1/2(1-e^-t)", "(1-exp(-t))/2"),
    ("2te^{-3t}u(t)", "2*t*exp(-3*t)"),
    ("e^-2t", "exp(-2*t)"),
    ("sin^2 t", "sin(t)**2"),
    ("cos 2t cos 3t", "cos(2*t)*cos(3*t)"),
    ("e^(-t)sin2t", "exp(-t)*sin(2*t)"),
    ("Asin(wt)", "A*sin(w*t)"),
    ("acos(wt)", "a*cos(w*t)"),
    (r"\cos(2t + 30^\circ)", "cos(2*t+pi/6)"),
    ("e^(-t/RC)", "exp(-t/(R*C))"),
    ("np.exp(-t)", "exp(-t)"),
    ("2^t", "2**t"),
    ("3e^-2(t-1)u(t-1)", "3*exp(2-2*t)*Heaviside(t-1)"),
    ("e^-t(1+t)", "exp(-t)*(1+t)"),
    ("Rational(1,2)*Heaviside(t-1,1)", "Heaviside(t-1)/2"),
    ("dirac(1,t)", "DiracDelta(t, 1)"),
    ("|t-1|", "Abs(t-1)"),
    *(
        (step, "Heaviside(t-1)")
        for step in ("u(t − 1)", "H(t-1)", "θ(t-1)", "1(t-1)", r"u\left(t-1\right)", "1 for t ≥ 1")
    ),
    (r"\delta'(t - 1)", "DiracDelta(t-1, 1)"),
    ("δ^(4)(t)", "DiracDelta(t, 4)"),
    ("delta(2t-2)", "DiracDelta(t-1)/2"),
    *(
        (text, "t - (t-1)*Heaviside(t-1)")
        for text in (
            "t for 0 <= t < 1, 1 otherwise",
            "Piecewise((t, t < 1), (1, True))",
            r"\begin{cases} t, & 0 \le t < 1 \\ 1, & t \ge 1 \end{cases}",
        )
    ),
]


@pytest.mark.parametrize(("typed", "means"), TRANSFORMS)
def test_transforms(typed, means):
    assert same(sr.tf(typed).expr, exact(means))


@pytest.mark.parametrize(("typed", "means"), SIGNALS)
def test_signals(typed, means):
    assert sr.signal(typed) == sr.signal(exact(means))


def test_any_letter_can_be_a_parameter():
    names = ["I", "E", "S", "N", "Q", "C", "beta", "gamma", "zeta", "lambda"]
    assert same(sr.tf(f"1/(s + {' + '.join(names)})").expr, 1 / (sr.s + sum(map(sympy.Symbol, names))))


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1,000/(s+1)", ["1000", "1.000"]),
        ("1/2s", ["(1/2)*s", "1/(2*s)"]),
        ("1/s(s+1)", ["(1/s)*(s+1)", "1/(s*(s+1))"]),
        ("1/(s+1)(s+2)", ["(1/(s+1))*(s+2)", "1/((s+1)*(s+2))"]),
        ("e^2s", ["e^(2s)", "e^(2)*s"]),
    ],
)
def test_ambiguous_text_shows_its_readings(text, readings):
    with pytest.raises(ValueError, match="ambiguous") as error:
        sr.tf(text)
    assert all(reading in str(error.value) for reading in readings)


@pytest.mark.parametrize(
    ("text", "column"), [("s+*2", 2), ("1/(s+1", 2), ("(s+1))", 5), (r"\frac{1}{s ? 2}", 11), ("s+", 2)]
)
def test_a_syntax_error_points_at_its_place(text, column):
    with pytest.raises(sr.SymrespError) as error:
        sr.tf(text)
    *_, line, caret = str(error.value).split("\n")
    assert line.strip() == text and caret.index("^") - 2 == column


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/(x+1)", "write s"),
        ("1/sqrt(s)", "neither rational"),
        ("e^s/s", "advance"),
        ("1/(s-s)", "zero"),
        ("", "empty"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(sr.SymrespError, match=cause):
        sr.tf(text)


@pytest.mark.parametrize(
    "text",
    [
        "u_{-1}(t)",
        "h(t-2)",
        "square(t)",
        "f(t)",
        "cosd(60t)",
        "Re(e^(jt))",
        "e^-t/T",
        "e^-zeta w t",
        "2e-t",
        "Kt*sin(t)",
        "dirac(t-1,2)",
    ],
)
def test_a_signal_that_could_be_misread_is_refused(text):
    with pytest.raises(sr.SymrespError):
        sr.signal(text)


@pytest.mark.parametrize("text", ["s/(s2+4)", "e-2s/s", "1/(L*s+Rs)", "G(s)/(s+1)", "1/(s+log(8, 2))"])
def test_a_transform_that_could_be_misread_is_refused(text):
    with pytest.raises(sr.SymrespError):
        sr.tf(text)


def test_text_is_never_run(tmp_path):
    attack = f"open('{tmp_path}/x', 'w')"
    for read in (sr.tf, sr.signal, sr.solve, sr.ss, lambda x: sr.tf([x], [1]), lambda x: sr.zpk([x], [])):
        with pytest.raises(sr.SymrespError):
            read(attack)
    assert not list(tmp_path.iterdir())


PIECES = [
    *"0 1 2 9 0.5 1e3 s s t t a y x u D e j pi δ ζ + + - - * / / ^ ^ ( ( ) ) [ ] { } , ; = = < ≥ '".split(),
    *"! ° _ ² √ & |".split(),
    *r"sin cos exp ln sqrt atan abs for otherwise \frac \sum_ \dot \begin{cases} \end{cases} \\ d/dt".split(),
    *("u(t-1)", "δ(t)", "y(0)", "y'", "(0+)", "e^(-s)", "(s+1)", "(t-1)", "Piecewise(", " ", " ", "\n"),
]


@pytest.mark.filterwarnings("ignore::symresp.ReadingWarning")
@settings(max_examples=1500)
@given(st.one_of(st.lists(st.sampled_from(PIECES), max_size=10).map("".join), st.text(max_size=12)))
def test_any_text_gives_a_result_or_our_error(text):
    y = sr.signal(t)
    readers = (
        sr.inverse_laplace,
        sr.tf,
        sr.signal,
        sr.solve,
        sr.jumps,
        sr.ss,
        lambda x: sr.check(y, x),
        lambda x: sr.tf("a/s", assume=x),
    )
    for read in readers:
        with contextlib.suppress(sr.SymrespError):
            assert str(read(text))
