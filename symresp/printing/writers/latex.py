"""Trees as LaTeX that needs only amsmath."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import pairwise

from symresp.printing.style import PLAIN, Style
from symresp.printing.writers.base import ROUND, Printer, argument_brackets, is_plain_base, limit_variable
from symresp.printing.writers.operators import OPERATORS
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of
from symresp.syntax.functions import FUNCTIONS
from symresp.syntax.names import GREEK, canonical, stem_and_subscript
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Sum

_CONSTANTS = {
    "pi": r"\pi",
    "e": "e",
    "inf": r"\infty",
    "true": r"\text{otherwise}",
    "D": "D",
    "dots": r"\cdots",
    "0-": "0^-",
    "0+": "0^+",
}
_OPERATORS = {"≠": r"\ne", "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "↔": r"\leftrightarrow"}
_FUNCTIONS = {f.name: f.latex for f in FUNCTIONS.values() if f.latex and f.name not in ("exp", "sqrt")}
_ENCLOSURES = {"sqrt": r"\sqrt{{{0}}}", "abs": r"\left|{0}\right|", "binomial": r"\binom{{{0}}}{{{1}}}"}
_SEPARATORS = {"list": r",\quad ", "and": r",\ ", "or": r"\ \text{or}\ "}
_ESCAPES = {
    **{c: "\\" + c for c in "&%$#_{}"}, "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "\\": r"\textbackslash{}", "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': "''",
    "[": "{[}", "]": "{]}", **{letter: f"$\\{word}$" for word, letter in GREEK.items()},
    "⁻": "$^-$", "⁺": "$^+$", "²": "$^2$", "³": "$^3$", "−": "$-$", "≈": r"$\approx$", "≠": r"$\ne$", "≤": r"$\le$",
    "≥": r"$\ge$", "′": "$'$", "″": "$''$", "‴": "$'''$", "√": r"$\surd$", "∞": r"$\infty$", "→": r"$\to$",
    **{digit: f"$_{k}$" for k, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")}, "ₙ": "$_n$",
}  # fmt: skip
_ESCAPES |= {"ħ": r"$\hbar$", "ℏ": r"$\hbar$", "ℓ": r"$\ell$"}
_PRINTABLE = re.compile(r"(?![ĦĸĿŀŉŦŧ])[ -~¡-ž–—‘’“”„…€]")
_IN_NAME = re.compile(r"[A-Za-z0-9,.+()-]")
_MARKED = re.compile(r"(.+?)(\^?['′*]+|\^[A-Za-z0-9()+-]+)")


def escape(text: str) -> str:
    """Text that LaTeX prints as it stands. A character that pdfLaTeX lacks is shown by its code."""
    composed = unicodedata.normalize("NFC", re.sub(r"\s", " ", text))
    return "".join(_ESCAPES.get(c) or (c if _PRINTABLE.match(c) else f"U+{ord(c):04X}") for c in composed)


def latex_name(name: str) -> str:
    """A name as a symbol, with its subscript and any primes or stars."""

    def word(letters: str, upright: str) -> str:
        if letters in GREEK:
            return "\\" + letters
        plain = len(letters) == 1 or letters.isdigit()
        spelled = "".join(c if _IN_NAME.match(c) else rf"\text{{{escape(c)}}}" for c in letters)
        return spelled if plain else rf"\{upright}{{{spelled}}}"

    name, marks = canonical(name), ""
    if marked := _MARKED.fullmatch(name):
        name, marks = marked[1], marked[2].lstrip("^")
    stem, subscript = stem_and_subscript(name)
    if not subscript and "_" in name.strip("_"):
        stem, _, subscript = name.partition("_")
    symbol = word(stem, "mathit") + (f"_{{{word(subscript, 'mathrm')}}}" if subscript else "")
    if not marks:
        return symbol
    above = re.sub("['′]|prime", r"\\prime ", marks).strip()
    return f"{{{symbol}^{{{above}}}}}"  # in braces, so that it can take a power


def derivative_mark(order: int) -> str:
    """The primes of a derivative, or from the fourth on its order in brackets."""
    return "'" * order if order < 4 else f"^{{({order})}}"


def relation(operator: str) -> str:
    """The LaTeX of a relation's operator."""
    return _OPERATORS.get(operator, operator)


