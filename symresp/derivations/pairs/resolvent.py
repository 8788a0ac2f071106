"""Partial fractions of a matrix of rational functions, with matrices for coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.factoring import merge
from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.derivations.fractions.expansion import WorkedExpansion
from symresp.derivations.fractions.factors import Factor, Line, Unsolved, factorize, fractions_over
from symresp.derivations.pairs.table import PairTable, Shape, TableTerm
from symresp.derivations.writing.document import words
from symresp.derivations.writing.notation import derivative, distinct, equation, evaluated, matrix, weighted
from symresp.derivations.writing.page import Page
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Applied, Name, Node, Product, Ratio, call

Functions = Sequence[Sequence[RationalFunction]]


class _Term(NamedTuple):
    """A constant matrix times one row of the table."""

    shape: Shape
    factor: Factor
    values: list[list[Scalar]]


def over(page: Page, scale: RationalFunction, numerators: Sequence[Sequence[Poly]]) -> Node:
    """A matrix of polynomials with a fraction before it."""
    entries = matrix([page.polynomial(p, page.exact) for p in row] for row in numerators)
    return tree.multiply([page.rational(scale), entries])


class MatrixFractions:
    """A matrix of rational functions, written over the least common denominator of its entries."""

    def __init__(self, table: PairTable, functions: Functions, forcing: tuple[RationalFunction, ...] = ()) -> None:
        self._table = table
        self._page = page = table.page
        reduced = [[table.to_expand(function).reduced for function in row] for row in functions]
        bottom = merge((part for row in reduced for function in row for part in function.bottom), max)
        factored = factorize(page, RationalFunction(1, (), bottom), forcing)
        self._factors = factored.factors
        self._bottom = factored.split.bottom
        whole = RationalFunction(1, (), factored.irreducible.bottom)
        self._numerators = [[function.num * (whole.den // function.den) for function in row] for row in reduced]
        self._gain = factored.split.gain / factored.irreducible.gain
        self._whole = whole
        is_proper = all(function.relative_degree > 0 for row in reduced for function in row if function)
        self._can_expand = is_proper and bool(self._factors) and not any(isinstance(x, Unsolved) for x in self._factors)

    def state(self, label: Node, earlier: Node) -> None:
        """Write the matrix over one denominator, after an earlier form. Name numerators that are used again."""
        page = self._page
        if page.base.is_discrete:
            label = Ratio(label, page.base.frequency)
        sides = distinct(earlier, over(page, self._whole, self._numerators))
        if not self._can_expand or len(self._factors) == 1:
            page.show(equation(label, *sides))
            return
        entries = matrix([page.polynomial(p, page.exact) for p in row] for row in self._numerators)
        sides[-1] = times(page.rational(self._whole), self._name)
        page.show_with_definitions(equation(label, *sides), meanings=[equation(self._name, entries)])

    @cached_property
    def _name(self) -> Node:
        return Applied(self._page.letters.fresh("P", "N", "Q"), 0, self._page.base.frequency)

    def _terms(self) -> list[_Term]:
        terms: dict[Shape, _Term] = {}
        for i, row in enumerate(self._numerators):
            for k, numerator in enumerate(row):
                fractions = fractions_over(numerator * self._gain, self._factors)
                for weight, shape, factor in self._table.of_expansion(WorkedExpansion(ZERO, fractions)):
                    assert factor is not None
                    zeros: list[list[Scalar]] = [[fmpq(0) for _ in row] for _ in self._numerators]
                    term = terms.setdefault(shape, _Term(shape, factor, zeros))
                    term.values[i][k] += weight * self._factorial(shape, factor)
        places = [id(factor) for factor in self._factors]
        return sorted(terms.values(), key=lambda x: (places.index(id(x.factor)), -x.shape.power, x.shape.wave.value))

    def _form(self, term: _Term) -> Node:
        return self._table.transform(term.shape, fmpq(1, self._factorial(term.shape, term.factor)))

    def _factorial(self, shape: Shape, factor: Factor) -> int:
        """What a row of the table is divided by, so that its transform has the numerator 1, or z."""
        return factorial(shape.power) if isinstance(factor, Line) and not self._page.base.is_discrete else 1

    def _values(self, term: _Term) -> Node:
        page = self._page
        return matrix([page.number(page.simplest(value)) for value in row] for row in term.values)

    def _covered(self, term: _Term, line: Line) -> Node:
        """How the coefficient of a power of a linear factor is found."""
        page, variable = self._page, self._page.base.frequency
        others = tuple(part for part in self._bottom if part[0] != line.polynomial)
        gain = self._gain / line.polynomial.leading_coefficient() ** line.power
        rest = times(page.rational(RationalFunction(gain, (), others)), self._name)
        order = line.power - 1 - term.shape.power
        if not order:
            return call("at", rest, variable, page.number(line.pole))
        share = Ratio(tree.ONE, call("factorial", tree.integer(order))) if order > 1 else tree.ONE
        return tree.multiply([share, evaluated(derivative(rest, variable, order), variable, page.number(line.pole))])

    def _expand(self, label: Node, terms: Sequence[_Term]) -> list[Name]:
        """Write the expansion and its coefficients. Return their letters, which one factor alone does not need."""
        page = self._page
        if len(self._factors) == 1:
            (factor,) = self._factors
            if len(terms) > 1 or not isinstance(factor, Line):
                is_shifted = not isinstance(factor, Line) and terms[0].shape.rate and not page.base.is_discrete
                page.say("Complete the square, and split" if is_shifted else "Split")
                page.say("each entry to fit the table:")
                total = tree.add(Product((self._form(term), self._values(term))) for term in terms)
                page.show_with_definitions(equation(label, total))
            return []
        letters = [Name(name) for name in page.letters.numbered(len(terms), "K", "M", "P")]
        back = words(", and multiply by {}", page.base.frequency) if page.base.is_discrete else ()
        page.say("Expand in partial fractions, with {} for coefficients{}:", self._kind, back)
        page.show_with_definitions(equation(label, tree.add(map(weighted, letters, map(self._form, terms)))))
        covered, matched = [], []
        for letter, term in zip(letters, terms):
            if isinstance(term.factor, Line):
                covered.append(equation(letter, self._covered(term, term.factor), self._values(term)))
            else:
                matched.append(equation(letter, self._values(term)))
        if covered:
            is_repeated = any(isinstance(x, Line) and x.power > 1 for x in self._factors)
            page.say(
                "Covering up, and differentiating at a repeated pole, gives" if is_repeated else "Covering up gives"
            )
            page.show(*covered)
        if matched:
            page.say("Clearing the fractions and matching coefficients, entry by entry, gives")
            page.show(*matched)
        return letters

    @property
    def _kind(self) -> str:
        return "vectors" if len(self._numerators[0]) == 1 else "matrices"

    def _signal(self, term: _Term) -> Node:
        signal = self._table.signal(term.shape, self._page.base.time)
        return tree.divide(signal, tree.integer(self._factorial(term.shape, term.factor)))

    def _by_entries(self, in_time: Node, formulas: Node) -> None:
        page = self._page
        page.say("Inverting each entry gives")
        if page.fits(formulas):
            page.show(equation(in_time, formulas))
            return
        rows = [tree.children(row) for row in tree.children(formulas)]
        stem = page.letters.fresh("m", "w", "q")
        labels = [[page.signal(f"{stem}_{i}{k}") for k, _ in enumerate(row, 1)] for i, row in enumerate(rows, 1)]
        meanings = [equation(*entry) for own, row in zip(labels, rows) for entry in zip(own, row)]
        page.show_with_definitions(equation(in_time, matrix(labels)), meanings=meanings)

    def invert(self, label: Node, in_time: Node, formulas: Node) -> None:
        """Write all steps from the matrix of transforms to `formulas`, the matrix of signals."""
        page = self._page
        if not self._can_expand:
            self._by_entries(in_time, formulas)
            return
        terms = self._terms()
        letters = self._expand(label, terms)
        entries = [TableTerm(fmpq(1), term.shape) for term in terms]
        self._table.introduce_inverse(entries)
        if letters:
            by_terms = tree.add(tree.multiply([x, self._signal(term)]) for x, term in zip(letters, terms))
        else:
            by_terms = tree.add(tree.multiply([self._signal(term), self._values(term)]) for term in terms)
        fits = page.fits(formulas)
        sides = [by_terms] if letters or not fits else []
        if fits:
            sides.append(formulas)
        page.show(equation(in_time, *sides))
