"""Which topic's problem a claim is about, where none is named."""

from __future__ import annotations

from symresp.finding.search import FREQUENCIES
from symresp.model.wrapper import model_of
from symresp.parsing.kinds import is_equation, kind_of
from symresp.reading.arguments import Assume
from symresp.signals.closed_form import ClosedForm
from symresp.signals.factories import signal
from symresp.syntax.names import canonical
from symresp.systems.builders import tf
from symresp.topics.guessing import is_complete_equation, is_loop_problem
from symresp.topics.registry import ENTRIES, pose, problem_of_result
from symresp.topics.topic import AnyTopic, Clues


def is_about_frequency(source: object, name: str) -> bool:
    """Whether the name is that of a frequency, and no parameter of the system."""
    return canonical(name) in FREQUENCIES and canonical(name) not in model_of(tf(source)).context.names


def problem_for(source: object, name: str, assume: Assume, claim: str) -> AnyTopic:
    """Equations are solved, and a transform is inverted unless a frequency is sought or the claim is about a loop."""
    options = {"assume": assume}
    if (solved := problem_of_result(source, **options)) is not None:
        return solved
    if is_loop_problem(source, claim):
        return pose(ENTRIES["margin"], source, options)
    if isinstance(source, list | tuple) or (isinstance(source, str) and is_complete_equation(source, Clues())):
        return pose(ENTRIES["equation"], source, options)
    if isinstance(source, str) and not is_equation(source) and kind_of(source).name == "signal":
        source = signal(source, assume=assume)
    if isinstance(source, ClosedForm):
        return pose(ENTRIES["transform"], source, options)
    if is_about_frequency(source, name):
        return pose(ENTRIES["frequency"], source, options)
    is_system = isinstance(source, str) and is_equation(source)
    return pose(ENTRIES["equation" if is_system else "transform"], source, options)
