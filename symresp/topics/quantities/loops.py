"""The quantities of an open loop. Margins, Nyquist's counts and error constants are known whichever was asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial

from flint import fmpq

from symresp.checking.claims.names import Quantities, Solver
from symresp.checking.comparing.answer import Answer
from symresp.checking.quantities.quantity import Either, Quantity
from symresp.checking.quantities.values import Several, value_quantity
from symresp.checking.quantities.words import Fact
from symresp.checking.verdict import Verdict
from symresp.control.damping import Damping, ExactDamping
from symresp.control.gains import gains_for_gain_margin, gains_for_phase_margin, values_for_error
from symresp.control.margins import Crossover, ExactMargins, Margins
from symresp.control.nyquist import ExactNyquist, Nyquist
from symresp.control.root_locus import Directions, RootLocus
from symresp.control.steady_errors import INPUTS, ErrorConstants, ExactErrors
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.system import ExactSystem
from symresp.model.transform import UNITY, Transform, closed_loop
from symresp.model.wrapper import model_of
from symresp.parsing.claims.nodes import Reach
from symresp.syntax.tree import Node
from symresp.systems.numbers.values import INFINITY, NOUGHT, Exact, Value, affine, order, parts
from symresp.topics.quantities.characteristics import of_damping
from symresp.topics.quantities.design import Unnamed, of_stability
from symresp.topics.quantities.naming import name_it, of_several
from symresp.topics.quantities.roots import damping_solver
from symresp.topics.quantities.values import STABLE, UNSTABLE

_CONSTANT_WORDS = ("position", "velocity", "acceleration")
_ERROR_WORDS = (("step",), ("ramp",), ("parabola", "parabolic"))


def _margin(name: str, unit: str, nearest: Crossover | None, every: list[Crossover]) -> Quantity:
    others = [(one.margin, "the margin at another crossover") for one in every if one is not nearest]
    return value_quantity(name, nearest.margin if nearest else INFINITY, unit, others)


def _crossover(name: str, nearest: Crossover | None, every: list[Crossover]) -> Quantity:
    if nearest is None:
        return Several(name, [], "rad/s")
    others = [(one.frequency, "a crossover that is further from instability") for one in every if one is not nearest]
    return value_quantity(name, nearest.frequency, "rad/s", others)


def _define_margins(known: Quantities, margins: Callable[[], ExactMargins]) -> None:
    def phase_crossover() -> Quantity:
        return _crossover("the phase crossover", margins().nearest_gain, margins().gain_margins)

    def gain_crossover() -> Quantity:
        return _crossover("the gain crossover", margins().nearest_phase, margins().phase_margins)

    def gain_margin() -> Quantity:
        return _margin("the gain margin", "gain", margins().nearest_gain, margins().gain_margins)

    def phase_margin() -> Quantity:
        return _margin("the phase margin", "°", margins().nearest_phase, margins().phase_margins)

    name_it(
        known,
        "GM G_M G_m g_m A_m K_g",
        "gain margin, GM",
        gain_margin,
        Solver("gain", lambda name, level: gains_for_gain_margin(margins(), name, level)),
    )
    name_it(
        known,
        "PM P_M Phi_M Phi_m phi_m phi_M varphi_m gamma",
        "phase margin, PM",
        phase_margin,
        Solver("°", lambda name, level: gains_for_phase_margin(margins(), name, level)),
    )
    name_it(
        known, "omega_pc omega_180 omega_pi omega_GM", "phase crossover, phase crossover frequency", phase_crossover
    )
    words = "gain crossover, gain crossover frequency, crossover frequency"
    name_it(known, "omega_gc omega_c omega_PM", words, gain_crossover)
    for name in ("omega_p", "omega_g", "omega_cp", "omega_cg"):  # books differ on which is which
        known.define(name, lambda: Either(phase_crossover(), gain_crossover()))


def _count(name: str, count: int | None, has_rival: bool = False) -> Quantity:
    if count is None:
        raise InvalidError(f"the curve goes through -1, so {name} is not defined")
    rivals = [(Exact(fmpq(-count)), "the count if counterclockwise is positive")] if has_rival else []
    return value_quantity(name, Exact(fmpq(count)), rivals=rivals)


def _stability(model: ExactNyquist, word: str) -> Quantity:
    """Without a delay, the region of Routh's test. A statement on it is about the closed loop."""
    if not model.delay and model.characteristic.degree() == model.function.order:
        return of_stability(replace(model.closed, system=replace(model.closed.system, context=model.context)), None)[
            word
        ]
    return Fact("the condition", model.stable == (word == "stable"), "stable" if model.stable else "not stable")


