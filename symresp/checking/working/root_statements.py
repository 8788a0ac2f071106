"""Which statements are about the characteristic equation, its roots or the eigenvectors."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

from symresp.checking.typed.arrays import entries_of, has_array
from symresp.checking.working.chains import Chain, Side, reason_of
from symresp.checking.working.definitions import Definitions
from symresp.checking.working.lines import Mark
from symresp.checking.working.problem import Problem
from symresp.checking.working.reviewer import Reviewer
from symresp.checking.working.roots import ROOT_LETTERS, Roots
from symresp.checking.working.values import as_fraction
from symresp.errors import SymrespError, UnsupportedError
from symresp.parsing.working.sides import Head
from symresp.parsing.working.statements import Span, Statement
from symresp.syntax import tree
from symresp.syntax.names import stem_and_subscript
from symresp.syntax.tree import Applied, Node, Product

ROOT_WORDS = frozenset("root roots eigenvalue eigenvalues pole poles".split())
_OF_THE_EQUATION = frozenset("characteristic auxiliary aux char eigenvalues roots poles".split())
_VECTORS = ("v", "xi", "u", "k", "K", "w", "eta")


@dataclass
class RootStatements:
    """Hands such statements to `Roots`, and adds to the calculation's `marks` and `results`."""

    problem: Problem
    _reviewer: Reviewer
    _definitions: Definitions
    _roots: Roots
    marks: list[Mark]
    results: list[tuple[str, Span]]

    def takes(self, chain: Chain, sides: list[Side], statement: Statement, words: set[str], doubt: str) -> bool:
        """Mark a statement if it is about the roots. `words` are those of its sentence so far."""
        problem, roots = self.problem, self._roots
        head, last = chain.head, sides[-1]
        if {*statement.relations} != {"="} or not last.readings:
            return False
        frequency, name = problem.base.frequency.name, head.head.name if head.head and not head.head.variable else ""
        if head.readings == (problem.base.frequency,):
            name = frequency
        stem = stem_and_subscript(name)[0] if name else ""
        if name and name not in self._reviewer.fixed and not tree.names(last.node) & problem.base.variables:
            if stem in _VECTORS and has_array(last.node) and problem.roots and problem.roots.pencil:
                return self._add_vector(name, sides)
            if stem in ("r", "m", "lambda", roots.letter, frequency, "p"):
                return self._add_roots(chain, name, stem, sides, statement, doubt)
        if self._is_null_vector(head, sides):
            return True
        return self._is_polynomial_equation(chain, sides, words)

    def _add_roots(
        self, chain: Chain, name: str, stem: str, sides: list[Side], statement: Statement, doubt: str
    ) -> bool:
        roots, problem = self._roots, self.problem
        is_list = has_array(sides[-1].node)
        is_point = stem == problem.base.frequency.name and name == stem and not is_list
        is_named = bool(ROOT_WORDS.intersection(statement.lead[-3:]))
        if (
            is_point
            and not is_named
            and not (
                roots.letter == stem
                and roots.polynomial is not None
                and len(roots.values) < roots.polynomial.degree()
                and not self._reviewer.fixed
            )
        ):
            return True  # s = -2, where a value is to be put in
        is_sure = (
            stem == roots.letter
            or (problem.is_response and (stem == "lambda" or (is_list and stem in "rm")))
            or (is_named and stem != "r")
        )
        is_sure = is_sure and not (stem == problem.base.frequency.name and roots.letter != stem and not is_named)
        if not problem.roots and not problem.signals:
            return False
        for side in sides:
            self.add_root(side, stem, is_sure and not doubt)
        chain.defines = None
        if name != stem and not is_list:
            with suppress(SymrespError):
                self._definitions.define(Head(name), sides[-1].node)
        self.results.append((chain.head.span.text, sides[-1].span))
        return True

    def add_root(self, side: Side, letter: str, is_sure: bool) -> None:
        reviewer = self._reviewer
        try:
            value = reviewer.writer.evaluator().value(side.node)
            if letters := self.problem.letters_in(value):
                raise UnsupportedError(f"nothing before it fixes {', '.join(sorted(letters))}")
            is_sure = is_sure and not self.problem.letters_in(side.node)
            self._add(self._roots.roots(value, letter, side.span.start, reviewer.writer, is_sure))
        except SymrespError as error:
            self.marks.append(Mark(side.span.start, "undecided", f"{reason_of(error)}."))

    def _add_vector(self, name: str, sides: list[Side]) -> bool:
        writer, subscript = self._reviewer.writer, stem_and_subscript(name)[1]
        value = writer.evaluator().value(sides[-1].node)
        letters = self.problem.letters_in(value)
        if letters or min(len(rows := entries_of(value)), len(rows[0])) > 1:
            return False
        root = next(
            (x for own, x in writer.equations.values.items() if stem_and_subscript(own) == ("lambda", subscript)), None
        )
        self._add(self._roots.eigenvector(value, root, sides[-1].span.start, writer))
        if subscript:
            self._definitions.define(Head(name), value)
        return True

    def _is_null_vector(self, head: Side, sides: list[Side]) -> bool:
        """M·v = 0, for a matrix of numbers and an open vector."""
        problem = self.problem
        if not head.readings or not isinstance(head.node, Product) or len(head.node.factors) != 2 or len(sides) != 1:
            return False
        matrix, vector = head.node.factors
        zeros = [x for row in entries_of(sides[0].node) for x in row] if has_array(sides[0].node) else [sides[0].node]
        if (
            not has_array(matrix)
            or problem.letters_in(matrix)
            or not problem.letters_in(vector)
            or {*zeros} != {tree.ZERO}
        ):
            return False
        self._add(self._roots.shifted_matrix(matrix, head.span.start, self._reviewer.writer))
        return True

    def _is_polynomial_equation(self, chain: Chain, sides: list[Side], words: set[str]) -> bool:
        """Such as r² − r − 6 = (r − 3)(r + 2) = 0. Without the "= 0" it may be an identity, which links judge."""
        problem, reviewer = self.problem, self._reviewer
        every = [x for x in (*chain.sides[-1:], *sides) if x.readings and not (x.head and x.head.variable)]
        try:
            if any(
                reviewer.writer.key_of(x) and problem.names.signals[x.name].key not in problem.names.own
                for side in every
                for x in tree.parts_of_kind(side.node, Applied)
            ):
                return False
            values = [reviewer.writer.evaluator().value(x.node) for x in every]
            values = [tree.rename(x, {}) for x in values]
        except SymrespError:
            return False
        names = set().union(*map(tree.names, values)) - problem.parameters
        if (
            len(names) != 1
            or len(every) < 2
            or any(map(has_array, values))
            or problem.letters_in(*(x.node for x in every)) & reviewer.fixed
        ):
            return False
        (letter,) = names
        if letter not in (*ROOT_LETTERS, problem.base.frequency.name) or not tree.mentions(values[0], letter):
            return False
        try:
            fractions = [as_fraction(x, letter, problem) for x in values]
        except SymrespError:
            return False
        is_set_to_number = not tree.mentions(values[-1], letter)
        tops = [top for top, _ in fractions]
        is_identity = len({(x.degree(), x.leading_coefficient()) for x in tops}) == 1
        is_frequency = letter == problem.base.frequency.name
        if not is_set_to_number and is_frequency and not is_identity:
            with suppress(SymrespError):
                return not any(bottom.degree() for _, bottom in fractions) and self._is_true_equation(
                    values, letter, every[-1]
                )
            return False
        if is_frequency and (
            not is_set_to_number or any(bottom.degree() for _, bottom in fractions[:-1]) and values[-1] != tree.ZERO
        ):
            return False
        other = values[-1] if is_set_to_number or not is_identity else tree.ZERO
        count = len(values) - (other is values[-1])
        is_usual = letter in ("r", "m", "lambda", "D") or (letter == self._roots.letter and not is_frequency)
        is_shaped = max(x.degree() for x in tops) > 1 and (other == tree.ZERO or not is_set_to_number)
        is_meant = is_usual or is_shaped or words & _OF_THE_EQUATION
        doubt = chain.doubt or ("" if is_meant else f"it is not certain what {letter} stands for")
        for index, (side, value) in enumerate(zip(every[:count], values)):
            place = max(
                side.span.start, sides[0].span.start if not self.marks or chain.sides[-1] is not chain.head else 0
            )
            is_same = index > 0 and fractions[index] == fractions[index - 1]
            if is_same and other is not values[-1]:
                self.marks.append(
                    Mark(place, "follows" if self._roots.has_slip and not self._roots.is_true else "correct")
                )
            try:
                mark = self._roots.equation(tree.add([value, tree.Neg(other)]), letter, place, reviewer.writer, doubt)
            except SymrespError as error:
                mark = Mark(place, "undecided", f"{reason_of(error)}.")
            if other is values[-1] or mark.verdict != "undecided" or (index and not is_same):
                self._add(mark)
        chain.sides, chain.last, chain.anchor = [sides[-1]], sides[-1], sides[-1]
        if other is values[-1]:
            chain.sides, chain.last, chain.anchor = [every[-2]], every[-2], every[-2]
        chain.defines = None
        return True

    def _is_true_equation(self, values: list[Node], letter: str, side: Side) -> bool:
        """Whether z² = z + 1 is the characteristic equation, and no identity that fails."""
        roots = self.problem.roots
        top, _ = as_fraction(tree.add([values[0], tree.Neg(values[-1])]), letter, self.problem)
        if roots is None or top.degree() != roots.polynomial.degree() or not (top % roots.polynomial).is_zero():
            return False
        self._add(
            self._roots.equation(
                tree.add([values[0], tree.Neg(values[-1])]), letter, side.span.start, self._reviewer.writer, ""
            )
        )
        return True

    def _add(self, mark: Mark) -> None:
        self.marks.append(self._reviewer.noted(mark))
