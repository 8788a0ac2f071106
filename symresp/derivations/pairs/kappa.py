"""Partial fractions by the κ recursion. Equation numbers are those of Hauksdóttir et al. (2005)."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial
from typing import NamedTuple

from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.coefficients import pole_words
from symresp.derivations.fractions.expansion import WorkedExpansion, divided, factor_steps, over_roots, single_fraction
from symresp.derivations.fractions.factors import Factor, Fraction, Line, Quadratic, Unsolved, factorize
from symresp.derivations.pairs.table import PairTable
from symresp.derivations.writing.document import words
from symresp.derivations.writing.notation import Numeral, boxed, chain, equation, evaluated, negated, plain_sum
from symresp.derivations.writing.page import Page, Working
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import X, evaluate, poly
from symresp.scalars.properties import J, is_constant
from symresp.syntax import tree
from symresp.syntax.names import stem_and_subscript
from symresp.syntax.tree import Applied, Name, Node, Power, Ratio, call

_MOST_POLES_LISTED = 4


class _Pole(NamedTuple):
    """One pole, or any root of an unsolved factor."""

    value: Scalar
    factor: Factor
    indices: range  # of its coefficients, from that of the first power
    mirrors: bool = False  # it is the conjugate of the pole before it


def _poles(page: Page, factors: Sequence[Factor]) -> list[_Pole]:
    poles: list[_Pole] = []

    def add(value: Scalar, factor: Factor, mirrors: bool = False) -> None:
        first = poles[-1].indices.stop if poles else 0
        own = factor if isinstance(factor, Unsolved) else Line(X - value, factor.power, factor.whole, value)
        poles.append(_Pole(value, own, range(first, first + factor.power), mirrors))

    for factor in factors:
        if isinstance(factor, Line):
            add(factor.pole, factor)
        elif isinstance(factor, Unsolved):
            add(factor.root, factor)
        elif isinstance(factor, Quadratic):
            upper, lower = factor.centre + J * factor.spread, factor.centre - J * factor.spread
            is_numeric = is_constant(upper)
            if not is_numeric and factor.centre:
                upper, lower = page.named(upper, "p_1"), page.named(lower, "p_1")
            add(upper, factor)
            add(lower, factor, is_numeric and all(map(is_constant, factor.whole.coeffs())))
    return poles


class _Recursion:
    """Writes the κ recursion for one proper function in lowest terms, over monic factors."""

    def __init__(self, page: Page, function: RationalFunction, poles: Sequence[_Pole]) -> None:
        self._page = page
        self._function = function
        self._fractions = PartialFractions(function)
        self._poles = poles
        self._has_conjugates = function.is_real and not function.parameters
        self._kappa = [Name(name) for name in page.letters.numbered(poles[-1].indices.stop, "kappa", "K")]

    def _index(self, pole: _Pole) -> int:
        return [q for q, _ in self._function.bottom].index(pole.factor.whole)

    def kappa(self, pole: _Pole) -> list[Scalar]:
        return self._fractions.kappa(self._index(pole), lambda p: evaluate(p, pole.value))

    def mu(self, pole: _Pole) -> list[Scalar]:
        return self._fractions.mu_at(self._index(pole), pole.value)

    def _number(self, value: Scalar) -> Node:
        return self._page.number(self._page.simplest(value))

    def _row(self, letters: Sequence[Name], pole: _Pole, place: int, worked: Node, value: Scalar) -> Node:
        index = pole.indices[place]
        if pole.mirrors and self._has_conjugates:
            worked = call("conjugate", letters[index - len(pole.indices)])
        return chain(letters[index], worked, self._number(value))

    def state(self) -> None:
        page = self._page
        terms = []
        for pole in self._poles:
            base = page.polynomial(X - pole.value)
            for power, index in enumerate(pole.indices, 1):
                terms.append(over_roots(page, pole.factor, Ratio(self._kappa[index], tree.raised(base, power))))
        page.say("Expand the reciprocal of the denominator{}:", "" if self._function.num == 1 else " first")
        reciprocal = page.rational(RationalFunction(1, (), self._function.bottom), page.exact)
        page.show_with_definitions(equation(reciprocal, tree.add(terms)))

    def last_coefficients(self) -> None:
        """Eq. (11)."""
        page = self._page
        rows = []
        for pole in self._poles:
            whole = pole.factor.whole
            others = tuple((q, power) for q, power in self._function.bottom if q != whole)
            own = whole.derivative()
            number: Numeral = page.exact
            if whole.degree() == 2:
                (partner,) = (x for x in self._poles if x.factor.whole == whole and x is not pole)
                own, number = X - partner.value, page.number
            rest = RationalFunction(1, (), others) / RationalFunction.of(own) ** pole.factor.power
            worked = evaluated(page.rational(rest, number), page.base.frequency, page.number(pole.value))
            rows.append(self._row(self._kappa, pole, -1, worked, self.kappa(pole)[-1]))
        is_repeated = any(pole.factor.power > 1 for pole in self._poles)
        wanted = "the last coefficient of each pole" if is_repeated else "the coefficients"
        if any(pole.factor.whole.degree() > 2 for pole in self._poles) and page.is_new("derivative of a factor"):
            page.say("Covering up gives {}. At one of its own roots, a factor leaves its derivative:", wanted)
        else:
            page.say("Covering up gives {}:", wanted)
        page.show(*rows)

    def _sum_terms(self, pole: _Pole, order: int) -> list[Node]:
        """Σ d/(other - pole)^order term by term, if that is short."""
        others = [other for other in self._poles if other is not pole]
        if len(others) > _MOST_POLES_LISTED or any(isinstance(x.factor, Unsolved) for x in self._poles):
            return []
        terms: list[Node] = []
        for other in others:
            gap = self._number(other.value - pole.value)
            terms.append(Ratio(tree.integer(other.factor.power), tree.raised(boxed(gap), order) if order > 1 else gap))
        return [tree.add(terms)]

    def earlier_coefficients(self, pole: _Pole) -> None:
        """Eq. (13)."""
        page, kappa = self._page, [self._kappa[index] for index in pole.indices]
        values = self.kappa(pole)
        place = pole_words(page, pole.value, pole.factor.power)
        if pole.mirrors and self._has_conjugates:
            page.say("At {}, by symmetry,", place)
            page.show(*(self._row(self._kappa, pole, k, tree.ZERO, values[k]) for k in range(len(kappa) - 1)))
            return
        seed = self._fractions.kappa_seed(self._index(pole), lambda p: evaluate(p, pole.value))
        sums = [Name(name) for name in page.letters.numbered(len(seed.sums), "S", "T", "U", "V", "W")]
        if page.is_new("recursion"):
            other, count = Name(page.letters.kept("r", "p", "rho")), Name(page.letters.kept("d", "m"))
            gap = boxed(plain_sum([other, negated(page.number(pole.value))]))
            order = Name(page.letters.kept("q", "k"))
            stem, _ = stem_and_subscript(sums[0].name)
            page.say("At {}, the others follow by recursion.", place)
            page.say(
                "With {} for the sum of {} over the other poles {}, whose multiplicities are {},",
                Name(f"{stem}_{order.name}"),
                Ratio(count, Power(gap, order)),
                other,
                count,
            )
        else:
            page.say("Likewise at {},", place)
        rows = []
        for order_of_sum, (letter, value) in enumerate(zip(sums, seed.sums), 1):
            rows.append(chain(letter, *self._sum_terms(pole, order_of_sum), self._number(value)))
        for step in range(1, len(kappa)):
            total = tree.add(tree.multiply([later, letter]) for later, letter in zip(kappa[-step:], sums))
            rows.append(
                equation(kappa[-1 - step], tree.divide(total, tree.integer(step)), self._number(values[-1 - step]))
            )
        page.show(*rows)

    def expansion(self, values: Sequence[Sequence[Scalar]]) -> list[Fraction]:
        fractions = []
        for pole, own in zip(self._poles, values):
            for power, value in enumerate(own, 1):
                if self._number(value) != tree.ZERO:
                    fractions.append(Fraction(poly([self._page.simplest(value)]), pole.factor, power))
        return fractions

    def fundamental_solution(self, table: PairTable) -> None:
        page = self._page
        entries = table.of_expansion(WorkedExpansion(poly([]), self.expansion([self.kappa(x) for x in self._poles])))
        page.say(
            "By {}, the inverse of this reciprocal is the fundamental solution", table.cite(entries, to_invert=True)
        )
        page.show(equation(page.signal(page.letters.fresh("y_f", "h_f")), table.in_time(entries)))

    def apply_numerator(self) -> None:
        """Eq. (31): μ_j = Σ b⁽ⁱ⁾(p)/i!·κ_(j+i)."""
        page, numerator = self._page, self._function.num
        name = page.letters.fresh("b", "N", "P")
        mu = [Name(letter) for letter in page.letters.numbered(len(self._kappa), "mu", "M")]
        rows = []
        for pole in self._poles:
            for place, value in enumerate(self.mu(pole)):
                terms = []
                for order, index in enumerate(pole.indices[place:][: numerator.degree() + 1]):
                    share = tree.divide(Applied(name, order, page.number(pole.value)), tree.integer(factorial(order)))
                    terms.append(tree.multiply([share, self._kappa[index]]))
                rows.append(self._row(mu, pole, place, tree.add(terms), value))
        written = equation(Applied(name, 0, page.base.frequency), page.polynomial(numerator, page.exact))
        is_repeated = any(pole.factor.power > 1 for pole in self._poles)
        weights = "Taylor coefficients" if is_repeated else "value"
        page.say("The numerator {} acts on it as a differential operator.", written)
        page.say("That weights the coefficients of each pole with its {} there:", weights)
        page.show(*rows)


def expand_by_kappa(
    table: PairTable, working: Working, function: RationalFunction, forcing: tuple[RationalFunction, ...] = ()
) -> WorkedExpansion:
    """Write the steps from a function to its coefficients, with each complex pole on its own."""
    page = table.page
    factored = factorize(page, function, forcing)
    factor_steps(page, working, function, factored, split=False)
    quotient, proper = divided(page, working, factored.irreducible)
    fractions = single_fraction(proper, factored.factors)
    if fractions is not None and not any(isinstance(factor, Quadratic) for factor in factored.factors):
        return WorkedExpansion(quotient, fractions)
    proper = proper.reduced
    if any(part not in factored.irreducible.bottom for part in proper.bottom):
        monic_form = tree.add([page.polynomial(quotient), page.rational(proper, page.exact)])
        working.step(words("make the factors monic"), monic_form)
    working.write(page)
    poles = _poles(page, factored.factors)
    recursion = _Recursion(page, proper, poles)
    recursion.state()
    recursion.last_coefficients()
    for pole in poles:
        if pole.factor.power > 1:
            recursion.earlier_coefficients(pole)
    if proper.num.degree() > 0:
        recursion.fundamental_solution(table)
        recursion.apply_numerator()
    return WorkedExpansion(quotient, recursion.expansion([recursion.mu(pole) for pole in poles]), is_worked=True)
