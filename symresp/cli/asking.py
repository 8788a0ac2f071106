"""The commands ask and find."""

from __future__ import annotations

import argparse

from symresp.cli.report import problem_of, report
from symresp.cli.solving import solve
from symresp.cli.supervisor import Outcome, Progress
from symresp.errors import SymrespError
from symresp.finding.problems import problem_for
from symresp.finding.search import search
from symresp.topics.registry import all_options
from symresp.wording.worded import Worded

_BAD_INPUT = 2


def ask(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    """The exit code is that of bad input if some part is not answered."""
    problem = problem_of(arguments)
    assert isinstance(problem, Worded)
    outcome = solve(arguments, progress, problem)
    if any(isinstance(answer, SymrespError) for answer in problem.answers.values()):
        outcome.code = _BAD_INPUT
    return outcome


def find(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    progress("searching")
    given = [name for name in all_options() if getattr(arguments, name, None) is not None and name != "assume"]
    if given or arguments.topic or arguments.set:
        problem = problem_of(arguments)
    else:
        problem = problem_for(arguments.source, arguments.sought, arguments.assume, arguments.claim)
    found = search(problem, arguments.claim, arguments.sought, arguments.count)
    return Outcome(report(arguments, problem.understood(), found))
