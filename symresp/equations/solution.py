"""From a problem as it was read to all its solutions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cmp_to_key

from flint import fmpq

from symresp.equations.conditions import Derivative
from symresp.equations.problem import LinearProblem
from symresp.equations.real_modes import Functions
from symresp.equations.solution_set import BoundaryTerm, SolutionSet
from symresp.equations.solved import SolvedProblem
from symresp.equations.start_values import StateFit, fit_start_values
from symresp.equations.transformed import TransformedSystem, Vector
from symresp.errors import UnsupportedError
from symresp.model.origin import ResponseSplit
from symresp.model.transform import UNITY, Transform
from symresp.reading.arguments import Expression
from symresp.reading.constants import read_until
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.properties import constant_sign, is_constant
from symresp.syntax.tree import Node


@dataclass(frozen=True, eq=False)
class ExactSolution(SolvedProblem):
    """A solved problem in continuous time, with its transformed equations and its fitted values at 0⁻."""

    system: TransformedSystem
    fit: StateFit

    @property
    def state_count(self) -> int:
        return len(self.problem.states)

    @property
    def at_rest(self) -> list[Derivative]:
        """The values at 0⁻ that were left out, and taken as zero."""
        return [state for state in self.problem.states if state not in self.fit.before]

    @property
    def taken_as_zero(self) -> list[Node]:
        return [state.at_origin(is_before=True).node for state in self.at_rest]

    @property
    def far_end(self) -> Scalar | None:
        """The last time with a condition, if there are several such times and all are numbers."""
        problem = self.problem
        times = {place.time for condition in problem.conditions for place in condition.weights}
        if problem.before or problem.after:
            times.add(fmpq(0))
        if len(times) < 2 or not all(map(is_constant, times)):
            return None
        end = max(times, key=cmp_to_key(Scope().order))
        return end if constant_sign(end) > 0 else None


def solve_problem(
    problem: LinearProblem, scope: Scope, general: bool = False, until: Expression | None = None
) -> ExactSolution:
    """Solve in continuous time. `general` frees the values at 0⁻ left out; a delay in a loop needs `until`."""
    if scope.base.is_discrete:
        raise UnsupportedError("this needs a differential equation; use solve() for a difference equation")
    system = TransformedSystem(problem, scope)
    fit = fit_start_values(system, scope, general)
    free = system.free_response(fit.before, scope)
    origin = system.origin(fit.before)
    member = {name: ResponseSplit(free[name], system.driven[name], origin) for name in system.unknowns}
    directions = [_without_delays(system.free_response(values, scope)) for values in fit.directions]
    kernels = {name: _kernels(system, name, scope) for name in problem.open_inputs}
    boundary_terms = []
    for place, values in fit.input_effects.items():
        shape = system.free_response(values, scope)
        for name, vector in kernels.items():
            kernel = vector[place.name] * Transform.monomial(place.order)
            boundary_terms.append(BoundaryTerm(name, kernel, place.time, shape))
    end = read_until(until, scope)
    solutions = SolutionSet(
        member=member,
        context=scope.context,
        until=end,
        forcing=system.forcing,
        directions=directions,
        is_general=general or bool(directions),
        kernels=kernels,
        boundary_terms=boundary_terms,
        generic=fit.relied_on,
        names=problem.names,
    )
    return ExactSolution(problem, solutions, system, fit)


def _kernels(system: TransformedSystem, name: str, scope: Scope) -> Vector:
    """The transfer function from an open input to each unknown."""
    sides = system.input_sides({name: UNITY})
    system.check_spare_equations(sides)
    return system.solve(sides, scope)


def _without_delays(response: Vector) -> Functions:
    if any(transform.is_loop or transform.top.has_delays for transform in response.values()):
        raise UnsupportedError(
            "with a delay in the equations, the solutions depend on a whole history and not on a few constants; "
            "give all initial conditions"
        )
    return {name: transform.undelayed for name, transform in response.items()}
