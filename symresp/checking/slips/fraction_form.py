"""Whether a sum has the form of a partial-fraction expansion."""

from __future__ import annotations

from symresp.algebra.rational import RationalFunction
from symresp.checking.comparing.answer import Answer
from symresp.checking.typed.summands import summands_of
from symresp.checking.verdict import Finding
from symresp.model.time_base import TimeBase
from symresp.printing.writers.text import to_text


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
    """Find the terms that are neither polynomials nor proper fractions over a power of one irreducible factor."""
    found = []
    for node in summands_of(answer.node, answer.variable):
        for _, function in answer.with_node(node).transform.top:
            if problem := _form_problem(function, answer.scope.base):
                typed = to_text(node)
                found.append(Finding("form", typed, "", f"{typed} is not a partial fraction: {problem}."))
    return found
