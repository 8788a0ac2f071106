"""What parts written side by side mean: 2t, sin 2t, u(t - 1), 1/2 e^(-t), and the ambiguous 1/2s."""

from __future__ import annotations

from collections import deque
from dataclasses import replace

from symresp import limits
from symresp.errors import ParseError
from symresp.parsing.naming.calls import call_of, differentiated
from symresp.parsing.naming.parts import BRACKETS, Part, with_suffixes
from symresp.parsing.naming.vocabulary import INDICES, Vocabulary
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Role, call

_INVERSES = {"sin": "asin", "cos": "acos", "tan": "atan"}
_TAKE_ONE_FACTOR = ("sqrt", "log", "atan", "asin", "acos")
_E = Constant("e")


class Products:
    def __init__(self, known: Vocabulary) -> None:
        self._known = known

    def read(self, parts: deque[Part], depth: int = 0) -> Node:
        """The product of all the parts."""
        top: list[Node] = []
        bottom: list[Node] = []
        previous: Part | None = None
        start, is_divided = parts[0].start, False
        has_indicators = len(parts) > 1 and self._known.is_time
        while parts:
            part = self._take(parts, depth)
            if has_indicators and tree.is_inequality(part.node):
                part = replace(part, node=call("piecewise", tree.ONE, part.node))  # as in t.*(t > 1)
            if previous is None or part.operator:
                is_divided = previous is not None and part.operator == "/"
            elif not (is_divided and self._is_one_word(previous, part)):
                self._check_neighbours(previous, part, start, is_divided)
                is_divided = False
            (bottom if is_divided else top).append(Neg(part.node) if part.is_negated else part.node)
            previous = part
        return Ratio(_product(top), _product(bottom)) if bottom else _product(top)

    def _is_one_word(self, left: Part, right: Part) -> bool:
        """The RC of t/RC."""
        names = (
            x.kind == "atom" and isinstance(x.node, Name) and not self._known.varies(x.node) for x in (left, right)
        )
        return not right.is_spaced and all(names)

    def _check_neighbours(self, left: Part, right: Part, start: int, is_divided: bool) -> None:
        known = self._known
        if right.kind == "atom" and isinstance(right.node, Number) and isinstance(left.node, Number):
            raise known.error(right.start, "an operator is missing between two numbers")
        if not right.is_spaced and isinstance(left.node, Number) and not is_divided:
            self._doubt_after_number(left.node, left, right)
        if not is_divided or self._is_coefficient(left, right):
            return
        numerator = known.excerpt(start, left.start).rstrip("/ ")
        divisor, rest = known.excerpt(left.start, left.end), known.excerpt(right.start, right.end)
        readings = f"({numerator}/{divisor})*{rest} or {numerator}/({divisor}*{rest})"
        raise known.error(right.start, f"{known.excerpt(start, right.end)} is ambiguous: write {readings}")

    def _doubt_after_number(self, number: Number, left: Part, right: Part) -> None:
        """5e-2t may have lost its superscript in a paste, and 2\\frac{1}{2} may be a mixed number."""
        known = self._known
        if "e-" in number.text and not number.text.startswith("1e") and known.is_time and right.node == known.variable:
            size, _, rate = known.excerpt(left.start, right.end).partition("e")
            known.typed.doubt(f"{number.text} is read as one number; for an exponential, write {size}e^({rate})")
        if right.kind != "compound" or number.text:
            return
        match right.node:
            case Ratio(Number(top, ""), Number(bottom, "")) if top < bottom:
                written, mixed = known.excerpt(left.start, right.end), f"{number.value} + {top}/{bottom}"
                known.typed.doubt(f"{written} is read as a product; for a mixed number, write ({mixed})")

    def _is_coefficient(self, divisor: Part, rest: Part) -> bool:
        """Whether a/b c can only mean (a/b)·c."""
        known = self._known
        if rest.is_spaced and isinstance(divisor.node, Number):
            return known.varies(rest.node) or rest.kind in (*BRACKETS, "function") or known.is_time
        if not known.varies(rest.node):
            return False
        is_exponential = tree.is_call(rest.node, "exp")
        if not known.is_time:
            return is_exponential
        return not known.varies(divisor.node) and (rest.is_spaced or rest.kind != "atom" or is_exponential)

    def _take(self, parts: deque[Part], depth: int) -> Part:
        """Remove the next part with what belongs to it, and return it finished."""
        head = parts.popleft()
        if head.kind == "function":
            limits.NESTING.check(depth)
            node, end = self._function(head, parts, depth)
        elif head.kind == "signal":
            node, end = self._signal(head, parts)
        elif head.kind == "sum":
            limits.NESTING.check(depth)
            if not parts or parts[0].operator:
                raise self._known.error(head.start, "the sum has no terms")
            end = parts[-1].end
            node = Call("rootsum", (*tree.children(head.node), self.read(parts, depth + 1)))
        elif head.exponent is None and not head.primes and not head.suffixes:
            return head
        elif head.node == _E and head.exponent and not head.primes:
            node, end = self._exponential(head, head.exponent, parts)
        else:
            self._refuse_open_exponent(head, parts)
            node, end = self._finished(self._primed(head), head), head.end
        return Part(head.kind, node, head.start, end, head.is_spaced, head.operator, head.is_negated)

    def _primed(self, part: Part) -> Node:
        if part.primes and not (part.kind in BRACKETS and self._known.is_time and self._known.varies(part.node)):
            raise self._known.error(
                part.end - 1, "a derivative belongs on δ, on a bracket, or on a signal in an equation"
            )
        return differentiated(part.node, part.primes)

    def _value(self, part: Part) -> Node:
        """The tree of an exponent, with its sign."""
        node = self._take(deque([part]), 0).node
        return Neg(node) if part.is_negated else node

    def _finished(self, node: Node, part: Part) -> Node:
        """A tree with the suffixes and the exponent of a part."""
        node = with_suffixes(node, part.suffixes)
        return node if part.exponent is None else Power(node, self._value(part.exponent))

    def _refuse_open_exponent(self, head: Part, parts: deque[Part]) -> None:
        """2^-2t and 2^2n could mean two things. 10^-2t is a number times t."""
        exponent, known = head.exponent, self._known
        if exponent is None or exponent.kind != "atom" or not parts:
            return
        following = parts[0]
        touches = following.kind == "atom" and not following.operator and not following.is_spaced
        is_constant = (isinstance(head.node, Number) or head.kind in BRACKETS) and not known.varies(head.node)
        if not touches or not known.has_variable(following.node) or head.node == tree.integer(10):
            return
        is_number, is_discrete = isinstance(head.node, Number), known.letter in INDICES
        if (exponent.is_negated and is_constant) or (is_number and is_discrete):
            raise self._two_exponents(head, exponent, head.end, following.end, "*")
        if known.is_time and (is_number or (is_discrete and not known.varies(head.node))):
            readings = self._two_exponents(head, exponent, head.end, following.end, "*").reason
            known.typed.doubt(f"{readings}; the last is taken")

    def _exponential(self, head: Part, exponent: Part, parts: deque[Part]) -> tuple[Node, int]:
        """Without brackets, e^-2t means e^(-2t); e^2t and e^-t/2 could mean two things."""
        known, first = self._known, self._value(exponent)
        following = self._rest_of_exponent(exponent, first, parts) if exponent.kind == "atom" else None
        if following is None:
            return call("exp", first), head.end
        end = following[-1].end if following else head.end
        is_spaced = any(x.is_spaced for x in following) and all(x.kind == "atom" for x in following)
        has_call = any(isinstance(y, Call) for x in following if x.kind == "round" for y in tree.walk(x.node))
        if following and (not exponent.is_negated or is_spaced or has_call):
            if not exponent.is_negated and following[0].kind == "round":
                return call("exp", first), head.end
            raise self._two_exponents(head, exponent, head.end, end, "*")
        taken = [self._take(parts, 0).node for _ in following]
        is_divided = bool(parts) and parts[0].operator == "/" and not known.typed[end : end + 1].isspace()
        if exponent.is_negated and is_divided and not known.varies(parts[0].node):
            raise self._two_exponents(head, exponent, end, parts[0].end, "")
        return call("exp", tree.multiply([first, *taken])), end

    def _rest_of_exponent(self, exponent: Part, first: Node, parts: deque[Part]) -> list[Part] | None:
        """The parts that may go on a bare exponent; None if it is complete."""
        known = self._known
        following: list[Part] = []
        varies = known.varies(first)
        if varies and not exponent.is_negated:
            return None
        for part in parts:
            if part.operator or part.node == _E or not (part.kind == "atom" or (part.kind == "round" and not varies)):
                break
            if part.is_spaced and (varies or not exponent.is_negated or isinstance(exponent.node, Number)):
                break
            following.append(part)
            varies = varies or known.varies(part.node)
        return following if varies else None

    def _two_exponents(self, head: Part, exponent: Part, middle: int, end: int, operator: str) -> ParseError:
        known = self._known
        base = known.excerpt(head.start, exponent.start).partition("^")[0].rstrip("*")
        first = ("-" if exponent.is_negated else "") + known.excerpt(exponent.start, middle)
        rest = known.typed[middle:end]
        readings = f"{base}^({first}{rest}) or {base}^({first}){operator}{rest.strip()}"
        return known.error(middle, f"{base}^{first}{rest} is ambiguous: write {readings}")

    def _without_order(self, part: Part) -> Part:
        """y^(4) as four primes."""
        exponent = part.exponent
        if exponent is None or not exponent.is_order or not isinstance(exponent.node, Number):
            return part
        order = limits.DEGREE.count(int(exponent.node.value.p), "the order")
        return replace(part, primes=part.primes + order, exponent=None)

    def _signal(self, head: Part, parts: deque[Part]) -> tuple[Node, int]:
        assert isinstance(head.node, Applied)
        name = head.node.name
        head = self._without_order(head)
        if not parts or not _is_argument(parts[0]):
            return self._finished(Applied(name, head.primes), head), head.end
        bracket = parts.popleft()
        value = Applied(name, head.primes + bracket.primes, bracket.node)
        return self._finished(self._finished(value, head), bracket), bracket.end

    def _function(self, head: Part, parts: deque[Part], depth: int) -> tuple[Node, int]:
        assert isinstance(head.node, Name)
        function = head.node.name
        if not parts or parts[0].operator:
            raise self._known.error(head.start, f"{function} needs an argument")
        if function == "sqrt" and parts[0].kind == "square" and len(parts) > 1 and parts[1].is_bracket:
            index, radicand = parts.popleft(), self._take(parts, depth + 1)
            return Power(radicand.node, Ratio(tree.ONE, index.node)), radicand.end
        if head.exponent and self._value(head.exponent) == Neg(tree.ONE):
            if function not in _INVERSES:
                problem = (
                    f"the inverse function of {function} is not supported; for the reciprocal, write 1/{function}(…)"
                )
                raise self._known.error(head.start, problem)
            function, head = _INVERSES[function], replace(head, exponent=None)
        if function == "delta":
            head = self._without_order(head)
        if parts[0].is_bracket:
            bracket = parts.popleft()
            self._refuse_time_after_bracket(function, bracket, parts)
        else:
            bracket = self._bare_argument(function, parts, depth)
        node = call_of(function, bracket.node, head, head.primes, self._known)
        node = differentiated(node, bracket.primes)
        if bracket.suffixes and function != "sqrt":
            raise self._known.error(bracket.end - 1, f"put {bracket.suffixes} inside the bracket, or bracket the whole")
        return self._finished(self._finished(node, head), bracket), bracket.end

    def _refuse_time_after_bracket(self, function: str, bracket: Part, parts: deque[Part]) -> None:
        """Refuse cos(2π)t, which may or may not mean cos(2πt)."""
        known = self._known
        if function not in ("sin", "cos") or not parts or parts[0].operator or parts[0].is_spaced:
            return
        if known.is_time and parts[0].node == known.variable and not known.varies(bracket.node):
            inside, letter = known.excerpt(bracket.start, bracket.end), known.letter
            readings = f"{function}({inside}*{letter}) or {function}{inside}*{letter}"
            raise known.error(bracket.end, f"{function}{inside}{letter} is ambiguous: write {readings}")

    def _bare_argument(self, function: str, parts: deque[Part], depth: int) -> Part:
        """The 2t of sin 2t: parts up to and including the variable."""
        known = self._known
        taken = [self._take(parts, depth + 1)]
        if function not in _TAKE_ONE_FACTOR:
            while parts and not known.varies(taken[-1].node) and _continues_argument(parts[0]):
                if function in ("sin", "cos") and tree.variable_of(parts[0].node, Role.FREQUENCY):
                    break  # no transform has a sine of its variable, so cos Ω z is z·cos Ω
                taken.append(self._take(parts, depth + 1))
            while parts and known.is_time and self._follows_variable(parts[0]):
                taken.append(self._take(parts, depth + 1))
            if parts and parts[0].operator == "/":
                inside, rest = known.excerpt(taken[0].start, taken[-1].end), known.excerpt(parts[0].start, parts[0].end)
                readings = f"{function}({inside}/{rest}) or {function}({inside})/{rest}"
                raise known.error(taken[-1].end, f"{function} {inside}/{rest} is ambiguous: write {readings}")
        return Part("round", tree.multiply(part.node for part in taken), taken[0].start, taken[-1].end)

    def _follows_variable(self, part: Part) -> bool:
        """Whether this is the π of cos nπ, the ω of sin tω or the T of sin ω n T, which belong to the argument."""
        is_constant = isinstance(part.node, Name) and not self._known.varies(part.node) or part.node == Constant("pi")
        if not is_constant or part.kind != "atom" or part.operator or part.exponent or part.primes:
            return False
        return not part.is_spaced or part.node == Constant("pi") or self._known.letter in INDICES


def _product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


def _is_argument(bracket: Part) -> bool:
    """Whether y(…) is a value of y, and not y times the bracket."""
    if bracket.operator or bracket.kind not in ("round", "square"):
        return False
    inside = list(tree.walk(bracket.node))
    if any(isinstance(x, Applied) for x in inside):
        return False
    return not bracket.is_spaced or len(inside) == 1


def _continues_argument(part: Part) -> bool:
    if part.operator not in ("", "*") or part.is_negated or part.node == _E or part.kind in ("signal", "sum"):
        return False
    return part.kind != "function" or part.node == Name("sqrt")
