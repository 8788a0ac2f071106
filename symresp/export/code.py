"""`code`: a signal as a standalone function."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Mapping, Sequence
from itertools import pairwise
from string import Template

from symresp.algebra.stability import Location
from symresp.errors import InvalidError, UnsupportedError, WrongTypeError
from symresp.export.cancellation import delays_cancel
from symresp.export.expressions import CodePrinter
from symresp.export.identifiers import Identifiers, function_name
from symresp.export.languages import Language, language_named
from symresp.export.sequence_forms import sequence_pieces
from symresp.export.stable_forms import Branch, Piece, Quotient, branches, is_long_chain_of_lags
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import model_of
from symresp.printing.results.signals import layout_of
from symresp.printing.values.scalar_trees import condition_tree, scalar_tree
from symresp.printing.writers.text import to_explicit
from symresp.signals.parts import final_value
from symresp.signals.sequence import Sequence as DiscreteSignal
from symresp.signals.signal import Signal
from symresp.syntax import tree

_INDENT = "    "
_MOST_DIGITS_LOST = 8
_MOST_PROBES = 12
_NUDGE = "nudge"


def _time_name(y: ExactSignal) -> str:
    """The name of the function's first argument: t or n, whatever the letter of the problem."""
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
    noise = "so code in double precision cannot be trusted; call the signal itself, which adds digits as needed"
    lost = layout_of(y).digits_cancelled
    if lost > _MOST_DIGITS_LOST and not all(map(is_long_chain_of_lags, y.terms)):
        raise UnsupportedError(f"the terms cancel by {lost} digits, {noise}")
    if y.parameters:
        return
    if _growth_cancels(y):
        raise UnsupportedError(f"growing terms cancel after a delay, {noise}")
    if delays_cancel(y.terms, y.until):
        raise UnsupportedError(f"terms with different delays cancel once both have started, {noise}")


def _notes(y: ExactSignal, is_guarded: bool) -> list[str]:
    if y.base.is_discrete:
        notes = ["The term with the whole index n: 0 before n = 0."]
    else:
        notes = ["The signal at time t: 0 before t = 0, and the limit from the right at a jump."]
    if y.has_impulses:
        notes.append("It also holds impulses, which have no value and are left out.")
    if is_guarded:
        notes.append("It is NaN where rounding would leave fewer than about eight digits.")
    assumed = ", ".join(to_explicit(condition_tree(c)) for c in y.context.assumptions.conditions)
    if assumed:
        in_ascii = assumed.translate({ord("≥"): ">=", ord("≤"): "<=", ord("≠"): "!="})
        notes.append(f"It assumes {re.sub(r'[^A-Za-z0-9_ <>=!.,()*/^+-]', '_', in_ascii)}.")
    return notes


def _nudged(section: Sequence[tree.Node]) -> list[tree.Node]:
    """The coefficients of a recurrence, with the last one times 1 + nudge."""
    *others, last = section
    return [*others, tree.Product((last, tree.Sum((tree.ONE, tree.Name(f"@{_NUDGE}")))))]


class _BodyWriter:
    """Writes the statements of the function."""

    def __init__(
        self, language: Language, y: ExactSignal, names: Mapping[str, str], helper: str, guard: Mapping[str, str] | None
    ) -> None:
        self._guard = guard  # the names of its variables, if there is one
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
            own = [line for piece in pieces for line in self._measured(self._piece(piece))]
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

    def _measured(self, lines: list[str]) -> list[str]:
        """The lines of one delay's term, and then the nudge by its magnitude."""
        if self._guard is None or self._y.base.is_discrete:
            return lines
        opening, closing = (part.format_map(self._guard) for part in self._language.nudge)
        return [opening, *lines, closing]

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
            if self._guard and self._y.base.is_discrete:
                factor = _nudged(factor)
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


def _may_lose_digits(y: ExactSignal, found: Sequence[Branch]) -> bool:
    """Whether some values of the parameters may make delayed terms cancel, or a recurrence drift."""
    if not y.parameters:
        return False
    if not y.base.is_discrete:
        return any(len(branch.pieces) > 1 for branch in found)
    forms = [piece.form for branch in found for piece in branch.pieces]
    return any(isinstance(form, Quotient) and max(map(len, form.factors)) > 2 for form in forms)


