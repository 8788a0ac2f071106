"""The quick sums and products are SymPy's own, argument by argument."""

import random

import sympy

from symresp.printing.writers.sympy_arithmetic import product_of, quotient_of, sum_of

PARTS = sympy.sympify(
    """[0, 1, -1, 2, -3/7, t, t**2, 1/t, a, a*t, -2*a, sqrt(a), 1/sqrt(a), a + 1, 1/(a + 1), sqrt(a + 1), 1 - t,
    sqrt(2), sqrt(6), sqrt(2)/3, 2**(1/3), I, pi, E, exp(2), exp(-t), exp(t), exp(a*t), exp(1 - t), 2**t, 3**t,
    cos(t), cos(t)**2, sin(2*t), 3*cos(t), t*exp(-t), a*(a + 1), Heaviside(t - 1), log(2)]"""
)


def test_products_sums_and_quotients_are_those_of_sympy():
    draw = random.Random(1)
    for _ in range(1500):
        parts = draw.choices(PARTS, k=draw.randint(1, 4))
        assert product_of(parts) == sympy.Mul(*parts), parts
        assert sum_of(parts) == sympy.Add(*parts), parts
        assert quotient_of(parts[0], sympy.Integer(6)) == parts[0] / 6, parts
