"""Trees to SymPy expressions."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING

import sympy

from symresp.errors import UnsupportedError
from symresp.printing.writers.sympy_arithmetic import product_of, quotient_of, rational, sum_of
from symresp.syntax import tree
from symresp.syntax.functions import FUNCTIONS
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Sum

if TYPE_CHECKING:
    from sympy.printing.numpy import NumPyPrinter

s, t, n, z = sympy.symbols("s t n z")

_CONSTANTS = {"pi": sympy.pi, "j": sympy.I, "e": sympy.E, "true": sympy.true, "inf": sympy.oo}
_OPERATORS = {"=": "==", "≠": "!=", "<": "<", "≤": "<=", ">": ">", "≥": ">="}
_FUNCTIONS = {
    "and": sympy.And,
    "or": sympy.Or,
    "group": lambda x: x,
    "degrees": lambda x: x * sympy.pi / 180,
    "step": lambda x: sympy.Heaviside(x, 1),
    "delta": lambda x, order: sympy.DiracDelta(x, order) if order else sympy.DiracDelta(x),
}
_FUNCTIONS |= {name: getattr(sympy, function.sympy) for name, function in FUNCTIONS.items() if function.sympy}


class KroneckerDelta(sympy.KroneckerDelta):
    """SymPy's unit sample and equal to it, except that `lambdify` can apply it to an array."""

    def _numpycode(self, printer: NumPyPrinter) -> str:
        first, second = map(printer.doprint, self.args[:2])
        return f"(1.0*(({first}) == ({second})))"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, sympy.KroneckerDelta) and self.args == other.args

    __hash__ = sympy.KroneckerDelta.__hash__


def _power_of_index(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    """2**(n - 3) as 2**n/8, since NumPy refuses negative powers of integers. A divisor beyond 64 bits stays inside."""
    offset, rest = exponent.as_coeff_Add()
    if base.is_Integer and base and offset.is_Integer and -64 < offset < 0 and abs(base) ** -offset < 2**63:
        return base**offset * base**rest
    return base**exponent


def to_sympy(node: Node, symbols: Mapping[str, sympy.Expr]) -> sympy.Expr:
    """The expression of a tree, in these symbols where they are given and in plain ones otherwise."""
    match node:
        case Number(value):
            return rational(value)
        case Name(name):
            return symbols[name] if name in symbols else sympy.Symbol(name)
        case Constant(name) if name in _CONSTANTS:
            return _CONSTANTS[name]
        case Neg(Product(factors)):
            return product_of([sympy.S.NegativeOne, *(to_sympy(x, symbols) for x in factors)])
        case Neg(Ratio(Number(above), Number(below))) if below:
            return rational(-above / below)
        case Ratio(Number(above), Number(below)) if below:
            return rational(above / below)
        case Neg(operand):
            return -to_sympy(operand, symbols)
        case Sum(terms):
            return sum_of([to_sympy(x, symbols) for x in terms])
        case Product(factors) | Call("dot", factors):
            return product_of([to_sympy(x, symbols) for x in factors])
        case Ratio(top, bottom):
            return quotient_of(to_sympy(top, symbols), to_sympy(bottom, symbols))
        case Power(base, exponent) if tree.has_index(exponent):
            return _power_of_index(to_sympy(base, symbols), to_sympy(exponent, symbols))
        case Power(base, exponent):
            return to_sympy(base, symbols) ** to_sympy(exponent, symbols)
        case tree.Relation(operands, operators):
            sides = [to_sympy(x, symbols) for x in operands]
            return sympy.And(*(sympy.Rel(a, b, _OPERATORS[op]) for a, b, op in zip(sides, sides[1:], operators)))
        case Call("rootsum" | "residues" as kind, (Name(name), polynomial, summand)):
            return _over_roots(kind, name, polynomial, summand, symbols)
        case Call("integral", (integrand, Name(name), lower, upper)):
            dummy = _bound_symbol(name, symbols)
            bounds = (to_sympy(lower, symbols), to_sympy(upper, symbols))
            return sympy.Integral(to_sympy(integrand, {**symbols, name: dummy}), (dummy, *bounds))
        case Applied(name, order, argument) if argument is not None:
            return _signal_at(name, order, argument, symbols)
        case Call("delta", (argument, _)) if tree.has_index(argument):
            return KroneckerDelta(to_sympy(argument, symbols), 0)
        case Call("exp" | "cos" | "sin" as function, (argument,)) if tree.variable_of(argument):
            value = to_sympy(argument, symbols)  # nothing simplifies at a general time, so skip the search
            return _FUNCTIONS[function](value, evaluate=not value.free_symbols)
        case Call(function, arguments) if function in _FUNCTIONS:
            return _FUNCTIONS[function](*(to_sympy(x, symbols) for x in arguments))
    raise UnsupportedError(f"{node.name if isinstance(node, Applied) else 'this function'} has no meaning here")


def _signal_at(name: str, order: int, argument: Node, symbols: Mapping[str, sympy.Expr]) -> sympy.Expr:
    """A derivative of an undefined function. Its value at 0⁺ is taken at 0."""
    time = sympy.S.Zero if argument == Constant("0+") else to_sympy(argument, symbols)
    variable = sympy.Dummy("x")
    return sympy.Function(name)(variable).diff(variable, order).subs(variable, time)


def _bound_symbol(name: str, symbols: Mapping[str, sympy.Expr]) -> sympy.Symbol:
    """The variable of a sum or an integral, which must capture no other."""
    is_taken = any(symbol.name == name for value in symbols.values() for symbol in value.free_symbols)
    return sympy.Dummy(name) if is_taken else sympy.Symbol(name)


@lru_cache(maxsize=16)
def _pure_polynomial(node: Node, root: sympy.Symbol, symbols: tuple[tuple[str, sympy.Expr], ...]) -> sympy.PurePoly:
    """The polynomial of a sum over roots. It is cached, as all entries of exp(At) share their roots."""
    return sympy.PurePoly(to_sympy(node, dict(symbols)), root)


def _over_roots(kind: str, name: str, polynomial: Node, summand: Node, symbols: Mapping[str, sympy.Expr]) -> sympy.Expr:
    root = _bound_symbol(name, symbols)
    inner = {**symbols, name: root}
    body = to_sympy(summand, inner)
    if kind == "rootsum":
        factor = _pure_polynomial(polynomial, root, tuple(inner.items()))
        return sympy.RootSum.new(factor, sympy.Lambda(root, body), auto=False)
    q = to_sympy(polynomial, inner)
    # The roots of q + ε are simple, and the sum of residues is continuous in ε.
    epsilon = sympy.Dummy("epsilon")
    simple = sympy.Lambda(root, body / q.diff(root))
    return sympy.Limit(sympy.RootSum.new(sympy.PurePoly(q + epsilon, root), simple, auto=False), epsilon, 0)
