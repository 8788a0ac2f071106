"""All solutions of a problem, for all its unknowns and for any value of the inputs that it leaves open."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.equations.family import Family, family_of
from symresp.equations.fitting import nonzero_conditions
from symresp.equations.real_modes import Functions
from symresp.equations.transformed import Vector
from symresp.equations.values import value_at
from symresp.errors import UndefinedError
from symresp.model.context import Context
from symresp.model.origin import ResponseSplit
from symresp.model.signal import ExactSignal
from symresp.model.transform import NOTHING, Transform
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.reading.substitution import Change
from symresp.scalars.field import Scalar
from symresp.scalars.signs import Condition


@dataclass(frozen=True)
class BoundaryTerm:
    """What an open input adds through a condition that is not at 0⁻: shape·(kernel ⋆ input)(time)."""

    input: str
    kernel: Transform
    time: Scalar
    shape: Vector

    def map(self, change: Change) -> BoundaryTerm:
        return BoundaryTerm(self.input, self.kernel.map(change), change(self.time), _mapped(self.shape, change))


@dataclass(frozen=True, eq=False)
class SolutionSet:
    """All solutions: member + any combination of the directions + Σ kernel ⋆ input + the boundary terms.

    The directions are responses to values at 0⁻. Unlike modes they stay a spanning set when poles meet, so
    that the family can be derived afresh for other values of the parameters.
    """

    member: Mapping[str, ResponseSplit]
    context: Context
    until: Scalar | None = None
    forcing: tuple[RationalFunction, ...] = ()
    directions: Sequence[Functions] = ()
    is_general: bool = False  # it was asked for as such, or the conditions leave it so
    kernels: Mapping[str, Vector] = field(default_factory=dict)  # by open input
    boundary_terms: Sequence[BoundaryTerm] = ()
    generic: Sequence[Condition] = ()  # where these fail, the conditions have no solution or more
    names: frozenset[str] = frozenset()  # all that the problem uses, besides those of the context

    @property
    def unknowns(self) -> list[str]:
        return list(self.member)

    @property
    def taken_names(self) -> frozenset[str]:
        return self.names | self.context.names | self.context.assumptions.parameters

    @cached_property
    def family(self) -> Family:
        """The solutions for open inputs that are zero."""
        member = {name: split.total for name, split in self.member.items()}
        return family_of(member, self.directions, self.context, self.taken_names)

    @cached_property
    def family_context(self) -> Context:
        """The context of a formula that contains the free constants."""
        required = self.context.required.given(self.family.conditions)
        names = self.context.names | set(self.family.constants)
        return replace(self.context, required=required, names=names, signals=self.names)

    def signal(self, transform: Transform | ResponseSplit) -> ExactSignal:
        """A part of a solution."""
        return exact_signal(transform, self.family_context, self.until, self.forcing)

    def homogeneous(self) -> SolutionSet:
        at_rest = {name: ResponseSplit(NOTHING, NOTHING) for name in self.member}
        return replace(self, member=at_rest, forcing=(), kernels={}, boundary_terms=())

    def particular(self) -> SolutionSet:
        member = {name: ResponseSplit(NOTHING, transform) for name, transform in self.family.particular.items()}
        return replace(self, member=member, directions=(), is_general=False)

    def with_constants_as_parameters(self) -> SolutionSet:
        """The general solution as a single one, whose constants are parameters that can be given values."""
        member = {}
        for name, particular in self.family.particular.items():
            member[name] = ResponseSplit(Transform.of(self.family.homogeneous(name)), particular)
        return replace(self, member=member, context=self.family_context, directions=(), is_general=False)

    def map(self, change: Change, scope: Scope) -> SolutionSet:
        """The solutions after a substitution for the parameters. The scope has the assumptions that then hold."""
        try:
            member = {name: _mapped_split(split, change) for name, split in self.member.items()}
            directions = [{name: x.map(change) for name, x in direction.items()} for direction in self.directions]
            kernels = {name: _mapped(vector, change) for name, vector in self.kernels.items()}
            boundary_terms = [term.map(change) for term in self.boundary_terms]
            forcing = tuple(function.map(change) for function in self.forcing)
        except UndefinedError:
            raise UndefinedError(
                "the solution divides by zero at these values; give the values first, and derive it from those"
            ) from None
        until = None if self.until is None else change(self.until)
        generic = [kept for condition in self.generic for kept in nonzero_conditions(change(condition.value))]
        return replace(
            self,
            member=member,
            context=scope.context,
            until=until,
            forcing=forcing,
            directions=directions,
            kernels=kernels,
            boundary_terms=boundary_terms,
            generic=generic,
        )

    def with_input(self, name: str, signal: ExactSignal, scope: Scope) -> SolutionSet:
        """The solutions once a signal is given for one open input."""
        member = dict(self.member)
        for unknown, kernel in self.kernels[name].items():
            member[unknown] = replace(member[unknown], driven=member[unknown].driven + kernel * signal.transform)
        for term in self.boundary_terms:
            value = value_at(term.kernel * signal.transform, 0, term.time, scope) if term.input == name else 0
            if not value:
                continue
            for unknown, shape in term.shape.items():
                free = member[unknown].free + shape * Transform.of(RationalFunction(value))
                member[unknown] = ResponseSplit(free, member[unknown].driven)
        return replace(
            self,
            member=member,
            until=scope.earliest([self.until, signal.until]),
            context=scope.context,
            forcing=(*self.forcing, *signal.transform.top.terms.values()),
            kernels={other: vector for other, vector in self.kernels.items() if other != name},
            boundary_terms=[term for term in self.boundary_terms if term.input != name],
        )


def _mapped(vector: Vector, change: Change) -> Vector:
    return {name: transform.map(change) for name, transform in vector.items()}


def _mapped_split(split: ResponseSplit, change: Change) -> ResponseSplit:
    return ResponseSplit(split.free.map(change), split.driven.map(change), split.origin and split.origin.map(change))
