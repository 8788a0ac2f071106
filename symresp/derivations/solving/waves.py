"""Sums of modes as functions of time, for the methods that integrate them and need no transform."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.derivations.writing.page import Page
from symresp.errors import UnsupportedError
from symresp.model.context import Context
from symresp.model.terms import Term
from symresp.model.transform import Transform
from symresp.model.waveform import Waveform
from symresp.printing.formulas.vectors import vector_tree
from symresp.printing.results.signals import formula_of
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.polynomials import ZERO, Poly, X, coefficients_of, poly, reflect
from symresp.syntax.tree import Node


def wave_of(function: RationalFunction, context: Context) -> Waveform:
    """The modes of a transform, without its impulses. Raises if a pole has no closed form."""
    term = Term.of(function, context)
    found = [term.modes(index) for index in range(len(term.fractions.factors))]
    if None in found:
        raise UnsupportedError("this route needs roots in closed form; take the route transform")
    return Waveform.sum([Waveform.term(p, pole) for modes in found for pole, p in modes or ()])


def transform_formula(page: Page, transform: Transform) -> Node:
    """The formula in time of a step on the way to the result."""
    style = page.style.but(name=None, causal=False, form="sincos", digits=page.digits, exact=page.digits is None)
    if page.context.decimal and not page.style.exact:
        style = style.but(exact=False)
    return formula_of(exact_signal(transform, page.context), style).node


def wave_formula(page: Page, wave: Waveform) -> Node:
    """The formula of a waveform from time 0 on."""
    return transform_formula(page, Transform(wave.transform(page.base)))


def vector_formula(page: Page, waves: Iterable[Waveform]) -> Node:
    """The formula of a vector of waveforms, as a sum of modes with vectors for weights."""
    signals = [exact_signal(Transform(wave.transform(page.base)), page.context) for wave in waves]
    return vector_tree(signals, page.style.but(causal=False, form=None), page.numerals)


def dot_product(left: Iterable[Waveform], right: Iterable[Waveform], context: Context) -> Waveform:
    """The sum of the products of two lists of waveforms."""
    return Waveform.sum([a.times(b, Scope(context)) for a, b in zip(left, right, strict=True)])


def reversed_in_time(wave: Waveform) -> Waveform:
    """f(-t), for a sum of modes."""
    return Waveform.sum([Waveform.term(reflect(p), -pole) for pole, p in wave.lasting.items()])


def antiderivative(wave: Waveform) -> Waveform:
    """The integral of a sum of modes that has no constant term."""
    terms = []
    for pole, p in wave.lasting.items():
        integral: Poly = ZERO
        if not pole:
            integral = X * poly([c * fmpq(1, k) for k, c in enumerate(coefficients_of(p), 1)])
        while pole and not p.is_zero():  # by parts
            integral += p * (1 / pole)
            p = p.derivative() * (-1 / pole)
        terms.append(Waveform.term(integral, pole))
    return Waveform.sum(terms)
