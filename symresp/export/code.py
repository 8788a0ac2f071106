"""`code`: a signal as a standalone function."""

from __future__ import annotations

import keyword
import re
import textwrap
from collections.abc import Mapping, Sequence
from string import Template

from symresp.algebra.stability import Location
from symresp.errors import InvalidError, UnsupportedError, WrongTypeError
from symresp.export.cancellation import delays_cancel
from symresp.export.expressions import C, CodePrinter
from symresp.export.languages import Language, language_named
from symresp.export.sequence_forms import sequence_pieces
from symresp.export.stable_forms import Branch, Piece, Quotient, branches
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import model_of
from symresp.printing.signals import layout_of
from symresp.printing.values.scalar_trees import condition_tree, scalar_tree
from symresp.printing.writers.text import to_explicit
from symresp.signals.parts import final_value
from symresp.signals.sequence import Sequence as DiscreteSignal
from symresp.signals.signal import Signal
from symresp.syntax import tree

_INDENT = "    "
_MOST_DIGITS_LOST = 8
_IN_MATH_H = re.compile(
    r"([yj][01n]|[lt]?gamma|erfc?|a?(sin|cos|tan)h?|exp2|log(2|10)|floor|ceil|round|hypot|cbrt)[fl]?"
)
_MACROS_OF_COMPLEX_H = ("I", "complex")
_RESERVED = {
    *keyword.kwlist,
    *"np numpy exp expm1 sin cos sqrt log pow pi atan atan2 asin acos abs fabs max size real zeros".split(),
    *"auto case char const default do double enum extern float goto inline int long register restrict short".split(),
    *"signed sizeof static struct switch typedef union unsigned void volatile main NaN NAN INFINITY".split(),
    *"catch elseif end function otherwise persistent until elapsed value".split(),
}


def _identifier(name: str, taken: set[str]) -> str:
    plain = re.sub(r"\W", "_", name, flags=re.ASCII)
    if not plain[0].isalpha():
        plain = f"p{plain}"
    while plain in taken:
        plain += "_"
    taken.add(plain)
    return plain


def _time_name(y: ExactSignal) -> str:
    """The first argument has one name, whatever the letter of the problem."""
    return "n" if y.base.is_discrete else "t"


def _growth_cancels(y: ExactSignal) -> bool:
    """Whether growing modes cancel between delays, as in a pulse of exp(t)."""
    if y.until is not None or len(y.terms) < 2:
        return False
    try:
        final_value(y)
    except InvalidError:
        return False
    factors = [factor for term in y.terms for factor, _ in term.fractions.factors]
    return any(y.base.locate(factor, y.context.assumptions) is Location.OTHER for factor in factors)


def _refuse_noise(y: ExactSignal) -> None:
    noise = "so code in double precision cannot be trusted; call the signal itself, which handles that"
    lost = layout_of(y).digits_cancelled
    if lost > _MOST_DIGITS_LOST:
        raise UnsupportedError(f"the terms cancel by {lost} digits, {noise}")
    if y.parameters:
        return
    if _growth_cancels(y):
        raise UnsupportedError(f"growing terms cancel after a delay, {noise}")
    if delays_cancel(y.terms):
        raise UnsupportedError(f"terms with different delays cancel once both have started, {noise}")


def _notes(y: ExactSignal) -> list[str]:
    if y.base.is_discrete:
        notes = ["The term with the whole index n: 0 before n = 0."]
    else:
        notes = ["The signal at time t: 0 before t = 0, and the limit from the right at a jump."]
    if y.has_impulses:
        notes.append("It also holds impulses, which have no value and are left out.")
    if y.parameters and sum(bool(term.fractions.factors) for term in y.terms) > 1 and not y.base.is_discrete:
        notes.append(
            "Each delay's term is accurate alone. Where they cancel, as after a very short pulse, digits are lost."
        )
    assumed = ", ".join(to_explicit(condition_tree(c)) for c in y.context.assumptions.conditions)
    if assumed:
        in_ascii = assumed.translate({ord("≥"): ">=", ord("≤"): "<=", ord("≠"): "!="})
        notes.append(f"It assumes {re.sub(r'[^A-Za-z0-9_ <>=!.,()*/^+-]', '_', in_ascii)}.")
    return notes


