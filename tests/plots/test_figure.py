import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest

import symresp as sr
from symresp.plots.figure import Axis, Circle, Curve, Figure, Label, Panel, Point, Series, Stems
from symresp.plots.matplotlib_axes import draw_apart
from symresp.plots.pgfplots import pgfplots
from symresp.plots.plot import figure_of, rendered
from symresp.printing.style import PLAIN


def test_pgfplots_code_needs_neither_numpy_nor_matplotlib():
    program = (
        "import sys; import symresp as sr;"
        "from symresp.plots.plot import figure_of, rendered; from symresp.printing.style import PLAIN;"
        "G = sr.tf('s^3/(s^3+s+1)'); [rendered(figure_of([x], PLAIN), 'a.tex') for x in (G, G.impulse())];"
        "assert not {'numpy', 'matplotlib', 'sympy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(
    ("transform", "expected"),
    [
        ("1/((s+1)(s+1+10^-30))", lambda t: t * math.exp(-t)),
        ("(1 - e^(1-s))/(s-1)", lambda t: math.exp(t) if t < 1 else 0),
    ],
)
def test_curves_are_right_where_terms_cancel(transform, expected):
    (panel,) = figure_of([sr.inverse_laplace(transform)], PLAIN, until=60).panels
    curves = [mark for mark in panel.series[0].marks if isinstance(mark, Curve) and not mark.is_guide]
    assert max(abs(y - expected(t)) for curve in curves[1:] for t, y in curve.points) < 1e-9


def test_the_axes_take_the_letter_of_the_problem():
    (panel,) = figure_of([sr.solve("y'(x) + y = 1")], PLAIN).panels
    assert (panel.x.label.text, panel.y.label.text) == ("x", "y(x)")


def test_both_back_ends_draw_panels_logarithms_stems_and_circles(pdflatex):
    label, points = Label("w", "w"), (Point(1, 1), Point(10, -1))
    upper = Panel(Axis(label, 0.1, 100, is_logarithmic=True), Axis(label, -2, 2), (Series("a", (Curve(points),)),))
    lower = Panel(Axis(label, -2, 12), Axis(label, -2, 2), (Series("b", (Stems(points), Circle(Point(0, 0), 1))),))
    figure = Figure((upper, lower))
    first, second = draw_apart(figure).axes
    assert first.get_xscale() == "log" and second.patches[0].get_radius() == 1
    assert not pdflatex(
        r"\documentclass{article}\usepackage{pgfplots}\begin{document}" + pgfplots(figure) + r"\end{document}"
    )


def test_threads_draw_the_same_image_and_change_no_setting():
    settings = dict(dict.items(matplotlib.rcParams))
    figure = figure_of([sr.signal("δ(t) + sin t")], PLAIN)
    with ThreadPoolExecutor(3) as pool:
        images = set(pool.map(lambda _: rendered(figure, "a.png"), range(3)))
    assert len(images) == 1 and dict(dict.items(matplotlib.rcParams)) == settings


@pytest.mark.parametrize(
    ("transform", "expected"),
    [
        ("z/(z^2-z-1)", [0, 1, 1, 2, 3, 5]),
        ("2 + 1/(z^2 (z-0.5))", [2, 0, 0, 1, 0.5, 0.25]),
        ("z/((z-1)(z-1-10^-60))", [0, 1, 2, 3, 4, 5]),
    ],
)
def test_a_sequence_is_drawn_as_stems(transform, expected):
    (panel,) = figure_of([sr.inverse_z(transform)], PLAIN, until=5).panels
    assert panel.series[0].marks == (Stems(tuple(enumerate(expected))),) and panel.y.label.text == "y[n]"


def test_the_map_of_a_discrete_system_shows_the_whole_unit_circle():
    (panel,) = figure_of([sr.tf("z/(z-0.1)")], PLAIN).panels
    assert Circle(Point(0, 0), 1) in panel.series[0].marks and panel.x.label.text == "Re z"
    assert max(panel.x.low, panel.y.low) < -1 and min(panel.x.high, panel.y.high) > 1


def test_continuous_and_discrete_time_are_not_mixed():
    with pytest.raises(sr.SymrespError, match="one by one"):
        sr.plot(sr.signal("t"), sr.sequence("n"))


def test_symbols_are_typeset_and_name_the_axis_and_the_legend_hides_nothing():
    canvas = sr.plot(sr.solve("theta' = v_C, v_C' = -theta, theta(0) = 1"))
    (ax,) = canvas.axes
    canvas.draw_without_rendering()
    assert [text.get_text() for text in ax.get_legend().get_texts()] == [r"$\theta$", "$v_{C}$"]
    assert ax.get_ylabel() == r"$\theta(t),\ v_{C}(t)$"
    assert ax.get_legend().get_window_extent().y0 >= ax.get_window_extent().y1
