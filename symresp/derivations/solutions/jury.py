"""The worked solution of a question of stability in discrete time, by Jury's table."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from flint import fmpq

from symresp.algebra import jury
from symresp.algebra.rational import expand
from symresp.derivations.solutions.routh import state_stability
from symresp.derivations.writing.document import Document, by_count, capitalized, listed, spoken, words
from symresp.derivations.writing.notation import equation, polynomial
from symresp.derivations.writing.page import Page
from symresp.numeric.intervals import Interval, intervals_of
from symresp.printing.real_roots import root_tree
from symresp.printing.results.routh import RouthArray, routh_array
from symresp.printing.style import Style
from symresp.printing.values.inequalities import intervals_tree
from symresp.printing.values.numerals import Numerals
from symresp.scalars.field import Scalar, generators_of
from symresp.scalars.generators import Exponential
from symresp.scalars.polynomials import Poly, evaluate
from symresp.scalars.properties import as_fraction_in, is_real_poly
from symresp.scalars.signs import POSITIVE, Condition
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node, Relation, Role, call
from symresp.systems.stability import ExactStability, verdict_notes

_SIGNS = {1: ">", 0: "=", -1: "<"}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_SAMPLED_DIGITS = 4


class _Test(NamedTuple):
    """One of Jury's conditions: a comparison, which holds where all the margins are positive."""

    left: tuple[Node, ...]  # equal forms
    right: Node
    margins: list[Scalar]
    direction: int = 1  # -1 if the left side must be the smaller


class _Jury:
    def __init__(self, page: Page, model: ExactStability, p: Poly) -> None:
        self._page = page
        self._model = model
        self._p = p
        self._name = page.letters.fresh("Q", "P", "D")
        self._parameter = min(model.parameters) if len(model.parameters) == 1 else None
        is_sampled = any(isinstance(g, Exponential) and not g.parameters for g in generators_of(p.coeffs()))
        digits = page.style.digits or (_SAMPLED_DIGITS if is_sampled else None)
        self._numerals = Numerals(None if page.style.exact else digits, page.exact.decimal)

    def _number(self, value: Scalar) -> Node:
        """A value, as a polynomial in the only parameter if it is one, so that its coefficients can be rounded."""
        fraction = as_fraction_in(value, self._parameter) if self._parameter else None
        if self._parameter is None or fraction is None or fraction[1].degree():
            return self._numerals(value)
        return polynomial(fraction[0] * (1 / fraction[1][0]), Name(self._parameter), self._numerals)

    def _tests(self, rows: list[list[Scalar]]) -> list[_Test]:
        p, tests = self._p, []
        for point in (1, -1):
            sign = point ** p.degree()
            value, label = evaluate(p, fmpq(point)) * sign, Applied(self._name, 0, tree.integer(point))
            tests.append(_Test((tree.multiply([tree.integer(sign), label]), self._number(value)), tree.ZERO, [value]))
        if p.degree() > 1:
            first, *_, last = rows[0]
            size = call("modulus", self._number(first))
            tests.append(_Test((size,), self._number(last), [last - first, last + first], -1))
        for first, *_, last in rows[1:]:
            left, right = (call("modulus", self._number(x)) for x in (first, last))
            tests.append(_Test((left,), right, [first * first - last * last]))
        return tests

    def _relation(self, test: _Test, margin: int = 1) -> Relation:
        """The comparison that is true where the least margin has this sign."""
        equal = equation(*test.left).operators
        return Relation((*test.left, test.right), (*equal, _SIGNS[margin * test.direction]))

    def _solved(self, test: _Test) -> Node | None:
        """One condition as one range of the only parameter; None if it has no such form."""
        if self._parameter is None:
            return None
        conditions = [Condition(margin, POSITIVE) for margin in test.margins]
        intervals = intervals_of(conditions, self._parameter, self._page.context.assumptions)
        if not intervals or len(intervals) > 1 or intervals == [Interval(None, None)]:
            return None
        return intervals_tree(self._parameter, intervals, partial(root_tree, number=self._numerals))

    def write(self) -> None:
        page, rows, variable = self._page, jury.jury_rows(self._p), self._page.base.frequency
        page.say("It is stable exactly when all roots of")
        page.show(equation(Applied(self._name, 0, variable), polynomial(self._p, variable, self._number)), mark="")
        page.say("lie inside the unit circle.")
        if len(rows) > 1:
            page.say("Jury's table begins with the coefficients by rising power, and then the same in reverse.")
            page.say("Each entry of the next row is a determinant of the two rows above it, taken from their first")
            page.say("column and from one that moves in from the last:")
            both = [own for row in rows for own in (row, row[::-1])][:-1]
            page.inset(RouthArray(tuple((tree.integer(k), *map(self._number, row)) for k, row in enumerate(both, 1))))
        tests = self._tests(rows)
        demands = [words("{} and {} be positive", tests[0].left[0], tests[1].left[0])]
        if len(tests) > 2:
            demands.append(words("the constant term be smaller in size than the leading coefficient"))
        if len(tests) > 3:
            demands.append(words("each later odd row begin with an entry that is greater in size than its last"))
        page.say("Jury's test asks {}:", listed((words("that {}", x) for x in demands), ", and "))
        if self._model.parameters:
            self._demand(tests)
        else:
            self._try(tests)

    def _try(self, tests: list[_Test]) -> None:
        page = self._page
        signs = [min(page.context.assumptions.sign(x) or 0 for x in test.margins) for test in tests]
        assert (min(signs) > 0) == self._model.verdict
        page.show(*(self._relation(test, sign) for test, sign in zip(tests, signs)))
        failed = [_ORDINALS[place] for place, sign in enumerate(signs) if sign < 1]
        page.say(
            "{}",
            words("The {} {}.", listed(failed), by_count(len(failed), "condition fails", "conditions fail"))
            if failed
            else "All conditions hold.",
        )

    def _demand(self, tests: list[_Test]) -> None:
        page = self._page
        page.show(*(self._relation(test) for test in tests))
        bounds = list(map(self._solved, tests))
        if len(tests) > 1 and any(bounds):
            given = [words("the {} gives {}", _ORDINALS[place], x) for place, x in enumerate(bounds) if x]
            page.say("{}.", capitalized(listed(given)))


