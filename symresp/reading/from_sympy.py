"""SymPy expressions to trees."""

from __future__ import annotations

from fractions import Fraction
from itertools import chain, count

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from symresp import limits
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.time_base import TimeBase
from symresp.reading.numbers import signed_number
from symresp.scalars.properties import from_float
from symresp.syntax import tree
from symresp.syntax.functions import FUNCTIONS
from symresp.syntax.names import canonical
from symresp.syntax.tree import Applied, Call, Constant, Name, Node, Power, Product, Role, Sum, call

_FUNCTIONS = {function.sympy: name for name, function in FUNCTIONS.items() if function.sympy}
_FUNCTIONS |= {"And": "and", "Or": "or"}
_OPERATORS = {"==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_CONSTANTS = {sympy.pi: "pi", sympy.I: "j", sympy.E: "e", sympy.true: "true", sympy.oo: "inf"}
_LEVELS_PER_BRACKET = 3  # a sum, a product and a power


def _has_calculus(expr: sympy.Basic) -> bool:
    """Whether there is a derivative or an integral. This is several times as quick as `expr.has`."""
    parts = [expr]
    for part in parts:
        if isinstance(part, (sympy.Derivative, sympy.Integral)):
            return True
        parts += part.args
    return False


def variable_of_derivatives(expr: sympy.Basic) -> str | None:
    """The one symbol by which signals are differentiated, or up to which they are integrated, if there is one."""
    if not _has_calculus(expr):
        return None
    at_instants = {instant.expr for instant in expr.atoms(sympy.Subs)}
    derivatives = expr.atoms(sympy.Derivative) - at_instants
    variables = {variable for derivative in derivatives for variable in derivative.variables}
    for integral in expr.atoms(sympy.Integral):
        if integral.has(AppliedUndef):
            variables |= {limit[-1] for limit in integral.limits if limit[-1].is_Symbol}
    dummies = {dummy for integral in expr.atoms(sympy.Integral) for dummy in integral.variables} - expr.free_symbols
    names = sorted({canonical(str(variable)) for variable in variables - dummies})
    if len(names) > 1:
        raise UnsupportedError(f"there are derivatives by {' and '.join(names)}; symresp solves ordinary equations")
    return names[0] if names else None


def index_of_shifts(equations: list[sympy.Basic]) -> str | None:
    """The n, k or m by which equations without derivatives and integrals shift their unknowns."""
    if any(map(_has_calculus, equations)):
        return None
    applied = [function for equation in equations for function in equation.atoms(AppliedUndef)]
    names = {symbol.name for function in applied for symbol in function.free_symbols}
    return names.pop() if len(names) == 1 and names <= {"n", "k", "m"} else None


def index_of_sequence(expr: sympy.Basic, parameters: frozenset[str], index: str) -> str | None:
    """The k or m that serves as the index of an expression that lacks the usual one. A parameter never does."""
    names = {symbol.name for symbol in expr.free_symbols}
    candidates = [] if index in names else [letter for letter in "km" if letter in names - parameters]
    if len(candidates) > 1:
        raise InvalidError(f"either k or m could be the index of this sequence; write the index as {index}")
    return candidates[0] if candidates else None


class SympyReader:
    """Turns SymPy expressions into trees, and records their symbols by name."""

    def __init__(self, base: TimeBase) -> None:
        self.symbols: dict[str, sympy.Symbol] = {}
        self._base = base
        self._depth = 0
        self._dummies: dict[sympy.Symbol, Name] = {}  # of the integrals round what is being read

    def read(self, expr: sympy.Basic) -> Node:
        limits.NESTING.check(self._depth // _LEVELS_PER_BRACKET)
        self._depth += 1
        node = self._arithmetic(expr) or self._signal(expr) or self._special(expr)
        self._depth -= 1
        return node

    def _all(self, parts: tuple[sympy.Basic, ...]) -> tuple[Node, ...]:
        return tuple(map(self.read, parts))

    def _arithmetic(self, expr: sympy.Basic) -> Node | None:
        if isinstance(expr, sympy.Rational):
            return signed_number(fmpq(expr.p, expr.q))
        if isinstance(expr, sympy.Float):
            return _float_tree(expr)
        if isinstance(expr, sympy.Symbol):
            return self._name(expr)
        if isinstance(expr, sympy.Add):
            return Sum(self._all(expr.args))
        if isinstance(expr, sympy.Mul):
            return Product(self._all(expr.args))
        if isinstance(expr, sympy.Pow):
            return Power(self.read(expr.base), self.read(expr.exp))
        if isinstance(expr, sympy.Poly):
            return self.read(expr.as_expr())
        if isinstance(expr, sympy.Rel):
            return tree.Relation(self._all((expr.lhs, expr.rhs)), (_OPERATORS[expr.rel_op],))
        return None

    def _name(self, symbol: sympy.Symbol) -> Node:
        if symbol in self._dummies:
            return self._dummies[symbol]
        name = canonical(symbol.name)
        if self._base.is_discrete and name == "s":
            raise InvalidError("the expression is in s, but time is discrete here; write it in z, or use c2d()")
        if symbol.is_extended_real is False and name != self._base.frequency.name:
            raise UnsupportedError(f"parameters are real, but {name} is not; write it as j times a real symbol")
        if self.symbols.setdefault(name, symbol) != symbol and name not in self._base.variables:
            raise InvalidError(f"two different SymPy symbols are both called {name}; use one, or rename the other")
        return self._base.marked(Name(name))

    def _signal(self, expr: sympy.Basic) -> Node | None:
        """A named signal or a derivative, also at one instant."""
        time = self._base.time
        if isinstance(expr, AppliedUndef) and len(expr.args) == 1:
            return Applied(canonical(expr.name), 0, self.read(expr.args[0]))
        if isinstance(expr, sympy.Derivative) and len(set(expr.variables)) == 1:
            node, variable = self.read(expr.expr), self.read(expr.variables[0])
            order = limits.DEGREE.count(int(expr.derivative_count), "the order")
            if isinstance(node, Applied) and node.argument == variable:
                return Applied(node.name, node.order + order, variable)
            if variable != time:
                return None
            for _ in range(order):
                node = call("diff", node)
            return node
        if isinstance(expr, sympy.Subs) and isinstance(expr.expr, sympy.Derivative) and len(expr.point) == 1:
            derivative = self.read(expr.expr.subs(expr.variables[0], sympy.Symbol(time.name)))
            if isinstance(derivative, Applied):
                return Applied(derivative.name, derivative.order, self.read(expr.point[0]))
        return None

    def _integral(self, expr: sympy.Integral) -> Node:
        """One without limits runs from 0. The outermost limits come last."""
        *inner, (variable, *bounds) = expr.limits
        if len(bounds) < 2:
            bounds = [sympy.S.Zero, *(bounds or [variable])]
        lower, upper = (tree.Neg(Constant("inf")) if x == -sympy.oo else self.read(x) for x in bounds)
        taken = {canonical(x.name) for x in expr.free_symbols} | {x.name for x in self._dummies.values()}
        spellings = chain([canonical(variable.name), "tau"], (f"tau_{index}" for index in count(1)))
        dummy = Name(next(name for name in spellings if name not in taken | self._base.variables), Role.DUMMY)
        outside = self._dummies
        self._dummies = {**outside, variable: dummy}
        integrand = self.read(sympy.Integral(expr.function, *inner) if inner else expr.function)
        self._dummies = outside
        return call("integral", integrand, dummy, lower, upper)

    def _step(self, expr: sympy.Heaviside) -> Node:
        """A step. In a sequence its stated value at 0 is a whole sample; SymPy's default of 1/2 counts as 1."""
        argument, at_edge = self.read(expr.args[0]), expr.args[1]
        if not self._base.is_discrete or at_edge in (1, sympy.S.Half):
            return call("step", argument)
        return Sum((call("step", argument), Product((self.read(at_edge - 1), call("delta", argument, tree.ZERO)))))

    def _special(self, expr: sympy.Basic) -> Node:
        kind = type(expr).__name__
        if isinstance(expr, sympy.Heaviside):
            return self._step(expr)
        if isinstance(expr, sympy.DiracDelta):
            argument, *order = self._all(expr.args)
            return call("delta", argument, *(order or [tree.ZERO]))
        if isinstance(expr, sympy.KroneckerDelta) and self._base.is_discrete:
            return call("delta", self.read(expr.args[0] - expr.args[1]), tree.ZERO)
        if isinstance(expr, sympy.SingularityFunction):
            return self.read(expr.rewrite(sympy.Heaviside))
        if isinstance(expr, sympy.Piecewise):
            return Call("piecewise", tuple(part for piece in expr.args for part in self._all(piece.args)))
        if isinstance(expr, sympy.Integral):
            return self._integral(expr)
        if isinstance(expr, sympy.ImmutableMatrix):
            return call("matrix", *(call("list", *self._all(row)) for row in expr.tolist()))
        if isinstance(expr, sympy.RootSum):
            root = sympy.Symbol("@root")
            return Call("rootsum", self._all((root, expr.poly.as_expr(root), expr.fun(root))))
        if kind in _FUNCTIONS:
            return Call(_FUNCTIONS[kind], self._all(expr.args))
        if not expr.args and expr in _CONSTANTS:
            return Constant(_CONSTANTS[expr])
        if expr in (sympy.nan, sympy.zoo, -sympy.oo):
            raise InvalidError(f"{expr} is not a finite number")
        raise UnsupportedError(f"SymPy's {kind} is not supported here")


def _float_tree(number: sympy.Float) -> Node:
    """A double is read as Python's float is. A longer or shorter number is the decimal that it prints as."""
    _, _, exponent, _ = number._mpf_  # SymPy has no public way to the exponent
    limits.check_bits(abs(exponent))
    double = float(number)
    is_double = number._prec == 53  # nor to the precision
    if is_double and 1e-300 < abs(double) < 1e300:
        return signed_number(from_float(double), repr(abs(double)))
    exact = Fraction(str(number))
    return signed_number(fmpq(exact.numerator, exact.denominator), str(abs(number)))
