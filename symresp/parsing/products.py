"""What factors written side by side mean: 2t, sin 2t, u(t - 1), 1/2 e^(-t), and the ambiguous 1/2s."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, replace

from flint import fmpq

from symresp import limits
from symresp.errors import ParseError
from symresp.parsing.lexer import Token
from symresp.parsing.source import Source
from symresp.parsing.words import Vocabulary
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, call

_BRACKETS = ("(", "[", "{", "⟦")
_INVERSES = {"sin": "asin", "cos": "acos", "tan": "atan"}
_ARGUMENT_COUNTS = {"atan2": (2,), "delta": (1, 2), "diff": (1, 2, 3), "step": (1, 2), "rational": (2,)}
_E = Constant("e")
_AT_EDGE = (tree.ZERO, tree.ONE, Ratio(tree.ONE, tree.TWO))  # the second argument of SymPy's Heaviside


@dataclass(slots=True)
class Factor:
    """An atom or a bracket, with its primes and its exponent. `kind` is a token type or the bracket."""

    kind: str
    node: Node
    start: int
    end: int
    primes: int = 0
    exponent: Factor | None = None
    negative: bool = False  # the sign written before the exponent
    depth: int = 0


Parts = deque[Factor | Token]


class ProductReader:
    def __init__(self, source: Source, vocabulary: Vocabulary) -> None:
        self.source = source
        self.vocabulary = vocabulary

    def read(self, written: list[Factor | Token]) -> Node:
        if len(written) == 1 and isinstance(written[0], Factor):
            return self.value(written[0])
        return self._product(deque(written), 0)

    def value(self, factor: Factor) -> Node:
        """The tree of a factor that takes nothing from its neighbours."""
        if factor.kind == "ATOM" and factor.exponent is None and not factor.primes:
            return factor.node
        return self._take(deque([factor]), 0).node

    def _product(self, parts: Parts, depth: int) -> Node:
        top: list[Node] = []
        bottom: list[Node] = []
        previous: Factor | None = None
        start, divided = parts[0].start, False
        while parts:
            operator, negative = "", False
            while isinstance(parts[0], Token):
                mark = parts[0].value
                parts.popleft()
                operator, negative = operator or mark, negative ^ (mark == "-")
            factor = self._take(parts, depth)
            if not (divided and previous and not operator and self._is_one_word(previous, factor)):
                if previous and not operator:
                    self._check_neighbours(previous, factor, start, divided)
                divided = operator == "/"
            (bottom if divided else top).append(Neg(factor.node) if negative else factor.node)
            previous = factor
        above = top[0] if len(top) == 1 else Product(tuple(top))
        return Ratio(above, bottom[0] if len(bottom) == 1 else Product(tuple(bottom))) if bottom else above

    def _varies(self, node: Node) -> bool:
        return any(isinstance(x, Applied) or x in (Name(self.vocabulary.variable), tree.D) for x in tree.walk(node))

    def _is_one_word(self, left: Factor, right: Factor) -> bool:
        """The RC of t/RC."""
        names = all(isinstance(x.node, Name) and x.kind == "ATOM" and not self._varies(x.node) for x in (left, right))
        return names and left.end == right.start

    def _check_neighbours(self, left: Factor, right: Factor, start: int, divided: bool) -> None:
        if right.kind == "ATOM" and isinstance(right.node, Number) and isinstance(left.node, Number):
            raise self.source.error("an operator is missing between two numbers", right.start)
        if not divided or self._is_coefficient(left, right):
            return
        numerator = self.source.excerpt(start, left.start).rstrip("/ ")
        divisor, rest = self.source.excerpt(left.start, left.end), self.source.excerpt(right.start, right.end)
        whole = self.source.excerpt(start, right.end)
        readings = f"({numerator}/{divisor})*{rest} or {numerator}/({divisor}*{rest})"
        raise self.source.error(f"{whole} is ambiguous: write {readings}", right.start)

    def _is_coefficient(self, divisor: Factor, rest: Factor) -> bool:
        """Whether a/b c can only mean (a/b)·c."""
        spaced, node = divisor.end < rest.start, rest.node
        if spaced and isinstance(divisor.node, Number):
            return self._varies(node) or rest.kind in (*_BRACKETS, "FUNCTION") or self.vocabulary.variable == "t"
        if not self._varies(node):
            return False
        if self.vocabulary.variable != "t":
            return tree.is_call(node, "exp")
        return not self._varies(divisor.node) and (spaced or rest.kind != "ATOM" or tree.is_call(node, "exp"))

    def _take(self, parts: Parts, depth: int) -> Factor:
        """Remove the next factor with what belongs to it, and return it finished."""
        limits.NESTING.check(depth)
        head = parts.popleft()
        assert isinstance(head, Factor)
        if head.kind == "FUNCTION":
            node, end = self._function(head, parts, depth)
        elif head.kind == "SIGNAL":
            node, end = self._signal(head, parts)
        elif head.kind == "SUM":
            if not parts or not isinstance(parts[0], Factor):
                raise self.source.error("the sum has no terms", head.start)
            end = parts[-1].end
            node = Call("rootsum", (*tree.children(head.node), self._product(parts, depth + 1)))
        elif head.node == _E and head.exponent:
            node, end = self._exponential(head, parts)
        else:
            node, end = self._raised(self._primed(head), head), head.end
        return Factor(head.kind, node, head.start, end)

    def _primed(self, factor: Factor) -> Node:
        node = factor.node
        if factor.primes and not (factor.kind in _BRACKETS and self._varies(node)):
            raise self.source.error("a prime belongs on δ, or on a signal in an equation", factor.end - 1)
        limits.NESTING.check(factor.primes)
        for _ in range(factor.primes):
            node = call("diff", node)
        return node

    def _exponent(self, factor: Factor) -> Node:
        assert factor.exponent is not None
        exponent = self.value(factor.exponent)
        return Neg(exponent) if factor.negative else exponent

    def _raised(self, node: Node, factor: Factor) -> Node:
        return node if factor.exponent is None else Power(node, self._exponent(factor))

    def _exponential(self, head: Factor, parts: Parts) -> tuple[Node, int]:
        """Without brackets, e^-2t means e^(-2t); e^2t and e^-t/2 could mean two things."""
        assert head.exponent is not None
        exponent = self._exponent(head)
        if head.exponent.kind != "ATOM":
            return call("exp", exponent), head.end
        following, end, varies = [], head.end, self._varies(exponent)
        for part in parts:
            if not isinstance(part, Factor) or part.node == _E or part.kind not in ("ATOM", *["("] * (not varies)):
                break
            if part.start != end and (varies or not head.negative or isinstance(head.exponent.node, Number)):
                break
            following.append(part)
            end, varies = part.end, varies or self._varies(part.node)
        if not varies:
            return call("exp", exponent), head.end
        spaced = " " in self.source.text[head.end : end] and all(x.kind == "ATOM" for x in following)
        nested = any(x.kind == "(" and any(isinstance(y, Call) for y in tree.walk(x.node)) for x in following)
        if following and (not head.negative or spaced or nested):
            if not head.negative and (following[0].kind == "(" or self._varies(exponent)):
                return call("exp", exponent), head.end
            raise self._two_exponents(head, head.end, end, "*")
        taken = [self._take(parts, 0).node for _ in following]
        divisor = parts[1] if head.negative and len(parts) > 1 and getattr(parts[0], "value", "") == "/" else None
        if isinstance(divisor, Factor) and parts[0].start == end and not self._varies(divisor.node):
            raise self._two_exponents(head, end, divisor.end, "")
        return call("exp", tree.multiply([exponent, *taken])), end

    def _two_exponents(self, head: Factor, middle: int, end: int, operator: str) -> ParseError:
        assert head.exponent is not None
        first, rest = (
            "-" * head.negative + self.source.excerpt(head.exponent.start, middle),
            self.source.text[middle:end],
        )
        readings = f"e^({first}{rest}) or e^({first}){operator}{rest.strip()}"
        return self.source.error(f"e^{first}{rest} is ambiguous: write {readings}", middle)

    def _order(self, factor: Factor) -> int | None:
        """The n of y^(n) or y^{(n)}."""
        exponent = factor.exponent
        if not exponent or factor.negative or not isinstance(exponent.node, Number) or exponent.node.value.q != 1:
            return None
        in_brackets = self.source.excerpt(exponent.start, exponent.end).lstrip("{ ").startswith("(")
        return limits.DEGREE.count(int(exponent.node.value.p), "the order") if in_brackets else None

    def _signal(self, head: Factor, parts: Parts) -> tuple[Node, int]:
        assert isinstance(head.node, Applied)
        order = self._order(head)
        node = Applied(head.node.name, head.primes + (order or 0))
        following = parts[0] if parts else None
        end = head.end
        if isinstance(following, Factor) and following.kind in ("(", "[") and self._is_instant(following, head):
            parts.popleft()
            node, end = (replace(node, order=node.order + following.primes, argument=following.node), following.end)
            if following.exponent:
                return self._raised(node, following), end
        return (node if order is not None else self._raised(node, head)), end

    def _is_instant(self, bracket: Factor, signal: Factor) -> bool:
        """Whether y(…) is a value of y, and not y times the bracket."""
        inside = list(tree.walk(bracket.node))
        if any(isinstance(x, Applied) for x in inside):
            return False
        return bracket.start == signal.end or len(inside) == 1

    def _function(self, head: Factor, parts: Parts, depth: int) -> tuple[Node, int]:
        assert isinstance(head.node, Name)
        function, following = head.node.name, parts[0] if parts else None
        if not isinstance(following, Factor):
            raise self.source.error(f"{function} needs an argument", head.start)
        if function == "sqrt" and following.kind == "[" and len(parts) > 1 and getattr(parts[1], "kind", "") == "{":
            parts.popleft()
            radicand = self._take(parts, depth + 1)
            return Power(radicand.node, Ratio(tree.ONE, following.node)), radicand.end
        if function in _INVERSES and head.exponent and self._exponent(head) == Neg(tree.ONE):
            function, head = _INVERSES[function], replace(head, exponent=None)
        if following.kind in _BRACKETS:
            self._refuse_time_after_bracket(function, following, parts)
            parts.popleft()
            argument, end, outer = following.node, following.end, following
        else:
            (argument, end), outer = self._bare_argument(function, parts, depth), replace(head, exponent=None)
        order = self._order(head) if function == "delta" else None
        node = self._call(function, argument, head, head.primes + (order or 0))
        return self._raised(node if order is not None else self._raised(node, head), outer), end

    def _refuse_time_after_bracket(self, function: str, bracket: Factor, parts: Parts) -> None:
        """Refuse cos(2π)t, which may or may not mean cos(2πt)."""
        after = parts[1] if len(parts) > 1 else None
        touches_time = isinstance(after, Factor) and after.node == tree.T and after.start == bracket.end
        if function in ("sin", "cos") and touches_time and not self._varies(bracket.node):
            inside = self.source.excerpt(bracket.start, bracket.end)
            readings = f"{function}({inside}*t) or {function}{inside}*t"
            raise self.source.error(f"{function}{inside}t is ambiguous: write {readings}", bracket.end)

    def _bare_argument(self, function: str, parts: Parts, depth: int) -> tuple[Node, int]:
        """The 2t of sin 2t: factors up to and including the variable."""
        taken = [self._take(parts, depth + 1)]
        if function in ("sqrt", "log", "atan", "asin", "acos"):
            return taken[0].node, taken[0].end
        while parts and not self._varies(taken[-1].node):
            if isinstance(parts[0], Token) and parts[0].value == "*" and self._continues(parts[1]):
                parts.popleft()
            if not self._continues(parts[0]):
                break
            taken.append(self._take(parts, depth + 1))
        if parts and isinstance(parts[0], Token) and parts[0].value == "/":
            inside, rest = (
                self.source.excerpt(*span) for span in ((taken[0].start, taken[-1].end), (parts[1].start, parts[1].end))
            )
            readings = f"{function}({inside}/{rest}) or {function}({inside})/{rest}"
            raise self.source.error(f"{function} {inside}/{rest} is ambiguous: write {readings}", parts[0].start)
        return tree.multiply(factor.node for factor in taken), taken[-1].end

    @staticmethod
    def _continues(part: Factor | Token) -> bool:
        if not isinstance(part, Factor) or part.node == _E or part.kind in ("SIGNAL", "SUM"):
            return False
        return part.kind != "FUNCTION" or part.node == Name("sqrt")

    def _call(self, function: str, argument: Node, head: Factor, order: int) -> Node:
        arguments = tree.children(argument) if tree.is_call(argument, "list") else (argument,)
        if function == "piecewise":
            if all(tree.is_call(piece, "piecewise") for piece in arguments):
                return Call("piecewise", tuple(x for piece in arguments for x in tree.children(piece)))
            raise self.source.error("write Piecewise((value, condition), …)", head.start)
        if len(arguments) not in _ARGUMENT_COUNTS.get(function, (1,)):
            raise self.source.error(f"{function} has the wrong number of arguments", head.start)
        if function == "rational":
            return Ratio(*arguments)
        if len(arguments) == 2 and function == "delta" and self._varies(arguments[1]):  # MATLAB's dirac(n, t)
            arguments = arguments[::-1]
        elif len(arguments) == 2 and function in ("delta", "step"):
            sympy_like = "DiracDelta" if function == "delta" else "Heaviside"
            if not self.source.text.startswith(sympy_like, head.start) or (
                function == "step" and arguments[1] not in _AT_EDGE
            ):
                raise self.source.error("the comma is ambiguous here: write a decimal with a point", head.start)
        if function == "diff" and len(arguments) == 2:  # diff(y, 2) and Derivative(y, (t, 2))
            count = tree.children(arguments[1]) if tree.is_call(arguments[1], "list") else (tree.T, arguments[1])
            arguments = arguments if arguments[1] == tree.T else (arguments[0], *count)
        if function == "delta":
            return call("delta", arguments[0], arguments[1] if len(arguments) == 2 else Number(fmpq(order)))
        node: Node = Call(function, arguments if function == "atan2" else arguments[:1])
        if function == "diff" and len(arguments) > 1:
            times = arguments[2] if len(arguments) == 3 else tree.ONE
            if arguments[1] != tree.T or not isinstance(times, Number) or times.value.q != 1 or times.value < 1:
                raise self.source.error("write diff(y, t) or diff(y, t, 2)", head.start)
            order += int(times.value.p) - 1
        limits.NESTING.check(order)
        for _ in range(order):
            node = call("diff", node)
        return node
