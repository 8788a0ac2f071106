"""Sums of weighted functions of time: what is taken out of a bracket, and which term comes first."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile
from math import inf
from typing import NamedTuple

from flint import fmpq

from symresp.printing.formulas.common_factors import Divisions
from symresp.printing.formulas.growth import Spell
from symresp.printing.values.readability import bracket_effort, effort, factor_effort
from symresp.printing.values.scalar_trees import rational_number
from symresp.scalars.field import Element, Scalar, ScalarOrBall
from symresp.scalars.properties import constant_sign, is_constant, is_real, term_count
from symresp.syntax import tree
from symresp.syntax.fractions import over, split_fraction, times
from symresp.syntax.tree import Call, Neg, Node, Power, Product, Sum

_UNITY = fmpq(1)
_MOST_TERMS = 12  # with more in a weight, a gain would save too little to be worth the search
_SLACK = 1e-6  # against rounding, in a bound on an effort
_EXACT = (fmpq, Element)


class Summand(NamedTuple):
    """One term weight·scale·power·wave. The scale is a part of the coefficient that stays a tree."""

    weight: ScalarOrBall
    power: Node = tree.ONE
    wave: Node = tree.ONE
    scale: Node = tree.ONE


class Group(NamedTuple):
    """Summands under one envelope, such as an exponential, which is written once."""

    summands: Sequence[Summand]
    envelope: Node = tree.ONE
    oscillates: bool = False


def _opposite(total: Sum) -> Sum:
    return Sum(tuple(map(tree.negate, total.terms)))


def _is_power_of_time(term: Node) -> bool:
    """Whether time is in no function and in no exponent."""
    for part in tree.walk(term):
        varying = part.exponent if isinstance(part, Power) else part
        if isinstance(part, Call | Power) and tree.variable_of(varying):
            return False
    return True


def _angles(term: Node) -> set[Node]:
    return {tree.children(part)[0] for part in tree.walk(term) if tree.is_call(part, "cos", "sin", "cosh", "sinh")}


def _turned(total: Sum) -> Sum | None:
    """The sum reordered to begin with a positive term, or None if all its terms are negative.

    A polynomial turns to falling powers, and a sine goes before its cosine. If that does not help, the negative
    terms go to the end, as in e^t - t - 1.
    """
    terms = list(total.terms)
    negative = len(list(takewhile(lambda term: isinstance(term, Neg), terms)))
    if negative == len(terms):
        return None
    powers = len(list(takewhile(_is_power_of_time, terms)))
    terms[:powers] = reversed(terms[:powers])
    if powers > negative:
        return Sum(tuple(terms))
    first, second, *others = terms
    if negative == 1 and _angles(first) and _angles(first) == _angles(second):
        return Sum((second, first, *others))
    return Sum((*terms[negative:], *terms[:negative]))


def _sign_absorbed(term: Node) -> Node | None:
    """The term with its minus sign moved into a bracket: (2t - 1)·f for -(1 - 2t)·f."""
    if not isinstance(term, Neg) or not isinstance(term.operand, Product):
        return None
    factors = list(term.operand.factors)
    for place, factor in enumerate(factors):
        turned = _turned(_opposite(factor)) if isinstance(factor, Sum) and tree.variable_of(factor) else None
        if turned is not None and not isinstance(turned.terms[0], Neg):
            factors[place] = turned
            return Product(tuple(factors))
    return None


def positive_first(node: Node) -> Node:
    """The same sum, not beginning with a minus sign if that can be helped."""
    first, *others = node.terms if isinstance(node, Sum) else (node,)
    if not isinstance(first, Neg):
        return node
    absorbed = _sign_absorbed(first)
    if absorbed is not None:
        return tree.add([absorbed, *others])
    return (_turned(node) if isinstance(node, Sum) else None) or node


def bracketed(before: Node, inside: Node, after: Node) -> Node:
    """A product with a sum in it, whose first term is made positive."""
    if isinstance(inside, Sum) and isinstance(inside.terms[0], Neg):
        inside = Neg(_opposite(inside))
    elif tree.is_call(tree.unsigned(inside), "rootsum", "residues"):
        inside = tree.call("group", inside)
    return tree.multiply([before, inside, after])


class _Plan(NamedTuple):
    """The factors to take out of a whole sum, and then out of each of its groups."""

    gain: Scalar
    factors: list[Scalar]


@lru_cache(maxsize=512)
def _fraction_effort(top: int, bottom: int) -> float:
    return 0.0 if top == bottom else effort(rational_number(fmpq(top, bottom)))


def _has_bracket(group: Group) -> bool:
    return len(group.summands) > 1 and group.envelope is not tree.ONE


class Sums:
    """Writes groups with the factors taken out that make them easiest to read.

    A factor changes only coefficients and brackets, so those are all that is measured.
    """

    def __init__(self, spell: Spell, divisions: Divisions, in_decimals: bool) -> None:
        self._divisions = divisions
        self._spell = spell
        self._in_decimals = in_decimals

    def _divided(self, weight: ScalarOrBall, divisor: Scalar) -> ScalarOrBall:
        if divisor is _UNITY or not isinstance(weight, _EXACT):
            return weight
        return self._divisions.quotient(weight, divisor)

    def _factors(self, summands: Sequence[Summand], gain: Scalar) -> list[Scalar]:
        """The factors that might be taken out of a group, once the gain is out."""
        weights = []
        for summand in summands:
            weight = self._divided(summand.weight, gain)
            if summand.scale is not tree.ONE or not isinstance(weight, _EXACT):
                return []
            weights.append(weight)
        return self._divisions.factors(weights, self._in_decimals) if len(weights) > 1 else []

    def _coefficient(self, weight: ScalarOrBall) -> Node:
        """The tree of a coefficient with its sign in front: -(5 - √5), not √5 - 5."""
        node = self._spell(weight)
        if not isinstance(weight, Element) or isinstance(node, Neg) or term_count(weight) < 2:
            return node
        if is_constant(weight) and is_real(weight) and constant_sign(weight) < 0:
            return tree.negate(self._spell(-weight))
        return node

    def _effort(self, weight: ScalarOrBall) -> float:
        """The reading effort of a coefficient before a function, where a 1 is not written."""
        if isinstance(weight, fmpq) and not self._in_decimals:
            return _fraction_effort(abs(int(weight.p)), int(weight.q))
        node = tree.unsigned(self._coefficient(weight))
        return 0.0 if node is tree.ONE else factor_effort(node)

    def _effort_of_group(self, group: Group, divisor: Scalar, enough: float) -> float:
        """The reading effort of a group's coefficients. Counting stops once it is above `enough`."""
        total = 0.0
        for summand in group.summands:
            if total > enough:
                break
            is_bare = group.envelope is tree.ONE and summand.power is tree.ONE and summand.wave is tree.ONE
            total += self._effort(self._divided(summand.weight, divisor)) or (effort(tree.ONE) if is_bare else 0.0)
        return total

    def _best_factor(self, group: Group, gain: Scalar) -> Scalar:
        """The factor that reads best outside the bracket of a group."""
        factors = self._factors(group.summands, gain) if _has_bracket(group) else []
        if not factors:
            return _UNITY
        best: Scalar = _UNITY
        least = inf
        for factor in [*factors, _UNITY]:  # 1 is mostly the worst, and so comes last, but it wins a tie
            own = self._effort_with(group, gain, factor, least)
            if own < least or (own == least and factor is _UNITY):
                best, least = factor, own
        return best

    def _effort_with(self, group: Group, gain: Scalar, factor: Scalar, enough: float = inf) -> float:
        if factor is _UNITY:
            return self._effort_of_group(group, gain, enough)
        outside = self._effort(factor)
        return outside + self._effort_of_group(group, gain * factor, enough - outside + _SLACK)

    def _best_plan(self, groups: Sequence[Group], is_bracketed: bool) -> _Plan:
        summands = [summand for group in groups for summand in group.summands]
        is_one_bracket = len(groups) == 1 and _has_bracket(groups[0])
        is_long = any(isinstance(x.weight, Element) and term_count(x.weight) > _MOST_TERMS for x in summands)
        gains = [_UNITY] if is_one_bracket or is_long else [_UNITY, *self._factors(summands, _UNITY)]
        plans = [_Plan(gain, [self._best_factor(group, gain) for group in groups]) for gain in gains]
        if len(plans) == 1:
            return plans[0]
        inner_brackets = sum(map(_has_bracket, groups)) + sum([isinstance(x.power, Sum) for x in summands])
        bracket = 0.0 if is_bracketed else bracket_effort(inner_brackets)

        def effort_of(plan: _Plan) -> float:
            total = 0.0 if plan.gain is _UNITY else self._effort(plan.gain) + bracket
            for group, factor in zip(groups, plan.factors):
                total += self._effort_with(group, plan.gain, factor)
            return total

        return min(plans, key=effort_of)

    def _term(self, summand: Summand, divisor: Scalar, envelope: Node = tree.ONE) -> Node:
        coefficient = self._coefficient(self._divided(summand.weight, divisor))
        if summand.scale is not tree.ONE:
            top, bottom = split_fraction(summand.scale)
            coefficient = over(times(coefficient, top), bottom)
        term = tree.multiply((coefficient, summand.power, envelope, summand.wave))
        if isinstance(summand.power, Sum) and tree.unsigned(term) is summand.power:  # the t - 1 of 1 + (t - 1)
            return tree.multiply((coefficient, tree.call("group", summand.power)))
        return term

    def group(self, group: Group) -> Node:
        """The tree of a single group."""
        return self._group(group, _UNITY, self._best_factor(group, _UNITY))

    def _by_wave(self, summands: Sequence[Summand], divisor: Scalar) -> Node:
        """The sum with one polynomial before each cosine and sine, as in (3 - t²)·sin t - 3t·cos t."""
        terms = []
        for wave in dict.fromkeys(summand.wave for summand in summands):
            own = [self._term(x._replace(wave=tree.ONE), divisor) for x in summands if x.wave == wave]
            terms.append(bracketed(tree.ONE, tree.add(own), wave))
        return tree.add(terms)

    def _group(self, group: Group, gain: Scalar, factor: Scalar) -> Node:
        if len(group.summands) == 1:
            return self._term(group.summands[0], gain, group.envelope)
        divisor = gain if factor is _UNITY else gain * factor
        if group.oscillates and len({summand.wave for summand in group.summands}) < len(group.summands):
            inside = self._by_wave(group.summands, divisor)
        else:
            inside = tree.add([self._term(summand, divisor) for summand in group.summands])
        if not _has_bracket(group):
            return inside
        outside = tree.ONE if factor is _UNITY else self._coefficient(factor)
        if group.oscillates:
            return bracketed(tree.multiply([outside, group.envelope]), inside, tree.ONE)
        return bracketed(outside, inside, group.envelope)

    def total(self, groups: Sequence[Group], step: Node = tree.ONE, leads: bool = True) -> Node:
        """The sum of some groups, times a step. Unless it `leads` its formula, it follows another term."""
        gain, factors = self._best_plan(groups, is_bracketed=step is not tree.ONE)
        node = tree.add([self._group(group, gain, factor) for group, factor in zip(groups, factors)])
        if node is not tree.ZERO and (gain is not _UNITY or step is not tree.ONE):
            node = bracketed(tree.ONE if gain is _UNITY else self._coefficient(gain), node, step)
        return positive_first(node) if leads else node
