import numpy as np
import pytest

import symresp as sr
from symresp.plots.figure import Annotation, Arrow, Curve
from symresp.plots.pgfplots import pgfplots
from symresp.plots.svg import svg
from symresp.printing.style import PLAIN
from symresp.topics.registry import problem_of_result
from tests.control.reference import random_loop, system


def figure(result):
    return problem_of_result(result).figure(PLAIN)


def marks(panel, kind):
    return [mark for series in panel.series for mark in series.marks if isinstance(mark, kind)]


def points(curve):
    return np.array([complex(*point) for point in curve.points])


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_the_drawn_locus_meets_the_angle_condition(seed, discrete):
    num, den = random_loop(seed, discrete)
    (panel,) = figure(sr.rlocus(system(num, den, discrete=discrete))).panels
    for curve in marks(panel, Curve):
        if not curve.is_guide:
            s = points(curve)
            gains = -np.polyval(den, s[1:]) / np.polyval(num, s[1:])
            assert np.median(abs(np.angle(gains))) < 1e-5
            assert max(abs(np.diff(s))) < (panel.x.high - panel.x.low) / 50


@pytest.mark.parametrize(("discrete", "delay"), [(False, 0), (True, 0), (False, 0.1)])
@pytest.mark.parametrize("seed", range(12))
def test_the_drawn_curve_has_the_exact_number_of_encirclements(seed, discrete, delay):
    result = sr.nyquist(system(*random_loop(seed, discrete), delay, discrete))
    (panel,) = figure(result).panels
    turned = sum(np.angle((z[1:] + 1) / (z[:-1] + 1)).sum() for z in map(points, marks(panel, Curve)))
    assert -turned / (2 * np.pi) == pytest.approx(result.encirclements, abs=0.05)
    assert marks(panel, Arrow)


def test_a_bode_plot_holds_every_corner_and_crossover():
    drawn = figure(sr.margin("1e9/((s+0.01)(s+1))"))
    upper, lower = drawn.panels
    assert upper.x.low < 0.01 and upper.x.high > 10**4.5
    assert [mark.label.text[:2] for mark in marks(lower, Annotation)] == ["PM"]
    assert "xminorgrids" in pgfplots(drawn) and "#f1f1f1" in svg(drawn)
    (asymptote,) = next(series.marks for series in upper.series if series.name == "asymptotes")
    np.testing.assert_allclose(asymptote.points[1:3], [(0.01, 220), (1, 180)])
