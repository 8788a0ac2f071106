"""Random systems and signals as SymPy expressions."""

import sympy
from hypothesis import strategies as st

from tests.reference import s, t

small = st.integers(-4, 4)
nonzero = small.filter(bool)
fractions = st.builds(sympy.Rational, small, st.integers(1, 3))
_low = st.one_of(st.builds(lambda a: s + a, fractions), st.builds(lambda b, c: s**2 + b * s + c, small, small))
_cubic = st.builds(lambda a, b, c: s**3 + a * s**2 + b * s + c, small, small, nonzero)


def _denominators(factor):
    powers = st.lists(st.tuples(factor, st.integers(1, 3)), min_size=1, max_size=3)
    return powers.map(lambda parts: sympy.Mul(*(q**k for q, k in parts)))


def polynomials(most):
    return st.builds(lambda lead, rest: sympy.Poly([lead, *rest], s).as_expr(), nonzero, st.lists(small, max_size=most))


solvable_denominators = _denominators(_low)
denominators = _denominators(st.one_of(_low, _low, _cubic))
transforms = st.builds(lambda top, bottom: top / bottom, polynomials(4), denominators)
smooth_terms = st.builds(
    lambda c, k, a, wave, w, phase: c * t**k * sympy.exp(a * t) * wave(w * t + phase),
    nonzero,
    st.integers(0, 2),
    small,
    st.sampled_from([sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, lambda x: 1]),
    st.integers(1, 3),
    st.sampled_from([0, 0, 1, sympy.pi / 3]),
)
smooth_signals = st.lists(smooth_terms, min_size=1, max_size=3).map(sum)
