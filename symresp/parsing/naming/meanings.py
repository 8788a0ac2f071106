"""What one word is: the variable, a signal, a function, a constant, a parameter, or several of them."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from symresp import limits
from symresp.parsing.naming.doubts import doubt_about
from symresp.parsing.naming.parts import Part
from symresp.parsing.naming.vocabulary import Vocabulary, text_holds
from symresp.parsing.naming.words import CONSTANTS, is_function
from symresp.parsing.structure.derivatives import whole_number_of
from symresp.parsing.structure.nodes import Expression, Factor, Numeral, Word, expression_of
from symresp.syntax import tree
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import canonical, resolve
from symresp.syntax.numbers import read_number
from symresp.syntax.tree import Applied, Constant, Name, Node, Role

STEPS = ("u", "U", "u_s", "H", "theta", "Theta")
_DELAY_LETTERS = ("a", "b", "c", "d", "tau", "t0", "t1", "t2")
_AREA_FUNCTIONS = ("asinh", "acosh", "atanh")
_BEFORE_BASE = re.compile(r"([^\W\d_](?:_\d|_\{\d\})?)([1-9]\d*(?:\.\d+)?)")
_LOGARITHMS = {"log2": "2", "log10": "10"}


def is_delayed_step(name: str) -> bool:
    """Whether a name is like the u_c of u_c(t), or δ_c: a step or an impulse with its time as a subscript."""
    stem, _, subscript = name.partition("_")
    number = subscript.removesuffix("pi").replace(".", "", 1)
    is_time = subscript == "pi" or number.isdigit() or subscript in _DELAY_LETTERS
    return stem in ("u", "U", "H", "delta") and is_time


class Meanings:
    def __init__(self, known: Vocabulary, read: Callable[[Expression], Node]) -> None:
        self._known = known
        self._read = read
        self._letters: dict[str, bool] = {}  # whether e, E, i or I is a constant in this text

    def parts_of(self, factor: Factor, following: Factor | None, after: Part | None) -> list[Part]:
        """The parts of a word, without what is attached to it. `after` is the bracket that follows, if one does."""
        known, word = self._known, factor.word
        is_applied = after is not None and after.is_bracket and known.has_variable(after.node)
        pieces = self._pieces(factor, following, after, is_applied)
        parts, start = [], factor.start
        for index, piece in enumerate(pieces):
            is_last = index == len(pieces) - 1
            end = factor.end if is_last else min(start + len(piece), factor.end)
            part = Part("atom", tree.ONE, start, end)
            if piece[0].isdigit():
                part.node = read_number(piece)
            elif not self._is_applied_name(part, piece, factor if is_last else None, after if is_last else None):
                part.node = self._atom(piece, pieces, factor, after, is_last)
            parts.append(part)
            start = end
        if factor.subscript and parts[-1].subscript is None and not isinstance(parts[-1].node, Applied):
            raise known.error(factor.start, f"the subscript of {word} must be letters and digits alone")
        return parts

    def _pieces(self, factor: Factor, following: Factor | None, after: Part | None, applied: bool) -> tuple[str, ...]:
        known, word = self._known, factor.word
        if word in ("asin", "acos") and known.is_time and (applied or (following and not following.bracket)):
            return ("a", word[1:])
        if word in _LOGARITHMS and after is not None:
            return ("log_" + _LOGARITHMS[word],)
        if word in _AREA_FUNCTIONS and not applied and following and not following.operator:
            raise known.error(factor.start, f"the function {word} is not supported; for a product, write a*{word[1:]}")
        if word.endswith("nu") and known.letter == "n" and applied:
            return (*word[:-2], "n", "u")
        if factor.exponent and len(word) > 1 and (base := self._base_of_power(factor)):
            return base
        pieces = known.pieces_of(factor, applied)
        is_word = len(word) > 3 and word.isalpha() and word.islower() and pieces[-2:] == (known.letter, known.letter)
        if not pieces or is_word or (factor.variable and known.letter in pieces[:-1]):
            raise known.error(factor.start, f"cannot tell the names in {word[:30]!r} apart; put * between factors")
        return pieces

    def _base_of_power(self, factor: Factor) -> tuple[str, ...]:
        """The n and the 3 of n3^n. In an answer, also the A and the 2 of A2^n, and the c_1 and the 2 of c_12^n."""
        known = self._known
        match = _BEFORE_BASE.fullmatch(factor.word) if known.is_time else None
        if not match or factor.exponent is None or canonical(factor.word) in known.parameters | known.defined:
            return ()
        if not text_holds([expression_of(factor.exponent)], known.letter):
            return ()
        is_weight = match[1][0] not in "rpzλ" and match[2] != "1"  # r1^n and p2^n are powers of roots
        if match[1] == known.letter or (is_weight and (known.is_answer or "_" in match[1])):
            return match[1], match[2]
        if is_weight:
            known.typed.doubt(f"{factor.word} is read as one name; for a product, write {match[1]}*{match[2]}")
        return ()

    def _is_applied_name(self, part: Part, piece: str, factor: Factor | None, after: Part | None) -> bool:
        """Make the part a signal or a function, if the piece is one. `factor` is given for the last piece."""
        known, name = self._known, canonical(piece)
        stem, _, subscript = name.partition("_")
        if name in known.dummies or name == known.letter:
            return False
        if known.signals:
            if stem in known.indexed and (subscript or (factor and factor.subscript)):
                part.node = Applied(stem, 0, self._subscript(piece, factor))
                return True
            signal = name if name in known.signals else resolve(name, known.signals)
            if signal in known.signals and not (name in STEPS and factor and factor.subscript):
                part.kind, part.node = "signal", Applied(signal)
                return True
        function = self._function(name, factor, after)
        if function:
            part.kind, part.node = "function", Name(function)
            if (subscript and name not in ("u_s", "unit_step")) or (factor and factor.subscript):
                part.subscript = self._subscript(piece, factor)
        return bool(function)

    def _function(self, name: str, factor: Factor | None, after: Part | None) -> str:
        known = self._known
        is_parameter = name in known.parameters
        has_bracket = after is not None and after.is_bracket
        if name in STEPS or name == "delta" or is_delayed_step(name):
            is_applied = after is not None and has_bracket and known.is_time and known.has_variable(after.node)
            if not is_applied or (is_parameter and after is not None and after.is_spaced):
                return ""
            if after is not None and after.is_spaced and name[:2] in ("u_", "U_", "H_") and name != "u_s":
                return self._step_before_gap(name, after)
            return "delta" if name.startswith("delta") else "step"
        if len(name) == 1 or is_parameter:
            return ""
        function = function_spelled("log" if name.startswith("log_") else name)
        if function is None or not (has_bracket or is_function(name) or name.startswith(("log", "sgn"))):
            return ""
        return function.name

    def _step_before_gap(self, name: str, bracket: Part) -> str:
        """With a space before its bracket, u_1 is the step only before (t) or (t - a), and a factor otherwise."""
        known = self._known
        first, *rest = tree.children(bracket.node) if isinstance(bracket.node, tree.Sum) else (bracket.node,)
        if not isinstance(first, Name) or not all(isinstance(term, tree.Neg) for term in rest):
            return ""
        if rest:
            written = known.excerpt(bracket.start, bracket.end)
            known.typed.doubt(f"{name} {written} is read as a step; for a product, write {name}*{written}")
        return "step"

    def _subscript(self, piece: str, factor: Factor | None) -> Node:
        """The value of a subscript, as in u_{2π}, log_2 and a_{n-1}."""
        if factor is not None and factor.subscript:
            return self._read(factor.subscript)
        start = factor.start if factor else 0
        text = piece.partition("_")[2].strip("{}")
        letters = text.lstrip("0123456789.")
        digits = text[: len(text) - len(letters)]
        factors = [Factor(Numeral(digits), start, start)] if digits else []
        if letters:
            factors.append(Factor(Word(letters), start, start))
        return self._read(expression_of(*factors))

    def _atom(self, piece: str, pieces: tuple[str, ...], factor: Factor, after: Part | None, is_last: bool) -> Node:
        known, name = self._known, canonical(piece)
        if name in known.dummies:
            return Name(name, Role.DUMMY)
        if known.variable is not None and name == known.variable.name:
            return known.variable
        if name in CONSTANTS and name not in known.parameters:
            return Constant(CONSTANTS[name])
        if name in ("e", "E") and self._is_euler(name, factor if is_last else replace(factor, exponent=None)):
            return Constant("e")
        if name in ("i", "I") and self._is_imaginary(name):
            return Constant("j")
        if name == "t" and known.is_time:
            raise known.error(factor.start, f"the variable is {known.letter}, but the text has t too; use one of them")
        if name in ("s", "t"):
            return tree.S if name == "s" else tree.T
        if name not in known.parameters and name not in known.seen:
            name = resolve(name, known.parameters | known.seen)
        if name not in known.parameters:
            if problem := doubt_about(name, pieces, factor, after, known):
                raise known.error(factor.start, problem)
            known.seen.add(name)
            limits.PARAMETERS.check(len(known.seen) // 10)
        return Name(name)

    def _is_euler(self, letter: str, factor: Factor) -> bool:
        """e^x is the exponential, and a lone e a parameter. Where e is a parameter, e² is its square."""
        known = self._known
        is_parameter = letter in known.parameters or letter in known.defined
        if known.is_answer and not is_parameter and factor.exponent is None:
            return self._is_plain_in_answer(factor) and not self._continues_constants(letter)
        if factor.exponent is None:
            return False
        is_whole = not factor.exponent.is_negated and whole_number_of(expression_of(factor.exponent)) is not None
        if not is_whole and letter == "e" or (known.is_answer and not is_parameter):
            return True
        if letter not in self._letters:
            self._letters[letter] = all(place.is_raised for place in known.places_of(letter))
        if is_whole:
            return self._letters[letter] and not is_parameter
        if not self._letters[letter]:
            raise known.error(factor.start, "E is ambiguous: write exp(…) for the exponential, or rename the parameter")
        return True

    def _is_plain_in_answer(self, factor: Factor) -> bool:
        """The e of e-2t is left to be doubted."""
        return self._known.typed[factor.end : factor.end + 1] != "-"

    def _continues_constants(self, letter: str) -> bool:
        """Whether the E or the I of an answer is the next of the constants A, B, C, D, or stands beside e^t."""
        known = self._known
        pieces = {piece for use in known.uses if use.factor.word for piece in known.pieces_of(use.factor, False)}
        if letter == "I":
            return {"G", "H"} <= pieces
        return letter == "E" and (bool({"D", "F"} & (pieces - known.parameters)) or "e" in pieces)

    def _is_imaginary(self, letter: str) -> bool:
        known = self._known
        if letter in known.parameters or letter in known.defined or known.is_answer:
            return letter not in known.parameters | known.defined and not self._continues_constants(letter)
        if letter not in self._letters:
            self._letters[letter] = self._is_imaginary_throughout(letter)
        return self._letters[letter]

    def _is_imaginary_throughout(self, letter: str) -> bool:
        """The i of e^(it) is imaginary. So is that of 2i, if it never stands alone, as a current does."""
        known = self._known
        places = known.places_of(letter)
        if letter == "i" and any(place.is_rate for place in places):
            return True
        alone = [place for place in places if not place.follows_number]
        is_mixed = len(alone) < len(places) and not known.is_equation
        is_from_program = all(place.is_rate for place in alone) and "exp(" in known.typed and "I*" in known.typed
        if alone and (is_mixed or is_from_program):
            problem = f"{letter} is ambiguous: write j for the imaginary unit, or {letter}_0 for a parameter"
            raise known.error(alone[0].start, problem)
        return not alone
