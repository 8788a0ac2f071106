"""Partial fractions by hand: the expansion with its letters, from the factors to the coefficients.

Nothing here depends on the time base but the letter of the variable.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.coefficients import Coefficients, Slot
from symresp.derivations.fractions.factors import (
    Factor,
    Factored,
    Fraction,
    Unsolved,
    base_of,
    factorize,
    fractions_over,
    neat,
)
from symresp.derivations.writing.document import listed, words
from symresp.derivations.writing.notation import polynomial
from symresp.derivations.writing.page import Page, Working
from symresp.scalars.polynomials import ZERO, Poly, X, monic, poly
from symresp.syntax import tree
from symresp.syntax.tree import Node, Ratio, call


class WorkedExpansion(NamedTuple):
    """A function as a polynomial and simple fractions."""

    polynomial: Poly
    fractions: list[Fraction]
    is_worked: bool = False  # its coefficients had to be found, and it has not been shown with them


def over_roots(page: Page, factor: Factor, term: Node) -> Node:
    """The term, summed over the roots if its factor is unsolved."""
    if not isinstance(factor, Unsolved):
        return term
    root = page.exact(factor.root)
    return call("rootsum", root, polynomial(factor.polynomial, root, page.exact), term)


def expansion_tree(page: Page, found: WorkedExpansion) -> Node:
    terms = [page.polynomial(found.polynomial)]
    for numerator, factor, power in found.fractions:
        function = neat(page, RationalFunction.of(numerator) * RationalFunction(1, (), ((base_of(factor), power),)))
        terms.append(over_roots(page, factor, page.rational(function)))
    return tree.add(terms)


def factor_steps(
    page: Page, working: Working, function: RationalFunction, factored: Factored, split: bool = True
) -> None:
    """Add the steps that cancel common factors and factor the denominator, if any are needed."""
    irreducible = factored.irreducible
    if irreducible.order < function.order:
        common = monic(function.den // irreducible.den)
        action = words("cancel the common factor {}{}", page.polynomial(common, page.exact), working.of_subject)
        working.step(action, page.rational(irreducible, page.exact))
    elif any(part not in function.bottom for part in irreducible.bottom):
        working.step(words("factor the denominator{}", working.of_subject), page.rational(irreducible, page.exact))
    parts = [factor for factor in factored.factors if factor.is_part]
    if not parts or not split:
        return
    wholes = [page.polynomial(p, page.exact) for p, _ in irreducible.bottom if any(monic(p) == f.whole for f in parts)]
    if definitions := page.new_definitions(page.rational(factored.split)):
        working.write(page)
        page.say("The roots of {} are", listed(wholes))
        page.show(*definitions)
        working.step(words("write the denominator with them"), page.rational(factored.split))
        return
    template = "factor {} by its numerical roots" if page.digits else "factor {} further"
    if len(factored.factors) == len(parts):
        template = template.replace("{}", "the denominator").removesuffix(" further")
        working.step(words(template), page.rational(factored.split))
    else:
        working.step(words(template, listed(wholes)), page.rational(factored.split))


def divided(page: Page, working: Working, function: RationalFunction) -> tuple[Poly, RationalFunction]:
    """The polynomial part and the proper fraction, by long division if there is any to do."""
    if function.relative_degree > 0:
        return ZERO, function
    quotient, remainder = divmod(function.num, function.den)
    proper = neat(page, RationalFunction.of(remainder) * RationalFunction(1, (), function.bottom))
    if any(q != X for q, _ in function.bottom):
        action = words("divide out the polynomial part")
        working.step(action, tree.add([page.polynomial(quotient), page.rational(proper)]))
    return quotient, proper


def single_fraction(function: RationalFunction, factors: Sequence[Factor]) -> list[Fraction] | None:
    """A proper function as the one simple fraction that it is; None if it needs expanding."""
    if not function or not factors:
        return []
    factor, *others = factors
    if others or isinstance(factor, Unsolved) or function.num.degree() >= factor.polynomial.degree():
        return None
    scale = base_of(factor).leading_coefficient() / factor.polynomial.leading_coefficient()
    return [Fraction(function.num * scale**factor.power, factor, factor.power)]


def expand_by_hand(
    page: Page, working: Working, function: RationalFunction, forcing: tuple[RationalFunction, ...] = ()
) -> WorkedExpansion:
    """Write the steps from a function to its coefficients. What they add up to is left for the caller to show."""
    factored = factorize(page, function, forcing)
    factor_steps(page, working, function, factored)
    quotient, proper = divided(page, working, factored.split)
    if [factor.polynomial for factor in factored.factors] == [X]:
        found = WorkedExpansion(
            quotient, [x for x in fractions_over(proper.num, factored.factors) if x.numerator != ZERO]
        )
        working.step(words("divide term by term"), expansion_tree(page, found))
        return found
    fractions = single_fraction(proper, factored.factors)
    if fractions is not None:
        return WorkedExpansion(quotient, fractions)
    slots = _slots(page, factored.factors)
    terms = [page.polynomial(quotient), *(_slot_tree(page, slot) for slot in slots)]
    action = words("expand in partial fractions")
    if working.subject and not working.actions:
        action = words("expand {} in partial fractions", working.subject)
    working.step(action, tree.add(terms))
    working.write(page)
    values = {letter: page.simplest(x) for letter, x in Coefficients(page, proper, slots).find().items()}
    fractions = [Fraction(poly([values[x] for x in reversed(letters)]), f, power) for letters, f, power in slots]
    return WorkedExpansion(
        quotient, [x for x in fractions if page.polynomial(x.numerator) != tree.ZERO], is_worked=True
    )


def _slots(page: Page, factors: Sequence[Factor]) -> list[Slot]:
    letters = iter(page.letters.constants(sum(base_of(f).degree() * f.power for f in factors)))
    slots = []
    for factor in factors:
        for power in range(factor.power, 0, -1):
            own = [next(letters) for _ in range(base_of(factor).degree())]
            slots.append(Slot(own, factor, power))
    return slots


def _slot_tree(page: Page, slot: Slot) -> Node:
    below = tree.raised(page.polynomial(base_of(slot.factor)), slot.power)
    return over_roots(page, slot.factor, Ratio(slot.numerator(page.base.frequency), below))
