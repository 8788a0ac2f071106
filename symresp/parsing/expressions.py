"""Reading one expression, a list or a matrix from text."""

from __future__ import annotations

import re

from symresp import limits
from symresp.errors import ParseError
from symresp.parsing.grammar import is_inequality, parse_clauses
from symresp.parsing.source import Source, check_length
from symresp.parsing.words import FUNCTIONS, Vocabulary
from symresp.syntax import tree
from symresp.syntax.names import GREEK_WORDS
from symresp.syntax.tree import Node, Relation

_NAMED = r"[^\W\d]\w*(?:\{\w+\})?\s*(?:\(\s*[sSpt]\s*\))?"
_LABEL = rf"^\s*(?:(?:{_NAMED}(?:/\s*{_NAMED})?|\\frac\{{{_NAMED}\}}\{{{_NAMED}\}})\s*(?::?=(?!=)|≈)|≈)"
_WORDS = re.compile("|".join([*sorted(FUNCTIONS, key=len, reverse=True), GREEK_WORDS, "eps", r"_\{?\w\b"]), re.I)
_LIST = r"\[([^][]*)\]"
_TWO_LISTS = re.compile(rf"\s*(?:{_LIST}\s*/\s*{_LIST}|tf\(\s*(?:{_LIST}|([^][,]+))\s*,\s*{_LIST}\s*\))[\s;]*")


def _one(source: Source, vocabulary: Vocabulary) -> Node:
    clauses = parse_clauses(source, vocabulary)
    if not all(map(is_inequality, clauses[1:])) or isinstance(clauses[0], Relation):
        place = re.search(r"[=<>≤≥≠≈;]|,(?!\d)", source.text)
        raise source.error("one expression is expected here", place.start() if place else 0)
    return clauses[0]


def _unlabelled(text: str) -> Source:
    """Without a leading "G(s) =" and a closing full stop."""
    source = Source(text)
    if text.lstrip("$ ").startswith("\\boxed"):
        source.rewrite(r"(?s)^\s*\{(.*)\}\s*$", r"\1")
    if "=" in source.text or "≈" in source.text:
        source.rewrite(_LABEL, "")
    if source.text.rstrip().endswith("."):
        source.rewrite(r"(?<!\d)\.\s*$", "")
    return source


def parse_constant(text: str, parameters: frozenset[str] = frozenset()) -> Node:
    return _one(Source(text), Vocabulary("", parameters))


def parse_conditions(text: str, parameters: frozenset[str] = frozenset()) -> tuple[Node, ...]:
    """Inequalities, as in "0 < zeta < 1, w > 0" or "R, L, C > 0"."""
    source = Source(text)
    source.rewrite(
        r"(?:^|(?<=[,;]))\s*((?:[^\W\d][\w{}]*\s*,\s*)+[^\W\d][\w{}]*)\s*([<>≤≥≠!]=?[^,;]+)",
        lambda m: ",".join(f" {name} {m[2]}" for name in m[1].split(",")),
    )
    source.rewrite(r"(?<=\d),(?=\d[\d.]*\s*[<>≤≥])", ", ")
    return parse_clauses(source, Vocabulary("", parameters))


def has_time_variable(text: str) -> bool:
    """Whether t occurs outside words such as sqrt and tau."""
    return "t" in _WORDS.sub("", _unlabelled(text).text)


def parse_time(text: str, parameters: frozenset[str] = frozenset()) -> Node:
    """An expression in t."""
    source = _unlabelled(text)
    if re.search(r"∗|\\ast\b", text):
        raise ParseError("∗ may mean a convolution; use convolve() for that, or * for a product")
    source.rewrite(r"\bfor all\b|∀", "for")
    source.rewrite(r"\(\s*(t\s*(?:>=?|≥)\s*0)\s*\)\s*$", r" for \1")
    if "distinct" in source.text:
        source.rewrite(r"distinct roots", "0 ≠ 1")
    return _one(source, Vocabulary("t", parameters))


def _transform_variable(source: Source, parameters: frozenset[str]) -> str | None:
    letters = _WORDS.sub("", source.text)
    others = (x for x in "Sp" if x not in parameters and re.search(rf"(?<![A-Za-z]){x}(?!\w)|[A-Z]{x}[+^]", letters))
    return "s" if "s" in letters else next(others, None)


