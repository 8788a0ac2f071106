"""From difference equations and conditions at any indices to all their solutions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq

from symresp import limits
from symresp.equations.conditions import LinearCondition, SignalValue
from symresp.equations.fitting import Fitter, contradiction
from symresp.equations.problem import LinearProblem
from symresp.equations.recurrence_system import Functions, RecurrenceSystem, Sample
from symresp.equations.solution_set import SolutionSet
from symresp.equations.solved import SolvedProblem
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.discrete import whole_shift
from symresp.model.origin import ResponseSplit
from symresp.model.samples import sample
from symresp.model.transform import Transform
from symresp.printing.messages import quote
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, total
from symresp.scalars.signs import NONZERO, Condition
from symresp.syntax.tree import Node, Relation


class SampleCondition(NamedTuple):
    """A condition of the form Σ weight·sample = value."""

    written: Relation
    weights: Mapping[Sample, Scalar]
    value: Scalar


@dataclass(frozen=True, eq=False)
class SolvedRecurrence(SolvedProblem):
    """A solved problem in discrete time, with its transformed equations and its fitted samples."""

    system: RecurrenceSystem
    conditions: Sequence[SampleCondition]
    start: int  # the index from which the equations are taken to hold
    states: Mapping[Sample, Scalar]  # the samples that the transform then asks for, in one solution
    at_rest: Sequence[Sample]  # those of them that were left out, and taken as zero
    forced: Functions | None = None  # each unknown from its first state on, where those are 0; None from rest
    input_past: Mapping[Sample, Scalar] = field(default_factory=dict)
    free_states: Sequence[Mapping[Sample, Scalar]] = ()  # what may be added to `states`, once for each constant

    @property
    def state_count(self) -> int:
        return len(self.states)

    @property
    def taken_as_zero(self) -> list[Node]:
        return [place.node for place in self.at_rest]


def _sample_at(place: SignalValue) -> Sample:
    if place.order or not isinstance(place.time, fmpq):
        raise UnsupportedError(f"a condition must be on a term at a numeric index, unlike {quote(place.node)}")
    return Sample(place.name, whole_shift(place.time))


def _conditions(problem: LinearProblem) -> list[SampleCondition]:
    every = list(problem.conditions)
    for derivative, value in (*problem.before.items(), *problem.after.items()):
        written = Relation((Sample(derivative.name, 0).node, scalar_tree(value)), ("=",))
        every.append(LinearCondition(written, {derivative.at_origin(is_before=False): fmpq(1)}, value))
    return [
        SampleCondition(x.written, {_sample_at(place): weight for place, weight in x.weights.items()}, x.value)
        for x in every
    ]


def _input_past(conditions: Sequence[SampleCondition], system: RecurrenceSystem) -> dict[Sample, Scalar]:
    """The samples that conditions give to the inputs."""
    past = {}
    for condition in conditions:
        for place, weight in condition.weights.items():
            if place.name in system.unknowns:
                continue
            if len(condition.weights) > 1 or place.index >= 0:
                raise InvalidError(
                    f"{quote(condition.written)} is a condition on the input {place.name}, "
                    "which can be given single values before 0 only"
                )
            past[place] = condition.value / weight
    return past


def _require_within_range(given: Sequence[Sample], system: RecurrenceSystem, scope: Scope) -> None:
    """A recurrence that is stated for n ≥ m says nothing of the samples before its first use."""
    first = system.problem.holds_from
    for place in given:
        if first and 0 <= place.index < first + system.windows[place.name].start:
            raise UnsupportedError(
                f"the recurrence is stated for {scope.base.time.name} ≥ {first}, so it does not reach "
                f"{quote(place.node)}; leave out that condition, or the range"
            )


def _refuse_late_start(system: RecurrenceSystem, scope: Scope) -> None:
    """Refuse a forced recurrence from rest that is stated only from a later index, as forcing acts from 0."""
    first, index = system.problem.holds_from, scope.base.time.name
    if any(system.forcing) and first > max(0, *(-window.start for window in system.windows.values())):
        raise UnsupportedError(
            f"the recurrence is stated for {index} ≥ {first}, and no condition says what comes before; "
            f"give one, or switch the forcing on with u[{index} - {first}]"
        )


def _first_index(system: RecurrenceSystem, given: Sequence[Sample], general: bool) -> int:
    """Where the equations begin to hold: after the samples given, but early enough to fix those from 0 on."""
    windows = system.windows
    latest = -max(window.start for window in windows.values())
    if general and not given:
        return latest
    if all(place.index < 0 for place in given):
        wanted = -max(window.stop for window in windows.values())
    else:
        wanted = max(0, *(place.index - windows[place.name].stop + 1 for place in given))
    return min([wanted, latest, *(place.index - windows[place.name].start for place in given)])


class _SampleFitter(Fitter[Sample]):
    """Finds the states from the conditions. Every sample of a solution is linear in the states."""

    def __init__(self, system: RecurrenceSystem, start: int, forced: Functions) -> None:
        super().__init__(system.states(start))
        self._system = system
        self._start = start
        self._forced = forced
        self._units: list[Functions] = []

    def _row(self, place: Sample) -> list[Scalar]:
        """The sample that the transforms give: its part from each state, and then from the forcing."""
        if not self._units:
            self._units = [self._system.free(self._start, {state: fmpq(1)}) for state in self.states]
        offset = place.index - self._start - self._system.windows[place.name].start
        return [sample(functions[place.name], offset) for functions in (*self._units, self._forced)]

    def _state_row(self, state: Sample) -> list[Scalar]:
        return [*(fmpq(int(other == state)) for other in self.states), fmpq(0)]

    def _add(self, row: Sequence[Scalar], value: Scalar) -> bool:
        """Demand a value of a row. Return whether that is possible."""
        *weights, forced = row
        return not any(self.demand(weights, value - forced))

    def add_condition(self, condition: SampleCondition) -> None:
        rows = [self._state_row(place) if place in self.states else self._row(place) for place in condition.weights]
        weights = condition.weights.values()
        row = [total(weight * entry for weight, entry in zip(weights, column)) for column in zip(*rows)]
        if not self._add(row or [fmpq(0)] * (len(self.states) + 1), condition.value):
            raise InvalidError(f"there is no solution: {contradiction(condition.written)}")

    def add_constraints(self) -> None:
        """Several equations may tie the states together: the transforms must begin with them, and not before."""
        for place in self._first_samples():
            row = self._row(place)
            if place in self.states:
                row = [found - stated for found, stated in zip(row, self._state_row(place))]
            if not self._add(row, fmpq(0)):
                raise InvalidError("there is no solution: the equations contradict each other at their first samples")

    def _first_samples(self) -> Iterator[Sample]:
        for name, window in self._system.windows.items():
            shifts = range(window.start - len(self.states), window.stop)
            yield from (Sample(name, self._start + shift) for shift in shifts)


def solve_recurrence(problem: LinearProblem, scope: Scope, general: bool = False) -> SolvedRecurrence:
    """Solve difference equations. States left out are zero, unless `general` or a condition is on another sample."""
    system = RecurrenceSystem(problem, scope)
    conditions = _conditions(problem)
    past = _input_past(conditions, system)
    on_unknowns = [condition for condition in conditions if not condition.weights.keys() & past.keys()]
    given = [place for condition in on_unknowns for place in condition.weights]
    _require_within_range(given, system, scope)
    start = _first_index(system, given, general)
    if not given and not general:
        _refuse_late_start(system, scope)
    driven = system.from_rest()
    states: dict[Sample, Scalar] = dict.fromkeys(system.states(start), fmpq(0))
    if not conditions and not general and not any(wave.has_past for wave in system.inputs.values()):
        solutions = _solution_set(system, scope, driven, driven)
        return SolvedRecurrence(problem, solutions, system, conditions, start, states, list(states))
    forced = system.forced(start, past)
    fitter = _SampleFitter(system, start, forced)
    if len(problem.equations) > 1:
        fitter.add_constraints()
    for condition in on_unknowns:
        fitter.add_condition(condition)
    generic = fitter.relied_on()
    scope.rely_on([*generic, *_same_order(system)])
    fitted = fitter.values()
    free = system.free(start, fitted)
    member = system.from_zero({name: free[name] + forced[name] for name in system.unknowns}, start)
    null_space = fitter.directions()
    if general or any(place not in fitted for place in given):
        limits.CONSTANTS.check(len(null_space))
        directions = [_as_modes(system.from_zero(system.free(start, values), start), scope) for values in null_space]
        solutions = _solution_set(system, scope, member, driven, directions, general, generic)
        return SolvedRecurrence(problem, solutions, system, conditions, start, fitted, [], forced, past, null_space)
    left_out = [state for state in fitted if not fitted[state] and any(values[state] for values in null_space)]
    solutions = _solution_set(system, scope, member, driven, generic=generic)
    return SolvedRecurrence(problem, solutions, system, conditions, start, fitted, left_out, forced, past)


def _same_order(system: RecurrenceSystem) -> list[Condition]:
    """The conditions that keep the coefficient of each latest sample nonzero, so that the order holds."""
    leading = [p.leading_coefficient() for row in system.operators for p in row.values() if p.degree() > 0]
    return [Condition(value, NONZERO) for value in leading] if len(system.operators) == 1 else []


def _as_modes(direction: Functions, scope: Scope) -> Functions:
    for function in direction.values():
        if function and scope.base.separated(Transform.of(function).top).has_delays:
            raise UnsupportedError(
                "the general solution would have unit samples at later indices; give all initial values"
            )
    return direction


def _solution_set(
    system: RecurrenceSystem,
    scope: Scope,
    member: Functions,
    driven: Functions,
    directions: Sequence[Functions] = (),
    general: bool = False,
    generic: Sequence[Condition] = (),
) -> SolutionSet:
    splits = {}
    for name, function in member.items():
        free = (function - driven[name]).reduced
        splits[name] = ResponseSplit(Transform.of(free), Transform.of(driven[name]))
    return SolutionSet(
        member=splits,
        context=scope.context,
        forcing=system.forcing,
        directions=directions,
        is_general=general or bool(directions),
        generic=generic,
        names=system.problem.names,
    )