def is_tall(latex: str) -> bool:
    """Whether some LaTeX is taller than a line, as a fraction is."""
    return any(command in latex for command in (r"\frac", r"\sum", r"\int", r"\begin"))


def full_size(latex: str) -> str:
    """LaTeX for a cell of a matrix or of cases, in display style if its fractions would be set small."""
    return rf"\displaystyle {latex}" if is_tall(latex) else latex


def cases_environment(values: Sequence[str], conditions: Sequence[str]) -> str:
    """A `cases` environment with each value beside its condition."""
    gap = ", \\\\[2ex]\n" if any(map(is_tall, values)) else ", \\\\\n"
    rows = gap.join(f"{full_size(value)}, & {condition}" for value, condition in zip(values, conditions))
    return f"\\begin{{cases}}\n{rows}\n\\end{{cases}}"


def parenthesised(latex: str, brackets: Sequence[str] = ROUND) -> str:
    """LaTeX in brackets of a size that suits it."""
    opening, closing = brackets
    if is_tall(latex) or re.search(r"\\sqrt\{[^{}]*\^", latex):
        return rf"\left{opening}{latex}\right{closing}"
    if "(" in latex and len(latex) > 24:
        return rf"\bigl{opening}{latex}\bigr{closing}"
    return f"{opening}{latex}{closing}"


