"""The verdict on one formula for one signal."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from flint import acb

from symresp.checking.comparing.answer import OUT_OF_REACH, Answer
from symresp.checking.comparing.atoms import Atom
from symresp.checking.comparing.rounding import is_rounding, is_within_tolerance
from symresp.checking.comparing.truth import Truth
from symresp.checking.comparing.values import different_sample, different_value, plainly_differs, quick_gap
from symresp.checking.slips.term_by_term import term_findings
from symresp.checking.slips.whole_answer import against_equation, origin_of, whole_answer_slips
from symresp.checking.typed.decimals import RoundingIntervals
from symresp.checking.verdict import DIFFERS, ROUNDED, Finding, Verdict, undone
from symresp.model.discrete import first_index
from symresp.model.periodic import repetition_of
from symresp.printing.writers.text import to_text
from symresp.syntax import tree
from symresp.syntax.tree import Call

_NO_PROOF = "the answer agrees with the exact result wherever it was tried, but no proof of equality was found."


def _slips(answer: Answer, truth: Truth, loose: RoundingIntervals, by_terms: bool) -> list[Finding]:
    """Empty unless a difference is certified."""
    if by_terms:
        findings = term_findings(answer, truth)
        if findings or answer.is_transform:
            return findings
        sample = different_value(answer, truth) or different_sample(answer, truth)
        return [sample] if sample else []
    if not plainly_differs(answer, loose, truth) and not term_findings(answer, truth):
        return []
    expected = truth.transform_text
    return [Finding("transform", to_text(answer.node), expected, f"The transform is {expected}.")]


def _wrong(
    answer: Answer, truth: Truth, loose: RoundingIntervals, gap: Sequence[Atom[acb]], by_terms: bool
) -> Verdict | None:
    findings = _slips(answer, truth, loose, by_terms)
    if not findings:
        return None
    overall = whole_answer_slips(answer, truth, loose)
    if overall:
        findings = overall + findings if len(findings) == 1 and by_terms else overall
    satisfies, missed = against_equation(answer, truth, gap)
    return Verdict("wrong", DIFFERS, (*findings, *missed), satisfies)


def plain_verdict(answer: Answer, truth: Truth, by_terms: bool = True) -> Verdict:
    """Judge one formula. Without `by_terms`, a wrong transform gets one finding, which says what it should be."""
    reason = _NO_PROOF
    try:
        gap = quick_gap(answer, truth)
        if not gap and not answer.difference(truth):
            return Verdict(
                "correct", "proved equal in exact arithmetic.", (), True if origin_of(truth.signal) else None
            )
        loose = answer.loosened(truth)
        if is_rounding(answer, truth, loose):
            return ROUNDED
        if is_within_tolerance(answer, truth):
            return Verdict("rounded", "each coefficient, rate and delay is within the tolerance.")
        verdict = _wrong(answer, truth, loose, gap, by_terms)
        if verdict is not None:
            return verdict
    except OUT_OF_REACH as error:
        reason = f"no value was found to differ, but there is no proof: {error}."
    finding = different_value(answer, truth)
    return Verdict("wrong", DIFFERS, (finding,)) if finding else Verdict("undecided", reason)


def _one_period(answer: Answer, truth: Truth) -> Truth | None:
    """The first period of a periodic signal, if the answer is given in pieces over that alone."""
    if not truth.signal.is_endless or answer.is_transform or not tree.is_call(answer.node, "piecewise"):
        return None
    repetition = repetition_of(truth.signal)
    with suppress(*OUT_OF_REACH):
        is_within = all(answer.scope.order(delay, repetition.period) <= 0 for delay in answer.transform.top.terms)
        if is_within and not answer.transform.is_loop and not repetition.rest.transform.top:
            return truth.until(repetition.period)
    return None


def _first_index(answer: Answer) -> int:
    """The m of a sequence that is given for n ≥ m alone, and else 0."""
    match answer.node:
        case Call("piecewise", (_, condition)):
            return first_index(condition, answer.scope.base)
    return 0


def judge(answer: Answer, truth: Truth, as_fractions: bool = False, latest_start: int = 0) -> Verdict:
    """Judge a formula against the truth. A transform is compared term by term only as partial fractions.

    The range of a sequence may leave out the samples before `latest_start`.
    """
    by_terms = not answer.is_transform or (as_fractions and not truth.base.is_discrete)
    if period := _one_period(answer, truth):
        verdict = plain_verdict(answer, period)
        return replace(verdict, reason=f"over one period, {verdict.reason}")
    verdict = plain_verdict(answer, truth, by_terms)
    if not verdict and (first := _first_index(answer)):
        verdict = plain_verdict(answer, truth.starting_at(first))
        verdict = replace(verdict, reason=f"for {answer.variable.name} ≥ {first}, {verdict.reason}")
        if first > latest_start:
            verdict = undone(verdict, f"it leaves out the terms before {answer.variable.name} = {first}")
    foreign = sorted(answer.names - truth.signal.context.names)
    if verdict or not foreign:
        return verdict
    note = f"the answer has {', '.join(foreign)}, which the problem does not"
    if plain_verdict(answer.with_node(tree.rename(answer.node, dict.fromkeys(foreign, tree.ONE))), truth, by_terms):
        return Verdict("undecided", f"{note}; without that, as if it were a unit, it would be right.")
    return replace(verdict, reason=f"{verdict.reason} Note that {note}.")
