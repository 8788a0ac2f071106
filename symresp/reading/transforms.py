"""Expressions in the frequency variable to exact transforms."""

from __future__ import annotations

from functools import partial

from flint import fmpq

from symresp import limits
from symresp.algebra.rational import RationalFunction, check_size
from symresp.errors import InvalidError, UnsupportedError, WrongTypeError
from symresp.model.continuous import CONTINUOUS
from symresp.model.discrete import DISCRETE
from symresp.model.forward import ForwardTransform
from symresp.model.signal import ExactSignal
from symresp.model.system import ExactSystem
from symresp.model.transform import DelaySum, Transform
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.formulas import parse_transform, refuse_other_variable
from symresp.parsing.kinds import rational_variable
from symresp.printing.messages import quote
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.arithmetic import SCALARS, Part, add, as_polynomial, as_rational, as_transform, divide, multiply
from symresp.reading.assumptions import without_restrictions
from symresp.reading.constants import EXPONENTIAL_FORMS, apply_function, constant
from symresp.reading.numpy_polynomials import is_numpy_polynomial, read_numpy_polynomial
from symresp.reading.regions import require_causal
from symresp.reading.scope import Scope
from symresp.reading.sympy_systems import is_sympy_system, single_transform
from symresp.scalars import elementary
from symresp.scalars.polynomials import X
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Role, Sum

_E = Constant("e")


def _not_rational(node: Node, scope: Scope) -> UnsupportedError:
    s = scope.base.frequency.name
    if scope.base.is_discrete:
        return UnsupportedError(f"{quote(node)} is not rational in {s}, so it has no closed form here")
    return UnsupportedError(
        f"{quote(node)} is neither rational in {s} nor a delay exp(-τ{s}), so it has no closed form here"
    )


def _delays(function: str, argument: Part, node: Node, scope: Scope) -> Transform:
    """exp, cosh or sinh of a linear argument."""
    line = as_polynomial(argument)
    if line is None or line.degree() > 1 or function in ("sin", "cos") or (scope.base.is_discrete and line[1]):
        raise _not_rational(node, scope)
    terms = []
    for part in EXPONENTIAL_FORMS[function]:
        gain = part.weight * elementary.exp(line[0] * part.rate, scope.sign)
        terms.append((-line[1] * part.rate, RationalFunction(gain)))
    return Transform(DelaySum(terms))


def _power(node: Power, scope: Scope) -> Part:
    if node.base == _E:
        return _part(tree.call("exp", node.exponent), scope)
    base = _part(node.base, scope)
    exponent = _part(node.exponent, scope)
    if isinstance(base, SCALARS):
        if isinstance(exponent, SCALARS):
            return elementary.power(base, exponent, scope.sign)
        return _delays("exp", multiply([exponent, elementary.log(base)]), node, scope)
    if not isinstance(exponent, fmpq) or exponent.q != 1:
        raise _not_rational(node, scope)
    power = int(exponent.p)
    limits.DEGREE.check(abs(power))
    if base is X and power >= 0:
        return X**power
    if isinstance(base, Transform):
        return base**power
    return as_rational(base) ** power


def _product(factors: tuple[Node, ...], scope: Scope) -> Part:
    """SymPy writes a quotient as a product with negative powers, which are put below the line again."""
    above = []
    below = []
    for factor in factors:
        match factor:
            case Power(base, Neg(Number() as exponent)):
                below.append(_power(Power(base, exponent), scope))
            case _:
                above.append(_part(factor, scope))
    if not below:
        return multiply(above)
    return divide(multiply(above), multiply(below))


def _function(node: Call, scope: Scope) -> Part:
    if not tree.mentions(node, scope.base.frequency.name) and node.function not in EXPONENTIAL_FORMS:
        return constant(node, scope)
    if node.function == "coth":
        return _part(Ratio(Call("cosh", node.arguments), Call("sinh", node.arguments)), scope)
    if node.function == "tanh":
        return _part(Ratio(Call("sinh", node.arguments), Call("cosh", node.arguments)), scope)
    if node.function not in EXPONENTIAL_FORMS:
        raise _not_rational(node, scope)
    argument = _part(node.arguments[0], scope)
    if isinstance(argument, SCALARS):
        return apply_function(node.function, [argument], scope)
    return _delays(node.function, argument, node, scope)


def _part(node: Node, scope: Scope) -> Part:
    if isinstance(node, Number):
        return constant(node, scope) if node.text else node.value
    if isinstance(node, Name) and node.name == scope.base.frequency.name:
        return X
    match node:
        case Name(scope.base.time.name):
            raise InvalidError(
                f"a transform is a function of {scope.base.frequency.name}, but this has {node.name} in it; "
                "for a function of time, use signal()"
            )
        case Sum(terms):
            return add([_part(term, scope) for term in terms])
        case Product(factors):
            return _product(factors, scope)
        case Power():
            return _power(node, scope)
        case Neg(operand):
            return -_part(operand, scope)
        case Ratio(top, bottom):
            return divide(_part(top, scope), _part(bottom, scope))
        case Call():
            return _function(node, scope)
    return constant(node, scope)