class LatexPrinter(Printer):
    """Writes trees as LaTeX. An `inline` printer writes fractions with a slash, as exponents need."""

    def __init__(self, style: Style = PLAIN, inline: bool = False) -> None:
        self._style = style
        self._is_inline = inline
        self._inline: LatexPrinter = self if inline else LatexPrinter(style, True)

    def __call__(self, node: Node) -> str:
        match node:
            case Number(value, text):
                return self._decimal(text) if text else str(value)
            case Name():
                return latex_name(self._style.spelling(node))
            case Constant(name):
                return self._style.imaginary if name == "j" else _CONSTANTS[name]
            case Neg() | Sum():
                return self._signed(node)
            case Product(factors):
                return "".join(gap + piece for gap, piece in self.factors(factors))
            case Ratio(top, bottom) if self._is_inline:
                return f"{self._before_slash(top)}/{self.enclosed(bottom, Sum, Product, Ratio, Neg)}"
            case Ratio(top, bottom):
                return rf"\frac{{{self._inline(top)}}}{{{self._inline(bottom)}}}"
            case Power(base, Ratio(tree.ONE, Number(index))):
                return rf"\sqrt[{index}]{{{self(base)}}}"
            case Power(base, exponent):
                below = self(base) if is_plain_base(base) else parenthesised(self(base))
                return f"{below}^{{{self._inline(exponent)}}}"
            case Applied(name, order, None):
                return latex_name(name) + derivative_mark(order)
            case Applied(name, order, argument) if argument is not None:
                inside = parenthesised(self._inline(argument), argument_brackets(argument))
                return latex_name(name) + derivative_mark(order) + inside
            case tree.Relation(operands, operators):
                links = (f" {relation(operator)} {self(x)}" for operator, x in zip(operators, operands[1:]))
                return self(operands[0]) + "".join(links)
        assert isinstance(node, Call)
        return self._call(node)

    def _before_slash(self, top: Node) -> str:
        """A numerator for a slash, with brackets where needed: cos 1/5 would read as cos(1/5)."""
        latex = self.enclosed(top, Sum, Ratio)
        *_, last = factors_of(tree.unsigned(top))
        if not isinstance(last, Call) or last.function not in _FUNCTIONS or not _is_simple(last.arguments[0]):
            return latex
        return latex.removesuffix(self(last)) + f"{_FUNCTIONS[last.function]}({self(last.arguments[0])})"

    def _decimal(self, text: str) -> str:
        digits, _, exponent = text.lower().partition("e")
        digits = digits.replace(".", "{,}") if self._style.decimal_comma and digits[-1] != "." else digits
        return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits

    def enclosed(self, node: Node, *kinds: type) -> str:
        return parenthesised(self(node)) if isinstance(node, kinds) else self(node)

    def factors(self, factors: tuple[Node, ...]) -> list[tuple[str, str]]:
        """Each factor of a product, and what stands before it."""
        pieces = [self.enclosed(x, Sum, Neg) for x in factors]
        if self._is_inline:
            pieces = [f"({piece})" if isinstance(x, Ratio) else piece for x, piece in zip(factors, pieces)]
        gaps = [""]
        for place, (left, right) in enumerate(pairwise(factors)):
            if isinstance(left, Call) and _runs_on(left, right):
                pieces[place] = f"{_FUNCTIONS[left.function]}({self(left.arguments[0])})"
            gaps.append(_gap(left, right, pieces[place + 1]))
        return list(zip(gaps, pieces))

    def _argument(self, argument: Node) -> str:
        opening, closing = argument_brackets(argument)
        return f"{opening}{self._inline(argument)}{closing}"

    def _call(self, node: Call) -> str:
        first = node.arguments[0]
        match node.function:
            case "exp":
                return "e" if first == tree.ONE else f"e^{{{self._inline(first)}}}"
            case "step":
                return latex_name(self._style.step) + self._argument(first)
            case "delta":
                order = node.arguments[1]
                mark = derivative_mark(int(order.value.p)) if isinstance(order, Number) else ""
                return rf"\delta{mark}{self._argument(first)}"
            case "degrees":
                return self.enclosed(first, Sum, Product, Ratio) + r"^\circ"
            case "factorial":
                return self.enclosed(first, Sum, Product, Ratio) + "!"
            case "quantity":
                return self.enclosed(first, Sum) + self.unit(node.arguments[1])
            case "polar":
                turn = self.enclosed(node.arguments[1], Sum, Product, Ratio)
                return rf"{self.enclosed(first, Sum)} \angle {{{turn}}}^\circ"
            case "limit":
                return f"{self.limit_sign(first, node.arguments[1])} {self.enclosed(first, Sum, Neg)}"
            case "before" | "after":
                return self.enclosed(first, Sum, Ratio, Power) + ("^-" if node.function == "before" else "^+")
            case "rootsum":
                return f"{self.sum_sign(node)} {self.enclosed(node.arguments[2], Sum)}"
            case "residues":
                _, polynomial, summand = node.arguments
                return rf"{self.sum_sign(node)} \operatorname{{Res}} {self(Ratio(summand, polynomial))}"
            case "integral":
                integrand, dummy, lower, upper = node.arguments
                sign = rf"\int_{{{self._inline(lower)}}}^{{{self._inline(upper)}}}"
                return rf"{sign} {self.enclosed(integrand, Sum, Neg)}\,d{self(dummy)}"
            case "convolve":
                return parenthesised(r" \ast ".join(self.enclosed(operand, Sum, Neg) for operand in node.arguments))
            case "matrix":
                return self._matrix("bmatrix", node)
            case "determinant" if tree.is_call(first, "matrix"):
                return self._matrix("vmatrix", first)
        return self._listed(node, [self(argument) for argument in node.arguments])

    def _matrix(self, environment: str, node: Node) -> str:
        """A matrix environment. In a matrix of constants, fractions get a slash."""
        rows = [tree.children(row) for row in tree.children(node)]
        is_plain = not any(tree.variable_of(entry) for row in rows for entry in row)
        printer = self._inline if is_plain else self
        cells = [[full_size(printer(entry)) for entry in row] for row in rows]
        gap = r" \\[2ex] " if any(is_tall(cell) for row in cells for cell in row) else r" \\ "
        return rf"\begin{{{environment}}} {gap.join(' & '.join(row) for row in cells)} \end{{{environment}}}"

    def _listed(self, node: Call, arguments: list[str]) -> str:
        """A function whose arguments print as they are."""
        function, first = node.function, arguments[0]
        if function in OPERATORS:
            return OPERATORS[function].latex.format(*arguments)
        if function in _ENCLOSURES:
            return _ENCLOSURES[function].format(*arguments)
        if function in _SEPARATORS:
            return _SEPARATORS[function].join(arguments)
        match function:
            case "inverse":
                return r"\mathcal{L}^{-1}" + (rf"\left\{{{first}\right\}}" if is_tall(first) else rf"\{{{first}\}}")
            case "vector":
                return _bold(first)
            case "group":
                return parenthesised(first)
            case "diff":
                return parenthesised(first) + "'"
            case "piecewise":
                return cases_environment(arguments[::2], arguments[1::2])
        name = r"\max" if function == "max" else _FUNCTIONS.get(function, rf"\operatorname{{{function}}}")
        if len(arguments) == 1 and _is_simple(node.arguments[0]):
            return f"{name} {first}"
        inside = parenthesised(", ".join(arguments))
        return name + (r"\!" if inside.startswith(r"\left") else "") + inside

    def unit(self, name: Node) -> str:
        """What follows a value that has this unit."""
        assert isinstance(name, Name)
        return r"\ \mathrm{" + name.name.replace("μ", r"\mu ").replace("Ω", r"\Omega") + "}"

    def sum_sign(self, node: Call) -> str:
        """The Σ of a sum over roots."""
        root, polynomial, _ = node.arguments
        return rf"\sum_{{{self(root)}:\,{self._inline(polynomial)} = 0}}"

    def limit_sign(self, expression: Node, point: Node) -> str:
        """The "lim" before an expression."""
        return rf"\lim_{{{self(limit_variable(expression))} \to {self(point)}}}"


