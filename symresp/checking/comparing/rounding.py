"""Whether an answer is an honest rounding: some choice of what its decimals stand for makes it exactly right."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from flint import acb

from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.atoms import Atom, ball_atoms, certain_gap, enclosed, is_alike
from symresp.checking.comparing.truth import Truth
from symresp.checking.comparing.values import plainly_differs
from symresp.checking.typed.decimals import RoundingIntervals
from symresp.checking.typed.demands import DecimalConstraint, WeightedTerm, can_meet
from symresp.checking.typed.summands import summands_of
from symresp.errors import UnsupportedError
from symresp.model.transform import DelaySum
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Point, enclose, scalar_parameters
from symresp.scalars.polynomials import coefficients_of
from symresp.scalars.precision import precision

Atoms = Sequence[Atom[Scalar]]


def _nearest(atom: Atom[acb], candidates: Sequence[int], true: Sequence[Atom[acb]]) -> int:
    def distance(index: int) -> tuple[float, float]:
        other = true[index]
        pole_gap = acb(0) if atom.pole is None or other.pole is None else other.pole - atom.pole
        return float(abs(other.coefficient - atom.coefficient)), float(abs(pole_gap))

    return min(candidates, key=distance)


def _vanishing(spare: Atoms, loose: RoundingIntervals, point: Point) -> list[DecimalConstraint]:
    """Atoms that stand for no true one must vanish. Those that are alike as typed may cancel, as in cosh + sinh."""
    centres: Point = {**point, **loose.centres()}
    pending = list(spare)
    demands = []
    while pending:
        first = enclosed(pending[0], centres)
        model, *alike = [atom for atom in pending if is_alike(enclosed(atom, centres), first)] or pending[:1]
        pending = [atom for atom in pending if atom is not model and atom not in alike]
        demands.append(DecimalConstraint([WeightedTerm(atom.coefficient) for atom in (model, *alike)], acb(0), point))
        for atom in alike:
            demands.append(DecimalConstraint.of(atom.delay - model.delay, acb(0), point))
            if atom.pole is not None and model.pole is not None:
                demands.append(DecimalConstraint.of(atom.pole - model.pole, acb(0), point))
    return demands


def assigned(
    typed: Atoms, true: Sequence[Atom[acb]], loose: RoundingIntervals, point: Point
) -> tuple[list[list[Scalar]], list[DecimalConstraint]]:
    """Match typed atoms to each true one, and return their coefficients and the constraints of the match."""
    anywhere: Point = {**point, **loose.balls()}
    coefficients: list[list[Scalar]] = [[] for _ in true]
    demands, spare = [], []
    for atom in typed:
        ball = enclosed(atom, anywhere)
        fitting = [index for index, other in enumerate(true) if is_alike(ball, other)]
        if not fitting:
            spare.append(atom)
            continue
        index = fitting[0]
        if len(fitting) > 1:
            index = _nearest(enclosed(atom, {**point, **loose.centres()}), fitting, true)
        meant = true[index]
        coefficients[index].append(atom.coefficient)
        demands.append(DecimalConstraint.of(atom.delay, meant.delay, point))
        if atom.pole is not None and meant.pole is not None:
            demands.append(DecimalConstraint.of(atom.pole, meant.pole, point))
    return coefficients, demands + _vanishing(spare, loose, point)


def _atom_demands(
    typed: Atoms, true: Sequence[Atom[acb]], loose: RoundingIntervals, point: Point
) -> list[DecimalConstraint]:
    coefficients, demands = assigned(typed, true, loose, point)
    for pieces, atom in zip(coefficients, true):
        demands.append(DecimalConstraint(list(map(WeightedTerm, pieces)), atom.coefficient, point))
    return demands


def _hides_a_difference(typed: Atoms, true: Sequence[Atom[acb]], loose: RoundingIntervals, point: Point) -> bool:
    """Whether two true terms are typed so alike that they cancel, as in 25e^(-1.0t) - 25e^(-1.0t)."""
    anywhere: Point = {**point, **loose.balls()}
    ambiguous = []
    for atom in typed:
        ball = enclosed(atom, anywhere)
        if sum(is_alike(ball, other) for other in true) > 1:
            ambiguous.append(enclosed(atom, {**point, **loose.centres()}))
    return any(is_alike(a, b) and a.coefficient.overlaps(-b.coefficient) for a, b in combinations(ambiguous, 2))


def _atoms_by_summand(answer: Answer, truth: Truth) -> Atoms:
    return [atom for x in summands_of(answer.node, answer.variable) for atom in answer.with_node(x).atoms(truth)]


def _typed_atoms(answer: Answer, truth: Truth) -> Atoms | None:
    """None for one fraction to a delay, in which rounding may split a repeated pole, and for a sum over roots."""
    try:
        if not answer.is_transform:
            return answer.atoms(truth)
        fractions = [answer.with_node(x).transform for x in summands_of(answer.node, answer.variable)]
        delays = [delay for fraction in fractions for delay in fraction.top.terms]
        return None if len(set(delays)) == len(delays) else _atoms_by_summand(answer, truth)
    except UnsupportedError:
        return None


def _with_true_delays(
    typed: DelaySum, truth: Truth, loose: RoundingIntervals, point: Point
) -> tuple[DelaySum, list[DecimalConstraint]]:
    """Each rounded delay is replaced by the true one that it may be, with the demand that it is."""
    terms, demands = [], []
    for delay, function in typed:
        ball = enclose(delay, {**point, **loose.balls()})
        meant = next((x for x in truth.signal.transform.top.terms if ball.overlaps(enclose(x, point))), delay)
        if loose.boxes.keys().isdisjoint(scalar_parameters(delay)) or meant is delay:
            terms.append((delay, function))
        else:
            terms.append((meant, function))
            demands.append(DecimalConstraint.of(delay, enclose(meant, point), point))
    return DelaySum(terms), demands


def _coefficient_demands(
    answer: Answer, truth: Truth, loose: RoundingIntervals, points: Sequence[Point]
) -> list[DecimalConstraint]:
    """The numerator of the difference must vanish. Its denominator is made monic, so that no scale can help."""
    demands: list[DecimalConstraint] = []
    if answer.transform.is_loop or truth.signal.transform.is_loop:
        gap = answer.difference(truth)
    else:
        typed, demands = _with_true_delays(answer.transform.top, truth, loose, points[0])
        gap = typed - truth.signal.transform.top
    for _, function in gap:
        lead = function.den.leading_coefficient()
        demands += [
            DecimalConstraint.of(c / lead, acb(0), point) for c in coefficients_of(function.num) for point in points
        ]
    return demands


def _sample_demands(answer: Answer, truth: Truth, points: Sequence[Point]) -> list[DecimalConstraint]:
    """Two sequences are equal if they agree in more samples than their difference has poles."""
    gap = answer.difference(truth).undelayed
    samples = truth.base.initial_values(gap, gap.order + 1)
    return [DecimalConstraint.of(sample, acb(0), point) for sample in samples for point in points]


def _ways_to_agree(
    answer: Answer, truth: Truth, loose: RoundingIntervals, points: Sequence[Point]
) -> Iterator[list[DecimalConstraint]]:
    """Sets of demands, any of which makes the answer right. The answer has its unknowns in it."""
    typed = _typed_atoms(answer, truth)
    if typed is None:
        yield _coefficient_demands(answer, truth, loose, points)
        return
    if _hides_a_difference(typed, truth.atoms(points[0]), loose, points[0]):
        return
    yield [demand for point in points for demand in _atom_demands(typed, truth.atoms(point), loose, point)]
    if truth.parts:
        apart = _atoms_by_summand(answer, truth)
        demands = []
        for point in points:
            true = [atom for part in truth.parts for atom in part.atoms(point)]
            demands += _atom_demands(apart, true, loose, point)
        yield demands
    if truth.base.is_discrete and (truth.shifts or any(atom.delay for atom in typed)):
        yield _sample_demands(answer, truth, points)


def is_rounding(answer: Answer, truth: Truth, loose: RoundingIntervals) -> bool:
    """Whether the answer is a rounding of the truth. With parameters, this is tested at three sets of values."""
    points = answer.points(truth)
    if not loose.boxes or not points or plainly_differs(answer, loose, truth):
        return False
    with precision(answer.bits_against(truth)):
        ways = _ways_to_agree(answer.in_unknowns(loose), truth, loose, points)
        return any(can_meet(demands, loose) for demands in ways)


def is_within_tolerance(answer: Answer, truth: Truth) -> bool:
    """Whether each term has its coefficient, its pole and its delay within the stated tolerance of a true term's."""
    tolerance, points = answer.typing.tolerance, answer.points(truth)
    if not tolerance or not points or truth.signal.is_endless:
        return False

    def is_near(typed: Atom[acb], true: Atom[acb]) -> bool:
        if typed.power != true.power or (typed.pole is None) != (true.pole is None):
            return False
        pairs = [(typed.coefficient, true.coefficient), (typed.delay, true.delay)]
        if typed.pole is not None and true.pole is not None:
            pairs += [(acb(typed.pole.real), acb(true.pole.real)), (acb(typed.pole.imag), acb(true.pole.imag))]
        return not any(abs(given - wanted) > abs(wanted) * tolerance for given, wanted in pairs)

    with precision(answer.bits_against(truth)):
        for point in points:
            left = certain_gap(truth.atoms(point), [])
            for atom in certain_gap(ball_atoms(answer.terms(truth), point), []):
                place = next((k for k, true in enumerate(left) if is_near(atom, true)), None)
                if place is None:
                    return False
                del left[place]
            if left:
                return False
    return True
