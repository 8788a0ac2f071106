"""From a rational function to rows of the table: expand it, complete the squares, and split the numerators."""

from __future__ import annotations

from collections.abc import Sequence

from symresp.algebra.factoring import likely_sign
from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.expansion import WorkedExpansion, expand_by_hand, expansion_tree, single_fraction
from symresp.derivations.fractions.factors import Fraction, Quadratic, factorize, neat
from symresp.derivations.pairs.kappa import expand_by_kappa
from symresp.derivations.pairs.table import PairTable, TableTerm
from symresp.derivations.pairs.z_forms import in_z_forms, rows_over_z
from symresp.derivations.writing.document import by_count, words
from symresp.derivations.writing.notation import fraction, polynomial
from symresp.derivations.writing.page import Page, Working
from symresp.errors import UnsupportedError
from symresp.scalars.polynomials import ZERO, Poly, X, evaluate
from symresp.syntax import tree
from symresp.syntax.fractions import split_fraction
from symresp.syntax.tree import Node, call


def as_it_stands(page: Page, terms: Sequence[RationalFunction]) -> WorkedExpansion | None:
    """The terms of a sum, if each is a polynomial or a simple fraction already."""
    quotient: Poly = ZERO
    fractions = []
    for term in terms:
        if not term.bottom:
            quotient += term.num
            continue
        bottom = term.reduced.bottom
        if len(bottom) > 1 or term.reduced.order < term.order or bottom[0][0].degree() > 2:
            return None
        q, _ = bottom[0]
        if q.degree() == 2 and likely_sign(q[1] * q[1] - 4 * q[0], page.context.assumptions) > 0:
            return None
        factored = factorize(page, term)
        own = single_fraction(factored.split, factored.factors)
        if own is None:
            return None
        fractions += own
    return WorkedExpansion(quotient, fractions)


def _completed(page: Page, term: Fraction) -> Node:
    """A quadratic term in powers of s - a, where a is the real part of its poles."""
    factor = term.factor
    if not isinstance(factor, Quadratic) or not factor.centre:
        return expansion_tree(page, WorkedExpansion(ZERO, [term]))
    shifted = call("group", page.polynomial(X - factor.centre))
    lead = factor.polynomial.leading_coefficient()
    top = neat(page, RationalFunction.of(term.numerator * (1 / lead**term.power)))
    above, below = split_fraction(page.number(top.gain))
    line = polynomial(evaluate(top.num * (1 / top.gain), X + factor.centre), shifted, page.number)
    square = tree.add([tree.raised(shifted, 2), page.number(factor.spread * factor.spread)])
    return fraction(tree.multiply([above, line]), tree.multiply([below, tree.raised(square, term.power)]))


def _splits(table: PairTable, term: Fraction) -> bool:
    return isinstance(term.factor, Quadratic) and len(table.of_expansion(WorkedExpansion(ZERO, [term]))) > 1


def in_table_forms(table: PairTable, working: Working, found: WorkedExpansion) -> list[TableTerm]:
    """Add the steps that turn partial fractions with known coefficients into rows of the table."""
    page = table.page
    if page.base.is_discrete:
        return in_z_forms(table, working, found)
    known_letters = len(page.definitions)
    entries = table.of_expansion(found)
    if found.is_worked:
        working.step((), expansion_tree(page, found))
    shifted = [term for term in found.fractions if isinstance(term.factor, Quadratic) and term.factor.centre]
    split = [term for term in found.fractions if _splits(table, term)]
    actions = []
    if shifted:
        squares = len({id(term.factor) for term in shifted})
        actions.append(words("complete the {}{}", by_count(squares, "square", "squares"), working.in_subject))
    if split:
        numerators = by_count(len(split), "numerator", "numerators")
        actions.append(words("split the {}{} to fit the table", numerators, () if shifted else working.of_subject))
    elif not shifted:
        actions.append(
            words(
                "write {} as the table has it",
                words("each term{}", working.of_subject) if len(entries) > 1 else working.subject or "this",
            )
        )
    if any(term in split for term in shifted) and len(page.definitions) == known_letters:
        terms = [page.polynomial(found.polynomial), *(_completed(page, term) for term in found.fractions)]
        working.step(actions.pop(0), tree.add(terms))
    forms = table.in_forms(entries)
    if working.would_change(forms):
        working.step((), forms)
        working.actions += actions
    if found.is_worked and working.actions:
        working.actions.insert(0, words("put in these values"))
    working.write(page)
    return entries


def rows_of(
    table: PairTable,
    working: Working,
    function: RationalFunction,
    route: str,
    forcing: tuple[RationalFunction, ...] = (),
) -> list[TableTerm]:
    """Write all the steps from a function to the rows of the table that it is made of."""
    if table.page.base.is_discrete:
        if route == "kappa":
            raise UnsupportedError("the kappa route is for continuous time; take the route transform")
        at_sight = as_it_stands(table.page, [table.to_expand(function)])
        return in_z_forms(table, working, at_sight) if at_sight else rows_over_z(table, working, function, forcing)
    if route == "kappa":
        found = expand_by_kappa(table, working, function, forcing)
    else:
        found = expand_by_hand(table.page, working, function, forcing)
    return in_table_forms(table, working, found)
