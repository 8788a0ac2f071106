"""The table of z-transforms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import factorial

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Pair
from symresp.derivations.fractions.factors import Fraction, Quadratic, base_of
from symresp.derivations.pairs.table import PairTable, Shape, TableTerm, Wave
from symresp.derivations.writing.notation import pair
from symresp.model.signal import ExactSignal
from symresp.model.transform import DelaySum
from symresp.printing.formulas.growth import RealMode, growth_of
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.ordering import typical_point
from symresp.scalars.field import Scalar, ScalarOrBall, parameter
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.polynomials import ONE, Poly, X, monic
from symresp.scalars.properties import is_constant
from symresp.syntax import tree
from symresp.syntax.fractions import split_fraction, times
from symresp.syntax.tree import Applied, Name, Neg, Node, Ratio, Sum, call

_LONGEST_SHIFT_IN_FRACTIONS = 2  # a longer one is set apart, and taken by the shift rule
_WAVES = {Wave.COSINE: "cos", Wave.SINE: "sin"}


def _denominator(shape: Shape) -> Poly:
    shifted = X - shape.rate
    return shifted * shifted + shape.frequency * shape.frequency if shape.wave in _WAVES else shifted


def _numerator(shape: Shape) -> Poly:
    """Over a power of the denominator, and without its factor z. Each factor n is -z·d/dz."""
    if shape.wave is Wave.BINOMIAL:
        return ONE
    first: dict[Wave, Poly] = {Wave.NONE: ONE, Wave.COSINE: X - shape.rate, Wave.SINE: ONE * shape.frequency}
    top, bottom = first[shape.wave], _denominator(shape)
    for power in range(1, shape.power + 1):
        top = X * top * bottom.derivative() * power - (X * top).derivative() * bottom
    return top


class ZTable(PairTable):
    """The z pairs: nᵏ times aⁿ, rⁿ·cos Ωn or rⁿ·sin Ωn; C(n, k)·aⁿ⁻ᵏ; δ[n - k]. Poles are rate ± j·frequency."""

    shift_letters = ("k", "m", "d")

    def to_expand(self, function: RationalFunction) -> RationalFunction:
        """The function to expand, X(z)/z, over the factors in which X(z) is written."""
        if function.num[0]:
            return function / RationalFunction.of(X)
        if (X, 1) in function.top:
            return RationalFunction(function.gain, tuple(x for x in function.top if x != (X, 1)), function.bottom)
        return RationalFunction.of(function.num // X) * RationalFunction(1, (), function.bottom)

    def by_delay(self, y: ExactSignal) -> DelaySum:
        separated = self.page.base.separated(y.known)
        is_short = all(isinstance(delay, fmpq) and delay <= _LONGEST_SHIFT_IN_FRACTIONS for delay in separated.terms)
        return y.known if is_short else separated

    def _sine(self, rate: Scalar, frequency: Scalar) -> RealMode:
        """The imaginary part of (rate + j·frequency)ⁿ, with r and Ω as the formula will have them."""
        page = self.page
        parts: list[ScalarOrBall] = [rate, frequency]
        if page.digits and is_constant(rate) and is_constant(frequency):
            parts = [enclose(rate).real, enclose(frequency).real]
        point = typical_point(parameters_of([rate, frequency]), page.context.assumptions)
        block: Pair[ScalarOrBall] = Pair(ONE, parts[0], parts[1], (fmpq(0),), (fmpq(1),))
        return growth_of(page.context, point).mode(block, fmpq(0))

    def _polar(self, shape: Shape) -> tuple[Node, Node]:
        mode = self._sine(shape.rate, shape.frequency)
        number = Numerals(self.page.digits, self.page.context.decimal)
        assert mode.frequency is not None
        return number(mode.rate), number(mode.frequency)

    def signal(self, shape: Shape, time: Node) -> Node:
        page = self.page
        earlier = [tree.add([time, tree.integer(-k)]) for k in range(shape.power + 1)]
        match shape.wave:
            case Wave.IMPULSE:
                return call("delta", earlier[-1], tree.ZERO)
            case Wave.BINOMIAL:
                falling = tree.divide(tree.multiply(earlier[:-1]), tree.integer(factorial(shape.power)))
                return tree.multiply([falling, page.base.growth_tree(page.number(shape.rate), earlier[-1])])
            case Wave.NONE:
                factors = [page.base.growth_tree(page.number(shape.rate), time)]
            case _:
                modulus, angle = self._polar(shape)
                factors = [page.base.growth_tree(modulus, time), call(_WAVES[shape.wave], times(angle, time))]
        return tree.multiply([tree.raised(time, shape.power), *factors])

    def transform(self, shape: Shape, weight: Scalar = fmpq(1)) -> Node:
        page, z = self.page, self.page.base.frequency
        if shape.wave is Wave.IMPULSE:
            return times(page.number(weight), page.delay(fmpq(shape.power)))
        top = _numerator(shape)
        above, below = split_fraction(page.number(top.leading_coefficient() * weight))
        bottom = tree.raised(page.polynomial(_denominator(shape)), shape.power + 1)
        return tree.divide(tree.multiply([above, z, page.polynomial(monic(top))]), tree.multiply([below, bottom]))

    def as_formula(self, entries: Iterable[TableTerm]) -> Node:
        return self.in_time(entries)

    def of_fraction(self, term: Fraction) -> list[TableTerm]:
        """The table entries that add up to z times the fraction."""
        base = base_of(term.factor)
        top = term.numerator * (1 / base.leading_coefficient() ** term.power)
        if isinstance(term.factor, Quadratic):
            return self._of_quadratic(top, term.factor, term.power)
        pole, power = -base[0] / base[1], term.power - 1
        wave = Wave.BINOMIAL if power else Wave.NONE
        return [TableTerm(self.page.simplest(top[0]), Shape(wave if pole else Wave.IMPULSE, power, pole), term.factor)]

    def _of_quadratic(self, top: Poly, factor: Quadratic, power: int) -> list[TableTerm]:
        """Take off one power of the quadratic at a time."""
        (sign,) = self._sine(factor.centre, factor.spread).odd
        frequency = -factor.spread if enclose(sign).real < 0 else factor.spread
        entries = []
        for k in reversed(range(power)):
            cosine = Shape(Wave.COSINE, k, factor.centre, frequency)
            sine = replace(cosine, wave=Wave.SINE)
            square = _denominator(cosine)
            of_cosine, of_sine, rest = (p % square for p in (_numerator(cosine), _numerator(sine), top))
            determinant = _cross(of_cosine, of_sine)
            weights = {cosine: _cross(rest, of_sine) / determinant, sine: _cross(of_cosine, rest) / determinant}
            for shape, weight in weights.items():
                entries.append(TableTerm(weight, shape, factor))
                top -= _numerator(shape) * weight
            top //= square
        return entries

    def _letter(self, *liked: str) -> Name:
        return Name(self.page.letters.kept(*liked))

    @property
    def _ratio(self) -> Name:
        return self._letter("a", "p", "b", "lambda", "gamma")

    @property
    def _polar_letters(self) -> tuple[Name, Name]:
        return self._letter("r", "rho", "q"), self._letter("Omega", "theta", "beta")

    def _wave_row(self, wave: Wave, is_damped: bool) -> Node:
        n, z = self.page.base.time, self.page.base.frequency
        letter, angle = self._polar_letters
        modulus: Node = letter if is_damped else tree.ONE
        cosine, sine = call("cos", angle), call("sin", angle)
        middle = tree.multiply([tree.integer(2), modulus, z, cosine])
        bottom = Sum((tree.raised(z, 2), Neg(middle), tree.raised(modulus, 2) if is_damped else tree.ONE))
        top = tree.multiply([modulus, z, sine])
        if wave is Wave.COSINE:
            top = tree.multiply([z, Sum((z, Neg(tree.multiply([modulus, cosine]))))])
        signal = tree.multiply([self.page.base.growth_tree(modulus, n), call(_WAVES[wave], times(angle, n))])
        return pair(signal, Ratio(top, bottom))

    def _factor_rule(self) -> Node:
        n, z = self.page.base.time, self.page.base.frequency
        slope = call("derivative", self.page.transform(self.any_signal), z)
        return pair(tree.multiply([n, Applied(self.any_signal, 0, n)]), Neg(tree.multiply([z, slope])))

    def _sample_row(self) -> Node:
        shift = parameter(self._letter(*self.shift_letters).name)
        return pair(call("delta", self.page.elapsed(shift), tree.ZERO), self.page.delay(shift))

    def pairs(self, shapes: Sequence[Shape], to_invert: bool) -> dict[Shape, Node]:
        rows = {}
        has_late_sample = any(shape.wave is Wave.IMPULSE and shape.power for shape in shapes)
        for shape in shapes:
            if shape.wave in _WAVES:
                is_damped = shape.rate * shape.rate + shape.frequency * shape.frequency != 1
                rows[Shape(shape.wave, 0, fmpq(int(is_damped)))] = self._wave_row(shape.wave, is_damped)
                if shape.power:
                    rows[Shape(Wave.RESONANCE)] = self._factor_rule()
            elif shape.wave is Wave.IMPULSE and has_late_sample:
                rows[Shape(Wave.IMPULSE, 1)] = self._sample_row()
            else:
                is_plain = shape.wave is Wave.IMPULSE or all(x.rate == 1 for x in shapes if x.power == shape.power)
                general = shape if is_plain else replace(shape, rate=parameter(self._ratio.name))
                rows[general] = pair(self.signal(general, self.page.base.time), self.transform(general))
        return rows

    def letter_values(self, shapes: Sequence[Shape]) -> list[tuple[Node, Node]]:
        values: list[tuple[Node, Node]] = []
        for shape in shapes:
            if shape.wave in _WAVES:
                pairs = zip(self._polar_letters, self._polar(shape))
                values += [(letter, value) for letter, value in pairs if value != tree.ONE]
            elif shape.wave is not Wave.IMPULSE and any(x.rate != 1 for x in shapes if x.power == shape.power):
                values.append((self._ratio, self.page.number(shape.rate)))
        return values

    def convolution_rule(self) -> Node:
        page = self.page
        names = self.any_signal, page.letters.signal("w", "v", "q")
        return pair(call("convolve", *map(page.signal, names)), tree.multiply(map(page.transform, names)))


def _cross(first: Poly, second: Poly) -> Scalar:
    """The determinant of two lines."""
    return first[1] * second[0] - first[0] * second[1]
