"""From a z-transform to rows of its table. Each row has a factor z, so it is X(z)/z that is expanded."""

from __future__ import annotations

from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.expansion import WorkedExpansion, expand_by_hand
from symresp.derivations.fractions.factors import Quadratic, neat
from symresp.derivations.pairs.table import PairTable, TableTerm
from symresp.derivations.writing.document import words
from symresp.derivations.writing.page import Working
from symresp.syntax.tree import Ratio


def in_z_forms(table: PairTable, working: Working, found: WorkedExpansion) -> list[TableTerm]:
    """Add the steps that turn the partial fractions of X(z)/z into rows of the table for X(z)."""
    entries = table.of_expansion(found)
    forms = table.in_forms(entries)
    if any(isinstance(term.factor, Quadratic) for term in found.fractions):
        working.step(words("split the numerator{} to fit the table", working.of_subject), forms)
    elif working.actions and working.known is None:
        working.step((), forms)
    else:
        working.step(words("write {} as the table has it", working.subject or "this"), forms)
    working.write(table.page)
    return entries


def rows_over_z(
    table: PairTable, working: Working, function: RationalFunction, forcing: tuple[RationalFunction, ...]
) -> list[TableTerm]:
    """Write all the steps from a transform to the rows that it is made of."""
    page, z = table.page, table.page.base.frequency
    action = words("divide {} by {}", working.subject, z) if working.subject else words("divide by {}", z)
    working.write(page)
    divided = neat(page, table.to_expand(function))
    over_z = Working(Ratio(working.label, z))
    over_z.step(action, page.rational(divided, page.exact))
    found = expand_by_hand(page, over_z, divided, forcing)
    over_z.write(page)
    back = Working(working.label, actions=[words("multiply by {}", z)])
    if found.is_worked:
        back.actions.insert(0, words("put in these values"))
    return in_z_forms(table, back, found)
