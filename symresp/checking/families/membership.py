"""Whether the parts of an answer are solutions, and which modes their directions leave out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, fmpq

from symresp.caching import cached_property
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.atoms import Value
from symresp.checking.comparing.rounding import Atoms
from symresp.checking.comparing.truth import Truth
from symresp.checking.comparing.values import tree_values
from symresp.checking.families.constants import Part, is_sum_of, parts_of
from symresp.checking.families.rounded_family import BallFamily
from symresp.checking.families.spans import Span, coordinates, dependent_sets
from symresp.checking.typed.demands import can_meet
from symresp.equations.solution_set import SolutionSet
from symresp.errors import UndecidableError, UnsupportedError
from symresp.model.transform import Transform
from symresp.scalars.precision import precision
from symresp.syntax import tree


class TrueFamily:
    """The solutions for some of the unknowns: a particular one, plus any combination of the modes."""

    def __init__(self, solutions: SolutionSet, names: Sequence[str]) -> None:
        family = solutions.family
        self.names = names
        self.particular = [Truth(solutions.signal(family.particular[name])) for name in names]
        self.modes = [[Truth(solutions.signal(Transform.of(mode[name]))) for name in names] for mode in family.modes]


class TypedFamily:
    """The typed formulas of the unknowns. Formulas that are not linear in their constants count as one part."""

    def __init__(self, answers: Sequence[Answer], constants: Sequence[str], exact: Truth) -> None:
        self.answers = answers
        self.constants = constants
        self._exact = exact
        entries = [answer.node for answer in answers]
        parts = parts_of(entries, constants, answers[0].variable)
        self.is_linear = parts is not None and (not constants or is_sum_of(answers, parts))
        self.parts = parts if parts is not None and self.is_linear else [Part(entries)]
        self.joined = answers[0].with_node(tree.call("list", *entries))
        self.loose = self.joined.loosened(exact)

    @cached_property
    def atoms(self) -> list[list[Atoms]]:
        """The typed atoms, by part and by unknown, with the decimals as unknowns."""
        reader = self.joined.in_unknowns(self.loose)
        entries = tree.children(self.loose.node)
        parts = parts_of(entries, self.constants, reader.variable) if self.is_linear else None
        return [[reader.with_node(x).atoms(self._exact) for x in part.entries] for part in parts or [Part(entries)]]


class Coverage(NamedTuple):
    """The modes that the directions lack, and the sets of directions that are dependent; both by index."""

    missing: list[int]
    dependent: list[list[int]]


def _coverage(directions: Sequence[Sequence[Value]], modes: Sequence[Sequence[Value]]) -> Coverage:
    span = Span(directions)
    return Coverage([index for index, mode in enumerate(modes) if span.grows_by(mode)], dependent_sets(directions))


class Comparison:
    """A typed family beside the true one. Its first part must be a solution, and the others combine modes."""

    def __init__(self, typed: TypedFamily, true: TrueFamily) -> None:
        self._typed = typed
        self._true = true
        vectors = [[x.with_node(entry).transform for x, entry in zip(typed.answers, p.entries)] for p in typed.parts]
        vectors[0] = [given - truth.signal.transform for given, truth in zip(vectors[0], true.particular)]
        vectors += [[truth.signal.transform for truth in mode] for mode in true.modes]
        if any(transform.is_loop for vector in vectors for transform in vector):
            raise UnsupportedError("a delay in a denominator cannot be compared mode by mode")
        rows = coordinates([[transform.top for transform in vector] for vector in vectors])
        self._part_rows, self._mode_rows = rows[: len(typed.parts)], rows[len(typed.parts) :]
        span = Span(self._mode_rows)
        self.dimension = len(span.pivots)
        self._inexact = [index for index, row in enumerate(self._part_rows) if not span.holds(row)]
        self.is_exact = not self._inexact
        truths = [*true.particular, *(truth for mode in true.modes for truth in mode)]
        self._bits = max(map(typed.joined.bits_against, truths)) + 64 * len(true.modes)
        self._parameters = typed.joined.names.union(*(truth.signal.parameters for truth in truths))

    @cached_property
    def _in_balls(self) -> list[BallFamily]:
        points = self._typed.joined.scope.assumptions.points(self._parameters, 3)
        if not points:
            raise UndecidableError("no values of the parameters were found that meet the assumptions")
        with precision(self._bits):
            return [BallFamily(self._true.particular, self._true.modes, point) for point in points]

    def _can_be_right(self, indices: Sequence[int]) -> bool:
        typed = self._typed
        with precision(self._bits):
            demands = [
                d for x in self._in_balls for k in indices for d in x.demands(typed.atoms[k], typed.loose, k > 0)
            ]
            return can_meet(demands, typed.loose)

    @cached_property
    def wrong_parts(self) -> list[int]:
        """The parts that are proved to be neither solutions nor roundings of solutions."""
        if self.is_exact or self._can_be_right(range(len(self._typed.parts))):
            return []
        if not self._typed.loose.boxes:
            return [index for index in self._inexact if not self._can_be_right([index])]
        return [index for index in self._inexact if not self._can_be_right([index])] or self._inexact

    def coverage(self) -> Coverage:
        """Find the modes that the directions lack, and the dependent directions. These are counted from 0."""
        typed = self._typed
        _, *direction_rows = self._part_rows
        as_typed = _coverage(direction_rows, self._mode_rows)
        if self.is_exact or not typed.loose.boxes:
            return as_typed
        family, (_, *directions) = self._in_balls[0], typed.atoms
        with precision(self._bits):
            at_centres, anywhere = (
                _coverage([family.place_of(atoms, typed.loose, decimals) for atoms in directions], family.modes)
                for decimals in (typed.loose.centres(), typed.loose.balls())
            )
        if self.wrong_parts:
            return Coverage(at_centres.missing, as_typed.dependent)
        if anywhere.missing and not at_centres.missing:
            raise UndecidableError("with so few digits the modes may be dependent; give more")
        return at_centres


def has_other_values(answers: Sequence[Answer], true: TrueFamily) -> bool:
    """Whether some member provably takes values that no solution takes. This works outside the class of signals."""
    first = answers[0]
    truths = [*true.particular, *(truth for mode in true.modes for truth in mode)]
    names = first.names.union(*(answer.names for answer in answers), *(truth.signal.parameters for truth in truths))
    step = fmpq(1) if first.scope.base.is_discrete else fmpq(17, 97)
    places = [step * k for k in range(1, len(true.modes) + 5)]
    with precision(max(map(first.bits_against, truths)) + 64 * len(true.modes)):
        for point in first.scope.assumptions.points(names, 1):
            particular, *modes = (
                [truth.value(place, point, x.is_transform) for truth, x in zip(vector, answers) for place in places]
                for vector in (true.particular, *true.modes)
            )
            given = []
            for answer in answers:
                loose = answer.loosened(true.particular[0])
                given += [tree_values(answer, loose, loose.balls())(place, point) for place in places]
            span: Span[acb] = Span(modes)
            gaps = [a - b for a, b in zip(given, particular)]
            if len(span.pivots) == len(modes) and all(gap.is_finite() for gap in gaps) and not span.holds(gaps):
                return True
    return False


def some_constants_fit(
    answers: Sequence[Answer], constants: Sequence[str], particular: Sequence[Truth], modes: Sequence[Sequence[Truth]]
) -> bool:
    """Whether some values of the constants provably make the answer the particular solution plus some of the modes."""
    parts = parts_of([answer.node for answer in answers], constants, answers[0].variable)
    if parts is None or not is_sum_of(answers, parts):
        return False
    vectors = [[x.with_node(entry).transform for x, entry in zip(answers, part.entries)] for part in parts]
    vectors[0] = [given - truth.signal.transform for given, truth in zip(vectors[0], particular)]
    vectors += [[truth.signal.transform for truth in mode] for mode in modes]
    if any(transform.is_loop for vector in vectors for transform in vector):
        return False
    gap, *directions = coordinates([[transform.top for transform in vector] for vector in vectors])
    return Span(directions).holds(gap)
