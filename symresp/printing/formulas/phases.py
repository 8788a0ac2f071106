"""A cosine and a sine of one frequency as one wave with an amplitude and a phase."""

from __future__ import annotations

from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp.algebra.factoring import likely_sign
from symresp.algebra.phases import has_waves_below
from symresp.errors import UndecidableError, UnsupportedError
from symresp.printing.formulas.common_factors import without_phase
from symresp.printing.formulas.growth import Spell
from symresp.printing.values.numerals import Numerals, exact_values
from symresp.printing.values.ordering import position
from symresp.printing.values.readability import easiest, effort
from symresp.printing.values.scalar_trees import expanded_tree
from symresp.scalars.elementary import angle, exp, root
from symresp.scalars.field import Element, Scalar, ScalarOrBall, generate, generators_of
from symresp.scalars.generators import Angle, Exponential, enclose, scalar_generators
from symresp.scalars.precision import precision
from symresp.scalars.properties import (
    PI,
    J,
    common_factor,
    constant_sign,
    factors,
    is_constant,
    real_and_imaginary,
    term_count,
)
from symresp.scalars.signs import Assumptions
from symresp.syntax import tree
from symresp.syntax.fractions import over
from symresp.syntax.tree import Call, Node, Sum, call

_ZERO, _ONE = fmpq(0), fmpq(1)
_FINEST_SHARE_OF_PI = 12  # a finer one is written in degrees, as 37° is


class Polar(NamedTuple):
    """The complex number amplitude·scale·exp(j(phase + turn)). The scale and the turn have parameters in them."""

    amplitude: ScalarOrBall
    phase: Scalar | arb
    scale: Node = tree.ONE
    turn: Node = tree.ZERO


def _constant_angle(x: Scalar, y: Scalar) -> Scalar:
    """The angle of x + jy in (-π, π], through the arctangent of a positive number."""
    right, up = constant_sign(x), constant_sign(y)
    if not right:
        return up * PI / 2
    acute = angle("atan", (right * up * y / x,)) if up else _ZERO
    return (up or 1) * (acute if right > 0 else PI - acute)


def _wrapped(phase: Scalar) -> Scalar:
    """A multiple of π, or an angle with an arctangent in it, brought into (-π, π]."""
    is_derived = isinstance(phase / PI, fmpq) or any(isinstance(g, Angle) for g in scalar_generators(phase))
    if not is_constant(phase) or not is_derived:
        return phase
    turns = position(phase / (2 * PI), {}).real
    return phase - 2 * PI * (turns - fmpq(1, 2)).ceil()


def has_plain_phase(x: Scalar, y: Scalar) -> bool:
    """Whether the angle of x + jy can be written without an inverse function."""
    _, rest = without_phase(x + J * y)
    x, y = real_and_imaginary(rest)
    if not x or not y:
        return True
    if any(map(has_waves_below, (x, y))) or not is_constant(y / x):  # the first spares a long division
        return False
    with precision(128):  # a guess is enough here, and spares the exact angle in most formulas
        hundredths_of_degrees = enclose(y / x).real.atan() * 18000 / arb.pi()
        return hundredths_of_degrees.contains_integer()


