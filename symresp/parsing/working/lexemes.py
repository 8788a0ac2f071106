"""Working as a row of lexemes, each marked as mathematics, prose or a break. Nothing is refused here."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from symresp.parsing.tokens import tables
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import GREEK

Kind = Literal[
    "name", "number", "operator", "relation", "arrow", "open", "close", "other",  # these may be a part of a formula
    "prose", "comma", "colon", "stop", "gap", "row", "edge",
]  # fmt: skip
IN_FORMULA = frozenset(("name", "number", "operator", "relation", "arrow", "open", "close", "other"))

_LEXEME = re.compile(
    r"""(?P<newline>\n)|(?P<gap>[^\S\n]{3,}|\t|\\q?quad(?![a-z]))|(?P<space>[^\S\n]+|&(?![lg]t;)|~(?!=)|\\[,;:!\ ]|`+)
    | (?P<row>\\\\(?:\[[-0-9.]+\ ?[a-z]{2}\])?|\\hline)
    | (?P<edge>\$\$?|\\[\[\]()])
    | (?P<skipped>\\(?:label|tag\*?|eqref|ref|[hv]space\*?)\{[^{}]*\}|\\(?:nonumber|notag|displaystyle|item)\b|[✓✔∎□])
    | (?P<empty>(?<![_^}a-z])\{\})
    | (?P<environment>\\(?P<end>begin|end)\s*\{(?P<environment_name>[A-Za-z]+)\*?\})
    | (?P<text>\\(?:text(?:rm|it|bf|normal)?|mbox|intertext|emph)\s*\{(?P<words>[^{}]*)\})
    | (?P<boxed>\\boxed\s*\{)
    | (?P<arrow><=+>|<-+>|=+>|-+>|[⇒⟹∴→⟶↔⟷⇔⟺]|\\(?:implies|therefore|iff|to|(?:[Ll]ong)?(?:[Ll]eft)?[Rr]ightarrow)\b)
    | (?P<relation>[<>!:=~]=|&[lg]t;|[=<>≤≥≠≈≡]|\\(?:approx|equiv|simeq|[lg]eq?(?:slant)?|neq?|[lg]t)(?![A-Za-z]))
    | (?P<open>[(\[{]|\\\{)|(?P<close>[)\]}]|\\\})
    | (?P<operator>\*\*|[-+*/^_−–·⋅×÷±⋆∗]|\\(?:cdot|times|pm|star|ast)(?![A-Za-z]))
    | (?P<other>\\(?:left|right|[Bb]igg?[lr]?)\ *\.|\\[A-Za-z]+|\.\.\.)
    | (?P<number>[0-9]+(?:(?:\.|\{,\})[0-9]+)?|\.[0-9]+)
    | (?P<name>[A-Za-z]{2,}['’](?:t|s|ll|re|ve)\b|I['’](?:m|ll|ve|d)\b|(?:i\.e|e\.g)\.|[A-Za-zÀ-ÖØ-öø-ÿ]+|[Α-ΡΤ-Ωα-ω])
    | (?P<comma>[,;])|(?P<colon>:)|(?P<stop>[.?])|(?P<unknown>.)""",
    re.VERBOSE,
)
_LINE_MARK = re.compile(
    r"(?m)^[^\S\n]*(?:#+ |> |[*•] |(?:[0-9]{1,3}[.)]|\([0-9]{1,2}\)|\([a-h]\)|[a-h]\)) +(?=[^-+*/=^ ]))"
)
_DASH = re.compile(r"(?m)^[^\S\n]*- ")
_EMPHASIS = re.compile(r"(?<![\w)}\]])\*\*(?=[^\s*])[^*\n]+(?<=\S)\*\*(?![\w(])")
_CLOSING_NUMBER = re.compile(r"(?m)(?:[^\S\n]{2,}|\t|[^\S\n]*(?:\.{3,}|-{2,}|…) *)\((?:[0-9]{1,2}|[ivx]+|\*+)\) *$")
_SHORT_WORDS = frozenset(
    "an as at be by cf do eq go ic if in is it me my no of ok on or pi so to up us we aux".split()
) - {"pi"}
_RUN_OF_FACTORS = re.compile(
    r"[A-Z]?[a-z]?[tx]?(?:sin|cos|exp)h?[a-z]?[tx]?|[A-Z]?[jtxn]e|[A-Z]{1,3}[a-z]?|[a-z][A-Z]+|[dj]w?[a-z]|det|lim"
)
_LOOK_LIKE_FACTORS = frozenset(["using", "Using", "ODE", "IVP", "ICs", "LHS", "RHS", "ROC", "PFE", "QED", "just"])
_NOT_NAMES = frozenset(["step", "impulse", "ramp", "sign", "rational", "piecewise", "binomial"])
_ATTACHES = ("^", "_", "(", "[", "'", "′", "/", "*", *"0123456789", *tables.SUPERSCRIPTS, *tables.LOWERED)
_ENCLOSING = ("matrix", "cases", "grid", "array")


@dataclass(slots=True)
class Lexeme:
    """A stretch of the text. `depth` counts the brackets round it."""

    kind: Kind
    text: str
    start: int
    end: int
    depth: int = 0
    is_delimited: bool = False  # it stands in $…$ or the like, and so is no prose


def _without_markup(text: str) -> str:
    """The text with blanks for bullets, numbers of lines and marks of emphasis."""

    def blank(match: re.Match[str]) -> str:
        return " " * len(match[0])

    text = _EMPHASIS.sub(lambda match: f"  {match[0][2:-2]}  ", text)
    return _CLOSING_NUMBER.sub(blank, _LINE_MARK.sub(blank, text))


def is_word(word: str) -> bool:
    """Whether letters that stand apart are a word of prose, and no product such as sY or Acos."""
    if len(word) == 1 or word in GREEK or word in ("inf", "oo", "deg", "rad"):
        return False
    if word.lower() in _SHORT_WORDS or word in _LOOK_LIKE_FACTORS or word.lower() in _NOT_NAMES:
        return True
    return len(word) > 2 and not function_spelled(word) and not _RUN_OF_FACTORS.fullmatch(word)


class _Lexer:
    def __init__(self, text: str) -> None:
        self.text = text
        self.found: list[Lexeme] = []
        self._open: list[str] = []  # the brackets and environments
        dashes = {match.end() - 2 for match in _DASH.finditer(text)}
        self._bullets = dashes if len(dashes) > 1 else set()
        self._closer = ""  # of the mathematics that has begun

    def run(self) -> None:
        for match in _LEXEME.finditer(self.text):
            self._take(match.lastgroup or "", match)

    def _add(self, kind: Kind, match: re.Match[str], text: str = "") -> None:
        depth = len(self._open) - self._open.count("boxed")
        self.found.append(Lexeme(kind, text or match[0], *match.span(), depth, bool(self._closer)))

    def _take(self, group: str, match: re.Match[str]) -> None:
        match group:
            case "space" | "skipped" | "empty":
                pass
            case "operator" if match.start() in self._bullets and not self._closer:
                pass
            case "newline":
                self._end_line(match)
            case "edge":
                self._delimit(match[0], match)
            case "environment":
                self._environment(match)
            case "text":
                words = re.findall(r"[^\W\d_]+", match["words"])
                is_subscript = self.text[: match.start()].endswith(("_", "_{"))
                is_prose = not is_subscript and (not words or any(map(is_word, words)))
                self._add("prose" if is_prose else "other", match, match["words"] if is_prose else "")
            case "boxed":
                self._open.append("boxed")
            case "open":
                self._add("open", match)
                self._open.append(match[0])
            case "close":
                if not self._open or self._open.pop() != "boxed":
                    self._add("close", match)
            case "stop" if match[0] == "." and self.text[match.end() : match.end() + 1] in ("*", "^", "/"):
                self._add("other", match)
            case _:
                self._add("other" if group == "unknown" else group, match)  # type: ignore[arg-type]

    def _end_line(self, match: re.Match[str]) -> None:
        """A bracket that is left open ends with its line, unless that is in a matrix or a displayed formula."""
        is_blank = not self.text[self.text.rfind("\n", 0, match.start()) + 1 : match.start()].strip()
        if is_blank or (self._closer == "$" and self.text.count("$", match.end()) % 2 == 0):
            self._open, self._closer = [], ""
        if not self._closer and "environment" not in self._open:
            self._open = []
            self._add("row", match)

    def _delimit(self, mark: str, match: re.Match[str]) -> None:
        self._open = []
        self._add("edge", match)
        closers = {"$": "$", "$$": "$$", "\\[": "\\]", "\\(": "\\)"}
        self._closer = "" if self._closer else closers.get(mark, "")

    def _environment(self, match: re.Match[str]) -> None:
        name, begins = match["environment_name"], match["end"] == "begin"
        if tables.ENVIRONMENTS.get(name) in _ENCLOSING or name == "vmatrix":
            if begins:
                self._add("open", match)
                self._open.append("environment")
            else:
                self._open = self._open[:-1]
                self._add("close", match)
            return
        self._open = []
        self._add("row", match)
        if name in tables.ENVIRONMENTS and self._closer in ("", name):
            self._closer = name if begins else ""


def _is_prose(lexemes: list[Lexeme], index: int, text: str, names: Collection[str]) -> bool:
    word = lexemes[index]
    if word.is_delimited or word.text in names or not is_word(word.text):
        return False
    before = lexemes[index - 1] if index else None
    following = text[word.end : word.end + 3]
    touches = before is not None and before.end == word.start
    if before and touches and before.text == "-" and index > 1 and lexemes[index - 2].kind == "prose":
        before.kind = "prose"  # the hyphen of cover-up
        return True
    if len(word.text) > 5 and not function_spelled(word.text):
        return not following.startswith(("^", "_"))
    if following.startswith(_ATTACHES) or (before and touches and before.kind in ("number", "close", "operator")):
        return False
    if len(word.text) == 2 and word.text[1] in "stn":  # the At of At + B, and the as of (as + b)
        is_operand = before is not None and before.kind in ("operator", "relation")
        return not (is_operand or following.startswith((" + ", " - ", "+", "-", " = ", ")")))
    return True


def _mark_remarks(lexemes: list[Lexeme]) -> None:
    """A round bracket that holds prose is prose as a whole."""
    opened: list[int] = []
    has_prose = False
    for index, lexeme in enumerate(lexemes):
        if not lexeme.depth and lexeme.kind != "close":
            opened, has_prose = [index] if lexeme.text in ("(", "[") else [], False
        has_prose = has_prose or (lexeme.kind == "prose" and not lexeme.is_delimited)
        if opened and has_prose and lexeme.kind == "close" and not lexeme.depth:
            for inside in lexemes[opened[0] : index + 1]:
                inside.kind, inside.depth = "prose", 0


def lexemes_of(text: str, names: Collection[str] = ()) -> list[Lexeme]:
    """The lexemes of a text in plain text, Markdown or LaTeX. `names` are words that the problem has as parameters."""
    text = _without_markup(text)
    lexer = _Lexer(text)
    lexer.run()
    lexemes = lexer.found
    for index, lexeme in enumerate(lexemes):
        if lexeme.kind == "name" and _is_prose(lexemes, index, text, names):
            lexeme.kind = "prose"
    _mark_remarks(lexemes)
    return lexemes
