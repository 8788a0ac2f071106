"""The worked solution of equations by the transform."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.factors import irreducible_form
from symresp.derivations.solving.constants import fit_constants, show_derivatives
from symresp.derivations.solving.stating import given_conditions, page_for, show_equations, stated
from symresp.derivations.solving.transformed import Stated, initial_conditions, solve_for, transform_equations
from symresp.derivations.transforming.convolution import respond_to_open_inputs
from symresp.derivations.transforming.inversion import Inversion
from symresp.derivations.transforming.periodic import PeriodicInversion
from symresp.derivations.writing.agreement import require_agreement
from symresp.derivations.writing.document import Document, listed, words
from symresp.derivations.writing.notation import equation
from symresp.derivations.writing.page import Page
from symresp.equations.conditions import LinearCondition
from symresp.equations.formulas import undecided
from symresp.equations.problem import read_equations
from symresp.equations.solution import ExactSolution, solve_problem
from symresp.equations.solved import SolvedProblem
from symresp.equations.values import Trial, ValueReader
from symresp.errors import SymrespError, UnsupportedError
from symresp.model.origin import ResponseSplit
from symresp.model.transform import Transform
from symresp.printing.display import Cell
from symresp.printing.results.signals import formula_of, remarks_of
from symresp.printing.style import Style
from symresp.printing.values.scalar_trees import condition_tree
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar, parameter
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node


def state_initial_values(page: Page, solution: ExactSolution, equations: Stated, keeps_letters: bool = False) -> None:
    """State a problem, with the values at the start that its transform takes."""
    problem = solution.problem
    shown = {name: x for name, x in equations.before.items() if name in problem.unknowns or any(x)}
    conditions = initial_conditions(page, shown, equations.instant)
    given = [condition.written for condition in given_conditions(page, solution, equations.instant)]
    if not given and equations.is_at_rest:
        page.say("Solve, from rest," if problem.states else "Solve")
        show_equations(page, solution, [], keeps_letters)
    elif all(condition in conditions for condition in given):
        page.say("Solve")
        show_equations(page, solution, conditions, keeps_letters)
    else:
        page.say("Solve")
        show_equations(page, solution, given, keeps_letters)
        if problem.after:
            page.say("Allowing for any jump at {},", equation(page.base.time, tree.ZERO))
        else:
            page.say("By the equations,")
        page.conclude("this means", conditions)


def _in_letters(solution: ExactSolution) -> ExactSolution | None:
    """One equation with initial values, solved before its letters get their values; None for any other problem."""
    problem = solution.problem
    if len(problem.in_letters) != 1 or problem.vectors or problem.open_inputs or problem.after or problem.conditions:
        return None
    scope = Scope(solution.solutions.context, parameters=problem.names)
    with suppress(SymrespError):
        lettered = solve_problem(replace(problem, equations=read_equations(problem.in_letters, scope)), scope)
        (name,) = problem.unknowns
        is_rational = not any(
            x.is_loop or x.top.has_delays for x in (y.solutions.member[name].total for y in (solution, lettered))
        )
        return lettered if is_rational and lettered.problem.order(name) == problem.order(name) else None
    return None


def _lettered_solution(solution: ExactSolution, lettered: ExactSolution, route: str, style: Style) -> Document:
    """Transform and solve in the problem's letters, and put their values in before the expansion."""
    page, (name,) = page_for(solution, style), solution.problem.unknowns
    equations = stated(page, lettered, solution.fit.before)
    state_initial_values(page, solution, equations, keeps_letters=True)
    inversion = Inversion(page, route)
    rows = transform_equations(inversion.table, equations)
    working = solve_for(page, equations, rows, {name: lettered.solutions.member[name].total})[name]
    function = solution.solutions.member[name].total.undelayed
    monic = irreducible_form(
        page, RationalFunction.of(function.num) * RationalFunction(1, (), function.bottom).factored
    )
    working.step(words("put in the values"), page.rational(monic, page.exact))
    inversion.add(name, solution.solutions.signal(Transform.of(monic)), working)
    inversion.finish()
    return page.document


def initial_value_solution(solution: ExactSolution, wanted: Sequence[str], route: str, style: Style) -> Document:
    """The worked solution of a problem whose conditions fix all initial values."""
    if lettered := _in_letters(solution):
        return _lettered_solution(solution, lettered, route, style)
    solutions = solution.solutions
    page = page_for(solution, style)
    equations = stated(page, solution, solution.fit.before)
    state_initial_values(page, solution, equations)
    named = [x for x in equations.sources if x.name not in solution.problem.inputs]
    if named:
        page.say("Let {}.", listed(equation(page.signal(x.name), x.typed) for x in named))
    inversion = PeriodicInversion(page, route, len(wanted))
    rows = transform_equations(inversion.table, equations)
    if solutions.kernels:
        respond_to_open_inputs(inversion, solutions, wanted)
        return page.document
    signals = {name: solutions.signal(solutions.member[name]) for name in wanted}
    for name, working in solve_for(page, equations, rows, {name: y.transform for name, y in signals.items()}).items():
        inversion.add(name, signals[name], working)
    inversion.finish()
    return page.document


