"""The options that commands may take. This module loads no mathematics."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from typing import TypedDict


class Option(TypedDict, total=False):
    """The keywords of argparse's `add_argument`."""

    action: str | type[argparse.Action]
    choices: Sequence[str]
    const: str
    default: object
    dest: str
    help: str
    metavar: str
    nargs: str
    required: bool
    type: Callable[[str], object]


SHORT_FLAGS = {"--output": ["-o"]}
OPTIONS: dict[str, Option] = {
    "--input": {"metavar": "U", "help": "the input: a function of t, or impulse, step or ramp"},
    "--initial": {"metavar": "VALUES", "help": 'the values at 0-, as in "1, 0"'},
    "--after": {"metavar": "VALUES", "help": "the values at 0+, to find those at 0-"},
    "--input-transform": {"metavar": "U", "help": "the input by its transform, which need not be rational"},
    "--until": {"metavar": "T", "help": "the end of the time range, for a delay in a loop and for a plot"},
    "--unknown": {"metavar": "NAME", "help": "which unknown of several"},
    "--general": {"action": "store_true", "help": "leave free what the conditions do not fix, as C1, C2, ..."},
    "--assume": {"action": "append", "metavar": "TEXT", "help": 'what is known of parameters, as in "0 < zeta < 1"'},
    "--set": {"action": "append", "default": [], "metavar": "NAME=VALUE", "help": "give a parameter a value"},
    "--cases": {"action": "store_true", "help": "split the formula into all its cases"},
    "--at": {"action": "append", "metavar": "TIMES", "help": 'values at these times: "0, 1/2, 2" or start:step:end'},
    "--plot": {"metavar": "FILE", "help": "write a plot: .png, .svg, .pdf, or .tex for pgfplots"},
    "--code": {"choices": ("python", "matlab", "octave", "c"), "help": "print a function in this language instead"},
    "--route": {"choices": ("classical", "kappa"), "default": "classical", "help": "how to find the coefficients"},
    "--answer": {"dest": "named_answer", "metavar": "ANSWER", "help": "the answer, as an option"},
    "--answers": {"metavar": "FILE", "help": "a CSV or .xlsx file with a column of answers"},
    "--column": {"metavar": "HEADING", "help": "the heading of that column (default: answer)"},
    "--encoding": {"help": "the file's code page, if it is neither Unicode nor Windows-1252"},
    "--kind": {
        "choices": ("signal", "transform", "partial-fractions", "initial-values", "general", "particular"),
        "help": "what the answer is",
    },
    "--output": {"metavar": "FILE", "help": "the file to write"},
    "--manual": {"metavar": "FILE", "nargs": "?", "const": "", "help": "also write a solutions manual"},
    "--zeros": {"type": int, "metavar": "P", "help": "the degree of the controller"},
    "--order": {"type": int, "default": 0, "help": "0 for impulse, 1 for step, 2 for ramp responses"},
    "--match-steady-state": {
        "action": argparse.BooleanOptionalAction,
        "help": "hold the steady state (default: from order 1 on)",
    },
    "--pid": {"action": "store_true", "help": "find PID gains instead"},
    "--settling": {
        "default": "0.02",
        "metavar": "SHARE",
        "help": "the half-width of the settling band (default: 0.02)",
    },
    "--rise": {"default": "0.1, 0.9", "metavar": "LIMITS", "help": 'the limits of the rise (default: "0.1, 0.9")'},
    "--period": {"metavar": "T", "help": "repeat the part on [0, T) for ever"},
    "--feedback": {"metavar": "H", "help": "close a negative feedback loop first; 1 for unity feedback"},
    "--E": {"metavar": "MATRIX", "help": "the matrix before x', for a descriptor system"},
    "--method": {"default": "zoh", "help": "zoh (the default), foh, impulse, tustin or matched"},
    "--dt": {"metavar": "T", "help": "the sample time, for a system in discrete time"},
}
STYLE_OPTIONS: dict[str, Option] = {
    "--digits": {"type": int, "metavar": "N", "help": "round to N significant digits"},
    "--exact": {"action": "store_true", "help": "never round a formula"},
    "--form": {
        "choices": ("sincos", "phase", "phase-sin", "complex", "hyperbolic", "piecewise", "expanded", "factored"),
        "help": "the form of formulas",
    },
    "--degrees": {"action": "store_true", "help": "write phases in degrees"},
    "--where": {"action": argparse.BooleanOptionalAction, "help": "name repeated parts; by default, where that helps"},
    "--imaginary": {"choices": ("j", "i"), "help": "the imaginary unit"},
    "--step": {"choices": ("u", "1", "H", "theta"), "help": "the name of the unit step"},
    "--causal": {"action": "store_true", "help": "write the step at t = 0 too"},
    "--decimal-comma": {"action": "store_true", "help": "write 0,5 for 0.5"},
    "--name": {"help": "the name of the signal"},
    "--variable": {"help": "the name of time; it also settles the variable of y' + y = x"},
    "--width": {"help": "break LaTeX to fit this width, as in 12cm"},
}
