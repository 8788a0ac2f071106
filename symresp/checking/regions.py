"""Whether an answer in inequalities gives the same region of the parameters as the true condition."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import TypeAlias

from symresp import limits
from symresp.checking.question import Question
from symresp.checking.typed.decimals import Loosened
from symresp.checking.verdict import ROUNDED, Finding, Verdict
from symresp.errors import InvalidError, UndefinedError
from symresp.model.context import Context
from symresp.parsing.formulas import parse_conditions, parse_constant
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
_ALWAYS = re.compile(r"(always )?stable( (for )?(all|any|every) .*)?|(for )?(all|any|every) \w+|always|true|yes", re.I)
_NEVER = re.compile(r"(always )?(unstable|(not|never) stable)( (for )?(all|any|every) .*)?|never|false|no( \w+)?", re.I)
_LEAD_IN = re.compile(r"^(asymptotically )?stable,? (for|if and only if|iff?|when)\b:?( about)?", re.I)


def _bounds(link: Relation, scope: Scope, is_loose: bool) -> Bound:
    (left, right), operators = link.operands, link.operators
    sides = Loosened(tree.call("list", left, right), scope.base)
    if not is_loose or not sides.boxes:
        return conditions_of(link, scope, equations=True)
    limits.CASES.check(2 ** len(sides.boxes))
    (condition,) = conditions_of(Relation(tree.children(sides.node), operators), scope, equations=True)
    ends = [(box.centre - box.radius, box.centre + box.radius) for box in sides.boxes.values()]
    return [condition.substitute(dict(zip(sides.boxes, corner))) for corner in product(*ends)]


def region_of(node: Node, scope: Scope, is_loose: bool = False) -> Region:
    """With `is_loose`, each decimal stands for all that it may be rounded from."""
    if tree.is_call(node, "or"):
        return [part for child in tree.children(node) for part in region_of(child, scope, is_loose)]
    if tree.is_call(node, "and", "list"):
        choices = product(*(region_of(child, scope, is_loose) for child in tree.children(node)))
        return [[bound for part in choice for bound in part] for choice in choices]
    if node == tree.TRUE:
        return EVERYWHERE
    if not isinstance(node, Relation):
        raise InvalidError('the answer must be inequalities such as 0 < K < 6, or "stable", or "unstable"')
    links = [Relation((left, right), (operator,)) for left, operator, right in finite_links(node)]
    return [[_bounds(link, scope, is_loose) for link in links]]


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


class RegionQuestion(Question):
    """For which values something holds. `text` says so, and `quality` names what holds, as in "stable"."""

    def __init__(self, region: Region, context: Context, text: str, quality: str) -> None:
        self._region = region
        self._context = context
        self._text = text
        self._quality = quality

    def _regions(self, answer: object, scope: Scope) -> tuple[Region, Region]:
        """As it is typed, and with its decimals loosened."""
        words = answer.strip().rstrip(".") if isinstance(answer, str) else str(answer)
        if _ALWAYS.fullmatch(words):
            return EVERYWHERE, EVERYWHERE
        if _NEVER.fullmatch(words):
            return NOWHERE, NOWHERE
        if isinstance(answer, str):
            node: Node = tree.call("and", *parse_conditions(_LEAD_IN.sub("", words), scope.parameters))
        else:
            node = scope.tree(answer, parse_constant)
        foreign = sorted(tree.names(node) - self._context.names - self._context.assumptions.parameters)
        if foreign:
            raise InvalidError(f"the answer has {', '.join(foreign)}, which the problem does not")
        return region_of(node, scope), region_of(node, scope, is_loose=True)

    def _finding(self, typed: Region, given: str) -> Finding | bool:
        """A finding if they provably differ; else whether they provably do not."""
        is_proved = True
        assumptions = self._context.assumptions
        for inside, outside, is_claimed in ((typed, self._region, True), (self._region, typed, False)):
            for piece in _differences(inside, outside, assumptions):
                values = _witness(piece)
                is_proved = False
                if values is None:
                    continue
                where = ", ".join(f"{name} = {describe(value)}" for name, value in sorted(values.items()))
                message = f"It is {'not ' if is_claimed else ''}{self._quality}"
                if where:
                    message += f" at {where}, which the answer {'takes in' if is_claimed else 'leaves out'}"
                return Finding("region", given, self._text, f"{message}; expected {self._text}.")
        return is_proved

    def verdict(self, answer: object) -> Verdict:
        exact, loose = self._regions(answer, Scope(self._context))
        outcome = self._finding(exact, str(answer))
        if outcome is True:
            return Verdict("correct", "proved to give the same values.")
        if loose != exact:
            outcome = self._finding(loose, str(answer))
            if outcome is True:
                return ROUNDED
        if isinstance(outcome, Finding):
            return Verdict("wrong", "the answer differs from the exact condition.", (outcome,))
        return Verdict("undecided", "no value was found at which it differs, but there is no proof.")
