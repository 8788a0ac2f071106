"""The words of exercises on systems: responses, stability, frequency response, step metrics, sampling and states."""

from __future__ import annotations

from functools import partial
from itertools import permutations
from typing import Any

from symresp.model.wrapper import model_of
from symresp.printing.display import Grid, Named, Printable
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.systems.builders import tf
from symresp.topics.words import SUBJECT, Asks, Holds, Loop, Sets, Subjects, Vocabulary

_SYSTEM: Subjects = ("transform", "equations")
_MATRIX: Subjects = ("matrix",)
DAMPING_TYPES = " | ".join(
    f"{a} [,] [or] {b} [,] or {c}" for a, b, c in permutations(("underdamped", "overdamped", "critically damped"))
)
_IMPULSE = {"input": "impulse"}


def _transfer_function(problem: Any) -> dict[str, Printable]:
    return {"G": problem.system}


def _part(name: str, problem: Any) -> dict[str, Printable]:
    return {"y": getattr(problem.results["y"], name)}


def _transfer_matrix(problem: Any) -> dict[str, Printable]:
    return {"G": problem.result.tf()}


def _transition(problem: Any) -> dict[str, Printable]:
    return {"Phi": problem.results["Phi"]}


def _matrix_alone(problem: Any) -> list[Printable]:
    rows = model_of(problem.result).a
    return [Named("A", Grid(tuple(tuple(map(scalar_tree, row)) for row in rows)))]


def _in_sympy(problem: Any) -> object:
    return problem.result.transition()


def _standard_input(name: str, *others: str) -> Sets:
    phrases = (
        f"[unit] {x} input | [unit] {x} [function] is applied | [unit] {x} reference | unit {x} | to {x}"
        for x in (name, *others)
    )
    return Sets(" | ".join(phrases), "input", name)


def _of_system(phrases: str, quantity: str, loop: Loop = Loop.CLOSED) -> Asks:
    return Asks(phrases, _SYSTEM, quantity=quantity, loop=loop)


RESPONSE = Vocabulary(
    asks=(
        Asks(
            "[unit] impulse response | unit sample response | unit pulse response | weight function",
            _SYSTEM,
            _IMPULSE,
            loop=Loop.CLOSED,
            describes="impulse response",
        ),
        Asks("[unit] step response", _SYSTEM, {"input": "step"}, loop=Loop.CLOSED, describes="step response"),
        Asks("[unit] ramp response", _SYSTEM, {"input": "ramp"}, loop=Loop.CLOSED),
        Asks("response | output | zero state response", _SYSTEM, loop=Loop.CLOSED, describes="output"),
        Asks(
            "[sinusoidal] steady state [response] [output]",
            _SYSTEM,
            quantity="steady state response",
            gives=partial(_part, "steady_state"),
            loop=Loop.CLOSED,
        ),
        Asks(
            "transient response",
            _SYSTEM,
            quantity="transient response",
            gives=partial(_part, "transient"),
            loop=Loop.CLOSED,
        ),
        Asks(
            "final value [of] [output] | steady state value",
            ("transform",),
            fits=lambda problem: True,
            quantity="final value",
            loop=Loop.CLOSED,
        ),
        Asks(
            "final value of [unit] step response | steady state value of [unit] step response",
            _SYSTEM,
            {"input": "step"},
            "final value",
            loop=Loop.CLOSED,
        ),
        Asks(
            "[laplace] [z] transform of output | [laplace] [z] transform of response",
            _SYSTEM,
            kind="transform",
            gives=lambda problem: {"Y": tf(problem.results["y"])},
            is_judged_as_given=True,
            loop=Loop.CLOSED,
        ),
        Asks(
            "transfer function | system function",
            _SYSTEM,
            _IMPULSE,
            kind="transform",
            loop=Loop.CLOSED,
            gives=_transfer_function,
            understood=lambda problem: [],
            describes=SUBJECT,
        ),
    ),
    sets=(
        Sets("input [signal] | excitation | forcing [function] [term] | driven by | excited by", "input"),
        Sets("feedback [path] [transfer] function | feedback path | feedback element | sensor", "feedback"),
        Sets(" | ".join(f"step [input] of {x}" for x in ("height", "magnitude", "amplitude", "size")), "input"),
        _standard_input("step"),
        _standard_input("impulse", "sample"),
        _standard_input("ramp"),
    ),
    plain="applied | is applied | subjected",
)

STABILITY = Vocabulary(
    asks=(
        Asks(
            "[bibo] [asymptotically] stable [or] [unstable] | stable or not | [bibo] stability | "
            "routh [hurwitz] table | routh [hurwitz] array | jury table",
            _SYSTEM,
            loop=Loop.POLES,
            is_region=True,
        ),
        _of_system("marginally stable", "marginally stable", Loop.POLES),
        Asks("characteristic equation | characteristic polynomial", (), describes=SUBJECT),
    ),
    plain="polynomial | remain | ensure | guarantee",
)

