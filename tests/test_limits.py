import pytest

import symresp as sr
from symresp.errors import LimitError
from tests.reference import close, exact, series_value

TOO_LARGE = {
    "power": "s^(10^9)",
    "tower": "9^9^9^9",
    "brackets": "(" * 10_000 + "s" + ")" * 10_000,
    "nested powers": "s" + "^s" * 5000,
    "nested roots": "sqrt " * 5000 + "2",
    "exponent": "1e999999999",
    "length": "s+" * 10**6 + "1",
    "power of a power": "((s+1)^2000)^2000",
    "large coefficients": "(s+10^50000)^2000",
    "many symbols": "(a+b+c+d+f+s)^200",
    "delays": "(1+e^(-s))^2000",
    "sum": "+".join(f"1/(s+{k})" for k in range(3000)),
    "radicals": "+".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13, 17, 19)),
    "factorial": "100000!",
}


@pytest.mark.parametrize("text", TOO_LARGE.values(), ids=TOO_LARGE)
def test_text_past_a_limit_is_refused(text):
    with pytest.raises(LimitError):
        sr.tf(text)


@pytest.mark.parametrize(
    "work",
    [
        lambda: sr.signal("t^(10^9)"),
        lambda: sr.singularity(10**9),
        lambda: sr.signal("t").evalf(1, 10**9),
        lambda: sr.inverse_laplace("1/(s+e^(-s))", until=10**9),
    ],
)
def test_arguments_past_a_limit_are_refused(work):
    with pytest.raises(LimitError):
        work()


def test_order_1000_prints_integers_beyond_pythons_own_limit():
    y = sr.inverse_laplace("1/(" + "*".join(f"(s+{1000 * k})" for k in range(1, 1001)) + ")")
    assert max(map(len, str(y).split())) > 5000
    assert sr.latex(y).count(r"\frac") == 1000


def test_irreducible_degree_200():
    transform = "1/(s^200 + 2*s + 2)"
    assert close(sr.inverse_laplace(transform).evalf(3, 30), series_value(exact(transform), 3), 29)
