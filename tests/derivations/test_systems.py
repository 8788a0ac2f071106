"""Stability, frequency responses, forward transforms and periodic inputs."""

import math
import re

import pytest

import symresp as sr
from symresp.topics.registry import ENTRIES, pose
from tests.derivations.reader import Reader, relations_of, verify


def flat(worked):
    return re.sub(r"\s+", " ", str(worked))


@pytest.mark.parametrize(
    ("denominator", "conclusion"),
    [
        ("s(s+1)(s+2) + K", "0 < K < 6"),
        ("(s+1)(s+2)(s+3)", "is stable."),
        ("s^4 + s^3 + 2s^2 + 2s + 3", "small ε > 0 in its place"),
        ("(s-1)(s-2)(s+5)", "two poles lie in the right half-plane"),
        ("(s^2+4)(s+1)", "two poles lie on the imaginary axis"),
        ("s^3 + K s^2 + s - 1", "never stable"),
    ],
)
def test_rouths_table(denominator, conclusion):
    worked = sr.explain(sr.tf(f"1/({denominator})").stability())
    assert Reader(relations_of(worked)).check() > 4
    assert conclusion in flat(worked)


@pytest.mark.parametrize(
    ("system", "frequency"),
    [
        ("(s+2)/(s^2+s+4)", None),
        ("10/(s(s+1)(s+5))", 2),
        ("e^(-2s)/(3s+1)", None),
        ("(1-e^(-s))/s", None),
        ("(s-1)/(s+2)^2", 3),
        ("1/(m s^2+c s+k)", None),
    ],
)
def test_gain_and_phase(system, frequency):
    response = sr.tf(system, assume="m, c, k > 0" if "m" in system else None).frequency_response(frequency)
    verify(sr.explain(response), values={"m": 1, "c": 0.5, "k": 2})


def test_the_peak_is_the_greatest_gain():
    reader = verify(sr.explain(sr.tf("1/(s^2+s+1)").frequency_response()))
    assert reader.value(reader.letters["M_r"], {}) == pytest.approx(2 / math.sqrt(3))


def test_a_forward_transform_says_where_it_converges():
    worked = sr.explain(sr.laplace("t e^(-2t) + e^(-3t) ⋆ e^(-4t)"))
    assert "Re s > -2" in flat(worked)
    verify(sr.explain(sr.laplace("e^(-t) ⋆ sin t")))


@pytest.mark.parametrize(
    ("arguments", "switches"),
    [
        (("|sin t|",), math.pi),
        (("mod(t, 1)",), 1),
        (("1/(s+1)", "u(sin(pi t))"), 1),
        (("y' + y = |sin t|, y(0) = 1",), math.pi),
        (("y'' + y = sign(sin t)",), math.pi),
    ],
)
def test_periodic_signals(arguments, switches):
    verify(sr.explain(*arguments), switches=switches)


def posed(key, source, **options):
    return pose(ENTRIES[key], source, options).explained("auto")


@pytest.mark.parametrize(
    ("denominator", "conclusion"),
    [
        ("z^2 - 0.5z + K", "stable for -0.5 < K < 1"),
        ("z^3 - 1.2z^2 + 0.5z + 0.9", "The fourth condition fails"),
        ("(z - 0.5)(z + 0.2)(z^2 + 0.25)", "All conditions hold"),
        ("(z - 1)(z - 0.5)", "The first condition fails"),
        ("-2z + 1", "All conditions hold"),
        ("a z^2 + z + 1", "Routh's table"),
    ],
)
def test_jurys_table(denominator, conclusion):
    assert conclusion in flat(sr.explain(sr.tf(f"1/({denominator})").stability()))


@pytest.mark.parametrize("system", ["z/(z - 0.5)", "(1 + z^-1 + z^-2)/3", "1 - z^-1", "(z + 2)/(2z^2 + z + 0.5)"])
@pytest.mark.parametrize("frequency", [None, "pi/3"])
def test_a_sampled_frequency_response(system, frequency):
    verify(sr.explain(sr.tf(system).frequency_response(frequency)), frequency="z")


def test_gain_and_phase_are_given_in_decibels_and_degrees():
    text = flat(sr.explain(sr.tf("1/(s + 1)").frequency_response(1)))
    assert "-3.010 dB" in text and "-45.00°" in text


@pytest.mark.parametrize(
    ("key", "options"), [("system", {"input": "step"}), ("frequency", {}), ("stability", {}), ("metrics", {})]
)
@pytest.mark.parametrize("back", ["1", "2/(s + 4)"])
def test_the_loop_is_closed_first(key, options, back):
    worked = posed(key, "3/(s(s + 1))" if back == "1" else "3/(2s + 2)", feedback=back, **options)
    assert Reader(relations_of(worked)).check() > 4
    assert "T(s) = G(s)/(1 + G(s)" in flat(worked)


def test_a_hold_has_decimals_beside_it():
    assert "≈ (0.3679z + 0.2642)/(z^2 - 1.368z + 0.3679)" in flat(posed("sample", "1/(s(s + 1))", dt=1))


def test_jumps_are_read_from_the_transform():
    """Y = (2s + 3)/(s² + 3s + 2) = 2/s - 3/s² + …."""
    assert "Y(s) = 2/s - 3/s^2 + …" in flat(posed("jumps", "y'' + 3y' + 2y = δ'(t), y(0) = 1"))
