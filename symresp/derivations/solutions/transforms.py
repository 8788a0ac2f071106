"""The worked solution of a forward transform."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from symresp.derivations.pairs.table import PairTable
from symresp.derivations.pairs.tables import table_of
from symresp.derivations.transforming.convolution import Convolved, transform_convolution
from symresp.derivations.transforming.forward import ForwardSteps, reasons
from symresp.derivations.transforming.given import NamedInput, transform_periodic, transform_tree
from symresp.derivations.writing.document import Document, listed
from symresp.derivations.writing.notation import chain, equation
from symresp.derivations.writing.page import Page, Working
from symresp.model.signal import ExactSignal
from symresp.model.waveform import Waveform
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.syntax import tree
from symresp.syntax.tree import Node
from symresp.systems.laplace import region_of


class GivenSignal(NamedTuple):
    signal: ExactSignal
    typed: Node
    wave: Waveform | None  # None if it repeats for ever
    label: str | None = None
    operands: Sequence[Waveform] = ()  # if it was typed as their convolution


def _by_the_table(table: PairTable, given: GivenSignal, forward: ForwardSteps, name: str) -> None:
    page = table.page
    working = Working(page.signal(name), given.typed)
    forward.rewrite(working, given.typed)
    working.write(page)
    sides = [forward.transform(keeps_forms=True), forward.transform()]
    joined = transform_tree(page, given.signal.transform, in_lowest_terms=True)
    if len(forward.entries) > 1 and not forward.has_delays and tree.size(joined) <= tree.size(sides[-1]):
        sides.append(joined)
    used = reasons(table, [forward])
    page.say("By {},", listed(used) if used else "linearity")
    page.show(chain(page.transform(name), *sides))


def transform_solution(given: GivenSignal, style: Style) -> Document:
    page = Page(given.signal.context, style, tree.names(given.typed))
    table = table_of(page)
    name = style.name or page.letters.signal(*filter(None, (given.label, "f", "y", "x")))
    page.say("Find the transform of")
    page.show(equation(page.signal(name), given.typed))
    if given.operands:
        transform_convolution(table, Convolved(given.typed, given.operands, given.signal), name).write(page)
    elif given.wave is None:
        transform_periodic(table, NamedInput(name, given.typed, None, given.signal.transform))
    else:
        _by_the_table(table, given, ForwardSteps(table, given.wave), name)
    if not page.base.is_discrete:
        region = region_of(given.signal, Numerals(style.digits, page.context.decimal))
        if region:
            page.say("The integral converges for {}.", listed(region))
    return page.document
