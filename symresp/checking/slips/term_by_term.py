"""The slips of a wrong answer, term by term. Each rests on a difference that ball arithmetic has certified."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import acb

from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.atoms import Atom, ball_atoms, enclosed
from symresp.checking.comparing.terms import RealTerm, Source, real_terms
from symresp.checking.comparing.truth import Truth
from symresp.checking.slips.delays import repair_delays
from symresp.checking.slips.findings import findings_of
from symresp.checking.slips.matching import Matching, Namer, matching, slips_of
from symresp.checking.typed.decimals import most_digits
from symresp.checking.typed.summands import summands_of
from symresp.checking.verdict import Finding
from symresp.errors import UnsupportedError
from symresp.printing.style import DEFAULT_DIGITS
from symresp.scalars.generators import Point
from symresp.scalars.precision import precision
from symresp.syntax.tree import Node


class _Comparison:
    """At one point and one precision. If `forgiving`, a term whose decimals may be roundings is no slip."""

    def __init__(self, answer: Answer, truth: Truth, point: Point, forgiving: bool) -> None:
        self._answer = answer
        self._truth = truth
        self._point = point
        self._forgiving = forgiving
        self._expected = truth.terms(point, answer.is_transform, max(DEFAULT_DIGITS, most_digits(answer.node)))
        self._terms: dict[Node, list[RealTerm]] = {}

    def _atoms(self, summand: Answer) -> list[Atom[acb]]:
        point = self._point
        loose = summand.loosened(self._truth) if self._forgiving else None
        quick = summand.quick_atoms(self._truth, loose)
        if quick is not None:
            return quick
        try:
            if loose is None:
                return [enclosed(atom, point) for atom in summand.atoms(self._truth)]
            anywhere: Point = {**point, **loose.balls()}
            return [enclosed(atom, anywhere) for atom in summand.in_unknowns(loose).atoms(self._truth)]
        except UnsupportedError:  # perhaps only because roots have no closed form
            return ball_atoms(summand.terms(self._truth), point)

    def _typed(self, summands: Sequence[Source]) -> list[RealTerm]:
        found = []
        for source in summands:
            if source.node not in self._terms:
                atoms = self._atoms(self._answer.with_node(source.node))
                self._terms[source.node] = real_terms(atoms, self._truth.base, source)
            found += [replace(term, sources=(source,)) for term in self._terms[source.node]]
        return found

    def _match(self, summands: Sequence[Source]) -> Matching:
        return matching(self._typed(summands), self._expected)

    def _has_other_shifts(self, summands: Sequence[Source]) -> bool:
        """A sequence can be written with other shifts and unit samples, so its terms then tell nothing."""
        typed, true = (
            {float(term.delay) for term in terms if term.shape != "delta"}
            for terms in (self._typed(summands), self._expected)
        )
        return typed != true and typed | true != {0.0}

    def findings(self) -> list[Finding]:
        answer, truth = self._answer, self._truth
        typed = list(map(Source, summands_of(answer.node, answer.variable)))
        shifts = truth.shifts if self._forgiving and not answer.is_transform else []
        summands, repairs = repair_delays(typed, shifts, truth.base.time, self._match)
        found = self._match(summands)
        slips = slips_of(found, Namer(truth.base, answer.is_transform))
        if truth.base.is_discrete and slips and (repairs or self._has_other_shifts(summands)):
            return []
        return repairs + findings_of(slips, found, answer.is_transform, worst_only=not self._forgiving)


def term_findings(answer: Answer, truth: Truth) -> list[Finding]:
    """Find the wrong terms. If each could be a rounding but not all at once, name the worst."""
    bits = answer.bits_against(truth)
    for working in (bits, 16 * bits):
        for point in answer.points(truth):
            for forgiving in (True, False):
                with precision(working):
                    found = _Comparison(answer, truth, point, forgiving).findings()
                if found:
                    return found
    return []
