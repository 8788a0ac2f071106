"""Each tool on one transform. A job returns its seconds if its answer is right, and otherwise a word."""

import re
import shutil
import subprocess
import warnings

import mpmath
import sympy

import symresp as sr
from benchmarks.timing import LIMIT, median_time
from tests.reference import series_value

VALUES = {"w": "3", "zeta": "1/5", "a": "1", "b": "2", "c": "3", "d": "5"}
TIME = "1/2"
DIGITS = 300  # the terms cancel by up to 150 digits


def _expression(text):
    names = {name: sympy.Symbol(name, positive=True) for name in VALUES}
    return sympy.sympify(text, {**names, "s": sr.s})


def _numbers(expr):
    return expr.subs({x: sympy.Rational(VALUES[x.name]) for x in expr.free_symbols if x.name in VALUES})


def _judged(seconds, value, text, tolerance=1e-9):
    true = series_value(_numbers(_expression(text)), TIME)
    return seconds if abs(mpmath.mpmathify(value) - true) <= tolerance * abs(true) else "wrong"


def _value(expr):
    expr = _numbers(expr)
    return expr.subs({x: sympy.Rational(TIME) for x in expr.free_symbols}).evalf(DIGITS, maxn=2 * DIGITS)


def symresp_expr(text):
    transform = _expression(text)
    seconds, result = median_time(lambda: sr.inverse_laplace(transform).expr)
    return _judged(seconds, _value(result), text)


def symresp_text(text):
    seconds, result = median_time(lambda: str(sr.inverse_laplace(text)))
    printed = sr.signal(result)
    values = {name: x for name, x in VALUES.items() if re.search(rf"\b{name}\b", text)}
    return _judged(seconds, printed.subs(values).evalf(TIME), text, 1e-3 if "≈" in result else 1e-9)


def sympy_expr(text):
    transform, t = _expression(text), sympy.Symbol("t", positive=True)
    seconds, result = median_time(lambda: sympy.inverse_laplace_transform(transform, sr.s, t))
    return "no result" if result.has(sympy.InverseLaplaceTransform) else _judged(seconds, _value(result), text)


def lcapy_expr(text):
    import lcapy
    from lcapy.inverse_laplace import inverse_laplace_transformer

    from benchmarks.timing import clear_caches

    def clear():
        clear_caches()
        inverse_laplace_transformer.clear_cache()

    warnings.simplefilter("ignore")
    transform = _expression(text).subs(sr.s, lcapy.s.sympy)
    seconds, result = median_time(lambda: lcapy.expr(transform).inverse_laplace(causal=True).sympy, clear)
    return _judged(seconds, _value(result), text)


def _external(program, arguments, script, text):
    """The script prints RESULT, the seconds of one run, and the value. Start-up is not timed."""
    if not shutil.which(program):
        return "not installed"
    try:
        run = subprocess.run([program, *arguments], input=script, capture_output=True, text=True, timeout=LIMIT - 1)
    except subprocess.TimeoutExpired:
        return f"> {LIMIT:.0f} s"
    number = r"(-?[\d.]+(?:[beE][-+]?\d+)?)"
    found = re.search(rf"RESULT {number} {number} END", run.stdout + run.stderr)
    return _judged(float(found[1]), found[2].replace("b", "e"), text) if found else "no result"


def maxima_text(text):
    values = ",".join(f"{name}={x}" for name, x in {**VALUES, "t": TIME}.items())
    script = (
        f"display2d:false$ linel:100000$ fpprec:{DIGITS}$ assume(w>0,zeta>0,zeta<1)$ n:0$ start:elapsed_real_time()$"
        f'while n=0 or elapsed_real_time()-start<1 do (y:ilt(parse_string("{text}"),s,t), string(y), n:n+1)$'
        f'print("RESULT", float((elapsed_real_time()-start)/n), bfloat(subst([{values}],y)), "END")$'
    )
    return _external("maxima", ["--very-quiet"], script, text)


def giac_text(text):
    values = ",".join(f"{name}={x}" for name, x in {**VALUES, "t": TIME}.items())
    inverse = f'ilaplace(expr("{text}"),s,t)'
    seconds = f"op(time(string({inverse})))[0]"  # Giac's time() repeats what is quick
    value = f"evalf(subst({inverse},[{values}]),{DIGITS})"
    script = f'print("RESULT "+string({seconds})+" "+string({value})+" END");\n'
    return _external("giac", [], script.replace("zeta", "zz"), text)
