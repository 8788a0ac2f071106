"""Products that may be meant as operations: f * g as a convolution, (D² + 1) cos t as a derivative, and Δy."""

from __future__ import annotations

from itertools import pairwise

from symresp.parsing.naming.parts import Part
from symresp.parsing.naming.vocabulary import INDICES, Vocabulary
from symresp.parsing.structure.nodes import Factor
from symresp.syntax import tree
from symresp.syntax.names import canonical
from symresp.syntax.tree import Name, Node, Sum


def doubt_product(parts: list[Part], known: Vocabulary) -> None:
    """Warn of the other reading of some parts of a function of time, if they have one."""
    for place, part in enumerate(parts):
        if part.operator == "*" and _looks_like_convolution(parts[:place], parts[place:], known):
            if known.letter in INDICES and _steps_in(parts[:place]) & _steps_in(parts[place:]):
                raise known.error(part.start, "* is ambiguous here: write ⋆ for a convolution, or one step only")
            written = known.excerpt(parts[0].start, parts[-1].end)
            known.typed.doubt(f"the * in {written} is read as a product; for a convolution, write ⋆")
    if "D" in known.typed and "D" not in known.parameters | known.defined and _looks_like_operator(parts, known):
        written = known.excerpt(parts[0].start, parts[-1].end)
        known.typed.doubt(f"the D in {written} is read as a parameter; for a derivative, write d/dt")


def doubt_increment(factor: Factor, following: Factor | None, known: Vocabulary) -> None:
    """Δt and Δy are products with a parameter Δ, but books mean a small change by them."""
    name = factor.word[1:] or (following.word if following and not following.operator and factor.is_bare else "")
    is_known = not {"Delta", canonical(factor.word)}.isdisjoint(known.parameters | known.signals | known.defined)
    if name and not is_known and (name == known.letter or canonical(name) in known.signals):
        known.typed.doubt(f"Δ{name} is read as the product Δ*{name}; for one quantity, use one letter")


def _steps_in(parts: list[Part]) -> set[Node]:
    """The arguments of the steps among some factors."""
    return {bracket.node for head, bracket in pairwise(parts) if head.kind == "function" and head.node == Name("step")}


def _looks_like_convolution(left: list[Part], right: list[Part], known: Vocabulary) -> bool:
    """A star with spaces stands between two steps, or between two brackets that a product would not need."""
    if not known.typed[: right[0].start].endswith("* "):
        return False
    are_bracketed = len(left) == len(right) == 1 and all(
        x.kind == "round" and x.exponent is None and known.varies(x.node) and not isinstance(x.node, Sum)
        for x in (left[0], right[0])
    )
    has_one_star = not any(part.operator == "*" for part in (*left, *right[1:]))
    return are_bracketed or (has_one_star and bool(_steps_in(left)) and bool(_steps_in(right)))


def _looks_like_operator(parts: list[Part], known: Vocabulary) -> bool:
    """A power of D, or a polynomial in D alone, stands before something that varies."""
    first, second = parts[:2]
    is_polynomial = first.kind == "round" or first.exponent is not None
    is_applied = not second.operator and any(
        x.kind == "function" or x.exponent or known.varies(x.node) for x in parts[1:]
    )
    return is_polynomial and is_applied and tree.names(first.node) == {"D"}
