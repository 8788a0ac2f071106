"""The terms of a signal in the order of print, with what every form of its formula needs to know about them."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from symresp.algebra.degeneracy import is_symbolic, lost_degrees, may_vanish
from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import ROOT, Roots, WrittenBlock
from symresp.caching import cached_property
from symresp.model.context import Context
from symresp.model.terms import Term
from symresp.numeric.decimal_form import ball_blocks
from symresp.numeric.lost_digits import digits_lost, digits_lost_between
from symresp.printing.formulas.growth import growth_of
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.ordering import delay_rank, in_order, typical_point
from symresp.printing.values.scalar_trees import condition_tree, expanded_tree, polynomial_tree, scalar_tree
from symresp.printing.values.squares import is_definite
from symresp.scalars.field import Scalar
from symresp.scalars.generators import scalar_parameters
from symresp.scalars.polynomials import Poly
from symresp.scalars.properties import as_fraction_in, factors
from symresp.scalars.signs import NONZERO, Condition
from symresp.syntax import tree
from symresp.syntax.fractions import over, times
from symresp.syntax.tree import Name, Node, Sum, call

_ROOT_NAMES = ("r", "p", "z", "r_0", "root")
_HIGHEST_DEGREE_SHOWN = 3  # of a factor whose discriminant is printed as a condition


class OrderedTerms:
    """The terms of a signal in the order of print. `typed` are the factors of its denominators as they were given."""

    def __init__(
        self,
        terms: Sequence[Term],
        context: Context,
        forcing: Sequence[RationalFunction] = (),
        typed: Sequence[Poly] = (),
    ) -> None:
        self.context = context
        self.base = context.base
        self.assumptions = context.assumptions
        self.forcing = forcing
        self.typed = typed
        self.parameters: frozenset[str] = frozenset()
        for term in terms:
            self.parameters |= term.function.parameters | scalar_parameters(term.delay)
        self.point = typical_point(self.parameters, self.assumptions)
        self.growth = growth_of(context, self.point)
        self.terms = list(terms)
        if len(terms) > 1:
            self.terms.sort(key=lambda term: delay_rank(term.delay, self.point))

    @cached_property
    def root(self) -> Name:
        """The name that a sum over roots runs over."""
        taken = self.parameters | self.base.variables
        return Name(next(name for name in _ROOT_NAMES if name not in taken))

    @property
    def has_numeric_roots(self) -> bool:
        """Whether some poles have no closed form, but can be written as decimals."""
        unsolved = [term for term in self.terms for block in term.blocks if isinstance(block, Roots)]
        return bool(unsolved) and any(not term.function.parameters for term in unsolved)

    @staticmethod
    def has_symbolic_poles(term: Term) -> bool:
        return any(is_symbolic(q) for q, _ in term.fractions.factors)

    @property
    def _numeric_terms(self) -> list[Term]:
        return [term for term in self.terms if not self.has_symbolic_poles(term)]

    @cached_property
    def digits_cancelled(self) -> int:
        """By how many digits the terms exceed the signal's peak."""
        return max((digits_lost(term, self.point, early=False) for term in self._numeric_terms), default=0)

    @cached_property
    def _digits_lost(self) -> int:
        within = max((digits_lost(term, self.point) for term in self._numeric_terms), default=0)
        return within + digits_lost_between(self._numeric_terms)

    def digits_lost(self) -> int:
        """How many digits to add for cancellation. It is a method so that `written` need not always compute it."""
        return self._digits_lost

    def written_out(self, found: Sequence[WrittenBlock], number: Numerals) -> list[WrittenBlock]:
        """The blocks in print order. If the numerals round, sums over roots become decimal poles."""
        blocks: list[WrittenBlock] = []
        for block in found:
            if isinstance(block, Roots) and number.digits and not block.fractions.function.parameters:
                blocks += ball_blocks(block, number.digits)
            else:
                blocks.append(block)
        return in_order(blocks, self.point, self.forcing, self.base)

    def in_root(self, value: Scalar) -> Node:
        """A rational function of the root, factored, with falling powers of the root in each factor."""
        content, pieces = factors(value)
        rest: Scalar = content
        top: list[Node] = []
        bottom: list[Node] = []
        for piece, power in pieces:
            polynomial, _ = as_fraction_in(piece, ROOT) or (None, None)
            if polynomial is None or polynomial.degree() < 1:
                rest *= piece**power
                continue
            side = top if power > 0 else bottom
            side.append(tree.raised(polynomial_tree(polynomial, self.root), abs(power)))
        return over(times(scalar_tree(rest), tree.multiply(top)), tree.multiply(bottom))

    def instant(self, time: Scalar, number: Numerals) -> Node:
        """The exact tree of a time, which is never rounded."""
        if isinstance(time, fmpq) and (number.decimal or number.digits):
            return Numerals(decimal=True).spell(time)
        return expanded_tree(time)

    def elapsed(self, delay: Scalar, number: Numerals) -> Node:
        """The time since a delay, as in t - 1."""
        if not delay:
            return self.base.time
        node = self.instant(delay, number)
        parts = node.terms if isinstance(node, Sum) else (node,)
        return tree.add([self.base.time, *map(tree.negate, parts)])

    def impulse(self, delay: Scalar, order: int, weight: Scalar, number: Numerals) -> Node:
        """One impulse, or unit sample."""
        return tree.multiply([number(weight), call("delta", self.elapsed(delay, number), tree.integer(order))])

    def conditions(self, highest_degree: int) -> list[Condition]:
        """What the parameters must avoid for the formula to hold."""
        critical: list[Scalar] = []
        for term in self.terms:
            critical += lost_degrees(term.function)
            critical += term.singular_values(highest_degree)
        values = may_vanish(critical, self.assumptions)
        return [Condition(value, NONZERO) for value in values if not is_definite(value, self.assumptions)]

    def remarks(self) -> list[Node | str]:
        """The conditions for print. The discriminant of a factor of a high degree is put in words."""
        remarks: list[Node | str] = [*map(condition_tree, self.conditions(_HIGHEST_DEGREE_SHOWN))]
        unsolved = [block.factor for term in self.terms for block in term.blocks if isinstance(block, Roots)]
        if any(q.degree() > _HIGHEST_DEGREE_SHOWN and is_symbolic(q) for q in unsolved):
            remarks.append("distinct roots")
        return remarks
