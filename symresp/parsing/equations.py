"""Reading differential equations from text: which names are signals, and the trees of the statements."""

from __future__ import annotations

import re

from symresp.parsing.grammar import parse_clauses
from symresp.parsing.lexer import RUN
from symresp.parsing.source import Source
from symresp.parsing.words import STEPS, Vocabulary, function_of
from symresp.syntax import tree
from symresp.syntax.names import GREEK_WORDS, canonical, resolve
from symresp.syntax.tree import Node

_DERIVED = re.compile(rf"({RUN})(?:'|\^\{{?\(\d+\))")
_AT_START = re.compile(rf"({RUN})'*(?:\^\{{?\(\d+\)\}}?)?\s*\(\s*[0⊕⊖]\s*\)")
_OF_TIME = re.compile(rf"({RUN})\(\s*t\s*(?:-[^()]*)?\)")
_DEFINED = re.compile(rf"(?:^|[,;\n]|\b(?:and|with|where)\b)\s*({RUN})\s*(?:\(t\))?\s*=([^,;\n]*)")
_LAST_SYMBOL = re.compile(rf"({GREEK_WORDS}|[^\W\d_])(\d+|_\{{\w+\}}|_[^\W_]+)?$")
_CUSTOMARY = re.compile(r"[xyu](_?[1-9])?")
_CONSTANTS = (*"abckmABCK", "omega", "alpha", "beta")


def _signal_in(run: str, whole_runs: set[str]) -> str:
    """The signal at the end of a run: the y of my, but all of vC or vout."""
    last = _LAST_SYMBOL.search(run)
    if last is None or last[0] == run or run in whole_runs:
        return canonical(run)
    head = run[: last.start()]
    is_product = last[0] in whole_runs or last[1] in "xy" or not last[1].isascii() or len(last[1]) > 1
    is_product |= head[-1].isupper() and last[1] in "iqvuz" and head not in ("V", "I")
    is_product |= last[1] == "u" or function_of(head) is not None
    return canonical(last[0] if is_product else run)


def _signals(text: str) -> set[str]:
    at_start = {run for run in _AT_START.findall(text) if not function_of(run)}
    defined = dict(_DEFINED.findall(text))
    whole_runs = at_start | defined.keys()
    whole_runs |= {run for run in re.findall(RUN, text) if len(run) == 1}
    found = {canonical(run) for run in at_start} | {_signal_in(run, whole_runs) for run in _DERIVED.findall(text)}
    of_time = [run for run in _OF_TIME.findall(text) if not re.search(r"(?i)(sinh?|cosh?|exp)$", run)]
    of_time = [run for run in of_time if run not in _CONSTANTS or f"{run}(t)" in text]  # a(t - 1) is a product
    found |= {_signal_in(run, whole_runs) for run in of_time if not function_of(run)} - set(STEPS)
    found -= {"delta"}
    for run, value in defined.items():
        # "u = 3" defines a signal and "R = 2" a parameter; "u = 2u(t)" uses the step.
        varies = re.search(r"(?<![a-z])t(?![a-z])|[a-z]t\b", value) or found & set(re.findall(RUN, value))
        if (varies or _CUSTOMARY.fullmatch(run)) and len(_LAST_SYMBOL.sub("", run)) != 1 or run in found:
            found.add(canonical(run))
    equations = re.sub(r"\(\s*[0⊕⊖]\s*\)\s*=[^,;\n]*", "", text)
    for match in re.finditer(rf"({RUN})(\s*\()?", equations):
        last = _LAST_SYMBOL.search(match[1])
        plain = last and (last[0] == match[1] or re.fullmatch(r"[A-Zabck]\d?|D\w?", match[1][: last.start()]))
        if last and plain and _CUSTOMARY.fullmatch(canonical(last[0])) and not (match[2] and last[0] == "u"):
            found.add(canonical(last[0]))
    signals: set[str] = set()
    for name in sorted(found - {"t", "D", "e"}):
        signals.add(resolve(name, signals))
    return signals


def parse_statements(text: str, parameters: frozenset[str], declared: frozenset[str]) -> tuple[Node, ...]:
    """Equations and initial conditions. D is d/dt unless the equations show derivatives another way."""
    source = Source(text)
    if other := re.search(r"d\^?\d?[a-z]\s*(/|\}\s*\{)\s*d[xrz]\b", source.text):
        raise source.error("the independent variable is t; write dy/dt", other.start())
    source.rewrite(r"\bD(\d?)([a-z]\d?)(?=\(\s*[0⊕⊖]\s*\))", lambda m: m[2] + "'" * int(m[1] or 1))  # MATLAB's Dy(0)
    without_conditions = _AT_START.sub("", source.text)
    if not re.search(r"∂|(?<!δ)(?<!delta)(?<!')'|(?<![δe])\^\{?\(\d+\)", without_conditions):
        source.rewrite(r"(?<![^\W\d])D(?![A-Z_a-hj-pr-t])(?:(\d)(?=[a-z]))?", lambda m: f"∂^{m[1]} " if m[1] else "∂")
    source.rewrite(r"(?<!\d)\.\s*$", "")
    operands = {canonical(run) for run in re.findall(rf"∂(?:\^\d+|[^()=,]*\))?\s*\*?\s*({RUN})", source.text)}
    signals = _signals(source.text) | declared | {x for x in operands if not function_of(x) and x in "vizq"}
    clauses = parse_clauses(source, Vocabulary("t", parameters - signals, frozenset(signals)))
    return tuple(x for c in clauses for x in (tree.children(c) if tree.is_call(c, "and", "list") else (c,)))


def is_equation(text: str) -> bool:
    """Whether text is an equation between signals, as opposed to "G(s) = …"."""
    plain = Source(text).text
    left, equals, right = plain.partition("=")
    return bool(equals) and (
        bool(re.search(r"['∂]|\(t\b|\bD", plain)) or bool(re.search(r"\by\b", left) and re.search(r"[ux]\b", right))
    )
