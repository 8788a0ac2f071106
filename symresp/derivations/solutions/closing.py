"""The step that closes a feedback loop, put before the worked solution of a problem about the closed loop."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from symresp.derivations.derivation import Solution
from symresp.derivations.transforming.given import transform_tree
from symresp.derivations.writing.document import Display, Document, Inset, Words
from symresp.derivations.writing.notation import distinct, equation
from symresp.derivations.writing.page import Page
from symresp.model.system import ExactSystem
from symresp.model.transform import Transform
from symresp.printing.style import Style
from symresp.syntax import tree
from symresp.syntax.fractions import split_fraction
from symresp.syntax.tree import Applied, Name, Node, Ratio, Relation


class Loop(NamedTuple):
    """The two paths of a loop with negative feedback."""

    forward: ExactSystem
    back: ExactSystem


def _nodes(document: Document) -> Iterator[Node]:
    for block in (block for paragraph in document for block in paragraph):
        cells = (*block.equations, *block.meanings) if isinstance(block, Display) else block
        if isinstance(cells, tuple):
            yield from (part for cell in cells if not isinstance(cell, str) for part in tree.walk(cell))


def _renamed(document: Document, old: str, new: str) -> Document:
    def rule(node: Node) -> Node | None:
        return replace(node, name=new) if isinstance(node, Applied) and node.name == old else None

    def renamed(block: Words | Display | Inset) -> Words | Display | Inset:
        if isinstance(block, Display):
            return replace(block, equations=tuple(tree.rewrite(x, rule) for x in block.equations))
        return (
            block
            if isinstance(block, Inset)
            else tuple(x if isinstance(x, str) else tree.rewrite(x, rule) for x in block)
        )

    return tuple(tuple(map(renamed, paragraph)) for paragraph in document)


def closed_loop_solution(loop: Loop, solution: Solution, style: Style) -> Document:
    """A solution whose first display states the system, with the loop's paths before it and the closing in it."""
    document = solution(style)
    names = [node.name for node in _nodes(document) if isinstance(node, Name | Applied)]
    page = Page(loop.forward.context, style, [*names, *loop.back.context.names])
    paths = [transform_tree(page, path.transform) for path in loop]
    if any(isinstance(node, Applied) and node.name == "G" for node in _nodes(document)) and style.name != "G":
        name, document = "G", _renamed(document, "G", page.letters.fresh("T", "M", "W"))  # G is the forward path
    else:
        name = page.letters.fresh("G", "P", "L")
    forward = Applied(name, 0, page.base.frequency)
    is_unity = not (loop.back.transform - Transform.monomial(0)).top
    back = tree.ONE if is_unity else Applied(page.letters.fresh("H", "B", "F"), 0, page.base.frequency)
    if is_unity:
        page.say("The loop has unity negative feedback, and the forward path")
        page.show(equation(forward, paths[0]))
    else:
        page.say("The forward path and the path of negative feedback are")
        page.show(equation(forward, paths[0]), equation(back, paths[1]))
    (top, bottom), (back_top, back_bottom) = map(split_fraction, paths)
    rule = Ratio(forward, tree.add([tree.ONE, tree.multiply([forward, back])]))
    loop_gain = tree.multiply([top, back_top])
    cleared = tree.divide(
        tree.multiply([top, back_bottom]), tree.add([tree.multiply([bottom, back_bottom]), loop_gain])
    )
    opening, *others = document
    place, display = next((k, block) for k, block in enumerate(opening) if isinstance(block, Display))
    stated, *more = display.equations
    assert isinstance(stated, Relation)
    label, *_, closed = stated.operands
    display = replace(display, equations=(equation(label, rule, *distinct(cleared, closed)), *more))
    return (*page.document[:-1], (*page.document[-1], *opening[:place], display, *opening[place + 1 :]), *others)
