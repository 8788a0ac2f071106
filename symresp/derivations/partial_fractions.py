"""The worked solution of an expansion in partial fractions."""

from __future__ import annotations

from symresp import limits
from symresp.derivations.document import Document
from symresp.derivations.expansion import expand_by_hand, expansion_tree
from symresp.derivations.given import transform_tree
from symresp.derivations.inversion import digits_for
from symresp.derivations.kappa import expand_by_kappa
from symresp.derivations.notation import equation
from symresp.derivations.page import Page, Working
from symresp.derivations.tables import table_of
from symresp.errors import UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.printing.style import Style
from symresp.syntax.tree import Applied


def expansion_solution(y: ExactSignal, route: str, style: Style) -> Document:
    """Expand the transform of y."""
    if y.transform.top.has_delays:
        raise UnsupportedError("partial fractions are worked out for a function without delays")
    function = y.transform.undelayed
    limits.WORKED_ORDER.check(function.reduced.order)
    limits.WORKED_ROOTS.check(sum(q.degree() * power for q, power in function.reduced.bottom if q.degree() > 1))
    page = Page(y.context, style, digits=digits_for([y], style))
    label = Applied(style.name or page.letters.fresh("G", "F", "H"), 0, page.base.frequency)
    given = transform_tree(page, y.transform)
    page.say("Find the partial fractions of")
    page.show(equation(label, given))
    working = Working(label, given)
    if route == "kappa":
        found = expand_by_kappa(table_of(page), working, function, ())
    else:
        found = expand_by_hand(page, working, function)
    working.write(page)
    page.say("So the expansion is")
    page.show_with_definitions(equation(label, expansion_tree(page, found)))
    return page.document
