"""Text that could be read as a product with a new parameter, but is unlikely to mean one. It is refused."""

from __future__ import annotations

import re

from symresp.parsing.naming.parts import Part
from symresp.parsing.naming.prose import UNSUPPORTED
from symresp.parsing.naming.vocabulary import INDICES, Vocabulary
from symresp.parsing.naming.words import is_function
from symresp.parsing.structure.nodes import Factor, Numeral, Word, content_of
from symresp.syntax import tree
from symresp.syntax.names import GREEK, canonical
from symresp.syntax.tree import Call, Constant, Name, Node, Product

_NOT_BEFORE_BRACKETS = frozenset("Re Im re im Gamma sh ch tg J_0 J_1 Si Ci Ei Sa".split())
_USUAL_FUNCTIONS = frozenset("f g h r x y F X Y sigma epsilon Pi Lambda".split())
_USUAL_ENDINGS = ("in", "out", "ref", "max", "min", "eq", "ss", "init", "ext", "avg", "rms", "dc")
_LIKE_A_SIGNAL = re.compile(r"[A-Z][fghprxy]|[fghprxy]_?[1-9A-Za-z]")
_LONG_WORD = re.compile(r"[A-Za-z][a-z]{2,}\d*$")


def doubt_about(name: str, pieces: tuple[str, ...], factor: Factor, after: Part | None, known: Vocabulary) -> str:
    """What speaks against making a parameter of a piece of this factor's word, if anything does."""
    if "." in name:
        return f"{name} is not a name; put * between a name and a number"
    if not name.isascii():
        return "names are made of Latin and Greek letters"
    if name in UNSUPPORTED:
        return _unsupported(name)
    if name in known.defined:
        return ""
    is_last = canonical(pieces[-1]).replace("_", "") == name.replace("_", "")
    bracket = after if is_last and after is not None and after.is_bracket else None
    return (
        _of_font(name, factor, bracket, known)
        or (_of_bracket(name, pieces, factor, bracket, known) if bracket else "")
        or _of_signals(name, factor, known)
        or _of_spelling(name, pieces, factor, known)
    )


_FOURIER = ("fourier", "ifourier", "fouriertransform", "fourier_transform", "fourierseries", "fourier_series")


def _unsupported(name: str) -> str:
    return f"the function {name} is not supported"


def _of_font(name: str, factor: Factor, bracket: Part | None, known: Vocabulary) -> str:
    font = factor.base.font if isinstance(factor.base, Word) else ""
    stem = factor.word.partition("_")[0]
    is_fourier = (font == "script" and name == "F") or name.lower() in _FOURIER
    if is_fourier and (bracket or factor.exponent):
        return (
            f"the operator {name} is refused, like all Fourier transforms and series; for G(jω), use frequency_response"
        )
    if font == "script" and (bracket or factor.exponent):
        return f"the operator {name} is not one that symresp knows: those are ℒ, 𝒵 and their inverses"
    if font == "prose" and name in ("V", "A") and not known.is_answer:
        return f"{name} is set as a unit, and a formula has none; leave it out"
    if font == "prose" and len(stem) > 1 and name not in ("Re", "Im"):
        return _unsupported(stem) if bracket else f"'{stem}' is set as a word, and has no meaning here"
    return ""


def _of_bracket(name: str, pieces: tuple[str, ...], factor: Factor, bracket: Part, known: Vocabulary) -> str:
    """A name before a bracket that looks like a function or an operator."""
    touches, argument = not bracket.is_spaced, bracket.node
    if name in _NOT_BEFORE_BRACKETS and touches:
        return _unsupported(name)
    holds_variable = known.has_variable(argument)
    is_word = _LONG_WORD.match(name) and not name.startswith(tuple(GREEK))
    is_plain = factor.exponent is None and bracket.kind != "brace"
    is_usual = name in _USUAL_FUNCTIONS or name.startswith(("u_", "delta_")) or name.rstrip("0123456789") == "u"
    is_curly = known.typed[bracket.start : bracket.end].removeprefix("\\").startswith("{")
    signs_of_function = (
        is_word and is_plain and touches and (known.variable or name not in ("mass", "gain")),
        is_plain and touches and isinstance(argument, Name) and holds_variable,
        is_plain and touches and is_usual and holds_variable and (known.is_time or name.isupper()),
        is_plain and touches and argument in (tree.ZERO, Constant("0-"), Constant("0+")),
        is_plain and touches and name in ("u", "delta", "f", "y") and known.is_time and not tree.names(argument),
        is_plain and touches and known.is_time and name in ("u", "delta") and isinstance(argument, Name),
        is_plain and touches and len(pieces) > 1 and is_function(pieces[-2]),
        is_curly and holds_variable and name in ("L", "F", "Z") and len(pieces) == 1,
        bracket.kind == "square" and holds_variable and name in ("L", "F", "Z") and factor.exponent is not None,
    )
    if not any(signs_of_function):
        is_index = bracket.kind == "square" and holds_variable and known.letter in INDICES
        is_shift = isinstance(argument, tree.Sum) and argument.terms[0] == known.variable and known.is_time
        is_value = (is_usual or name[0] in "FGHUXYZ") and _is_point(argument)
        is_like_signal = is_shift and _LIKE_A_SIGNAL.fullmatch(name)
        is_applied = argument == known.variable or (touches and (is_index or is_value or is_like_signal))
        if is_plain and is_applied and known.typed[bracket.end : bracket.end + 1] != "^":
            written = known.excerpt(bracket.start, bracket.end)
            known.typed.doubt(f"{name}{written} is read as the product {name}*{written}, as {name} is no function here")
        return ""
    opening = known.excerpt(bracket.start, bracket.end)[:1]
    return f"{factor.word} is not a function that symresp knows here; for a product write {factor.word}*{opening}…"