class _BodyWriter:
    """Writes the statements of the function."""

    def __init__(self, language: Language, y: ExactSignal, names: Mapping[str, str], helper: str) -> None:
        self._language = language
        self._y = y
        self._helper = helper
        self._time = _time_name(y)
        self._in_time = CodePrinter(language.dialect, {y.base.time.name: self._time, **names})
        self._in_elapsed = CodePrinter(language.dialect, {y.base.time.name: "elapsed", **names})

    def lines(self, found: Sequence[Branch]) -> list[str]:
        language = self._language
        lines = []
        for index, (conditions, pieces) in enumerate(found):
            own = [line for piece in pieces for line in self._piece(piece)]
            if conditions:
                opening = language.next_branch if index else language.first_branch
                lines.append(opening.format(self._in_time(tree.Call("and", conditions))))
                own = [textwrap.indent(line, _INDENT) for line in own or [language.empty_branch]]
            lines += own
        if found[0].conditions:
            lines.append(language.no_branch)
        if self._y.until is not None:
            lines.append(language.beyond.format(time=self._time, end=self._in_time(scalar_tree(self._y.until))))
        return [line for line in lines if line]

    def _piece(self, piece: Piece) -> list[str]:
        language, form = self._language, piece.form
        delay = self._in_time(piece.delay)
        lines = [language.start.format(self._in_time(tree.add([self._y.base.time, tree.negate(piece.delay)])))]
        condition = language.started.format(time=self._time, delay=delay)
        if isinstance(form, Quotient):
            return [*lines, language.add.format(condition=condition, term=self._inverse(form))]
        if form.series is not None:
            switch = self._in_time(form.switch)
            early = language.early.format(time=self._time, delay=delay, switch=switch)
            lines.append(language.comment.format("A series at first, where the modes cancel."))
            lines.append(language.add.format(condition=early, term=self._in_elapsed(form.series)))
            condition = language.late.format(switch=switch)
        return lines + [language.add.format(condition=condition, term=self._in_elapsed(mode)) for mode in form.modes]

    def _inverse(self, quotient: Quotient) -> str:
        language = self._language
        width = max(map(len, quotient.factors))
        rows = []
        for factor in quotient.factors:
            padding = [] if language.has_ragged_rows else [tree.ZERO for _ in range(width - len(factor))]
            row = [*factor, *padding] if self._y.base.is_discrete else [*padding, *factor]
            rows.append(language.row.format(", ".join(map(self._in_time, row))))
        call = language.inverse.format(
            name=self._helper,
            length=len(quotient.numerator),
            numerator=", ".join(map(self._in_time, quotient.numerator)),
            count=len(rows),
            width=width,
            factors=language.row_gap.join(rows),
            powers=", ".join(map(str, quotient.powers)),
        )
        return language.real_part.format(call) if quotient.is_real else call


def _source(y: ExactSignal, language: Language, name: str) -> str:
    taken = {*_RESERVED, _time_name(y), name}
    names = {parameter: _identifier(parameter, taken) for parameter in sorted(y.parameters)}
    inverse, roots = _identifier(f"{name}_inverse", taken), _identifier(f"{name}_roots", taken)
    if y.base.is_discrete:
        found = [Branch((), sequence_pieces(y))]
    else:
        _refuse_noise(y)
        found = branches(y)
    body = _BodyWriter(language, y, names, inverse).lines(found)
    function = language.function.format(
        name=name,
        time=_time_name(y),
        parameters="".join(map(language.parameter.format, names.values())),
        notes=textwrap.indent("\n".join(map(language.comment.format, _notes(y))), _INDENT),
        body=textwrap.indent("".join(f"{line}\n" for line in body), _INDENT),
    )
    helper = ""
    if any(isinstance(piece.form, Quotient) for branch in found for piece in branch.pieces):
        template = language.recurrence if y.base.is_discrete else language.helper
        helper = Template(template).substitute(inverse=inverse, roots=roots)
    if language.dialect is C:
        helper += "".join(f"#undef {macro}\n" for macro in _MACROS_OF_COMPLEX_H if macro in taken)
    return language.file.format(function=function, helper=helper)


def code(y: Signal | DiscreteSignal, language: str = "python", *, name: str = "y") -> str:
    """The source of a function of t or n, and of the parameters in alphabetical order.

    A signal keeps eight digits at small times, where poles meet or lie far apart, and in every case of the parameters.
    Where the formula would not, it calls a helper that comes with it. Where the signal is not defined it gives NaN.
    A sequence whose formula would lose digits is computed by its recurrence.

    Parameters
    ----------
    language : {"python", "matlab", "octave", "c"}
    name : str
        The name of the function. In C, one that math.h has, such as y1, gets an underscore after it.

    >>> import symresp as sr
    >>> print(sr.code(sr.tf("1/(s+2)").impulse(), "c"))
    #include <math.h>
    ...
        if (elapsed >= 0.0) value += exp(-2.0 * elapsed);
    ...
    """
    if not isinstance(y, Signal | DiscreteSignal):
        raise WrongTypeError(f"code() takes a signal or a sequence, not {type(y).__name__}")
    model = model_of(y)
    chosen = language_named(language)
    reserved = {*_RESERVED, _time_name(model)}
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) or name in reserved:
        raise InvalidError(f"{name!r} cannot be the name of a function")
    if chosen.dialect is C and _IN_MATH_H.fullmatch(name):
        name += "_"
    return _source(model, chosen, name)
