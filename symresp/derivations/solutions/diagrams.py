"""The worked solution of a block diagram: its equations as a linear system, and Cramer's rule."""

from __future__ import annotations

from symresp.derivations.writing.document import Document, listed
from symresp.derivations.writing.notation import column, equation, matrix
from symresp.derivations.writing.page import Page
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.printing.values.transforms import quotient_tree
from symresp.syntax import tree
from symresp.syntax.tree import Name
from symresp.systems.diagrams import ReducedDiagram, reduction_of, weights_of

_LARGEST_MATRIX = 8


def diagram_solution(result: ReducedDiagram, style: Style) -> Document:
    """Gather the unknown signals on the left, and solve for the output."""
    system, reduction = model_of(result), reduction_of(result)
    page = Page(system.context, style)
    page.say("Find the transfer function from {} to {}, where", Name(reduction.input), Name(reduction.output))
    page.show(*(equation(*sides) for sides in reduction.equations))
    if reduction.zeroed:
        page.say("By superposition, the other inputs are set to zero: {}.", listed(reduction.zeroed))
    if len(reduction.unknowns) <= _LARGEST_MATRIX:
        weights = weights_of(reduction, system.context)
        rows = [[quotient_tree(weight, page.base, page.exact) for weight in row[:-1]] for row in weights]
        right = column(quotient_tree(-row[-1], page.base, page.exact) for row in weights)
        left = tree.Product((matrix(rows), column(map(Name, reduction.unknowns))))
        page.say("With the unknown signals on the left, this is")
        page.show(equation(left, tree.Product((right, Name(reduction.input)))))
    page.say(
        "Solving for {} by Cramer's rule, and dividing by {}, gives", Name(reduction.output), Name(reduction.input)
    )
    page.inset(result)
    return page.document
