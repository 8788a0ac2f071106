"""The worked solution of the jumps at one instant, by the expansion of the transform for large s."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import equation, plain_sum
from symresp.derivations.writing.page import Page
from symresp.model.jumps import JumpTable
from symresp.model.wrapper import model_of
from symresp.printing.display import Printable
from symresp.printing.style import Style
from symresp.scalars.field import Scalar
from symresp.signals.jumps import Jumps
from symresp.syntax import tree
from symresp.syntax.fractions import over, times
from symresp.syntax.tree import Constant, Node


def _series(table: JumpTable) -> dict[int, Scalar]:
    """The first coefficients of the transform of what starts at the table's time, by falling power."""
    series = dict(table.rows[0].impulses)
    for row in table.rows:
        series[-1 - row.order] = row.after - (row.before if table.time else fmpq(0))
    return series


def _series_tree(page: Page, table: JumpTable) -> Node:
    terms = []
    for power, weight in _series(table).items():
        number, size = page.exact(weight), tree.raised(page.base.frequency, abs(power))
        if weight:
            terms.append(times(number, size) if power >= 0 else over(number, size))
    return plain_sum([*terms, Constant("dots")])


def jumps_solution(problem: Sequence[Printable], tables: Sequence[Jumps], style: Style) -> Document:
    """State the problem, and read each table from the first terms of a transform."""
    page = Page(model_of(tables[0]).context, style)
    s = page.base.frequency
    page.say("Find the values just before and just after each jump{}", ", for" if problem else ".")
    for line in problem:
        page.inset(line)
    for shown in tables:
        table = model_of(shown)
        name, time = table.rows[0].name, equation(page.base.time, page.exact(table.time))
        if not any(_series(table).values()):
            last = over(tree.ONE, tree.raised(s, len(table.rows)))
            page.say("For large {}, what starts at {} has a transform that falls faster than {}.", s, time, last)
        elif table.time:
            page.say(
                "What starts at {} has a transform that is {} times a function of {}.", time, page.delay(table.time), s
            )
            page.say("For large {}, the function that belongs to {} is", s, tree.Name(name))
            page.show(_series_tree(page, table))
        else:
            page.say("Transform from {}, and expand for large {}:", Constant("0-"), s)
            page.show(equation(page.transform(name), _series_tree(page, table)))
        if page.is_new(("reading", bool(table.time))):
            first, second = over(tree.ONE, s), over(tree.ONE, tree.raised(s, 2))
            page.say("A polynomial part stands for impulses. The coefficients of {}, {} and so on are", first, second)
            page.say("the {} the signal and its derivatives.", "jumps of" if table.time else "values just after 0 of")
            page.say("A jump in one row is an impulse in the next.")
        page.say("So at {}:", time)
        page.inset(shown)
    return page.document
