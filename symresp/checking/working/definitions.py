"""The names that a writer brings in: which are the answer, which are new, and which are only units."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from symresp.checking.typed.arrays import has_array
from symresp.checking.working.chains import Side, SideReader
from symresp.checking.working.links import Outcome
from symresp.checking.working.problem import Problem
from symresp.checking.working.reviewer import Reviewer
from symresp.checking.working.values import CONSTANT_OF_INTEGRATION, Formula
from symresp.errors import SymrespError, UnsupportedError
from symresp.parsing.claims.nodes import Domain
from symresp.parsing.working.sides import Head, head_of
from symresp.parsing.working.statements import Span, Statement, statements_of
from symresp.parsing.working.units import closing_letter
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node

_DEFINING = frozenset("let define call put set write where".split())
_OF_SYSTEMS = ("u", "g", "h", "r", "x", *"UGHRX")  # a problem may know such a name without a value for it


class Definitions:
    """Reads the names of one calculation, and gives new ones their values."""

    def __init__(self, problem: Problem, reviewer: Reviewer) -> None:
        self.problem, self._reviewer = problem, reviewer
        self.units: set[str] = set()  # A and V, unless the writer has them as constants

    def learn_from(self, stated: str) -> None:
        """The problem's text may name its answer, and other signals."""
        names = self.problem.names
        for statement in statements_of(stated, self.problem.parameters):
            with suppress(SymrespError):
                head = head_of(statement.sides[0].text) if statement.relations[:1] == ["="] else None
                if head and not head.order and head.name not in self.problem.parameters and not self._is_known(head):
                    value = self.reader(statement).read(statement.sides[-1]).node
                    if not self._names_answer(head, value, must_hold=True) and (head.variable or has_array(value)):
                        self.define(head, value)
        if self.problem.is_response and "y" in names.unclaimed:
            names.claim("y")

    def _is_known(self, head: Head) -> bool:
        signal = self.problem.names.signals.get(head.name)
        with suppress(SymrespError):
            return signal is not None and (
                signal.key in self.problem.unknowns or bool(self._reviewer.truth.evaluator().value(Applied(head.name)))
            )
        return False

    def reader(self, statement: Statement) -> SideReader:
        return SideReader(self.problem, self._reviewer.fixed | self._reviewer.loose, statement.text)

    def claim_name(self, statement: Statement) -> None:
        """The first of y, x and f that the writer uses is the answer, and so is one that equals it."""
        names = self.problem.names
        if not names.unclaimed:
            return
        head = head_of(statement.sides[0].text)
        has_answer = any(x.key in ("y", "x", "f") for x in names.signals.values())
        if head and head.name.lower() in names.unclaimed and not head.order:
            # Where a transform is asked for, y may be some response of it.
            has_answer |= head.name in "yY" and self.problem.known.default is Domain.FREQUENCY
            must_hold = has_answer or bool(_DEFINING & {*statement.lead[-1:]})
            for span in statement.sides[1:]:
                side = self.reader(statement).read(span)
                if (side.readings or not must_hold) and self._names_answer(
                    head, side.node if must_hold else tree.ZERO, must_hold
                ):
                    return
        elif not has_answer:
            for letter in sorted(names.unclaimed):
                if f"{letter.upper()}({self.problem.base.frequency.name})" in statement.text:
                    names.claim(letter)

    def _names_answer(self, head: Head, value: Node, must_hold: bool) -> bool:
        problem, letter = self.problem, head.name.lower()
        if letter not in problem.names.unclaimed:
            return False
        if must_hold:
            try:
                domain = Domain.TIME if head.name == letter else Domain.FREQUENCY
                link = self._reviewer.writer.link(value, value)
                variable = problem.base.time if domain is Domain.TIME else problem.base.frequency
                own = next(
                    (
                        x
                        for x, signal in problem.names.signals.items()
                        if signal.key in ("y", "x", "f") and signal.domain is domain
                    ),
                    "",
                )
                true = (
                    self._reviewer.writer.evaluator().value(Applied(own))
                    if own
                    else problem.value(Applied(head.name, 0, variable))
                )
                is_answer = replace(link, left=Formula(true, domain)).outcome() is not Outcome.FAILS
            except SymrespError:
                is_answer = False
            if not is_answer:
                return False
        problem.names.claim(
            letter, next((x.key for x in problem.names.signals.values() if x.key in ("y", "x", "f")), letter)
        )
        return True

    def new_name(self, side: Side, statement: Statement) -> Head | None:
        """The name that a statement defines, or defines anew."""
        reviewer, names = self._reviewer, self.problem.names
        if side.head is not None:
            return side.head if side.head.variable or side.head.order or side.head.name not in reviewer.fixed else None
        key = reviewer.truth.key_of(side.node) if side.readings else ""
        if (
            key in _OF_SYSTEMS
            and key not in self.problem.unknowns
            and (head := head_of(side.span.text))
            and not self._is_known(head)
        ):
            return head
        if key in names.own and _DEFINING & {*statement.lead[-2:]}:
            return head_of(side.span.text)
        return None

    def define(self, head: Head, value: Node) -> None:
        """Give a new name its value in both worlds. Raises if that is not known."""
        problem, reviewer = self.problem, self._reviewer
        base, domain = problem.base, reviewer.writer.evaluator().domain(value)
        if head.variable:
            domain = Domain.FREQUENCY if head.variable in ("s", "z", base.frequency.name) else Domain.TIME
            if head.variable not in (*base.variables, "x", "k"):
                raise UnsupportedError(f"{head.name} is a function of {head.variable}")
        domain = Domain.TIME if head.order else domain
        values = [world.evaluator(is_open=True).value(value) for world in reversed(reviewer.worlds)][::-1]
        if head.name in ("u", "e", "d", "x") and not head.variable:
            return
        if domain is Domain.NEITHER and not has_array(values[0]):
            reviewer.truth, reviewer.writer = (world.with_open([head.name]) for world in reviewer.worlds)
            reviewer.loose.add(head.name)
            for world in reviewer.worlds:
                world.pin(Name(head.name), world.evaluator().value(value), is_assigned=True)
            return
        key = problem.names.bring_in(head.name, domain).key
        for world, own in zip(reviewer.worlds, values):
            if head.order == 1:  # the signal is then known but for a constant
                area = replace(world.evaluator(), letters={}).value(tree.call("antiderivative", own))
                world.bind(key, 0, Formula(tree.rename(area, {CONSTANT_OF_INTEGRATION: Name(f"@{head.name}")}), domain))
            world.bind(key, head.order, Formula(own, domain))

    def without_unit(self, reader: SideReader, span: Span, head: Side) -> Side:
        """A closing A or V is a unit, unless the work has that constant or a general or trial solution needs one."""
        problem, (bare, letter), whole = self.problem, closing_letter(span), reader.read(span)
        if not letter or letter in problem.parameters or not (side := reader.read(bare)).readings:
            return whole
        if not head.readings or self._reviewer.truth.evaluator().domain(head.node) is Domain.FREQUENCY:
            return side if head.head and letter in self.units else whole
        key, has_letters = self._reviewer.truth.key_of(head.node), bool(problem.letters_in(side.node))
        varies = tree.mentions(side.node, problem.base.time.name)
        if letter in self.units:
            lacks_number = not isinstance(side.node, tree.Sum) and not bare.text.lstrip("-")[:1].isdigit()
            needs_constant = key.endswith("_h") or (
                varies and (lacks_number if key.endswith("_p") else problem.is_open)
            )
            return whole if needs_constant and not has_letters else side
        if key in problem.unknowns and letter in self._reviewer.fixed and varies and not has_letters:
            return side._replace(span=span, readings=(*side.readings, *whole.readings))
        return whole
