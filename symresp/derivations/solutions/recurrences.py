"""The worked solution of difference equations by the z-transform."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from symresp.derivations.solving.shift_rules import (
    Recurrence,
    Samples,
    Shifted,
    ShiftedSide,
    in_time,
    samples_in,
    transform_recurrences,
)
from symresp.derivations.solving.stating import page_for, show_equations
from symresp.derivations.transforming.given import NamedInput, transform_tree
from symresp.derivations.transforming.inversion import Inversion
from symresp.derivations.writing.agreement import require_agreement
from symresp.derivations.writing.document import Document, listed, words
from symresp.derivations.writing.notation import equation
from symresp.derivations.writing.page import Page, Working
from symresp.equations.linear_forms import linear_form
from symresp.equations.problem import Equation
from symresp.equations.recurrence_system import Sample, advanced, continued
from symresp.equations.recurrences import SolvedRecurrence
from symresp.model.discrete import whole_shift
from symresp.model.samples import sample
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.printing.results.signals import formula_of
from symresp.printing.style import EXACT, Style
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.reading.waveforms import waveform_of
from symresp.scalars.field import Scalar, parameter, total
from symresp.syntax import tree
from symresp.syntax.tree import Node


def _forcing(typed: Node, start: int, scope: Scope) -> NamedInput | None:
    """A formula with n + start for n."""
    wave = waveform_of(typed, scope)
    function = advanced(wave.transform(scope.base).undelayed, start, continued(wave))
    if not function:
        return None
    transform = Transform.of(function)
    if start:
        typed = formula_of(exact_signal(transform, scope.context), EXACT.but(where=False)).node
        wave = waveform_of(typed, scope)
    return NamedInput("f", scope.base.marked(typed), wave, transform)


def _side(node: Node, start: int, scope: Scope) -> ShiftedSide:
    terms, formulas = [], []
    for term, weight in linear_form(node, scope).items():
        if term.signal:
            terms.append(Shifted(weight, term.signal, start - whole_shift(term.delay)))
        else:
            formulas.append(tree.multiply([scalar_tree(weight), term.varying]))
    return ShiftedSide(terms, _forcing(tree.add(formulas), start, scope))


def _input(name: str, definition: Equation, solved: SolvedRecurrence) -> NamedInput:
    base, wave = solved.solutions.context.base, solved.system.inputs[name]
    return NamedInput(name, base.marked(definition.formula), wave, Transform(wave.transform(base)))


class _Sequences:
    """The unknowns of a problem, once its states have values or letters."""

    def __init__(self, solved: SolvedRecurrence, states: Mapping[Sample, Scalar]) -> None:
        assert solved.forced is not None
        self._solved = solved
        free = solved.system.free(solved.start, states)
        self._functions = {name: (free[name] + forced).reduced for name, forced in solved.forced.items()}
        self.transforms = solved.system.from_zero(self._functions, solved.start)

    def at(self, place: Sample) -> Scalar:
        """A sample of an unknown or of an input."""
        solved, system = self._solved, self._solved.system
        if place.name in self._functions:
            return sample(self._functions[place.name], place.index - solved.start - system.windows[place.name].start)
        if place.index < 0:
            return system.past_of(place.name, solved.input_past)(place.index)
        transform = system.inputs[place.name].transform(solved.solutions.context.base)
        return sample(transform.undelayed.reduced, place.index)


def _state(page: Page, solved: SolvedRecurrence) -> None:
    ordered = sorted(solved.conditions, key=lambda x: max((abs(place.index) for place in x.weights), default=0))
    conditions = [page.base.marked(condition.written) for condition in ordered]
    if solved.free_states and not conditions:
        page.say("Find the general solution of")
    else:
        page.say("Solve, from rest," if solved.forced is None and solved.states else "Solve")
    show_equations(page, solved, conditions)


def _state_samples(page: Page, solved: SolvedRecurrence, recurrences: Sequence[Recurrence], at: Samples) -> None:
    """State the samples that the transform needs and that were not given one by one."""
    given = {place for condition in solved.conditions if len(condition.weights) == 1 for place in condition.weights}
    terms = [term for recurrence in recurrences for term in recurrence.terms]
    needed = dict.fromkeys(place for term in terms for place in samples_in(term.name, term.shift))
    values = {x: equation(x.node, page.exact(at(x))) for x in needed if x not in given}
    left_out = [values.pop(place) for place in solved.at_rest if place in values]
    if left_out:
        page.conclude("What is not given starts from rest:", left_out)
    if values:
        page.conclude("Let" if solved.free_states and not given else "The problem gives", list(values.values()))


def _solve_for(inversion: Inversion, signals: Mapping[str, ExactSignal], is_system: bool) -> None:
    page = inversion.page
    trees = {name: transform_tree(page, y.transform, in_lowest_terms=True) for name, y in signals.items()}
    if is_system:
        page.say("Solve for {}:", listed(map(page.transform, signals)))
        page.show(*(equation(page.transform(name), node) for name, node in trees.items()))
    for name, y in signals.items():
        label = page.transform(name)
        working = Working(label, trees[name], label) if is_system else Working(label)
        working.step(words("solve for {}", label), trees[name])
        inversion.add(name, y, working)
    inversion.finish()


def recurrence_solution(solved: SolvedRecurrence, wanted: Sequence[str], route: str, style: Style) -> Document:
    problem, solutions = solved.problem, solved.solutions
    page = page_for(solved, style)
    _state(page, solved)
    letters = page.letters.numbered(len(solved.free_states), "c", "k", "a")
    scope = Scope(solutions.context, parameters=letters)
    start, at = 0, None
    transforms = {name: Transform.of(solutions.member[name].total.undelayed.reduced) for name in wanted}
    if solved.forced is not None:
        start = max(solved.start, -max(window.stop for window in solved.system.windows.values()))
        added = list(zip(map(parameter, letters), solved.free_states))
        states = {x: value + total(c * free[x] for c, free in added) for x, value in solved.states.items()}
        sequences = _Sequences(solved, states)
        at = sequences.at
        transforms = {name: Transform.of(sequences.transforms[name].reduced) for name in wanted}
        require_agreement(solutions, transforms, letters)
    sides = [[_side(side, start, scope) for side in x.written.operands] for x in problem.equations]
    recurrences = [Recurrence(left, right) for left, right in sides]
    if start:
        time = page.base.time
        page.say(
            "Write {} for {}, so that for {},",
            page.elapsed(fmpq(-start)),
            time,
            tree.Relation((time, tree.ZERO), ("≥",)),
        )
        page.show(*(in_time(page, recurrence) for recurrence in recurrences))
    if at is not None:
        _state_samples(page, solved, recurrences, at)
    inversion = Inversion(page, route, len(wanted))
    inputs = [_input(name, definition, solved) for name, definition in problem.inputs.items()]
    transform_recurrences(inversion.table, recurrences, inputs, at)
    lettered = replace(solutions, context=scope.context)
    _solve_for(inversion, {name: lettered.signal(x) for name, x in transforms.items()}, len(problem.unknowns) > 1)
    return page.document
