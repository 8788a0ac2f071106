"""The common commands of physics, siunitx, units and mathtools, in the plain LaTeX that the parser reads."""

from __future__ import annotations

import re

from symresp.macros.definitions import Command, Macro, Paired, Parameter, filled
from symresp.macros.stream import MacroError, Stream, Token, Tokens, spelled, tokens_of

_BRACKETS = {"(": ")", "[": "]", "|": "|"}
_PREFIXES = {"pico": "p", "nano": "n", "micro": "μ", "milli": "m", "centi": "c", "kilo": "k", "mega": "M", "giga": "G"}
_UNITS = {
    "ohm": "Ω", "volt": "V", "ampere": "A", "farad": "F", "henry": "H", "second": "s", "hertz": "Hz", "metre": "m",
    "meter": "m", "gram": "g", "kilogram": "kg", "newton": "N", "watt": "W", "joule": "J", "coulomb": "C",
    "siemens": "S", "radian": "rad", "decibel": "dB", "degree": "°", "percent": "\\%", "kohm": "kΩ", "Mohm": "MΩ",
    "uF": "μF", "uH": "μH", "uA": "μA", "us": "μs", "Omega": "Ω",
    **{name: name for name in "V mV kV A mA F mF nF pF H mH s ms ns Hz kHz MHz m cm mm kg N W dB".split()},
}  # fmt: skip
_POWERS = {"squared": "^2", "cubed": "^3"}


def _written(template: str, place: int, *arguments: Tokens) -> list[Token]:
    return filled(tokens_of(template), arguments, place)


def _macro(body: str) -> Macro:
    count = max(map(int, re.findall("#([0-9])", body)), default=0)
    return Macro(tokens_of(body), (Parameter(),) * count)


def _derivative(stream: Stream, place: int) -> list[Token]:
    """\\dv{y}{t}, \\dv[2]{y}{t}, and the operator \\dv{t}."""
    stream.accept("*")
    order = stream.option() or ()
    first, second = stream.argument(), stream.group()
    top, bottom = (first, second) if second is not None else ([], first)
    return _written(r"\frac{d^{#3} #1}{d #2^{#3}}" if order else r"\frac{d #1}{d #2}", place, top, bottom, order)


def _differential(stream: Stream, place: int) -> list[Token]:
    order = stream.option() or ()
    return _written(r"\,d^{#2} #1" if order else r"\,d #1", place, stream.group() or (), order)


def _unit(tokens: Tokens) -> str:
    """The symbols of a unit of siunitx, such as kΩ for \\kilo\\ohm."""
    text, gap = "", ""
    for token in tokens:
        name = token.text[1:] if token.is_command else ""
        if name in _PREFIXES or name in _UNITS:
            text += gap + (_PREFIXES.get(name) or _UNITS[name])
            gap = " " if name in _UNITS else ""
        elif name == "per":
            text, gap = (text or "1") + "/", ""
        elif name in _POWERS:
            text += _POWERS[name]
        elif not token.text.isspace():
            text, gap = text + token.text.replace(".", " ").replace("~", " "), ""
    return text if text in ("°", "\\%") else rf"\,\mathrm{{{text}}}"


def _with_unit(stream: Stream, place: int) -> list[Token]:
    stream.option()
    number = stream.argument()
    return _written(rf"\ensuremath{{#1{_unit(stream.argument())}}}", place, number)


def _unit_alone(stream: Stream, place: int) -> list[Token]:
    """In the package units, the option is the number. In siunitx it holds settings, which have an = or a word."""
    option = stream.option() or ()
    number = () if re.search("=|[a-z]-[a-z]", spelled(option)) else option
    return _written(rf"\ensuremath{{#1{_unit(stream.argument())}}}", place, number)


def _unit_fraction(stream: Stream, place: int) -> list[Token]:
    number = stream.option() or ()
    unit = [*stream.argument(), *tokens_of("/"), *stream.argument()]
    return _written(rf"\ensuremath{{#1{_unit(unit)}}}", place, number)


