"""`plot`: signals, systems and the results of any topic, drawn with Matplotlib."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from symresp.files import write_files
from symresp.plots.figure import Figure
from symresp.plots.plot import figure_of, rendered
from symresp.printing.style import PLAIN, Style
from symresp.reading.arguments import Expression
from symresp.topics.registry import problem_of_result

if TYPE_CHECKING:
    import matplotlib.axes
    import matplotlib.figure


def _figure(things: Sequence[object], style: Style, labels: Sequence[str] | None, until: Expression | None) -> Figure:
    """A topic's result alone has the topic's own figure. Beside others, it adds what that figure shows."""
    problems = list(map(problem_of_result, things))
    if len(problems) == 1 and problems[0] is not None:
        if labels is None:
            return problems[0].figure(style, until)
        until = problems[0].plot_end if until is None else until
    shown = [thing if problem is None else problem.plotted() for thing, problem in zip(things, problems)]
    return figure_of(shown, style, labels, until)


def plot(
    *things: object,
    labels: Sequence[str] | None = None,
    until: Expression | None = None,
    file: str | PathLike[str] | None = None,
    ax: matplotlib.axes.Axes | None = None,
    **options: object,
) -> matplotlib.figure.Figure:
    """Plot signals, with impulses as arrows and jumps as jumps; sequences, as stems; or poles and zeros.

    Parameters
    ----------
    things : signals, sequences or transfer functions, also in a list or in a dictionary by label
        Or a result that has a plot, such as that of `solve`, `frequency_response`, `stability` or `step_info`.
    labels : list of str, optional
    until : number, optional
        The end of the time range. By default it is chosen from the poles, or is that of a boundary-value problem.
    file : path, optional
        Also save it, as .png, .svg, .pdf, or pgfplots code in .tex.
    ax : Matplotlib axes, optional
    options
        `name`, `variable` and the other style options of `latex`.

    Returns the Matplotlib figure.

    >>> import symresp as sr
    >>> sr.plot(sr.tf("1/(s+1)").step()).axes[0].get_xlabel()
    '$t$'
    """
    from symresp.plots import matplotlib_axes  # slow to load

    figure = _figure(things, PLAIN.but(**options), labels, until)
    files = {} if file is None else {Path(file): rendered(figure, file)}
    if ax is not None:
        canvas = matplotlib_axes.draw_on(figure, ax)
    elif files:
        canvas = matplotlib_axes.draw_apart(figure)
    else:
        canvas = matplotlib_axes.draw_with_pyplot(figure)
    write_files(files)
    return canvas
