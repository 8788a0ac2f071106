"""The atoms of a plain formula, read straight into balls.

A difference needs no exact value to be certified, and exact reading is most of what a wrong answer would cost.
Whatever is not read here is read exactly.
"""

from __future__ import annotations

from functools import reduce
from typing import NamedTuple

from flint import acb, acb_poly, arb, fmpq

from symresp.checking.comparing.atoms import Atom
from symresp.model.time_base import TimeBase
from symresp.numeric.trees import NoValueError, ball_value
from symresp.scalars.generators import Point
from symresp.syntax.tree import Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Sum

_MOST_PIECES = 200
_MOST_POWER = 30
_ORIGIN = fmpq(0)
_EXPONENTIALS: dict[str, dict[complex, complex]] = {  # each function of x as weights of exp(rate·x), by rate
    "exp": {1: 1},
    "cos": {1j: 0.5, -1j: 0.5},
    "sin": {1j: -0.5j, -1j: 0.5j},
    "cosh": {1: 0.5, -1: 0.5},
    "sinh": {1: 0.5, -1: -0.5},
}


class _Piece(NamedTuple):
    """polynomial(t)·exp(rate·t), from a start on."""

    polynomial: acb_poly
    rate: acb
    start: fmpq = _ORIGIN


def _constant(value: acb, start: fmpq = _ORIGIN) -> list[_Piece]:
    if not value.is_finite():
        raise NoValueError
    return [_Piece(acb_poly([value]), acb(0), start)]


def _times(left: list[_Piece], right: list[_Piece]) -> list[_Piece]:
    if len(left) * len(right) > _MOST_PIECES:
        raise NoValueError
    found = [_Piece(a.polynomial * b.polynomial, a.rate + b.rate, max(a.start, b.start)) for a in left for b in right]
    if max(piece.polynomial.degree() for piece in found) > _MOST_PIECES:
        raise NoValueError
    return found


class _Reader:
    def __init__(self, time: Name, point: Point) -> None:
        self._time = time
        self._point = point

    def pieces(self, node: Node) -> list[_Piece]:
        match node:
            case Number(value):
                return _constant(acb(value))
            case Name(self._time.name):
                return [_Piece(acb_poly([0, 1]), acb(0))]
            case Neg(operand):
                return [_Piece(-polynomial, rate, start) for polynomial, rate, start in self.pieces(operand)]
            case Product(factors):
                return reduce(_times, map(self.pieces, factors))
            case Sum(terms):
                return [piece for term in terms for piece in self.pieces(term)]
            case Ratio(top, bottom):
                return _times(self.pieces(top), _constant(1 / ball_value(bottom, self._point)))
            case Power(Constant("e"), exponent):
                return self._exponentials("exp", exponent)
            case Power(base, Number(count)) if count.q == 1 and 1 <= count <= _MOST_POWER:
                return reduce(_times, [self.pieces(base)] * int(count.p))
            case Call(function, (argument,)) if function in _EXPONENTIALS:
                return self._exponentials(function, argument)
            case Call("step", (self._time,)):
                return _constant(acb(1))
            case Call("step", (Sum((self._time, Neg(Number(delay)))),)):
                return _constant(acb(1), delay)
        return _constant(ball_value(node, self._point))  # which has no value if the time is in it

    def _exponentials(self, function: str, argument: Node) -> list[_Piece]:
        pieces = self.pieces(argument)
        if any(piece.start or not piece.rate.is_zero() or piece.polynomial.degree() > 1 for piece in pieces):
            raise NoValueError
        line = sum((piece.polynomial for piece in pieces), acb_poly([]))
        found = []
        for rate, weight in _EXPONENTIALS[function].items():
            gain = acb(weight) * (acb(rate) * line[0]).exp()
            found.append(_Piece(acb_poly([gain]), acb(rate) * line[1]))
        return found


def read_in_balls(node: Node, base: TimeBase, point: Point) -> list[Atom[acb]] | None:
    """Read a continuous signal of powers, exponentials, waves and steps in balls. Return None for any other.

    Atoms that are alike are not added up.
    """
    if base.is_discrete:
        return None
    try:
        pieces = _Reader(base.time, point).pieces(node)
    except NoValueError:
        return None
    atoms = []
    for polynomial, rate, start in pieces:
        if start:
            polynomial = polynomial(acb_poly([start, 1])) * base.growth_ball(rate, arb(start))
        atoms += [Atom(acb(start), rate, power, c) for power, c in enumerate(polynomial.coeffs()) if not c.is_zero()]
    return atoms if all(atom.coefficient.is_finite() for atom in atoms) else None
