"""Where a transform converges: beyond the poles of the modes that never end."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from flint import arb, fmpq

from symresp.algebra.degeneracy import is_symbolic
from symresp.algebra.factoring import identity_of
from symresp.errors import InvalidError, UndecidableError
from symresp.model.periodic import repetition_of
from symresp.model.signal import ExactSignal
from symresp.model.time_base import TimeBase
from symresp.model.waveform import Waveform, shifted
from symresp.numeric.balls import roots
from symresp.printing.messages import describe_poles
from symresp.printing.real_roots import working_bits
from symresp.printing.values.numerals import Numerals
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import Poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import apparent_sign, conjugate, is_constant, real_and_imaginary, term_count
from symresp.scalars.signs import Assumptions
from symresp.signals.parts import endless_terms
from symresp.syntax import tree
from symresp.syntax.tree import Node
from symresp.systems.frequency.axis import square_root_tree


class Edge(NamedTuple):
    """The greatest of some measures of poles, and of those of the roots of some factors.

    The measure of a pole is its real part, or in discrete time the square of its modulus.
    """

    measures: list[Scalar]
    unsolved: list[Poly]


def _measure(pole: Scalar, base: TimeBase) -> Scalar:
    return pole * conjugate(pole) if base.is_discrete else real_and_imaginary(pole).real


def _outermost(factor: Poly, base: TimeBase) -> arb:
    """The greatest measure of a root, at the working precision."""
    measures = [abs(root) ** 2 if base.is_discrete else root.real for root in roots(factor)]
    return max(measures, key=lambda measure: measure.mid())


def _greatest(measures: Sequence[Scalar], assumptions: Assumptions) -> list[Scalar]:
    """The measures that may be the greatest: those that no other is known to reach."""
    kept: list[Scalar] = []
    for measure in measures:
        if not any(assumptions.sign(other - measure) in (0, 1) for other in kept):
            kept = [other for other in kept if assumptions.sign(measure - other) != 1] + [measure]
    return kept


@precision(512)
def _without_lesser(edge: Edge, base: TimeBase) -> Edge:
    """Among numbers, keep one that no other exceeds, and a closed form if there is a tie."""
    if not edge.unsolved:
        return edge
    factor = max(edge.unsolved, key=lambda q: _outermost(q, base).mid())
    measures = [x for x in edge.measures if not (is_constant(x) and enclose(x).real < _outermost(factor, base))]
    return Edge(measures, [] if any(map(is_constant, measures)) else [factor])


def _edge_of_terms(y: ExactSignal, further: Sequence[Scalar] = ()) -> Edge:
    """Modes may cancel between delays, as they do in a pulse. `further` are measures that count besides."""
    tails = []
    unsolved = {}
    for term in endless_terms(y, "the region of convergence"):
        for index, (factor, _) in enumerate(term.fractions.factors):
            modes = term.modes(index)
            if modes is not None:
                tails.append(Waveform({None: shifted(dict(modes), -term.delay, y.base)}))
            elif is_symbolic(factor):
                poles = describe_poles(factor, y.base)
                raise UndecidableError(f"the region of convergence depends on {poles}; give values with subs()")
            else:
                unsolved[identity_of(factor)] = factor
    if y.base.is_discrete:  # the shifted terms are one function, whose poles are those that are left
        left = {identity_of(factor) for factor, _ in y.known.undelayed.reduced.bottom}
        unsolved = {key: factor for key, factor in unsolved.items() if key in left}
    measures = [*further, *(_measure(pole, y.base) for pole in Waveform.sum(tails).lasting)]
    return _without_lesser(Edge(_greatest(measures, y.context.assumptions), list(unsolved.values())), y.base)


def edge_of(y: ExactSignal) -> Edge:
    """The edge of the region of convergence. Empty for a finite signal; a periodic part puts it on the axis."""
    if not y.is_endless:
        return _edge_of_terms(y)
    repetition = repetition_of(y)
    solved = _edge_of_terms(repetition.rest, [fmpq(0)])
    return _edge_of_terms(y.part(repetition.unsolved.top), solved.measures)


def measure_tree(measure: Scalar, y: ExactSignal, number: Numerals) -> Node:
    """The real part, or the modulus."""
    return square_root_tree(measure, y.context.assumptions, number) if y.base.is_discrete else number(measure)


def _joined_in_pairs(measures: Sequence[Scalar], assumptions: Assumptions, number: Numerals) -> list[Node]:
    """The real parts as trees, where a + b and a - b are a + |b|, which leaves out what is no more than a."""
    for first, second in combinations(measures, 2):
        centre, spread = (first + second) / 2, (first - second) / 2
        if term_count(spread) == 1 and (not centre or term_count(centre) < term_count(first)):
            others = [x for x in measures if x not in (first, second) and assumptions.sign(centre - x) not in (0, 1)]
            size = tree.call("abs", number(spread * apparent_sign(spread)))
            return [tree.add([number(centre), size]), *_joined_in_pairs(others, assumptions, number)]
    return [number(measure) for measure in measures]


def bound_trees(y: ExactSignal, number: Numerals) -> list[Node] | None:
    """What Re s, or |z|, must exceed; None if that is not known."""
    try:
        edge = edge_of(y)
    except (InvalidError, UndecidableError):
        return None
    if y.base.is_discrete:
        bounds = [measure_tree(measure, y, number) for measure in edge.measures]
    else:
        bounds = _joined_in_pairs(edge.measures, y.context.assumptions, number)
    with precision(working_bits(number)):
        for factor in edge.unsolved:
            measure = _outermost(factor, y.base)
            bounds.append(number(measure.sqrt() if y.base.is_discrete else measure))
    return bounds
