"""The set of solutions behind a general solution or an open input, as JSON data and back."""

from __future__ import annotations

from collections.abc import Mapping

from symresp.algebra.rational import RationalFunction
from symresp.equations.solution_set import BoundaryTerm, SolutionSet
from symresp.equations.transformed import Vector
from symresp.export.exact_data import (
    ExactReader,
    conditions_text,
    context_data,
    expect,
    scalar_text,
    texts,
    transform_text,
)
from symresp.model.origin import ResponseSplit
from symresp.model.transform import Transform


def solution_set_data(solutions: SolutionSet) -> dict[str, object]:
    """The JSON of a set of solutions. Each of its vectors is a transform for each unknown."""
    base = solutions.context.base

    def vector(transforms: Vector) -> dict[str, str]:
        return {name: transform_text(transform, base) for name, transform in transforms.items()}

    directions = [{name: Transform.of(x) for name, x in direction.items()} for direction in solutions.directions]
    boundary_terms = [
        {
            "input": x.input,
            "kernel": transform_text(x.kernel, base),
            "time": scalar_text(x.time),
            "shape": vector(x.shape),
        }
        for x in solutions.boundary_terms
    ]
    return {
        **context_data(solutions.context),
        "free": vector({name: split.free for name, split in solutions.member.items()}),
        "driven": vector({name: split.driven for name, split in solutions.member.items()}),
        "directions": list(map(vector, directions)),
        "general": solutions.is_general,
        "kernels": {name: vector(kernels) for name, kernels in solutions.kernels.items()},
        "boundary_terms": boundary_terms,
        "forcing": [transform_text(Transform.of(RationalFunction(1, (), x.bottom)), base) for x in solutions.forcing],
        "until": None if solutions.until is None else scalar_text(solutions.until),
        "generic": conditions_text(solutions.generic),
        "names": sorted(solutions.names),
    }


def read_solution_set(data: Mapping[str, object]) -> SolutionSet:
    """Restore a set of solutions from the JSON that `solution_set_data` wrote."""
    reader = ExactReader(data)
    unknowns = list(expect(data["driven"], dict))

    def vector(value: object) -> Vector:
        return {name: reader.transform(expect(value, dict)[name]) for name in unknowns}

    def boundary_term(term: Mapping[str, object]) -> BoundaryTerm:
        kernel, time = reader.transform(term["kernel"]), reader.scalar(term["time"])
        return BoundaryTerm(expect(term["input"], str), kernel, time, vector(term["shape"]))

    free, driven = vector(data["free"]), vector(data["driven"])
    directions = map(vector, expect(data["directions"], list))
    return SolutionSet(
        member={name: ResponseSplit(free[name], driven[name]) for name in unknowns},
        directions=[{name: transform.undelayed for name, transform in x.items()} for x in directions],
        is_general=bool(data["general"]),
        kernels={name: vector(kernels) for name, kernels in expect(data["kernels"], dict).items()},
        boundary_terms=list(map(boundary_term, expect(data["boundary_terms"], list))),
        forcing=tuple(reader.transform(text).undelayed for text in texts(data["forcing"])),
        until=None if data["until"] is None else reader.scalar(data["until"]),
        generic=reader.conditions(data["generic"]),
        names=frozenset(texts(data["names"])),
        context=reader.context,
    )