def _by_mapping(page: Page, model: ExactStability) -> None:
    """Map the circle to the imaginary axis, for a polynomial that Jury's table does not serve."""
    w = Name(page.letters.fresh("w", "v", "q"), Role.FREQUENCY)
    mapping = tree.Ratio(tree.add([tree.ONE, w]), tree.add([tree.ONE, tree.Neg(w)]))
    page.say(
        "Putting {} takes the inside of the unit circle to the left half-plane.", equation(page.base.frequency, mapping)
    )
    if not is_real_poly(model.polynomial):
        page.say("Each complex factor is first multiplied by its conjugate.")
    page.conclude(
        "Cleared of fractions, the denominator becomes", [polynomial(expand(model.tested_factors), w, page.exact)]
    )
    page.say("Its first column in Routh's table must keep one sign:")
    page.inset(routh_array(model.table, w, page.exact))


def jury_solution(model: ExactStability, style: Style) -> Document:
    """The worked solution for a system in z."""
    page = state_stability(model, style)
    p = model.polynomial
    if p.degree() < 1:
        page.say("It has no poles, so it is stable.")
        return page.document
    sign = page.context.assumptions.strict_sign(p.leading_coefficient()) if is_real_poly(p) else None
    if sign and p.degree() <= jury.HIGHEST_DEGREE:
        _Jury(page, model, p * sign).write()
    else:
        _by_mapping(page, model)
    verdict, *rounded = verdict_notes(model, style)
    page.say("So the system is {}.", spoken(verdict.cells))
    for note in rounded:
        page.say("{}.", capitalized(spoken(note.cells)))
    for note in model.cautions():
        page.say("Note that {}.", spoken(note.cells))
    return page.document
