"""`Question`: a problem that is derived once, and then judges any number of answers."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace

from flint import fmpq

from symresp import doubts
from symresp.checking.claims.judge import Judge, Judged
from symresp.checking.claims.names import Quantities
from symresp.checking.claims.objects import ObjectReader
from symresp.checking.quantities.quantity import Quantity
from symresp.checking.quantities.vectors import Component
from symresp.checking.verdict import Verdict, undone
from symresp.errors import InvalidError, SymrespError
from symresp.parsing.claims.nodes import Claim, Domain
from symresp.parsing.claims.reading import parse_claims
from symresp.printing.writers.text import to_text
from symresp.reading.assumptions import conditions_of
from symresp.reading.constants import read_scalar
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.tree import Node, Relation

KINDS = ("signal", "transform", "partial-fractions", "initial-values", "general", "particular")


def require_kind(kind: str | None) -> None:
    """Refuse an unknown kind of answer."""
    if kind not in (None, *KINDS):
        raise InvalidError(f"kind must be one of {', '.join(KINDS)}, not {kind!r}")


def read_tolerance(tolerance: object) -> fmpq | None:
    """A relative tolerance such as 0.02 or "2%"."""
    if tolerance is None:
        return None
    is_percentage = isinstance(tolerance, str) and tolerance.rstrip().endswith("%")
    value = None
    with suppress(SymrespError):
        value = read_scalar(str(tolerance).rstrip()[:-1] if is_percentage else tolerance, Scope())
    if not isinstance(value, fmpq) or not 0 <= value < (100 if is_percentage else 1):
        raise InvalidError(f"the tolerance is relative, from 0 to below 1, such as 0.02 or 2%; {tolerance!r} is not")
    return value / 100 if is_percentage else value


class Question:
    """The quantities of a problem, and the tolerance that its answers have."""

    stated = ""  # the text of the problem, whose names a calculation may use

    def __init__(self, quantities: Quantities, tolerance: object = None) -> None:
        self.quantities = quantities
        self.takes_lists = quantities.takes_lists
        self.tolerance = read_tolerance(tolerance)

    def quantity(self, text: str) -> Quantity:
        """The quantity that a name, some words or a formula in names stand for, such as "y(1)" or "eigenvalues"."""
        scope = self.scope()
        (claim, *_), _ = parse_claims(f"{text} = 0", scope.parameters, self.quantities.glossary)
        return Judge(self.quantities, scope).quantity(claim)

    def asking(self, text: str) -> Question:
        """The same problem, where a bare answer claims to be this quantity, and is complete if it gives it."""
        subject = self.quantity(text)
        names = [entry.name for entry in subject.entries] if isinstance(subject, Component) else [subject.name]
        is_transform = isinstance(subject, Component) and subject.entries[0].is_transform
        default = Domain.FREQUENCY if is_transform else self.quantities.default
        asked = copy(self)
        asked.quantities = replace(self.quantities, subject=subject, asked=[names], default=default, insists=False)
        return asked

    def prepare(self) -> None:
        """Derive now what the verdicts will need, so that it counts against no answer's time."""
        self.quantities.subject.prepare()

    def scope(self) -> Scope:
        """A fresh scope for one answer."""
        return Scope(self.quantities.context, parameters=self.quantities.synonyms, allow_past=True)

    def verdict(self, answer: object) -> Verdict:
        """The verdict on a whole answer. One that cannot be read is an error."""
        if not isinstance(answer, str):
            scope = self.scope()
            return self._whole(self.judged(ObjectReader(scope, self.quantities.glossary).claims(answer), scope))
        printed = self.quantities.printed
        if printed and "\n" in answer and answer.split() in (text.split() for text in printed()):
            return Verdict("correct", "it is the exact result as symresp prints it.")
        return self._whole(self.judged_text(answer))

    def judged_text(self, text: str) -> Judged:
        """The claims of a text. Before they are called wrong, the other plausible readings are tried."""
        scope, glossary, text = self.scope(), self.quantities.glossary, self.quantities.respelled(text)
        with doubts.collected() as doubted:  # they are about this reading, which may not be the one that stands
            claims, others = parse_claims(text, scope.parameters, glossary)
        found = self.judged(claims, scope)
        for reading in others if not found.verdict else ():
            with suppress(SymrespError), doubts.collected():
                claims, _ = parse_claims(text, scope.parameters, glossary, reading.key)
                other = self.judged(claims, self.scope())
                has_second_formula = any(len(claim.sides) > 2 - bool(claim.label) for claim in claims)
                if other.verdict and (not reading.advice or has_second_formula):
                    return other
                if other.verdict:
                    return other._replace(verdict=Verdict("undecided", f"{reading.advice}, and it is right."))
        for doubt in doubted:
            doubts.warn(doubt)
        return found

    def judged(self, claims: Sequence[Claim], scope: Scope) -> Judged:
        """Some claims together, under the conditions that they state."""
        found = Judge(self.quantities, scope, self.tolerance).judged(claims)
        conditions = [
            x for claim in claims if claim.relations or claim.label or _is_formula(claim) for x in claim.conditions
        ]
        if not conditions:
            return found
        conditions = [tree.rename(x, dict(self.quantities.synonyms)) for x in conditions]
        known = self.quantities.context.names | self.quantities.context.assumptions.parameters | scope.base.variables
        constants = {name for claim in claims for side in claim.sides for name in tree.names(side.node)} - known
        constants -= self.quantities.synonyms.keys()
        for condition in conditions:
            if found.verdict and tree.names(condition) & constants:
                reason = f"{to_text(condition)} restricts a constant, so the answer may not hold every solution."
                return found._replace(verdict=Verdict("undecided", reason))
        return found if found.verdict else self._under(conditions, claims) or found

    def _under(self, conditions: list[Node], claims: Sequence[Claim]) -> Judged | None:
        """Claims that fail in general may hold where their conditions do."""
        listed = ", ".join(map(to_text, conditions))
        if not all(map(tree.is_inequality, conditions)):
            return Judged(
                Verdict("undecided", f"a claim for {listed} cannot be checked; give that with the problem."),
                frozenset(),
            )
        with suppress(SymrespError):
            scope = self.scope()
            scope.assume(
                x
                for condition in conditions
                if isinstance(condition, Relation)
                for x in conditions_of(condition, scope)
            )
            verdict = Judge(self.quantities, scope, self.tolerance).judged(claims).verdict
            if verdict:
                return Judged(undone(verdict, f"it holds only for {listed}"), frozenset())
            if verdict.verdict == "undecided":
                return Judged(verdict, frozenset())
        return None

    def _whole(self, judged: Judged) -> Verdict:
        """Claims that are true but too little are no answer."""
        verdict, asked = judged.verdict, self.quantities.asked or [[self.quantities.subject.name]]
        absent = min(([name for name in names if name not in judged.given] for names in asked), key=len)
        missing = ", ".join(absent)
        if verdict and not verdict.complete:
            verdict = Verdict("undecided", f"it is true, but {verdict.missing}.", verdict.findings)
        elif verdict and absent and self.quantities.insists:
            verdict = Verdict("undecided", "it is true, but not the kind of answer that is asked for.")
        if verdict.complete and not absent:
            return verdict
        return replace(verdict, complete=not absent, missing=missing)


def _is_formula(claim: Claim) -> bool:
    return bool(claim.sides) and not isinstance(claim.sides[0].node, tree.Applied)