def _quantity(stream: Stream, place: int) -> list[Token]:
    """Brackets in physics, and a number with its unit in siunitx."""
    for opening, closing in _BRACKETS.items():
        if stream.accept(opening):
            inner = stream.until(closing, opening if opening != closing else "")
            if opening == "[" and "=" in spelled(inner) and stream.ahead() == "{":
                return _with_unit(stream, place)
            return _written(rf"\left{opening}#1\right{closing}", place, inner)
    inner = stream.argument()
    if stream.ahead() == "{" and re.fullmatch(r"[-+0-9.,e ]+", spelled(inner)):
        return _written(rf"\ensuremath{{#1{_unit(stream.argument())}}}", place, inner)
    return _written(r"\left\{#1\right\}", place, inner)


def _matrix(stream: Stream, place: int) -> list[Token]:
    stream.accept("*")
    for opening, closing in _BRACKETS.items():
        if stream.accept(opening):
            kind = "vmatrix" if opening == "|" else "bmatrix"
            rows = stream.until(closing, opening if opening != closing else "")
            return _written(rf"\begin{{{kind}}}#1\end{{{kind}}}", place, rows)
    return _written(r"\begin{matrix}#1\end{matrix}", place, stream.argument())


def _number(stream: Stream, place: int) -> list[Token]:
    stream.option()
    return _written(r"\ensuremath{#1}", place, stream.argument())


def _angle(stream: Stream, place: int) -> list[Token]:
    stream.option()
    degrees = stream.argument()
    if ";" in spelled(degrees):
        raise MacroError("is read in degrees only, without minutes")
    return _written(r"\ensuremath{#1°}", place, degrees)


def _in_mathematics(stream: Stream, place: int) -> list[Token]:
    """Of \\ifmmode … \\else … \\fi, the first branch."""
    branches = stream.until(r"\fi")
    texts = [token.text for token in branches]
    chosen = branches[: texts.index(r"\else")] if r"\else" in texts else branches
    return _written(r"\ensuremath{#1}", place, chosen)


_BY_NAME: dict[str, Command] = {
    **dict.fromkeys(("dv", "odv", "derivative"), _derivative),
    **dict.fromkeys(("dd", "differential"), _differential),
    **dict.fromkeys(("qty", "quantity"), _quantity),
    **dict.fromkeys(("mqty", "smqty", "matrixquantity"), _matrix),
    **dict.fromkeys(("si", "unit"), _unit_alone),
    **dict.fromkeys(("abs", "absolutevalue", "vqty"), Paired(r"\left|", r"\right|")),
    **dict.fromkeys(("pmqty", "bmqty", "spmqty", "sbmqty"), _macro(r"\begin{bmatrix}#1\end{bmatrix}")),
    **dict.fromkeys(("vb", "va", "vectorbold", "vectorarrow"), Paired(r"\mathbf{", "}")),
    **dict.fromkeys(("mathclap", "mathllap", "mathrlap", "smash", "cramped"), _macro("{#1}")),
    **dict.fromkeys(("qq", "qqtext"), _macro(r"\quad\text{#1}\quad ")),
    **{f"q{word}": _macro(rf"\quad\text{{{word}}}\quad ") for word in "and or if for otherwise else given".split()},
    **dict.fromkeys(("coloneq", "eqqcolon", "Coloneqq"), _macro("=")),
    **dict.fromkeys(("xspace", "makeatletter", "makeatother"), _macro("")),
    "pqty": Paired(r"\left(", r"\right)"),
    "bqty": Paired(r"\left[", r"\right]"),
    "Bqty": Paired(r"\left\{", r"\right\}"),
    "eval": Paired(r"\left[", r"\right]"),
    "flatfrac": _macro(r"\frac{#1}{#2}"),
    "qc": _macro(r",\quad "),
    "vcentcolon": _macro(":"),
    "SI": _with_unit,
    "unitfrac": _unit_fraction,
    "num": _number,
    "ang": _angle,
    "ifmmode": _in_mathematics,
}
PACKAGE_COMMANDS = {f"\\{name}": command for name, command in _BY_NAME.items()}
