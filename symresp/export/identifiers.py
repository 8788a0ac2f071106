"""Names in generated code that collide with nothing in the language, its library or the helpers."""

from __future__ import annotations

import builtins
import keyword
import re

from symresp.errors import InvalidError
from symresp.export.expressions import MATLAB, PYTHON, C, Dialect

_RESERVED = {
    *keyword.kwlist,
    *"np numpy exp expm1 sin cos sqrt log pow pi atan atan2 asin acos abs fabs max size real zeros".split(),
    *"auto case char const default do double enum extern float goto inline int long register restrict short".split(),
    *"signed sizeof static struct switch typedef union unsigned void volatile main NaN NAN INFINITY".split(),
    *"catch elseif end function otherwise persistent until elapsed value".split(),
}
_IN_C = re.compile(  # the functions of math.h and complex.h, the macros of both, and later keywords
    r"([yj][01n]|[lt]?gamma|erfc?|c?a?(sin|cos|tan)h?|c?exp(2|10)?|c?log(2|10|b|1p)?|ilogb|floor|ceil|l?l?(round|rint)"
    r"|hypot|cbrt|c?sqrt|c?pow|[cf]abs|f(mod|max|min|dim|ma|rexp|inite)|ldexp|modf|scalb(l?n)?|trunc|nearbyint|rem(ainder"
    r"|quo)|drem|copysign|nan|next(after|toward)|significand|is(nan|inf)|c(arg|imag|real|proj|onj)|expm1|atan2)[fl]?"
    r"|is(finite|normal|greater\w*|less\w*|unordered)|fpclassify|signbit|signgam|math_errhandling|(float|double)_t"
    r"|M_(E|LOG2E|LOG10E|LN2|LN10|PI|PI_2|PI_4|1_PI|2_PI|2_SQRTPI|SQRT2|SQRT1_2)|HUGE(_VAL[FL]?)?|MAXFLOAT|CMPLX[FL]?"
    r"|FP_[A-Z0-9_]+|MATH_ERR\w+|asm|typeof|linux|unix|bool|true|false|nullptr|align(as|of)|constexpr"
)
_IN_MATLAB = re.compile(  # the keywords of MATLAB and Octave, and the functions that generated code calls
    r"classdef|parfor|spmd|end(if|for|while|function|switch|parfor|_\w+)|unwind_protect\w*|a?(sin|cos|tan)h?|any|min"
    r"|floor|numel|find|isempty|repmat|sort|filter|log2|diag|ones|eye|cumprod|polyval|polyder|mod|sum|reshape"
)
_MACROS_OF_COMPLEX_H = ("I", "complex")


def _is_in_library(name: str, dialect: Dialect) -> bool:
    return bool((dialect is C and _IN_C.fullmatch(name)) or (dialect is MATLAB and _IN_MATLAB.fullmatch(name)))


def function_name(name: object, dialect: Dialect, time: str) -> str:
    """The name that was asked for, with an underscore after it if the library has it. Raises if it is no name."""
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) or name in {*_RESERVED, time}:
        raise InvalidError(f"{name!r} cannot be the name of a function")
    return f"{name}_" if _is_in_library(name, dialect) else name


class Identifiers:
    """Gives out the names of one generated file."""

    def __init__(self, dialect: Dialect, time: str, function: str) -> None:
        self._dialect = dialect
        self._function = function
        self._taken = {*_RESERVED, time, function}

    def fresh(self, name: str) -> str:
        """An unused identifier that is as like the name as it can be."""
        plain = re.sub(r"\W", "_", name, flags=re.ASCII)
        if not plain[0].isalpha():
            plain = f"p{plain}"
        if _is_in_library(plain, self._dialect):
            plain += "_"
        while plain in self._taken:
            plain += "_"
        self._taken.add(plain)
        return plain

    def protected(self, helper: str) -> str:
        """The source of a helper, changed so that it and the names given out do not disturb each other."""
        if self._dialect is C:
            return helper + "".join(f"#undef {macro}\n" for macro in _MACROS_OF_COMPLEX_H if macro in self._taken)
        if self._dialect is not PYTHON or not hasattr(builtins, self._function):
            return helper
        changed = re.sub(rf"(?<![\w.]){self._function}(?=[()])", f"builtins.{self._function}", helper)
        return helper if changed == helper else changed.replace('"""\n', '"""\n    import builtins\n\n')
