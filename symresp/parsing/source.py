"""Typed text, rewritten to one plain spelling while each character remembers where it came from."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence

from symresp import limits
from symresp.errors import ParseError
from symresp.syntax.names import GREEK, SUBSCRIPTS

Replacement = str | Callable[[re.Match[str]], str]

_CHARACTERS = str.maketrans({
    **dict.fromkeys("−–—‐‑‒﹣－", "-"), **dict.fromkeys("·⋅×∗•∙✕", "*"), **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys("′’‘`´ʹ", "'"), **dict.fromkeys("\t\r\u00a0\u2002\u2003\u2009\u200a\u202f\u3000", " "),
    "ˆ": "^", "º": "°", "˚": "°", "⩾": "≥", "⩽": "≤", "∑": "Σ", "µ": "μ", "ϕ": "φ", "ϑ": "θ", "ϵ": "ε",
    "ℯ": "e", "ⅇ": "e", "ⅈ": "j", "ⅉ": "j", "（": "(", "）": ")", "＋": "+", "＝": "=", "，": ",", "≃": "≈",
})  # fmt: skip
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵗˢⁿᵃᵇʲ˙"
_COMMANDS = {
    **GREEK, "varepsilon": "ε", "vartheta": "θ", "varphi": "φ", "cdot": "*", "times": "*", "ast": "*",
    "div": "/", "le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "ne": "≠",
    "neq": "≠", "lt": "<", "gt": ">", "approx": "≈", "infty": "∞", "sum": "Σ", "jmath": "j", "imath": "j",
    "prime": "'", "circ": "°", "degree": "°", "land": "∧", "wedge": "∧", "lor": "∨", "vee": "∨", "colon": ":",
    "lbrack": "[", "rbrack": "]", "frac": "\\frac", "dfrac": "\\frac", "tfrac": "\\frac", "cfrac": "\\frac",
    "quad": " ", "qquad": " ", "ell": "l",
}  # fmt: skip
_WORD_COMMANDS = "exp|sinh|cosh|tanh|sin|cos|tan|ln|log|arctan|arcsin|arccos|sqrt"
_SIGNAL = r"([^\W\d_]+?\d*(?:_\{\w+\}|_[^\W_]+)?)"
_ORDER = r"(?:\^?[({]?(\d{1,4})[)}]?)?"
_NOT_PLAIN = re.compile(
    r"[^A-Za-z0-9_ +\-*/^().]|d.*/ ?d|1\(|10\^|_|[a-z]\d+\.|[a-z)]\.|\(0[-+^_]"
)  # else no rule can apply


def _superscript(match: re.Match[str]) -> str:
    plain = unicodedata.normalize("NFKC", match[0].replace("˙", ".")).replace("−", "-")
    return f"^{plain}" if plain.startswith("(") or plain in "+-" else f"^{{{plain}}}"


def _command(match: re.Match[str]) -> str:
    word = match[1]
    if re.fullmatch(_WORD_COMMANDS, word):
        return f" {word}" + match[2]
    return _COMMANDS[word] + match[2] if word in _COMMANDS else match[0]


def _leibniz(match: re.Match[str]) -> str:
    if (match[1] or "1") != (match[3] or "1"):
        return match[0]
    order = int(match[1] or 1)
    return f" {match[2]}" + "'" * order if match[2] else f" ∂^{order} "


def _dotted(match: re.Match[str]) -> str:
    return f" {match[2] or match[3]}{match[4] or ''}" + "'" * len(match[1])


_RULES: list[tuple[str, str, Replacement]] = [  # a character that must be present, the pattern, its meaning
    ("", r"[\ufeff\u200b-\u200d\u2060-\u2063]", ""),
    ("", r"(\d+)([½⅓⅔¼¾⅕⅛])", r"(\1+\2)"),
    ("", r"[\U0001d400-\U0001d7ffℎ]|[½⅓⅔¼¾⅕⅛]",
     lambda m: x if len(x := unicodedata.normalize("NFKC", m[0])) == 1 else f"({x.replace('⁄', '/')})"),
    ("", f"[{_SUPERSCRIPTS}]+", _superscript),
    ("", f"_?[{SUBSCRIPTS}]+", lambda m: "_{" + unicodedata.normalize("NFKC", m[0].lstrip("_")) + "}"),
    ("", r"[″‴⁗\"]", lambda m: "'" * {"‴": 3, "⁗": 4}.get(m[0], 2)),
    ("", r"[ẋẏżẇṙẍÿẅ]", lambda m: unicodedata.normalize("NFD", m[0])),
    ("", r"([\u0307\u0308\u20db])(\d*(?:_\{\w+\}|_[^\W_]+)?)",
     lambda m: m[2] + "'" * ("\u0307\u0308\u20db".index(m[1]) + 1)),
    ("$", r"\$", ""),
    ("%", r"%(e|pi|i)\b", lambda m: {"e": " e", "pi": " π", "i": " j"}[m[1]]),
    (".", r"\b(?:np|numpy|math|sp|sympy)\.(?=[a-zA-Z])|(?<=[a-z)])\.(?=[*/^])", ""),
    ("{", r"(?<=\d)\{,\}(?=\d)", "."),
    ("\\", r"\\\\(?:\[[^]]*\])?\s*(?=&\s*(?:\\q?quad|\{\}|\\phantom|[-+=]|\\times|\\cdot))", " "),
    ("\\", r"\\\\(?:\[[^]]*\])?", ";"),
    ("\\", r"\\(?:begin|end)\{(?:aligned|align|equation|gathered|split)\*?\}|\\[][()]|\\phantom\{[^{}]*\}", ""),
    ("\\", r"\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|boxed|displaystyle|textstyle|limits)(?![a-zA-Z]) *", ""),
    ("\\", r"\\[,;:! ]", " "),
    (".", r"(?<![^\W\d])(j|sin|cos)(?=\d+\.\d)", r"\1 "),
    ("\\", r"\\([{}])", lambda m: "(" if m[1] == "{" else ")"),
    ("\\", r"\\(?:mathrm|mathcal|mathit|mathbf|mathbb|operatorname\*?|text|textrm|mbox)\s*\{([^{}]*)\}", r"\1"),
    ("\\", r"\\begin\{d?cases\}", "⟦"),
    ("\\", r"\\end\{d?cases\}", "⟧"),
    ("\\", r"\{([^{}]*)\\over\b([^{}]*)\}", r"\\frac{\1}{\2}"),
    ("\\", r"\\([a-zA-Z]+)( *)", _command),
    ("_", r"(\^(?:\d|\{\d+\}))(_(?:\{\w+\}|[^\W_]))", r"\2\1"),
    ("|", r"\|([^|]+)\|", r" abs(\1)"),
    ("x", r"(?<=\d) ?x ?(?=10\^)", "*"),
    ("\\", r"\\frac *([^\W_])", r"\\frac{\1}"),
    ("\\", r"(\\frac *\{[^{}]*\}) *([^\W_])", r"\1{\2}"),
    ("\\", r"\\(d{1,4})ot *(?:\{ *(\w+(?:\{\w+\})?) *\}|([^\W\d]))(\d+|_\{\w+\}|_\w)?", _dotted),
    ("&", r"&\s*\{-\}", "-"),
    ("&", r"⟦[^⟦⟧]*⟧", lambda m: m[0].replace("&", " if ")),
    ("", r"&&|(?<=\))\s*&\s*(?=\()", "∧"),
    ("", r"&|~|(?<![\^_])\{\}", " "),
    ("^", r"\^\{\s*('+|°)\s*\}|\^\s*('+|°)", lambda m: m[1] or m[2]),
    ("d", rf"\\frac\s*\{{\s*d{_ORDER}\s*{_SIGNAL}?(?:\s*\(t\))?\s*\}}\s*\{{\s*d\s*t{_ORDER}\s*\}}", _leibniz),
    ("d", rf"d{_ORDER} ?{_SIGNAL}?(?:\(t\))? ?/ ?d ?t(?:\^?\{{?(\d{{1,4}})\}}?)?(?![a-z])", _leibniz),
    ("0", r"\(\s*0\s*[\^_]?\s*\{?\s*([-+₊₋])\s*\}?\s*\)", lambda m: "(⊕)" if m[1] in "+₊" else "(⊖)"),
    ("0", r"\(\s*([-+])\s*0\s*\)(?=\s*=)", lambda m: "(⊕)" if m[1] == "+" else "(⊖)"),
    ("1", r"(?<![\w.^/])1\((?=\s*-?t\s*[-)])", " step("),
]  # fmt: skip


def check_length(text: str) -> None:
    limits.TEXT_LENGTH.check(len(text))
    if len(text) > limits.TEXT_SYMBOLS.most:
        limits.TEXT_SYMBOLS.check(len(text) - sum(map(text.count, "0123456789 ")))


class Source:
    """The text that the lexer reads, and the way back to what was typed."""

    def __init__(self, typed: str) -> None:
        check_length(typed)
        self.typed = typed
        self.text = typed.translate(_CHARACTERS)
        self._origins: Sequence[int] = range(len(typed) + 1)
        if long := re.search(r"[^\W\d]\w{100}|\s{1000}", self.text):
            raise self.error("this name or gap is too long", long.start())
        if _NOT_PLAIN.search(self.text):
            for trigger, pattern, replacement in _RULES:
                if trigger in self.text:
                    self.rewrite(pattern, replacement)

    def rewrite(self, pattern: str, replacement: Replacement) -> None:
        pieces: list[str] = []
        origins: list[int] = []
        done = 0
        for match in re.finditer(pattern, self.text):
            new = match.expand(replacement) if isinstance(replacement, str) else replacement(match)
            pieces += [self.text[done : match.start()], new]
            origins += self._origins[done : match.start()]
            origins += [self._origins[min(match.start() + k, max(match.end() - 1, 0))] for k in range(len(new))]
            done = match.end()
            limits.TEXT_LENGTH.check(len(origins) // 2)
        if pieces:
            self._origins = [*origins, *self._origins[done:]]
            self.text = "".join([*pieces, self.text[done:]])

    def excerpt(self, start: int, end: int) -> str:
        return self.text[start:end].strip()

    def error(self, problem: str, position: int) -> ParseError:
        """An error that shows the typed text with a caret under the place."""
        place = self._origins[min(position, len(self.text))]
        start = max(self.typed.rfind("\n", 0, place) + 1, place - 50)
        line = "".join(c if c.isprintable() else " " for c in self.typed[start : place + 30].split("\n")[0])
        return ParseError(f"{problem} (at character {place + 1})\n  {line}\n  {' ' * (place - start)}^")
