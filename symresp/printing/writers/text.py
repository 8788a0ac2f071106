"""Trees as plain text that our own grammar reads back."""

from __future__ import annotations

from functools import lru_cache

from flint import fmpq

from symresp.printing.style import PLAIN, Style
from symresp.printing.writers.base import (
    ROUND,
    Printer,
    argument_brackets,
    has_variable,
    is_plain_base,
    is_variable,
    limit_variable,
)
from symresp.printing.writers.operators import OPERATORS
from symresp.syntax import tree
from symresp.syntax.functions import text_name_of
from symresp.syntax.names import GREEK, canonical
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Role, Sum

_CONSTANTS = {"pi": "π", "e": "e^1", "inf": "∞", "true": "true", "D": "D", "dots": "…", "0-": "0⁻", "0+": "0⁺"}
_ENCLOSURES = {"vector": "{0}", "group": "({0})", "diff": "({0})′", "inverse": "L⁻¹{{{0}}}"}
_SEPARATORS = {"list": ", ", "and": ", ", "or": " or "}
_TOUCH_NUMBERS = (Name, Sum, Constant, Applied)
_PRIMES = ("", "′", "″", "‴")


@lru_cache(maxsize=1024)
def text_name(name: str) -> str:
    """A name as plain text."""
    stem, mark, rest = canonical(name).partition("_")
    letters = stem.rstrip("0123456789")
    return GREEK.get(letters, letters) + stem[len(letters) :] + mark + rest


def derivative_mark(order: int) -> str:
    """The mark of a derivative of this order in plain text."""
    return _PRIMES[order] if order < len(_PRIMES) else f"^({order})"


def _fraction_text(value: fmpq) -> str:
    return str(value.p) if value.q == 1 else str(value)


