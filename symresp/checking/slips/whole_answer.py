"""Slips that concern the whole answer, and whether it satisfies the equation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb

from symresp.algebra.factoring import generators_in
from symresp.algebra.rational import RationalFunction
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.atoms import Atom
from symresp.checking.comparing.rounding import is_rounding
from symresp.checking.comparing.truth import Truth
from symresp.checking.comparing.values import plainly_differs
from symresp.checking.typed.decimals import RoundingIntervals
from symresp.checking.verdict import Finding
from symresp.equations.problem import condition_text
from symresp.model.origin import Origin
from symresp.model.signal import ExactSignal
from symresp.model.transform import DelaySum
from symresp.numeric.balls import ball_poly
from symresp.printing.messages import describe
from symresp.printing.writers.text import to_text
from symresp.scalars.generators import parameters_of
from symresp.scalars.precision import precision
from symresp.syntax import tree
from symresp.syntax.tree import Sum, has_decimals


class AgainstEquation(NamedTuple):
    """Whether an answer satisfies the one equation for t > 0, if that is known; and what it misses."""

    satisfies: bool | None
    findings: list[Finding]


def origin_of(y: ExactSignal) -> Origin | None:
    """The one equation behind a signal, if there is one."""
    return None if y.split is None else y.split.origin


def whole_answer_slips(answer: Answer, truth: Truth, loose: RoundingIntervals) -> list[Finding]:
    """Find the other questions to which the typed formula is the right answer."""
    messages = {}
    for code, message, other in truth.neighbours:
        if plainly_differs(answer, loose, other):
            continue
        if not answer.difference(other) or is_rounding(answer, other, loose):
            messages[code] = message
    return [Finding(code, to_text(answer.node), truth.text, message) for code, message in messages.items()]


def _is_rational(transform: DelaySum) -> bool:
    return not generators_in(p for _, function in transform for p, _ in function.top + function.bottom)


def _is_no_mode(atom: Atom[acb], origin: Origin) -> bool:
    """Whether an atom provably does not solve the homogeneous equation."""
    if atom.pole is None:
        return False
    operator = ball_poly(origin.operator)
    for _ in range(atom.power + 1):
        if not operator(atom.pole).contains(0):
            return True
        operator = operator.derivative()
    return atom.delay.real > 0


def _has_phase(answer: Answer) -> bool:
    """Whether it has no delay, and an angle that is not zero at the start."""
    parts = list(tree.walk(answer.node))
    angles = [angle for x in parts if tree.is_call(x, "sin", "cos") for angle in tree.children(x)]
    return any(isinstance(x, Sum) for x in angles) and not any(tree.is_call(x, "step") for x in parts)


def against_equation(answer: Answer, truth: Truth, gap: Sequence[Atom[acb]]) -> AgainstEquation:
    """Test an answer in its equation, unless rounding alone could break that. `gap` has atoms of the difference."""
    origin, unknown = origin_of(truth.signal), AgainstEquation(None, [])
    if origin is None or truth.base.is_discrete or truth.signal.is_endless:
        return unknown
    is_rounded = has_decimals(answer.node)
    with precision(answer.bits_against(truth)):
        plainly_fails = not parameters_of(origin.coefficients) and any(_is_no_mode(atom, origin) for atom in gap)
    if is_rounded and (plainly_fails or _has_phase(answer)):
        return unknown
    if plainly_fails and not origin.name:
        return AgainstEquation(False, [])
    if answer.transform.is_loop or (is_rounded and not _is_rational(answer.transform.top)):
        return unknown
    residual = answer.difference(truth).times(RationalFunction.of(origin.operator))
    satisfies = not residual.has_delays and (residual.undelayed.num % residual.undelayed.den).is_zero()
    if is_rounded and not satisfies:
        return unknown
    if not origin.name:
        return AgainstEquation(satisfies, [])
    findings = []
    if not satisfies:
        findings.append(Finding("equation", to_text(answer.node), "", "The answer does not satisfy the equation."))
    lead = "The answer satisfies the equation, but" if satisfies else "Also,"
    return AgainstEquation(satisfies, findings + _missed_conditions(answer, truth.signal, origin, lead))


def _missed_conditions(answer: Answer, y: ExactSignal, origin: Origin, lead: str) -> list[Finding]:
    count = len(origin.before)
    typed_values = y.base.initial_values(answer.transform.undelayed, count)
    true_values = y.base.initial_values(y.transform.undelayed, count)
    findings = []
    for order, (given, true, before) in enumerate(zip(typed_values, true_values, origin.before)):
        if given == true:
            continue
        source = f"{condition_text((origin.name, order), False)} = {describe(before)}"
        if order in origin.left_out:
            source = "the start from rest"
        elif before == true:
            source = f"the condition {source}"
        why = f"{source} requires"
        if origin.is_fitted:
            why = "the conditions require"
        elif before != true:
            why = f"{source} and the jump at {y.base.time.name} = 0 give"
        label = condition_text((origin.name, order), True)
        message = f"{lead} its {label} is {describe(given)}, where {why} {describe(true)}."
        findings.append(Finding("initial-condition", describe(given), describe(true), message))
    return findings
