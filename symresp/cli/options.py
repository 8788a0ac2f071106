"""The flags of the command line itself, and how a topic's option becomes one. This module loads no mathematics."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from typing import TypedDict

from symresp.topics.entry import Option, Takes
from symresp.topics.options import ROUTES


class Flag(TypedDict, total=False):
    """The keywords of argparse's `add_argument`."""

    action: str | type[argparse.Action]
    choices: Sequence[str]
    const: str
    default: object
    dest: str
    help: str
    metavar: str
    nargs: str
    type: Callable[[str], object]


SHORT_FLAGS = {"--output": ["-o"]}
OPTIONS: dict[str, Flag] = {
    "--topic": {"help": "what is asked, where the text does not show it"},
    "--file": {"metavar": "FILE", "help": "read the exercise from a file"},
    "--macros": {"metavar": "FILE", "help": "a LaTeX file with the author's macros"},
    "--count": {"type": int, "default": 10, "metavar": "N", "help": "the most values to give (default: 10)"},
    "--set": {"action": "append", "metavar": "NAME=VALUE", "help": "give a parameter a value"},
    "--cases": {"action": "store_true", "help": "split the formula into all its cases"},
    "--at": {
        "dest": "times",
        "action": "append",
        "metavar": "TIMES",
        "help": 'values at these times: "0, 1/2, 2" or start:step:end',
    },
    "--plot": {"metavar": "FILE", "help": "write a plot: .png, .svg, .pdf, or .tex for pgfplots"},
    "--code": {"choices": ("python", "matlab", "octave", "c"), "help": "print a function in this language instead"},
    "--route": {"choices": ROUTES, "default": "auto", "help": "the method of the worked solution"},
    "--answer": {"dest": "named_answer", "metavar": "ANSWER", "help": "the answer, as an option"},
    "--work": {"metavar": "FILE", "help": "a file with the lines of a calculation; - for standard input"},
    "--answers": {"metavar": "FILE", "help": "a CSV or .xlsx file with a column of answers"},
    "--column": {"metavar": "HEADING", "help": "the heading of that column (default: answer)"},
    "--encoding": {"help": "the file's code page, if it is neither Unicode nor Windows-1252"},
    "--kind": {
        "choices": ("signal", "transform", "partial-fractions", "initial-values", "general", "particular"),
        "help": "what the answer is",
    },
    "--tolerance": {"metavar": "SHARE", "help": "a relative error that still counts as rounded, such as 0.02"},
    "--output": {"metavar": "FILE", "help": "the file to write"},
    "--format": {
        "choices": ("text", "json", "html"),
        "help": "the kind of report (default: as --output ends, or text)",
    },
    "--unchecked": {"action": "store_true", "help": "also list the formulas that were not judged, with the reasons"},
    "--root": {"metavar": "FOLDER", "help": "also read included files in this folder, outside the document's own"},
    "--sheet": {"metavar": "FILE", "nargs": "?", "const": "", "help": "also write a sheet of the questions"},
    "--answer-list": {"metavar": "FILE", "nargs": "?", "const": "", "help": "also write a list of the answers"},
    "--manual": {"metavar": "FILE", "nargs": "?", "const": "", "help": "also write a solutions manual"},
}
STYLE_OPTIONS: dict[str, Flag] = {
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
_ACTIONS: dict[Takes, Flag] = {
    Takes.REPEATED: {"action": "append"},
    Takes.COUNT: {"type": int},
    Takes.SWITCH: {"action": "store_true", "default": None},
    Takes.YES_OR_NO: {"action": argparse.BooleanOptionalAction},
}


def flag_of(name: str) -> str:
    """The flag of the option with this name."""
    return "--" + name.replace("_", "-")


def keywords_of(option: Option) -> Flag:
    """How argparse takes a topic's option. One that is not given is None."""
    keywords: Flag = {"dest": option.name, "help": option.help.replace("%", "%%"), **_ACTIONS.get(option.takes, {})}
    if option.metavar:
        keywords["metavar"] = option.metavar
    if option.choices:
        keywords["choices"] = option.choices
    return keywords
