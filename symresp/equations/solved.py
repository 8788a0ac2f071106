"""What the records of a solved differential equation and a solved difference equation have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

from symresp.equations.problem import LinearProblem
from symresp.equations.solution_set import SolutionSet
from symresp.scalars.field import Scalar
from symresp.syntax.tree import Node


@dataclass(frozen=True, eq=False)
class SolvedProblem(ABC):
    """A problem and all its solutions. A subclass adds the steps between them."""

    problem: LinearProblem
    solutions: SolutionSet

    @property
    @abstractmethod
    def state_count(self) -> int:
        """How many initial values the equations need."""

    @property
    @abstractmethod
    def taken_as_zero(self) -> list[Node]:
        """The initial values that the problem left out, and that were taken as zero."""

    @property
    def far_end(self) -> Scalar | None:
        """The end of the range of a boundary-value problem. None for any other problem."""
        return None