def define_stability(known: Quantities, model: Callable[[], ExactNyquist]) -> None:
    """The words for whether the closed loop is stable."""
    for words, word in ((STABLE, "stable"), (UNSTABLE, "unstable")):
        phrases = [f"{loop} is {word}" for loop in ("closed loop", "closed loop system", "loop")]
        phrases += ["closed loop is not stable"] if word == "unstable" else []
        known.describe(", ".join([words, *phrases]), partial(lambda word: _stability(model(), word), word))


def _define_counts(known: Quantities, model: Callable[[], ExactNyquist]) -> None:
    known.define("N", lambda: _count("N", model().encirclements, True), reach=Reach.ANYWHERE)
    known.describe("encirclements, number of encirclements", lambda: _count("N", model().encirclements, True))
    known.describe("clockwise encirclements", lambda: _count("N", model().encirclements))
    known.define("P", lambda: _count("P", model().open_poles.right), reach=Reach.ANYWHERE)
    known.define("Z", lambda: _count("Z", model().closed_unstable), reach=Reach.ANYWHERE)


def _error(model: ExactErrors, degree: int) -> Quantity:
    if not model.may_be_stable:
        raise InvalidError("the closed loop is not stable, so its error does not settle")
    return value_quantity(f"the error for a {INPUTS[degree]}", model.error_if_stable(degree))


def _define_errors(known: Quantities, model: Callable[[], ExactErrors]) -> None:
    name_it(known, "", "type, system type, type number", lambda: _count("the type", model().system_type))
    for degree, word in enumerate(_CONSTANT_WORDS):
        words = f"{word} constant, {word} error constant, static {word} error constant"
        name = f"K_{word[0]}"
        name_it(known, name, words, partial(lambda name, k: value_quantity(name, model().constant(k)), name, degree))
        words = ", ".join(f"{x} error, steady state {x} error" for x in _ERROR_WORDS[degree])
        name_it(
            known,
            f"e_{INPUTS[degree]}",
            words,
            partial(lambda k: _error(model(), k), degree),
            Solver("", partial(lambda k, name, level: values_for_error(model(), k, name, level), degree)),
        )

    def finite_error() -> Quantity:
        if model().system_type >= len(INPUTS):
            raise UnsupportedError("say for which input the error is, as in e_ramp = …")
        own = _error(model(), model().system_type)
        others = [(model().error_if_stable(k), f"the error for a {name}") for k, name in enumerate(INPUTS)]
        return value_quantity(own.name, model().error_if_stable(model().system_type), rivals=others)

    name_it(
        known,
        "e_ss",
        "steady state error",
        finite_error,
        Solver("", lambda name, level: values_for_error(model(), min(model().system_type, 2), name, level)),
    )


def _define_damping(known: Quantities, system: ExactSystem) -> None:
    """ζ is that of the closed loop."""

    def closed() -> ExactSystem:
        return ExactSystem(closed_loop(system.transform, Transform(UNITY), -1), system.context)

    solver = damping_solver(lambda: closed().over_denominator.den, system.context)
    name_it(known, "zeta", "damping ratio", lambda: of_damping(Damping(ExactDamping(closed())))["zeta"], solver)


def _of_loop(known: Quantities, system: ExactSystem) -> Quantities:
    margins, errors = cache(partial(ExactMargins, system)), cache(partial(ExactErrors, system))
    _define_margins(known, margins)
    _define_counts(known, errors)
    _define_errors(known, errors)
    define_stability(known, errors)
    _define_damping(known, system)
    return known


def of_margins(result: Margins) -> Quantities:
    """Either margin is an answer."""
    system = model_of(result).system
    return _of_loop(of_several(result, system, "GM = … or PM = …", [["the gain margin"], ["the phase margin"]]), system)


