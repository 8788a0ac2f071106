"""One side of an equation as a linear combination of signals, their derivatives and their integrals."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from flint import fmpq

from symresp import limits
from symresp.equations.integral_terms import RunningIntegral, has_signal
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.transform import NO_DELAY
from symresp.printing.messages import quote
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.constants import constant, whole_number
from symresp.reading.integrals import delay_of, has_integral
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of
from symresp.syntax.tree import Applied, Call, Constant, Neg, Node, Number, Power, Product, Ratio, Sum


class Occurrence(NamedTuple):
    """One term of an equation: varying·(kernel ⋆ a delayed derivative). A forcing term has only `varying`."""

    signal: str | None = None
    order: int = 0
    delay: Scalar = NO_DELAY
    varying: Node = tree.ONE
    kernel: Node | None = None  # None if the signal is under no integral
    is_differentiated: bool = False  # the integral is
    looks_back: bool = False  # the integral reaches to times before 0


Form = dict[Occurrence, Scalar]  # the weight of each


def combine(terms: Iterable[tuple[Occurrence, Scalar]]) -> Form:
    """The sum of weighted terms."""
    form: Form = {}
    for term, weight in terms:
        earlier = form.get(term)
        form[term] = weight if earlier is None else earlier + weight
    limits.TERMS.check(len(form) * 20)
    return form if all(form.values()) else {term: weight for term, weight in form.items() if weight}


def difference(left: Node, right: Node, scope: Scope) -> Form:
    """The left side of an equation minus the right."""
    return _sum([linear_form(left, scope), _negated(linear_form(right, scope))])


def _sum(forms: Iterable[Form]) -> Form:
    return combine(item for form in forms for item in form.items())


def _negated(form: Form) -> Form:
    return {term: -weight for term, weight in form.items()}


def _has_operator(node: Node) -> bool:
    return tree.D in tree.parts_of_kind(node, Constant)


def _varies(node: Node, scope: Scope) -> bool:
    if isinstance(node, Number):
        return False
    if tree.mentions(node, scope.base.time.name) or tree.variable_of(node, tree.Role.DUMMY):
        return True
    return tree.is_call(node, "diff") or has_integral(node)


def _nonlinear(node: Node) -> UnsupportedError:
    return UnsupportedError(f"the term {quote(node)} is nonlinear; symresp solves linear equations")


def _scaled(form: Form, factor: Node, scope: Scope) -> Form:
    gain: Scalar = fmpq(1)
    varying = []
    for part in factors_of(factor):
        if _varies(part, scope):
            varying.append(part)
        else:
            gain *= constant(part, scope)
    terms = []
    for term, weight in form.items():
        product = tree.multiply([*varying, term.varying])
        terms.append((term if product is term.varying else term._replace(varying=product), weight * gain))
    return combine(terms)


def _derivative(form: Form) -> Form:
    """The derivative of a linear form, by the product rule."""
    terms = []
    for term, weight in form.items():
        limits.DEGREE.check(term.order)
        if term.is_differentiated:
            raise UnsupportedError(f"an integral of {term.signal} may be differentiated only once; write that out")
        if term.kernel is not None:
            terms.append((term._replace(is_differentiated=True), weight))
        elif term.signal:
            terms.append((term._replace(order=term.order + 1), weight))
    for term, weight in form.items():
        if term.varying != tree.ONE:
            limits.NESTING.check(sum(tree.is_call(x, "diff") for x in tree.walk(term.varying)))
            terms.append((term._replace(varying=tree.call("diff", term.varying)), weight))
    return combine(terms)


def _apply(operator: Node, form: Form, scope: Scope) -> Form:
    """Apply a polynomial in D, whose coefficients may vary."""
    if not _has_operator(operator):
        return _scaled(form, operator, scope)
    match operator:
        case tree.D:
            return _derivative(form)
        case Neg(operand):
            return _negated(_apply(operand, form, scope))
        case Sum(terms):
            return _sum(_apply(term, form, scope) for term in terms)
        case Product(factors):
            for factor in reversed(factors):
                form = _apply(factor, form, scope)
            return form
        case Ratio(top, bottom) if not _has_operator(bottom):
            return _scaled(_apply(top, form, scope), Ratio(tree.ONE, bottom), scope)
        case Power(base, exponent):
            for _ in range(whole_number(constant(exponent, scope), "a power of D")):
                form = _apply(base, form, scope)
            return form
    raise UnsupportedError(f"{quote(operator)} is not a polynomial in D")


def _delay(node: Applied, scope: Scope) -> Scalar:
    time = scope.base.time
    if node.argument is None or node.argument == time:
        return NO_DELAY
    if not tree.mentions(node.argument, time.name):
        raise InvalidError(
            f"{quote(node)} is a value at one instant; give it as a condition of its own, as in y(0) = 1"
        )
    delay = delay_of(node.argument, scope)
    if delay is None:
        raise UnsupportedError(f"{quote(node)} is not a signal at {time.name} or at {time.name} minus a delay")
    return delay if scope.base.is_discrete else scope.delay(delay)  # a recurrence may have advances


def _convolved(term: Occurrence, kernel: Node) -> Occurrence:
    """A term convolved with a kernel. Its `varying` must be 1, unless it is a forcing term."""
    if term.signal is None:
        return Occurrence(varying=tree.call("convolve", kernel, term.varying))
    if term.kernel is not None:
        kernel = tree.call("convolve", kernel, term.kernel)
    return term._replace(kernel=kernel)


def _convolution(node: Call, scope: Scope) -> Form:
    kernel, operand = sorted(node.arguments, key=has_signal)
    if has_signal(kernel):
        raise _nonlinear(node)
    form = linear_form(operand, scope)
    if any(term.signal and term.varying != tree.ONE for term in form):
        raise UnsupportedError(f"in {quote(node)}, a signal has a coefficient that varies")
    return combine((_convolved(term, kernel), weight) for term, weight in form.items())


def _integral(node: Call, outside: list[Node], scope: Scope) -> Form:
    """The integral times the factors outside it, which may complete its kernel, as in eᵗ·∫ e^(-τ)·y(τ) dτ."""
    integral = RunningIntegral(node, scope)
    multipliers: dict[Occurrence, list[Node]] = {}
    for part in integral.summands():
        for term, weight in linear_form(part, scope).items():
            multiplier = tree.multiply([scalar_tree(weight), *outside, term.varying])
            multipliers.setdefault(term._replace(varying=tree.ONE), []).append(multiplier)
    terms = []
    for term, parts in multipliers.items():
        if term.signal is None:
            found = Occurrence(varying=integral.of(tree.add(parts)))
        else:
            found = _convolved(term, integral.kernel(tree.add(parts)))
            found = found._replace(looks_back=term.looks_back or integral.looks_back)
        terms.append((found, fmpq(1)))
    return combine(terms)


def _product(node: Product, scope: Scope) -> Form:
    """What stands left of the signal acts on it as an operator."""
    places = [place for place, factor in enumerate(node.factors) if has_signal(factor)]
    if len(places) > 1:
        raise _nonlinear(node)
    place = places[0] if places else len(node.factors) - 1
    left, operand, right = node.factors[:place], node.factors[place], node.factors[place + 1 :]
    if any(map(_has_operator, right)):
        raise _idle_operator(node)
    if isinstance(operand, Call) and operand.function == "integral" and places and not _has_operator(node):
        return _integral(operand, [*left, *right], scope)
    form = linear_form(operand, scope)
    if right:
        form = _scaled(form, tree.multiply(right), scope)
    return _apply(Product(left), form, scope) if left else form


def _idle_operator(node: Node) -> InvalidError:
    return InvalidError(f"in {quote(node)}, the operator D has nothing to act on")


def linear_form(node: Node, scope: Scope) -> Form:
    """A tree as a sum of weighted terms. A nonlinear one is refused."""
    if isinstance(node, Sum):
        return _sum(linear_form(term, scope) for term in node.terms)
    if isinstance(node, Neg):
        return _negated(linear_form(node.operand, scope))
    if isinstance(node, Applied):
        return {Occurrence(node.name, node.order, _delay(node, scope)): fmpq(1)}
    if not has_signal(node) and not _has_operator(node):
        return _scaled({Occurrence(): fmpq(1)}, node, scope)
    match node:
        case Ratio(top, bottom) if not has_signal(bottom) and not _has_operator(bottom):
            return _scaled(linear_form(top, scope), Ratio(tree.ONE, bottom), scope)
        case Call("diff", (inside,)):
            return _derivative(linear_form(inside, scope))
        case Call("integral"):
            return _integral(node, [], scope)
        case Call("convolve"):
            return _convolution(node, scope)
        case Product():
            return _product(node, scope)
    raise _nonlinear(node) if has_signal(node) else _idle_operator(node)
