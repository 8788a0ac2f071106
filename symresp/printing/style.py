"""House style: the choices that change how a result is written, and never what it is."""

from __future__ import annotations

import re
from dataclasses import dataclass, fields

from symresp import limits
from symresp.errors import InvalidError
from symresp.syntax.tree import Name, Role

CHOICES = {
    "imaginary": ("j", "i"),
    "step": ("u", "1", "H", "theta"),
    "form": ("sincos", "phase", "phase-sin", "complex", "hyperbolic", "piecewise", "expanded", "factored"),
}
DEFAULT_DIGITS = 6
_SYMBOL = re.compile(r"\\?[^\W\d_]\w*(\{\w+\})?")
_POINTS_PER = {"pt": 1.0, "mm": 2.845, "cm": 28.45, "in": 72.27, "em": 10.0}


@dataclass(frozen=True)
class Style:
    """The options of print. `symresp.latex` explains each one."""

    imaginary: str = "j"
    step: str = "u"
    form: str | None = None
    exact: bool = False
    digits: int | None = None
    decimal_comma: bool = False
    causal: bool = False
    name: str | None = None
    variable: str | None = None
    width: float | str | None = 345.0
    degrees: bool = False
    where: bool | None = None  # None names parts if that helps

    def __post_init__(self) -> None:
        if self.step in ("θ", 1):
            object.__setattr__(self, "step", "theta" if self.step == "θ" else "1")
        for option, choices in CHOICES.items():
            value = getattr(self, option)
            if value not in choices and (value is not None or option != "form"):
                raise InvalidError(f"{option} must be one of {', '.join(choices)}, not {value!r}")
        for option in ("exact", "decimal_comma", "causal", "degrees", "where"):
            value = getattr(self, option)
            if not isinstance(value, bool) and (value is not None or option != "where"):
                raise InvalidError(f"{option} must be true or false, not {value!r}")
        if self.digits is not None:
            limits.DIGITS.count(self.digits, "digits", least=1)
            if self.exact:
                raise InvalidError("ask for an exact formula or for digits, not for both")
        for option, value in (("name", self.name or None), ("variable", self.variable)):
            if value is not None and not (isinstance(value, str) and _SYMBOL.fullmatch(value)):
                raise InvalidError(f"{option} must be a symbol such as y, v_C or theta, not {value!r}")
        if not self.points >= 50:
            raise InvalidError(f"the width must be at least 50pt, not {self.width!r}")

    @property
    def points(self) -> float:
        if self.width is None:
            return float("inf")
        length = re.fullmatch(r"(\d+\.?\d*) *(pt|mm|cm|in|em)?", str(self.width).strip())
        if length is None:
            raise InvalidError(f"the width must be in points or a length such as '12cm', not {self.width!r}")
        return float(length[1]) * _POINTS_PER[length[2] or "pt"]

    def spelling(self, name: Name) -> str:
        """The name to print: `variable` replaces that of the time."""
        if self.variable and name.role is Role.TIME:
            return self.variable
        return name.name

    def but(self, **options: object) -> Style:
        """The style with some options changed. They are checked, as they may come from a user."""
        if all(option in _OPTIONS and getattr(self, option) is value for option, value in options.items()):
            return self
        style = object.__new__(Style)
        vars(style).update(vars(self))
        for option, value in options.items():
            if option not in _OPTIONS:
                raise InvalidError(f"there is no style option {option!r}; the options are {', '.join(_OPTIONS)}")
            object.__setattr__(style, option, value)
        style.__post_init__()
        return style


_OPTIONS = [option.name for option in fields(Style)]
PLAIN = Style()
EXACT = Style(exact=True)
