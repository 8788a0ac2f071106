"""Parts of a signal chosen by where its poles lie, and its value as time grows."""

from __future__ import annotations

from collections.abc import Sequence

from symresp.algebra.degeneracy import is_symbolic, lost_degrees, may_vanish
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location
from symresp.errors import InvalidError
from symresp.model.signal import ExactSignal
from symresp.model.terms import Term
from symresp.model.time_base import TimeBase
from symresp.model.transform import DelaySum
from symresp.model.waveform import Waveform, shifted
from symresp.printing.messages import describe, describe_poles
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, poly
from symresp.scalars.signs import NONZERO, Assumptions, Condition


def endless_terms(y: ExactSignal, purpose: str) -> Sequence[Term]:
    """The terms of a signal that is known for all time. The purpose begins the error otherwise."""
    if y.until is not None:
        raise InvalidError(
            f"{purpose} is not available: this signal is known only until {y.base.time.name} = {describe(y.until)}"
        )
    return y.terms


def impulsive_part(y: ExactSignal) -> ExactSignal:
    """The impulses alone. Where the order drops, a mode would become one."""
    terms = endless_terms(y, "the impulsive part")
    leading = [value for term in terms for value in lost_degrees(term.function)]
    same_order = [Condition(factor, NONZERO) for factor in may_vanish(leading, Assumptions())]
    impulses = DelaySum((term.delay, RationalFunction.of(term.fractions.polynomial)) for term in terms)
    return y.part(impulses, same_order)


def part_with_poles(y: ExactSignal, wanted: Location, purpose: str) -> ExactSignal:
    """The modes that decay, or those that last. A signal with growing ones is refused."""
    chosen = []
    relied_on: list[Condition] = []
    for term in endless_terms(y, purpose):
        for index, (factor, _) in enumerate(term.fractions.factors):
            location = y.base.locate(factor, y.context.assumptions)
            if location is Location.OTHER:
                poles = describe_poles(factor, y.base)
                raise InvalidError(f"there is no steady state: the signal grows, through {poles}")
            if is_symbolic(factor):
                relied_on += y.base.region_conditions(factor, location)
            if location is wanted:
                chosen.append((term.delay, term.part(index)))
    return y.part(DelaySum(chosen), relied_on)


def _no_final_value(factor: Poly, multiplicity: int, location: Location, base: TimeBase) -> InvalidError:
    is_repeated = multiplicity > 1 and location is Location.AXIS
    grows = location is Location.OTHER or is_repeated or factor == poly([-base.constant_pole, 1])
    behaviour = "grows without bound" if grows else "oscillates for ever"
    place = base.region_words(location)
    if is_repeated:
        place = f"repeated {place}"
    return InvalidError(
        f"there is no final value: the signal {behaviour}, through {describe_poles(factor, base)} ({place})"
    )


def final_value(y: ExactSignal) -> Scalar:
    """The limit for large times. Lasting modes may cancel between delays, as they do in a pulse."""
    if y.is_endless:
        raise InvalidError("there is no final value: the signal repeats for ever; see steady_state")
    lasting = []
    refusals: dict[Scalar, InvalidError] = {}
    for term in endless_terms(y, "the final value"):
        for index, (factor, multiplicity) in enumerate(term.fractions.factors):
            location = y.base.locate(factor, y.context.assumptions)
            if location is Location.LEFT:
                continue
            refusal = _no_final_value(factor, multiplicity, location, y.base)
            modes = term.modes(index)
            if modes is None:
                raise refusal
            lasting.append(Waveform({None: shifted(dict(modes), -term.delay, y.base)}))
            refusals |= {mode.pole: refusal for mode in modes}
    tail = Waveform.sum(lasting).lasting
    for pole, polynomial in tail.items():
        if pole != y.base.constant_pole or polynomial.degree() > 0:
            raise refusals[pole]
    return tail.get(y.base.constant_pole, ZERO)[0]