def _state_with_conditions(page: Page, solution: ExactSolution, instant: Node) -> list[LinearCondition]:
    """State a problem whose values at the start are not all known. Return its conditions."""
    conditions = given_conditions(page, solution, instant)
    page.say("Solve" if conditions else "Find the general solution of")
    show_equations(page, solution, [condition.written for condition in conditions])
    return conditions


def open_start_solution(solution: ExactSolution, wanted: Sequence[str], route: str, style: Style) -> Document:
    """The worked solution of a problem that lacks some initial values. Letters stand for them."""
    problem, system, solutions = solution.problem, solution.system, solution.solutions
    if solutions.kernels and problem.conditions:
        raise UnsupportedError(
            "there is no worked solution for an open input with conditions away from the start; "
            f"give a formula for {', '.join(problem.open_inputs)}"
        )
    page = page_for(solution, style)
    letters = page.letters.numbered(len(solution.fit.free), "c", "k", "a")
    values = {**solution.fit.before, **dict(zip(solution.fit.free, map(parameter, letters)))}
    equations = stated(page, solution, values)
    _state_with_conditions(page, solution, equations.instant)
    places = [Applied(*state, equations.instant) for state in solution.fit.free]
    page.say("Let {}.", listed(equation(place, Name(letter)) for place, letter in zip(places, letters)))
    inversion = Inversion(page, route, len(wanted))
    rows = transform_equations(inversion.table, equations)
    scope = Scope(solutions.context, parameters=letters)
    free = system.free_response(values, scope)
    member = {name: ResponseSplit(free[name], system.driven[name]) for name in problem.unknowns}
    lettered = replace(solutions, member=member, directions=(), is_general=False, context=scope.context)
    if not solution.fit.conditions:
        require_agreement(solutions, {name: member[name].total for name in wanted}, letters)
    if solutions.kernels:
        respond_to_open_inputs(inversion, lettered, wanted)
        return page.document
    signals = {name: lettered.signal(member[name]) for name in problem.unknowns}
    for name, working in solve_for(page, equations, rows, {name: y.transform for name, y in signals.items()}).items():
        inversion.add(name, signals[name], working, is_final=not solution.fit.conditions)
    inversion.finish()
    if solution.fit.conditions:
        show_derivatives(page, solution.fit.conditions, letters, {name: y.transform for name, y in signals.items()})
        reader = ValueReader(system, scope)
        trial = reader.trial(values, is_forced=True)
        _show_past(page, solution, reader, trial)
        value_of, tail_at = partial(reader.value, trial), partial(reader.tail, trial)
        found = fit_constants(page, solution.fit.conditions, letters, value_of, tail_at)
        results, remarks = fitted_formulas(page, solution, {x: signals[x].transform for x in wanted}, letters, found)
        page.say("Hence")
        page.show(*(equation(page.signal(name), node) for name, node in results.items()))
        page.holds_for(remarks)
    return page.document


def _show_past(page: Page, solution: ExactSolution, reader: ValueReader, trial: Trial) -> None:
    """Give the formulas before the start, if a condition lies there and the forcing switches."""
    places = [place for condition in solution.fit.conditions for place in condition.weights]
    names = dict.fromkeys(x.name for x in places if x.time and not reader.is_after_start(x.time))
    if names and not reader.is_smooth():
        style, time = page.style.but(name=None, causal=False), page.base.time
        earlier = {name: exact_signal(reader.earlier(trial, name), page.context) for name in names}
        page.say("For {} nothing has switched yet, so there", tree.Relation((time, tree.ZERO), ("<",)))
        page.show(*(equation(page.signal(name), formula_of(y, style).node) for name, y in earlier.items()))


def fitted_formulas(
    page: Page,
    solved: SolvedProblem,
    transforms: Mapping[str, Transform],
    constants: Sequence[str],
    values: Mapping[str, Scalar],
) -> tuple[dict[str, Node], list[Cell]]:
    """The formulas with the values of the constants put in, and the conditions under which they hold."""
    solutions, style = solved.solutions, page.style.but(name=None)
    reached = {name: y.map(lambda x: substitute(x, values)) for name, y in transforms.items()}
    require_agreement(solutions, reached, [name for name in constants if name not in values])
    signals = {name: solutions.signal(transform) for name, transform in reached.items()}
    remarks = [remark for y in signals.values() for remark in remarks_of(y)]
    remarks += map(condition_tree, undecided(solutions.generic, solutions.context.assumptions))
    return {name: formula_of(y, style).node for name, y in signals.items()}, remarks
