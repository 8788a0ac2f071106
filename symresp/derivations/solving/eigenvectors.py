"""The eigenvalues and eigenvectors of a first-order system, and the solutions that they give."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.echelon import Echelon
from symresp.derivations.fractions.factors import Line, Quadratic
from symresp.derivations.solving.characteristic import Characteristic
from symresp.derivations.solving.waves import vector_formula, wave_of
from symresp.derivations.writing.document import by_count, in_words, listed
from symresp.derivations.writing.notation import bold, column, equation, matrix, scaled
from symresp.derivations.writing.page import Page
from symresp.equations.real_modes import Functions
from symresp.errors import UnsupportedError
from symresp.model.waveform import Waveform
from symresp.scalars.field import Scalar, total
from symresp.scalars.polynomials import ZERO, Poly, poly
from symresp.scalars.properties import J, conjugate, conjugate_poly, real_and_imaginary
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of, times
from symresp.syntax.tree import Name, Node, Product, call

Vector = list[Scalar]
_J = tree.Constant("j")


class _Solution(NamedTuple):
    """A vector of polynomials in time, which the growth of an eigenvalue multiplies, and the name of its start."""

    polynomials: list[Poly]
    name: Node

    @property
    def start(self) -> Vector:
        return [p[0] for p in self.polynomials]

    @property
    def degree(self) -> int:
        return max(p.degree() for p in self.polynomials)


class Eigenvectors:
    """Writes the steps from a matrix to the real solutions of its homogeneous system. The vectors are the solver's."""

    def __init__(self, page: Page, a: Sequence[Sequence[Scalar]], letter: Name, modes: Sequence[Functions]) -> None:
        self._page = page
        self._a = a
        self._letter = letter
        self._identity = Name("I" if "I" not in page.context.names else page.letters.kept("E"))
        self._waves = [[wave_of(function, page.context) for function in mode.values()] for mode in modes]
        self._names = iter(page.letters.numbered(len(a), "v", "p", "q", "k"))
        pencil = [[poly([x, -int(i == k)]) for k, x in enumerate(row)] for i, row in enumerate(a)]
        self._characteristic = Characteristic(page, pencil)

    def write(self) -> None:
        page, characteristic = self._page, self._characteristic
        characteristic.state_eigenvalues(self._letter, self._less(characteristic.letter))
        for factor in characteristic.factors:
            if isinstance(factor, Line):
                self._eigenvalue(page.resolved(factor.pole))
            elif isinstance(factor, Quadratic):
                self._eigenvalue(factor.centre + J * factor.spread, is_paired=True)
            else:
                raise UnsupportedError("the eigenvalues have no closed form; take the route transform")

    def _less(self, value: Node) -> Node:
        """A - λI."""
        return tree.add([self._letter, tree.negate(scaled(value, self._identity))])

    def _solutions(self, root: Scalar, is_paired: bool) -> list[_Solution]:
        """Independent solutions for one eigenvalue, those of plain eigenvectors first."""
        weight = 2 if is_paired else 1  # a real mode is half of a complex solution and half of its conjugate
        vectors = [[wave.lasting.get(root, ZERO) * weight for wave in mode] for mode in self._waves]
        vectors.sort(key=lambda vector: max(p.degree() for p in vector))
        span = Echelon(len(self._a))
        independent = [vector for vector in vectors if span.add([p[0] for p in vector]) is None]
        return [_Solution(vector, bold(Name(next(self._names)))) for vector in independent]

    def _eigenvalue(self, root: Scalar, is_paired: bool = False) -> None:
        page = self._page
        solutions = self._solutions(root, is_paired)
        if not solutions:
            raise UnsupportedError("the eigenvalue 0 of a discrete system gives no mode; take the route transform")
        plain = [solution for solution in solutions if not solution.degree]
        shifted = [[x - root * int(i == k) for k, x in enumerate(row)] for i, row in enumerate(self._a)]
        entries, less = matrix([list(map(page.number, row)) for row in shifted]), self._less(page.number(root))
        unknown = plain[0].name if len(plain) == 1 else bold(Name(page.letters.kept("v", "p", "q", "k")))
        page.say("For {},", equation(self._characteristic.letter, page.number(root)))
        if page.is_new("eigenvector"):
            page.say(
                "an eigenvector solves {}{}", equation(scaled(less, unknown), tree.ZERO), by_count(len(plain), ":", ".")
            )
            if len(plain) > 1:
                page.say("There are {} independent ones:", in_words(len(plain)))
        elif len(plain) > 1:
            page.say("there are {} independent eigenvectors:", in_words(len(plain)))
        solves = equation(Product((entries, unknown)), tree.ZERO)
        page.show(solves, *map(self._value, plain))
        if len(plain) < len(solutions):
            self._chains(root, shifted, solutions, len(plain))
        if is_paired:
            self._parts(root, solutions)

    def _value(self, solution: _Solution) -> Node:
        return equation(solution.name, column(map(self._page.number, solution.start)))

    def _combination(self, vector: Vector, known: Sequence[_Solution]) -> Node:
        """A vector as a sum of multiples of those that have names."""
        rows = [[*entries, value] for *entries, value in zip(*(solution.start for solution in known), vector)]
        weights = Echelon(len(known), rows).solution()
        return tree.add(scaled(self._page.number(weight), x.name) for weight, x in zip(weights, known))

    def _chains(self, root: Scalar, shifted: Sequence[Vector], solutions: Sequence[_Solution], count: int) -> None:
        page, time = self._page, self._page.base.time
        entries, less = matrix([list(map(page.number, row)) for row in shifted]), self._less(page.number(root))
        missing = len(solutions) - count
        page.say("This eigenvalue is defective, as it has fewer eigenvectors than its multiplicity.")
        page.say(by_count(missing, "Find a generalized eigenvector,", "Find generalized eigenvectors, each of"))
        page.say("which {} takes to {}:", less, by_count(missing, "an eigenvector", "the vectors before it"))
        rows, formulas = [], []
        for solution in solutions[count:]:
            vectors = [solution.start]
            while len(vectors) <= solution.degree:
                vectors.append([total(a * b for a, b in zip(row, vectors[-1])) for row in shifted])
            image = self._combination(vectors[1], solutions)
            rows += [equation(Product((entries, solution.name)), image), self._value(solution)]
            terms = [self._term(root, order, vector, solutions) for order, vector in enumerate(vectors)]
            growth = tree.ONE if page.base.is_discrete else page.base.growth_tree(page.number(root), time)
            formulas.append(tree.multiply([tree.add(terms), growth]))
        page.show(*rows)
        page.say(by_count(missing, "It gives the solution {}.", "They give the solutions {}."), listed(formulas))

    def _term(self, root: Scalar, order: int, vector: Vector, known: Sequence[_Solution]) -> Node:
        """tᵏ/k! times a vector or, in discrete time, C(n, k)·λⁿ⁻ᵏ times it."""
        page, time = self._page, self._page.base.time
        if not page.base.is_discrete:
            return _before(tree.raised(time, order), self._combination([x / factorial(order) for x in vector], known))
        count = tree.raised(time, order) if order < 2 else call("binomial", time, tree.integer(order))
        growth = page.base.growth_tree(page.number(root), page.elapsed(fmpq(order)))
        return _before(tree.multiply([count, growth]), self._combination(vector, known))

    def _parts(self, root: Scalar, solutions: Sequence[_Solution]) -> None:
        """Split the complex solutions by Euler's formula."""
        page = self._page
        growth = page.base.growth_tree(page.number(root), page.base.time)
        first, *others = solutions
        waves = [Waveform.term(p, root) for p in first.polynomials]
        mirrored = [Waveform.term(conjugate_poly(p), conjugate(root)) for p in first.polynomials]
        real = [Waveform.sum([a, b]).scaled(fmpq(1, 2)) for a, b in zip(waves, mirrored)]
        imaginary = [(a - b).scaled(1 / (2 * J)) for a, b in zip(waves, mirrored)]
        parts = [vector_formula(page, part) for part in (real, imaginary)]
        sides = [tree.multiply([first.name, growth]), tree.add([parts[0], scaled(_J, parts[1])])]
        if not page.base.is_discrete:
            rate, frequency = real_and_imaginary(root)
            angle = times(page.number(frequency), page.base.time)
            turn = tree.add([call("cos", angle), scaled(_J, call("sin", angle))])
            envelope = page.base.growth_tree(page.number(rate), page.base.time)
            sides.insert(1, tree.multiply([column(map(page.number, first.start)), envelope, turn]))
        page.say("By de Moivre's formula," if page.base.is_discrete else "By Euler's formula,")
        page.show(equation(*sides))
        if others:
            page.say("The other solutions for this eigenvalue split likewise.")
        if page.is_new("complex parts"):
            page.say(
                "The real and the imaginary part are each a solution, and the conjugate eigenvalue adds no others."
            )


def _before(factor: Node, vector: Node) -> Node:
    """A function of time times a multiple of a vector, with the number in front."""
    *numbers, name = factors_of(tree.unsigned(vector))
    product = tree.multiply([*numbers, factor, name])
    return tree.negate(product) if isinstance(vector, tree.Neg) else product
