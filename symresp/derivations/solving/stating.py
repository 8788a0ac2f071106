"""A problem in equations, as a worked solution states it and as its steps need it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.derivations.solving.transformed import Collected, Side, SignalTerm, Stated, StatedEquation, start_of
from symresp.derivations.transforming.given import NamedInput
from symresp.derivations.transforming.inversion import digits_for
from symresp.derivations.writing.notation import equation, scaled
from symresp.derivations.writing.page import Page
from symresp.equations.conditions import LinearCondition
from symresp.equations.linear_forms import linear_form
from symresp.equations.problem import LinearProblem
from symresp.equations.solution import ExactSolution
from symresp.equations.solution_set import SolutionSet
from symresp.equations.solved import SolvedProblem
from symresp.equations.transformed import StartValues
from symresp.model.signal import ExactSignal
from symresp.model.transform import DelaySum, Transform
from symresp.model.waveform import Waveform
from symresp.printing.style import Style
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.causality import exact_signal
from symresp.reading.periodic import PeriodicSplit, split_waveform
from symresp.reading.scope import Scope
from symresp.reading.waveforms import waveform_of
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Constant, Node


def _printed_signals(solutions: SolutionSet) -> list[ExactSignal]:
    transforms = [split.total for split in solutions.member.values()]
    transforms += [kernel for vector in solutions.kernels.values() for kernel in vector.values()]
    transforms += [Transform.of(function) for direction in solutions.directions for function in direction.values()]
    return [solutions.signal(transform) for transform in transforms]


def page_for(solution: SolvedProblem, style: Style, printed: SolutionSet | None = None) -> Page:
    """A page on which all the problem's names are taken.

    The working is in decimals if the solutions need them, or `printed` where that is given.
    """
    problem = solution.problem
    names = [*problem.unknowns, *problem.inputs, *problem.open_inputs]
    digits = digits_for(_printed_signals(printed or solution.solutions), style)
    page = Page(solution.solutions.context, style, [*problem.names, *names], digits)
    for name in names:
        page.letters.claim_transform(name)
    return page


def _with_numbers_worked_out(page: Page, node: Node) -> Node:
    """A side of an equation in which each term has one number, as 10⁻⁷·v″ for 0.1·10⁻⁶·v″."""
    if isinstance(node, tree.Sum):
        return tree.add(_with_numbers_worked_out(page, term) for term in node.terms)
    match list(linear_form(node, Scope(page.context)).items()):
        case [(term, weight)] if term.signal:
            (signal, *others) = (x for x in tree.walk(node) if isinstance(x, Applied) and x.name == term.signal)
            return node if others or term.kernel or term.varying != tree.ONE else scaled(page.exact(weight), signal)
    return node


def show_equations(
    page: Page, solution: SolvedProblem, conditions: Sequence[Node], keeps_letters: bool = False
) -> None:
    """Display the equations and conditions. Letters with values come first, and then the equations in numbers."""
    problem, marked = solution.problem, page.base.marked
    written = [x.written for x in (*problem.equations, *problem.inputs.values())]
    if not problem.in_letters or problem.vectors:
        page.show_problem(list(map(marked, written)), conditions)
        return
    page.show(*map(marked, problem.in_letters), mark="")
    page.conclude("with", [*problem.values, *conditions])
    if not keeps_letters:
        page.say("In numbers,")
        page.show(*(marked(equation(*(_with_numbers_worked_out(page, side) for side in x.operands))) for x in written))


def given_conditions(page: Page, solution: ExactSolution, instant: Node) -> list[LinearCondition]:
    """All conditions of the problem. Those at 0⁻ are written at `instant`."""
    problem = solution.problem
    conditions = []
    for values, is_before in ((problem.before, True), (problem.after, False)):
        for derivative, value in values.items():
            place = Applied(*derivative, instant if is_before else Constant("0+"))
            weights = {derivative.at_origin(is_before): fmpq(1)}
            conditions.append(LinearCondition(equation(place, page.exact(value)), weights, value))
    return [*conditions, *problem.conditions]


def _side(page: Page, node: Node, names: Mapping[str, str], sources: list[NamedInput]) -> Side:
    """A term that repeats for ever gets a name, and joins the sources."""
    scope = Scope(page.context)
    terms, waves, typed = [], [], []
    for term, weight in linear_form(node, scope).items():
        if term.signal:
            kernel = None if term.kernel is None else waveform_of(term.kernel, scope)
            name = names.get(term.signal, term.signal)
            terms.append(SignalTerm(weight, name, term.order, term.delay, kernel, term.is_differentiated))
            continue
        split = split_waveform(term.varying, scope)
        if split.repeating.top:
            sources.append(_source(page, page.letters.signal("f", "g", "r"), term.varying, split))
            terms.append(SignalTerm(weight, sources[-1].name, 0))
        else:
            waves.append(split.ordinary.scaled(weight))
            typed.append(tree.multiply([scalar_tree(weight), term.varying]))
    return Side(terms, Waveform.sum(waves), scope.base.marked(tree.add(typed) if terms else node))


def _source(page: Page, name: str, typed: Node, split: PeriodicSplit) -> NamedInput:
    transform = Transform(split.ordinary.transform(page.base))
    if not split.repeating.top:
        return NamedInput(name, page.base.marked(typed), split.ordinary, transform)
    return NamedInput(
        name, page.base.marked(typed), None, exact_signal(transform + split.repeating, page.context).transform
    )


def _defined_inputs(page: Page, problem: LinearProblem) -> list[NamedInput]:
    sources = []
    for name, definition in problem.inputs.items():
        sources.append(_source(page, name, definition.formula, problem.split_input(name, Scope(page.context))))
    return sources


def stated(page: Page, solution: ExactSolution, values: StartValues, names: Mapping[str, str] | None = None) -> Stated:
    """The equations in the form that the steps need, with these initial values. `names` renames the unknowns."""
    problem, system, scope = solution.problem, solution.system, Scope(solution.solutions.context)
    renamed = names or {}
    before = {}
    for name in (*problem.unknowns, *problem.inputs, *problem.open_inputs):
        before[name] = system.values_before(name, values, problem.order(name))
    equations, sources = [], _defined_inputs(page, problem)
    for own, operators, initial in zip(problem.equations, system.operators, system.initial_sides(values)):
        left, right = (_side(page, node, renamed, sources) for node in own.written.operands)
        acting = {renamed.get(name, name): x for name, x in operators.items()}
        for side, sign in ((left, 1), (right, -1)):
            for term in side.terms:
                if term.name not in (*before, *renamed.values()):
                    acting[term.name] = DelaySum.of(RationalFunction(term.weight * sign))
        collected = Collected(acting, initial)
        equations.append(StatedEquation(left, right, collected))
    free = system.free_response(values, scope)
    instant = start_of({name: free[name] + system.driven[name] for name in problem.unknowns}, before, scope.base)
    return Stated(
        equations,
        [renamed.get(name, name) for name in problem.unknowns],
        sources,
        {renamed.get(name, name): own for name, own in before.items()},
        Constant("0-") if problem.after else instant,
    )
