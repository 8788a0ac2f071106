"""Structure to trees, once the vocabulary of the whole text is known."""

from __future__ import annotations

from collections import deque
from dataclasses import replace

from symresp import limits
from symresp.parsing.naming.calls import differentiated
from symresp.parsing.naming.conditions import slope_name
from symresp.parsing.naming.meanings import Meanings
from symresp.parsing.naming.operators import doubt_increment, doubt_product
from symresp.parsing.naming.parts import Part, PartKind
from symresp.parsing.naming.pieces import Linked, gathered, with_logic
from symresp.parsing.naming.products import Products
from symresp.parsing.naming.prose import check_word
from symresp.parsing.naming.units import is_unit_of_angle
from symresp.parsing.naming.vocabulary import Vocabulary
from symresp.parsing.structure.derivatives import order_in
from symresp.parsing.structure.nodes import (
    SUMS_THAT_ARE_READ,
    Clause,
    Expression,
    Factor,
    FiniteSum,
    Fraction,
    Group,
    Integral,
    Matrix,
    Numeral,
    RootSum,
    Symbol,
    Word,
    expression_of,
    letter_of,
    places_in,
)
from symresp.parsing.structure.programs import takes_several
from symresp.syntax import tree
from symresp.syntax.estimates import estimate
from symresp.syntax.names import canonical
from symresp.syntax.numbers import read_number
from symresp.syntax.tree import (
    Applied,
    Call,
    Constant,
    Name,
    Neg,
    Node,
    Power,
    Product,
    Ratio,
    Relation,
    Role,
    Sum,
    call,
)

_KINDS: dict[str, PartKind] = {"(": "round", "\\{": "round", "[": "square", "{": "brace", "cases": "brace"}
_CONSTANTS = {"∞": "inf", "true": "true", "0-": "0-", "0+": "0+"}
_ONE, _OPERATOR = Numeral("1"), Symbol("D")
_SPARE_DUMMIES = ("tau", "sigma", "xi", "eta", "lambda", "mu", "nu")


