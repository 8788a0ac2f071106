"""Whether an answer in inequalities gives the same region of the parameters as the true condition."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TypeAlias

from symresp import limits
from symresp.checking.comparing.answer import Answer
from symresp.checking.quantities.quantity import Quantity
from symresp.checking.typed.decimals import PLAINLY, RoundingIntervals, Typing
from symresp.checking.verdict import ROUNDED, Finding, Verdict, undone
from symresp.errors import InvalidError, UndefinedError
from symresp.printing.messages import describe
from symresp.reading.assumptions import conditions_of, finite_links
from symresp.reading.scope import Scope
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar
from symresp.scalars.generators import scalar_parameters
from symresp.scalars.properties import as_fraction_in
from symresp.scalars.signs import NONZERO, NULL, Assumptions, Condition
from symresp.syntax import tree
from symresp.syntax.tree import Node, Relation

Bound: TypeAlias = Sequence[Condition]  # one inequality, at each extreme that its decimals allow
Region: TypeAlias = Sequence[Sequence[Bound]]  # a union of intersections
Values: TypeAlias = Mapping[str, Scalar]

EVERYWHERE: Region = [[]]
NOWHERE: Region = []


def _bounds(link: Relation, scope: Scope, loosely: Typing | None) -> Bound:
    (left, right), operators = link.operands, link.operators
    sides = RoundingIntervals(tree.call("list", left, right), scope.base, typing=loosely or PLAINLY)
    if loosely is None or not sides.boxes:
        return conditions_of(link, scope, equations=True)
    limits.CASES.check(2 ** len(sides.boxes))
    (condition,) = conditions_of(Relation(tree.children(sides.node), operators), scope, equations=True)
    ends = [(box.centre - box.radius, box.centre + box.radius) for box in sides.boxes.values()]
    return [condition.substitute(dict(zip(sides.boxes, corner))) for corner in product(*ends)]


def _without_bars(link: Relation) -> Node:
    """|x| < c as two inequalities that both hold, and |x| > c as two of which one does."""
    (operator,) = link.operators
    for place, side in enumerate(link.operands):
        if tree.is_call(side, "abs") and operator in "<≤>≥":
            (inside,) = tree.children(side)
            halves = (
                Relation((x, link.operands[1]) if not place else (link.operands[0], x), (operator,))
                for x in (inside, tree.Neg(inside))
            )
            return tree.call("and" if (operator in "<≤") == (not place) else "or", *halves)
    return link


def _closedness(region: Region) -> set[bool]:
    """Whether the inequalities take in their edges."""
    return {0 in condition.signs for part in region for bound in part for condition in bound}


def region_of(node: Node, scope: Scope, loosely: Typing | None = None) -> Region:
    """With `loosely`, each decimal stands for all that it may be rounded from."""
    if tree.is_call(node, "or"):
        return [part for child in tree.children(node) for part in region_of(child, scope, loosely)]
    if tree.is_call(node, "and", "list"):
        choices = product(*(region_of(child, scope, loosely) for child in tree.children(node)))
        return [[bound for part in choice for bound in part] for choice in choices]
    if node == tree.TRUE:
        return EVERYWHERE
    if not isinstance(node, Relation):
        raise InvalidError('the answer must be inequalities such as 0 < K < 6, or "stable", or "unstable"')
    links = [Relation((left, right), (operator,)) for left, operator, right in finite_links(node)]
    opened = [_without_bars(link) for link in links]
    if opened != links:
        return region_of(tree.call("and", *opened), scope, loosely)
    return [[_bounds(link, scope, loosely) for link in links]]


def _negated(condition: Condition) -> Condition:
    return Condition(condition.value, (NONZERO | NULL) - condition.signs)


def _differences(inside: Region, outside: Region, assumptions: Assumptions) -> Iterator[Assumptions]:
    """The pieces of what is surely in one region and surely not in another, unless they are provably empty."""
    for part in inside:
        for broken in product(*outside):
            held = [condition for bound in part for condition in bound]
            piece = assumptions.given([*held, *(_negated(condition) for bound in broken for condition in bound)])
            if piece.are_possible():
                yield piece


def _holds(piece: Assumptions, values: Values) -> bool:
    try:
        return not any(condition.substitute(values).is_false for condition in piece.conditions)
    except UndefinedError:
        return False


def _witness(piece: Assumptions) -> Values | None:
    """A point of a piece: within it, or else on one of its edges."""
    for point in piece.points((), 1):
        if _holds(piece, point):
            return point
    for edge in (condition.value for condition in piece.conditions if 0 in condition.signs):
        for name in sorted(scalar_parameters(edge)):
            top, _ = as_fraction_in(edge, name) or (None, None)
            if top is None or top.degree() != 1:
                continue
            solved = {name: -top[0] / top[1]}
            try:
                rest = Assumptions().given(condition.substitute(solved) for condition in piece.conditions)
                points = rest.points(piece.parameters - {name}, 1) if rest.are_possible() else []
                values = [{**point, name: substitute(solved[name], point)} for point in points]
            except UndefinedError:
                continue
            if values and _holds(piece, values[0]):
                return values[0]
    return None


def _difference(first: Region, second: Region, assumptions: Assumptions) -> Values | bool:
    """A point that is in the first region and not in the second; else whether there provably is none."""
    is_proved = True
    for piece in _differences(first, second, assumptions):
        is_proved = False
        if (values := _witness(piece)) is not None:
            return values
    return is_proved


@dataclass(frozen=True, eq=False)
class RegionQuantity(Quantity):
    """The values of the parameters for which something holds. With `is_denied`, a claim is that it does not."""

    name: str
    region: Region
    text: str  # the region in print
    quality: str  # what holds, as in "stable"
    solved: Region | None = None  # the same region, solved for its one parameter
    is_denied: bool = False

    def judge(self, formula: Answer) -> Verdict:
        raise InvalidError('the answer must be inequalities such as 0 < K < 6, or "stable", or "unstable"')

    def _finding(self, values: Values, is_claimed: bool, given: str) -> Finding:
        where = ", ".join(f"{name} = {describe(value)}" for name, value in sorted(values.items()))
        message = f"It is {'not ' if is_claimed else ''}{self.quality}"
        if where:
            message += f" at {where}, which the answer {'takes in' if is_claimed != self.is_denied else 'leaves out'}"
        return Finding("region", given, self.text, f"{message}; expected {self.text}.")

    def _outcome(self, typed: Region, assumptions: Assumptions, given: str) -> Finding | bool:
        """A finding if the regions provably differ; else whether they provably do not."""
        for true in filter(lambda region: region is not None, (self.region, self.solved)):
            assert true is not None
            if self.is_denied:
                both = [[*own, *other] for own in typed for other in true]
                found = [(_difference(both, NOWHERE, assumptions), False)]
            else:
                found = [(_difference(typed, true, assumptions), True), (_difference(true, typed, assumptions), False)]
            for values, is_claimed in found:
                if not isinstance(values, bool):
                    return self._finding(values, is_claimed, given)
            if all(values for values, _ in found):
                return True
        return False

    def implies(self, node: Node, scope: Scope) -> bool:
        """Whether some inequalities provably hold all through the region."""
        regions = (x for x in (self.region, self.solved) if x is not None)
        return any(_difference(x, region_of(node, scope), scope.assumptions) is True for x in regions)

    def judge_statement(self, conditions: Sequence[Node], typed: Answer) -> Verdict:
        scope, given = typed.scope, typed.typing.claim
        node = tree.call("and", *conditions)
        foreign = sorted(tree.names(node) - scope.parameters - scope.assumptions.parameters)
        if foreign:
            raise InvalidError(f"the answer has {', '.join(foreign)}, which the problem does not")
        exact, loose = region_of(node, scope), region_of(node, scope, typed.typing)
        outcome = self._outcome(exact, scope.assumptions, given)
        verdict = Verdict("correct", "proved to give the same values.")
        if (
            outcome is not True
            and loose != exact
            and (self.is_denied or _closedness(exact) <= _closedness(self.region))
        ):
            outcome, verdict = self._outcome(loose, scope.assumptions, given), ROUNDED
        is_point = all(x.operators == ("=",) for x in tree.parts_of_kind(node, Relation)) and tree.names(node)
        if is_point and outcome is not True and not self.is_denied:
            within = _difference(exact, self.region, scope.assumptions)
            if within is True:
                return undone(
                    Verdict("correct", "proved at that value."), f"it does not say all that is {self.quality}"
                )
        if isinstance(outcome, Finding):
            return Verdict("wrong", "the answer differs from the exact condition.", (outcome,))
        if not outcome:
            return Verdict("undecided", "no value was found at which it differs, but there is no proof.")
        if self.is_denied and _difference(EVERYWHERE, [*loose, *self.region], scope.assumptions) is not True:
            return undone(verdict, f"it does not say where it is {self.quality}")
        return verdict
