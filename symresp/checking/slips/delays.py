"""Slips with delays, found by repairing the answer and seeing whether that brings it closer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, product
from typing import NamedTuple

from symresp.checking.comparing.terms import Source
from symresp.checking.slips.findings import finding
from symresp.checking.slips.matching import Label, Matching
from symresp.checking.typed.summands import is_shift
from symresp.checking.verdict import Finding
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of, split_fraction
from symresp.syntax.tree import Name, Node

Match = Callable[[Sequence[Source]], Matching]  # holds summands against the truth
_MOST_ATTEMPTS = 300


class _Repair(NamedTuple):
    problem: str
    change: Callable[[Node], Node]


class Repaired(NamedTuple):
    """The summands after the repairs, and a finding for each repair."""

    summands: list[Source]
    findings: list[Finding]


def _steps(summand: Source, time: Name) -> tuple[Node, ...]:
    return tuple(x for x in tree.walk(summand.node) if tree.is_call(x, "step") and x != tree.call("step", time))


def _shift(summand: Node, elapsed: Node, time: Name) -> Node:
    """t - τ for every t, and for every other t ± c, outside the steps."""

    def rule(x: Node) -> Node | None:
        if tree.is_call(x, "step", "delta"):
            return x
        return elapsed if x == time or is_shift(x, time) else None

    return tree.rewrite(summand, rule)


def _switch_on(summand: Node, elapsed: Node) -> Node:
    top, bottom = split_fraction(tree.multiply([summand]))
    if isinstance(top, tree.Neg):
        return tree.negate(_switch_on(tree.divide(top.operand, bottom), elapsed))
    bare = [x for x in factors_of(top) if not tree.is_call(x, "step")]
    return tree.divide(tree.multiply([*bare, tree.call("step", elapsed)]), bottom)


def _delay(summand: Node, elapsed: Node, time: Name) -> Node:
    return _switch_on(_shift(summand, elapsed, time), elapsed)


def _repairs(shifts: Sequence[Node], time: Name) -> Iterator[_Repair]:
    for elapsed in shifts:
        yield _Repair(
            f"has {'an' if time.name in 'nx' else 'a'} {time.name} that is not shifted by the delay",
            partial(_shift, elapsed=elapsed, time=time),
        )
    for elapsed in shifts:
        yield _Repair("is not switched on at the delay", partial(_switch_on, elapsed=elapsed))
        yield _Repair("does not have the right delay", partial(_delay, elapsed=elapsed, time=time))


def _suspect_groups(summands: Sequence[Source], found: Matching, time: Name) -> list[list[Source]]:
    """The summands that share their steps with a suspect, and then each suspect alone."""
    unmatched = dict.fromkeys(source for term in found.extra for source in term.sources)
    suspects = [x for x in unmatched if not any(tree.is_call(part, "delta") for part in tree.walk(x.node))]
    groups = []
    for steps in dict.fromkeys(_steps(x, time) for x in suspects):
        groups.append([x for x in summands if _steps(x, time) == steps and (steps or x in suspects)])
    return groups + [[x] for x in suspects if [x] not in groups]


def _one_repair(summands: Sequence[Source], shifts: Sequence[Node], time: Name, match: Match) -> Repaired | None:
    """The first that makes each summand of a group right, and spoils nothing else."""
    before = match(summands)
    attempts = product(_suspect_groups(summands, before, time), _repairs(shifts, time))
    for group, repair in islice(attempts, _MOST_ATTEMPTS):
        mended = {x: Source(repair.change(x.node)) for x in group}
        changed = [x for x in group if mended[x].node != x.node]
        if not changed:
            continue
        repaired = [mended.get(x, x) for x in summands]
        after = match(repaired)
        still_wrong = {source for term in after.extra for source in term.sources}
        is_closer = len(after.extra) < len(before.extra) and len(after.missing) <= len(before.missing)
        right = {source for terms, meant in after.agreeing if meant for term in terms for source in term.sources}
        if is_closer and still_wrong.isdisjoint(mended.values()) and not right.isdisjoint(mended[x] for x in changed):
            label = Label("delay", repair.problem)
            return Repaired(repaired, [finding(label, [x.node for x in changed], [mended[x].node for x in changed])])
    return None


def repair_delays(summands: list[Source], shifts: Sequence[Node], time: Name, match: Match) -> Repaired:
    """Repair the summands whose delay is misplaced. `shifts` holds t - τ for each true delay τ."""
    findings: list[Finding] = []
    while shifts and (repaired := _one_repair(summands, shifts, time, match)):
        summands = repaired.summands
        findings += repaired.findings
    return Repaired(summands, findings)