class Namer:
    def __init__(self, known: Vocabulary) -> None:
        self.known = known
        self._meanings = Meanings(known, self.expression)
        self._products = Products(known)
        self._may_hold_operator = known.is_time and ("* " in known.typed or "D" in known.typed)
        self._asterisks: set[str] = set()  # what ∗ has meant so far

    def clauses(self, clauses: list[Clause]) -> list[Node]:
        if len(clauses) == 1 and not clauses[0].relations:
            return [self.expression(clauses[0].sides[0])]
        return gathered(self.linked(clauses), self.known)

    def linked(self, clauses: list[Clause]) -> list[Linked]:
        return [Linked(clause.link, self._clause(clause), clause.start) for clause in clauses]

    def _clause(self, clause: Clause) -> Node:
        sides = tuple(map(self.expression, clause.sides))
        return Relation(sides, tuple(clause.relations)) if clause.relations else sides[0]

    def expression(self, expression: Expression) -> Node:
        terms = [Neg(self._term(x.factors)) if x.is_negated else self._term(x.factors) for x in expression]
        return terms[0] if len(terms) == 1 else Sum(tuple(terms))

    def _term(self, factors: list[Factor]) -> Node:
        first = factors[0]
        if len(factors) <= 2 and (monomial := self._monomial(first, factors[-1])) is not None:
            return monomial
        parts = self._parts(factors)
        if self._may_hold_operator and len(parts) > 1:
            doubt_product(parts, self.known)
        for part in parts:
            if part.operator in ("∗", "⋆"):
                return self._convolution(parts)
        if first.base == _OPERATOR and not self.known.is_equation and len(parts) > 1 and not parts[1].operator:
            return differentiated(self._products.read(deque(parts[1:])), first.primes)
        return self._products.read(deque(parts))

    def _monomial(self, first: Factor, last: Factor) -> Node | None:
        """The tree of 5, s, s^2, 5s or 5*s^2. Most terms are such, and they need no decision."""
        is_plain = not (last.primes or last.suffixes or last.is_negated) and last.operator in ("", "*")
        node = self._plain(last) if is_plain else None
        exponent = last.exponent
        if node is not None and exponent is not None:
            is_whole = isinstance(exponent.base, Numeral) and exponent.is_bare and not exponent.is_negated
            power = self._plain(exponent) if is_whole else None
            node = None if power is None else Power(node, power)
        if node is None or first is last:
            return node
        is_coefficient = isinstance(first.base, Numeral) and isinstance(last.base, Word) and first.is_bare
        coefficient = self._plain(first) if is_coefficient else None
        return None if coefficient is None else Product((coefficient, node))

    def _plain(self, factor: Factor) -> Node | None:
        """The tree of a whole number or of the variable, which need no decision."""
        base, known = factor.base, self.known
        if isinstance(base, Numeral) and base.text.isdigit():
            known.typed.use(base.place)
            return read_number(base.text)
        if isinstance(base, Word) and base.text == known.letter and not known.dummies and not factor.subscript:
            known.typed.use(base.place)
            return known.variable
        return None

    def _parts(self, factors: list[Factor]) -> list[Part]:
        parts: list[Part] = []
        ahead: Part | None = None  # a bracket, read before the word that it follows
        for index, factor in enumerate(factors):
            following = factors[index + 1] if index + 1 < len(factors) else None
            if index and is_unit_of_angle(factor, factors[index - 1]):
                self.known.typed.use(factor.place)
                continue
            if isinstance(factor.base, FiniteSum):
                total = self._finite_sum(factor.base, factor.start, factors[index + 1 :])
                return [
                    *parts,
                    Part("round", total, factor.start, factors[-1].end, True, factor.operator, factor.is_negated),
                ]
            if factor.word[:1] == "Δ":
                doubt_increment(factor, following, self.known)
            if len(factor.word) > 1:
                check_word(factors, index, self.known)
            bracket, ahead = ahead, None
            if following and not following.operator and (factor.word or factor.exponent):
                ahead = self._enclosure(following, takes_several(factor.word))
            if factor.base == _ONE and self._is_unit_step(factor, following):
                self.known.typed.use(factor.place)
                parts.append(Part("function", Name("step"), factor.start, factor.end, True, factor.operator))
            else:
                parts += self._expanded(factor, following, bracket, ahead)
        return parts

    def _finite_sum(self, sign: FiniteSum, start: int, summand: list[Factor]) -> Node:
        known, index = self.known, sign.index
        lower, upper = (estimate(self.expression(limit)) for limit in (sign.lower, sign.upper))
        if lower is None or upper is None or not (lower.is_integer() and upper.is_integer()) or lower > upper:
            raise known.error(start, SUMS_THAT_ARE_READ)
        if not summand or summand[0].operator:
            raise known.error(start, "the sum has no terms")
        if index in (known.letter, "e"):
            raise known.error(start, f"{index} has another meaning here; give the sum another letter")
        term = Namer(replace(known, parameters=known.parameters | {index})).expression(expression_of(*summand))
        for name in sorted(tree.names(term)):
            if index in name.partition("_")[2] and not name.endswith("_" + index):
                raise known.error(start, f"the subscript of {name} is more than the index; write the sum out")
        limits.TERMS.check(int(upper - lower + 1) * tree.size(term))
        return tree.add(_at_index(term, index, k) for k in range(int(lower), int(upper) + 1))

    def _enclosure(self, factor: Factor, is_arguments: bool) -> Part | None:
        if isinstance(factor.base, Group):
            return self._group(factor, factor.base, is_arguments)
        node = self._plain(factor) if factor.is_braced else None
        return None if node is None else Part("brace", node, factor.start, factor.end, factor.is_spaced)

    def _is_unit_step(self, factor: Factor, following: Factor | None) -> bool:
        """The 1 of 1(t) and 1(t - 2)."""
        if following is None or following.operator or following.is_spaced or not isinstance(following.base, Group):
            return False
        first, *rest = following.base.clauses[0].sides[0]
        is_shift = letter_of(expression_of(*first.factors)) == self.known.letter and all(x.is_negated for x in rest[:1])
        is_alone = factor.is_bare and factor.operator != "/" and not factor.is_negated
        return self.known.is_time and following.bracket in ("(", "[") and is_shift and is_alone

    def _expanded(self, factor: Factor, following: Factor | None, own: Part | None, after: Part | None) -> list[Part]:
        """The parts of one factor: several for a run of names, also where that is its exponent, as in e^tsin t."""
        if factor.variable and factor.variable != self.known.letter:
            raise self.known.error(factor.start, f"this derivative is in {factor.variable}, which is not the variable")
        if factor.primes and factor.word and (slope := slope_name(factor)) in self.known.parameters:
            factor = replace(factor.renamed(slope), primes=0)
        parts = [own] if own else self._base(factor, following, after)
        first, last = parts[0], parts[-1]
        first.is_spaced, first.operator, first.is_negated = factor.is_spaced, factor.operator, factor.is_negated
        if factor.is_braced and first.kind == "atom":
            first.kind = "brace"
        last.primes, last.suffixes = factor.primes, factor.suffixes
        if factor.primes and last.node == tree.D:
            last.node, last.primes = tree.raised(tree.D, factor.primes), 0
        if factor.exponent is not None:
            parts += self._raise(last, factor.exponent, following, after)
        if last.kind in ("compound", "round") and tree.is_call(last.node, "matrix", "list"):
            _transpose(last)
        return parts

    def _raise(self, part: Part, exponent: Factor, following: Factor | None, after: Part | None) -> list[Part]:
        """Give a part its exponent, and return what is left of the exponent's word."""
        order = order_in(exponent)
        if order is not None and (part.kind == "signal" or part.node == Name("delta")):
            part.exponent = Part("round", tree.integer(order), exponent.start, exponent.end, is_order=True)
            self.known.typed.use_all(places_in(expression_of(exponent)))
            return []
        part.exponent, *rest = self._expanded(exponent, following, None, after)
        part.end = part.exponent.end
        return rest

    def _base(self, factor: Factor, following: Factor | None, after: Part | None) -> list[Part]:
        base, start, end = factor.base, factor.start, factor.end
        self.known.typed.use(factor.place)
        match base:
            case Numeral(text):
                return self._number(text, factor)
            case Word():
                if (plain := self._plain(factor)) is not None:
                    return [Part("atom", plain, start, end)]
                return self._meanings.parts_of(factor, following, after)
            case Group():
                return [self._group(factor, base, False)]
            case Symbol(text):
                return [self._symbol(text, factor)]
            case RootSum(root, polynomial):
                return [Part("sum", call("list", Name(canonical(root)), self.expression(polynomial)), start, end)]
            case FiniteSum():
                raise self.known.error(start, "the sum has no terms")
        return [Part("compound", self._compound(base, start), start, end)]

    def _number(self, text: str, factor: Factor) -> list[Part]:
        """8E1 is 8·E1 where E1 is a name."""
        name = text.lstrip("0123456789.")
        if name and (name in self.known.parameters | self.known.signals or name in self.known.words):
            middle = factor.end - len(name)
            digits = Part("atom", read_number(text.removesuffix(name)), factor.start, middle)
            return [digits, *self._meanings.parts_of(replace(factor, base=Word(name), start=middle), None, None)]
        return [Part("atom", read_number(text), factor.start, factor.end)]

    def _symbol(self, text: str, factor: Factor) -> Part:
        known = self.known
        if text == "√":
            return Part("function", Name("sqrt"), factor.start, factor.end)
        node = {"D": tree.D, "variable": known.variable}.get(text)
        if text in _CONSTANTS:
            node = Constant(_CONSTANTS[text])
        if node is not None:
            return Part("atom", node, factor.start, factor.end)
        if text in ("ℒ", "𝒵"):
            raise known.error(
                factor.start, f"{text} must enclose the whole formula, as in {text}⁻¹{{F}} or {text}{{f}}"
            )
        raise known.error(factor.start, f"'{known.excerpt(factor.start, factor.end)}' has no meaning here")

    def _group(self, factor: Factor, group: Group, is_arguments: bool) -> Part:
        if is_arguments:
            nodes = [clause.node for clause in with_logic(self.linked(group.clauses), self.known)]
        else:
            nodes = self.clauses(group.clauses)
        node = nodes[0] if len(nodes) == 1 else _listed(nodes)
        if group.bracket == "|":
            return Part("round", call("abs", node), factor.start, factor.end, is_spaced=True)
        return Part(_KINDS[group.bracket], node, factor.start, factor.end, factor.is_spaced)

    def _compound(self, base: Fraction | Matrix | Integral, start: int) -> Node:
        if isinstance(base, Fraction):
            top, bottom = self.expression(base.top), self.expression(base.bottom)
            return call("binomial", top, bottom) if base.is_binomial else Ratio(top, bottom)
        if isinstance(base, Integral):
            return self._integral(base, start)
        rows = [[self.expression(entry) for entry in row] for row in base.rows]
        return _listed(rows[0]) if base.is_flat else Call("matrix", tuple(Call("list", tuple(row)) for row in rows))

    def _integral(self, integral: Integral, start: int) -> Node:
        known = self.known
        if integral.is_done:
            return self._between_limits(integral)
        if not known.is_time or known.variable is None:
            raise known.error(start, "an integral may stand in a signal or an equation, but not here")
        lower: Node = tree.ZERO
        upper: Node = known.variable
        if integral.lower is not None and integral.upper is not None:
            lower, upper = self.expression(integral.lower), self.expression(integral.upper)
        elif not known.is_equation or integral.dummy != known.letter:
            raise known.error(start, f"give the integral its limits, as in ∫_0^{known.letter} f(τ) dτ")
        known.dummies.append(integral.dummy)
        body = self.expression(integral.body)
        known.dummies.pop()
        dummy = Name(integral.dummy, Role.DUMMY)
        if integral.dummy == known.letter:
            taken = known.parameters | known.signals | {canonical(word) for word in known.words} | tree.names(body)
            spare = (name for name in _SPARE_DUMMIES if name not in taken)
            dummy = Name(next(spare, f"tau_{start}"), Role.DUMMY)
            body = tree.rename(body, {known.letter: dummy})
        return call("integral", _at(body, dummy), dummy, lower, upper)

    def _between_limits(self, integral: Integral) -> Node:
        """[F]_a^b is F(b) - F(a), and without a lower limit it is F(b)."""
        known, dummy = self.known, Name(integral.dummy, Role.DUMMY)
        upper, *lower = (self.expression(limit) for limit in (integral.upper, integral.lower) if limit)
        known.dummies.append(dummy.name)
        body = _at(self.expression(integral.body), dummy)
        known.dummies.pop()
        return tree.add(
            [tree.rename(body, {dummy.name: upper}), *(Neg(tree.rename(body, {dummy.name: x})) for x in lower)]
        )

    def _convolution(self, parts: list[Part]) -> Node:
        """⋆ is a convolution. So is ∗, unless it joins a constant: pastes have it for a product."""
        known = self.known
        places = [index for index, part in enumerate(parts) if part.operator in ("∗", "⋆")]
        start = parts[places[0]].start
        is_star = all(parts[index].operator == "⋆" for index in places)
        as_product = deque(replace(x, operator="*") if x.operator == "∗" else x for x in parts)
        if not known.is_time:
            if any(parts[index].operator == "⋆" for index in places):
                raise known.error(start, "a convolution joins two signals; the transform of it is a product")
            return self._products.read(as_product)
        stretches = zip([0, *places], [*places, len(parts)])
        operands = [self._products.read(deque(parts[first:stop])) for first, stop in stretches]
        is_convolution = is_star or all(x == tree.ONE or known.varies(x) for x in operands)
        if not is_star:
            self._asterisks.add("convolution" if is_convolution else "product")
        if len(self._asterisks) > 1 or not (is_convolution or known.is_equation):
            raise known.error(start, "∗ is ambiguous: write ⋆ for a convolution, or * for a product")
        return _folded(operands) if is_convolution else self._products.read(as_product)


