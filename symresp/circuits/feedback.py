"""Whether ideal operational amplifiers have the negative feedback that lets their inputs meet.

A real amplifier integrates the difference of its inputs, very fast. With the outputs y taken as sources, that gives
y′ ∝ -M·y, where M is what the circuit feeds back at high frequencies. No real eigenvalue of M may be zero or negative.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq, fmpq_mat

from symresp.circuits.network import OPAMP, Element, names_of
from symresp.circuits.nodal import INPUT, RATE, STATE, Laws, Variable, reduced_by, solved_for, voltage
from symresp.errors import InvalidError
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.precision import precision

_HIGH_FREQUENCY = fmpq(10**40)
_TRIALS = 12


def _rational(value: Scalar, point: dict[str, fmpq]) -> fmpq:
    if isinstance(value, fmpq):
        return value
    with precision(64):
        return enclose(value, point).real.mid().fmpq()


def _fed_back(laws: Laws, amplifiers: Sequence[Element], point: dict[str, fmpq]) -> fmpq_mat:
    """M, at one point of the parameters."""
    elements = [replace(x, value=_rational(x.value, point)) if x.kind in "RLCKEFGH" else x for x in laws.elements]
    opened = [replace(x, kind="V") if x.kind == OPAMP else x for x in elements]
    rows = Laws(opened, laws.closed, laws.context).equations()
    rows += [{Variable(RATE, x.name): fmpq(1), Variable(STATE, x.name): -_HIGH_FREQUENCY} for x in opened if x.stores]
    rows += [{Variable(INPUT, x.name): fmpq(1)} for x in elements if x.is_source]
    outputs = [Variable(INPUT, x.name) for x in amplifiers]
    solved = solved_for(({key: _rational(weight, point) for key, weight in row.items()} for row in rows), outputs)
    differences = [reduced_by(solved, voltage(x.nodes[3], x.nodes[2])) for x in amplifiers]
    return fmpq_mat([[_rational(form.get(y, fmpq(0)), point) for y in outputs] for form in differences])


def _is_negative(fed_back: fmpq_mat) -> bool:
    """By Descartes' rule, det(λ + M) has no root λ ≥ 0 if its coefficients keep their sign."""
    coefficients = (-fed_back).charpoly().coeffs()
    return coefficients[0] > 0 and all(c >= 0 for c in coefficients)


def check_feedback(laws: Laws, when: str) -> None:
    """Refuse amplifiers whose feedback is not negative. With symbols, it must be so for some of their values."""
    amplifiers = [element for element in laws.elements if element.kind == OPAMP]
    if not amplifiers:
        return
    names = parameters_of(element.value for element in laws.elements)
    blamed = amplifiers
    for count in (1, _TRIALS):
        for point in laws.context.assumptions.points(names, count):
            fed_back = _fed_back(laws, amplifiers, point)
            if _is_negative(fed_back):
                return
            blamed = [x for index, x in enumerate(amplifiers) if fed_back[index, index] <= 0] or amplifiers
    raise InvalidError(
        f"there is no negative feedback around {names_of(blamed)}{when}, so a real amplifier would saturate; "
        "the order of the nodes is out, reference, opamp, plus, minus"
    )
