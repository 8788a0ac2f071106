"""The notation of worked solutions and labels: operators that are printed, and never read or evaluated."""

from __future__ import annotations

from typing import NamedTuple


class Notation(NamedTuple):
    """The text and the LaTeX of an operator, as `str.format` templates that take the printed arguments."""

    text: str
    latex: str


OPERATORS = {
    "at": Notation("[{0}]_({1} = {2})", r"\left. {0} \right|_{{{1} = {2}}}"),
    "brackets_at": Notation("[{0}]_({1} = {2})", r"\left[ {0} \right]_{{{1} = {2}}}"),
    "derivative": Notation("d/d{1} ({0})", r"\frac{{d}}{{d{1}}} \left( {0} \right)"),
    "higher_derivative": Notation("d^{2}/d{1}^{2} ({0})", r"\frac{{d^{{{2}}}}}{{d{1}^{{{2}}}}} \left( {0} \right)"),
    "transform": Notation("L{{{0}}}", r"\mathcal{{L}}\left\{{{0}\right\}}"),
    "dot": Notation("{0} · {1}", r"{0} \cdot {1}"),
    "plus_minus": Notation("{0} ± {1}", r"{0} \pm {1}"),
    "either_sign": Notation("±{0}", r"\pm {0}"),
    "conjugate": Notation("conj({0})", r"\overline{{{0}}}"),
    "determinant": Notation("det {0}", r"\det {0}"),
    "modulus": Notation("|{0}|", r"\left|{0}\right|"),
    "angle": Notation("∠{0}", r"\angle {0}"),
    "real_part": Notation("Re {0}", r"\operatorname{{Re}} {0}"),
    "imaginary_part": Notation("Im {0}", r"\operatorname{{Im}} {0}"),
    "radians": Notation("{0} rad", r"{0}\ \text{{rad}}"),
    "mod": Notation("mod({0}, {1})", r"\left({0} \bmod {1}\right)"),
    "repeated": Notation("{0}, with period {1}", r"{0},\ \text{{with period }} {1}"),
    "hat": Notation("{0}\N{COMBINING CIRCUMFLEX ACCENT}({1})", r"\widehat{{{0}}}({1})"),
}
