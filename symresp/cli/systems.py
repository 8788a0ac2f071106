"""The commands that describe a system: partfrac, c2d and ss."""

from __future__ import annotations

import argparse

from symresp.cli.report import plot_files, report, style_of
from symresp.cli.responses import report_signals
from symresp.cli.settings import Settings
from symresp.cli.supervisor import Outcome, Progress
from symresp.errors import InvalidError
from symresp.model.wrapper import model_of
from symresp.parsing.kinds import has_transform_variable
from symresp.printing.by_name import ByName
from symresp.printing.display import Named, Printable
from symresp.printing.style import Style
from symresp.printing.writers.text import to_explicit
from symresp.systems.builders import rational_function, tf
from symresp.systems.expansions import KappaTable, kappa_rows
from symresp.systems.matrices import ss
from symresp.systems.sampled import c2d
from symresp.systems.state_results import named_signals, transition_signals
from symresp.systems.state_space import StateSpace


def _pole_data(table: KappaTable, style: Style) -> list[dict[str, object]]:
    rows, _ = kappa_rows(model_of(table), style)
    return [
        {
            "pole": to_explicit(row.pole),
            "kappa": list(map(to_explicit, row.kappa)),
            "mu": list(map(to_explicit, row.mu)),
        }
        for row in rows
    ]


def partfrac(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    progress("expanding")
    (system,) = Settings(arguments).apply(rational_function(arguments.source, arguments.assume))
    terms = model_of(system).transform.top.terms
    tables = [system.kappa_table()] if len(terms) == 1 and all(function.order for function in terms.values()) else []
    rows = _pole_data(tables[0], style_of(arguments)) if tables and arguments.format == "json" else []
    output = report(arguments, [Named("G", system)], Named("G", system.partial_fractions()), *tables, poles=rows)
    return Outcome(output, files=plot_files(arguments, system))


def sample(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    progress("sampling")
    system = tf(arguments.source, assume=arguments.assume)
    (sampled,) = Settings(arguments).apply(c2d(system, arguments.dt, arguments.method))
    output = report(arguments, [Named("G", system)], Named(arguments.name or "G_d", sampled))
    return Outcome(output, files=plot_files(arguments, sampled))


def _matrix_entries(system: StateSpace) -> dict[str, Printable]:
    """Those of the transition matrix and of the transfer matrix, by name."""
    model = model_of(system)
    gap = "_" if model.size > 9 else ""
    entries: dict[str, Printable] = {}
    for i, row in enumerate(transition_signals(model), 1):
        for k, signal in enumerate(row, 1):
            entries[f"Phi_{i}{gap}{k}"] = signal
    if not model.input_count:
        return entries
    matrix = system.tf()
    outputs, inputs = matrix.shape
    for i in range(outputs):
        for k in range(inputs):
            entries["G" if outputs * inputs == 1 else f"G_{i + 1}{k + 1}"] = matrix[i, k]
    return entries


def state_space(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    progress("deriving")
    first = arguments.A
    if arguments.B is None and "[" not in first and has_transform_variable(first):
        first = tf(first)
    system = ss(first, arguments.B, arguments.C, arguments.D, arguments.E, assume=arguments.assume, dt=arguments.dt)
    if arguments.input or arguments.initial:
        response = system.response(arguments.input, arguments.initial)
        return report_signals(arguments, [system], named_signals(response), progress)
    if arguments.at or arguments.plot or arguments.cases:
        raise InvalidError("--at, --plot and --cases need a response; give --input or --initial")
    (system,) = Settings(arguments).apply(system)
    return Outcome(report(arguments, [system], ByName(_matrix_entries(system))))
