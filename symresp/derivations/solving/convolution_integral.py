"""The convolution of two signals, worked out as an integral."""

from __future__ import annotations

from math import factorial

from flint import fmpq

from symresp.derivations.solving.operators import as_one_formula
from symresp.derivations.solving.waves import dot_product, transform_formula, wave_formula
from symresp.derivations.writing.notation import behind_number, distinct, equation
from symresp.derivations.writing.page import Page
from symresp.errors import UnsupportedError
from symresp.model.transform import Transform
from symresp.model.waveform import Waveform
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.polynomials import X, reflect
from symresp.scalars.properties import J, apparent_sign, conjugate, conjugate_poly, real_and_imaginary
from symresp.signals.operations import waveform_of_signal
from symresp.syntax import tree
from symresp.syntax.tree import Neg, Node, Sum, call


def _separated(kernel: Waveform) -> list[tuple[Waveform, Waveform]]:
    """The pairs a, b for which kernel(t - τ) is Σ a(t)·b(τ). Conjugate poles give a cosine and a sine."""
    pairs = []
    for pole, p in kernel.lasting.items():
        frequency = real_and_imaginary(pole).imaginary
        is_paired = bool(frequency) and kernel.lasting.get(conjugate(pole)) == conjugate_poly(p)
        if is_paired and apparent_sign(frequency) < 0:
            continue
        for power in range(p.degree() + 1):
            share = reflect(p) * fmpq(1, factorial(power))
            outer, inner = Waveform.term(X**power, pole), Waveform.term(share, -pole)
            if is_paired:
                other, mirrored = (
                    Waveform.term(X**power, conjugate(pole)),
                    Waveform.term(conjugate_poly(share), -conjugate(pole)),
                )
                pairs.append((Waveform.sum([outer, other]).scaled(fmpq(1, 2)), Waveform.sum([inner, mirrored])))
                pairs.append(((outer - other).scaled(1 / (2 * J)), (inner - mirrored).scaled(J)))
            else:
                pairs.append((outer, inner))
            p = p.derivative()
    return [(outer, inner) for outer, inner in pairs if inner.pieces]


def _kept_together(factor: Node) -> Node:
    """A later factor of a product, in brackets if it begins with a sign or a number."""
    return factor if behind_number(tree.ONE, factor)[0] == tree.ONE else call("group", factor)


def _apart(first: Node, second: Node) -> Node:
    return tree.multiply(behind_number(first, second))


def integrate_convolution(page: Page, label: Node, first: Waveform, second: Waveform) -> Transform:
    """Write the integral and its value, ending a sentence that is open. Return the transform of that value."""
    kernel, other = as_one_formula(first), second
    if kernel is None:
        kernel, other = as_one_formula(second), first
    if page.base.is_discrete or kernel is None or other.impulses or other.roots:
        raise UnsupportedError(
            "the route convolution needs continuous time, no impulse, and one signal that never switches; "
            "take the route transform"
        )
    scope, time, dummy = Scope(page.context), page.base.time, page.dummy

    def at(wave: Waveform, argument: Node) -> Node:
        return tree.rename(wave_formula(page, wave), {time.name: argument})

    def integral(integrand: Node) -> Node:
        signed = call("integral", tree.unsigned(integrand), dummy, tree.ZERO, time)
        return Neg(signed) if isinstance(integrand, Neg) else signed

    outers, inners = zip(*_separated(kernel))
    integrands = [inner.times(other, scope) for inner in inners]
    transforms = [Transform(wave.transform(page.base)) * Transform.monomial(-1) for wave in integrands]
    values = [waveform_of_signal(exact_signal(x, page.context), scope, "a worked solution") for x in transforms]
    result = Transform(dot_product(outers, values, page.context).transform(page.base))
    factors = [wave_formula(page, outer) for outer in outers]
    whole = integral(tree.multiply([at(kernel, Sum((time, Neg(dummy)))), _kept_together(at(other, dummy))]))
    split = tree.add(tree.multiply([a, integral(at(wave, dummy))]) for a, wave in zip(factors, integrands))
    worked = tree.add(_apart(a, transform_formula(page, value)) for a, value in zip(factors, transforms))
    page.show(equation(label, whole))
    if tree.mentions(wave_formula(page, kernel), time.name):
        page.say("Expand the first factor, take out what does not depend on {}, and integrate:", dummy)
    else:
        page.say("Integrate:")
    page.show(equation(label, *distinct(*([] if split == whole else [split]), worked, transform_formula(page, result))))
    return result
