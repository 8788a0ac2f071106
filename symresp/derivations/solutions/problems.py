"""Each kind of solved problem, bound to the function that writes its solution."""

from __future__ import annotations

from functools import partial

from symresp.derivations.derivation import Solution
from symresp.derivations.solutions.convolution import (
    convolution_by_integral,
    inverse_by_convolution,
    response_by_convolution,
)
from symresp.derivations.solutions.equations import initial_value_solution, open_start_solution
from symresp.derivations.solutions.recurrences import recurrence_solution
from symresp.derivations.solutions.responses import GivenResponse, GivenTransform, inverse_solution, response_solution
from symresp.derivations.solutions.routes import OWN_METHODS, by_route, first_that_works
from symresp.derivations.solutions.state_space import (
    StateProblem,
    state_solution,
    transition_by_eigenvectors,
    transition_solution,
)
from symresp.derivations.solutions.transforms import GivenSignal, transform_solution
from symresp.derivations.solving.operators import operator_form
from symresp.derivations.transforming.convolution import Convolved, convolution_solution, operands_of
from symresp.derivations.transforming.given import NamedInput, as_typed, formula_tree, label_in
from symresp.equations.recurrences import SolvedRecurrence
from symresp.equations.solution import ExactSolution
from symresp.equations.solving import pick_unknown
from symresp.errors import UnsupportedError
from symresp.model.samples import sample
from symresp.model.signal import ExactSignal
from symresp.model.system import ExactSystem
from symresp.model.transform import DelaySum, Transform
from symresp.model.waveform import Waveform
from symresp.model.wrapper import model_of
from symresp.parsing.kinds import kind_of
from symresp.printing.results.signals import formula_of
from symresp.printing.style import EXACT, PLAIN
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.arguments import Assume, Expressions, InputsLike, SignalLike
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.inputs import STANDARD_INPUTS, Input
from symresp.reading.periodic import repeats
from symresp.reading.scope import Scope
from symresp.reading.transforms import transform_of, transform_tree_of
from symresp.reading.waveforms import time_tree_of, waveform_of
from symresp.signals.factories import sequence, signal
from symresp.signals.operations import waveform_of_signal
from symresp.syntax import tree
from symresp.syntax.tree import Node, Sum
from symresp.systems.laplace import ForwardTransform
from symresp.systems.responses import read_initial
from symresp.systems.state_results import read_inputs, read_state
from symresp.systems.state_space import StateSpace


def of_transform(y: ExactSignal, transform: str | None, route: str) -> Solution:
    """The inversion that gives y. It starts from the transform as it was typed, if it was."""
    given = GivenTransform(y) if transform is None else _typed_transform(y, transform)
    return partial(inverse_by_convolution, given) if route == "convolution" else partial(inverse_solution, given, route)


def _typed_transform(y: ExactSignal, transform: str) -> GivenTransform:
    scope = Scope(y.context)
    typed = as_typed(transform_tree_of(transform, scope))
    summands = [transform_of(term, scope) for term in typed.terms] if isinstance(typed, Sum) else []
    is_rational = not any(x.is_loop or x.top.has_delays for x in summands)
    terms = [x.undelayed for x in summands] if is_rational else []
    return GivenTransform(y, label_in(transform), typed, terms)


def of_response(
    system: ExactSystem, y: ExactSignal, G: object, u: SignalLike | None, initial: Expressions, route: str
) -> Solution:
    """The response y of a system. G is the system as it was typed, and lends its label."""
    scope = Scope(y.context)
    given = GivenResponse(system, Input.read(u, scope), y, label_in(G), label_in(u))
    if y.base.is_discrete:
        given = given._replace(earlier=read_initial(system, initial, scope))
    if isinstance(u, str) and u.strip().lower() in STANDARD_INPUTS:
        given = given._replace(standard=u.strip().lower())
    elif isinstance(u, str):
        given = given._replace(typed_input=y.base.marked(as_typed(time_tree_of(u, scope))))
    return (
        partial(response_by_convolution, given) if route == "convolution" else partial(response_solution, given, route)
    )


def _state_problem(solved: ExactSolution) -> StateProblem | None:
    """The problem as x′ = Ax + f, if it was typed with one vector and has that form."""
    problem, system, solutions = solved.problem, solved.system, solved.solutions
    if len(problem.vectors) != 1 or system.has_memory or problem.inputs or problem.open_inputs or problem.after:
        return None
    if system.repeats:
        return None
    ((name, entries),) = problem.vectors.items()
    if list(entries) != problem.unknowns or len(problem.equations) != len(entries):
        return None
    rows = [[row.get(x, DelaySum()).undelayed.num for x in entries] for row in system.operators]
    if any(p.degree() > 1 or p[1] != int(i == k) for i, row in enumerate(rows) for k, p in enumerate(row)):
        return None
    scope, sources = Scope(solutions.context), []
    for own, forcing in zip(problem.equations, system.own_forcing):
        terms = [tree.multiply([scalar_tree(-x), term.varying]) for term, x in own.form.items() if not term.signal]
        sources.append(NamedInput("f", tree.add(terms), own.forcing(scope), Transform(forcing)))
    return StateProblem(
        solutions.context,
        a=[[-p[0] for p in row] for row in rows],
        sources=sources,
        start=[system.values_before(x, solved.fit.before, 1)[0] for x in entries],
        states={x: solutions.signal(solutions.member[x]) for x in entries},
        name=name,
    )