def _at_index(term: Node, index: str, value: int) -> Node:
    """A term of a sum. The a_k in it becomes a_0, a_1 and so on."""
    numbered: dict[str, Node] = {
        name: Name(name.removesuffix(index) + str(value).replace("-", "m"))
        for name in tree.names(term)
        if name.endswith("_" + index)
    }
    return tree.rename(term, numbered | {index: tree.integer(value)})


def _folded(operands: list[Node]) -> Node:
    limits.NESTING.check(len(operands))
    node = operands[0]
    for operand in operands[1:]:
        node = call("convolve", node, operand)
    return node


def _listed(nodes: list[Node]) -> Node:
    """A list, or a matrix if it is a list of lists."""
    is_matrix = all(tree.is_call(x, "list") for x in nodes) and len({len(tree.children(x)) for x in nodes}) == 1
    return Call("matrix" if is_matrix else "list", tuple(nodes))


def _transpose(part: Part) -> None:
    """Carry out a prime or a ^T on a matrix."""
    is_raised = part.exponent is not None and part.exponent.node == Name("T")
    if part.primes == 1 or is_raised:
        rows = tree.children(part.node) if tree.is_call(part.node, "matrix") else (part.node,)
        has_signal = any(isinstance(x, Applied) for x in tree.walk(part.node))
        if is_raised or not has_signal:
            part.node = Call("matrix", tuple(Call("list", column) for column in zip(*map(tree.children, rows))))
            part.primes, part.exponent = (part.primes, None) if is_raised else (0, part.exponent)
        part.kind = "round"  # so that a prime left on it is a derivative


def _at(body: Node, dummy: Name) -> Node:
    """In ∫ i dτ, the signal is taken at τ."""

    def rule(node: Node) -> Node | None:
        return replace(node, argument=dummy) if isinstance(node, Applied) and node.argument is None else None

    return tree.rewrite(body, rule)
