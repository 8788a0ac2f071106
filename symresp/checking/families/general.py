"""The verdict on a general or a particular solution."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from symresp.checking.comparing.answer import OUT_OF_REACH, Answer
from symresp.checking.comparing.truth import Truth
from symresp.checking.families.constants import Part
from symresp.checking.families.membership import Comparison, Coverage, TrueFamily, TypedFamily, has_other_values
from symresp.checking.typed.summands import summands_of
from symresp.checking.verdict import ROUNDED, Finding, Verdict
from symresp.printing.writers.text import to_text
from symresp.syntax import tree
from symresp.syntax.tree import Name


def _listed(names: Sequence[str]) -> str:
    *others, last = [to_text(Name(name)) for name in dict.fromkeys(names)]
    return f"{', '.join(others)} and {last}" if others else last


def _vector_text(texts: Sequence[str], names: Sequence[str]) -> str:
    return texts[0] if len(names) == 1 else ", ".join(f"{to_text(Name(name))} = {x}" for name, x in zip(names, texts))


class _Wording:
    """The findings on one answer."""

    def __init__(self, typed: TypedFamily, true: TrueFamily) -> None:
        self._typed = typed
        self._true = true
        self._equations = "equation" if len(true.names) == 1 else "equations"

    def _quoted(self, constants: Sequence[str]) -> str:
        """The typed terms with these constants or, if there are none, those without any."""
        texts = []
        for answer in self._typed.answers:
            terms = summands_of(answer.node, answer.variable)
            if constants:
                terms = [x for x in terms if not tree.names(x).isdisjoint(constants)]
            elif self._typed.is_linear:
                terms = [x for x in terms if tree.names(x).isdisjoint(self._typed.constants)]
            texts.append(to_text(tree.add(terms)))
        return _vector_text(texts, self._true.names)

    def _true_text(self, truths: Sequence[Truth]) -> str:
        return _vector_text([truth.formula_text for truth in truths], self._true.names)

    def of_wrong_part(self, part: Part, fails_equations: bool) -> Finding:
        """Describe a part that is no solution. Without `fails_equations`, the conditions may be what it fails."""
        given = self._quoted(part.constants)
        if part.constants:
            problem = "cannot be added to a solution to give another"
            if fails_equations:
                problem = f"does not solve the homogeneous {self._equations}"
            return Finding("equation", given, "", f"The part {given} {problem}.")
        expected = self._true_text(self._true.particular)
        problem = f"does not solve the {self._equations}" if fails_equations else "is no solution"
        if not self._typed.constants:
            message = f"The answer {problem}"
        elif not self._typed.is_linear:
            message = f"For some values of the constants the answer {problem}"
        elif given == _vector_text(["0" for _ in self._true.names], self._true.names):
            message = "A particular solution is missing"
        else:
            message = f"The part without constants, {given}, {problem}"
        return Finding("equation", given, expected, f"{message}; one solution is {expected}.")

    def of_conditions(self) -> Finding:
        """Describe how an answer that solves the equations misses the conditions."""
        answers, constants = self._typed.answers, self._typed.constants
        given = _vector_text([to_text(answer.node) for answer in answers], self._true.names)
        expected = self._true_text(self._true.particular)
        when = f" for all values of {_listed(constants)}" if constants else ""
        which = "one" if self._true.modes else "the"
        message = f"The answer solves the {self._equations}, but does not meet the conditions{when}"
        return Finding("initial-condition", given, expected, f"{message}; {which} solution is {expected}.")

    def of_coverage(self, coverage: Coverage) -> list[Finding]:
        _, *directions = self._typed.parts
        findings = []
        for indices in coverage.dependent if coverage.missing else ():
            constants = [name for index in indices for name in directions[index].constants]
            message = f"The parts with {_listed(constants)} are dependent."
            if len(set(constants)) == 1:
                message = f"The constant {_listed(constants)} has no effect."
            findings.append(Finding("dependent", self._quoted(constants), "", message))
        for index in coverage.missing:
            mode = self._true_text(self._true.modes[index])
            findings.append(
                Finding("missing-mode", "", mode, f"The mode {mode} is missing: the answer has no free multiple of it.")
            )
        return list(dict.fromkeys(findings))


def _not_solutions(
    typed: TypedFamily, true: TrueFamily, comparison: Comparison, unconditioned: TrueFamily | None
) -> tuple[list[Finding], bool | None]:
    """The findings, and whether the answer satisfies the equations."""
    wording = _Wording(typed, true)
    if unconditioned is None:
        return [wording.of_wrong_part(typed.parts[index], False) for index in comparison.wrong_parts], None
    failing = Comparison(typed, unconditioned).wrong_parts
    if not failing:
        return [wording.of_conditions()], True
    return list(dict.fromkeys(wording.of_wrong_part(typed.parts[index], True) for index in failing)), False


def _nonlinear(typed: TypedFamily, dimension: int) -> Verdict:
    """All its members are solutions."""
    count = len(typed.constants)
    if count < dimension:
        message = f"The general solution needs {dimension} constants, but the answer has {count}."
        return Verdict("wrong", "not every solution is in it.", (Finding("missing-mode", "", "", message),), True)
    reason = "it solves the problem, but may not hold every solution: write each constant as a factor or a phase."
    return Verdict("undecided", reason, (), True)


def _verdict(
    typed: TypedFamily, true: TrueFamily, unconditioned: Callable[[], TrueFamily | None], wants_all: bool
) -> Verdict:
    comparison = Comparison(typed, true)
    coverage = comparison.coverage() if wants_all and typed.is_linear else Coverage([], [])
    lacking = _Wording(typed, true).of_coverage(coverage)
    if comparison.wrong_parts:
        findings, satisfies = _not_solutions(typed, true, comparison, unconditioned())
        reason = "it is not the general solution." if wants_all else "it is not a solution."
        return Verdict("wrong", reason, (*findings, *lacking), satisfies)
    if not comparison.is_exact and not typed.loose.boxes:
        return Verdict("undecided", "it is a solution wherever it was tried, but no proof was found.")
    if wants_all and not typed.is_linear and comparison.dimension:
        return _nonlinear(typed, comparison.dimension)
    if lacking:
        return Verdict("wrong", "not every solution is in it.", tuple(lacking), True if comparison.is_exact else None)
    if not comparison.is_exact:
        return ROUNDED
    reason = "proved to solve the problem and to hold every solution." if wants_all else "proved to be a solution."
    if coverage.dependent:
        reason += " It has more constants than it needs."
    return Verdict("correct", reason, (), True)


def family_verdict(
    answers: Sequence[Answer],
    constants: Sequence[str],
    true: TrueFamily,
    unconditioned: Callable[[], TrueFamily | None],
    wants_all: bool,
) -> Verdict:
    """Judge a family: each member must be a solution and, with `wants_all`, each solution must be a member.

    `unconditioned` gives the solutions of the equations alone, which tell what a wrong part fails at.
    """
    typed = TypedFamily(answers, constants, true.particular[0])
    try:
        return _verdict(typed, true, unconditioned, wants_all)
    except OUT_OF_REACH as error:
        if has_other_values(answers, true):
            finding = Finding("value", "", "", "No solution has the values that the answer has at some trial times.")
            return Verdict("wrong", "it is not a solution.", (finding,))
        return Verdict("undecided", f"there is no proof either way: {error}.")