def _discrete_state_problem(solved: SolvedRecurrence) -> StateProblem | None:
    """The problem as x[n + 1] = A·x[n] + f[n] from n = 0 on, if it was typed with one vector and has that form."""
    problem, solutions, context = solved.problem, solved.solutions, solved.solutions.context
    form = operator_form(problem, Scope(context)) if len(problem.vectors) == 1 and not solved.start else None
    system = form.first_order(context.base) if form and not form.shift else None
    if system is None or [*problem.vectors.values()] != [tuple(problem.unknowns)]:
        return None
    states = {x: solutions.signal(solutions.member[x]) for x in problem.unknowns}
    sources = []
    for wave in system.forcing:
        y = exact_signal(Transform(wave.transform(context.base)), context)
        sources.append(NamedInput("f", formula_tree(y, PLAIN), wave, y.transform))
    start = [sample(y.transform.undelayed.reduced, 0) for y in states.values()]
    return StateProblem(context, system.a, sources=sources, start=start, states=states, name=min(problem.vectors))


def of_equations(solved: ExactSolution | SolvedRecurrence, unknown: str | None, route: str) -> Solution:
    problem = solved.problem
    wanted = problem.unknowns if unknown is None else [pick_unknown(problem.unknowns, unknown)]
    if isinstance(solved, SolvedRecurrence):
        has_constants = bool(solved.free_states)
    else:
        has_constants = bool(solved.fit.free and (solved.solutions.is_general or problem.conditions))
    solutions = by_route(solved, wanted, route, has_constants)
    if route not in OWN_METHODS:
        solutions.append(_by_transform(solved, unknown, wanted, route, has_constants))
    return partial(first_that_works, solutions)


def _by_transform(
    solved: ExactSolution | SolvedRecurrence, unknown: str | None, wanted: list[str], route: str, has_constants: bool
) -> Solution:
    if isinstance(solved, SolvedRecurrence):
        if unknown is None and not has_constants and (vector := _discrete_state_problem(solved)):
            return partial(state_solution, vector, route)
        return partial(recurrence_solution, solved, wanted, route)
    if solved.system.repeats and (has_constants or solved.problem.open_inputs):
        raise UnsupportedError("with a periodic input, a worked solution needs all conditions at the start")
    if has_constants:
        return partial(open_start_solution, solved, wanted, route)
    if unknown is None and (vector := _state_problem(solved)):
        return partial(state_solution, vector, route)
    return partial(initial_value_solution, solved, wanted, route)


def of_signal(text: str, route: str, assume: Assume) -> Solution:
    y = model_of(sequence(text, assume=assume) if kind_of(text).discrete else signal(text, assume=assume))
    scope = read_assumptions(assume, Scope())
    scope.adopt(y.base)
    typed = y.base.marked(as_typed(time_tree_of(text, scope)))
    operands = operands_of(typed, scope)
    if route in OWN_METHODS and (route != "convolution" or not operands):
        raise UnsupportedError(f"the route {route} does not go with the transform of a signal")
    if operands:
        given = Convolved(typed, operands, y)
        return (
            partial(convolution_by_integral, given)
            if route == "convolution"
            else partial(convolution_solution, given, route)
        )
    return partial(transform_solution, GivenSignal(y, typed, _wave(y, typed, scope), label_in(text)))


def _wave(y: ExactSignal, typed: Node, scope: Scope) -> Waveform | None:
    """The waveform of a signal, or None if it repeats for ever."""
    if y.is_endless:
        return None
    return waveform_of_signal(y, scope, "a worked solution") if repeats(typed, scope) else waveform_of(typed, scope)


def of_forward_transform(model: ForwardTransform) -> Solution:
    y, scope = model.signal, Scope(model.context)
    typed = formula_tree(y, EXACT) if model.written is None else y.base.marked(as_typed(model.written))
    if y.until is not None:
        raise UnsupportedError("this signal is known only for a time, so its transform has no worked solution")
    operands = operands_of(typed, scope) or ()
    return partial(transform_solution, GivenSignal(y, typed, _wave(y, typed, scope), operands=operands))


def of_state_model(system: StateSpace, u: InputsLike, initial: Expressions, route: str) -> Solution:
    """The worked solution of a state model: its response to an input or a state, or else its transition matrix."""
    model = model_of(system)
    if model.context.base.is_discrete and model.is_descriptor:
        raise UnsupportedError("for a discrete descriptor model, give explain() its equations")
    e = model.e if model.is_descriptor else None
    if u is None and initial is None:
        problem = StateProblem(model.context, model.a, e)
        solutions: list[Solution] = [] if route == "eigenvectors" else [partial(transition_solution, problem)]
        if route in ("classical", "eigenvectors"):
            solutions.insert(0, partial(transition_by_eigenvectors, problem))
        return partial(first_that_works, solutions)
    if route == "eigenvectors":
        raise UnsupportedError("for a response by eigenvectors, give explain() the equations of the model")
    response = system.response(u, initial)
    context = model_of(response.states[0]).context
    if any(model_of(x).is_endless for x in response.states):
        raise UnsupportedError("for a periodic input, give explain() the equations of the model")
    scope, sources = Scope(context), []
    for drive in read_inputs(model, u, scope):
        formula = formula_of(exact_signal(drive.transform, context, drive.until), PLAIN)
        sources.append(NamedInput("f", formula.node, drive.wave, drive.transform))
    problem = StateProblem(
        context,
        model.a,
        e,
        model.b,
        model.c,
        model.d,
        sources=sources,
        start=read_state(model, initial, scope),
        states={f"x{index}": model_of(x) for index, x in enumerate(response.states, 1)},
        outputs=[] if response.outputs == response.states else list(map(model_of, response.outputs)),
    )
    return partial(state_solution, problem, route)
