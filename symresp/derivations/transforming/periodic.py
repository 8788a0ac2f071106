"""The inverse of a transform over 1 - exp(-sT): its first period, the part that does not repeat, and the rest."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location
from symresp.derivations.transforming.given import delay_sum_tree, over_periods, repeating_factor
from symresp.derivations.transforming.inversion import Inversion
from symresp.derivations.writing.document import by_count, listed
from symresp.derivations.writing.notation import equation, evaluated, scaled
from symresp.derivations.writing.page import Page, Working
from symresp.errors import UndecidableError
from symresp.model.cycles import period_of
from symresp.model.periodic import periods_in, repetition_of
from symresp.model.signal import ExactSignal
from symresp.model.transform import DelaySum, Transform
from symresp.printing.results.periodic import endless_tree
from symresp.printing.results.signals import formula_of, remarks_of
from symresp.scalars.polynomials import X, evaluate
from symresp.syntax import tree
from symresp.syntax.letters import subscripted
from symresp.syntax.tree import Applied, Node, Relation, call


class _Endless(NamedTuple):
    name: str
    first: str  # the name of the signal that it equals in its first period
    signal: ExactSignal


class PeriodicInversion(Inversion):
    """An `Inversion` that also handles signals that repeat for ever."""

    def __init__(self, page: Page, route: str, unknowns: int = 1) -> None:
        super().__init__(page, route, unknowns)
        self._endless: list[_Endless] = []

    def add(
        self, name: str, y: ExactSignal, working: Working, terms: Sequence[RationalFunction] = (), is_final: bool = True
    ) -> None:
        if not y.is_endless:
            super().add(name, y, working, terms, is_final)
            return
        page, period = self.page, period_of(y.transform)
        working.step((), over_periods(page, y.transform))
        working.write(page)
        early = DelaySum(term for term in y.transform.top if not periods_in(term[0], period, y.context))
        first = page.letters.signal(subscripted(name, "1"), subscripted(name, "a"))
        known = delay_sum_tree(page, early, in_lowest_terms=True)
        page.say("Nothing delayed by {} or more acts in the first period,", page.exact(period))
        page.say("so there {} is the inverse of", page.signal(name))
        page.show(equation(page.transform(first), known))
        super().add(first, y.part(early), Working(page.transform(first), known), is_final=False)
        self._endless.append(_Endless(name, first, y))

    def finish(self) -> None:
        super().finish()
        for endless in self._endless:
            self.page.new_paragraph()
            _conclude(self.page, endless)


def _decays(rest: ExactSignal) -> bool:
    factors = [q for _, function in rest.known for q, _ in function.reduced.bottom]
    try:
        return all(rest.base.locate(q, rest.context.assumptions) is Location.LEFT for q in factors)
    except UndecidableError:
        return False


def _covered(page: Page, y: ExactSignal, rest: ExactSignal) -> list[Node]:
    """The part that does not repeat by covering up, if its poles are simple and real. Return it in letters."""
    function = rest.known.undelayed.reduced
    if rest.known.has_delays or any(q.degree() > 1 or power > 1 or q == X for q, power in function.bottom):
        return []
    rows, modes = [], []
    for letter, (q, _) in zip(page.letters.constants(function.order), function.bottom):
        without = Transform(y.transform.top.times(RationalFunction.of(q)), y.transform.bottom)
        others = function.den // q
        value = evaluate(function.num, -q[0]) / evaluate(others, -q[0])
        worked = evaluated(over_periods(page, without), page.base.frequency, page.number(-q[0]))
        rows.append(equation(letter, worked, page.number(value)))
        modes.append(scaled(letter, page.base.growth_tree(page.number(-q[0]), page.base.time)))
    poles = listed(equation(page.base.frequency, page.number(-q[0])) for q, _ in function.bottom)
    page.say("The zeros of {} give the part that repeats.", repeating_factor(page, period_of(y.transform)))
    page.say("At {} {}, covering up gives", by_count(function.order, "the pole", "the poles"), poles)
    page.show(*rows)
    return [tree.add(modes)]


def _conclude(page: Page, endless: _Endless) -> None:
    name, first, y = endless
    repetition, style, time = repetition_of(y), page.style.but(name=None, causal=False), page.base.time
    period = page.exact(repetition.period)
    within = call("mod", time, period)
    if repetition.unsolved.top:
        page.say("Adding up the copies of all periods, as a geometric series for each mode, gives")
        page.show(equation(page.signal(name), endless_tree(y)))
        return
    if not repetition.rest.known:
        page.say("No mode lasts from one period into the next, so this repeats:")
        page.show(equation(page.signal(name), Applied(first, 0, within)))
        return
    decays = _decays(repetition.rest)
    rest = page.letters.fresh(subscripted(name, "tr" if decays else "r"))
    cycle = page.letters.fresh(subscripted(name, "ss" if decays else "p"))
    part = "the transient" if decays else "the part that does not repeat"
    lettered = _covered(page, y, repetition.rest)
    if lettered:
        page.say("So {} is", part)
    else:
        page.say("Adding up the modes that each period leaves behind gives {},", part)
    page.show(equation(page.signal(rest), *lettered, formula_of(repetition.rest, style).node))
    page.say("What remains{} has the period {}.", ", the steady state," if decays else "", period)
    page.say("For {} it is", Relation((tree.ZERO, time, period), ("≤", "<")))
    difference = tree.add([page.signal(first), tree.negate(page.signal(rest))])
    page.show(equation(page.signal(cycle), difference, formula_of(repetition.cycle, style).node))
    page.conclude(
        "At all times,", [equation(page.signal(name), tree.add([Applied(cycle, 0, within), page.signal(rest)]))]
    )
    page.holds_for([*remarks_of(repetition.cycle), *remarks_of(repetition.rest)])