def _is_point(argument: Node) -> bool:
    """Whether a bracket holds a, -a, jω or e^(jω). A factor like these would need no bracket."""
    argument = tree.unsigned(
        argument.arguments[0] if isinstance(argument, Call) and argument.function == "exp" else argument
    )
    return isinstance(argument, Name) or (isinstance(argument, Product) and Constant("j") in argument.factors)


def _of_signals(name: str, factor: Factor, known: Vocabulary) -> str:
    """A name that has a signal's name in it."""
    stem, _, subscript = name.partition("_")
    if stem in known.signals and subscript and set(subscript) == {known.letter}:
        return "write a derivative with primes, as in y'"
    letters = stem.rstrip("0123456789")
    if (
        not known.is_equation
        or letters in known.signals
        or letters.startswith((*GREEK, "eps"))
        or known.typed[factor.end - 1] in "'′"
    ):
        return ""
    for ending in _USUAL_ENDINGS:
        if letters.endswith(ending):
            return ""
    for signal in sorted(known.signals):
        before, found, rest = letters.partition(signal)
        if found and len(letters) > len(signal):
            product = "*".join(filter(None, (before, signal, rest + name[len(letters) :])))
            single = f"{letters[0]}_{name[1:]}"
            return f"{name} is ambiguous, as {signal} is a signal: write {product}, or {single} for one name"
    return ""


def _of_spelling(name: str, pieces: tuple[str, ...], factor: Factor, known: Vocabulary) -> str:
    letter, run = known.letter, factor.word
    if not letter:
        return ""
    if len(run) == 2 and run[0].isupper() and pieces == (run[0], letter) and _is_starred(factor, known):
        return f"{run} is ambiguous: write {run[0]}*{letter}, or {run[0]}_{letter} for one name"
    if name[:-1] == letter and name[-1] in "23456789" and not any(f"{letter}1" in word for word in known.words):
        return f"{name} is ambiguous: write {letter}^{name[-1]}, or {letter}_{name[-1]} for a name"
    if name == "e" and pieces[-1] == "e" and _lacks_caret(factor, known):
        return "an exponent needs ^, as in e^(-2t)"
    return ""


def _is_starred(factor: Factor, known: Vocabulary) -> bool:
    """In a text that writes its products out, Ks may well be one name."""
    return factor.operator == "*" or known.typed[factor.end : factor.end + 1] == "*" or known.stars_variable


def _lacks_caret(factor: Factor, known: Vocabulary) -> bool:
    """The e of e-2t, which lost its superscript in a paste."""
    term = known.subtracted.get(factor.end + 1)
    if term is None:
        return False
    following = term.factors[1:2] if isinstance(term.factors[0].base, Numeral) else term.factors[:1]
    return any(len(x.word) <= 2 and x.word.endswith(known.letter) and not x.operator for x in following)


def doubt_lost_powers(known: Vocabulary) -> None:
    """In 1 - 0.5z-1 there are two constant terms, so the z-1 may be a z⁻¹ that lost its superscript in a paste."""
    inner = (content_of(use.factor) for use in known.uses)
    for terms in filter(None, (*known.text, *inner)):
        numbers = [x for x in terms if len(x.factors) == 1 and isinstance(x.factors[0].base, Numeral)]
        numbers = [x for x in numbers if x.factors[0].is_bare]
        for term in numbers if len(numbers) > 1 else ():
            start, end = term.factors[0].start, term.factors[0].end
            if term.is_negated and known.typed[max(start - 2, 0)] == "z" and term is not terms[1]:
                power = known.excerpt(start, end)
                known.typed.doubt(f"z-{power} is read as a difference; for a power, write z^-{power}")
