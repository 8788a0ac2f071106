"""The worked solution of an expansion in partial fractions."""

from __future__ import annotations

from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.expansion import expand_by_hand, expansion_tree
from symresp.derivations.pairs.kappa import expand_by_kappa
from symresp.derivations.pairs.tables import table_of
from symresp.derivations.transforming.given import transform_tree
from symresp.derivations.transforming.inversion import digits_for
from symresp.derivations.writing.document import Document, words
from symresp.derivations.writing.notation import equation, plain_sum
from symresp.derivations.writing.page import Page, Working
from symresp.model.signal import ExactSignal
from symresp.printing.style import Style
from symresp.syntax import tree
from symresp.syntax.letters import subscripted
from symresp.syntax.tree import Applied, Node


def _expanded(page: Page, label: Node, function: RationalFunction, given: Node, route: str) -> Node:
    """Write the steps for one rational function, and return its partial fractions."""
    working = Working(label, given)
    if route == "kappa":
        found = expand_by_kappa(table_of(page), working, function, ())
    else:
        found = expand_by_hand(page, working, function)
    working.write(page)
    return expansion_tree(page, found)


def expansion_solution(y: ExactSignal, route: str, style: Style) -> Document:
    """Expand the transform of y. With delays, the factor of each is expanded on its own."""
    page = Page(y.context, style, digits=digits_for([y], style))
    name, variable = style.name or page.letters.fresh("G", "F", "H"), page.base.frequency
    label, given = Applied(name, 0, variable), transform_tree(page, y.transform)
    page.say("Find the partial fractions of")
    page.show(equation(label, given))
    terms = []
    if not y.transform.top.has_delays:
        terms.append(_expanded(page, label, y.transform.undelayed, given, route))
    else:
        for number, (delay, function) in enumerate(y.transform.top, 1):
            part, node = Applied(subscripted(name, str(number)), 0, variable), page.rational(function, page.exact)
            page.say("{} is", words("The factor of {}", page.delay(delay)) if delay else "The part without a delay")
            page.show(equation(part, node))
            terms.append(tree.multiply([page.delay(delay), _expanded(page, part, function, node, route)]))
    page.say("So the expansion is")
    page.show_with_definitions(equation(label, plain_sum(terms)))
    return page.document