def _with_claims(node: Node, scope: Scope) -> Transform:
    """A transform that is said to equal others, or to converge in a region."""
    first, *others = tree.children(node)
    transform = transform_of(first, scope)
    for other in others:
        if tree.is_call(node, "region"):
            require_causal(other, transform, scope)
        elif (transform + -transform_of(other, scope)).top:
            raise InvalidError(f"{quote(first)} and {quote(other)} are not equal; give one formula")
    return transform


def transform_of(node: Node, scope: Scope) -> Transform:
    """The exact value of a tree in the frequency variable, in the factors in which it is written."""
    if tree.is_call(node, "chain", "region"):
        return _with_claims(node, scope)
    scope.share_field(tree.names(node) - scope.base.variables)
    transform = as_transform(_part(node, scope))
    for _, function in (*transform.top, *transform.bottom):
        check_size(function.top)
        check_size(function.bottom)
    return transform


def _in_own_variable(node: Node, scope: Scope) -> Node:
    typed = tree.variable_of(node, Role.FREQUENCY)
    if typed is None or typed == scope.base.frequency:
        return node
    if typed.name == "z":
        scope.adopt(DISCRETE)
        return node
    if scope.base.is_discrete:
        raise InvalidError("the text is in s, but time is discrete here; write it in z, or sample it with c2d()")
    return tree.rename(node, {typed.name: scope.base.frequency})


def adopt_variable_of(value: object, scope: Scope) -> Scope:
    """Make the one variable of this text stand in for s, as partial fractions allow, and return the scope."""
    letter = rational_variable(value, scope.parameters) if isinstance(value, str) else "s"
    if letter not in ("s", "S", "p"):
        scope.adopt(scope.base.with_variables(time="tau" if letter == "t" else None, frequency=letter))
    return scope


def _foreign_transform(value: object, scope: Scope) -> Transform | None:
    """A polynomial of NumPy, or a system of SymPy. None for anything else."""
    if is_numpy_polynomial(value):
        return Transform.of(RationalFunction.of(read_numpy_polynomial(value, scope)))
    if is_sympy_system(value):
        return single_transform(value, lambda expr: transform_of(scope.tree(expr, parse_transform), scope), scope)
    return None


def transform_tree_of(value: object, scope: Scope) -> Node:
    """The tree of a transform. A SymPy expression follows the same rules on its variable as text."""
    foreign = _foreign_transform(value, scope)
    if foreign is not None:
        return quotient_tree(foreign, scope.base, Numerals())
    parse = partial(parse_transform, variable=scope.base.frequency.name, may_be_z=not scope.is_continuous)
    node = without_restrictions(scope.tree(value, parse), scope)
    if isinstance(value, str):
        return _in_own_variable(node, scope)
    names = tree.names(node)
    if not names or scope.base.frequency.name in names:
        return node
    for variable in ("S", "p"):
        if variable in names - scope.parameters:
            del scope.symbols[variable]
            return tree.rename(node, {variable: scope.base.frequency})
    if DISCRETE.frequency.name in names - scope.parameters:
        scope.adopt(DISCRETE)
        return DISCRETE.marked(node)
    refuse_other_variable(node, scope.parameters)
    return node


def include_model(model: ExactSignal | ExactSystem, scope: Scope) -> Scope:
    """Merge a model's context into the scope, and return the scope. A plain gain fits either kind of time."""
    transform = model.transform
    has_variable = transform.is_loop or any(delay or x.top or x.bottom for delay, x in transform.top)
    is_gain = isinstance(model, ExactSystem) and model.base == CONTINUOUS and not has_variable
    scope.include(model.context, adopts_base=not is_gain)
    return scope


def read_transform(value: object, scope: Scope) -> Transform:
    """Read a transform from text, SymPy or a number, or take it from a signal or a transfer function."""
    model = model_of(value) if isinstance(value, Wrapper) else None
    if isinstance(model, ForwardTransform):
        model = model.signal
    if isinstance(model, ExactSignal | ExactSystem):
        include_model(model, scope)
        return model.transform
    return _foreign_transform(value, scope) or transform_of(transform_tree_of(value, scope), scope)


def read_operand(value: object, scope: Scope) -> Transform:
    """Read one side of a connection of systems. A SymPy expression without s is a gain, whatever its symbols."""
    if isinstance(value, Wrapper) and isinstance(model_of(value), ExactSignal):
        raise WrongTypeError("a signal is not a system; to pass it through one, use G.response(signal)")
    if bridge.is_sympy(value) and not is_sympy_system(value):
        return transform_of(scope.tree(value, parse_transform), scope)
    return read_transform(value, scope)
