"""An estimate of the width of LaTeX mathematics in 10-point Computer Modern."""

from __future__ import annotations

import re
from itertools import zip_longest

_INNERMOST_ENVIRONMENT = re.compile(r"\\begin\{(\w+)\}(?:\[\w\])?((?:(?!\\begin).)*?)\\end\{\1\}", re.DOTALL)
_ROW_END = re.compile(r"\\\\(?:\[[^\]]*\])?")
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\d+|.")
_WIDTHS = {
    "/": 5.0, **dict.fromkeys("()[]!|", 3.9), **dict.fromkeys(".'", 2.8),
    **dict.fromkeys("tijl", 4.0), **dict.fromkeys("secrz", 4.9), "m": 8.8, "w": 7.5, "M": 10.8, "W": 10.8, "K": 9.3,
    ",": 4.5, " ": 0.0, "\n": 0.0, "&": 0.0, r"\,": 1.7, r"\!": -1.7, "\\ ": 3.4, r"\quad": 10.0, r"\qquad": 20.0,
    r"\left": 4.6, r"\right": 4.6, r"\bigl": 0.8, r"\bigr": 0.8, r"\biggl": 3.6, r"\biggr": 3.6, r"\sqrt": 10.0,
    r"\cdot": 7.3, r"\sum": 16.0, r"\int": 12.0, r"\infty": 10.0, r"\omega": 6.7, r"\lim": 16.0,
    **dict.fromkeys((r"\sin", r"\cos", r"\tan", r"\ln"), 17.0), **dict.fromkeys((r"\sinh", r"\cosh", r"\tanh"), 23.0),
    **dict.fromkeys((r"\arctan", r"\arcsin", r"\arccos"), 32.0),
    **dict.fromkeys((r"\text", r"\mathrm", r"\mathit", r"\mathcal", r"\operatorname", r"\displaystyle"), 0.0),
}  # fmt: skip
_SPACED = {
    "+": 4.5,
    "-": 4.5,
    r"\times": 4.5,
    r"\leftrightarrow": 7.8,
    **dict.fromkeys(("=", "<", ">", ":", r"\approx", r"\ne", r"\le", r"\ge"), 5.6),
}


def _widest_cells(environment: re.Match[str]) -> str:
    """One row as wide as an environment."""
    name, body = environment.groups()
    rows = [row.split("&") for row in _ROW_END.split(body)]
    columns = [max(column, key=width) for column in zip_longest(*rows, fillvalue="")]
    if name.endswith("matrix"):
        return r"\quad " + r"\quad ".join(columns)
    widest = "".join(columns)
    return rf"\qquad {widest}" if name == "cases" else widest


def width(latex: str) -> float:
    """An estimate in points that errs on the wide side."""
    while _INNERMOST_ENVIRONMENT.search(latex):
        latex = _INNERMOST_ENVIRONMENT.sub(_widest_cells, latex)
    tokens = _TOKEN.findall(latex)[::-1]

    def atom(small: bool) -> float:
        token = tokens.pop() if tokens else " "
        if token == "{":
            total = 0.0
            while tokens and tokens[-1] != "}":
                total += atom(small)
            del tokens[-1:]
            return total
        if token == r"\frac":
            return max(atom(small), atom(small)) + 2.4
        if token in ("^", "_"):
            return atom(True) * (0.85 if small else 0.81) + 0.5
        if token.isdigit():
            return 5.0 * len(token)
        if token in _SPACED:
            return 7.8 + (0 if small else _SPACED[token])
        return _WIDTHS.get(token, 8.2 if token.isupper() else 6.0)

    total = 0.0
    while tokens:
        total += atom(False)
    return total
