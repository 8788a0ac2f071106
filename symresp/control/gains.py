"""The gains that give a loop a margin, a damping or a steady-state error."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from flint import fmpq

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.control.loop import Loop
from symresp.control.margins import ExactMargins, inverse_size
from symresp.control.root_locus import ExactLocus
from symresp.control.steady_errors import ExactErrors
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.system import ExactSystem
from symresp.model.transform import Transform
from symresp.numeric.balls import midpoint
from symresp.scalars.elementary import exp, substitute
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.polynomials import Poly, X, coefficients_of, evaluate, poly
from symresp.scalars.properties import PI, J, as_fraction_in, constant_sign, real_and_imaginary
from symresp.systems.numbers.roots import positive_roots, quotient_at, real_roots, sign_at
from symresp.systems.numbers.values import (
    Exact,
    Value,
    affine,
    needs_values,
    order,
    proved,
    rising,
    square_root,
)

_DIGITS = 60  # to which a gain without a closed form is put into the loop, to see which crossover is the nearest


def _scaled(loop: ExactMargins, gain: Scalar) -> ExactMargins:
    return ExactMargins(ExactSystem(Transform.of(loop.function.scaled(gain).primitive, loop.delay), loop.context))


def _without(loop: ExactMargins, name: str) -> ExactMargins:
    """The loop with the value 1 for its gain."""
    shape = _scaled(loop, 1 / parameter(name))
    if name in shape.system.transform.parameters:
        raise InvalidError(f"a margin is solved only for a factor of the whole loop, which {name} is not")
    return shape


def _with_gain(shape: ExactMargins, gain: Value) -> ExactMargins:
    if gain.parameters or isinstance(gain.exact, fmpq):
        if gain.exact is None:
            raise needs_values(gain.parameters)
        return _scaled(shape, gain.exact)
    return _scaled(shape, midpoint(proved(gain, _DIGITS).real))


def _is_about(margin: Value, wanted: Scalar) -> bool:
    if margin.parameters:
        return margin.exact == wanted
    return abs(float(margin) - float(Exact(wanted))) <= 1e-13 * (1 + abs(float(margin)))


def _distinct(gains: list[Value], shape: Loop) -> list[Value]:
    ordered = rising((((gain,), gain) for gain in gains), shape.assumptions)
    return [x for k, x in enumerate(ordered) if not k or order(ordered[k - 1], x, shape.assumptions)]


def _delayed_gains(shape: ExactMargins, half_turns: fmpq) -> Iterator[Value]:
    """1/|L| at each frequency with this phase, until more gain can only add unstable poles."""
    turns = [square_root(x, shape.assumptions) for x in positive_roots(shape.axis.size_slope, shape.assumptions)]
    turns.append(square_root(shape.phase.last_turn, shape.assumptions))
    if not shape.function.relative_degree:
        raise InvalidError("behind a delay, a margin is solved for the gain only if the loop is strictly proper")
    for count, omega in enumerate(shape.phase.frequencies_at(half_turns)):
        limits.CROSSOVERS.check(count)
        gain = inverse_size(shape, omega)
        if all(order(omega, turn, shape.assumptions) > 0 for turn in turns):
            beyond = _with_gain(shape, affine(gain, fmpq(1001, 1000)))
            last = square_root(beyond.unit_gains[0], shape.assumptions)
            if beyond.closed_unstable and all(order(last, turn, shape.assumptions) > 0 for turn in turns):
                yield gain
                return
        yield gain


def gains_for_gain_margin(loop: ExactMargins, name: str, wanted: Scalar) -> list[Value]:
    """The positive gains at which the closed loop is stable, or for a margin of 1 on the edge, and has this margin."""
    shape = _without(loop, name)
    if constant_sign(wanted) <= 0:
        return []
    if shape.delay:
        critical = list(_delayed_gains(shape, fmpq(1)))
        critical += [Exact(-1 / x) for x in [shape.at_start] if x is not None and constant_sign(x) < 0]
    else:
        critical = [margin for _, margin in shape.gain_margins]
    found = []
    for gain in (affine(x, 1 / wanted) for x in critical):
        if wanted == 1:
            found.append(gain)
        elif (trial := _with_gain(shape, gain)).stable and trial.nearest_gain:
            found += [gain] if _is_about(trial.nearest_gain.margin, wanted) else []
    return _distinct(found, shape)


def _gains_at_angle(shape: ExactMargins, degrees: Scalar) -> list[Value]:
    """1/|L| wherever -L has this angle."""
    if shape.delay:
        if not isinstance(degrees, fmpq):
            raise InvalidError("behind a delay, give the phase margin as a plain number of degrees")
        return list(_delayed_gains(shape, degrees / 180 + 1))
    cosine, sine = real_and_imaginary(exp(J * PI * degrees / 180))
    real, imaginary, above, below = (evaluate(p, X * X) for p in shape.axis)
    across, along = X * imaginary * cosine - real * sine, real * cosine + X * imaginary * sine
    if across.is_zero():
        raise InvalidError("the phase is the same at all frequencies, so every gain gives this phase margin")
    places = [nu for nu in positive_roots(across, shape.assumptions) if sign_at(along, nu, shape.assumptions) < 0]
    return [square_root(quotient_at(below, above, nu), shape.assumptions) for nu in places]


def gains_for_phase_margin(loop: ExactMargins, name: str, degrees: Scalar) -> list[Value]:
    """The positive gains at which the closed loop is stable, or for a margin of 0 on the edge, and has this margin."""
    if not degrees:
        return gains_for_gain_margin(loop, name, fmpq(1))
    shape = _without(loop, name)
    if shape.system.transform.parameters:
        raise needs_values(shape.system.transform.parameters)
    found = []
    for gain in _gains_at_angle(shape, degrees):
        trial = _with_gain(shape, gain)
        if trial.stable and trial.nearest_phase and _is_about(trial.nearest_phase.margin, degrees):
            found.append(gain)
    return _distinct(found, shape)


def gains_for_damping(characteristic: Poly, context: Context, name: str, zeta: Scalar) -> list[Value]:
    """The positive values of a parameter at which a polynomial that is linear in it has roots with this damping."""
    bottom, at_one = (poly([substitute(c, {name: fmpq(k)}) for c in coefficients_of(characteristic)]) for k in (0, 1))
    top = at_one - bottom
    if top.is_zero() or not (bottom + top * poly([parameter(name)]) - characteristic).is_zero():
        raise InvalidError(f"a damping is solved for {name} only if the characteristic polynomial is linear in it")
    locus = ExactLocus(ExactSystem(Transform.of(RationalFunction.of(top, bottom)), context), name)
    return _distinct([one.gain for one in locus.with_damping(zeta)], locus)


def values_for_error(loop: ExactErrors, degree: int, name: str, wanted: Scalar) -> list[Value]:
    """The values of a parameter at which the closed loop is stable, and has this error for an input of a degree."""
    error = loop.error_if_stable(degree).exact
    gap = None if error is None else as_fraction_in(error - wanted, name)
    if error is not None and (gap is None or gap[0].is_zero()):
        raise InvalidError(f"the error does not fix {name}")
    found = []
    for value, _ in real_roots(gap[0], loop.context.assumptions) if gap else ():
        if value.exact is None:
            raise UnsupportedError(f"a value of {name} has no closed form, so stability cannot be proved there")
        transform = loop.system.transform.map(partial(substitute, values={name: value.exact}))
        found += [value] if ExactErrors(ExactSystem(transform, loop.context)).stable else []
    return found
