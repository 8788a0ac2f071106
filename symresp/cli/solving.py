"""The command of any one topic, and the command explain."""

from __future__ import annotations

import argparse
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from symresp import limits
from symresp.cli.report import problem_of, report, style_of
from symresp.cli.supervisor import Outcome, Progress
from symresp.equations.solutions import OpenResponse, Solution
from symresp.model.wrapper import model_of
from symresp.numeric.balls import bits_for
from symresp.parsing.formulas import parse_value
from symresp.printing.display import Printable, Statement, latex_of, text_of
from symresp.printing.values.numerals import Numerals
from symresp.printing.writers.text import to_explicit
from symresp.signals.sampling import ball_at
from symresp.signals.sequence import Sequence
from symresp.signals.signal import Signal
from symresp.syntax import tree
from symresp.topics.entry import OptionError
from symresp.topics.topic import AnyTopic
from symresp.topics.values import times_of

_VALUE_DIGITS = 15


class _Value(NamedTuple):
    """One value of --at, as a line of print and as JSON has it."""

    line: Statement
    data: dict[str, str]


def _signals(results: Mapping[str, Printable], flag: str) -> dict[str, Solution]:
    signals = {name: y for name, y in results.items() if isinstance(y, Signal | Sequence | OpenResponse)}
    if len(signals) < len(results):
        raise OptionError(f"{flag} needs a response; give {{input}} or {{initial}}")
    return signals


def _closed_form(y: Solution, purpose: str) -> Signal | Sequence:
    if isinstance(y, OpenResponse):
        raise model_of(y).refusal(purpose)
    return y


def _values(arguments: argparse.Namespace, results: Mapping[str, Printable]) -> list[_Value]:
    digits = limits.DIGITS.count(_VALUE_DIGITS if arguments.digits is None else arguments.digits, "digits", least=1)
    values = []
    for time in times_of(arguments.times):
        for name, y in _signals(results, "--at").items():
            number = Numerals(digits)
            model = model_of(_closed_form(y, "a value"))
            value = number(ball_at(model, time, bits_for(digits) + 32))
            place = model.base.marked(tree.Applied(name, 0, parse_value(time)))
            line = Statement.of(place, value, number.rounded).in_unit(model.unit)
            values.append(_Value(line, {"name": name, "time": time, "value": to_explicit(value)}))
    return values


def _functions(results: Mapping[str, Printable], language: str) -> str:
    from symresp.export.code import code  # few commands need it

    signals = _signals(results, "--code")
    return "\n".join(code(_closed_form(y, "code"), language, name=name) for name, y in signals.items())


def _plot_files(arguments: argparse.Namespace, problem: AnyTopic) -> dict[Path, bytes]:
    if not arguments.plot:
        return {}
    from symresp.plots.plot import rendered  # few commands need it

    figure = problem.figure(style_of(arguments), getattr(arguments, "until", None))
    return {Path(arguments.plot): rendered(figure, arguments.plot)}


def solve(arguments: argparse.Namespace, progress: Progress, problem: AnyTopic | None = None) -> Outcome:
    """The results, with all that --cases, --at, --plot and --code ask for."""
    progress("deriving")
    problem = problem or problem_of(arguments)
    results = problem.named(arguments.name)
    files = _plot_files(arguments, problem)
    if arguments.code:
        return Outcome(_functions(results, arguments.code), files=files)
    progress("evaluating")
    values = _values(arguments, results)
    progress("writing the result")
    if arguments.cases:
        results = {name: y.cases() for name, y in _signals(results, "--cases").items()}
    data = problem.tables_data(style_of(arguments)) if arguments.format == "json" else {}
    if values:
        data["values"] = [value.data for value in values]
    further = [*problem.tables(), *(value.line for value in values)]
    return Outcome(report(arguments, problem.understood(), problem.whole(results), *further, **data), files=files)


def explain(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    """The worked solution."""
    from symresp.derivations.derivation import markdown_of

    progress("deriving")
    worked, style = problem_of(arguments).explained(arguments.route), style_of(arguments)
    if arguments.format == "json":
        return Outcome(report(arguments, [], worked, markdown=markdown_of(worked, style)))
    writers = {"text": text_of, "latex": latex_of, "markdown": markdown_of}
    return Outcome(writers[arguments.format](worked, style))