def _earlier_times(y: ExactSignal, found: Sequence[Branch], language: Language, names: Mapping[str, str]) -> list[str]:
    """The times at which the guard looks for the signal's size: just before, and at and between the first edges."""
    time, printer = _time_name(y), CodePrinter(language.dialect, names)
    if y.base.is_discrete:
        return [f"{time} - {steps}" for steps in (1, 2, 3)] + [f"{language.dialect.prefix}floor(0.7 * {time})"]
    edges = list(dict.fromkeys(printer(piece.delay) for branch in found for piece in branch.pieces))[:_MOST_PROBES]
    between = [f"0.4 * ({first}) + 0.6 * ({second})" for first, second in pairwise(edges)]
    return [f"0.93 * {time}", f"0.71 * {time}", *edges, *between]


def _comments(lines: Sequence[str], language: Language) -> str:
    return textwrap.indent("\n".join(map(language.comment.format, lines)), _INDENT)


def _source(y: ExactSignal, language: Language, name: str) -> str:
    time, identifiers = _time_name(y), Identifiers(language.dialect, _time_name(y), name)
    names = {parameter: identifiers.fresh(parameter) for parameter in sorted(y.parameters)}
    inverse, roots, plain = (identifiers.fresh(f"{name}_{job}") for job in ("inverse", "roots", "unguarded"))
    if y.base.is_discrete:
        found = [Branch((), sequence_pieces(y))]
    else:
        _refuse_noise(y)
        found = branches(y)
    is_guarded = _may_lose_digits(y, found)
    local = {x: identifiers.fresh(x) for x in (_NUDGE, "before", "error", "peak", "earlier", "probe")}
    writer = _BodyWriter(language, y, names | {f"@{_NUDGE}": local[_NUDGE]}, inverse, local if is_guarded else None)
    notes = _comments(_notes(y, is_guarded), language)
    parameters = "".join(map(language.parameter.format, names.values()))
    function = language.function.format(
        name=plain if is_guarded else name,
        time=time,
        parameters=parameters + (language.parameter.format(local[_NUDGE]) if is_guarded else ""),
        notes=_comments(["The same without the guard. A nudge imitates rounding."], language) if is_guarded else notes,
        body=textwrap.indent("".join(f"{line}\n" for line in writer.lines(found)), _INDENT),
    )
    helper = ""
    if any(isinstance(piece.form, Quotient) for branch in found for piece in branch.pieces):
        template = language.recurrence if y.base.is_discrete else language.helper
        helper = Template(template).substitute(inverse=inverse, roots=roots)
    helper = identifiers.protected(helper)
    if not is_guarded:
        return language.file.format(function=function, helper=helper)
    earlier = _earlier_times(y, found, language, names)
    guard = Template(language.guard).substitute(
        local,
        name=name,
        plain=plain,
        time=time,
        parameters=parameters,
        arguments="".join(f", {x}" for x in names.values()),
        notes=notes,
        step="4.5e-16" if y.base.is_discrete else "1.0",  # two units of a coefficient's last place, or a whole term
        scale="0.25" if y.base.is_discrete else "1e-16",
        times=", ".join(earlier),
        count=len(earlier),
    )
    return language.guarded_file.format(guard=guard, function=function, helper=helper)


def code(y: Signal | DiscreteSignal, language: str = "python", *, name: str = "y") -> str:
    """The source of a function of t or n, and of the parameters in alphabetical order.

    A signal keeps eight digits at small times, where poles meet or lie far apart, and in every case of the parameters.
    Where the formula would not, it calls a helper that comes with it. Where the signal is not defined it gives NaN.
    A sequence whose formula would lose digits is computed by its recurrence. Where the values of the parameters make
    delayed terms cancel or a recurrence drift, it gives NaN too.

    Parameters
    ----------
    language : {"python", "matlab", "octave", "c"}
    name : str
        The name of the function. In C and MATLAB, one that the code needs, such as y1 or sort, gets an underscore.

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
    return _source(model, chosen, function_name(name, chosen.dialect, _time_name(model)))
