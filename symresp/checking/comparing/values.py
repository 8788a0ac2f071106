"""An answer and the truth at single places, in ball arithmetic. This works outside the class of signals too."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp.checking.comparing.answer import OUT_OF_REACH, Answer
from symresp.checking.comparing.atoms import Atom, ball_atoms, certain_gap, value_of
from symresp.checking.comparing.truth import Truth
from symresp.checking.typed.decimals import RoundingIntervals
from symresp.checking.verdict import Finding
from symresp.errors import SymrespError
from symresp.numeric.trees import NoValueError, ball_value
from symresp.printing.messages import describe
from symresp.printing.style import DEFAULT_DIGITS
from symresp.printing.values.numerals import Numerals
from symresp.printing.writers.text import to_text
from symresp.scalars.generators import Point
from symresp.scalars.precision import precision
from symresp.syntax import tree
from symresp.syntax.tree import Call, Neg, Node, Ratio, Sum

_TRIAL_PLACES = [fmpq(n, 97) for n in (71, 13, 173, 409, 1009, 1, 9973)]
_FIRST_SAMPLES = 40
_MOST_POLES_TO_SEE = 30  # with more, finding them costs more than an exact proof
_HALF = Ratio(tree.ONE, tree.TWO)

ValueAt = Callable[[fmpq, Point], acb]


class _Mismatch(NamedTuple):
    place: fmpq
    point: Point
    given: acb
    true: acb


def _places(answer: Answer, truth: Truth) -> list[fmpq]:
    if answer.is_transform or not truth.base.is_discrete:
        return _TRIAL_PLACES
    starts = {fmpq(0), *(term.delay for term in truth.known.terms if isinstance(term.delay, fmpq))}
    return sorted({start + k for start in starts for k in range(-1, _FIRST_SAMPLES) if start + k >= 0})


def _between_samples(node: Node) -> Node | None:
    """In discrete time an edge has a value. Half a sample earlier, it gives balls the same one."""
    match node:
        case Call("step", (argument, *_)):
            return tree.call("step", Sum((argument, _HALF)))
        case Call("delta", (argument, *_)):
            return tree.call("step", Sum((_HALF, Neg(tree.call("abs", argument)))))
    return None


def tree_values(answer: Answer, loose: RoundingIntervals, decimals: Point) -> ValueAt:
    """The answer as a function of a place and a point. Where it has no value, the ball is not finite."""
    node = tree.rewrite(loose.node, _between_samples) if answer.scope.base.is_discrete else loose.node

    def value_at(place: fmpq, point: Point) -> acb:
        try:
            return ball_value(node, {**point, **decimals, answer.variable.name: place})
        except (NoValueError, SymrespError):
            return acb(arb.nan())

    return value_at


def _mismatches(
    value_at: ValueAt, answer: Answer, truth: Truth, places: Sequence[fmpq], points: Sequence[Point]
) -> Iterator[_Mismatch]:
    for point in points:
        for place in places:
            given, true = value_at(place, point), truth.value(place, point, answer.is_transform)
            if given.is_finite() and true.is_finite() and not given.overlaps(true):
                yield _Mismatch(place, point, given, true)


def plainly_differs(answer: Answer, loose: RoundingIntervals, truth: Truth) -> bool:
    """Whether the answer differs so much at one of two places that no rounding makes it right."""
    with precision(answer.bits_against(truth)):
        value_at = tree_values(answer, loose, loose.balls())
        return any(_mismatches(value_at, answer, truth, _places(answer, truth)[:2], answer.points(truth)[:1]))


def different_value(answer: Answer, truth: Truth) -> Finding | None:
    """A place where the answer provably has another value, whatever its decimals were rounded from."""
    loose = answer.loosened(truth)
    with precision(answer.bits_against(truth)):
        as_typed = tree_values(answer, loose, loose.centres())
        return _first_finding(tree_values(answer, loose, loose.balls()), as_typed, answer, truth)


def different_sample(answer: Answer, truth: Truth) -> Finding | None:
    """A time at which an answer in the class of signals, taken as it is typed, provably has another value."""
    try:
        terms = answer.terms(truth)
    except OUT_OF_REACH:
        return None

    def value_at(place: fmpq, point: Point) -> acb:
        return value_of(ball_atoms(terms, point), place, truth.base)

    with precision(answer.bits_against(truth)):
        return _first_finding(value_at, value_at, answer, truth)


def _first_finding(value_at: ValueAt, as_typed: ValueAt, answer: Answer, truth: Truth) -> Finding | None:
    found = next(_mismatches(value_at, answer, truth, _places(answer, truth), answer.points(truth)), None)
    if found is None:
        return None
    typed, expected = _told_apart(as_typed(found.place, found.point), found.true)
    values = {answer.variable.name: found.place, **found.point}
    where = ", ".join(f"{name} = {describe(x)}" for name, x in values.items() if isinstance(x, fmpq))
    return Finding("value", typed, expected, f"At {where} the answer is {typed}; expected {expected}.")


def _told_apart(given: acb, true: acb) -> tuple[str, str]:
    """Both values, with enough digits to differ."""
    for digits in (DEFAULT_DIGITS, 12, 24, 48):
        typed, expected = ("0" if x.contains(0) else to_text(Numerals(digits)(x)) for x in (given, true))
        if typed != expected:
            break
    return typed, expected


def quick_gap(answer: Answer, truth: Truth) -> list[Atom[acb]]:
    """Atoms by which a plain answer, as it is typed, provably differs. Empty where that is not quick to see."""
    if truth.signal.parameters or truth.signal.is_endless or truth.pole_count > _MOST_POLES_TO_SEE:
        return []
    with precision(answer.bits_against(truth)):
        typed = answer.quick_atoms(truth)
        return [] if typed is None else certain_gap(typed, truth.atoms({}))