class _Verdict(Unnamed):
    """The subject of a question on stability, so that a bare range of a parameter is an answer."""

    def __init__(self, model: ExactNyquist, example: str) -> None:
        super().__init__("the condition", example)
        self._model = model

    def judge_statement(self, conditions: Sequence[Node], typed: Answer) -> Verdict:
        return _stability(self._model, "stable").judge_statement(conditions, typed)


def of_nyquist(result: Nyquist) -> Quantities:
    """Whether the closed loop is stable, or the number of its unstable poles."""
    model = model_of(result)
    known = of_several(result, model.system, "", [["the condition"], ["Z"]], _Verdict(model, "N = … or Z = …"))
    return _of_loop(known, model.system)


def of_errors(result: ErrorConstants) -> Quantities:
    """Any constant or error is an answer."""
    system = model_of(result).system
    asked = [["the type"], *([f"K_{x[0]}"] for x in _CONSTANT_WORDS), *([f"the error for a {x}"] for x in INPUTS)]
    return _of_loop(of_several(result, system, "K_v = … or e_ramp = …", asked), system)


def of_locus(result: RootLocus) -> Quantities:
    """Any feature of the locus is an answer. With a damping, the gain for it is."""
    locus = model_of(result)
    names = ["the centroid", "the angles of the asymptotes", "the breakaway points", "the critical gain"]
    names += ["the crossing frequency", "the angles of departure", "the angles of arrival", "the condition"]
    asked = [[name] for name in names] if locus.zeta is None else [["the gain"]]
    known = of_several(result, locus.system, "", asked, _Verdict(locus.with_gain, "centroid = … or breakaway = …"))
    gain_name = {locus.gain_name}  # a parameter in a range of stability, and a quantity once a damping fixes it
    parameters = known.context.names | gain_name if locus.zeta is None else known.context.names - gain_name
    known.context = replace(locus.with_gain.context if locus.zeta is None else known.context, names=parameters)
    assumptions = locus.assumptions

    def several(name: str, values: Callable[[], Sequence[Value]], unit: str = "") -> Callable[[], Quantity]:
        return lambda: Several(name, values(), unit, needs_all=name == names[1])

    def upper_angles(found: list[Directions]) -> list[Value]:
        upper = [one for one in found if order(parts(one.point)[1], NOUGHT, assumptions) > 0]
        return [affine(angle, fmpq(sign)) for one in upper for angle in one.angles for sign in (1, -1)]

    centroid = several(names[0], lambda: [locus.centroid] if locus.centroid else [])
    name_it(
        known, "sigma_a sigma_A sigma_c sigma_0", "centroid, asymptote centroid, centroid of the asymptotes", centroid
    )
    words = "angles, asymptote angles, angles of asymptotes, angles of the asymptotes, asymptotes"
    name_it(known, "theta_a theta_A phi_a phi_A", words, several(names[1], lambda: locus.angles, "°"))
    words = "breakaway, breakaway point, breakaway points, break in point, break in points, break points"
    name_it(known, "s_b sigma_b z_b", words, several(names[2], lambda: [one.point for one in locus.breakaways]))
    words = "critical gain, ultimate gain, crossing gain"
    gains = several(names[3], lambda: [one.gain for one in locus.crossings])
    name_it(known, "K_cr K_crit K_c K_u K_max", words, gains)
    frequencies = several(names[4], lambda: [one.frequency for one in locus.crossings], "rad/s")
    name_it(known, "omega omega_c omega_cr omega_u", "crossing frequency, frequency of oscillation", frequencies)
    words = "departure angle, departure angles, angle of departure, angles of departure"
    name_it(known, "theta_d theta_dep phi_d", words, several(names[5], lambda: upper_angles(locus.departures), "°"))
    words = "arrival angle, arrival angles, angle of arrival, angles of arrival"
    name_it(known, "theta_arr", words, several(names[6], lambda: upper_angles(locus.arrivals), "°"))
    if locus.zeta is not None:
        gain = several("the gain", lambda: [one.gain for one in locus.chosen])
        name_it(known, locus.gain_name, "gain", gain)
    define_stability(known, lambda: locus.with_gain)
    known.parameters = frozenset([locus.gain_name])
    _define_damping(known, locus.with_gain.system)
    return known
