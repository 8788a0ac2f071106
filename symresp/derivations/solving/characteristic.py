"""The characteristic equation, its roots, and for a system the vector of each root."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from flint import fmpq

from symresp import limits
from symresp.algebra.echelon import determinant
from symresp.algebra.linear import polynomial_inverse
from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.factors import Factor, Line, Quadratic, Unsolved, factorize
from symresp.derivations.solving.operators import Operators
from symresp.derivations.writing.document import Words, by_count, listed, words
from symresp.derivations.writing.notation import boxed, column, distinct, equation, matrix, polynomial, scaled
from symresp.derivations.writing.page import Page
from symresp.equations.real_modes import Functions
from symresp.model.terms import Term
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ONE, ZERO, Poly, X, evaluate
from symresp.scalars.properties import J
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node, call

_MULTIPLES = {1: "", 2: " (double)", 3: " (triple)"}


def inverse_of(operators: Operators) -> tuple[list[list[Poly]], Poly]:
    """The adjugate and the determinant of a matrix that is known not to be singular."""
    limits.WORKED_ENTRIES.check(sum(not entry.is_zero() for row in operators for entry in row))
    inverse = polynomial_inverse(operators)
    assert inverse is not None
    adjugate, found = inverse
    point = next(fmpq(k) for k in count() if evaluate(found, fmpq(k)))  # one value shows if pivoting changed the sign
    sign = 1 if determinant([[evaluate(p, point) for p in row] for row in operators]) == evaluate(found, point) else -1
    return [[entry * sign for entry in row] for row in adjugate], found * sign


class Characteristic:
    """Writes the characteristic equation and the roots of a matrix of polynomials in d/dt."""

    def __init__(self, page: Page, operators: Operators) -> None:
        self._page = page
        self._operators = operators
        self.letter = Name(page.letters.fresh(*(("r", "m") if len(operators) == 1 else ()), "lambda", "r", "rho"))
        self._adjugate, self.polynomial = inverse_of(operators)
        factored = factorize(page, RationalFunction.of(ONE, self.polynomial))
        self.factors = factored.factors
        self._factored = RationalFunction(1) / factored.irreducible

    def _in_letter(self, node: Node) -> Node:
        return tree.rename(node, {self._page.base.frequency.name: self.letter})

    def _sides(self) -> list[Node]:
        """The polynomial, and its factors or its completed square."""
        page = self._page
        sides = [page.polynomial(self.polynomial, page.exact), page.rational(self._factored, page.exact)]
        first = self.factors[0] if self.factors else None
        if self.polynomial.degree() == 2 and isinstance(first, Quadratic) and first.centre:
            shifted = tree.raised(page.polynomial(X - first.centre, page.exact), 2)
            square = tree.add([shifted, page.exact(first.spread * first.spread)])
            if not self._factored.parameters:
                sides[1] = tree.multiply([page.exact(self.polynomial.leading_coefficient()), square])
        elif len(self._factored.top) == 1 and self.factors and self.factors[0].power == 1:
            del sides[1]
        return [self._in_letter(side) for side in sides]

    def _root(self, factor: Factor) -> Node | None:
        page = self._page
        if isinstance(factor, Line):
            return equation(self.letter, page.number(page.resolved(factor.pole)))
        if not isinstance(factor, Quadratic):
            return None
        spread = page.number(J * factor.spread)
        if not factor.centre:
            return equation(self.letter, call("either_sign", spread))
        return equation(self.letter, call("plus_minus", page.number(factor.centre), spread))

    def _named_roots(self) -> list[Words]:
        named = []
        for factor in self.factors:
            root = self._root(factor)
            if root is None:
                root = self._in_letter(self._page.polynomial(factor.polynomial))
                named.append(words("those of {}", root))
            else:
                named.append(words("{}{}", root, _MULTIPLES.get(factor.power, f" (multiplicity {factor.power})")))
        return named

    def _roots(self) -> Words:
        named = self._named_roots()
        is_single = len(named) == 1 and isinstance(self.factors[0], Line)
        return words("the root {}" if is_single else "the roots {}", listed(named))

    def state(self) -> None:
        """Write the equation and its roots. The sentence is left open."""
        page, sides = self._page, self._sides()
        if len(self._operators) == 1:
            page.say("The characteristic equation is")
        else:
            growth = page.base.growth_tree(self.letter, page.base.time)
            page.say("A constant vector times {} solves the homogeneous equations only if", growth)
            rows = [[polynomial(p, self.letter, page.exact) for p in row] for row in self._operators]
            sides.insert(0, call("determinant", matrix(rows)))
        page.show(equation(*distinct(*sides), tree.ZERO), mark=",")
        page.say("with {}.", self._roots())

    def state_eigenvalues(self, name: Node, pencil: Node) -> None:
        """Write the same for the matrix with this name, whose operators are the pencil A - λI."""
        page = self._page
        rows = [
            [tree.add([page.exact(p[0]), scaled(page.exact(p[1]), self.letter)]) for p in row]
            for row in self._operators
        ]
        page.say("The eigenvalues of {} are the roots of", name)
        sides = [call("determinant", boxed(pencil)), call("determinant", matrix(rows)), *distinct(*self._sides())]
        page.show(equation(*sides, tree.ZERO), mark=",")
        page.say("that is, {}.", listed(self._named_roots()))

    def explain_modes(self) -> None:
        """Say how the roots of one equation give its modes, where that is not plain."""
        page = self._page
        if page.base.is_discrete and any(isinstance(factor, Quadratic) for factor in self.factors):
            page.say("A complex pair gives powers of its modulus, times cosines and sines of multiples of its angle.")
        if any(factor.power > 1 for factor in self.factors):
            page.say("Each repetition of a root brings a further factor {}.", page.base.time)

    def _times(self, root: Scalar, vector: Sequence[Scalar]) -> Node:
        """The matrix at a root, times a vector, and what that gives."""
        page = self._page
        values = [[evaluate(p, root) for p in row] for row in self._operators]
        results = [sum((a * b for a, b in zip(row, vector)), fmpq(0)) for row in values]
        left = tree.Product((matrix([list(map(page.number, row)) for row in values]), column(map(page.number, vector))))
        return equation(left, column(map(page.number, results)))

    def vectors(self, modes: Sequence[Functions]) -> None:
        """Write the vector that belongs to each characteristic root of a system."""
        page = self._page
        rows: list[Node] = []
        chained: dict[Scalar, list[Poly]] = {}
        for factor in self.factors:
            if isinstance(factor, Line) and not page.digits:
                root = page.resolved(factor.pole)
                for vector in (self._polynomials(mode, root) for mode in modes):
                    degree = max(p.degree() for p in vector)
                    if degree == 0:
                        rows.append(self._times(root, [p[0] for p in vector]))
                    elif degree > 0:
                        chained[root] = vector
            elif isinstance(factor, Quadratic) and factor.power == 1 and not page.digits:
                rows.append(self._complex_vector(factor.centre + J * factor.spread))
        if rows:
            page.say(
                "At {} root, the vector is one that the matrix takes to zero:",
                by_count(len(self.factors), "this", "each"),
            )
            page.show(*rows)
        if any(isinstance(factor, Quadratic) for factor in self.factors):
            page.say(
                "One root of a complex pair will do, as both parts of its solution, real and imaginary, are solutions."
            )
        for root, vector in chained.items():
            self._chain(root, vector)
        if page.digits or any(
            not isinstance(x, Line) and (x.power > 1 or isinstance(x, Unsolved)) for x in self.factors
        ):
            page.say("Substituting each remaining mode fixes the ratios of the unknowns in it.")

    def _complex_vector(self, root: Scalar) -> Node:
        """Any column of the adjugate that is not zero will do."""
        columns = zip(*([evaluate(p, root) for p in row] for row in self._adjugate))
        vector = next(values for values in columns if any(values))
        first = next(filter(None, vector))
        return self._times(root, [value / first for value in vector])

    def _chain(self, root: Scalar, vector: Sequence[Poly]) -> None:
        """Write how the other modes are found for a repeated root that has too few vectors."""
        page, time = self._page, self._page.base.time
        page.say("The root {} has too few vectors,", equation(self.letter, page.number(root)))
        rows = enumerate(self._operators)
        is_first_order = all(p.degree() < 2 and p[1] == int(i == k) for i, row in rows for k, p in enumerate(row))
        if not is_first_order or max(p.degree() for p in vector) > 1:
            page.say("so its other modes have polynomials in {} in their place, which substitution fixes.", time)
            return
        slope, offset = Name(page.letters.kept("v", "a", "p")), Name(page.letters.kept("w", "b", "q"))
        growth = page.base.growth_tree(page.number(root), time)
        mode = tree.multiply([tree.add([tree.multiply([slope, time]), offset]), growth])
        page.say("so try {}, with such a vector for {}.", mode, slope)
        page.say("Then the matrix must take {} to {}:", offset, tree.negate(slope))
        page.show(self._times(root, [p[0] for p in vector]))

    def _polynomials(self, mode: Functions, root: Scalar) -> list[Poly]:
        """What multiplies the growth of a root in each unknown of a mode."""
        found = []
        for function in mode.values():
            term = Term.of(function, self._page.context)
            own = [x for index in range(len(term.fractions.factors)) for x in term.modes(index) or ()]
            found.append(next((x.polynomial for x in own if x.pole == root), ZERO))
        return found
