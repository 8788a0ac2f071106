"""Matching the typed terms with the true ones, so that one slip gives one finding."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import factorial

from flint import acb, fmpq

from symresp.checking.terms import RealTerm, merged
from symresp.checking.verdict import Finding
from symresp.printing.text import to_text
from symresp.syntax import tree
from symresp.syntax.tree import Node

_NEAR = {  # the aspect that differs: the code, and what is said of it
    "rate": ("exponent", "has the wrong exponent"),
    "frequency": ("frequency", "has the wrong frequency"),
    "delay": ("delay", "starts at the wrong time"),
    "power": ("exponent", "has the wrong power of t"),
    "shape": ("function", "has sine and cosine mixed up"),
}


@dataclass
class Slip:
    code: str
    problem: str
    typed: list[RealTerm]
    expected: list[RealTerm]
    mark: tuple[acb, ...]  # slips of one kind with the same mark are one slip

    @property
    def size(self) -> float:
        """How far off a coefficient is, relative to the true one."""
        if len(self.mark) != 1:
            return float("inf")
        return float(abs(self.mark[0] - 1).mid())


def spelled(nodes: Sequence[Node]) -> str:
    return to_text(tree.add(dict.fromkeys(nodes))) if nodes else ""


def finding(code: str, problem: str, typed: Sequence[Node], expected: Sequence[Node]) -> Finding:
    given, wanted = spelled(typed), spelled(expected)
    if given and wanted:
        return Finding(code, given, wanted, f"{given} {problem}; expected {wanted}.")
    return Finding(
        code, given, wanted, f"The {'impulse' if code == 'impulse' else 'term'} {given or wanted} {problem}."
    )


def unmatched(typed: Sequence[RealTerm], expected: Sequence[RealTerm]) -> tuple[list[RealTerm], list[RealTerm]]:
    """What is left of both sides once the terms that agree are taken out."""
    left, missing = list(typed), []
    for term in expected:
        alike = [x for x in left if x.is_like(term)]
        total = sum((x.coefficient for x in alike), acb(0))
        agreeing = (
            alike
            if total.overlaps(term.coefficient)
            else [x for x in alike if x.coefficient.overlaps(term.coefficient)][:1]
        )
        left = [x for x in left if x not in agreeing]
        if not agreeing:
            missing.append(term)
    return merged(left), missing


def _coefficient_slip(typed: RealTerm, expected: RealTerm) -> Slip:
    ratio = typed.coefficient / expected.coefficient
    code, problem, mark = "coefficient", "has the wrong coefficient", ratio
    if expected.shape == "delta":
        code, problem = "impulse", "has the wrong weight"
    elif typed.coefficient.overlaps(-expected.coefficient):
        code, problem = "sign", "has the wrong sign"
    elif expected.power > 1 and any(
        ratio.overlaps(acb(x)) for x in (factorial(expected.power), fmpq(1, expected.power + 1))
    ):
        code, problem, mark = ("factorial", "lacks the factor 1/k! that goes with t^k at a repeated pole", acb(0))
    return Slip(code, problem, [typed], [expected], (mark,))


def _near_slip(typed: RealTerm, expected: RealTerm) -> Slip | None:
    differences = typed.differences(expected)
    if len(differences) != 1 or (typed.shape == "delta") != (expected.shape == "delta"):
        return None
    code, problem = _NEAR[differences[0]]
    if typed.shape == "delta":
        code, problem = ("impulse", "is at the wrong time" if differences == ["delay"] else "has the wrong order")
    varied = (acb(getattr(x, differences[0] if differences[0] != "shape" else "frequency")) for x in (typed, expected))
    return Slip(code, problem, [typed], [expected], tuple(varied))


def _pair_off(
    extra: list[RealTerm], missing: list[RealTerm], judge: Callable[[RealTerm, RealTerm], Slip | None]
) -> list[Slip]:
    """Remove from both lists the pairs that the judge sees a slip in."""
    slips = []
    for typed in list(extra):
        slip = next(filter(None, (judge(typed, term) for term in missing)), None)
        if slip:
            slips.append(slip)
            extra.remove(typed)
            missing.remove(slip.expected[0])
    return slips


def _lone_slip(term: RealTerm, is_typed: bool) -> Slip:
    code = "impulse" if term.shape == "delta" else "extra-term" if is_typed else "missing-term"
    mark = (acb(term.delay), acb(term.rate), acb(term.frequency))
    return Slip(code, "does not belong" if is_typed else "is missing", [term] * is_typed, [term] * (not is_typed), mark)


def slips_between(typed: Sequence[RealTerm], expected: Sequence[RealTerm]) -> list[Slip]:
    extra, missing = unmatched(typed, expected)
    slips = _pair_off(extra, missing, lambda a, b: _coefficient_slip(a, b) if a.is_like(b) else None)
    slips += _pair_off(extra, missing, lambda a, b: _near_slip(a, b) if a.coefficient.overlaps(b.coefficient) else None)
    slips += _pair_off(extra, missing, _near_slip)
    slips += [_lone_slip(term, False) for term in missing] + [_lone_slip(term, True) for term in extra]
    joined: list[Slip] = []
    for slip in slips:
        same = next((other for other in joined if _is_same(other, slip)), None)
        if same:
            same.typed += slip.typed
            same.expected += slip.expected
        else:
            joined.append(slip)
    return joined


def _is_same(first: Slip, second: Slip) -> bool:
    """Whether two slips come from one typed term, or are the same change made twice."""
    if {x.sources for x in first.typed} & {x.sources for x in second.typed}:
        return True
    return (first.code, first.problem) == (second.code, second.problem) and all(
        map(acb.overlaps, first.mark, second.mark)
    )


def finding_of(slip: Slip) -> Finding:
    typed, expected = ([node for term in side for node in term.sources] for side in (slip.typed, slip.expected))
    return finding(slip.code, slip.problem, typed, expected)
