"""Holds what the words say of a problem against its formulas, so that no such word is dropped."""

from __future__ import annotations

import re

from symresp.model.wrapper import model_of
from symresp.parsing.kinds import kind_of
from symresp.systems.builders import tf
from symresp.topics.topic import AnyTopic
from symresp.topics.vocabularies.equations import is_unforced
from symresp.wording.english import Cue
from symresp.wording.formulas import Formula
from symresp.wording.lexicon import Term
from symresp.wording.statement import Givens, Wanted, refusal
from symresp.wording.subjects import Subject


def require_what_cues_promise(givens: Givens) -> None:
    """Refuse a word such as "periodic" if the formula that it calls for is missing."""
    cues, formulas = givens.cues, givens.formulas
    has_start = Cue.AT_REST in cues or any(x.shape == "condition" or "_" in x.left for x in formulas if x.is_equation)
    has_start = has_start or any(x.role.startswith("initial ") for x in formulas)
    if Cue.CONDITIONS in cues and not has_start and not any(x.holds("0") or "(0" in x.text for x in formulas):
        raise refusal(cues[Cue.CONDITIONS], "needs its values as formulas, such as y(0) = 1")
    if Cue.GAIN in cues and not any(x.holds(cues[Cue.GAIN].text) for x in formulas):
        raise refusal(cues[Cue.GAIN], "is in no formula; write it into the transfer function")
    has_period = any(x.role == "period" or re.search(r"[(\[]\s*[tn]\s*\+", x.text) for x in formulas)
    if Cue.PERIODIC in cues and not has_period and not any(x.shape == "equations" for x in formulas):
        raise refusal(cues[Cue.PERIODIC], "needs the period, as in f(t + 2) = f(t)")
    has_input = "input" in givens.settings or any(x.shape == "signal" or x.role == "input" for x in formulas)
    if Cue.FED in cues and not has_input:
        raise refusal(cues[Cue.FED], "needs the input as a formula")
    if Cue.JOINED in cues and not cues.keys() & {Cue.LOOP, Cue.UNITY_LOOP, Cue.CLOSED_LOOP}:
        raise refusal(cues[Cue.JOINED], "is understood only of a feedback loop; give the whole system as a formula")


def require_operand(wanted: Wanted, operand: Term | Formula | None, subject: Subject) -> None:
    """Refuse "the poles of B" where the formula is A, and "the poles of the plant" where a loop is closed round it."""
    if operand is None:
        return
    is_closed = "feedback" in subject.options
    is_block = isinstance(operand, Term) or any(x.name == operand.name for x in subject.used)
    if is_closed and is_block and wanted.loop is None:
        raise refusal(wanted.term, "could be that of one block or of the closed loop; say 'open-loop' or 'closed-loop'")
    if isinstance(operand, Formula) and not subject.notes and operand.name[0].isupper():
        named = [x for x in subject.used if x.shape in ("transform", "matrix")]
        if named and all(x.name and x.name.lower() != operand.name.lower() for x in named):
            raise operand.source.error("nothing in the exercise says what this is")


def require_agreement(givens: Givens, key: str, problem: AnyTopic) -> None:
    """Refuse "homogeneous", "discrete" or "stable" where the formula is not, as the word then asks for a change."""
    cues, source = givens.cues, problem.source
    if not isinstance(source, str) or key == "circuit":
        return
    if Cue.HOMOGENEOUS in cues and key == "equation" and not is_unforced(problem):
        raise refusal(cues[Cue.HOMOGENEOUS], "is not what this equation is; ask for the homogeneous solution")
    if Cue.DISCRETE in cues and not getattr(problem, "dt", None):
        kind = kind_of(source)
        if kind.variable and not kind.discrete:
            raise refusal(cues[Cue.DISCRETE], "is not what this formula is; give a sampling period and a method")
    if Cue.STABLE in cues and key != "stability" and kind_of(source).name == "transform":
        system = getattr(problem, "system", None) or tf(source)
        if model_of(system.stability()).verdict is False:
            raise refusal(cues[Cue.STABLE], "needs a two-sided signal here, as the causal system is not stable")
