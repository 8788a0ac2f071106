"""Trees as expressions of Python with NumPy, of MATLAB and of C."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from symresp.errors import UnsupportedError
from symresp.printing.writers.base import Printer
from symresp.syntax.tree import Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Relation, Sum


@dataclass(frozen=True)
class Dialect:
    """How a programming language spells operators, functions and constants."""

    prefix: str  # before the name of a function
    functions: Mapping[str, str]
    constants: Mapping[str, str]
    times: str
    over: str
    power: str
    unequal: str
    both: str


PYTHON = Dialect(
    "np.", {"atan": "arctan", "atan2": "arctan2", "asin": "arcsin", "acos": "arccos"},
    {"pi": "np.pi", "j": "1j"}, " * ", " / ", "{}**{}", "!=", " and ",
)  # fmt: skip
MATLAB = Dialect("", {}, {"pi": "pi", "j": "1i"}, " .* ", " ./ ", "{}.^{}", "~=", " && ")
C = Dialect("", {"abs": "fabs"}, {"pi": "3.14159265358979323846"}, " * ", " / ", "pow({}, {})", "!=", " && ")


class CodePrinter(Printer):
    """Writes trees as expressions of one dialect. `names` gives the identifier of each name."""

    def __init__(self, dialect: Dialect, names: Mapping[str, str]) -> None:
        self._dialect = dialect
        self._names = names

    def __call__(self, node: Node) -> str:
        dialect = self._dialect
        match node:
            case Number(value, text):
                whole = f"{value}.0" if dialect is C else str(value)
                return text or whole
            case Name(name):
                return self._names[name]
            case Constant(name) if name in dialect.constants:
                return dialect.constants[name]
            case Neg() | Sum():
                return self._signed(node)
            case Product(factors):
                return dialect.times.join(self.enclosed(x, Sum, Neg) for x in factors)
            case Ratio(top, bottom):
                return self.enclosed(top, Sum) + dialect.over + self.enclosed(bottom, Sum, Neg, Product, Ratio)
            case Power(base, exponent):
                return dialect.power.format(
                    *(self.enclosed(x, Sum, Neg, Product, Ratio, Power) for x in (base, exponent))
                )
            case Relation((left, right), (operator,)):
                symbol = {"=": "==", "≠": dialect.unequal, "≤": "<=", "≥": ">="}.get(operator, operator)
                return f"{self(left)} {symbol} {self(right)}"
            case Call("and", parts):
                return dialect.both.join(map(self, parts))
            case Call(function, arguments):
                return f"{dialect.prefix}{dialect.functions.get(function, function)}({', '.join(map(self, arguments))})"
        raise UnsupportedError("the signal is complex, which C code does not support; use Python or MATLAB")
