"""The plot, with values for the parameters that the formula leaves open; and the first terms of a sequence."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

from flint import fmpq

from symresp.errors import InvalidError, SymrespError
from symresp.model.context import Context
from symresp.model.samples import samples
from symresp.model.wrapper import Wrapper, model_of
from symresp.page.blocks import prose
from symresp.page.reply import Control, Picture, Reply
from symresp.page.request import Request
from symresp.plots.figure import Figure, Panel
from symresp.plots.svg import svg
from symresp.printing.display import Cell
from symresp.printing.style import PLAIN, Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.writers.text import to_text
from symresp.scalars.signs import Assumptions
from symresp.signals.sequence import Sequence
from symresp.syntax import tree
from symresp.systems.frequency.response import FrequencyResponse
from symresp.topics.analysis_topic import AnalysisTopic
from symresp.topics.topic import AnyTopic, Topic

_PREFIX = "plot_"  # of the box for a parameter's value
_PLAIN_VALUES = [fmpq(1), fmpq(2), fmpq(3), fmpq(1, 2), fmpq(5), fmpq(10), fmpq(-1), fmpq(1, 10), fmpq(-2)]
_MOST_TRIALS = 800
_TERMS = 8
_PIXELS_PER_POINT = 1.8
_WIDEST_PICTURE = 640.0


def _drawn(problem: AnyTopic) -> list[object]:
    """What the plot is made from. A figure of a topic's own, as a root locus, may do without values."""
    with suppress(SymrespError):
        return list(problem.plotted().values())
    if isinstance(problem, AnalysisTopic) and type(problem).figure is not Topic.figure:
        has_parameters = model_of(problem.system).context.names
        return [problem.system] if has_parameters and problem.illustration(PLAIN) is None else []
    return []


def _contexts(problem: AnyTopic) -> Iterator[Context]:
    for thing in _drawn(problem):
        if isinstance(thing, FrequencyResponse):  # its own context has the frequency too
            system = model_of(thing).system
            yield replace(system.context, names=system.context.names & system.transform.parameters)
        elif isinstance(thing, Wrapper) and (context := getattr(model_of(thing), "context", None)):
            yield context


def _plain_point(names: list[str], assumptions: Assumptions) -> Mapping[str, fmpq]:
    """Simple values that meet the assumptions. They differ if they can, since equal ones often make a special case."""
    turned = [_PLAIN_VALUES[k % 3 :] + _PLAIN_VALUES[: k % 3] for k in range(len(names))]
    for values in islice(product(*turned), _MOST_TRIALS):
        if assumptions.hold_at(point := dict(zip(names, values))):
            return point
    return next(iter(assumptions.points(names, 1)), dict.fromkeys(names, fmpq(1)))


def _suggested(problem: AnyTopic) -> dict[str, str]:
    contexts = list(_contexts(problem))
    names = {name for x in contexts for name in x.names - dict(x.values).keys()}
    if not names:
        return {}
    assumptions = contexts[0].assumptions
    point = _plain_point(sorted(names | assumptions.parameters), assumptions)
    return {name: str(point[name]) for name in sorted(names)}


def value_controls(request: Request) -> Reply:
    """A box for each parameter of the plot. A blank one stands for the value that it suggests."""
    suggested = _suggested(request.solved).items()
    return Reply(
        controls=tuple(Control(_PREFIX + name, to_text(tree.Name(name)), "", placeholder=x) for name, x in suggested)
    )


def _description(panel: Panel) -> str:
    """For those who cannot see the picture."""
    names = ", ".join(series.name for series in panel.series if series.name) or panel.y.label.text
    x, y = panel.x, panel.y
    return f"Plot of {names} against {x.label.text} up to {x.high:.3g}, on a scale from {y.low:.2g} to {y.high:.2g}."


def _picture(figure: Figure, style: Style) -> Picture:
    """As wide as a formula may be."""
    width = min(_PIXELS_PER_POINT * style.points, _WIDEST_PICTURE)
    return Picture(svg(figure, width), " ".join(map(_description, figure.panels)))


def plot(request: Request) -> Reply:
    """The plot, for the values in those boxes."""
    problem = request.solved
    values = {name: request.text(_PREFIX + name) or value for name, value in _suggested(problem).items()}
    if values:
        problem = replace(problem, values=values, warnings=[])
        problem.named(None)  # so that a bad value is refused, and does not just leave the plot out
    figure = problem.illustration(request.style)
    if figure is None and values:
        raise InvalidError("there is no plot for these values; give real numbers")
    if figure is None:
        return Reply()
    return Reply((_picture(figure, request.screen_style),))


def first_terms(request: Request) -> Reply:
    """The exact first terms of each sequence that has no parameters."""
    lines = []
    for name, y in request.solved.named(request.style.name).items():
        if isinstance(y, Sequence) and not (model := model_of(y)).parameters and not model.is_endless:
            number = Numerals(request.style.digits, decimal=model.context.decimal)
            first, *others = map(number, samples(model.known.undelayed.reduced, range(_TERMS)))
            start = tree.Relation((tree.Applied(name, 0, model.base.time), first), ("≈" if number.rounded else "=",))
            cells: list[Cell] = [start, *(cell for term in others for cell in (", ", term))]
            lines.append(
                prose([*cells, ", … from ", tree.Relation((model.base.time, tree.ZERO), ("=",))], request.style)
            )
    return Reply(tuple(lines))
