"""Objects that come from SymPy, SciPy and python-control, and results that go back to them."""

import pickle
import subprocess
import sys

import control
import numpy as np
import pytest
import sympy
from scipy import signal

import symresp as sr
from symresp.printing.writers.latex import escape

k = sympy.Symbol("k", integer=True, positive=True)


@pytest.mark.parametrize(("edge", "sample"), [((), 1), ((0,), 0), ((1,), 1), ((3,), 3)])
def test_the_value_of_heaviside_at_its_edge_is_a_sample(edge, sample):
    assert sr.sequence(sympy.Heaviside(sr.n - 2, *edge))[:4] == [0, 0, sample, 1]
    assert sr.sequence(sympy.Heaviside(2 - sr.n, *edge))[:4] == [1, 1, sample, 0]


def test_k_is_the_index_unless_there_is_another():
    assert sr.sequence(k**2)[:4] == [0, 1, 4, 9]
    assert sr.sequence(k * sr.n)[:3] == [0, k, 2 * k]
    assert sr.tf("k/z").response(k)[:3] == [0, k**2, k**2]


@pytest.mark.parametrize(
    ("name", "latex"),
    [("k'", r"{k^{\prime}}"), ("k^*", "{k^{*}}"), (r"R_{\text{load}}", r"R_{\mathrm{load}}"), ("k_{1,2}", "1,2")],
)
def test_a_name_keeps_its_marks_in_latex(name, latex):
    symbol = sympy.Symbol(name)
    y = sr.inverse_laplace(1 / (sr.s + symbol))
    assert latex in sr.latex(y) and y.subs({symbol: 1}) == sr.signal("e^(-t)")


def test_accents_and_letters_that_pdflatex_lacks():
    assert escape("Schro\u0308dinger's ħ, Ŧ") == r"Schrödinger's $\hbar$, U+0166"


def test_a_wide_matrix_has_no_option_that_katex_would_print():
    assert "[t]" not in sr.latex(sr.tf("1/(s^5+s+3)").modal_form())


@pytest.mark.parametrize("text", ["δ[n-2] + n", "2^(n-3) u[n-3]", "(-3)^(n-1) u[n-1]", "2^(n-30) u[n-30] + δ[n]"])
@pytest.mark.parametrize("modules", ["numpy", None])
def test_lambdify_takes_integer_arrays(text, modules):
    x = sr.sequence(text)
    assert np.allclose(sympy.lambdify(sr.n, x.expr, modules)(np.arange(33)), np.array(x[:33], float))


def test_the_unit_sample_is_sympys():
    ours, theirs = sr.sequence("δ[n-2]").expr, sympy.KroneckerDelta(sr.n - 2, 0)
    assert ours == theirs == pickle.loads(pickle.dumps(ours)) and ours - theirs == 0 and (ours != theirs) is False
    assert sympy.latex(ours) == sympy.latex(theirs) and sympy.summation(sr.n * ours, (sr.n, 0, 9)) == 2


def test_latex_survives_init_printing():
    program = """
import IPython, sympy, symresp as sr
shell = IPython.InteractiveShell.instance()
sympy.init_printing(use_latex="mathjax", ip=shell)
for result in sr.solve("y' + y = 1"), sr.inverse_laplace("1/(s(s+a))").cases(), sr.signal("t"):
    assert "displaystyle" in shell.display_formatter.format(result)[0]["text/latex"]
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_full_doubles_print_as_decimals():
    assert str(sr.tf(control.c2d(control.tf(1, [1, 1]), 0.1))) == "≈ 0.0951626/(z - 0.904837)"


def test_sampled_poles_that_crowd_get_the_digits_for_their_gain():
    printed = str(sr.c2d("1/(s^3+4s^2+2s+1)", 0.001))
    assert float(sr.tf(printed.removeprefix("≈")).dcgain()) == pytest.approx(1, rel=1e-2)


def test_a_model_without_states_is_a_gain():
    assert sr.tf(control.ss([], [], [], 2)) == sr.tf("2")
    assert sr.tf("1/s") * control.ss([], [], [], 2) == sr.tf("2/s")


def test_a_dlti_without_a_sample_time_is_discrete():
    assert sr.tf(signal.dlti([1], [1, -0.5], dt=None)) == sr.tf("1/(z - 1/2)")


def test_an_expression_in_s_with_a_sample_time():
    with pytest.raises(sr.SymrespError, match="in s, but time is discrete"):
        sr.tf(1 / (sr.s + 1), dt=1)


def test_z_beside_s_is_a_parameter():
    z = sympy.Symbol("z")
    assert sr.tf("z^2", "s^2 + z^2").step().expr == 1 - sympy.cos(z * sr.t)
    assert sr.tf("s+1", "z").expr == (sr.s + 1) / z and sr.tf("z", "s+1").dt == 0
    assert sr.tf("z", "z - 1").dt is True
