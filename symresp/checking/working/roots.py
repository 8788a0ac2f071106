"""Statements about the characteristic equation, its roots and the eigenvectors."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from symresp.algebra.linear import row_reduce
from symresp.checking.quantities.roots import Characteristic, RootSet
from symresp.checking.typed.arrays import entries_of, has_array
from symresp.checking.verdict import Finding, Verdict, worst
from symresp.checking.working.lines import Mark
from symresp.checking.working.links import Link
from symresp.checking.working.problem import Problem
from symresp.checking.working.values import Formula, as_fraction
from symresp.checking.working.world import World
from symresp.errors import SymrespError, UnsupportedError
from symresp.parsing.claims.nodes import Domain
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import polynomial_tree, scalar_tree
from symresp.printing.writers.text import to_text
from symresp.reading.constants import constant
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, coefficients_of, evaluate, monic, poly, product
from symresp.syntax import tree
from symresp.syntax.tree import Call, Name, Node

ROOT_LETTERS = ("r", "m", "lambda", "p", "D", "k", "alpha", "q", "gamma", "mu", "rho", "x")


def _divides(factor: Poly, whole: Poly) -> bool:
    return factor.degree() > 0 and (whole % factor).is_zero()


@dataclass
class Roots:
    """What the writer has said of the roots so far."""

    problem: Problem
    letter: str = ""  # of the last polynomial equation
    polynomial: Poly | None = None  # that equation
    is_true: bool = True  # and whether it was true
    values: list[Scalar] = field(default_factory=list)  # the roots given since
    case: Scalar | None = None  # the eigenvalue in hand
    has_slip: bool = False

    def _true_polynomials(self, letter: str) -> list[Poly]:
        """In s or z, a polynomial may as well be the top or the bottom of a transform."""
        problem = self.problem
        found = [problem.roots.polynomial] if problem.roots else []
        if letter == problem.base.frequency.name or not problem.is_response:
            functions = [x for y in problem.signals for x in y.signal.transform.top.terms.values()]
            found += [p for x in functions for p in (x.den, x.num) if not p.is_zero()]
        return found

    def _note_slip(self, writer: World, polynomial: Poly) -> None:
        problem, self.has_slip = self.problem, True
        writer.modes = polynomial
        if problem.roots is not None:
            true, own = (
                Formula(polynomial_tree(monic(p), problem.base.frequency, Numerals()), Domain.FREQUENCY)
                for p in (problem.roots.polynomial, polynomial)
            )
            writer.note_slip(Link(problem, true, own))

    def note_false_invariant(self, name: str, true: Node, typed: Node, writer: World) -> None:
        """A false "det" or "trace" of the problem's matrix goes into the writer's characteristic polynomial."""
        roots, scope = self.problem.roots, self.problem.scope()
        if roots is None or not roots.pencil:
            return
        right = monic(roots.polynomial)
        power, sign = (0, (-1) ** right.degree()) if name == "det" else (right.degree() - 1, -1)
        if right[power] - sign * constant(true, scope):
            return
        own = coefficients_of(right if self.is_true or self.polynomial is None else monic(self.polynomial))
        self.polynomial = poly([sign * constant(typed, scope) if k == power else x for k, x in enumerate(own)])
        self.is_true = False
        self._note_slip(writer, self.polynomial)

    def equation(self, node: Node, letter: str, place: int, writer: World, doubt: str) -> Mark:
        """The mark of node = 0. With a `doubt`, it cannot be wrong."""
        typed, earlier, was_true = as_fraction(node, letter, self.problem)[0], self.polynomial, self.is_true
        true = self._true_polynomials(letter)
        if typed.degree() < 1 or not true:
            raise UnsupportedError("it is not the characteristic equation of this problem")
        is_factor = earlier is not None and typed.degree() < earlier.degree() and _divides(typed, earlier)
        is_true = any(_divides(typed, p) for p in true) or _divides(true[0], typed) and not typed[0]
        if not is_factor:
            self.letter, self.polynomial, self.values, self.is_true = letter, typed, [], is_true
        if is_true:
            return Mark(place, "correct")
        if earlier is not None and not was_true and self.has_slip and _divides(typed, earlier):
            return Mark(place, "follows")
        is_own = self.problem.is_response and letter != self.problem.base.frequency.name
        is_own = is_own or (earlier is not None and was_true and earlier.degree() == typed.degree() > 1)
        is_own = is_own or (
            typed.degree() == true[0].degree() > 1 and not writer.bound and self.problem.roots is not None
        )
        verdict = Characteristic(true[0]).judge(self.problem.formula(tree.rename(node, {letter: Name("r_")}), False))
        if verdict.verdict != "wrong" or doubt or not is_own or typed.degree() < min(true[0].degree(), 2):
            if verdict:
                self.is_true = True
                return Mark(place, verdict.verdict)
            raise UnsupportedError(doubt or "it is not known which polynomial this is meant to be")
        self._note_slip(writer, typed)
        wanted = monic(earlier if earlier is not None and not was_true else true[0]) * typed.leading_coefficient()
        expected = polynomial_tree(wanted, Name(letter), Numerals())
        return Mark(place, "wrong", "", (_finding_on_polynomial(typed, wanted, letter),), expected)

    def _verdict(self, polynomial: Poly, values: Sequence[Node]) -> Verdict:
        roots = RootSet("the roots", polynomial, self.problem.known.context)
        verdicts = [roots.verdict([self.problem.formula(value, False)], False) for value in values]
        return worst(verdicts)

    def roots(self, node: Node, letter: str, place: int, writer: World, is_sure: bool) -> Mark:
        """The mark of one root or of a list. Unless `is_sure`, a value that is no root may be meant otherwise."""
        values = [x for row in entries_of(node) for x in row] if has_array(node) else [node]
        exact = [constant(value, self.problem.scope()) for value in values]
        self.case = exact[0] if len(exact) == 1 else None
        true = self._true_polynomials(letter)
        own = self.polynomial if self.polynomial is not None else next(iter(true), None)
        if own is None:
            raise UnsupportedError("the problem has no roots")
        earlier, self.values = self.values, list(dict.fromkeys([*self.values, *exact]))
        for polynomial in (x for x in true if x.degree() > 0):
            if verdict := self._verdict(polynomial, values):
                return Mark(place, verdict.verdict)
        verdict = self._verdict(own, values)
        if verdict and not self.is_true and not self.has_slip:
            raise UnsupportedError("it solves an equation that is undecided")
        if verdict or (self.has_slip and {*exact} <= {*earlier}):
            return Mark(place, "follows" if self.has_slip else "correct")
        if verdict.verdict != "wrong" or not is_sure:
            raise UnsupportedError("it is not known what this is a root of")
        typed = product(poly([-x, 1]) for x in self.values)
        self._note_slip(writer, typed if typed.degree() >= own.degree() else typed * own)
        equation = f"{to_text(polynomial_tree(own, Name(letter), Numerals()))} = 0"
        false = [x for x in values if not self._verdict(own, [x])]
        code, message = "root", f"{to_text(false[0])} does not solve {equation}."
        if self._verdict(own, [tree.Neg(x) for x in false]):
            code, message = "root-sign", f"{message[:-1]}; it has the wrong sign."
            expected = [tree.negate(x) if x in false else x for x in values]
            shown = expected[0] if len(expected) == 1 else Call("list", tuple(expected))
            return Mark(place, "wrong", "", (Finding(code, to_text(node), to_text(shown), message),), shown)
        return Mark(place, "wrong", "", (Finding(code, to_text(node), equation, message),))

    def _is_false_case(self, roots: RootSet) -> bool:
        return self.case is not None and bool(evaluate(roots.polynomial, self.case))

    def eigenvector(self, node: Node, root: Node | None, place: int, writer: World) -> Mark:
        """The mark of a vector, for this root or else for the one in hand."""
        roots, problem = self.problem.roots, self.problem
        if roots is None or not roots.pencil:
            raise UnsupportedError("the problem has no eigenvectors")
        root = root or (None if self.case is None else scalar_tree(self.case))
        vector = problem.formula(node, False)
        verdict = roots.vector_verdict(vector, None if root is None else vector.with_node(root))
        if verdict.verdict != "wrong":
            return Mark(place, verdict.verdict, verdict.reason)
        if roots.vector_verdict(vector, None):
            return Mark(place, "undecided", "it is an eigenvector, but for another eigenvalue.")
        had_slip, self.has_slip = self.has_slip, True
        writer.modes = writer.modes or roots.polynomial
        return Mark(place, "follows") if had_slip else Mark(place, "wrong", "", verdict.findings)

    def shifted_matrix(self, node: Node, place: int, writer: World) -> Mark:
        """The mark of M·v = 0, where M must have the null space of A − λI."""
        roots, scope = self.problem.roots, self.problem.scope()
        if roots is None or not roots.pencil or self.case is None:
            raise UnsupportedError("it is not known which eigenvalue this is for")
        typed = [[constant(x, scope) for x in row] for row in entries_of(node)]
        true = [[-evaluate(p, self.case) for p in row] for row in roots.pencil]
        if row_reduce(typed) == row_reduce(true):
            return Mark(place, "follows" if self._is_false_case(roots) else "correct")
        with suppress(SymrespError):
            if tree.has_decimals(node) or len(typed) != len(true) or self.has_slip:
                return Mark(place, "undecided", "it is not the matrix A − λI.")
        self.has_slip, writer.modes = True, writer.modes or roots.polynomial
        expected = Call("matrix", tuple(Call("list", tuple(map(scalar_tree, row))) for row in true))
        message = f"For the eigenvalue {to_text(scalar_tree(self.case))}, A − λI is {to_text(expected)}."
        return Mark(place, "wrong", "", (Finding("matrix", to_text(node), to_text(expected), message),), expected)


def _finding_on_polynomial(typed: Poly, wanted: Poly, letter: str) -> Finding:
    given, expected = (to_text(polynomial_tree(p, Name(letter), Numerals())) for p in (typed, wanted))
    differing = [k for k in range(max(typed.degree(), wanted.degree()) + 1) if typed[k] != wanted[k]]
    message = f"The characteristic equation is {expected} = 0, not {given} = 0."
    if all(typed[k] == -wanted[k] for k in differing):
        return Finding("sign", given, expected, f"{message} A term has the wrong sign.")
    return Finding("characteristic", given, expected, message)
