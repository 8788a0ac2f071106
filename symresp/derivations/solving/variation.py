"""A particular solution by variation of parameters."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from symresp.algebra.echelon import Echelon
from symresp.derivations.solving.waves import (
    antiderivative,
    dot_product,
    reversed_in_time,
    vector_formula,
    wave_formula,
)
from symresp.derivations.writing.document import by_count
from symresp.derivations.writing.notation import behind_number, bold, equation, matrix
from symresp.derivations.writing.page import Page
from symresp.model.waveform import ORIGIN, Waveform, value_at
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.syntax import tree
from symresp.syntax.fractions import over, times
from symresp.syntax.letters import subscripted
from symresp.syntax.tree import Applied, Name, Node, Power, Product

Waves = Sequence[Waveform]


def _mixed(weights: Sequence[Scalar], waves: Waves) -> Waveform:
    return Waveform.sum(list(map(Waveform.scaled, waves, weights)))


def inverse_at_zero(page: Page, rows: Sequence[Waves]) -> list[list[Scalar]]:
    """The inverse of the value of a fundamental matrix at time 0."""
    size = len(rows)
    start = [[value_at(wave.lasting, ORIGIN, page.base) for wave in row] for row in rows]
    augmented = [[*row, *(fmpq(i == k) for k in range(size))] for i, row in enumerate(start)]
    return [row[size:] for row in Echelon(size, augmented).reduced().values()]


def _inverse(page: Page, rows: Sequence[Waves]) -> list[list[Waveform]]:
    """The inverse of a fundamental matrix X(t), which is X(0)⁻¹·X(-t)·X(0)⁻¹ as the coefficients are constant."""
    inverse = inverse_at_zero(page, rows)
    right = [[_mixed(weights, list(map(reversed_in_time, row))) for weights in zip(*inverse)] for row in rows]
    return [[_mixed(weights, entries) for entries in zip(*right)] for weights in inverse]


def vary_parameters(page: Page, name: str, label: str, modes: Waves, forcing: Waveform, lead: Scalar) -> Waveform:
    """Write the steps for one equation, whose highest derivative has the weight `lead`. Return the solution."""
    order, forcing = len(modes), forcing.scaled(1 / lead)
    rows = [list(modes)]
    while len(rows) < order:
        rows.append([wave.derivative() for wave in rows[-1]])
    if order == 1:
        bases, weights = [page.letters.fresh(subscripted(name, "1"))], [page.letters.fresh("v", "w", "q")]
    else:
        bases = [page.letters.fresh(subscripted(name, str(k))) for k in range(1, order + 1)]
        weights = page.letters.numbered(order, "u", "v", "w")
    right = wave_formula(page, forcing)

    def combination(weight_order: int, base_order: int) -> Node:
        return tree.add(Product((Applied(u, weight_order), Applied(y, base_order))) for u, y in zip(weights, bases))

    page.say("For a particular solution, let the {} vary: try", by_count(order, "constant", "constants"))
    page.say("{}, with", equation(Applied(label), combination(0, 0)))
    page.show(*(equation(Applied(y), wave_formula(page, wave)) for y, wave in zip(bases, modes)))
    demands = [equation(combination(1, k), right if k == order - 1 else tree.ZERO) for k in range(order)]
    page.say("This solves the equation{} if", "" if lead == 1 else ", divided by its leading coefficient,")
    page.show(*demands)
    rates = [row[-1].times(forcing, Scope(page.context)) for row in _inverse(page, rows)]
    steps: list[list[Node]] = [[] for _ in rates]
    if order == 2:
        wronskian, (first, second) = Name(page.letters.fresh("W", "Delta")), map(Applied, bases)
        value = dot_product(rows[0], [rows[1][1], rows[1][0].scaled(fmpq(-1))], page.context)
        cross = tree.add([Product((first, Applied(bases[1], 1))), tree.Neg(Product((Applied(bases[0], 1), second)))])
        page.say("By Cramer's rule, with the Wronskian {},", equation(wronskian, cross, wave_formula(page, value)))
        steps = [[over(times(*behind_number(y, right)), wronskian)] for y in (tree.Neg(second), first)]
    else:
        page.say("So" if order == 1 else "Solving these equations gives")
    page.show(*(equation(Applied(u, 1), *own, wave_formula(page, x)) for u, own, x in zip(weights, steps, rates)))
    integrals = list(map(antiderivative, rates))
    page.say("Integrating,")
    page.show(*(equation(Applied(u), wave_formula(page, x)) for u, x in zip(weights, integrals)), mark=",")
    particular = dot_product(integrals, modes, page.context)
    page.say("and so")
    page.show(equation(page.signal(label), combination(0, 0), wave_formula(page, particular)))
    return particular


def vary_vector(page: Page, label: Node, forcing_label: Node, modes: Sequence[Waves], forcing: Waves) -> list[Waveform]:
    """Write the steps for the system x′ = A·x + f, and return the entries of the solution."""
    rows = [list(row) for row in zip(*modes)]
    inverse = _inverse(page, rows)
    fundamental = Applied(page.letters.fresh("X", "Y", "Psi", "W"))
    weights = page.letters.fresh("w", "q", "c")
    unknown, slope, reciprocal = bold(Applied(weights)), bold(Applied(weights, 1)), Power(fundamental, tree.integer(-1))

    def entries(waves: Sequence[Waves]) -> Node:
        return matrix([wave_formula(page, wave) for wave in row] for row in waves)

    page.say("For a particular solution, let the constants vary.")
    page.say("The solutions above are the columns of a fundamental matrix,")
    page.show(equation(fundamental, entries(rows)), equation(reciprocal, entries(inverse)))
    rates = [dot_product(row, forcing, page.context) for row in inverse]
    page.say("Then {} solves the system if", Product((fundamental, unknown)))
    page.show(equation(slope, Product((reciprocal, forcing_label)), entries([[wave] for wave in rates])))
    integrals = list(map(antiderivative, rates))
    page.say("Integrating,")
    page.show(equation(unknown, entries([[wave] for wave in integrals])), mark=",")
    particular = [dot_product(row, integrals, page.context) for row in rows]
    page.say("and so")
    page.show(equation(label, Product((fundamental, unknown)), vector_formula(page, particular)))
    return particular
