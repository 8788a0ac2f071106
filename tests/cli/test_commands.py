import json
import os
import pty
import signal
import subprocess
import sys

import pytest

import symresp as sr

SECOND_ORDER = "w^2/(s^2+2 zeta w s+w^2)"


@pytest.mark.parametrize(
    ("arguments", "lines"),
    [
        (["solve", "y' = 2x", "--variable", "x"], ["y(x) = x^2"]),
        (["solve", "dy/dx = 2x", "--code", "c"], ["double y(double t)"]),
        (["check", "1/(x^2+x)", "1/x - 1/(x+1)", "--kind", "partial-fractions"], ["F(x) = 1/(x^2 + x)"]),
        (["solve", "y' = R, R = 4.7k"], ["note: 4.7k is read as 4.7 times a parameter k; for the number, write 4700"]),
        (["partfrac", "1/(x^2+x)"], ["G(x) = 1/x - 1/(x + 1)"]),
        (["impulse", "-s/(s+1)"], ["G(s) = -s/(s + 1)", "y(t) = -δ(t) + e^(-t)"]),
        (["step", "1/(s+1)", "--at", "0,ln(2)", "--digits", "3"], ["y(0) = 0", "y(ln(2)) ≈ 0.500"]),
        (["ramp", "1/s", "--at", "0:0.5:1", "--digits", "3"], ["y(t) = 0.5t^2", "y(0.5) ≈ 0.125"]),
        (["response", "1/(s+1)", "--input", "-e^(-t)", "--initial", "-1"], ["y(0⁻) = -1", "y(t) = -(1 + t) e^(-t)"]),
        (["inverse", "1/(s+e^(-s))", "--until", "1.5"], ["f(t) = 1 - (t - 1) u(t - 1)  for t ≤ 3/2"]),
        (["inverse", "1/s^2", "--format", "latex"], [r"F(s) = \frac{1}{s^{2}}", "f(t) = t"]),
        (["partfrac", "2/(s(s+2))"], ["G(s) = 1/s - 1/(s + 2)", "-2    1  -1/2  -1"]),
        (["step", SECOND_ORDER, "--set", "zeta=1", "--set", "w=2"], ["y(t) = 1 - (1 + 2t) e^(-2t)"]),
        (["step", SECOND_ORDER, "--assume", "zeta>0, w>0", "--cases"], ["y(t) = 1 - (1 + w t) e^(-w t)  for ζ = 1"]),
        (["solve", "x' = y, y' = -x, x(0) = 1"], ["x(t) = cos(t)", "y(t) = -sin(t)"]),
        (["jumps", "a y' + y = δ(t)", "--set", "a=2"], ["y  0       1/2     none"]),
        (["jumps", "s/(s+1)", "--input", "step", "--after", "3"], ["y  2       3       none"]),
        (["ss", "[0 1; 0 0]", "[0; 1]", "[1 0]"], ["Φ_12(t) = t", "G(s) = 1/s^2"]),
        (["ss", "[-1]", "[1 1]", "--input", "impulse", "--input", "-1"], ["x1(t) = 2 e^(-t) - 1"]),
        (["ss", "1/(p+1)"], ["G(s) = 1/(s + 1)"]),
        (["ss", "-sigma"], ["Φ_11(t) = e^(-σ t)"]),
        (["track", "1/((s+1)(s+2))", "1/(s+2)", "--zeros", "1"], ["C(s) = s + 1", "J = 0"]),
        (["metrics", "1/(s^2+s+1)"], ["PeakTime          3.62760"]),
        (["explain", "1/(s+1)", "--input", "step", "--format", "markdown"], ["y(t) = 1 - e^{-t}."]),
        (["impulse", "1/(s+1)", "--code", "c"], ["double y(double t)"]),
    ],
)
def test_output(run, arguments, lines):
    result = run(*arguments)
    assert (result.returncode, result.stderr) == (0, "")
    assert set(lines) <= set(result.stdout.splitlines())


def test_json_has_a_version_and_opens_again(run):
    output = run("step", "1/(s+1)", "--format", "json", "--at", "0").stdout
    assert json.loads(output)["format_version"] == 1 and json.loads(output)["values"][0]["value"] == "0"
    assert sr.from_json(output) == sr.signal("1 - e^(-t)")


def test_a_plot_is_written(run, tmp_path):
    assert run("step", "1/(s+1)", "--plot", "y.svg").returncode == 0
    assert "<svg" in (tmp_path / "y.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["step", "1/2s"], "ambiguous"),
        (["step"], "required"),
        (["step", "1/s", "+", "1"], "quotes"),
        (["step", "1/s", "--digits", "0"], "at least 1"),
        (["step", "1/(s+a)", "--at", "1"], "give values to a"),
        (["step", "1/(s+a)", "--set", "b=1"], "parameters are a"),
        (["response", "1/s"], "--input"),
        (["step", "9^9^9^9"], "limit"),
        (["track", "1/(s+1)^3", "1/s", "--pid", "--order", "1"], "need --zeros"),
        (["build", "missing.toml"], "cannot read"),
    ],
)
def test_bad_input_gets_one_message_and_exit_code_2(run, arguments, cause):
    result = run(*arguments)
    assert (result.returncode, result.stdout, result.stderr.count("symresp: ")) == (2, "", 1)
    assert cause in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize(
    ("answer", "code"), [("1", 0), ("1.0 + 0.0t", 0), ("-1", 1), ("1 +", 2), ("sqrt(t^2+2t+1) - t", 3)]
)
def test_the_exit_codes_of_check(run, answer, code):
    assert run("check", "1/s", answer).returncode == code


@pytest.mark.parametrize("arguments", [["--help"], ["step", "1/(s+1)"]])
def test_what_is_not_needed_is_not_loaded(arguments):
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "symresp", *arguments], capture_output=True, text=True
    )
    assert "symresp.cli" in imports.stderr and " sympy" not in imports.stderr
    assert "symresp.checking" not in imports.stderr and "symresp.derivations.writing.page" not in imports.stderr


def test_long_work_shows_progress_on_a_terminal_and_stops_on_ctrl_c():
    terminal, its_end = pty.openpty()
    command = [sys.executable, "-m", "symresp", "step", "1/(s^490+s+3)"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=its_end)
    os.close(its_end)
    shown = b""
    while b"Ctrl-C stops" not in shown:
        shown += os.read(terminal, 1000)
    process.send_signal(signal.SIGINT)
    assert process.wait(20) == 130 and not process.stdout.read()
    assert os.read(terminal, 10_000).endswith(b"symresp: interrupted\r\n")
