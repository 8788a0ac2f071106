"""A worked solution, shown as text, Markdown or LaTeX."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from symresp.derivations.writing.document import Document
from symresp.derivations.writing.typesetting import as_latex, as_markdown, as_text
from symresp.printing.display import Printable
from symresp.printing.style import PLAIN, Style

Solution = Callable[[Style], Document]  # the style decides the names, and what is rounded

_NOTEBOOK_WIDTH = 480


@dataclass(frozen=True, repr=False, eq=False)
class Derivation(Printable):
    """A worked solution. `str` gives text, `markdown` gives Markdown, and `symresp.latex` gives paragraphs."""

    _solution: Solution
    _recipe: Callable[[], Derivation]  # builds it again, which is how it is pickled

    def __reduce__(self) -> tuple[Callable[[], Derivation], tuple[()]]:
        return self._recipe, ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Derivation) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def _text(self, style: Style) -> str:
        return as_text(self._solution(style), style)

    def _tex(self, style: Style) -> str:
        return as_latex(self._solution(style), style)

    def _display(self, style: Style) -> str:
        return self._tex(style)

    def markdown(self, **options: object) -> str:
        """Markdown with its mathematics in dollar signs. It takes the style options of `symresp.latex`."""
        return markdown_of(self, PLAIN.but(width=_NOTEBOOK_WIDTH).but(**options))

    def _repr_markdown_(self) -> str:
        return self.markdown()

    def _repr_latex_(self) -> None:  # type: ignore[override]
        """A notebook shows the Markdown."""


def document_of(worked: Derivation, style: Style) -> Document:
    """The prose and the displays of a worked solution."""
    return worked._solution(style)


def markdown_of(worked: Derivation, style: Style) -> str:
    """A worked solution as Markdown."""
    return as_markdown(document_of(worked, style), style)
