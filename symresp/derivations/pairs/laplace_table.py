"""The table of Laplace transforms."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from flint import fmpq

from symresp.derivations.fractions.factors import Fraction, Quadratic, base_of
from symresp.derivations.pairs.table import PairTable, Shape, TableTerm, Wave
from symresp.derivations.writing.notation import pair, polynomial
from symresp.model.continuous import wave_numerators
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import scalar_generators
from symresp.scalars.polynomials import ONE, Poly, X, evaluate
from symresp.scalars.properties import apparent_sign, denominator, is_constant
from symresp.syntax import tree
from symresp.syntax.fractions import split_fraction, times
from symresp.syntax.tree import Applied, Name, Node, Power, Ratio, Sum, call

_FIRST_GENERAL_POWER = 2  # from t² on, all powers are cited as one row in n
_LAST_EXPANDED_POWER = 12  # above it, the transform of tᵏ·cos ωt is written by its two poles


def _numerators(power: int, frequency: Scalar) -> dict[Wave, Poly]:
    return dict(zip((Wave.COSINE, Wave.SINE), wave_numerators(power, frequency)))


class LaplaceTable(PairTable):
    """The Laplace pairs: tᵏ·e^(at) times 1, cos ωt or sin ωt; and δ with its derivatives."""

    shift_letters = ("c", "d", "tau", "T")

    def signal(self, shape: Shape, time: Node) -> Node:
        page = self.page
        if shape.wave is Wave.IMPULSE:
            return call("delta", time, tree.integer(shape.power))
        growth = page.base.growth_tree(page.number(shape.rate), time)
        phase = times(page.number(shape.frequency), time)
        waves: dict[Wave, Node] = {
            Wave.NONE: tree.ONE,
            Wave.COSINE: call("cos", phase),
            Wave.SINE: call("sin", phase),
            Wave.RESONANCE: Sum((call("sin", phase), tree.Neg(tree.multiply([phase, call("cos", phase)])))),
        }
        return tree.multiply([tree.raised(time, shape.power), growth, waves[shape.wave]])

    def transform(self, shape: Shape, weight: Scalar = fmpq(1)) -> Node:
        page = self.page
        shifted = page.polynomial(X - shape.rate)
        square = tree.add([tree.raised(shifted, 2), page.number(shape.frequency * shape.frequency)])
        top: Poly
        match shape.wave:
            case Wave.IMPULSE:
                top, bottom = X**shape.power, tree.raised(shifted, 0)
            case Wave.NONE:
                top, bottom = ONE * factorial(shape.power), tree.raised(shifted, shape.power + 1)
            case Wave.RESONANCE:
                top, bottom = ONE * (2 * shape.frequency**3), tree.raised(square, 2)
            case _ if shape.power > _LAST_EXPANDED_POWER:
                return self._by_poles(shape, shifted, weight)
            case _:
                top = _numerators(shape.power, shape.frequency)[shape.wave] * factorial(shape.power)
                bottom = tree.raised(square, shape.power + 1)
        lead = top.leading_coefficient()
        above, below = split_fraction(page.number(lead * weight))
        if weight == 1:
            above, below = page.number(lead), tree.ONE
        numerator = tree.multiply([above, polynomial(top * (1 / lead), shifted, page.number)])
        return tree.divide(numerator, tree.multiply([below, bottom]))

    def _by_poles(self, shape: Shape, shifted: Node, weight: Scalar) -> Node:
        """k!/2·(1/(x - jω)^(k+1) + 1/(x + jω)^(k+1)) for the cosine, and the difference over j for the sine."""
        j = tree.Constant("j")
        spin = times(self.page.number(shape.frequency), j)
        upper, lower = (
            Ratio(tree.ONE, tree.raised(tree.add([shifted, x]), shape.power + 1)) for x in (tree.negate(spin), spin)
        )
        is_cosine = shape.wave is Wave.COSINE
        poles = tree.add([upper, lower if is_cosine else tree.negate(lower)])
        above = tree.multiply([self.page.number(weight), call("factorial", tree.integer(shape.power))])
        return times(Ratio(above, tree.multiply([tree.integer(2), tree.ONE if is_cosine else j])), poles)

    def of_fraction(self, term: Fraction) -> list[TableTerm]:
        base = base_of(term.factor)
        top = term.numerator * (1 / base.leading_coefficient() ** term.power)
        if isinstance(term.factor, Quadratic):
            return self._of_quadratic(top, term.factor, term.power)
        weight = self.page.simplest(top[0] / factorial(term.power - 1))
        return [TableTerm(weight, Shape(Wave.NONE, term.power - 1, -base[0] / base[1]), term.factor)]

    def _named(self, factor: Quadratic) -> tuple[Scalar, Scalar]:
        """The rate and the frequency, as α and ω where their values are long."""
        page, rate, frequency = self.page, factor.centre, factor.spread
        if not any(g.depth and g.parameters for g in scalar_generators(frequency)):
            return rate, frequency
        if not is_constant(denominator(rate)):
            sign = -1 if apparent_sign(rate) < 0 else 1
            rate = sign * page.named(sign * rate, "alpha", "sigma", "gamma")
        liked = ("omega_d", "beta", "nu") if rate else ("omega_0", "omega_n", "beta")
        return rate, page.named(frequency, *liked)

    def _of_quadratic(self, top: Poly, factor: Quadratic, power: int) -> list[TableTerm]:
        """With x = s - a, take off one power of x² + ω² at a time. Its square has two rows of its own."""
        rate, frequency = self._named(factor)
        top = evaluate(top, X + factor.centre)
        if power <= 2:
            constant = top[0]
            if rate and isinstance(constant / factor.centre, fmpq):
                constant = constant / factor.centre * rate
            if power == 1:
                weights = {(Wave.COSINE, 0): top[1], (Wave.SINE, 0): constant / frequency}
            else:
                weights = {(Wave.SINE, 1): top[1] / (2 * frequency), (Wave.RESONANCE, 0): constant / (2 * frequency**3)}
            return [TableTerm(weight, Shape(wave, k, rate, frequency), factor) for (wave, k), weight in weights.items()]
        square = X * X + frequency * frequency
        entries = []
        for k in reversed(range(power)):
            for wave, numerator in _numerators(k, frequency).items():
                remainder = numerator % square  # a multiple of x, or a constant
                weight = (top % square)[remainder.degree()] / remainder.leading_coefficient()
                entries.append(TableTerm(weight / factorial(k), Shape(wave, k, rate, frequency), factor))
                top -= numerator * weight
            top //= square
        return entries

    @property
    def _power(self) -> Name:
        return Name(self.page.letters.kept("n", "k", "m"))

    @property
    def _rate(self) -> Name:
        return Name(self.page.letters.kept("a", "p", "b", "lambda", "gamma"))

    @property
    def _frequency(self) -> Name:
        has_w = "w" in self.page.context.names  # which looks too much like ω
        return Name(self.page.letters.kept(*(() if has_w else ("omega",)), "b", "beta", "nu"))

    def _general(self, shapes: Sequence[Shape]) -> list[Shape]:
        """The shapes with letters for their numbers. A wave that also occurs damped is listed only so."""
        general = []
        for shape in shapes:
            alike = [x for x in shapes if (x.wave, x.power) == (shape.wave, shape.power)]
            is_damped = any(x.rate for x in alike) if shape.frequency else bool(shape.rate)
            rate = parameter(self._rate.name) if is_damped else fmpq(0)
            frequency = parameter(self._frequency.name) if shape.frequency else fmpq(0)
            general.append(Shape(shape.wave, shape.power, rate, frequency))
        return list(dict.fromkeys(general))

    def pairs(self, shapes: Sequence[Shape], to_invert: bool) -> dict[Shape, Node]:
        general = self._general(shapes)
        rows = {}
        for shape in general:
            powers = [x.power for x in general if x.wave is Wave.NONE and x.rate == shape.rate]
            if shape.wave is Wave.NONE and max(powers) >= _FIRST_GENERAL_POWER:
                rows[Shape(Wave.NONE, _FIRST_GENERAL_POWER, shape.rate)] = self._any_power(shape.rate, to_invert)
            else:
                rows[shape] = pair(self.signal(shape, self.page.base.time), self.transform(shape))
        return rows

    def _any_power(self, rate: Scalar, to_invert: bool) -> Node:
        page = self.page
        power = self._power
        growth = page.base.growth_tree(page.number(rate), page.base.time)
        signal = tree.multiply([Power(page.base.time, power), growth])
        below = Power(page.polynomial(X - rate), Sum((power, tree.ONE)))
        if to_invert:
            return pair(Ratio(signal, call("factorial", power)), Ratio(tree.ONE, below))
        return pair(signal, Ratio(call("factorial", power), below))

    def letter_values(self, shapes: Sequence[Shape]) -> list[tuple[Node, Node]]:
        values: list[tuple[Node, Scalar]] = []
        powers = [shape.power for shape in shapes if shape.wave is Wave.NONE]
        if max(powers, default=0) >= _FIRST_GENERAL_POWER:
            values += [(self._power, fmpq(power)) for power in powers]
        for shape in shapes:
            if shape.rate or (shape.frequency and any(x.rate and x.frequency for x in shapes)):
                values.append((self._rate, shape.rate))
            if shape.frequency:
                values.append((self._frequency, shape.frequency))
        return [(letter, self.page.number(value)) for letter, value in values]

    def convolution_rule(self) -> Node:
        page, time = self.page, self.page.base.time
        first, second = self.any_signal, page.letters.signal("w", "v", "q")
        dummy = page.dummy
        integrand = tree.multiply([Applied(first, 0, Sum((time, tree.Neg(dummy)))), Applied(second, 0, dummy)])
        product = tree.multiply([page.transform(first), page.transform(second)])
        return pair(call("integral", integrand, dummy, tree.ZERO, time), product)
