"""The coefficients of partial fractions by hand: covering up, derivatives, and matched coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.linear import row_reduce
from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.factors import Factor, Line, Quadratic, Unsolved, base_of, fractions_over, neat
from symresp.derivations.writing.document import Words, listed, words
from symresp.derivations.writing.notation import chain, derivative, equation, evaluated, scaled
from symresp.derivations.writing.page import Page
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, X, evaluate, monic, product
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Name, Node, Ratio, call

_LONGEST_DERIVATIVE = 45  # nodes of its tree; a longer one appears by its value alone
_MULTIPLES = {1: "the pole", 2: "the double pole", 3: "the triple pole"}


class Slot(NamedTuple):
    """A term of the expansion with letters for its numerator, that of the highest power first."""

    letters: list[Name]
    factor: Factor
    power: int

    def numerator(self, variable: Node) -> Node:
        rising = [tree.multiply([x, tree.raised(variable, k)]) for k, x in enumerate(reversed(self.letters))]
        return tree.add(reversed(rising))


def pole_words(page: Page, pole: Scalar, power: int) -> Words:
    """The words that name a pole, such as "the double pole s = -1"."""
    place = equation(page.base.frequency, page.number(pole))
    if power in _MULTIPLES:
        return words("{} {}", _MULTIPLES[power], place)
    return words("the pole {} of order {}", place, str(power))


def _slope(function: RationalFunction) -> RationalFunction:
    """The derivative by the quotient rule, with the denominator still in its factors."""
    bases = [q for q, _ in function.bottom]
    logarithmic: Poly = ZERO
    for index, (q, power) in enumerate(function.bottom):
        logarithmic += q.derivative() * power * product(bases[:index] + bases[index + 1 :])
    top = function.num.derivative() * product(bases) - function.num * logarithmic
    raised = tuple((q, power + 1) for q, power in function.bottom)
    return RationalFunction.of(top) * RationalFunction(1, (), raised)


def _value(function: RationalFunction, point: Scalar) -> Scalar:
    return evaluate(function.num, point) / evaluate(function.den, point)


class Coefficients:
    """Finds the unknown coefficients in the expansion of a proper function, and writes the steps."""

    def __init__(self, page: Page, function: RationalFunction, slots: Sequence[Slot]) -> None:
        self._page = page
        self._function = function
        self._slots = slots
        self._values: dict[Name, Scalar] = {}

    def find(self) -> dict[Name, Scalar]:
        tops = [slot for slot in self._slots if slot.power == slot.factor.power]
        lines = [slot.factor for slot in tops if isinstance(slot.factor, Line)]
        if simple := [line for line in lines if line.power == 1]:
            self._cover_up(simple)
        for line in lines:
            if line.power > 1:
                self._differentiate(line)
        for slot in tops:
            if isinstance(slot.factor, Unsolved):
                self._at_any_root(slot.factor)
        if any(isinstance(slot.factor, Quadratic) for slot in tops):
            self._match()
        return self._values

    def _letters(self, factor: Factor) -> list[Name]:
        return [letter for slot in self._slots if slot.factor is factor for letter in slot.letters]

    def _covered(self, factor: Factor) -> RationalFunction:
        """The function times the highest power that the expansion has of a factor."""
        function = self._function
        others = tuple((q, power) for q, power in function.bottom if q != factor.polynomial)
        scale = base_of(factor).leading_coefficient() / factor.polynomial.leading_coefficient()
        return RationalFunction(function.gain * scale**factor.power, function.top, others)

    def _row(self, letter: Name, value: Scalar, *sides: Node) -> Node:
        self._values[letter] = value
        return chain(letter, *sides, self._page.number(self._page.simplest(value)))

    def _at(self, function: RationalFunction, pole: Scalar) -> Node:
        page = self._page
        return evaluated(page.rational(function), page.base.frequency, page.number(pole))

    def _cover_up(self, lines: Sequence[Line]) -> None:
        page = self._page
        letters = [letter for line in lines for letter in self._letters(line)]
        if not page.is_new("cover up"):
            page.say("Covering up gives")
        elif len(lines) == 1:
            place = equation(page.base.frequency, page.number(lines[0].pole))
            factor = page.polynomial(lines[0].polynomial)
            page.say("To find {}, cover up the factor {} and evaluate the rest at {}:", letters[0], factor, place)
        else:
            page.say("To find {}, cover up the factor below each and evaluate the rest at its pole:", listed(letters))
        rows = []
        for letter, line in zip(letters, lines):
            rest = self._covered(line)
            rows.append(self._row(letter, _value(rest, line.pole), self._at(rest, line.pole)))
        page.show(*rows)

    def _differentiate(self, line: Line) -> None:
        """The k-th coefficient down is the k-th derivative over k!: eq. (3) of Hauksdóttir et al. (2005)."""
        page, variable = self._page, self._page.base.frequency
        first, *others = self._letters(line)
        covered = page.product([(base_of(line), line.power)])
        page.say(
            "At {}, multiplying by {} gives {}, and differentiating the product gives {}:",
            pole_words(page, line.pole, line.power),
            covered,
            first,
            listed(others),
        )
        rest = self._covered(line)
        written = page.rational(rest)
        rows = [self._row(first, _value(rest, line.pole), self._at(rest, line.pole))]
        for order, letter in enumerate(others, 1):
            rest = neat(page, _slope(rest))
            share = Ratio(tree.ONE, call("factorial", tree.integer(order))) if order > 1 else tree.ONE
            asked = evaluated(derivative(written, variable, order), variable, page.number(line.pole))
            sides = [scaled(share, asked)]
            done = self._at(rest.scaled(fmpq(1, factorial(order))), line.pole)
            if (rest.top or rest.bottom) and rest and tree.size(done) <= _LONGEST_DERIVATIVE:
                sides.append(done)
            rows.append(self._row(letter, _value(rest, line.pole) / factorial(order), *sides))
        page.show(*rows)

    def _at_any_root(self, factor: Unsolved) -> None:
        page = self._page
        reduced = self._function.reduced
        index = [q for q, _ in reduced.bottom].index(monic(factor.polynomial))
        values = PartialFractions(reduced).mu_at(index, factor.root)
        letters = self._letters(factor)
        root, written = page.exact(factor.root), page.polynomial(factor.polynomial)
        page.say("Covering up at a root {} of {} leaves the derivative of that factor below the line,", root, written)
        others = tuple((q, power) for q, power in self._function.bottom if q != factor.polynomial)
        below = (*others, (factor.polynomial.derivative(), factor.power))
        rest = RationalFunction(self._function.gain, self._function.top, below)
        rows = [self._row(letters[0], values[-1], self._at(rest, factor.root))]
        rows += [self._row(letter, value) for letter, value in zip(letters[1:], reversed(values[:-1]))]
        page.say("so" if factor.power == 1 else "and differentiating gives the lower powers:")
        page.show(*rows)

    def _match(self) -> None:
        """Clear the fractions, and compare as many coefficients as there are letters left."""
        page, variable = self._page, self._page.base.frequency
        wanted = [letter for slot in self._slots if isinstance(slot.factor, Quadratic) for letter in slot.letters]
        if any(isinstance(slot.factor, Unsolved) for slot in self._slots):
            self._match_at_roots(wanted)
            return
        multipliers: dict[Name, Poly] = {}
        terms = []
        for slot in self._slots:
            cofactor = self._cofactor(slot)
            terms.append(tree.multiply([slot.numerator(variable), page.rational(cofactor)]))
            for power, letter in enumerate(reversed(slot.letters)):
                multipliers[letter] = cofactor.num * X**power
        page.say("For {}, clear the fractions:", listed(wanted))
        top = RationalFunction(self._function.gain, self._function.top)
        page.show(equation(page.rational(top), tree.add(terms)))
        left = self._function.num
        for letter, value in self._values.items():
            left -= multipliers[letter] * value
        powers = self._telling_powers(multipliers, wanted)
        solved = row_reduce([[*(multipliers[letter][k] for letter in wanted), left[k]] for k in powers])
        rows = []
        for power in powers:
            shares = [(page.number(multipliers[x][power]), x) for slot in self._slots for x in slot.letters]
            total = tree.add(times(share, letter) for share, letter in shares if share != tree.ZERO)
            rows.append(equation(total, page.number(self._function.num[power])))
        results = [self._row(letter, row[-1]) for letter, row in zip(wanted, solved)]
        page.say("Matching {} gives", _power_words(variable, powers))
        if set(rows) == set(results):
            page.show(*rows)
            return
        page.show(*rows, mark=",")
        page.conclude("so", [result for result in results if result not in rows])

    def _cofactor(self, slot: Slot) -> RationalFunction:
        """The whole denominator over that of one term."""
        factor = slot.factor
        parts = []
        for q, power in self._function.bottom:
            if q != factor.polynomial:
                parts.append((q, power))
            elif slot.power < power:
                parts.append((q, power - slot.power))
        scale = factor.polynomial.leading_coefficient() / base_of(factor).leading_coefficient()
        return RationalFunction(scale**slot.power, tuple(parts))

    def _telling_powers(self, multipliers: dict[Name, Poly], wanted: Sequence[Name]) -> list[int]:
        """The powers with the shortest equations that fix the letters, highest first."""

        def length(power: int) -> int:
            return len([p for p in multipliers.values() if p[power]])

        powers = sorted(range(self._function.order - 1, -1, -1), key=length)
        echelon = row_reduce([[multipliers[letter][k] for k in powers] for letter in wanted])
        chosen = [next(power for power, entry in zip(powers, row) if entry) for row in echelon]  # by their pivots
        return sorted(chosen, reverse=True)

    def _match_at_roots(self, wanted: Sequence[Name]) -> None:
        """Beside a sum over roots, the fractions cannot be cleared term by term."""
        page = self._page
        factors = [slot.factor for slot in self._slots if slot.power == 1]
        solved = [slot for slot in self._slots if not isinstance(slot.factor, Unsolved)]
        results = []
        for slot, term in zip(solved, fractions_over(self._function.num, factors)):
            if isinstance(slot.factor, Quadratic):
                results += [self._row(letter, term.numerator[k]) for letter, k in zip(slot.letters, (1, 0))]
        page.say("For {}, clear the fractions and compare both sides at the complex poles,", listed(wanted))
        page.conclude("which gives", results)


def _power_words(variable: Node, powers: Sequence[int]) -> Words:
    if len(powers) > 4 and powers[0] - powers[-1] == len(powers) - 1:
        ends = [tree.raised(variable, k) for k in (powers[0], powers[-1])]
        return words("the coefficients of {} down to {}", *ends)
    return words("the coefficients of {}", listed(tree.raised(variable, power) for power in powers))
