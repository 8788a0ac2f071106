"""The words of exercises on transforms, their inverses, partial fractions and convolutions."""

from __future__ import annotations

from typing import Any

from symresp.model.wrapper import model_of
from symresp.printing.display import Printable, Statement
from symresp.reading.scope import Scope
from symresp.reading.waveforms import time_tree_of
from symresp.signals.signal import wrapped
from symresp.topics.words import SUBJECT, Asks, Sets, Subjects, Vocabulary


def _signal(problem: Any) -> dict[str, Printable]:
    return {"f": wrapped(model_of(problem.result).signal)}


def _as_typed(problem: Any) -> list[Printable]:
    return [Statement.of(None, time_tree_of(problem.source, Scope(model_of(problem.result).context)))]


def _is_sequence(problem: Any) -> bool:
    return model_of(problem.result).signal.base.is_discrete


def _is_no_system(problem: Any) -> bool:
    """The final value of G(s) or H(s) would be that of a response, whose input is not given."""
    return not problem.source.lstrip().startswith(("G", "H", "T"))


def _is_in_z(problem: Any) -> bool:
    return model_of(problem.transform).base.is_discrete


_SIGNAL: Subjects = ("signal",)
_TRANSFORM: Subjects = ("transform",)
_REGION = "region of convergence | roc | abscissa of convergence"
_STEPS = "[unit] [heaviside] step function | heaviside function | unit step"

FORWARD = Vocabulary(
    asks=(
        Asks("laplace transform", _SIGNAL, fits=lambda problem: not _is_sequence(problem), describes=SUBJECT),
        Asks("z transform", _SIGNAL, fits=_is_sequence, describes=SUBJECT),
        Asks(f"transform | {_REGION}", _SIGNAL, describes=SUBJECT, is_default=True),
        Asks(
            "convolution [product]",
            ("convolution",),
            kind="signal",
            gives=_signal,
            is_judged_as_given=True,
            verbs="convolve",
            understood=_as_typed,
        ),
        Asks(
            " | ".join(f"in terms of {x}" for x in _STEPS.split("|")),
            _SIGNAL,
            kind="signal",
            gives=_signal,
            is_judged_as_given=True,
        ),
    ),
    sets=(Sets("period", "period"),),
    plain="table | definition | property | properties | linearity | theorem",
)

INVERSE = Vocabulary(
    asks=(
        Asks("inverse laplace [transform] | laplace inverse", _TRANSFORM, fits=lambda problem: not _is_in_z(problem)),
        Asks("inverse z transform", _TRANSFORM, fits=_is_in_z),
        Asks(
            "inverse transform | [time] function whose [laplace] transform | signal whose [laplace] [z] transform | "
            "sequence whose [z] transform | original function | time function",
            _TRANSFORM,
            verbs="invert",
        ),
        Asks(
            "final value [of]",
            _TRANSFORM,
            quantity="final value",
            fits=_is_no_system,
            verbs="apply final value theorem to",
        ),
        Asks(
            "initial value of signal",
            _TRANSFORM,
            quantity="y(0+)",
            fits=_is_no_system,
            label="initial value",
            verbs="apply initial value theorem to",
        ),
    ),
)

PARTIAL_FRACTIONS = Vocabulary(
    asks=(
        Asks(
            "[in] [into] partial fraction [expansion] [decomposition] [form]",
            ("transform", "signal"),
            verbs="expand | decompose | resolve",
            describes=SUBJECT,
        ),
    ),
)
