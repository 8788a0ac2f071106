"""One typed formula, in time or in the frequency variable, and its exact value."""

from __future__ import annotations

from flint import acb, fmpq

from symresp.caching import cached_property
from symresp.checking.comparing.atoms import Atom, exact_atoms, waveform_atoms
from symresp.checking.comparing.ball_reading import read_in_balls
from symresp.checking.comparing.truth import Truth
from symresp.checking.typed.decimals import PLAINLY, RoundingIntervals, Typing
from symresp.checking.typed.summands import free_names
from symresp.errors import UndecidableError, UnsupportedError
from symresp.model.terms import Term, terms_of
from symresp.model.transform import DelaySum, Transform
from symresp.reading.causality import causal, expand_loop
from symresp.reading.periodic import repeats, split_waveform
from symresp.reading.scope import Scope
from symresp.reading.transforms import transform_of
from symresp.reading.waveforms import waveform_of
from symresp.scalars.field import Scalar
from symresp.syntax import tree
from symresp.syntax.tree import Node, Number

OUT_OF_REACH = (UnsupportedError, UndecidableError)
_BITS_STEP = 256  # so that the answers of a class share their precision


class Answer:
    """One formula of a claim, with the scope in which it is read."""

    def __init__(self, node: Node, is_transform: bool, scope: Scope, typing: Typing = PLAINLY) -> None:
        self.node = node
        self.is_transform = is_transform
        self.scope = scope
        self.typing = typing
        self.variable = scope.base.frequency if is_transform else scope.base.time

    def with_node(self, node: Node, is_listing: bool | None = None) -> Answer:
        """Return the same answer with another tree, which is a part of it or a changed copy."""
        typing = self.typing if is_listing is None else self.typing._replace(is_listing=is_listing)
        return Answer(node, self.is_transform, self.scope, typing)

    @cached_property
    def names(self) -> frozenset[str]:
        """The names of the answer's parameters and constants."""
        return frozenset(free_names(self.node) - {self.variable.name})

    @cached_property
    def _longest_number(self) -> int:
        return max((x.value.height_bits() for x in tree.walk(self.node) if isinstance(x, Number)), default=0)

    def bits_against(self, truth: Truth) -> int:
        """A working precision at which no digit that was typed is lost."""
        needed = 256 + 4 * self._longest_number + 8 * truth.pole_count
        return (needed // _BITS_STEP + 1) * _BITS_STEP

    def points(self, truth: Truth) -> list[dict[str, fmpq]]:
        """Choose values of the parameters at which to look for a difference."""
        return self.scope.assumptions.points(self.names | truth.signal.parameters, 3)

    @cached_property
    def transform(self) -> Transform:
        if self.is_transform:
            return transform_of(self.node, self.scope)
        if repeats(self.node, self.scope):
            ordinary, repeating = split_waveform(self.node, self.scope)
            return repeating + Transform(ordinary.transform(self.scope.base))
        return Transform(waveform_of(self.node, self.scope).transform(self.scope.base))

    def difference(self, truth: Truth) -> DelaySum:
        """The transform of the answer minus that of the truth, for as long as the truth is known."""
        until, known = truth.signal.until, self.transform.top
        if self.is_transform or until is None:
            return (self.transform - truth.signal.transform).top
        if self.transform.is_loop:
            known = expand_loop(causal(self.transform, self.scope), until, self.scope)
        gap = known - truth.signal.known
        return DelaySum((delay, function) for delay, function in gap if truth.is_known_at(delay, self.scope))

    def terms(self, truth: Truth) -> list[Term]:
        """The answer's partial fractions, for as long as the truth is known."""
        until, known = truth.signal.until, self.transform.top
        if self.transform.is_loop:
            if until is None:
                raise UnsupportedError("a delay in a denominator cannot be compared term by term")
            known = expand_loop(causal(self.transform, self.scope), until, self.scope)
        if self.scope.base.advance(known.undelayed):
            raise UnsupportedError("the answer is not causal")
        return [term for term in terms_of(known, self.scope.context) if truth.is_known_at(term.delay, self.scope)]

    def atoms(self, truth: Truth) -> list[Atom[Scalar]]:
        """The answer's atoms, for as long as the truth is known. A sum over roots has none."""
        if self.is_transform:
            return exact_atoms(self.terms(truth))
        atoms = waveform_atoms(waveform_of(self.node, self.scope), self.scope.base)
        return [atom for atom in atoms if truth.is_known_at(atom.delay, self.scope)]

    def quick_atoms(self, truth: Truth, loose: RoundingIntervals | None = None) -> list[Atom[acb]] | None:
        """The atoms of a plain answer in balls, with decimals as typed or anywhere in their bounds; else None."""
        if self.is_transform or truth.signal.until is not None:
            return None
        if loose is None:
            return read_in_balls(self.node, self.scope.base, {})
        return read_in_balls(loose.node, self.scope.base, loose.balls())

    def loosened(self, truth: Truth) -> RoundingIntervals:
        """The answer's tree with an unknown in place of each decimal."""
        return RoundingIntervals(self.node, self.scope.base, truth.times, self.typing)

    def in_unknowns(self, loose: RoundingIntervals) -> Answer:
        """The answer with each decimal as a parameter that lies within its rounding interval."""
        if not loose.boxes:
            return self
        return Answer(loose.node, self.is_transform, loose.scope_within(self.scope))