def has_transform_variable(text: str, parameters: frozenset[str] = frozenset()) -> bool:
    """Whether s, or a letter that stands in for it, occurs outside words such as cos and sigma."""
    return _transform_variable(_unlabelled(text), parameters) is not None


def parse_transform(text: str, parameters: frozenset[str] = frozenset()) -> Node:
    """An expression in s. Text without an s may use S or p."""
    source = _unlabelled(text)
    variable = _transform_variable(source, parameters)
    if variable != "s" and (lists := _TWO_LISTS.fullmatch(source.text)):
        top, bottom = (_polynomial(group, parameters) for group in lists.groups() if group is not None)
        return tree.Ratio(top, bottom)
    node = _one(source, Vocabulary(variable or "s", parameters))
    if variable and variable != "s":
        return tree.rename(node, {variable: tree.S})
    if not tree.mentions(node, "s"):
        refuse_other_variable(node, parameters)
    return node


def refuse_other_variable(node: Node, parameters: frozenset[str]) -> None:
    for part in tree.walk(node):
        inverted = isinstance(part, tree.Power) and isinstance(part.exponent, tree.Neg)
        below = part.bottom if isinstance(part, tree.Ratio) else part if inverted else tree.ONE
        for name in sorted(tree.names(below) - parameters):
            if name.isalpha() and len(name) <= 2:
                hint = "the z-transform is not supported" if name == "z" else f"if {name} is the variable, write s"
                raise ParseError(
                    f"the text has {name} in a denominator but no s: {hint}. "
                    "For a constant gain, give the numerator and the denominator as lists, as in [1]/[K]"
                )


def _polynomial(entries: str, parameters: frozenset[str]) -> Node:
    coefficients = [parse_constant(entry, parameters) for entry in split_entries(entries)]
    limits.DEGREE.check(len(coefficients) - 1)
    return tree.add(tree.multiply([c, tree.raised(tree.S, k)]) for k, c in enumerate(reversed(coefficients)))


def split_outside_brackets(text: str, separator: str) -> list[str]:
    pieces, depth, start = [], 0, 0
    for match in re.finditer(rf"[(\[{{]|[)\]}}]|{separator}", text):
        if match[0] in ("(", "[", "{", ")", "]", "}"):
            depth += 1 if match[0] in "([{" else -1
        elif depth == 0:
            pieces.append(text[start : match.start()])
            start = match.end()
    return [piece.strip() for piece in [*pieces, text[start:]]]


def _inside_brackets(text: str) -> str:
    text = text.strip()
    inner = text[1:-1]
    encloses = text[:1] + text[-1:] in ("[]", "{}") or (text[:1] + text[-1:] == "()" and not set("()") & set(inner))
    closes_early = re.match(r"[^[]*\]", inner)
    return inner if encloses and not closes_early else text


def split_entries(text: str) -> list[str]:
    """The entries of "1, 2", "[1 -2]" or "1; 2". Spaces separate only where nothing else does."""
    check_length(text)
    text = _inside_brackets(text).replace("−", "-")
    if not text.strip():
        return []
    for separator in (";", ","):
        if len(entries := split_outside_brackets(text, separator)) > 1:
            if separator == "," and any(re.search(r"\d\s+-?\d", entry) for entry in entries):
                raise ParseError(
                    f"[{text}] is ambiguous: separate all entries by commas, and write decimals with a point"
                )
            return entries if entries[-1] else entries[:-1]
    joined = re.sub(r" ?([*/^]) ?| ?([-+]) ", lambda m: m[1] or m[2], " ".join(text.split()))
    return split_outside_brackets(joined, " ")


def split_matrix(text: str) -> list[list[str]]:
    """The entries of "[0 1; -2 -3]" or "[[0, 1], [-2, -3]]", by row."""
    check_length(text)
    if text.rstrip().endswith(("]'", "]′")):
        rows = split_matrix(text.rstrip()[:-1])
        return [list(column) for column in zip(*rows)] if len(set(map(len, rows))) == 1 else rows
    if latex := re.fullmatch(r"\s*\\begin\{[bp]?matrix\}(.*)\\end\{[bp]?matrix\}\s*", text, re.S):
        return [row.split("&") for row in latex[1].split("\\\\") if row.strip()]
    text = _inside_brackets(text.replace("{", "[").replace("}", "]") if text.lstrip().startswith("{{") else text)
    separator = r"[,;\s]+" if text.lstrip().startswith("[") else r"[;\n]"
    return [split_entries(row) for row in split_outside_brackets(text, separator) if row]