def _bold(latex: str) -> str:
    """A name, with any subscript and argument, whose letter is bold."""
    if greek := re.match(r"\\[A-Za-z]+(?![A-Za-z{])", latex):
        return rf"\boldsymbol{{{greek[0]}}}{latex[greek.end() :]}"
    return rf"\mathbf{{{latex[0]}}}{latex[1:]}" if latex[0].isalpha() else latex


def _is_simple(argument: Node) -> bool:
    """Whether a function can do without brackets round it, as in sin 2t."""
    *others, last = factors = factors_of(argument)
    plain = all(isinstance(x, Name | Constant) or (isinstance(x, Number) and "e" not in x.text) for x in factors)
    return plain and (not others or (len(others) == 1 and tree.variable_of(last) is not None))


def _runs_on(left: Call, right: Node) -> bool:
    """Whether a function without brackets would swallow the next factor: cos a t reads as cos(at)."""
    if left.function not in _FUNCTIONS or not _is_simple(left.arguments[0]):
        return False
    if tree.is_call(right, "step"):
        return True
    return tree.variable_of(left) is None and not tree.is_call(right, *_FUNCTIONS)


def _gap(left: Node, right: Node, piece: str) -> str:
    """What stands between two factors, the second of which prints as `piece`."""
    if piece[0].isdigit() or (isinstance(right, Ratio) and isinstance(left, Number | Ratio)):
        return r" \cdot "
    if tree.is_call(right, "step") or tree.is_call(left, "sqrt", "sin", "cos", "sinh", "cosh", "log"):
        return r"\,"
    return "" if isinstance(left, Number) and "e" not in left.text and piece[0].isalpha() else " "
