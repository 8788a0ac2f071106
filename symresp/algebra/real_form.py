"""Partial fractions grouped as a textbook groups them: real poles, conjugate pairs, and sums over roots."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeAlias, overload

from flint import acb, arb, fmpq

from symresp.algebra.factoring import likely_sign, split_by_radicals
from symresp.algebra.partial_fractions import PartialFractions
from symresp.scalars.elementary import either_square_root
from symresp.scalars.field import Scalar, ScalarOrBall, parameter
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import Poly
from symresp.scalars.properties import J, is_constant, is_real_poly
from symresp.scalars.signs import Assumptions

if TYPE_CHECKING:
    from typing_extensions import TypeVar  # for the default, which lets a bare `Pole` mean an exact one

    Number = TypeVar("Number", bound=ScalarOrBall, covariant=True, default=Scalar)
else:
    from typing import TypeVar

    Number = TypeVar("Number", covariant=True)

ROOT = "@r"  # stands for the root in a sum over roots; no text can spell this name


@dataclass(frozen=True)
class Pole(Generic[Number]):
    """The fractions of one pole, Σₖ coefficients[k]/(s - value)^(k+1). The numbers are scalars or balls."""

    factor: Poly
    value: Number
    coefficients: tuple[Number, ...]


@dataclass(frozen=True)
class Pair(Generic[Number]):
    """The poles real ± j·imaginary, with the coefficients (even[k] ∓ j·odd[k])/2."""

    factor: Poly
    real: Number
    imaginary: Number
    even: tuple[Number, ...]
    odd: tuple[Number, ...]

    @overload
    def poles(self: Pair[Scalar]) -> list[Pole[Scalar]]: ...
    @overload
    def poles(self) -> list[Pole[ScalarOrBall]]: ...
    def poles(self) -> Sequence[Pole[ScalarOrBall]]:
        """The upper pole, then the lower."""
        found = []
        for side in (1, -1):
            value = _complex(self.real, self.imaginary, side)
            coefficients = tuple(_complex(a, b, -side) / 2 for a, b in zip(self.even, self.odd))
            found.append(Pole(self.factor, value, coefficients))
        return found


def _complex(real: ScalarOrBall, imaginary: ScalarOrBall, side: int) -> ScalarOrBall:
    """real ± j·imaginary, as a ball if either is one."""
    if isinstance(real, arb | acb) or isinstance(imaginary, arb | acb):
        return enclose(real) + acb(0, side) * enclose(imaginary)
    return real + side * J * imaginary


@dataclass(frozen=True)
class Roots:
    """The fractions of all roots of a factor whose roots have no readable form in radicals."""

    factor: Poly
    fractions: PartialFractions
    index: int

    @property
    def coefficients(self) -> list[Scalar]:
        """The coefficients μ₁ … μ_d as rational functions of `ROOT`, which are far shorter than polynomials."""
        return self.fractions.mu_at(self.index, parameter(ROOT))


Block = Pole | Pair | Roots
WrittenBlock: TypeAlias = Pole[ScalarOrBall] | Pair[ScalarOrBall] | Roots  # exact, or written out in balls


def blocks(fractions: PartialFractions, assumptions: Assumptions) -> list[Block]:
    """The exact real form. A quadratic is taken as a complex pair unless its roots look real."""
    return [b for index in range(len(fractions.factors)) for b in factor_blocks(fractions, index, assumptions)]


def factor_blocks(fractions: PartialFractions, index: int, assumptions: Assumptions) -> list[Block]:
    """The blocks of one factor of the denominator."""
    factor, _ = fractions.factors[index]
    pieces = split_by_radicals(factor, assumptions)
    solvable = factor.degree() == 1 or is_real_poly(factor) or all(map(is_constant, factor.coeffs()))
    if pieces[0].degree() > 2 or not solvable:
        return [Roots(factor, fractions, index)]
    found: list[Block] = []
    for q in pieces:
        mu = fractions.exact(index) if len(pieces) == 1 else [c % q for c in fractions.exact(index)]
        if q.degree() == 1:
            found.append(Pole(factor, -q[0], tuple(c[0] for c in mu)))
        else:
            found += _quadratic_blocks(factor, q, mu, assumptions)
    return found


def _quadratic_blocks(factor: Poly, q: Poly, mu: Sequence[Poly], assumptions: Assumptions) -> list[Block]:
    """The roots centre ± √square of a quadratic piece q of a factor, where each μ is linear in the root."""
    centre = q[1] * fmpq(-1, 2)
    square = centre * centre - q[0]
    if is_real_poly(q) and likely_sign(square, assumptions) <= 0:
        spread = either_square_root(-square, assumptions.sign)
        even = tuple(2 * (c[0] + c[1] * centre) for c in mu)
        odd = tuple(-2 * c[1] * spread for c in mu)
        return [Pair(factor, centre, spread, even, odd)]
    spread = either_square_root(square, assumptions.sign)
    roots = (centre + spread, centre - spread)
    return [Pole(factor, root, tuple(c[0] + c[1] * root for c in mu)) for root in roots]


def mode_weights(block: Pole[Number] | Pair[Number]) -> tuple[Number, ...]:
    """The numbers that multiply the block's functions of time in the real form."""
    return block.coefficients if isinstance(block, Pole) else block.even + block.odd


def single_poles(found: Iterable[Block]) -> list[Pole]:
    """The poles that are known in closed form, one by one."""
    poles = []
    for block in found:
        if isinstance(block, Pair):
            poles += block.poles()
        elif isinstance(block, Pole):
            poles.append(block)
    return poles
