"""A system that text gives by lists: [1 3]/[1 2 5], tf([1 3], [1 2 5]) or zpk([-3], [-1, -2], 5)."""

from __future__ import annotations

from collections.abc import Callable

from symresp import limits
from symresp.parsing.lists import split_entries
from symresp.parsing.naming.labels import Chain
from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.vocabulary import Vocabulary
from symresp.parsing.structure.nodes import Expression, arguments_of, expression_of, factors_of
from symresp.syntax import tree
from symresp.syntax.tree import Node

ParseEntry = Callable[[str, frozenset[str]], Node]


def of_lists(chain: Chain, known: Vocabulary, parse_entry: ParseEntry) -> Node | None:
    """The quotient in s that the lists stand for. None for any other formula."""
    typed, operands = known.typed, chain.operands
    if "[" not in typed or len(operands) > 1 or len(operands[0].clauses) > 1:
        return None
    factors = factors_of(operands[0].clauses[0].sides[0])
    if len(factors) != 2:
        return None
    first, second = factors
    sides = arguments_of(second) if first.word in ("tf", "zpk") and first.is_bare and second.is_bare else []
    if second.operator == "/" and not second.is_negated and _is_list(expression_of(first), typed):
        sides = [expression_of(first), expression_of(second)]
    if first.word == "zpk" and len(sides) == 3:
        zeros, poles, gains = (_entries(side, known, parse_entry) for side in sides)
        if len(gains) != 1:
            raise known.error(first.start, "write zpk(zeros, poles, gain), with one number for the gain")
        typed.use(first.place)
        return tree.Ratio(tree.multiply([*gains, *map(_linear, zeros)]), tree.multiply(map(_linear, poles)))
    if first.word == "zpk" or len(sides) != 2 or not _is_list(sides[1], typed):
        return None
    typed.use(first.place)
    top, bottom = (reversed(_entries(side, known, parse_entry)) for side in sides)
    return tree.Ratio(
        *(tree.add(tree.multiply([c, tree.raised(tree.S, k)]) for k, c in enumerate(x)) for x in (top, bottom))
    )


def _linear(root: Node) -> Node:
    return tree.Sum((tree.S, tree.Neg(root)))


def _is_list(side: Expression, typed: str) -> bool:
    factors = factors_of(side)
    return len(factors) == 1 and factors[0].is_bare and typed[factors[0].start] == "["


def _entries(side: Expression, known: Vocabulary, parse_entry: ParseEntry) -> list[Node]:
    """Those of a list, each read on its own. One value is a list of one."""
    if not _is_list(side, known.typed):
        return [Namer(known).expression(side)]
    bracket = side[0].factors[0]
    known.typed.use_all(range(bracket.start, bracket.end))
    entries = split_entries(known.typed[bracket.start : bracket.end])
    limits.DEGREE.check(len(entries) - 1)
    return [parse_entry(entry, known.parameters) for entry in entries]
