"""The commands that derive signals and worked solutions."""

from __future__ import annotations

import argparse
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from symresp import limits
from symresp.books.exercise import SignalExercise
from symresp.cli.report import exercise_of, plot_files, report, style_of
from symresp.cli.settings import Settings, times_of
from symresp.cli.supervisor import Outcome, Progress
from symresp.equations.solutions import OpenResponse, Solution, read_input
from symresp.model.wrapper import model_of
from symresp.numeric.balls import bits_for
from symresp.parsing.formulas import parse_value
from symresp.printing.display import Named, Printable, Statement, latex_of, text_of
from symresp.printing.notes import Note, WithNotes
from symresp.printing.values.numerals import Numerals
from symresp.printing.writers.text import to_explicit
from symresp.reading.arguments import Expression
from symresp.reading.scope import Scope
from symresp.signals.sampling import ball_at
from symresp.signals.sequence import Sequence as DiscreteSignal
from symresp.signals.signal import Signal
from symresp.syntax import tree
from symresp.syntax.names import resolve

_VALUE_DIGITS = 15


def _setting(name: str, value: str, results: Mapping[str, Solution]) -> Printable:
    """One value of --set, as it was read."""
    for y in results.values():
        if isinstance(y, OpenResponse):
            solutions = model_of(y).solutions
            if resolve(name, solutions.kernels) in solutions.kernels:
                return Named(name, Signal(read_input(value, Scope(solutions.context))))
    return Statement.of(tree.Name(name), parse_value(value))


class _Value(NamedTuple):
    """One value of --at, as a line of print and as JSON has it."""

    line: Statement
    data: dict[str, str]


def _closed_form(y: Solution, purpose: str) -> Signal | DiscreteSignal:
    if isinstance(y, OpenResponse):
        raise model_of(y).refusal(purpose)
    return y


def _values(arguments: argparse.Namespace, signals: Mapping[str, Solution]) -> list[_Value]:
    digits = limits.DIGITS.count(_VALUE_DIGITS if arguments.digits is None else arguments.digits, "digits", least=1)
    values = []
    for time in times_of(arguments.at):
        for name, y in signals.items():
            number = Numerals(digits)
            model = model_of(_closed_form(y, "a value"))
            value = number(ball_at(model, time, bits_for(digits) + 32))
            place = model.base.marked(tree.Applied(name, 0, parse_value(time)))
            line = Statement.of(place, value, number.rounded)
            values.append(_Value(line, {"name": name, "time": time, "value": to_explicit(value)}))
    return values


def _functions(signals: Mapping[str, Solution], language: str) -> str:
    from symresp.export.code import code  # few commands need it

    return "\n".join(code(_closed_form(y, "code"), language, name=name) for name, y in signals.items())


def report_signals(
    arguments: argparse.Namespace,
    understood: Sequence[Printable],
    results: Mapping[str, Solution],
    progress: Progress,
    notes: Sequence[Note] = (),
    end: Expression | None = None,
) -> Outcome:
    """The formulas, with all that --set, --cases, --at, --plot and --code ask for."""
    settings = Settings(arguments)
    names = [arguments.name] if arguments.name and len(results) == 1 else list(results)
    signals = dict(zip(names, settings.apply(*results.values())))
    understood = [*understood, *(_setting(name, value, results) for name, value in settings.values.items())]
    if len(names) > 1:
        files = plot_files(arguments, signals, end=end)
    else:
        files = plot_files(arguments, signals[names[0]], names[0], end)
    if getattr(arguments, "code", None):
        return Outcome(_functions(signals, arguments.code), files=files)
    progress("evaluating")
    values = _values(arguments, signals)
    progress("writing the formula")
    shown: dict[str, Printable] = {name: y.cases() if arguments.cases else y for name, y in signals.items()}
    is_dictionary = len(names) > 1 or arguments.command == "solve"
    result = WithNotes(shown, notes) if is_dictionary else Named(names[0], shown[names[0]])
    data = {"values": [value.data for value in values]} if values else {}
    return Outcome(report(arguments, understood, result, *(value.line for value in values), **data), files=files)


def respond(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    progress("deriving")
    exercise = exercise_of(arguments)
    assert isinstance(exercise, SignalExercise)
    signals = exercise.results
    notes = exercise.notes(is_substituted=bool(arguments.set))
    return report_signals(arguments, exercise.understood(), signals, progress, notes, exercise.plot_end)


def explain(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    from symresp.derivations.derivation import markdown_of

    progress("deriving")
    worked, style = exercise_of(arguments).explained(arguments.route), style_of(arguments)
    if arguments.format == "json":
        return Outcome(report(arguments, [], worked, markdown=markdown_of(worked, style)))
    writers = {"text": text_of, "latex": latex_of, "markdown": markdown_of}
    return Outcome(writers[arguments.format](worked, style))
