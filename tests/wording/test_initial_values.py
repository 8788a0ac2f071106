"""A system that does not start from rest. The answers are by hand, from the system's equation."""

import pytest

import symresp as sr


@pytest.mark.parametrize(
    ("given", "answer"),
    [
        (r"$G(s) = s/(s + 2)$ with $x(t) = \delta(t)$, $y(0^-) = 1$ and $x(0^-) = 0$", "δ(t) - e^(-2t)"),
        (r"$G(s) = 1/(s^2 + 1)$ to $x(t) = 1$ with $y'(0^-) = 3$ and $y(0^-) = 2$", "1 + cos t + 3 sin t"),
        (r"$G(z) = z/(z - 1/2)$ to $x[n] = 1$ with $y[-1] = 3$", "2 + (1/2)^(n+1)"),
        (r"$G(z) = z^2/(z^2 - 1)$ to $x[n] = 0$ with $y[-1] = -1$ and $y[-2] = 1$", "(-1)^n"),
    ],
)
def test_values_before_the_start(given, answer):
    assert sr.check(sr.ask(f"Find the response of the system {given}."), answer)


def test_an_input_that_was_not_zero_is_refused():
    with pytest.raises(sr.SymrespError, match="no place"):
        sr.ask(r"Find the response of $G(s) = s/(s + 2)$ to $x(t) = 1$ with $y(0^-) = 1$ and $x(0^-) = 1$.")


def test_the_period_of_an_input_may_be_written_with_bmod():
    assert sr.check(sr.laplace(r"1 - u((t \bmod 2) - 1)"), "1/(s (1 + e^(-s)))")
