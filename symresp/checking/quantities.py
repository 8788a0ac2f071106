"""Questions whose answers are numbers: one value, or the magnitude, phase and peak of a frequency response."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from symresp.checking.comparing.numbers import Sense, number_verdict
from symresp.checking.question import Question
from symresp.checking.verdict import DIFFERS, ROUNDED, Finding, Verdict, worst
from symresp.errors import InvalidError, SymrespError, UnsupportedError
from symresp.model.context import Context
from symresp.numeric.real_roots import RealRoot
from symresp.parsing.formulas import parse_constant
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.writers.text import to_text
from symresp.reading.scope import Scope
from symresp.scalars.generators import scalar_parameters
from symresp.scalars.precision import precision
from symresp.scalars.properties import is_real
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node, Number
from symresp.systems.frequency.exact import ExactFrequencyResponse
from symresp.systems.frequency.response import ROOT, peak_frequency_tree, peak_height_tree

_EQUALS = re.compile(r"=|≈|\\approx")
_NEXT_CLAIM = re.compile(r"(?:[,;\n]|\\\\|\band\b)(?=[^,;\n]*(?:=|≈|\\approx))")
_POLAR = re.compile(r"∠|\\angle")
_DECIBELS = re.compile(r"(\\,|\\ |\s)*(dB|\\(text|mathrm)\{ ?dB\})\s*$")
_LABELS = {  # the first that is found in a label names its quantity
    "peak frequency": r"(ω|omega|\bw)_?\{?(r|p|max|peak|res)|frequency",
    "peak": r"M_?\{?[rp]|peak|max",
    "phase": r"∠|angle|arg|phase|φ|ϕ|phi|θ|theta",
    "magnitude": r"\||vert|abs|mag|gain|^\W*[MA]\b",
    "real part": r"\bRe|real|ℜ",
    "imaginary part": r"\bIm|imag|ℑ",
}
_SENSES = {"phase": Sense.ANGLE, "magnitude": Sense.SIZE, "peak": Sense.SIZE}
_FREQUENCY_LETTERS = ("omega", "w", "Omega")


def _verdict(typed: Node, true: Node, what: str, scope: Scope) -> Verdict:
    outcome = number_verdict(typed, true, scope, _SENSES.get(what, Sense.VALUE))
    given, expected = to_text(typed), to_text(true)
    if outcome == "wrong":
        return Verdict(
            "wrong", DIFFERS, (Finding("value", given, expected, f"The {what} is {expected}, not {given}."),)
        )
    if outcome == "undecided":
        return Verdict("undecided", f"the {what} can be proved neither equal to {expected} nor different.")
    return ROUNDED if outcome == "rounded" else Verdict("correct", "proved equal in exact arithmetic.")


class _Claim(NamedTuple):
    """label = value"""

    label: str
    value: str


def _claims(text: str) -> Iterator[_Claim]:
    """Each link of each chain."""
    for part in _NEXT_CLAIM.split(text.strip().strip("$")):
        first, *rest = _EQUALS.split(part)
        yield from (_Claim(first, value) for value in rest) if rest else [_Claim("", first)]


class ValueQuestion(Question):
    """A constant. An answer in time or frequency takes it for a transform, and goes to `as_transform`."""

    def __init__(self, true: Node, context: Context, as_transform: Callable[[], Question]) -> None:
        self._true = true
        self._context = context
        self._as_transform = as_transform

    def _constants(self, answer: object, scope: Scope) -> list[Node]:
        values = [claim.value for claim in _claims(answer)] if isinstance(answer, str) else [answer]
        with suppress(SymrespError):
            nodes = [scope.tree(value, parse_constant) for value in values]
            if all(tree.names(node) <= tree.names(self._true) | self._context.names for node in nodes):
                return nodes
        return []

    def verdict(self, answer: object) -> Verdict:
        scope = Scope(self._context)
        nodes = self._constants(answer, scope)
        if not nodes:
            return self._as_transform().verdict(answer)
        return worst(_verdict(node, self._true, "value", scope) for node in nodes)


class FrequencyQuestion(Question):
    """Each value is named by its label. Without one it is G(jω) itself, which may be written M∠φ."""

    def __init__(self, response: ExactFrequencyResponse, context: Context) -> None:
        self._response = response
        self._context = context

    def _peak(self, what: str) -> Node:
        peak, *others = self._response.peaks
        if others:
            raise UnsupportedError("the peak has several cases; say which holds with assume=")
        write = peak_height_tree if what == "peak" else peak_frequency_tree
        node = write(self._response, peak, Numerals())
        if not isinstance(peak.place, RealRoot):
            return node
        with precision(256):
            root = peak.place.ball()
            return tree.rename(node, {ROOT.name: Number(root.mid().fmpq(), root.str(6, radius=False))})

    def _true(self, what: str) -> Node:
        response = self._response
        if what in ("peak", "peak frequency"):
            return self._peak(what)
        if what in ("real part", "imaginary part"):
            return response.part_tree(what == "imaginary part", Numerals())
        if what == "phase":
            return response.phase_tree(Numerals())
        return response.magnitude_tree(Numerals()) if what == "magnitude" else scalar_tree(response.value)

    def _typed(self, value: object, scope: Scope) -> Node:
        """The frequency may have any of its usual letters."""
        node = scope.tree(value, parse_constant)
        own = sorted(scalar_parameters(self._response.frequency))
        if len(own) != 1 or not self._response.is_swept:
            return node
        return tree.rename(node, {name: Name(own[0]) for name in _FREQUENCY_LETTERS if name not in self._context.names})

    def _of_claim(self, claim: _Claim, scope: Scope) -> Iterator[Verdict]:
        what = next((name for name, pattern in _LABELS.items() if re.search(pattern, claim.label)), "value")
        size, *angles = _POLAR.split(claim.value)
        if what == "value" and len(angles) == 1:
            yield from self._of_claim(_Claim("magnitude", size), scope)
            yield from self._of_claim(_Claim("phase", angles[0]), scope)
        elif _DECIBELS.search(claim.value) and what in ("value", "magnitude", "peak"):
            size_tree = self._true("peak" if what == "peak" else "magnitude")
            level = tree.Ratio(
                tree.multiply([tree.integer(20), tree.call("log", size_tree)]), tree.call("log", tree.integer(10))
            )
            yield _verdict(self._typed(_DECIBELS.sub("", claim.value), scope), level, "gain in dB", scope)
        else:
            yield self._of_value(claim.value, what, scope)

    def _of_value(self, value: object, what: str, scope: Scope) -> Verdict:
        typed = self._typed(value, scope)
        is_complex = tree.Constant("j") in tree.walk(typed)
        if what == "value" and not is_complex and not is_real(self._response.value):
            raise InvalidError("say which quantity this is, as in |G| = …, phase = …, M_r = … or ω_r = …")
        return _verdict(typed, self._true(what), what, scope)

    def verdict(self, answer: object) -> Verdict:
        scope = Scope(self._context)
        scope.assume(self._response.assumptions.conditions)
        if not isinstance(answer, str):
            return self._of_value(answer, "value", scope)
        verdicts = [verdict for claim in _claims(answer) for verdict in self._of_claim(claim, scope)]
        overall = worst(verdicts)
        return Verdict(overall.verdict, overall.reason, tuple(x for own in verdicts for x in own.findings))
