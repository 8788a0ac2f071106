"""Checks of work along the way: the form of a partial-fraction expansion, and a list of values at the start."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from symresp.algebra.rational import RationalFunction
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.numbers import number_verdict
from symresp.checking.slips.whole_answer import origin_of
from symresp.checking.typed.summands import summands_of
from symresp.checking.verdict import ROUNDED, Finding, Verdict
from symresp.equations.problem import condition_text
from symresp.errors import InvalidError
from symresp.model.signal import ExactSignal
from symresp.model.time_base import TimeBase
from symresp.parsing.answers import lists_values, parse_values
from symresp.parsing.formulas import parse_value
from symresp.printing.messages import describe
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.writers.text import to_text
from symresp.reading.constants import constant
from symresp.reading.lists import entries
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.syntax.tree import Node

_MAY_LIST_VALUES = re.compile(r"\[|matrix|array|brack|Matrix|0[^=]*=")  # what lacks these is not parsed twice


def _form_problem(function: RationalFunction, base: TimeBase) -> str | None:
    """In z, books write z/(z - p) as well as 1/(1 - p/z), so any numerator will do."""
    is_in_z = base.frequency.name == "z"
    factors = [factor for factor, _ in (function.reduced if is_in_z else function.factored).bottom]
    if len(factors) > 1:
        return "its denominator has more than one factor, so it splits further"
    if factors and not is_in_z and function.num.degree() >= factors[0].degree():
        return "its numerator must be of lower degree than the factor in its denominator"
    return None


def form_findings(answer: Answer) -> list[Finding]:
    """Each term must be a polynomial, or a lower-degree numerator over a power of one irreducible factor."""
    found = []
    for node in summands_of(answer.node, answer.variable):
        for _, function in answer.with_node(node).transform.top:
            if problem := _form_problem(function, answer.scope.base):
                typed = to_text(node)
                found.append(Finding("form", typed, "", f"{typed} is not a partial fraction: {problem}."))
    return found


def is_value_list(answer: object) -> bool:
    """Whether an answer is a list, or text that gives values at the start."""
    if not isinstance(answer, str):
        return isinstance(answer, list | tuple)
    return bool(_MAY_LIST_VALUES.search(answer)) and lists_values(answer)


def _by_order(answer: object, scope: Scope) -> dict[int, Node]:
    """From "1, 0, 10" or from "y(0+) = 1, y''(0+) = 10"."""
    if isinstance(answer, str):
        return parse_values(answer, scope.parameters)
    return {order: scope.tree(value, parse_value) for order, value in enumerate(entries(answer, "the values"))}


def check_values(
    answer: object, first_values: Callable[[int], list[Scalar]], before: Sequence[Scalar], name: str, scope: Scope
) -> Verdict:
    """`first_values` gives so many true values: the derivatives at 0⁺, or the first samples."""
    typed = _by_order(answer, scope)
    if not typed:
        raise InvalidError("the list of values is empty")
    true = first_values(max(typed) + 1)
    findings, is_rounded = [], False
    for order, node in typed.items():
        label = f"{name}[{order}]" if scope.base.is_discrete else condition_text((name, order), True)
        given, expected = to_text(node), describe(true[order])
        outcome = number_verdict(node, scalar_tree(true[order]), scope)
        is_rounded |= outcome == "rounded"
        if outcome == "undecided":
            return Verdict("undecided", f"{label} can be proved neither equal to {expected} nor different.")
        if outcome != "wrong":
            continue
        code, message = "initial-value", f"{label} is {expected}, not {given}."
        if order < len(before) and constant(node, scope) == before[order]:
            code, message = "zero-minus-as-zero-plus", f"{message} That is the value at 0⁻; the input makes it jump."
        findings.append(Finding(code, given, expected, message))
    if findings:
        where = "" if scope.base.is_discrete else " at 0⁺"
        return Verdict("wrong", f"not all values{where} are right.", tuple(findings))
    return ROUNDED if is_rounded else Verdict("correct", "each value is exactly right.")


def check_start(y: ExactSignal, answer: object, scope: Scope) -> Verdict:
    """The same for the start of a signal."""

    def first_values(count: int) -> list[Scalar]:
        return y.base.initial_values(y.transform.undelayed, count)

    origin = origin_of(y)
    if origin is None or y.base.is_discrete:
        return check_values(answer, first_values, (), "y", scope)
    return check_values(answer, first_values, origin.before, origin.name or "y", scope)
