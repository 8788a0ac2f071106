"""`latex`: any result as LaTeX for print."""

from __future__ import annotations

from symresp.errors import WrongTypeError
from symresp.printing.display import Printable, display_of, latex_of
from symresp.printing.style import PLAIN
from symresp.printing.writers.line_breaks import as_display
from symresp.syntax import bridge


def latex(result: object, *, display: bool = False, **options: object) -> str:
    r"""LaTeX for display mathematics. It needs only amsmath.

    Parameters
    ----------
    result
        A signal, a transfer function, or anything else that symresp returns.
    display : bool
        Give a whole display, which may break across pages if it is long, and not what stands inside one.
    name : str, optional
        Begin with ``name(t) =``.
    variable : str
        The name of time; "t" by default.
    form : str, optional
        For a signal "sincos", "phase", "phase-sin", "complex", "hyperbolic" or "piecewise"; for a transfer
        function "expanded" or "factored"; for partial fractions "complex".
    degrees : bool
        Write phases in degrees.
    where : bool, optional
        Name repeated parts in a "where" clause, or do not. By default they are named if that helps.
    exact : bool
        Never round. Poles without readable radicals then give a sum over roots.
    digits : int, optional
        Round to this many significant digits, and more where terms cancel.
    imaginary : {"j", "i"}
    step : {"u", "1", "H", "theta"}
    causal : bool
        Write the step at t = 0 too.
    decimal_comma : bool
    width : float, str or None
        Break lines to fit this many points, or a length such as "12cm", in 10-point type. The default is
        345, the text width of the article class. None keeps one line.

    >>> import symresp as sr
    >>> print(sr.latex(sr.tf("5/(s^2+2s+5)").step(), name="y"))
    y(t) = 1 - e^{-t} \left(\cos 2t + \frac{1}{2} \sin 2t\right)
    """
    style = PLAIN.but(**options)
    if isinstance(result, Printable):
        return display_of(result, style) if display else latex_of(result, style)
    if bridge.is_sympy(result) or getattr(result, "is_Matrix", False) or isinstance(result, dict):
        text = str(bridge.sympy().latex(result, imaginary_unit=style.imaginary, mat_str="bmatrix", mat_delim=""))
        return as_display(text) if display else text
    raise WrongTypeError(
        f"latex() takes a result of symresp, not {type(result).__name__}; try latex(signal(…)) or latex(tf(…))"
    )
