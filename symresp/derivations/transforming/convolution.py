"""The convolution theorem: for the response to an input that is left open, and for two given signals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from symresp.derivations.pairs.table import PairTable
from symresp.derivations.transforming.forward import ForwardSteps, reasons
from symresp.derivations.transforming.given import transform_tree
from symresp.derivations.transforming.inversion import Inversion, digits_for
from symresp.derivations.writing.document import Document, listed, words
from symresp.derivations.writing.notation import equation
from symresp.derivations.writing.page import Page, Working
from symresp.equations.formulas import SolutionFormula
from symresp.equations.solution_set import SolutionSet
from symresp.model.signal import ExactSignal
from symresp.model.waveform import Waveform
from symresp.printing.style import Style
from symresp.reading.integrals import IntegralReader, depends_on, replaced
from symresp.reading.scope import Scope
from symresp.reading.waveforms import waveform_of
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of
from symresp.syntax.letters import subscripted
from symresp.syntax.tree import Call, Constant, Name, Node


def respond_to_open_inputs(inversion: Inversion, solutions: SolutionSet, wanted: Sequence[str]) -> None:
    """Write the steps from the collected equations to the integrals."""
    page = inversion.page
    solved, parts = [], {}
    for name in wanted:
        terms = []
        if solutions.member[name].total.top:
            label = page.letters.signal(subscripted(name, "0"), subscripted(name, "c"))
            parts[label] = solutions.signal(solutions.member[name])
            terms.append(page.transform(label))
        for source, vector in solutions.kernels.items():
            if vector[name].top:
                is_alone = len(wanted) == len(solutions.kernels) == 1
                label = page.letters.signal(*(("h", "g", "w") if is_alone else ("h_1",)))
                parts[label] = solutions.signal(vector[name])
                terms.append(tree.multiply([page.transform(label), page.transform(source)]))
        solved.append(equation(page.transform(name), tree.add(terms)))
    known = {label: transform_tree(page, y.transform) for label, y in parts.items()}
    page.say("Solve for {}:", listed(map(page.transform, wanted)))
    page.show_with_definitions(*solved, meanings=[equation(page.transform(x), node) for x, node in known.items()])
    for label, y in parts.items():
        inversion.add(label, y, Working(page.transform(label), known[label], page.transform(label)), is_final=False)
    inversion.finish()
    page.say("By {},", inversion.table.cite_convolution())
    statements = {name: SolutionFormula(solutions, name, page.style.but(name=None)).statement() for name in wanted}
    page.show(*(equation(page.signal(name), statement.right) for name, statement in statements.items()))
    page.holds_for([remark for statement in statements.values() for remark in statement.conditions])


class Convolved(NamedTuple):
    """Two signals, and their convolution as it was typed."""

    typed: Node
    operands: Sequence[Waveform]
    signal: ExactSignal


def operands_of(node: Node, scope: Scope) -> list[Waveform] | None:
    """The two signals, if the tree is f ⋆ g or ∫ f(t - τ)·g(τ) dτ from 0 to t."""
    time = scope.base.time
    match node:
        case Call("convolve", operands):
            return [waveform_of(operand, scope) for operand in operands]
        case Call("integral", (integrand, Name() as dummy, tree.ZERO | Constant("0-"), upper)) if upper == time:
            moving = [factor for factor in factors_of(integrand) if depends_on(factor, time)]
            fixed = [factor for factor in factors_of(integrand) if factor not in moving]
            kernel = IntegralReader(waveform_of, scope).kernel(tree.multiply(moving), dummy)
            if kernel is not None:
                return [waveform_of(kernel, scope), waveform_of(replaced(tree.multiply(fixed), dummy, time), scope)]
    return None


def transform_convolution(table: PairTable, given: Convolved, name: str) -> Working:
    """Write the steps up to the product of the two transforms."""
    page = table.page
    names = [page.letters.signal("f", "g", "h", "v", "w") for _ in given.operands]
    signals = [ForwardSteps(table, wave) for wave in given.operands]
    stated = [equation(page.signal(own), signal.in_time(is_shifted=True)) for own, signal in zip(names, signals)]
    page.conclude("This is the convolution of", stated)
    page.say("By {},", listed(reasons(table, signals)))
    page.show(*(equation(page.transform(own), signal.transform()) for own, signal in zip(names, signals)))
    working = Working(page.transform(name))
    product = tree.multiply(map(page.transform, names))
    working.step(words("take their product, by the convolution theorem"), product)
    working.step((), transform_tree(page, given.signal.transform))
    return working


def convolution_solution(given: Convolved, route: str, style: Style) -> Document:
    page = Page(given.signal.context, style, tree.names(given.typed), digits_for([given.signal], style))
    name = style.name or page.letters.signal("y", "z", "x")
    page.say("Find")
    page.show(equation(page.signal(name), given.typed))
    inversion = Inversion(page, route)
    inversion.add(name, given.signal, transform_convolution(inversion.table, given, name))
    inversion.finish()
    return page.document
