"""Prose with displays: what a worked solution is made of, before it is typeset."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from symresp.printing.display import Cell, Printable
from symresp.syntax.tree import Node

Words = tuple[Cell, ...]  # text, and mathematics within it


@dataclass(frozen=True)
class Display:
    """Related equations, set apart from the prose. Commas separate them, and the sentence's punctuation follows."""

    equations: tuple[Node, ...]
    mark: str
    meanings: tuple[Node, ...] = ()  # of the letters that it brings in, which follow after "where"


@dataclass(frozen=True)
class Inset:
    """A table or another result that typesets itself."""

    result: Printable


Paragraph = tuple[Words | Display | Inset, ...]
Document = tuple[Paragraph, ...]


def words(template: str, *parts: Cell | Words) -> Words:
    """The template with one part in the place of each {}."""
    first, *texts = template.split("{}")
    cells: list[Cell] = [first]
    for part, text in zip(parts, texts, strict=True):
        cells += part if isinstance(part, tuple) else [part]
        cells.append(text)
    return tuple(cell for cell in cells if cell != "")


def listed(parts: Iterable[Cell | Words], last: str = " and ") -> Words:
    """The parts joined as a list in prose: a, b and c."""
    items = list(parts)
    if len(items) < 2:
        return words("{}" * len(items), *items)
    template = ", ".join("{}" for _ in items[:-1]) + last + "{}"
    return words(template, *items)


def capitalized(sentence: Words) -> Words:
    """The sentence with a capital first letter, if it begins with a word."""
    first, *rest = sentence
    if isinstance(first, str):
        first = first[0].upper() + first[1:]
    return (first, *rest)


def by_count(count: int, one: str, several: str) -> str:
    """The singular or the plural."""
    return one if count == 1 else several


def in_words(count: int) -> str:
    """A small count as a word."""
    return {1: "one", 2: "two", 3: "three", 4: "four"}.get(count, str(count))


def spoken(cells: Iterable[Cell]) -> Words:
    """The cells of a note, with spaces between them."""
    items = list(cells)
    return words(" ".join("{}" for _ in items), *items)
