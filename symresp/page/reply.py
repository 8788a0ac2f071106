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


@dataclass(frozen=True)
class MarkedLine:
    """One line of working, its verdict and its findings."""

    number: int
    verdict: str
    is_first_slip: bool
    line: Prose
    findings: tuple[Prose, ...]
    kind: Literal["line"] = "line"


Block = Prose | Mathematics | Picture | MarkedLine


@dataclass(frozen=True)
class Button:
    """It gives some boxes these texts. One that stands for a question says whether that is the question at hand."""

    label: str
    boxes: dict[str, str]
    is_chosen: bool | None = None


@dataclass(frozen=True)
class Copy:
    """What one button puts on the clipboard."""

    label: str
    text: str


@dataclass(frozen=True)
class Control:
    """One option. Without choices it is typed."""

    name: str
    title: str
    hint: str
    choices: tuple[str, ...] = ()
    is_switch: bool = False
    placeholder: str = ""
    captions: tuple[str, ...] = ()  # of the choices, if they are not shown as they are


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
    buttons: tuple[Button, ...] = ()
    warnings: tuple[str, ...] = ()
    verdict: str | None = None
    refusal: Refusal | None = None
    spoken: str = ""  # what a screen reader announces
