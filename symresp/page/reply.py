"""What the page is told to show. web/src/protocol.ts has the same types."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Span:
    """A run of plain text, or of LaTeX within a line."""

    text: str
    is_latex: bool = False


@dataclass(frozen=True)
class Prose:
    spans: tuple[Span, ...]
    kind: Literal["prose"] = "prose"


@dataclass(frozen=True)
class Mathematics:
    """Display mathematics."""

    latex: str
    kind: Literal["formula"] = "formula"


@dataclass(frozen=True)
class Picture:
    svg: str
    description: str
    kind: Literal["picture"] = "picture"


Block = Prose | Mathematics | Picture


@dataclass(frozen=True)
class Copy:
    """What one button puts on the clipboard."""

    label: str
    text: str


@dataclass(frozen=True)
class Control:
    """One option. Without choices it is typed."""

    name: str
    hint: str
    choices: tuple[str, ...] = ()
    is_switch: bool = False


@dataclass(frozen=True)
class Place:
    """The text of one box, parted at the character where an error lies."""

    box: str
    before: str
    at: str
    after: str


@dataclass(frozen=True)
class Refusal:
    message: str
    place: Place | None = None


@dataclass(frozen=True)
class Reply:
    """One part of the page. An empty reply hides it."""

    blocks: tuple[Block, ...] = ()
    copies: tuple[Copy, ...] = ()
    controls: tuple[Control, ...] = ()
    warnings: tuple[str, ...] = ()
    verdict: str | None = None
    refusal: Refusal | None = None
