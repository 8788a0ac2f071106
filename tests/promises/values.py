"""A result as plain data that does not depend on how its formula is written. It must also run on each release."""

import json
import subprocess
import sys
import zlib
from collections.abc import Mapping
from inspect import isgeneratorfunction
from numbers import Number

import numpy as np
import sympy

import symresp as sr

TIMES = [sympy.Rational(2, 7), sympy.Rational(17, 7)]


def parts_of(program):
    return {name: x for name, x in vars(program).items() if isgeneratorfunction(x) and name != "to_store"}


def _at(expr, time):
    """A parameter gets a value in (0, 1) from its name. An impulse counts as a bump."""
    expr = expr.replace(sympy.DiracDelta, lambda x, k=0: sympy.exp(-(x**2)) * (k + 2))
    variables = {**dict.fromkeys(["t", "x", "s", "z", "omega"], time), "n": time.p % 13}
    values = {
        x: variables.get(x.name, sympy.Rational(20 + zlib.crc32(x.name.encode()) % 70, 97)) for x in expr.free_symbols
    }
    return plain(complex(expr.subs(values).doit().evalf(25)))


def plain(value):
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, sympy.MatrixBase | np.ndarray):
        return plain(value.tolist())
    if isinstance(value, sympy.Expr):
        if value.is_infinite:
            return str(value)
        return [sorted(x.name for x in value.free_symbols), *(_at(value, time) for time in TIMES)]
    if isinstance(value, Number):
        return [complex(value).real, complex(value).imag]
    if isinstance(value, Mapping):
        return sorted(([plain(key), plain(x)] for key, x in value.items()), key=lambda pair: str(pair[0]))
    if isinstance(value, list | tuple):
        return [plain(x) for x in value]
    for members in (["expr"], ["verdict"], ["magnitude", "phase"]):
        if hasattr(value, members[0]):
            return [plain(getattr(value, name)) for name in members]
    assert hasattr(value, "condition"), value
    return bool(value)


def is_same(found, wanted):
    if isinstance(wanted, list):
        return isinstance(found, list) and len(found) == len(wanted) and all(map(is_same, found, wanted))
    if isinstance(wanted, float):
        return isinstance(found, float) and abs(found - wanted) <= 1e-10 * abs(wanted) + 1e-14
    return found == wanted


def command(arguments):
    """The exit code, the keys of the JSON, and the result that it holds."""
    run = subprocess.run([sys.executable, "-m", "symresp", *arguments, "--format", "json"], capture_output=True)
    if run.returncode > 1:
        return {"code": run.returncode, "keys": [], "value": None}
    text = run.stdout.decode()
    return {"code": run.returncode, "keys": sorted(json.loads(text)), "value": plain(sr.from_json(text))}