FREQUENCY = Vocabulary(
    asks=(
        Asks(
            "frequency response | magnitude and phase [response] | gain and phase [shift] | "
            "amplitude and phase | magnitude response | amplitude response | "
            "phase response | resonant peak | resonant frequency | resonance frequency",
            _SYSTEM,
            loop=Loop.EITHER,
        ),
        Asks(
            "bode [magnitude] [and] [phase] plot | bode diagram | magnitude and phase plot", _SYSTEM, loop=Loop.AS_NAMED
        ),
        Asks("gain of | magnitude", _SYSTEM, loop=Loop.EITHER, units={"db": "10 ln(M^2)/ln(10)"}),
        Asks("phase shift | phase angle | phase of", _SYSTEM, loop=Loop.EITHER, units={"degree": "180 phi/pi"}),
        Asks(
            "dc gain | static gain | steady state gain | zero frequency gain",
            _SYSTEM,
            {"omega": "0"},
            "real part",
            loop=Loop.EITHER,
            label="DC gain",
        ),
        Asks("time constant", _SYSTEM, quantity="time constant", loop=Loop.POLES),
        _of_system("type of damping | kind of damping | " + DAMPING_TYPES, "type of damping", Loop.POLES),
        _of_system("pole", "poles", Loop.POLES),
        _of_system("zeros [of] | zeroes", "zeros"),
        _of_system("poles and zeros | zeros and poles | pole zero plot | pole zero map", "poles, zeros"),
        _of_system("damping ratio | damping factor", "damping ratio", Loop.POLES),
        _of_system("[undamped] natural frequency", "natural frequency", Loop.POLES),
        _of_system("damped [natural] frequency", "damped frequency", Loop.POLES),
    ),
    sets=(Sets("[angular] frequency", "omega", names=("omega", "w", "Omega")),),
    holds=(
        Holds("gain is | gain equals | magnitude is | magnitude equals", "|G| = {value}"),
        Holds("phase [shift] [angle] is | phase [shift] [angle] equals", "phase = {value}"),
    ),
)

METRICS = Vocabulary(
    asks=tuple(
        Asks(phrases, _SYSTEM, quantity=quantity, loop=Loop.CLOSED, is_whole=True, by_input={"step": quantity})
        for phrases, quantity in (
            ("[percent] [percentage] [maximum] [peak] overshoot", "overshoot"),
            ("rise time", "rise time"),
            ("settling time", "settling time"),
            ("peak time | time to peak | time [taken] to reach [first] peak", "peak time"),
            ("step metrics | time domain specification | step response characteristic", ""),
        )
    ),
    plain="of [unit] step response | for [unit] step response",
)

SAMPLING = Vocabulary(
    asks=(
        Asks(
            "discrete [time] equivalent | pulse transfer function | discretization | discretisation | "
            "equivalent discrete [time] [transfer] [function] [system]",
            _SYSTEM,
            verbs="discretize | discretise",
        ),
    ),
    sets=(
        Sets(
            "sampling period | sampling time | sample time | sampling interval | sample period",
            "dt",
            None,
            ("T", "T_s"),
        ),
        Sets("zero order hold | zoh | step invariance", "method", "zoh"),
        Sets("first order hold | foh", "method", "foh"),
        Sets("tustin [method] [rule] [approximation] | bilinear [transform] [transformation]", "method", "tustin"),
        Sets("impulse invariance | impulse invariant", "method", "impulse"),
        Sets("matched pole zero | pole zero matching | matched z transform", "method", "matched"),
    ),
)

STATES = Vocabulary(
    asks=(
        Asks(
            "matrix exponential | exponential | [state] transition matrix | fundamental matrix [solution]",
            _MATRIX,
            gives=_transition,
            understood=_matrix_alone,
            returns=_in_sympy,
        ),
        Asks(
            "matrix power | nth power",
            _MATRIX,
            {"dt": True},
            gives=_transition,
            understood=_matrix_alone,
            returns=_in_sympy,
        ),
        Asks("transfer function | transfer matrix", _MATRIX, gives=_transfer_matrix, is_judged_as_given=True),
        Asks("eigenvalue", _MATRIX, quantity="eigenvalues", understood=_matrix_alone),
        Asks(
            "eigenvector | eigenvalues and [corresponding] [associated] eigenvectors",
            _MATRIX,
            quantity="eigenvectors",
            understood=_matrix_alone,
        ),
    ),
)

JUMPS = Vocabulary(asks=(Asks("jump | discontinuity | discontinuities", _SYSTEM),))
