"""The words of exercises on differential, integral and difference equations."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from symresp.errors import UnsupportedError
from symresp.model.wrapper import model_of
from symresp.parsing.kinds import kind_of
from symresp.signals.closed_form import ClosedForm
from symresp.signals.signal import Signal
from symresp.syntax import tree
from symresp.systems.builders import tf
from symresp.topics.vocabularies.systems import DAMPING_TYPES
from symresp.topics.words import SUBJECT, Asks, Holds, Subjects, Vocabulary

if TYPE_CHECKING:
    from symresp.printing.display import Printable


def _has_no_conditions(equations: Any) -> bool:
    problem = equations.problem
    return not (problem.before or problem.after or problem.conditions)


def is_unforced(equations: Any) -> bool:
    """Whether every term of the equations holds a signal, and no input is given."""
    problem = equations.problem
    return not problem.inputs and all(term.signal for equation in problem.equations for term in equation.form)


def _is_complete(equations: Any) -> bool:
    """Whether no input is left open, and something drives the response."""
    return not equations.has_open_input and not (is_unforced(equations) and _has_no_conditions(equations))


def _is_driven_by(name: str, equations: Any) -> bool:
    """Whether the equations themselves have an impulse, or else a constant or a step, as their input."""
    problem = equations.problem
    forcing = [
        term.varying for x in (*problem.equations, *problem.inputs.values()) for term in x.form if not term.signal
    ]
    calls = {node.function for varying in forcing for node in tree.parts_of_kind(varying, tree.Call)}
    is_step = all(x == tree.ONE or tree.is_call(x, "step") for x in forcing)
    return bool(forcing) and not equations.has_open_input and ("delta" in calls if name == "impulse" else is_step)


def _oscillates(equations: Any) -> bool:
    return equations.question().quantity("type of damping").instead in ("underdamped", "undamped")


def _parts(part: str, equations: Any) -> dict[str, Printable]:
    return {name: getattr(y, part) for name, y in equations.results.items()}


def _steady_state(equations: Any) -> dict[str, Printable]:
    """Without conditions, it is the lasting part of the forced response alone."""
    is_periodic = any(isinstance(y, Signal) and model_of(y).is_endless for y in equations.results.values())
    if is_periodic or not _has_no_conditions(equations):
        return _parts("steady_state", equations)
    forced = _parts("particular", replace(equations, general=True))
    return {name: y.steady_state for name, y in forced.items() if isinstance(y, ClosedForm)}


def _transforms(equations: Any) -> dict[str, Printable]:
    return {name[0].upper() + name[1:]: tf(y) for name, y in equations.results.items()}


def _transfer_function(equations: Any) -> dict[str, Printable]:
    """Of state equations: the transform of y, where their one input is an impulse."""
    inputs = equations.problem.open_inputs or ["u"]
    impulse = "[n] = δ[n]" if kind_of(equations.source).discrete else "(t) = δ(t)"
    driven, silent = (f"{equations.source}; {inputs[0]}{x}" for x in (impulse, impulse[:3] + " = 0"))
    results, rest = (replace(equations, source=source).results for source in (driven, silent))
    output = next((name for name in ("y", "c") if name in results), None)
    if output is None or len(inputs) > 1 or rest[output] != 0 * rest[output]:
        raise UnsupportedError("the transfer function of several equations needs one input, and an output called y")
    return {"G": tf(results[output]).cancel()}


def _fundamental_set(equations: Any) -> dict[str, Printable]:
    """The k-th solution of one equation is y_k. That of a system has the entries x_k, y_k, …."""
    constants = model_of(equations.result).solutions.family.constants
    found: dict[str, Printable] = {}
    for index, chosen in enumerate(constants, 1):
        for name, y in _parts("homogeneous", equations).items():
            assert isinstance(y, ClosedForm)
            stem = f"{name.rstrip('0123456789_')}_{name[len(name.rstrip('0123456789')) :]}"
            found[f"{stem}{index}"] = y.subs({constant: int(constant == chosen) for constant in constants})
    return found


_OF: Subjects = ("equations",)
_GENERAL = {"general": True}
_OF_HOMOGENEOUS = " | ".join(
    f"[general] solution {link} [associated] [corresponding] homogeneous [differential] equation"
    for link in ("of", "to")
)
_STEADY = "steady [state] [periodic] solution | steady [state] periodic response | periodic solution"
_EQUILIBRIUM = "type of equilibrium [point] | type [and] [stability] of critical point | type of origin"

EQUATIONS = Vocabulary(
    asks=(
        Asks(
            "[real] [valued] solution [of] [to] | motion | equation of motion solution | closed form solution | "
            "explicit formula | closed formula | general term | nth term",
            _OF,
            _GENERAL,
            verbs="solve | integrate",
            describes=SUBJECT,
            is_default=True,
        ),
        Asks(
            "[most] general [real] [valued] solution | all [real] solutions | family of solutions | complete solution",
            _OF,
            _GENERAL,
            kind="general",
            is_about_all=True,
        ),
        Asks(
            "particular solution | particular integral | one solution | forced solution",
            _OF,
            _GENERAL,
            kind="particular",
            gives=partial(_parts, "particular"),
            fits=_has_no_conditions,
        ),
        Asks(
            _OF_HOMOGENEOUS,
            _OF,
            _GENERAL,
            "homogeneous solution",
            gives=partial(_parts, "homogeneous"),
            fits=_has_no_conditions,
        ),
        Asks("solution of homogeneous equation | solution to homogeneous equation", _OF, _GENERAL, fits=is_unforced),
        Asks("particular solution | one solution", _OF, _GENERAL),
        Asks(
            "complementary function | complementary solution | homogeneous solution",
            _OF,
            _GENERAL,
            "homogeneous solution",
            gives=partial(_parts, "homogeneous"),
            is_about_all=True,
        ),
        Asks(
            "fundamental set [of] [solutions] | fundamental system | fundamental matrix [solution] | basis",
            _OF,
            _GENERAL,
            "fundamental set",
            gives=_fundamental_set,
            is_about_all=True,
        ),
        Asks("impulse response | unit impulse response", _OF, fits=partial(_is_driven_by, "impulse")),
        Asks("[unit] step response", _OF, fits=partial(_is_driven_by, "step")),
        Asks("response | output", _OF, fits=_is_complete, describes="output"),
        Asks("zero input response | free response", _OF, quantity="zero input response"),
        Asks("zero state response", _OF, quantity="zero state response", fits=_is_complete),
        Asks(
            f"{_STEADY} | steady state [response] [output]",
            _OF,
            quantity="steady state response",
            fits=_is_complete,
            gives=_steady_state,
        ),
        Asks(
            "transient [response] [solution] [part]",
            _OF,
            quantity="transient response",
            fits=_is_complete,
            gives=partial(_parts, "transient"),
        ),
        Asks("final value [of] | steady state value | limiting value | limit of solution", _OF, quantity="final value"),
        Asks("laplace transform of solution | z transform of solution", _OF, kind="transform", gives=_transforms),
        Asks(
            "transfer function | system function",
            _OF,
            fits=lambda equations: len(equations.problem.equations) > 1 and _has_no_conditions(equations),
            gives=_transfer_function,
            returns=lambda equations: _transfer_function(equations)["G"],
            is_judged_as_given=True,
        ),
        Asks("characteristic root | roots of characteristic equation | eigenvalue", _OF, _GENERAL, "eigenvalues"),
        Asks("eigenvector | eigenvalues and [corresponding] [associated] eigenvectors", _OF, _GENERAL, "eigenvectors"),
        Asks("damping ratio | damping factor", _OF, _GENERAL, "damping ratio"),
        Asks(
            "[undamped] natural [angular] frequency", _OF, _GENERAL, "natural frequency", units={"hz": "omega_n/(2 pi)"}
        ),
        Asks("damped [natural] frequency | quasi frequency", _OF, _GENERAL, "damped frequency"),
        Asks(
            "characteristic equation | characteristic polynomial | auxiliary equation | auxiliary polynomial",
            _OF,
            _GENERAL,
            "auxiliary polynomial",
        ),
        Asks(
            "period of oscillation | period of motion | quasi period",
            _OF,
            _GENERAL,
            "2 pi/omega_d",
            label="period",
            fits=_oscillates,
        ),
        Asks("time constant", _OF, _GENERAL, "time constant"),
        Asks("type of damping | kind of damping | " + DAMPING_TYPES, _OF, _GENERAL, "type of damping"),
        Asks("amplitude", _OF, quantity="amplitude", fits=_is_complete),
        Asks(
            _EQUILIBRIUM,
            _OF,
            _GENERAL,
            "saddle",
            verbs="classify equilibrium [point] [solution] | classify critical point | classify origin | "
            "classify fixed point",
        ),
    ),
    holds=(
        Holds("critically damped | critical damping", "zeta = 1"),
        Holds(
            "damping ratio is | damping ratio equals | damping ratio equal to | "
            "has damping ratio [of] | have damping ratio [of]",
            "zeta = {value}",
        ),
        Holds("resonance | resonate | resonant | pure resonance", "resonance"),
        Holds(
            "decay [to] [zero] | approach zero | approaches zero | tends to zero | goes to zero | dies out",
            "{y}(∞) = 0",
        ),
        Holds("approach | approaches | tends to | converges to | settles at", "{y}(∞) = {value}"),
        Holds(
            "[attains] [reaches] [achieves] [has] maximum [value] | attains peak | reaches peak | largest", "{y} = max"
        ),
        Holds("[attains] [reaches] [achieves] [has] minimum [value] | smallest", "{y} = min"),
        Holds(
            "reach | reaches [value] | attains [value] | falls to | drops to | rises to | decays to", "{y} = {value}"
        ),
        Holds(
            "is zero | vanish | vanishes | crosses zero | pass through equilibrium [position] | "
            "passes through equilibrium [position] | return to equilibrium [position] | reaches zero | equals zero",
            "{y} = 0",
        ),
    ),
    plain="origin | recurrence relation | occur | happen",
)
