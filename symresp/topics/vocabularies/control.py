"""The words of exercises on control: loops, the characteristics of a system, and state feedback."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from symresp.model.wrapper import model_of
from symresp.topics.words import SUBJECT, Asks, Holds, Loop, Sets, Subjects, Vocabulary

_SYSTEM: Subjects = ("transform", "equations")
_MATRIX: Subjects = ("matrix", "equations")


def _parts(loop: Loop, *pairs: tuple[str, str]) -> tuple[Asks, ...]:
    """Each phrase shows the whole result, and asks for one quantity of it."""
    units = {"db": "", "degree": ""}
    return tuple(
        Asks(phrases, _SYSTEM, quantity=quantity, loop=loop, is_whole=True, units=units) for phrases, quantity in pairs
    )


def _reaches(words: str, name: str) -> Holds:
    """The phrases that give a quantity the value which a parameter is to bring about."""
    phrases = [f"{words} {verb}" for verb in ("is", "equals", "equal to")]
    phrases += [
        f"{lead} {verb} {words} of" for lead in ("that", "which", "to") for verb in ("give", "yield", "achieve")
    ]
    phrases += [f"{lead} {words} of" for lead in ("has", "have", "for")]
    return Holds(" | ".join(phrases), f"{name} = {{value}}")


def _is_not_of_second_order(problem: Any) -> bool:
    return model_of(problem.result).whole is None


MARGINS = Vocabulary(
    asks=_parts(
        Loop.OPEN,
        ("gain margin", "gain margin"),
        ("phase margin", "phase margin"),
        ("gain and phase margin | phase and gain margin | stability margin", ""),
        ("phase crossover [frequency]", "phase crossover"),
        ("[gain] crossover frequency | gain crossover", "gain crossover"),
        ("[gain] [and] [phase] crossover frequencies | phase and gain crossover frequencies", ""),
    ),
    holds=(_reaches("phase margin", "PM"), _reaches("gain margin", "GM")),
)
NYQUIST = Vocabulary(
    asks=_parts(
        Loop.OPEN,
        ("nyquist plot | nyquist diagram | nyquist curve | nyquist locus | [direct] polar plot", ""),
        ("[number] [of] encirclement", "encirclements"),
    )
)
LOCUS = Vocabulary(
    asks=_parts(
        Loop.OPEN,
        ("root locus [plot] [diagram] | root loci", ""),
        ("breakaway [point] | break away point | break in point | breakaway and break in point", "breakaway"),
        ("centroid [of] [asymptote] | asymptote centroid", "centroid"),
        ("angle of asymptote | asymptote angle", "asymptote angles"),
        ("angle of departure | departure angle", "departure angle"),
        ("angle of arrival | arrival angle", "arrival angle"),
        ("imaginary axis crossing | critical gain | ultimate gain", "critical gain"),
    ),
    plain="of root locus",
)
_ERROR = Asks(
    "steady state error",
    _SYSTEM,
    loop=Loop.UNITY,
    is_whole=True,
    by_input={"step": "step error", "ramp": "ramp error"},
)
ERRORS = Vocabulary(
    asks=(_ERROR,)
    + _parts(
        Loop.UNITY,
        ("system type | type number | type of system", "type"),
        ("[static] error constant", ""),
        *((f"[static] {x} [error] constant", f"{x} constant") for x in ("position", "velocity", "acceleration")),
        *(
            (f"steady state error {word} [unit] {x} [input] | [steady] [state] {x} error", f"{x} error")
            for x in ("step", "ramp", "parabola", "parabolic")
            for word in ("for", "to", "due to")
        ),
    ),
    holds=(
        _reaches("[static] velocity [error] constant", "K_v"),
        *(
            Holds(f"steady state error {word} [unit] {x} [input] is", f"e_{x} = {{value}}")
            for x in ("step", "ramp")
            for word in ("for", "to")
        ),
    ),
)
DAMPING = Vocabulary(
    asks=tuple(
        Asks(phrases, _SYSTEM, quantity=quantity, loop=Loop.POLES, is_whole=True, fits=_is_not_of_second_order)
        for phrases, quantity in (
            ("damping ratio | damping factor", "damping ratio"),
            ("[undamped] natural frequency", "natural frequency"),
        )
    ),
    plain="of each pole",
)
BANDWIDTH = Vocabulary(
    asks=(
        Asks(
            "[half] [power] bandwidth | half power frequency | cutoff frequency",
            _SYSTEM,
            loop=Loop.CLOSED,
            gives=lambda problem: problem.results,
            returns=lambda problem: model_of(problem.result).value.in_sympy(model_of(problem.result).context),
        ),
    )
)
BODE = Vocabulary(
    asks=_parts(
        Loop.AS_NAMED,
        ("asymptotic bode [magnitude] plot | bode asymptote | straight line bode [magnitude] plot", ""),
        ("corner frequency | corner frequencies | break frequency | break frequencies", "corners"),
    )
)


def _has(option: str) -> Callable[[Any], bool]:
    """Whether a problem gives this matrix, or is equations, which give both."""
    return lambda problem: getattr(problem, option) is not None or problem.B is problem.C


KALMAN = Vocabulary(
    asks=(
        Asks("controllable and observable | controllability and observability", _MATRIX),
        Asks("[completely] [state] controllable | controllability [matrix] | reachable", _MATRIX, fits=_has("B")),
        Asks("[completely] [state] observable | observability [matrix]", _MATRIX, fits=_has("C")),
    )
)
PLACE = Vocabulary(
    asks=(
        Asks(
            "[state] feedback gain [matrix] [vector] | state feedback [controller] [law]",
            _MATRIX,
            fits=_has("B"),
            verbs="design state feedback [controller] [law]",
        ),
        Asks("observer [gain] [matrix] [vector]", _MATRIX, fits=_has("C"), verbs="design [full] [order] observer"),
    ),
    sets=(Sets("[closed] [loop] pole at | [closed] [loop] eigenvalue at | desired pole | pole are at", "poles"),),
    plain="that place | which place | to place | placing | full order",
)
CANONICAL = Vocabulary(
    asks=tuple(
        Asks(phrases, _SYSTEM, {"realization": form, "reverse": True}, describes=SUBJECT if "space" in phrases else "")
        for phrases, form in (
            ("controllable [canonical] form | controller canonical form | phase variable form", "controllable"),
            ("state space model | state space representation | state space realization", "controllable"),
            ("observable [canonical] form | observer canonical form", "observable"),
            ("modal [canonical] form | diagonal [canonical] form | jordan canonical form", "modal"),
        )
    )
)
