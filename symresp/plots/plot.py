"""Which figure shows these values, and which back end draws it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from symresp.equations.solutions import OpenResponse
from symresp.errors import InvalidError, WrongTypeError
from symresp.model.time_base import TimeBase
from symresp.model.wrapper import model_of
from symresp.plots.bode_figure import bode_figure
from symresp.plots.figure import Figure
from symresp.plots.pgfplots import pgfplots
from symresp.plots.repeats import steady_state_figure
from symresp.plots.root_figure import root_figure
from symresp.plots.sequence_figure import sequence_figure
from symresp.plots.signal_figure import signal_figure
from symresp.plots.time_range import as_float
from symresp.printing.style import Style
from symresp.reading.arguments import Expression
from symresp.reading.constants import read_time
from symresp.reading.scope import Scope
from symresp.scalars.properties import constant_sign, is_constant
from symresp.signals.closed_form import ClosedForm
from symresp.signals.endless import PeriodicSteadyState
from symresp.systems.frequency.response import FrequencyResponse
from symresp.systems.state_results import StateResponse, named_signals
from symresp.systems.transfer import TransferFunction

_IMAGES = (".png", ".svg", ".pdf")
_PGFPLOTS = (".tex", ".pgf", ".tikz")


class _Entry(NamedTuple):
    name: str
    result: object


def _entries(thing: object) -> list[_Entry]:
    if isinstance(thing, StateResponse):
        thing = named_signals(thing)
    if isinstance(thing, Mapping):
        return [_Entry(str(name), result) for name, result in thing.items()]
    if isinstance(thing, list | tuple):
        return [_Entry("", result) for result in thing]
    return [_Entry("", thing)]


def _names(entries: Sequence[_Entry], labels: Sequence[str] | None) -> list[str]:
    """For the legend. Several results without names are numbered."""
    if labels is not None:
        if not isinstance(labels, list | tuple) or len(labels) != len(entries):
            raise InvalidError(f"give a list with one label for each of the {len(entries)} things plotted")
        return list(map(str, labels))
    if len(entries) == 1:
        return [entries[0].name]
    return [entry.name or str(number) for number, entry in enumerate(entries, 1)]


def _end(until: Expression | None) -> float | None:
    if until is None:
        return None
    end = read_time(until, Scope())
    if not is_constant(end) or constant_sign(end) <= 0:
        raise InvalidError("the end of the time range must be a positive number")
    return as_float(end)


def _require_one_kind_of_time(bases: Sequence[TimeBase]) -> None:
    if len({base.is_discrete for base in bases}) > 1:
        raise InvalidError("continuous and discrete time do not share axes; plot them one by one")


def figure_of(
    things: Sequence[object], style: Style, labels: Sequence[str] | None = None, until: Expression | None = None
) -> Figure:
    """The description of what `plot` shows. It needs neither NumPy nor Matplotlib."""
    entries = [entry for thing in things for entry in _entries(thing)]
    names = _names(entries, labels)
    results = [entry.result for entry in entries]
    systems = [model_of(result) for result in results if isinstance(result, TransferFunction)]
    if systems and len(systems) == len(results):
        _require_one_kind_of_time([system.base for system in systems])
        return root_figure(names, systems, style)
    responses = [model_of(result).system for result in results if isinstance(result, FrequencyResponse)]
    if responses and len(responses) == len(results):
        return bode_figure(names, responses, style)
    states = [model_of(result) for result in results if isinstance(result, PeriodicSteadyState)]
    if states and len(states) == len(results):
        return steady_state_figure(names, states, _end(until), style)
    signals = [model_of(result) for result in results if isinstance(result, ClosedForm)]
    if signals and len(signals) == len(results):
        _require_one_kind_of_time([y.base for y in signals])
        describe = sequence_figure if signals[0].base.is_discrete else signal_figure
        return describe(names, signals, _end(until), style)
    for result in results:
        if isinstance(result, OpenResponse):
            raise model_of(result).refusal("a plot")
    raise WrongTypeError("plot() takes signals, sequences, frequency responses, or systems for a pole-zero map")


def figure_of_named(values: Mapping[str, object], style: Style, until: Expression | None) -> Figure:
    """One curve is named on its axis, and several in a legend. A value with an empty name has no label."""
    if len(values) > 1:
        return figure_of([values], style, until=until)
    ((name, value),) = values.items()
    return figure_of([value], style.but(name=style.name or name or None), until=until)


def rendered(figure: Figure, file: str | PathLike[str]) -> bytes:
    """The contents of a plot file, in the format that its name ends in."""
    suffix = Path(file).suffix.lower()
    if suffix in _PGFPLOTS:
        return (pgfplots(figure) + "\n").encode()
    if suffix not in _IMAGES:
        raise InvalidError(f"the name of a plot file must end in .png, .svg, .pdf or .tex, unlike {file}")
    from symresp.plots import matplotlib_axes  # slow to load

    return matplotlib_axes.image(figure, suffix.removeprefix("."))
