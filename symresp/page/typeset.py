"""Formulas that are known only as text, as trees for typesetting. What cannot be read stays text."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple

from symresp import doubts
from symresp.checking.claims.question import Question
from symresp.errors import SymrespError
from symresp.parsing.claims.nodes import Glossary
from symresp.parsing.claims.reading import parse_claims
from symresp.parsing.working.lexemes import IN_FORMULA, Lexeme, lexemes_of
from symresp.parsing.working.sides import OPERATIONS, parse_side
from symresp.printing.display import Cell
from symresp.syntax import tree
from symresp.syntax.tree import Node

_WORD = r"(?:[A-Za-z]{2,}(?:['-][a-z]+)*|a(?= [a-z]{2}))(?=[,.;:]?(?:\s|$))"
_BETWEEN_FORMULAS = re.compile(rf"((?:(?:^|[,;:.]?\s+){_WORD})+[,;:.]?\s*|[;:]\s+|\.$)")
_UNIT = re.compile(r"(.+)( [A-Za-zµμΩ%/]+)")
_SPELLINGS = {
    "≈": r"\approx \simeq",
    "≡": r"\equiv",
    "≠": r"!= ~= \ne \neq",
    "≤": r"<= \le \leq \leqslant",
    "≥": r">= \ge \geq \geqslant",
    "⇒": r"=> ==> \implies \Rightarrow \Longrightarrow",
    "⇔": r"<=> \iff",
    "→": r"-> \to \rightarrow \longrightarrow",
    "↔": r"<-> \leftrightarrow \longleftrightarrow",
    "∴": r"\therefore",
}
_SIGNS = {spelling: sign for sign, spellings in _SPELLINGS.items() for spelling in spellings.split()}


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


def _formula(text: str, names: Names) -> Node | None:
    """The tree of a formula, in the variable in which it was typed. Some names are known on one side only."""
    for place, equation in ((1, f"0 = {text}"), (0, f"{text} = 0")):
        with suppress(SymrespError), doubts.collected():
            (claim, *others), _ = parse_claims(equation, *names)
            if len(claim.sides) == 2 and not (others or claim.conditions):
                side = claim.sides[place]
                return None if side.unit or side.operator or side.is_listing else side.node
    return None


def _side(text: str, names: Names) -> Node | None:
    """The tree of one side of a relation; None if it has an operation that would not print as it was typed."""
    with suppress(SymrespError), doubts.collected():
        node = parse_side(text, *names)
        used = {x.function for x in tree.walk(node) if isinstance(x, tree.Call) and x.function in OPERATIONS}
        if used:
            printed = {"at", "derivative", *(() if names.glossary.is_discrete else ("transform", "inverse"))}
            return node if used <= printed and "lim" not in text else None
    return _formula(text, names)


def _cells_of_side(text: str, names: Names) -> list[Cell]:
    """An abbreviation such as PM stays a word, and so does a unit after a formula."""
    if len(text) > 1 and text.isalpha() and text.isupper():
        return [text]
    formula, unit = text, ""
    if (node := _side(formula, names)) is None and (parted := _UNIT.fullmatch(text)):
        formula, unit = parted.groups()
        node = _side(formula, names)
    if node is None:
        return [text]
    if names.glossary.is_discrete:
        node = tree.rename(node, {names.glossary.time: tree.Name(names.glossary.time, tree.Role.TIME, is_index=True)})
    return [tree.rewrite(node, _without_ones), unit]


def _is_in_side(lexeme: Lexeme) -> bool:
    return bool(lexeme.depth) or lexeme.kind in IN_FORMULA - {"relation", "arrow"}


def _sign_or_word(lexeme: Lexeme) -> str:
    if lexeme.kind in ("relation", "arrow"):
        return f" {_SIGNS.get(lexeme.text, lexeme.text)} "
    return {"edge": "", "row": " ", "gap": "\N{EM SPACE}"}.get(lexeme.kind, lexeme.text)


def cells_of_line(text: str, names: Names) -> list[Cell]:
    """A line of working, as words, signs and the formulas between them."""
    cells: list[Cell] = []
    end = 0
    for is_side, group in groupby(lexemes_of(text, names.parameters), _is_in_side):
        lexemes = list(group)
        if is_side:
            typed = text[lexemes[0].start : lexemes[-1].end]
            cells += [" " * (lexemes[0].start > end), *_cells_of_side(typed, names)]
            end = lexemes[-1].end
            continue
        for lexeme in lexemes:
            cells += [" " * (lexeme.start > end), _sign_or_word(lexeme)]
            end = lexeme.end
    return [cell for cell in cells if cell]


def cells_of_sentence(text: str, names: Names) -> list[Cell]:
    """A message, as words and formulas."""
    cells: list[Cell] = []
    for index, piece in enumerate(_BETWEEN_FORMULAS.split(text)):
        cells += [piece] if index % 2 or piece.isdigit() else cells_of_line(piece, names)
    return cells
