"""Independent methods for expected values. Nothing here uses symresp."""

import json
from pathlib import Path

import mpmath
import sympy

s, t = sympy.symbols("s t")
ROOT = Path(__file__).parent.parent


def cases(name):
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text(encoding="utf-8"))


def exact(text):
    """SymPy's own reading of text in Python syntax."""
    names = {name: sympy.Symbol(name) for name in ("zeta", "beta", "gamma", "tau", "C", "S", "N", "Q")}
    return sympy.sympify(text, names, rational=True)


def _coefficients(transform):
    num, den = sympy.fraction(sympy.together(transform))

    def expanded(product):
        result = sympy.Poly(1, s)
        for factor in sympy.Mul.make_args(product):
            base, power = factor.as_base_exp() if factor.has(s) else (factor, 1)
            result *= sympy.Poly(base, s) ** power
        return result

    return expanded(num).all_coeffs(), expanded(den).all_coeffs()


def series_value(transform, time, digits=30):
    """The inverse of a rational transform at t ≥ 0 without its impulses, by the Taylor series in t."""
    num, den = _coefficients(transform)
    size = lambda x: abs(mpmath.mpmathify(sympy.N(x)))  # noqa: E731
    radius = 2 * max((size(c / den[0]) ** (1 / k) for k, c in enumerate(den) if k), default=0)
    reach = int(min(radius, 2 * len(den) + radius / len(den)) * size(time)) if len(den) > 500 else int(radius * size(time))
    with mpmath.workdps(digits + 40 + 2 * reach):
        num, den, (x,) = ([mpmath.mpmathify(sympy.N(sympy.sympify(c), mpmath.mp.dps)) for c in p] for p in (num, den, [time]))
        series, total = [], mpmath.mpf(0)
        for k in range(max(len(num) - len(den), 0) + 4 * reach + 3 * digits + 60):
            known = mpmath.fdot(den[1:], series[::-1])
            series.append(((num[k] if k < len(num) else 0) - known) / den[0])
            if (power := len(den) - len(num) + k - 1) >= 0:
                total += series[k] * x**power / mpmath.factorial(power)
        return total


def close(value, true, digits):
    with mpmath.workdps(digits + 20):
        value, true = mpmath.mpmathify(value), mpmath.mpmathify(true)
        return abs(value - true) <= abs(true) * mpmath.mpf(10) ** -digits


def same(a, b):
    """Whether two SymPy expressions are equal."""
    return sympy.simplify(sympy.sympify(a) - sympy.sympify(b)) == 0
