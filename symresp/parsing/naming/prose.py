"""Words that are no names: prose, the names of waveforms, and functions as other languages spell them."""

from __future__ import annotations

import re

from symresp.parsing.naming.units import is_plainly_unit
from symresp.parsing.naming.vocabulary import Vocabulary
from symresp.parsing.naming.words import is_function
from symresp.parsing.structure.nodes import Factor, Numeral, Word
from symresp.parsing.tokens.prose import SHORT_WORDS, leave_out
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import GREEK, canonical

UNSUPPORTED = frozenset(
    "sec csc cosec cot cotan ctg sech csch erf erfc sinc arcsinh arccosh arctanh arsinh arcosh artanh lim Res".split()
)
_UNSUPPORTED_CALL = re.compile(rf"({'|'.join(UNSUPPORTED)})(?:[0-9.]*[wωπ]?[tx])?")
_ALWAYS_PROSE = frozenset(
    "the The find Find of is are then use using Use suppose compute Compute determine Determine what What show Show "
    "solution general equation transform inverse Laplace function that this answer Answer ans".split()
)
_PROSE = frozenset(
    """about above after again all also always analytically another any apply approx approximately around assume
    because been before below between both but calculate can carefully case cases check classify clearly complete
    completely condition conditions confirm consider correct could deduce defined derivative derive describe
    differential differentiate directly does each either equal equals equations evaluate every everywhere exact
    example except exercise expand explain explicit explicitly express finally first following from fully further get
    give gives graph has have here hint homogeneous how however identify instead integral integrate into invert its
    just justify least less linear may method minus more must near negative neither never next non nonlinear nor not
    note now obtain obtained once only other our over particular please plot plus positive possible problem prove
    provided question recall respectively rest result same satisfy see separately should simplify simply since sketch
    solutions solved solves solving some squared starting state still such take than their them there these they those
    through thus times too twice under unless until verify via was were whenever whether which while whose will within
    without would write yes you your""".split()
)
_WAVEFORMS = frozenset(
    "sine cosine sinusoid sinusoidal pulse square sawtooth triangle triangular parabola parabolic exponential chirp "
    "doublet noise wave".split()
)
_FOREIGN = {"senh": "sinh", "sen": "sin", "sh": "sinh", "ch": "cosh", "tg": "tan"}
_FOREIGN_CALL = re.compile(rf"({'|'.join(_FOREIGN)})((?:[0-9.]+|[wω]|(?<=sen))[tx]?)?")
_PLAIN_WORD = re.compile("[A-Za-z][a-z]{2,}")
_VOWEL = re.compile("[aeiouy]", re.IGNORECASE)


def check_word(factors: list[Factor], index: int, known: Vocabulary) -> None:
    """Refuse a word that is no name, and doubt one that only a space joins to a product."""
    factor, word = factors[index], factors[index].word
    if "_" in word or word in known.parameters or word in known.defined or word in GREEK or function_spelled(word):
        return
    following = factors[index + 1] if index + 1 < len(factors) else None
    has_operator = bool(factor.operator or (following and following.operator)) or not factor.is_bare
    if word in _ALWAYS_PROSE or (word.lower() in _PROSE and not has_operator):
        raise known.error(factor.start, leave_out(word))
    if canonical(word) in known.signals:
        return
    if (call := _UNSUPPORTED_CALL.fullmatch(word)) and word not in ("Rest", "Resx"):
        raise known.error(factor.start, f"the function {call[1]} is not supported")
    if word.lower() in _WAVEFORMS and not has_operator and (following is None or following.is_spaced):
        raise known.error(factor.start, f"'{word}' names a shape, not a signal; give its formula, as in sin(2t)")
    _refuse_foreign_function(factor, following, known)
    is_loose = not has_operator and ((index > 0 and factor.is_spaced) or bool(following and following.is_spaced))
    if not is_loose or (isinstance(factor.base, Word) and factor.base.font == "prose"):
        return
    pieces = known.pieces_of(factor, is_applied=False)
    if is_plainly_unit(word) and following is None:
        if not known.is_answer and not all(piece in known.parameters for piece in pieces):
            known.typed.doubt(f"{word} is read as {_as_read(pieces)}; if it is a unit, write the value in SI units")
    elif _is_short_word(factors, index) or (
        _PLAIN_WORD.fullmatch(word) and any(_is_unknown(piece, known) for piece in pieces)
    ):
        known.typed.doubt(
            f"{word} is read as {_as_read(pieces)}; write * beside it if so, and leave it out if it is a word"
        )


def _is_short_word(factors: list[Factor], index: int) -> bool:
    """Whether a word such as "to" stands at an end of a product. The at of sin at and of at e^t is a·t."""
    if factors[index].word not in SHORT_WORDS or 0 < index < len(factors) - 1:
        return False
    if factors[index].word not in ("at", "as", "an", "by", "it"):
        return True
    if index == 0:
        return isinstance(factors[1].base, Numeral)
    before = factors[index - 1]
    takes_it = before.word.endswith(("sin", "cos", "sinh", "cosh", "exp")) or isinstance(before.base, Numeral)
    return not takes_it


def _is_unknown(piece: str, known: Vocabulary) -> bool:
    """Whether a piece of a word is a new name that could be a syllable. The wn of wnt could not."""
    is_known = piece in known.parameters or piece in known.signals or is_function(piece)
    is_greek = piece.startswith((*GREEK, "eps")) and len(piece) < 8
    return not is_known and not is_greek and (len(piece) > 2 or (len(piece) == 2 and bool(_VOWEL.search(piece))))


def _as_read(pieces: tuple[str, ...]) -> str:
    return "a parameter" if len(pieces) == 1 else "the product " + "*".join(pieces)


def _refuse_foreign_function(factor: Factor, following: Factor | None, known: Vocabulary) -> None:
    match = _FOREIGN_CALL.fullmatch(factor.word)
    if match is None or (not known.is_time and not match[1].startswith("sen")):
        return
    is_operand = following is not None and not following.operator
    is_argument = following is not None and (isinstance(following.base, Numeral) or not following.primes)
    if match[2] or (is_operand and is_argument and following and canonical(following.word) not in known.signals):
        name = _FOREIGN[match[1]]
        raise known.error(factor.start, f"write {name} for the function {match[1]}, or {match[1]}* for a parameter")