class Phases:
    """Finds amplitudes and phases. An amplitude is positive wherever its sign is known."""

    def __init__(self, assumptions: Assumptions, spell: Spell, number: Numerals, degrees: bool) -> None:
        self._assumptions = assumptions
        self._spell = spell
        self._number = number
        self._degrees = degrees

    def polar(self, x: ScalarOrBall, y: ScalarOrBall, may_subtract: bool = False) -> Polar:
        """The polar form of x + jy, both real. If it `may_subtract`, an obtuse phase gives way to a minus sign."""
        exact = exact_values([x, y])
        if exact is None:
            point = acb(_without_noise(x), _without_noise(y))
            sign = -1 if may_subtract and point.real < 0 else 1
            return Polar(sign * abs(point), (sign * point).arg())
        lead, rest = without_phase(exact[0] + J * exact[1])
        if lead and not _has_phases(rest):
            return self._exact(*real_and_imaginary(rest), lead, may_subtract)
        return self._exact(exact[0], exact[1], _ZERO, may_subtract)

    def _positive(self, value: Scalar) -> Scalar:
        return -value if likely_sign(value, self._assumptions) < 0 else value

    def _exact(self, x: Scalar, y: Scalar, lead: Scalar, may_subtract: bool) -> Polar:
        size = self._positive(x or y)
        if not is_constant(y / size):
            sizes = self._sizes(x, y)
            if self._length(x, y) is not None:
                sizes.append(_ONE)
            forms = [self._symbolic(x / size, y / size, size, lead, may_subtract) for size in dict.fromkeys(sizes)]
            return min(forms, key=self._effort)
        x, y = x / size, y / size
        if may_subtract and constant_sign(x) < 0:
            x, y, size = -x, -y, -size
        return Polar(size * root(x * x + y * y), _wrapped(lead + self._phase_of(x, y)))

    def _phase_of(self, x: Scalar, y: Scalar) -> Scalar:
        """The angle of a complex weight. An input's phase stays apart, as in π/6 - arctan 4, if that is simpler."""
        plain = _constant_angle(x, y)
        if isinstance(plain / PI, fmpq) or not isinstance(y, Element):
            return plain
        for lead in (PI / 6, PI / 3):
            turned = real_and_imaginary((x + J * y) * exp(-J * lead))
            if turned.real and isinstance(turned.imaginary / turned.real, fmpq):
                return lead + _constant_angle(turned.real, turned.imaginary)
        return plain

    def _sizes(self, x: Scalar, y: Scalar) -> list[Scalar]:
        """Factors that leave x and y without fractions, with or without a radical that they hold."""
        radicals = sorted((g for g in generators_of([x, y]) if g.depth and g.parameters), key=lambda g: g.key)
        sizes = []
        for multiple in (_ONE, *map(generate, radicals[:2])):
            common = common_factor([x * multiple, y * multiple]) / multiple
            content = factors(x / common).content.gcd(factors(y / common).content)
            sizes.append(self._positive(common * content))
        return sizes

    def _effort(self, polar: Polar) -> float:
        return effort(self._spell(polar.amplitude)) + effort(polar.scale) + effort(polar.turn)

    def _symbolic(self, x: Scalar, y: Scalar, size: Scalar, lead: Scalar, may_subtract: bool) -> Polar:
        """The polar form of size·(x + jy) with parameters. It uses arctan(y/x) only where x keeps its sign."""
        if may_subtract and likely_sign(x, self._assumptions) < 0:
            x, y, size = -x, -y, -size
        side = -1 if likely_sign(y, self._assumptions) < 0 else 1
        right = self._assumptions.strict_sign(x)
        square = x * x + y * y
        turns: list[Node] = [call("atan2", self._spell(side * y), self._spell(x))]
        if right:
            turns = [call("atan", self._spell(side * right * y / x))]
        if right != -1 and square == 1 and self._assumptions.sign(side * y) == 1:
            turns.append(call("acos", self._spell(x)))
        turn = easiest(turns)
        if right == -1:
            lead, side = lead + side * PI, -side
        turn = turn if side > 0 else tree.negate(turn)
        return min(self._amplitudes(x, y, size, _wrapped(lead), turn), key=self._effort)

    def _length(self, x: Scalar, y: Scalar) -> Scalar | None:
        """√(x² + y²), unless it depends on a sign that is not known."""
        try:
            return root(x * x + y * y, 2, self._assumptions.sign)
        except (UndecidableError, UnsupportedError):
            return None

    def _amplitudes(self, x: Scalar, y: Scalar, size: Scalar, phase: Scalar, turn: Node) -> list[Polar]:
        """The equal forms of size·√(x² + y²): the root above the line, below it, or worked out."""
        square = x * x + y * y
        squares = Sum((self._square(x), self._square(y)))
        scale = call("sqrt", easiest([squares, expanded_tree(square), self._spell(square)]))
        forms = [Polar(size, phase, scale, turn), Polar(size * square, phase, over(tree.ONE, scale), turn)]
        length = self._length(x, y)
        return forms if length is None else [*forms, Polar(size * length, phase, tree.ONE, turn)]

    def _square(self, value: Scalar) -> Node:
        forms = [self._spell(value * value)]
        if term_count(value) > 1 or any(g.depth for g in scalar_generators(value)):
            forms.append(tree.raised(tree.unsigned(self._spell(self._positive(value))), 2))
        return easiest(forms)

    def angle_tree(self, polar: Polar) -> Node:
        """The phase as the terms that follow ωt."""
        phase = polar.phase
        if isinstance(phase, arb):
            return self._in_degrees(phase * 180 / arb.pi()) if self._degrees else self._spell(phase)
        if not phase:
            return polar.turn
        half_turns = phase / PI
        if isinstance(half_turns, fmpq):
            is_fine = half_turns.q > _FINEST_SHARE_OF_PI and (18000 * half_turns).q == 1
            in_degrees = self._degrees or is_fine
        else:
            in_degrees = self._degrees and is_constant(phase) and self._number.can_round()
        if in_degrees:
            return tree.add([self._in_degrees(180 * half_turns), polar.turn])
        is_rounded = self._number.digits and is_constant(phase)
        if is_rounded:
            return tree.add([self._spell(phase), polar.turn])
        node = expanded_tree(phase)
        terms = node.terms if isinstance(node, Sum) else (node,)
        return tree.add([*sorted(terms, key=lambda term: isinstance(tree.unsigned(term), Call)), polar.turn])

    def _in_degrees(self, value: ScalarOrBall) -> Node:
        node = self._spell(value)
        if isinstance(value, fmpq) and not self._number.digits:
            node = Numerals(decimal=True)(value)
        if node == tree.ZERO:
            return node
        degrees = call("degrees", tree.unsigned(node))
        return tree.negate(degrees) if isinstance(node, tree.Neg) else degrees


def _without_noise(value: ScalarOrBall) -> arb:
    ball = enclose(value).real
    return arb(0) if ball.contains(0) else ball


def _has_phases(value: Scalar) -> bool:
    return any(isinstance(g, Exponential) and g.imaginary for g in scalar_generators(value))
