"""What the words round a formula say of it: that it is false, or only supposed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from symresp.documents.structure.formulas import Formula
from symresp.documents.structure.sentences import FORMULA, Sentence

_FALSE = re.compile(
    r"\b(?:false(?:ly)?|wrong(?:ly)?|incorrect(?:ly)?|mistak\w+|erroneous\w*|tempt\w+|na[iï]ve\w*|absurd|nonsens\w+|"
    r"contradict\w+|misprint|typo|fallac\w+|bogus|untrue|invalid|impossible|blunder|pitfall|misconception|flaw\w*|"
    r"(?:common|the|an|this|any|sign) (?:errors?|slips?)\b(?! (?:signal|is|of|function|term|constant|dynamics|§))|"
    r"(?:not|n['’]t|never) (?:true|correct|right|valid|hold|work|the case|equal|write|the same)|disprove|is it true|"
    r"which of|a student|careless\w*|might (?:think|expect|guess))\b",
    re.IGNORECASE,
)
_LOOKS_BACK = re.compile(r"(?:\w+,? ){0,2}(?:this|that|these|it|which|they|both|no|wrong|false)\b", re.IGNORECASE)
_LOOKS_AHEAD = re.compile(r"\b(?:following|below|here|next|these|find the|spot the|what is)\b|:$", re.IGNORECASE)
_DOUBTS = re.compile(
    r"\b(?:not|cannot|never|unless|whether|only if|would|were|approximat\w+|roughly|modulo|bilateral|two-sided|"
    r"left-sided|anti-?causal|non-?causal)\b|n['’]t\b|\?",
    re.IGNORECASE,
)
_SUPPOSES = re.compile(
    r"\b(?:if|when(?:ever)?|suppose|assum\w+|let(?! us (?!try|guess))|set(?:ting)?|defin\w+|denot\w+|call|"
    r"tr(?:y|ying|ied)|guess\w*|choos\w+|pick\w*|imagine|say|case|instead|form|"
    r"(?:want|need|require|seek)(?: that)?(?= *(?:§|\Z)))\b",
    re.IGNORECASE,
)
_UP_TO_A_RESULT = re.compile(r"^.*\b(?:get|gives?|obtain|find|yields?|have|becomes?|hence|then|thus|therefore)\b")
_UPPER_BOUND = re.compile(r"(?<![A-Za-z\\])[tnx] ?(?:<|\\le)")
_SETTING = re.compile(r"(?:[a-z]|\\[A-Za-z]+) ?= ?[^=]{1,30}")
_PUTS_IN = re.compile(
    r"\b(?:at|for|between|with|from|near|about|pole|(?:plug|put|substitut|tak|us|insert)\w*(?: in)?)"
    r"(?: *§ *(?:and|or|,))* *\Z",
    re.IGNORECASE,
)
CALLED_FALSE = "the text calls it false, or asks whether it is"


class Claimed(NamedTuple):
    """A formula with what the text says of it."""

    formula: Formula
    lead: str  # the words just before it
    sentence: str
    is_called_false: bool
    is_doubted: bool  # its sentence has a negation, a question, or an end to the times that it is about
    is_supposed: bool  # it is a condition, a definition or a guess
    is_setting: bool  # it only says where a step is taken, as "at s = 0" does

    @property
    def is_excused(self) -> bool:
        """Whether it is not to be judged at all."""
        return self.formula.is_skipped or self.is_called_false


def _is_setting(text: str, before: str) -> bool:
    is_signal = re.search(r"=.*(?<![A-Za-z\\])[tx](?![A-Za-z])", text)
    return bool(_SETTING.fullmatch(text) and _PUTS_IN.search(before)) and not is_signal


def claims_in(sentences: Sequence[Sentence], is_exercise: bool = False) -> Iterator[Claimed]:
    """Each formula of some sentences. In an exercise, a word such as "mistake" may be about any of them."""
    words = [sentence.words for sentence in sentences]
    is_false = [bool(_FALSE.search(x)) for x in words]
    all_false, warned = is_exercise and any(is_false), False
    for index, (sentence, own) in enumerate(zip(sentences, words)):
        following = words[index + 1] if any(is_false[index + 1 : index + 2]) else ""
        is_denied_after = bool(_LOOKS_BACK.match(following)) and not (
            FORMULA in following and sentences[index + 1].begins_paragraph
        )
        is_called_false = all_false or is_false[index] or warned or is_denied_after
        if FORMULA in own or is_false[index]:
            warned = is_false[index] and FORMULA not in own and bool(_LOOKS_AHEAD.search(own))
        has_end = any(_UPPER_BOUND.search(x.text) for _, x in sentence.formulas() if not x.is_relation)
        before, is_doubted = "", has_end or bool(_DOUBTS.search(own))
        for lead, formula in sentence.formulas():
            before = f"{before[-300:]} {lead}"
            is_supposed = formula.is_relation and bool(_SUPPOSES.search(_UP_TO_A_RESULT.sub("", before)))
            is_setting = not formula.is_display and _is_setting(formula.text, before)
            yield Claimed(formula, lead, own, is_called_false, is_doubted, is_supposed or is_setting, is_setting)
            before += f" {FORMULA}"
