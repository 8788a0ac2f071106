"""The worked solution as the blocks of a page."""

from __future__ import annotations

from symresp.derivations.derivation import document_of
from symresp.derivations.writing.document import Display, Inset
from symresp.derivations.writing.typesetting import as_formula
from symresp.page.blocks import prose
from symresp.page.reply import Block, Copy, Mathematics, Reply
from symresp.page.request import Request
from symresp.printing.display import latex_of, text_of


def worked(request: Request) -> Reply:
    """The worked solution, by the chosen route."""
    solution, style = request.solved.explained(request.text("route") or "auto"), request.screen_style
    blocks: list[Block] = []
    for paragraph in document_of(solution, style):
        for part in paragraph:
            blocks.append(
                Mathematics(as_formula(part, style)) if isinstance(part, Display | Inset) else prose(part, style)
            )
    copies = Copy("LaTeX", latex_of(solution, request.style)), Copy("text", text_of(solution, request.style))
    return Reply(tuple(blocks), copies)
