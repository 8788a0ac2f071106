"""From transforms back to signals: the delays set apart, each fraction by the table, and the shift rule."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.expansion import WorkedExpansion
from symresp.derivations.fractions.factors import Quadratic, factorize, fractions_over, irreducible_form, neat
from symresp.derivations.pairs.table import TableTerm, Wave
from symresp.derivations.pairs.table_forms import as_it_stands, in_table_forms, rows_of
from symresp.derivations.pairs.tables import table_of
from symresp.derivations.writing.agreement import require_same_signal
from symresp.derivations.writing.document import listed, words
from symresp.derivations.writing.notation import chain, distinct, equation, is_rounded, scaled
from symresp.derivations.writing.page import Page, Working
from symresp.model.signal import ExactSignal
from symresp.model.system import Delayed
from symresp.model.transform import Transform
from symresp.printing.display import Cell, with_unit
from symresp.printing.results.signals import formula_of, layout_of, remarks_of
from symresp.printing.style import DEFAULT_DIGITS, Style
from symresp.printing.values.ordering import position, typical_point
from symresp.reading.causality import exact_signal
from symresp.scalars.field import Scalar
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import ZERO, X
from symresp.scalars.properties import apparent_sign, is_constant, is_real
from symresp.syntax import tree
from symresp.syntax.fractions import split_fraction
from symresp.syntax.tree import Applied, Constant, Node, Relation, call

_MOST_DECIMAL_ROOTS = 12
_PART_NAMES = ("f", "h", "g", "w", "v", "q")


class _Part(NamedTuple):
    """A rational function that has a name of its own, as it stands behind delays."""

    name: str
    function: RationalFunction


class _Result(NamedTuple):
    name: str
    signal: ExactSignal
    entries: list[TableTerm]
    is_final: bool  # it is asked for, and is no step on the way
    assembled: Node | None = None  # from its parts, if it has delays


def _has_many_roots(y: ExactSignal) -> bool:
    """Whether there are so many unsolved roots that a sum over them reads better than decimals."""
    counts = (sum(q.degree() * power for q, power in f.reduced.bottom if q.degree() > 2) for _, f in y.transform.top)
    return max(counts, default=0) > _MOST_DECIMAL_ROOTS


def digits_for(signals: Sequence[ExactSignal], style: Style) -> int | None:
    """The digits of the working, if some formula has no readable exact form."""
    signals = [y.part(y.transform.top) if y.is_endless else y for y in signals]
    if style.exact or any(map(_has_many_roots, signals)):
        return None
    if not any(formula_of(y, Style()).rounded for y in signals):
        return None
    return (style.digits or DEFAULT_DIGITS) + max(layout_of(y).digits_lost() for y in signals)


def in_order_of_delay(page: Page, terms: Sequence[Delayed]) -> list[Delayed]:
    point = typical_point(parameters_of(term.delay for term in terms), page.context.assumptions)
    return sorted(terms, key=lambda term: (bool(term.delay), position(term.delay, point)))


def delayed(page: Page, node: Node, delay: Scalar) -> Node:
    """A transform times the factor of a delay, which goes above the line."""
    top, bottom = split_fraction(node)
    if page.base.is_discrete and delay and tree.mentions(top, page.base.frequency.name):  # not z·z⁻³
        if isinstance(node, tree.Neg):
            return tree.negate(delayed(page, node.operand, delay))
        return call("dot", page.delay(delay), node)
    return tree.divide(tree.multiply([top, page.delay(delay)]), bottom)


class Inversion:
    """Writes the inverse transforms of a solution: expands each unknown in turn, then gives all in time."""

    def __init__(self, page: Page, route: str, unknowns: int = 1) -> None:
        self._has_several = unknowns > 1
        self.page = page
        self.table = table_of(page)
        self._route = route
        self._stem = ""  # of the names of the parts, if they are numbered
        self._parts: list[_Part] = []
        self._plain: list[_Result] = []
        self._shifted: list[_Result] = []
        self._derived: list[tuple[Node, _Result]] = []  # each with the relation between the transforms

    def add(
        self, name: str, y: ExactSignal, working: Working, terms: Sequence[RationalFunction] = (), is_final: bool = True
    ) -> None:
        """The working has reached the transform of y. `terms` are those of a sum that it was given as."""
        if self.table.by_delay(y).has_delays or y.until is not None:
            self._add_delayed(name, y, working, is_final)
            return
        if self._follows(name, y, working, is_final):
            return
        found = as_it_stands(self.page, list(map(self.table.to_expand, terms))) if terms else None
        if found is not None:
            entries = in_table_forms(self.table, working, found)
        else:
            function = y.known.undelayed
            if terms:
                working.step(words("write it as one fraction"), self.page.rational(neat(self.page, function)))
            entries = rows_of(self.table, working, function, self._route, y.forcing)
        self._plain.append(_Result(name, y, entries, is_final))

    def _images(self, known: _Result) -> Iterator[tuple[RationalFunction, Node, Node]]:
        """A known signal, and its derivative or its shifts: each as a transform, as that in letters, and in time."""
        page, name, function = self.page, known.name, known.signal.known.undelayed
        label, variable, z = page.transform(name), page.base.frequency, RationalFunction.of(X)
        yield function, label, page.signal(name)
        if known.signal.has_impulses:
            return
        (start,) = page.base.initial_values(function, 1)
        first = RationalFunction(start)
        if not page.base.is_discrete:
            yield (
                function * z - first,
                tree.add([tree.multiply([variable, label]), page.exact(-start)]),
                page.signal(name, 1),
            )
            return
        advanced = tree.multiply([variable, tree.add([label, page.exact(-start)])])
        yield (function - first) * z, advanced, Applied(name, 0, page.elapsed(fmpq(-1)))
        before = page.elapsed(fmpq(1))
        yield (
            function / z,
            delayed(page, label, fmpq(1)),
            tree.multiply([Applied(name, 0, before), call("step", before)]),
        )

    def _follows(self, name: str, y: ExactSignal, working: Working, is_final: bool) -> bool:
        """Take a signal from one that is known already, if it is a multiple of an image of that one."""
        function = y.known.undelayed
        if working.sides or not function or self._direct(function) is not None:
            return False
        for known in self._plain:
            if not known.is_final or self._has_own_letters(known.entries):
                continue
            for image, in_letters, in_time in self._images(known):
                share = function.lead / image.lead if image else None
                if share is not None and not function - image.scaled(share):
                    weight = self.page.number(share)
                    reason = equation(self.page.transform(name), scaled(weight, in_letters))
                    self._derived.append((reason, _Result(name, y, [], is_final, scaled(weight, in_time))))
                    return True
        return False

    def _direct(self, function: RationalFunction) -> list[TableTerm] | None:
        """The rows of the table that a function is at sight: one, or powers of the variable alone."""
        reduced = self.table.to_expand(function).reduced
        if [q for q, _ in reduced.bottom] == [X] and reduced.relative_degree > 0:
            fractions = fractions_over(reduced.num, factorize(self.page, reduced).factors)
            return self.table.of_expansion(WorkedExpansion(ZERO, fractions[::-1]))
        found = as_it_stands(self.page, [reduced])
        if found is None or any(isinstance(x.factor, Quadratic) and x.factor.centre for x in found.fractions):
            return None
        entries = self.table.of_expansion(found)
        return entries if len(entries) == 1 else None

    def _terms(self, y: ExactSignal) -> list[Delayed]:
        """The transform by delay. The part from the initial values stays apart if it is already in the table."""
        known = self.table.by_delay(y)
        terms = []
        is_plain = y.until is None and known is y.known
        if y.split is not None and is_plain and not y.split.free.top.has_delays:
            free = y.split.free.top.undelayed
            if free and self._direct(free) is not None:
                terms.append(Delayed(fmpq(0), free))
                known = y.split.driven.top
        return in_order_of_delay(self.page, [*terms, *(Delayed(*term) for term in known)])

    def _part(self, function: RationalFunction, count: int) -> tuple[Scalar, _Part]:
        """The function as a multiple of a part, which is new unless an earlier one will do."""
        for part in self._parts:
            share = function.lead / part.function.lead
            if not function - part.function.scaled(share):
                return share, part
        letters = self.page.letters
        if count == 1 and not self._has_several:
            name = letters.signal(*_PART_NAMES)
        else:
            self._stem = self._stem or letters.signal(*_PART_NAMES)
            name = letters.signal(f"{self._stem}_{len(self._parts) + 1}")
        share = fmpq(apparent_sign(function.lead) or 1)
        self._parts.append(_Part(name, function.scaled(share)))
        return share, self._parts[-1]

    def _add_delayed(self, name: str, y: ExactSignal, working: Working, is_final: bool) -> None:
        page, table = self.page, self.table
        terms = self._terms(y)
        hard = [term.function for term in terms if self._direct(term.function) is None]
        count = len({str(page.rational(f.reduced.scaled(1 / f.lead))) for f in hard}) + len(self._parts)
        first_new = len(self._parts)
        direct, signals, entries = [], [], []
        shares: dict[str, list[Node]] = {}
        for delay, function in terms:
            elapsed = page.elapsed(delay)
            step = call("step", elapsed) if delay else tree.ONE
            if (rows := self._direct(function)) is not None:
                entries += rows
                form = table.in_forms(rows) if len(rows) > 1 else self._first_form(function)
                direct.append(delayed(page, form, delay))
                is_impulse = rows[0].shape.wave is Wave.IMPULSE
                signal = table.in_time(rows, elapsed)
                signals.append(signal if is_impulse else scaled(signal, step))
            else:
                share, part = self._part(function, count)
                shares.setdefault(part.name, []).append(scaled(page.number(share), page.delay(delay)))
                signals.append(tree.multiply([page.number(share), Applied(part.name, 0, elapsed), step]))
        transforms = [*direct, *(scaled(tree.add(own), page.transform(part)) for part, own in shares.items())]
        new_parts = self._parts[first_new:]
        workings = [Working(page.transform(part.name), self._first_form(part.function)) for part in new_parts]
        if y.until is None:
            working.restart()
            working.step(words("set the delays{} apart", working.in_subject) if hard else (), tree.add(transforms))
        else:
            working.step(words("expand in a geometric series"), tree.add([*transforms, Constant("dots")]))
        working.write(page, *(equation(own.label, own.known) for own in workings if own.known))
        if y.until is not None and page.is_new("later terms"):
            page.say("The terms left out start after {}.", equation(page.base.time, page.exact(y.until)))
        for part, own in zip(new_parts, workings):
            own.subject = own.label
            own_entries = rows_of(table, own, part.function, self._route, y.forcing)
            part_signal = exact_signal(Transform.of(part.function), y.context, None, y.forcing)
            self._plain.append(_Result(part.name, part_signal, own_entries, is_final=False))
        self._shifted.append(_Result(name, y, entries, is_final, tree.add(signals)))

    def _first_form(self, function: RationalFunction) -> Node:
        return self.page.rational(irreducible_form(self.page, function), self.page.exact)

    def _has_own_letters(self, entries: Sequence[TableTerm]) -> bool:
        """Whether the rows have letters for long symbolic values, which the formula should keep."""
        used = parameters_of(x for entry in entries for x in (entry.shape.rate, entry.shape.frequency))
        return any(name in used and not is_constant(value) for name, value in self.page.definitions.items())

    def _in_time(self, result: _Result) -> Relation:
        page, is_final = self.page, result.is_final
        sides = [] if result.assembled is None else [result.assembled]
        if result.assembled is None:
            has_own_letters = self._has_own_letters(result.entries)
            has_like_terms = len(result.entries) > 1 and any(x.shape.wave is Wave.RESONANCE for x in result.entries)
            has_complex_rates = not all(is_real(entry.shape.rate) for entry in result.entries)
            if has_own_letters or has_like_terms or has_complex_rates or page.base.is_discrete:
                sides.append(self.table.as_formula(result.entries))
        else:
            has_own_letters = any(self._has_own_letters(part.entries) for part in (*self._plain, result))
        style = page.style.but(name=None)
        is_complex = not all(is_real(page.resolved(entry.shape.rate)) for entry in result.entries)
        ends_in_letters = has_own_letters and not is_complex and not any(map(is_rounded, sides))
        if ends_in_letters and result.assembled is None:  # an assembled one is made of such parts
            require_same_signal(page, sides[-1], result.signal)
        if not ends_in_letters:
            usual = style.but(form=None, causal=style.causal and is_final, digits=style.digits if page.digits else None)
            sides.append(formula_of(result.signal, usual).node)
        if is_final and (style.form or style.digits):
            sides.append(formula_of(result.signal, style).node)
        if is_final and result.signal.unit and not result.signal.parameters:
            sides = distinct(*sides)
            sides[-1] = with_unit(sides[-1], result.signal.unit)
        return chain(page.signal(result.name), *sides)

    def finish(self) -> None:
        """Name the pairs and the rule that were used, and give the signals."""
        page = self.page
        if self._plain:
            entries = [entry for result in self._plain for entry in result.entries]
            self.table.introduce_inverse(entries)
            page.show_with_definitions(*(self._in_time(x) for x in self._plain))
        if self._shifted:
            pairs = self.table.cite([entry for result in self._shifted for entry in result.entries], to_invert=True)
            rule = self.table.cite_shift_rule()
            page.say("By {},", listed(filter(None, (rule, pairs))))
            page.show_with_definitions(*(self._in_time(result) for result in self._shifted))
        for reason, result in self._derived:
            page.say("As {}, it needs no expansion of its own:", reason)
            page.show_with_definitions(self._in_time(result))
        conditions: list[Cell] = []
        for result in (*self._plain, *self._shifted, *(result for _, result in self._derived)):
            if result.is_final:
                conditions += remarks_of(result.signal)
        page.holds_for(conditions)
