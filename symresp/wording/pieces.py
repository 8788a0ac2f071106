"""From LaTeX, Markdown or plain text to a row of words, formulas and marks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from symresp.macros.placed import Placed
from symresp.wording.plain_text import stretches

Kind = Literal["word", "formula", "mark", "item", "list", "end", "aside", "picture", "reference", "netlist", "request"]


class Piece(NamedTuple):
    """A word, a formula, a punctuation mark, or a part of the layout. A new paragraph is the mark ¶."""

    kind: Kind
    source: Placed
    value: str = ""  # a mark in its plain form, or the label of an item

    @property
    def text(self) -> str:
        return self.source.text

    def is_mark(self, marks: str) -> bool:
        return self.kind == "mark" and self.value in marks


_DISPLAYS = "equation|align|alignat|flalign|eqnarray|gather|multline|displaymath|math|aligned|split"
_PICTURES = "figure|table|tabular|tikzpicture|circuitikz|wrapfigure|picture|myfig|mywrapfig"
_LISTS = "enumerate|tasks|parts|subparts|inparaenum|compactenum|multienumerate|description"
_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_OPTION = r"\[(?:[^\[\]]|\[[^\[\]]*\])*\]"
_WITHOUT_CONTENT = "label|index|vspace|hspace|setcounter|addtocounter|pagebreak|nopagebreak|color|textcolor|cite|rule"
_WITHOUT_MEANING = (
    "emph|text(?:bf|it|rm|sf|sl|sc|tt|up|normal)?|underline|mbox|hbox|bf|it|em|rm|sl|sc|bfseries|itshape|noindent|"
    "leavevmode|quad|qquad|enspace|(?:small|med|big)skip|[hv]fill|newline|linebreak|newpage|clearpage|centering|small|"
    "footnotesize|large|Large|normalsize|protect|relax|nobreak|displaystyle|question|ldots|dots|S|maketitle|indent"
)
_MARKUP = re.compile(
    rf"""(?=[\\$`<!*_\#{{}}~\n\[(>-])(?:
      \$\$(?P<display>.+?)\$\$ | \$(?P<inline>(?>[^$\\{{]|\\.|{_GROUP}|\{{)++)\$
    | \\\[(?P<bracketed>.+?)\\\] | \\\((?P<round>.+?)\\\) | \\ensuremath\s*(?P<ensured>{_GROUP})
    | \\begin\{{(?P<name>(?:{_DISPLAYS})\*?)\}}(?:\{{[0-9]\}})?(?P<lines>.*?)\\end\{{(?P=name)\}}
    | (?P<matrix>\\begin\{{(?P<grid>[bp]matrix|cases)\}}.*?\\end\{{(?P=grid)\}})
    | ```(?:spice|netlist|cir)\n(?P<netlist>.*?)``` | ```\{{?math\}}?\n(?P<fenced>.*?)``` | `(?P<code>[^`\n]+)`(?!`)
    | (?P<picture>\\begin\{{(?P<float>(?:{_PICTURES})\*?)\}}.*?\\end\{{(?P=float)\}} | !\[[^\]]*\]\([^)]*\)
        | <img\b[^>]*> | \\(?:includegraphics|input)(?:{_OPTION})?{_GROUP})
    | (?P<list>\\begin\{{(?:{_LISTS})\*?\}}(?:{_OPTION})?(?:\([0-9]\))?) | (?P<end>\\end\{{(?:{_LISTS})\*?\}})
    | (?P<bullets>\\begin\{{itemize\}}) | (?P<no_bullets>\\end\{{itemize\}})
    | (?P<item>\\(?:item|task|part|subpart)\b\*?(?:\s*\[(?P<label>[^\]]{{0,20}})\])?)
    | (?P<aside>\\(?:footnote|hint|marginpar|(?:sub)*section\*?|paragraph){_GROUP} | ^\#{{1,6}}[ ][^\n$]*$
        | \\begin\{{hint\}}.*?\\end\{{hint\}} | <!--.*?-->
        | [\[(][ ]?[0-9]+[ ]?(?:[mM]arks?|[pP]oints?|pts?)\.?[ ]?[\])])
    | (?P<reference>\\(?:hyperref{_OPTION}|[A-Za-z]*ref\*?){_GROUP}(?:{_GROUP})?(?:-+\\[a-z]*ref{_GROUP})?)
    | (?P<titled>\\begin\{{[A-Za-z]+\*?\}}(?:\{{[0-9]\}})?(?P<title>{_OPTION})?)
    | (?P<paragraph>\n[ \t]*\n\s* | \\par\b)
    | (?P<bullet>\n[ \t]*[-*•][ ](?=[A-Za-z]{{2}}|\$))
    | (?P<nothing>\\end\{{[A-Za-z]+\*?\}} | \\(?:{_WITHOUT_CONTENT})\b\*?(?:{_OPTION})?(?:{_GROUP})?
        | \\(?:{_WITHOUT_MEANING})\b | \\\\(?:{_OPTION})? | \\[ ,;!@/\n-] | ~ | </?(?:b|i|p|em|strong|br)[ ]?/?>
        | ^\#{{1,6}}[ ] | ^>[ ] | ``
        | (?<![^\s(])(?:\*{{1,3}}|_{{1,2}})(?=[A-Za-z(])
        | (?<=[A-Za-z.:)?0-9])(?:\*{{1,3}}|_{{1,2}})(?=[\s:,.]|\Z))
    | (?P<brace>[{{}}])
    )""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_FORMULAS = ("display", "inline", "bracketed", "round", "ensured", "lines", "matrix", "fenced", "code")
_DELIMITED = re.compile(rf"\$|\\[(\[]|\\begin\{{(?:{_DISPLAYS})")
_IN_BARE_FORMULA = re.compile(r"[{}]|\\(?:text|mbox|quad|qquad|displaystyle|[ ,;!\\]|begin\{.matrix|begin\{cases)|~")
_LAYOUT = ("netlist", "picture", "list", "end", "aside", "reference")


def pieces_of(source: Placed) -> list[Piece]:
    """The pieces of a text whose macros are expanded. Mathematics outside all delimiters is found too."""
    return _with_letters_joined(list(_pieces(source)))


def _pieces(source: Placed) -> Iterator[Piece]:
    text = source.text
    has_delimiters = bool(_DELIMITED.search(text))
    start = bullet_lists = 0
    for match in _MARKUP.finditer(text):
        if not has_delimiters and _belongs_to_formula(match):
            continue
        yield from _prose(source[start : match.start()])
        start = match.end()
        whole = source[match.start() : match.end()]
        bullet_lists += bool(match["bullets"]) - bool(match["no_bullets"])
        if group := next((name for name in _FORMULAS if match[name] is not None), None):
            inner = source[match.start(group) : match.end(group)]
            yield from _formula(inner[1:-1] if group == "ensured" else inner)
        elif kind := next((name for name in _LAYOUT if match[name]), None):
            yield Piece(kind, source[match.start(kind) : match.end(kind)])  # type: ignore[arg-type]
        elif match["bullet"] or (match["item"] and bullet_lists > 0):
            yield Piece("mark", whole, ",")
        elif match["item"]:
            yield Piece("item", whole, (match["label"] or "").strip("(). ") if "item" in match[0] else "")
        elif match["title"]:
            yield Piece("aside", source[match.start("title") : match.end()])
        elif match["paragraph"]:
            yield Piece("mark", whole, "¶")
    yield from _prose(source[start:])


def _belongs_to_formula(match: re.Match[str]) -> bool:
    """In a text without delimiters, braces, spacing and stars are mathematics."""
    if match["nothing"] and match[0][0] in "*_":
        near = match.string[max(match.start() - 200, 0) : match.end() + 200]
        return not re.search(r"(?<!\S)(\*+|_+)[A-Za-z(][^*_\n]*\1(?![\w(])", near)
    is_environment = match["titled"] or match[0].startswith("\\end{")
    is_grid = is_environment and re.search("matrix|array|cases", match[0])
    return bool(is_grid or _IN_BARE_FORMULA.match(match[0]))


def _prose(source: Placed) -> Iterator[Piece]:
    for kind, start, end in stretches(source.text):
        part = source[start:end]
        if kind == "formula":
            yield from _formula(part)
        else:
            yield Piece(kind, part, part.text.strip("().") if kind == "item" else part.text if kind == "mark" else "")


_EDGE = r"(?:\s|[&~]|\\[ ,;!\\]|\\(?:q?quad|enspace|nonumber|notag|displaystyle)\b|\\(?:label|tag\*?)\{[^{}]*\})"
_LEADING = re.compile(rf"{_EDGE}*")
_TRAILING = re.compile(rf"(?:{_EDGE}|(?<!\\right)(?<!\\right )[.,;?]){{1,200}}\Z")
_WRAPPED = re.compile(r"\\begin\{(aligned|split|gathered)\}((?:(?!\\end\{\1).)*)\\end\{\1\}", re.DOTALL)


def _formula(source: Placed) -> Iterator[Piece]:
    """A formula, and then the punctuation that stands inside its delimiters."""
    source = source[_LEADING.match(source.text).end() :]  # type: ignore[union-attr]
    trailing = _TRAILING.search(source.text, max(len(source) - 200, 0))
    body = source[: trailing.start()] if trailing else source
    if wrapped := _WRAPPED.fullmatch(body.text):
        yield from _formula(body[wrapped.start(2) : wrapped.end(2)])
    elif body.text:
        yield Piece("formula", body)
    if trailing and (marks := re.findall(r"(?<!\\)[.,;?]", re.sub(r"\{[^{}]*\}", "", trailing[0]))):
        yield Piece("mark", source[trailing.start() :], marks[-1])


def _with_letters_joined(pieces: list[Piece]) -> list[Piece]:
    """The letter of $z$-transform is a word."""
    for index, (piece, following) in enumerate(zip(pieces, pieces[1:])):
        is_prefix = piece.kind == "formula" and following.text.lstrip("-").lower().startswith(("transform", "domain"))
        if is_prefix and (letter := re.fullmatch(r"(?:\\[a-z]+\b)?[{ ]*([zZs])\}?", piece.text)):
            pieces[index] = Piece("word", piece.source[letter.start(1) : letter.end(1)])
    return pieces