class TextPrinter(Printer):
    """Writes trees as plain text. With `explicit`, it is ASCII with every operator written, for other programs."""

    def __init__(self, style: Style = PLAIN, explicit: bool = False) -> None:
        self._style = style
        self._explicit = explicit

    def __call__(self, node: Node) -> str:
        if isinstance(node, Number):
            return self._decimal(node) if node.text else _fraction_text(node.value)
        if isinstance(node, Name):
            return node.name if self._explicit else text_name(self._style.spelling(node))
        if isinstance(node, Product):
            return self._product(node.factors)
        if isinstance(node, Call):
            return self._call(node)
        if isinstance(node, Ratio):
            return f"{self.enclosed(node.top, Sum, Ratio)}/{self.enclosed(node.bottom, Sum, Product, Ratio, Neg)}"
        if isinstance(node, (Neg, Sum)):
            return self._signed(node)
        match node:
            case Power(base, exponent):
                return self._power(base, exponent)
            case Constant("j"):
                return self._style.imaginary
            case Constant(name):
                return "pi" if self._explicit and name == "pi" else _CONSTANTS[name]
            case Applied(name, order, argument):
                return text_name(name) + derivative_mark(order) + self._argument(argument)
        links = (f" {operator} {self(x)}" for operator, x in zip(node.operators, node.operands[1:]))
        return self(node.operands[0]) + "".join(links)

    def _decimal(self, number: Number) -> str:
        if self._style.decimal_comma and not number.text.endswith("."):
            return number.text.replace(".", ",")
        return number.text

    def _argument(self, argument: Node | None) -> str:
        if argument is None:
            return ""
        opening, closing = ROUND if self._explicit else argument_brackets(argument)
        return f"{opening}{self(argument)}{closing}"

    def _power(self, base: Node, exponent: Node) -> str:
        below = self(base) if is_plain_base(base) else f"({self(base)})"
        is_index = isinstance(exponent, Name) and exponent.is_index
        return f"{below}^{self(exponent) if is_index else self._atom(exponent)}"

    def _atom(self, node: Node) -> str:
        return self(node) if isinstance(node, Number) and not node.text else f"({self(node)})"

    def _product(self, factors: tuple[Node, ...]) -> str:
        text = self.enclosed(factors[0], Sum, Neg)
        for left, right in zip(factors, factors[1:]):
            piece = self.enclosed(right, Sum, Neg, Ratio)
            text += self._gap(left, right, piece) + piece
        return text

    def _gap(self, left: Node, right: Node, piece: str) -> str:
        """What stands between two factors, the second of which prints as `piece`."""
        if self._explicit or piece[0].isdigit():
            return "*"
        if isinstance(left, Ratio):  # 1/2 a could be read as 1/(2a)
            varies = isinstance(right, Applied) or has_variable(right)
            return " " if varies else "*"
        base = right.base if isinstance(right, Power) else right
        if isinstance(left, Number):
            touches = isinstance(base, _TOUCH_NUMBERS) or tree.is_call(base, "sqrt", "delta", "group")
            is_misread = "e" in left.text or (piece[0] in "eEiI" and base != Constant("j"))
            return "" if touches and not is_misread else " "
        if piece[0] == "(":
            is_frequency = isinstance(left, Name) and left.role is Role.FREQUENCY
            return "" if is_frequency or isinstance(left, Sum) or tree.is_call(left, "group") else " "
        return "" if isinstance(left, Sum) and is_variable(base) else " "

    def _call(self, node: Call) -> str:
        first = node.arguments[0]
        match node.function:
            case "exp" if not self._explicit:
                return _CONSTANTS["e"] if first == tree.ONE else f"e^({self(first)})"  # a bare e is a parameter
            case "cos" | "sin":
                return f"{node.function}({self(first)})"
            case "step":
                return text_name(self._style.step) + self._argument(first)
            case "delta":
                order = node.arguments[1]
                mark = derivative_mark(int(order.value.p)) if isinstance(order, Number) else f"^({self(order)})"
                return f"δ{mark}{self._argument(first)}"
            case "sqrt" if not self._explicit:
                return "√" + (self(first) if isinstance(first, Name) else self._atom(first))
            case "degrees" | "factorial":
                operand = self(first) if isinstance(first, Number) else f"({self(first)})"
                return operand + ("°" if node.function == "degrees" else "!")
            case "quantity":
                (unit,) = tree.names(node.arguments[1])
                is_open = isinstance(first, Sum) or isinstance(tree.unsigned(first), Ratio)  # 1/s V would be 1/(sV)
                return f"({self(first)}) {unit}" if is_open else f"{self(first)} {unit}"
            case "polar":
                return f"{self.enclosed(first, Sum, Ratio)}∠{self.enclosed(node.arguments[1], Sum, Product, Ratio)}°"
            case "limit":
                return f"lim({self(limit_variable(first))} → {self(node.arguments[1])}) {self.enclosed(first, Sum)}"
            case "before" | "after":
                return self.enclosed(first, Sum, Ratio) + ("⁻" if node.function == "before" else "⁺")
            case "rootsum" | "residues":
                return self._over_roots(node)
            case "integral":
                integrand, dummy, lower, upper = node.arguments
                return (
                    f"∫_{self._bound(lower)}^{self._bound(upper)} {self.enclosed(integrand, Sum, Neg)} d{self(dummy)}"
                )
            case "convolve":
                return "(" + " ⋆ ".join(self.enclosed(operand, Sum, Neg) for operand in node.arguments) + ")"
            case "matrix":
                return self._matrix(node)
        return self._listed(node.function, [self(argument) for argument in node.arguments])

    def _matrix(self, node: Call) -> str:
        """A column whose entries have spaces is a transposed row, as a space would part them in a row of its own."""
        rows = [self(row) for row in node.arguments]
        is_column = all(len(tree.children(row)) == 1 for row in node.arguments)
        if is_column and not self._explicit and any(" " in row for row in rows):
            return f"[{', '.join(rows)}]ᵀ"
        return f"[{'; '.join(rows)}]"

    def _bound(self, limit: Node) -> str:
        text = self(limit)
        return text if len(text) == 1 else f"({text})"

    def _over_roots(self, node: Call) -> str:
        root, polynomial, summand = node.arguments
        sign = f"Σ_{{{self(root)}: {self(polynomial)} = 0}}"
        if node.function == "rootsum":
            return f"{sign} {self.enclosed(summand, Sum)}"
        return f"{sign} Res {self(Ratio(summand, polynomial))}"

    def _listed(self, function: str, arguments: list[str]) -> str:
        """A function whose arguments print as they are."""
        if function in OPERATORS:
            return OPERATORS[function].text.format(*arguments)
        if function in _ENCLOSURES:
            return _ENCLOSURES[function].format(*arguments)
        if function in _SEPARATORS:
            return _SEPARATORS[function].join(arguments)
        if function == "piecewise":
            pieces = zip(arguments[::2], arguments[1::2])
            return "{" + "; ".join(f"{x} otherwise" if c == "true" else f"{x} for {c}" for x, c in pieces) + "}"
        name = function if self._explicit else text_name_of(function)
        return f"{name}({', '.join(arguments)})"


to_text = TextPrinter()
to_explicit = TextPrinter(explicit=True)
