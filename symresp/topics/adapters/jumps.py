"""The jumps from 0⁻ to 0⁺, and at later times, of equations or of a system with its input."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.equations.jumps import jumps
from symresp.equations.problem import read_problem
from symresp.errors import InvalidError
from symresp.model.wrapper import model_of
from symresp.parsing.kinds import is_equation
from symresp.printing.display import Named, Printable, Stack, latex_of, text_of
from symresp.printing.results.by_name import ByName
from symresp.printing.style import Style
from symresp.reading.arguments import Expression, Expressions
from symresp.reading.assumptions import read_assumptions
from symresp.reading.scope import Scope
from symresp.signals.jumps import Jumps
from symresp.systems.builders import tf
from symresp.systems.transfer import TransferFunction
from symresp.topics.entry import OptionError
from symresp.topics.guessing import is_complete_equation
from symresp.topics.stating import stated_equations, stated_response
from symresp.topics.systems import with_initial_values
from symresp.topics.topic import Clues, Data, Topic
from symresp.topics.values import times_of, with_values
from symresp.topics.vocabularies.systems import JUMPS

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


class _Tables(ByName[Jumps]):
    """Tables one below the other."""

    def _text(self, style: Style) -> str:
        return "\n\n".join(text_of(table, style) for table in self.values())

    def _tex(self, style: Style) -> str:
        return latex_of(Stack(tuple(self.values())), style)


@dataclass(frozen=True, kw_only=True)
class JumpTables(Topic[Jumps | _Tables]):
    input: Expression | None = None
    input_transform: Expression | None = None
    initial: Expressions = None
    after: Expressions = None
    at: Expressions = None

    words = JUMPS

    @cached_property
    def _equations(self) -> list[str] | None:
        """None if the source is a system."""
        if any(option is not None for option in (self.input, self.input_transform, self.after)):
            return None
        settings = [f"{name} = {value}" for name, value in self.values.items()]
        if self.initial is not None:
            if not is_complete_equation(self.source, Clues()):
                return None
            return [*with_initial_values(self.source, self.initial, self.assume, None), *settings]
        if not is_equation(self.source):
            raise OptionError("give the input with {input} or {input_transform}, or give an equation")
        return [self.source, *settings]

    @cached_property
    def system(self) -> TransferFunction:
        return with_values(self.values, tf(self.source, assume=self.assume))[0]

    def understood(self) -> list[Printable]:
        if self._equations:
            scope = read_assumptions(self.assume, Scope())
            problem = read_problem(self._equations, scope)
            return stated_equations(problem, scope.base)
        if self.input is None and self.initial is None:
            return [Named("G", self.system)]
        return stated_response(self.system, self.input, self.initial)

    def _tables_at(self, time: str) -> Mapping[str, Jumps]:
        if self._equations:
            return jumps(self._equations, assume=self.assume, at=time)
        table = self.system.jumps(self.input, self.initial, at=time, after=self.after, transform=self.input_transform)
        return {"y": table}

    def solve(self) -> Jumps | _Tables:
        times = times_of(self.at) or ["0"]
        tables = {f"{name} at {time}": table for time in times for name, table in self._tables_at(time).items()}
        first, *others = tables.values()
        return _Tables(tables) if others else first

    def lines(self, name: str | None) -> list[Printable]:
        return list(self.result.values()) if isinstance(self.result, _Tables) else [self.result]

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.design import as_printed, of_jumps

        if isinstance(self.result, _Tables):
            raise InvalidError("an answer is checked against one table: that of one unknown at one time")
        return replace(of_jumps(model_of(self.result)), printed=as_printed(self.result))

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.jumps import jumps_solution

        tables = list(self.result.values()) if isinstance(self.result, _Tables) else [self.result]
        return partial(jumps_solution, [] if self.source is None else self.understood(), tables)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_reports import write_jumps

        assert isinstance(self.result, Jumps)
        return write_jumps(self.result)
