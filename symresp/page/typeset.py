"""Formulas that are known only as text, as trees for typesetting. What cannot be read stays text."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple

from symresp import doubts
from symresp.checking.claims.question import Question
from symresp.errors import SymrespError
from symresp.parsing.claims.nodes import Glossary
from symresp.parsing.claims.reading import parse_claims
from symresp.printing.display import Cell
from symresp.printing.writers.text import to_text
from symresp.syntax import tree
from symresp.syntax.tree import Node

_WORD = r"(?:[A-Za-z]{2,}(?:['-][a-z]+)*|a(?= [a-z]{2}))(?=[,.;:]?(?:\s|$))"
_BETWEEN_FORMULAS = re.compile(rf"((?:(?:^|[,;:.]?\s+){_WORD})+[,;:.]?\s*|[;:]\s+|\.$)")


class Names(NamedTuple):
    """What the letters of a problem stand for."""

    parameters: frozenset[str] = frozenset()
    glossary: Glossary = Glossary()

    @staticmethod
    def of(question: Question) -> Names:
        """An exercise of several parts has no names of its own."""
        return (
            Names(question.scope().parameters, question.quantities.glossary)
            if hasattr(question, "quantities")
            else Names()
        )


def _without_ones(node: Node) -> Node | None:
    """The reader takes 1/2 t for (1·t)/2."""
    if isinstance(node, tree.Product) and node.factors[0] == tree.ONE:
        return tree.multiply([tree.rewrite(factor, _without_ones) for factor in node.factors[1:]])
    return None


def _signs(text: str) -> list[str]:
    return sorted(sign for sign in text if sign.isalnum())


def _claim(text: str, names: Names) -> Node | None:
    """The tree of one plain claim, which has no label, unit, operator or condition."""
    with suppress(SymrespError), doubts.collected() as doubted:
        claims, _ = parse_claims(text, *names)
        if len(claims) != 1 or doubted or claims[0].label or claims[0].conditions:
            return None
        sides, relations = claims[0].sides, claims[0].relations
        if sides and not any(side.unit or side.operator or side.is_listing for side in sides):
            return tree.Relation(tuple(side.node for side in sides), relations) if relations else sides[0].node
    return None


def cells_of_sentence(text: str, names: Names) -> list[Cell]:
    """A message, as words and formulas. A formula is typeset only if its tree has just its letters and digits."""
    cells: list[Cell] = []
    for index, piece in enumerate(_BETWEEN_FORMULAS.split(text)):
        node = _claim(piece, names) if piece and not index % 2 else None
        is_faithful = node is not None and _signs(to_text(node)) == _signs(piece)
        cells.append(tree.rewrite(node, _without_ones) if node and is_faithful else piece)
    return [cell for cell in cells if cell]
