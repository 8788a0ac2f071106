"""The quantities of a characteristic polynomial, of poles and zeros, and of a state matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING

from symresp.algebra.linear import polynomial_inverse
from symresp.algebra.rational import RationalFunction
from symresp.checking.claims.names import Quantities, Solver
from symresp.checking.comparing.numbers import TrueNumber
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.quantity import Likely, Quantity
from symresp.checking.quantities.roots import Characteristic, Root, RootSet
from symresp.checking.quantities.vectors import Matrix, NumberMatrix, StateMatrix
from symresp.checking.quantities.words import Fact
from symresp.errors import UndecidableError, UnsupportedError
from symresp.model.context import Context
from symresp.model.transform import Transform
from symresp.parsing.claims.nodes import Domain
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, X, monic, poly
from symresp.syntax import tree

if TYPE_CHECKING:
    from symresp.systems.numbers.values import Value

Pencil = Sequence[Sequence[Poly]]
_MOST_NUMBERED = 6
_TYPES = {  # the words for each type of equilibrium
    "a saddle": "saddle, saddle point, unstable saddle",
    "a stable node": "stable node, nodal sink, sink, node",
    "an unstable node": "unstable node, nodal source, source, node",
    "a stable spiral": "stable spiral, spiral sink, stable focus, sink, spiral, focus",
    "an unstable spiral": "unstable spiral, spiral source, unstable focus, source, spiral, focus",
    "a centre": "centre, center",
}


def _define_numbered(known: Quantities, letters: str, roots: Callable[[], RootSet], is_vector: bool = False) -> None:
    for letter in letters.split():
        known.define(letter, lambda: Root(roots(), "", is_vector))
        for index in map(str, range(1, _MOST_NUMBERED + 1)):
            known.define(f"{letter}_{index}", partial(lambda index: Root(roots(), index, is_vector), index))


def damping_solver(polynomial: Callable[[], Poly], context: Context) -> Solver:
    """For `find`: beyond second order, ζ is that of a pair of roots, and is met on a root locus."""

    def values(name: str, zeta: Scalar) -> list[Value] | None:
        from symresp.control.gains import gains_for_damping  # seldom needed

        is_standard = polynomial().degree() <= 2 and not context.base.is_discrete
        return None if is_standard else gains_for_damping(polynomial(), context, name, zeta)

    return Solver("", values)


def define_roots(known: Quantities, polynomial: Callable[[], Poly], pencil: Callable[[], Pencil] = list) -> None:
    """The characteristic equation, its roots, and ζ and ωₙ. With a pencil xI − A, the eigenvectors too."""
    if known.characteristic is not None:
        return
    roots = cache(lambda: RootSet("the characteristic roots", polynomial(), known.context, pencil()))
    known.characteristic = cache(lambda: Characteristic(polynomial()))
    known.describe("auxiliary polynomial", known.characteristic)
    _define_numbered(known, "r lambda m", roots)
    known.describe("root, roots, characteristic roots, eigenvalue, eigenvalues", lambda: Root(roots()))
    if pencil is not list:
        _define_numbered(known, "v xi", roots, is_vector=True)
        known.describe("eigenvector, eigenvectors", lambda: Root(roots(), "", True))
    if not known.context.base.is_discrete:
        for index, (letters, words) in enumerate(_SECOND_ORDER):
            make = partial(_second_order, polynomial, index)
            known.describe(words, make)
            known.define(letters, make)
        known.describe("time constant", partial(_time_constant, polynomial))
        for word in ("type of damping", *_DAMPING):
            known.describe(word, partial(_damping_type, known, polynomial, word))
        known.solvers |= dict.fromkeys(("zeta", "dampingratio"), damping_solver(polynomial, known.context))


_SECOND_ORDER = (
    ("zeta", "damping ratio"),
    ("omega_n omega_0 w_n", "natural frequency, undamped natural frequency"),
    ("omega_d w_d", "damped frequency, damped natural frequency"),
)


_DAMPING = ("underdamped", "critically damped", "overdamped", "undamped")


def _time_constant(polynomial: Callable[[], Poly]) -> Quantity:
    p = monic(polynomial())
    if p.degree() != 1 or not p[0]:
        raise UnsupportedError("a time constant needs a system of first order that is no integrator")
    return NumberQuantity("the time constant", TrueNumber(scalar_tree(1 / p[0])), "s")


def _damping_type(known: Quantities, polynomial: Callable[[], Poly], word: str) -> Quantity:
    """Whether the word names the damping of s² + bs + c."""
    p = monic(polynomial())
    if p.degree() != 2:
        raise UnsupportedError("the system is not of second order")
    b, c, spread = map(known.context.assumptions.sign, (p[1], p[0], p[1] ** 2 - 4 * p[0]))
    if b is None or spread is None or b < 0 or c != 1:
        raise UndecidableError("the type of damping needs known signs, a restoring force and no negative damping")
    found = _DAMPING[spread + 1 if b else 3]
    return Fact("the type of damping", word == found, found)


def _second_order(polynomial: Callable[[], Poly], index: int) -> Quantity:
    """ζ, ωₙ or ω_d of s² + 2ζωₙs + ωₙ²."""
    p = monic(polynomial())
    if p.degree() != 2:
        raise UnsupportedError("the system is not of second order")
    natural = tree.call("sqrt", scalar_tree(p[0]))
    return (
        NumberQuantity("the damping ratio", TrueNumber(tree.Ratio(scalar_tree(p[1] / 2), natural))),
        NumberQuantity("the natural frequency", TrueNumber(natural), "rad/s"),
        NumberQuantity(
            "the damped frequency", TrueNumber(tree.call("sqrt", scalar_tree(p[0] - p[1] ** 2 / 4))), "rad/s"
        ),
    )[index]


def define_poles(known: Quantities, transform: Transform, has_roots: bool = True) -> None:
    """The poles and zeros of a transform. With `has_roots`, its denominator is the characteristic polynomial."""

    def function() -> RationalFunction:
        if transform.is_loop or len(transform.top.terms) != 1:
            raise UnsupportedError("the transform is not one fraction")
        return next(iter(transform.top.terms.values())).reduced

    poles = cache(lambda: RootSet("the poles", function().den, known.context))
    known.describe("pole, poles", lambda: Root(poles()) if has_roots else Likely(Root(poles())))
    known.describe("zeros, zeroes", lambda: Root(RootSet("the zeros", function().num, known.context)))
    if has_roots:
        _define_numbered(known, "p", poles)
        define_roots(known, lambda: function().den)


def _equilibrium(known: Quantities, polynomial: Poly) -> str:
    p = monic(polynomial)
    if p.degree() != 2 or known.context.base.is_discrete:
        raise UnsupportedError("only an equilibrium of two differential equations has a type")
    determinant, damping, spread = map(known.context.assumptions.sign, (p[0], p[1], p[1] ** 2 - 4 * p[0]))
    if determinant == -1:
        return "a saddle"
    if not determinant or damping is None or spread is None:
        raise UndecidableError("the type of this equilibrium is not one of the six")
    if not damping:
        return "a centre"
    return f"{'a stable' if damping > 0 else 'an unstable'} {'spiral' if spread < 0 else 'node'}"


def define_state_matrix(
    known: Quantities,
    polynomial: Callable[[], Poly],
    pencil: Callable[[], Pencil],
    transition: Callable[[], Matrix],
    entries: Callable[[], Sequence[Sequence[Scalar]]],
) -> None:
    """A with its functions such as exp(At), its eigenvalues and eigenvectors, and the type of the equilibrium."""

    def values() -> NumberMatrix:
        return NumberMatrix("A", [[NumberQuantity.of("it", x) for x in row] for row in entries()])

    def fact(word: str) -> Quantity:
        found = _equilibrium(known, polynomial())
        return Fact("the type of the equilibrium", word in _TYPES[found].split(", "), found)

    known.define("A", lambda: StateMatrix(transition, values), Domain.TIME)
    known.describe("transition matrix, state transition matrix, matrix exponential", transition, Domain.TIME)
    define_roots(known, polynomial, pencil)
    for word in dict.fromkeys(word for words in _TYPES.values() for word in words.split(", ")):
        known.describe(f"{word}, a {word}, an {word}", partial(fact, word))


def define_transition(known: Quantities, transition: Matrix) -> None:
    """The same from exp(At) or Aⁿ, whose slope at 0 or whose first power is A."""
    base = known.context.base

    @cache
    def entries() -> list[list[Scalar]]:
        return [[base.initial_values(y.transform.undelayed, 2)[1] for y in row] for row in transition.rows]

    def pencil() -> Pencil:
        return [[X * int(i == k) - poly([x]) for k, x in enumerate(row)] for i, row in enumerate(entries())]

    def polynomial() -> Poly:
        inverse = polynomial_inverse(pencil())
        assert inverse is not None
        return inverse[1]

    define_state_matrix(known, polynomial, pencil, lambda: transition, entries)
