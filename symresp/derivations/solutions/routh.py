"""The worked solution of a question of stability, by Routh's table."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from symresp.algebra.rational import expand
from symresp.algebra.routh import Repair, RouthRow
from symresp.algebra.stability import Location
from symresp.derivations.transforming.given import transform_tree
from symresp.derivations.writing.document import Document, by_count, in_words, listed, spoken
from symresp.derivations.writing.notation import boxed, derivative, equation
from symresp.derivations.writing.page import Page
from symresp.printing.results.routh import routh_array
from symresp.printing.style import DEFAULT_DIGITS, Style
from symresp.printing.values.numerals import Numerals
from symresp.scalars.field import Scalar
from symresp.scalars.generators import parameters_of
from symresp.scalars.properties import is_real_poly
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Neg, Node, Power, Ratio, Relation, Sum, call
from symresp.systems.stability import ExactStability, verdict_notes

_TIMES = {1: "once", 2: "twice"}
_STEMS = "bcdfghkmpq"


class _Rows:
    """Writes how each row comes from the two above it."""

    def __init__(self, page: Page, rows: Sequence[RouthRow]) -> None:
        self._page = page
        self._rows = rows
        self._written = [[boxed(page.exact(entry)) for entry in row.entries] for row in rows]
        self._pending: list[Node] = []

    def _label(self, index: int) -> Node:
        return Power(self._page.base.frequency, tree.integer(self._rows[index].power))

    def _entry(self, index: int, place: int) -> tuple[Node, Scalar]:
        """An entry of the table as it is written, and its value. Past the end of a row it is zero."""
        if place < len(self._rows[index].entries):
            return self._written[index][place], self._rows[index].entries[place]
        return tree.ZERO, fmpq(0)

    def _compute(self, index: int) -> None:
        page, row = self._page, self._rows[index]
        stems = [stem for stem in _STEMS if page.letters.is_free(stem)]
        letters = [Name(name) for name in page.letters.numbered(len(row.entries), *stems or _STEMS)]
        (pivot, pivot_value), (corner, corner_value) = self._entry(index - 1, 0), self._entry(index - 2, 0)
        for place, letter in enumerate(letters):
            (upper, upper_value), (lower, lower_value) = (self._entry(index - k, place + 1) for k in (2, 1))
            cross = Sum((call("dot", pivot, upper), Neg(call("dot", corner, lower))))
            value = upper_value - corner_value * lower_value / pivot_value
            self._pending.append(equation(letter, Ratio(cross, pivot), page.exact(value)))
            if value == row.entries[place] and tree.size(self._written[index][place]) > 2:
                self._written[index][place] = letter

    def _flush(self) -> None:
        page = self._page
        if self._pending:
            is_first = page.is_new("cross product")
            page.say("Each further entry is a cross product of the two rows above it:" if is_first else "Going on,")
            page.show(*self._pending)
            self._pending = []

    def _repair(self, index: int) -> None:
        page, row = self._page, self._rows[index]
        self._flush()
        if row.repair is Repair.ZERO_ROW:
            auxiliary = page.polynomial(self._rows[index - 1].polynomial, page.exact)
            page.say("Row {} is all zero, so it takes the derivative of the auxiliary polynomial", self._label(index))
            page.say("in the row above:")
            page.show(
                equation(derivative(auxiliary, page.base.frequency, 1), page.polynomial(row.polynomial, page.exact))
            )
            return
        small = Relation((Name(row.small), tree.ZERO), (">",))
        page.say("Row {} begins with zero, so put a small {} in its place.", self._label(index), small)
        if parameters_of(row.entries[1:]) & {row.small}:
            page.say("It is added as a multiple of the factor that this row shares with the one above.")

    def write(self) -> None:
        self._page.say("The first two rows of Routh's table hold the coefficients in turn.")
        for index, row in enumerate(self._rows):
            if index > 1:
                self._compute(index)
            if row.repair is not None:
                self._repair(index)
        self._flush()


def _count(page: Page, count: int, location: Location) -> str:
    return f"{in_words(count)} {by_count(count, 'pole lies', 'poles lie')} {page.base.region_words(location)}"


def _conclude_by_counts(page: Page, model: ExactStability) -> None:
    assert model.counts is not None
    right, axis = model.counts.right, model.counts.axis
    if smalls := [Name(row.small) for row in model.table if row.small]:
        page.say("For small {}, the first column", listed(smalls))
    else:
        page.say("The first column")
    if right:
        page.say("changes sign {}, so {}.", _TIMES.get(right, f"{right} times"), _count(page, right, Location.OTHER))
    elif axis:
        page.say("keeps its sign, so no pole lies {}.", page.base.region_words(Location.OTHER))
    else:
        page.say("keeps its sign, so all poles lie {}.", page.base.region_words(Location.LEFT))
    if axis:
        page.say("By the auxiliary polynomial, {}.", _count(page, axis, Location.AXIS))
    page.say("The system is stable." if model.verdict else "The system is not stable.")


def _conclude_by_signs(page: Page, model: ExactStability) -> None:
    column = [row.entries[0] for row in model.table]
    page.say("The system is stable exactly when the first column keeps one sign, with no zero.")
    if any(row.repair for row in model.table):
        page.say("A zero stands there whatever the parameters are, so it is never stable.")
        return
    known = next(filter(None, map(page.context.assumptions.strict_sign, column)), None)
    open_entries = [x for x in column if known is None or page.context.assumptions.strict_sign(x) != known]
    needed = [Relation((page.exact(x), tree.ZERO), (">" if (known or 1) > 0 else "<",)) for x in open_entries]
    if model.verdict is True:
        page.say(
            "It does so for all values of the parameters{}.",
            " that are assumed" if page.context.assumptions.conditions else "",
        )
        return
    number = Numerals(page.style.digits, page.context.decimal and not page.style.exact)
    condition = None if model.verdict is False else model.condition_tree(number)
    if known is not None:
        page.conclude("That needs", list(dict.fromkeys(needed)))
    if condition is None:
        page.say("No values of the parameters meet this, so it is never stable.")
        return
    if known is None or set(needed) != {x for x in tree.walk(condition) if isinstance(x, Relation)}:
        page.say("So it is stable for about" if number.rounded else "So it is stable for")
        page.show(condition)
    if model.intervals and any(tree.is_call(x, "sqrt") for x in tree.walk(condition)) and not page.style.exact:
        page.say("That is about {}.", model.condition_tree(Numerals(DEFAULT_DIGITS)))


def state_stability(model: ExactStability, style: Style, kept: Sequence[str] = ()) -> Page:
    """A page that states the question. Some names are kept for the working."""
    page = Page(model.context, style, kept)
    label = Applied(style.name or page.letters.fresh("G", "H", "T"), 0, page.base.frequency)
    stated = transform_tree(page, model.system.transform)
    names = [Name(name) for name in sorted(parameters_of(model.polynomial.coeffs()))]
    if names:
        page.say("Find for which {} this system is stable:", listed(names))
    else:
        page.say("Decide whether this system is stable:")
    page.show(equation(label, stated))
    return page


def stability_solution(model: ExactStability, style: Style) -> Document:
    page = state_stability(model, style, [row.small for row in model.table if row.small])
    if model.polynomial.degree() < 1:
        page.say("It has no poles, so it is stable.")
        return page.document
    polynomial = page.polynomial(model.polynomial, page.exact)
    if not is_real_poly(model.polynomial):
        page.say("A conjugate root lies on the same side, so multiply each complex factor below by its conjugate.")
        page.conclude("This gives", [page.polynomial(expand(model.tested_factors), page.exact)])
    elif polynomial in tree.walk(page.last_side):
        page.say("Its poles are the roots of the denominator.")
    else:
        page.conclude("Its poles are the roots of", [polynomial])
    _Rows(page, model.table).write()
    page.say("The table is")
    page.inset(routh_array(model.table, page.base.frequency, page.exact))
    if not is_real_poly(model.polynomial):
        page.say(
            "The first column must keep one sign, so the system is {}.", spoken(verdict_notes(model, style)[0].cells)
        )
    elif model.counts is None:
        _conclude_by_signs(page, model)
    else:
        _conclude_by_counts(page, model)
    for note in model.cautions():
        page.say("Note that {}.", spoken(note.cells))
    return page.document
