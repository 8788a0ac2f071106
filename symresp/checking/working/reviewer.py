"""The walk through a calculation. It keeps the truth and the writer's world, and marks each link."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

from flint import fmpq

from symresp.checking.typed.arrays import has_array
from symresp.checking.verdict import Finding, Verdict
from symresp.checking.working.chains import Side
from symresp.checking.working.lines import Mark
from symresp.checking.working.links import Link, Outcome
from symresp.checking.working.problem import Problem
from symresp.checking.working.slips import Slip, lack_of_form, slip_in
from symresp.checking.working.values import Formula
from symresp.checking.working.variation import varied_solution
from symresp.checking.working.world import World, is_whole
from symresp.errors import SymrespError, UnsupportedError
from symresp.parsing.claims.nodes import Domain
from symresp.parsing.working.sides import OPERATIONS
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node, Ratio

_TRUE = (Outcome.HOLDS, Outcome.ROUNDED)
_CARRIED_ROUNDING = fmpq(3, 100)  # how far rounded numbers may drift in later lines


@dataclass
class Step:
    """A side that is said to equal the one `before` it, and so the `anchor` at the head of their chain."""

    anchor: Side
    before: Side
    side: Side
    doubt: str = ""  # why it may not mean what it seems to, so that it cannot be wrong

    @property
    def place(self) -> int:
        return self.side.span.start


class Reviewer:
    """Judges the links of one calculation, in order."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.truth, self.writer = World(problem), World(problem)
        self.has_slip = False
        self.has_rounded = False
        self.fixed: set[str] = set()  # the letters of forms, which the problem determines
        self.loose: set[str] = set()  # other letters, which mean what the writer last said
        self.aliases: dict[str, str] = {}  # y stands for y_p after "try y = A cos t"
        self.withdrawn: list[int] = []  # the places of failed trials that the writer gave up
        self._trial: tuple[int, str] | None = None  # the place of a failed trial, and what it was for
        self._earlier: tuple[Node, Node] | None = None

    @property
    def worlds(self) -> tuple[World, World]:
        return self.truth, self.writer

    def noted(self, mark: Mark) -> Mark:
        """Take note of a slip or a rounding in a mark that was made elsewhere."""
        self.has_slip |= mark.verdict == "wrong"
        self.has_rounded |= mark.verdict == "rounded"
        return mark

    def mark(self, step: Step) -> Mark:
        """Raises if the link cannot be decided."""
        mark = self._true_mark(step) or self._false_mark(step)
        self.has_rounded |= mark.verdict == "rounded"
        left = step.anchor.readings[:1]
        if left and any(is_whole(x, self.problem) for x in tree.parts_of_kind(left[0], Applied)):
            is_transformed = self.truth.evaluator().domain(left[0]) is Domain.FREQUENCY
            if is_transformed and not any(tree.is_call(x, "transform") for x in tree.walk(left[0])):
                self._earlier = left[0], step.side.node
        return mark

    # Readings

    def _readings(self, left: Side, right: Side) -> Iterator[tuple[Node, Node]]:
        def aliased(node: Node) -> Node | None:
            is_alias = isinstance(node, Applied) and node.name in self.aliases
            return replace(node, name=self.aliases[node.name]) if is_alias and isinstance(node, Applied) else None

        pairs = list(product(left.readings, right.readings)) or [(left.node, right.node)]
        yield from pairs
        first, second = (tree.rewrite(x, aliased) for x in pairs[0]) if self.aliases else pairs[0]
        if (first, second) != pairs[0]:
            yield first, second

    def _has_quantity(self, node: Node) -> bool:
        """Whether a side has a signal of the problem in it, and not only the writer's own."""
        names = self.problem.names
        return any(
            x.name not in names.signals or names.signals[x.name].key not in names.own
            for x in tree.parts_of_kind(node, Applied)
        )

    def _is_form(self, left: Node, right: Node) -> bool:
        """Whether a link gives letters a meaning: a signal with constants, or fractions with open numerators."""
        problem = self.problem
        if problem.letters_in(left) and not problem.letters_in(right):
            left, right = right, left
        if not problem.letters_in(right) or problem.letters_in(left):
            return False
        variables = problem.base.variables
        has_fraction = any(not tree.names(x.bottom).isdisjoint(variables) for x in tree.parts_of_kind(right, Ratio))
        signals = [x for x in tree.parts_of_kind(left, Applied) if is_whole(x, problem)]
        has_integral = any(tree.is_call(x, "antiderivative") for x in tree.walk(left))
        return has_fraction or has_integral or (bool(signals) and not any(x.order for x in signals))

    # Links that are true

    def _true_mark(self, step: Step) -> Mark | None:
        failure = None
        for index, (left, right) in enumerate(self._readings(step.anchor, step.side)):
            try:
                outcome = self._in_truth(left, right)
            except SymrespError as error:
                failure = failure or (None if index else error)
                continue
            if outcome is not Outcome.FAILS:
                self._agree(left, right, step)
                return Mark(step.place, "rounded" if outcome is Outcome.ROUNDED else "correct")
        if failure is not None and not self.has_slip:
            raise failure
        return None

    def _in_truth(self, left: Node, right: Node) -> Outcome:
        """A form that fits is adopted."""
        problem, key = self.problem, self.truth.key_of(left)
        letters = problem.letters_in(left, right)
        if key in problem.known and not self._has_quantity(right):
            outcome = self._as_solution(key, left, right)
            if outcome is not None:
                return outcome
        try:
            outcome = self.truth.outcome(left, right)
        except SymrespError:
            if not (letters & self.loose and self._is_form(left, right)):
                raise
            outcome = Outcome.FAILS
        if outcome in _TRUE:
            return outcome
        is_form = self._is_form(left, right)
        if is_form and outcome is Outcome.FAILS and letters & {*self.truth.equations.letters}:
            anew = self.truth.with_open(letters)
            with suppress(SymrespError):
                if (outcome := anew.outcome(left, right)) is Outcome.FITS:
                    self._reopen(letters)
        if outcome is not Outcome.FITS:
            return Outcome.FAILS
        link = self.truth.link(left, right)
        names_value = isinstance(left, Applied) and isinstance(right, Name)  # as in "let y′(0) = c"
        is_new = letters.isdisjoint(self.fixed) and (link.domain is not Domain.NEITHER or names_value)
        if not (is_form or is_new or all(x[0] == "@" for x in link.letters)):
            if self.has_slip:
                return Outcome.FAILS
            for world in self.worlds:
                world.pin(left, right)
            self.loose |= letters - self.fixed
            raise UnsupportedError(f"nothing before it fixes {', '.join(sorted(link.letters))}")
        self.truth.pin(left, right)
        if not letters and not self.has_slip:
            self.writer.pin(left, right)
        self._fix(letters)
        return Outcome.FITS

    def _fix(self, letters: set[str]) -> None:
        self.fixed |= letters
        self.loose -= letters

    def _reopen(self, letters: set[str]) -> None:
        self.truth, self.writer = (world.with_open(letters) for world in self.worlds)

    def _as_solution(self, key: str, left: Node, right: Node) -> Outcome | None:
        """For what is not one signal: y_p, y_h, and y with constants. None where the usual comparison applies."""
        problem, truth = self.problem, self.truth
        letters = problem.letters_in(right)
        if truth.evaluator().domain(left) is not Domain.TIME or not problem.is_response:
            return None
        with suppress(SymrespError):
            if (key, 0) in truth.bound and (outcome := truth.outcome(left, right)) in _TRUE:
                return outcome
        is_part = key.endswith(("_h", "_p"))
        constants = {x for x in letters if x not in self.loose or x[0] in "ABCDcKk"}
        if not is_part and not constants and not problem.is_open:
            return None
        pinned = constants & truth.equations.values.keys()
        for anew in ({*constants - self.fixed}, constants) if pinned else (constants,):
            world = truth.with_open(anew)
            value = world.evaluator().value(right)
            outcome = self._solution_outcome(key, value, world)
            if outcome is not Outcome.FAILS:
                self._reopen(anew)
                self._fix(constants)
                self._adopt(key, left, right)
                return outcome
        if not is_part and constants and self._is_trial(key, right, constants):
            return Outcome.FITS
        return Outcome.FAILS

    def _solution_outcome(self, key: str, value: Node, world: World) -> Outcome:
        problem = self.problem
        has_letters = bool(problem.letters_in(value))
        if key.endswith("_p") and problem.unknowns and has_letters:
            return world.substituted(key, value).outcome()
        if not key.endswith(("_h", "_p")) and not problem.is_open and has_letters:
            with suppress(SymrespError):
                if (outcome := world.outcome(Applied(key), value)) is not Outcome.FAILS:
                    return outcome
        verdict = problem.judged(key, problem.formula(value, False))
        if not verdict and has_letters and not key.endswith(("_h", "_p")) and key + "_h" in problem.known:
            verdict = self._as_general(key, value) or verdict
        if has_letters and not verdict:
            world.link(tree.ZERO, value).rows()  # raises for a trial such as e^(rt), which is not linear in r
        if verdict.verdict == "undecided":
            raise UnsupportedError(verdict.reason.rstrip("."))
        return Outcome(verdict.verdict)

    def _as_general(self, key: str, value: Node) -> Verdict | None:
        """The verdict on a formula as all solutions of the equations, before the conditions are met."""
        problem = self.problem
        rest = tree.rename(value, dict.fromkeys(problem.letters_in(value), tree.ZERO))
        with suppress(SymrespError):
            if problem.judged(key + "_p", problem.formula(rest, False)):
                return problem.judged(key + "_h", problem.formula(tree.add([value, tree.Neg(rest)]), False))
        return None

    def _adopt(self, key: str, left: Node, right: Node) -> None:
        truth, problem = self.truth, self.problem
        if key.endswith(("_h", "_p")) or problem.is_open:
            truth.bind(key, 0, Formula(truth.evaluator(is_open=True).value(right), Domain.TIME))
            if not problem.is_open:  # the sum of the parts has fixed the constants, and y is still the truth
                truth.bound = {place: x for place, x in truth.bound.items() if place[0] not in problem.unknowns}
        else:
            shaped = truth.copy()
            with suppress(SymrespError):
                if truth.outcome(left, right) is Outcome.FITS:
                    shaped.pin(left, right)
            shaped.bind(key, 0, Formula(right, Domain.TIME))
            truth.equations = shaped.equations
        if self._trial and problem.letters_in(right) and (key == self._trial[1] or not self._trial[1].endswith("_p")):
            self.withdrawn.append(self._trial[0])
            self._trial, self.writer.slips = None, []

    def _is_trial(self, key: str, right: Node, letters: set[str]) -> bool:
        """Whether "y = A cos t" is a trial for the particular solution. From here on, y may mean y_p."""
        part = key + "_p"
        with suppress(SymrespError):
            world = self.truth.with_open(letters)
            link = world.substituted(part, world.evaluator().value(right))
            is_forced = world.is_forced()
            is_bare = self._holds(world, tree.rename(right, dict.fromkeys(letters, tree.ZERO)), tree.ZERO)
            if part in self.problem.names.signals and is_forced and is_bare and link.outcome() is Outcome.FITS:
                self._reopen(letters)
                self._fix(letters)
                self.aliases[key] = part
                self._adopt(part, Applied(part), right)
                self.writer.bind(part, 0, Formula(right, Domain.TIME))
                return True
        return False

    def _agree(self, left: Node, right: Node, step: Step) -> None:
        """The writer believes a true link too, and so may recover from a slip."""
        writer, problem = self.writer, self.problem
        key, letters = writer.key_of(left), problem.letters_in(left, right)
        if key in self.aliases and self._holds(self.truth, Applied(self.aliases[key]), right):
            return
        if key and (key.endswith(("_h", "_p")) or letters or problem.is_open) and not self._has_quantity(right):
            if self.has_slip or not key.endswith(("_h", "_p")):
                with suppress(SymrespError):
                    if writer.outcome(left, right) is Outcome.FITS:
                        writer.pin(left, right)
            if not key.endswith("_p") or letters or not self._holds(writer, left, right):
                writer.believe(left, right)
            if not self.has_slip:
                writer.equations = self.truth.equations.trusting(writer.equations.rows)
            return
        if letters:
            self._pin_step(step, left, right)
        varies = any(writer.evaluator().domain(x) is not Domain.NEITHER for x in (left, right))
        if varies and (self._is_form(left, right) or (self.has_slip and not self._holds(writer, left, right))):
            writer.believe(left, right)

    def _pin_step(self, step: Step, left: Node, right: Node) -> None:
        is_assigned = isinstance(left, Name) and not self.problem.letters_in(right)
        if (
            step.before is not step.anchor
            and step.before.readings
            and self.problem.letters_in(step.before.node)
            and not is_assigned
        ):
            left = step.before.node
        self.writer.pin(left, right, is_assigned)

    @staticmethod
    def _holds(world: World, left: Node, right: Node) -> bool:
        with suppress(SymrespError):
            return world.outcome(left, right) in _TRUE
        return False

    # Links that are not

    def _false_mark(self, step: Step) -> Mark:
        before = step.before
        try:
            if before is not step.anchor:
                self.writer.link(before.node, step.side.node).gap()
        except SymrespError:
            before = step.anchor
        readings = list(self._readings(before, step.side))
        for left, right in readings:
            with suppress(SymrespError):
                if self._follows(left, right):
                    if not self.has_slip:
                        raise UnsupportedError("it depends on a line that is undecided")
                    self._believe(step, left, right)
                    return Mark(step.place, "follows")
        left, right = readings[0]
        self._refuse_unless_certain(step, left, right)
        is_trial = self.writer.key_of(left).endswith("_p") and bool(self.problem.letters_in(right))
        slip = self._slip(left, right, step.side.span.text)
        self.has_slip = True
        self._believe(step, left, right)
        if is_trial or (self.writer.key_of(left) in self.problem.unknowns and self._is_homogeneous(left, right)):
            self._trial = step.place, self.writer.key_of(left)
        return Mark(step.place, "wrong", "", *slip)

    def _is_homogeneous(self, left: Node, right: Node) -> bool:
        with suppress(SymrespError):
            return bool(self.problem.judged(self.writer.key_of(left) + "_h", self.problem.formula(right, False)))
        return False

    def _follows(self, left: Node, right: Node) -> bool:
        writer, problem = self.writer, self.problem
        key, letters = writer.key_of(left), problem.letters_in(left, right)
        is_solution = key in problem.known and writer.evaluator().domain(left) is Domain.TIME
        varied = varied_solution(writer) if self.has_slip and key.endswith("_p") else None
        if varied is not None and self._holds(writer, varied, right):
            return True
        if is_solution and self.has_slip and not key.endswith("_p"):
            is_new = ((problem.entries(key) or [key])[0], 0) not in writer.bound
            if (is_new or not letters <= self.fixed) and writer.has_own_modes(key, writer.evaluator().value(right)):
                return True
        try:
            outcome = writer.outcome(left, right)
        except SymrespError:
            if not is_solution:
                raise
            return False
        if outcome is Outcome.FAILS and self._is_form(left, right) and self.has_slip:
            anew = writer.with_open(letters)
            if anew.outcome(left, right) is Outcome.FITS:
                self.writer = anew
                return True
        return outcome is not Outcome.FAILS or (self.has_slip and writer.explains(left, right))

    def _believe(self, step: Step, left: Node, right: Node) -> None:
        """The writer's world takes the link as true."""
        writer, problem = self.writer, self.problem
        anchor = step.anchor.readings[0] if step.anchor.readings else left
        letters = problem.letters_in(left, right)
        self.fixed |= letters - self.loose
        has_signal = any(is_whole(x, problem) for x in tree.parts_of_kind(anchor, Applied))
        key = writer.key_of(anchor)
        is_solution = key in problem.known and problem.is_response and writer.evaluator().domain(anchor) is Domain.TIME
        is_derivative = isinstance(anchor, Applied) and anchor.order and has_signal
        if (
            (letters or isinstance(anchor, Name))
            and not is_derivative
            and not (is_solution and not self._fits(left, right))
        ):
            self._pin_step(step, anchor if isinstance(anchor, Name) else left, right)
        with suppress(SymrespError):
            if (
                writer.evaluator().domain(tree.call("list", left)) is writer.evaluator().domain(right) is Domain.NEITHER
                and not has_signal
            ):
                if isinstance(anchor, Applied) and not letters:
                    writer.is_lost = True  # a miscopied condition may be behind any later line
                return
            if self._holds(writer, anchor, right) and not problem.letters_in(right):
                return
            writer.believe(anchor if has_signal else left, right)
            if key.endswith("_h") and not has_array(right):
                writer.modes = writer.poles_of(right)

    def _fits(self, left: Node, right: Node) -> bool:
        with suppress(SymrespError):
            return self.writer.outcome(left, right) is not Outcome.FAILS
        return False

    def _refuse_unless_certain(self, step: Step, left: Node, right: Node) -> None:
        problem, writer = self.problem, self.writer
        letters, key = problem.letters_in(left, right), writer.key_of(left)
        signals = tree.parts_of_kind(tree.call("list", left, right), Applied)
        is_solution = key in problem.known and problem.is_response and not self._has_quantity(right)
        if is_solution:
            self._in_truth(left, right)
        else:
            writer.outcome(left, right)
        if step.doubt or step.side.is_doubtful or step.before.is_doubtful:
            raise UnsupportedError(step.doubt or "it can be read in two ways")
        is_form = self._is_form(left, right)
        if unknown := sorted(letters - self.fixed if not is_form else ()):
            is_rule = letters.isdisjoint(self.loose) and problem.letters_in(left) == problem.letters_in(right)
            if not is_rule or signals:
                raise UnsupportedError(f"it is not certain what {', '.join(unknown)} stands for")
        if is_form and any(x[0] not in "ABCDEFKRabcdkrαβ" and x not in ("alpha", "beta") for x in letters - self.fixed):
            raise UnsupportedError(f"the problem has no {', '.join(sorted(letters - self.fixed))}")
        if writer.is_lost and (signals or letters):
            raise UnsupportedError("it is false, but may follow from the slip before it")
        has_drifted = self.has_rounded and any(map(tree.has_decimals, (left, right)))
        if (self.has_rounded and letters) or (has_drifted and self._is_near(left, right)):
            raise UnsupportedError("it may be off only by the rounding of earlier lines")
        if step.before is step.anchor and not signals and not letters and self._sets_variable(left, right):
            raise UnsupportedError("it may be an equation to solve, and no identity")
        self._refuse_other_meanings(left, right, signals)

    def _sets_variable(self, left: Node, right: Node) -> bool:
        """Whether a link is like e^(-t) = 1/2 or s = 3s + 4, which hold at some values of the variable."""
        evaluator, base = self.writer.evaluator(), self.problem.base
        if any(
            tree.is_call(x, *OPERATIONS, "integral", "convolve", "diff") for x in tree.walk(tree.add([left, right]))
        ):
            return False
        if left in (base.time, base.frequency):
            return tree.mentions(right, left.name) and not tree.parts_of_kind(right, Ratio)
        if evaluator.domain(right) is not Domain.NEITHER or (domain := evaluator.domain(left)) is Domain.NEITHER:
            return False
        variable = base.time if domain is Domain.TIME else base.frequency
        for point in (tree.ZERO, tree.ONE):  # cos²t + sin²t is a constant, and so is said to be one
            if self._holds(self.writer, left, tree.call("at", left, variable, point)):
                return False
        return True

    def _refuse_other_meanings(self, left: Node, right: Node, signals: Sequence[Applied]) -> None:
        problem, evaluator = self.problem, self.writer.evaluator()
        domains = evaluator.domain(left), evaluator.domain(right)
        in_time = [x for x in signals if x.name in problem.unknowns and evaluator.domain(x) is Domain.TIME]
        if in_time and Domain.FREQUENCY not in domains and not self.writer.key_of(left) and tree.ZERO in (left, right):
            raise UnsupportedError("it may be the homogeneous equation")
        is_constant = isinstance(left, Applied) and left.argument is None and domains == (Domain.TIME, Domain.NEITHER)
        if is_constant and self._holds(self.writer, tree.call("at", left, problem.base.time, tree.ZERO), right):
            raise UnsupportedError("it holds at the start, and may be meant so")
        if {*domains} == {Domain.TIME, Domain.FREQUENCY} and signals and not isinstance(left, Applied):
            raise UnsupportedError("one side is in time and the other is a transform")

    def _is_near(self, left: Node, right: Node) -> bool:
        with suppress(SymrespError):
            return self.writer.outcome(left, right, _CARRIED_ROUNDING) is not Outcome.FAILS
        return True

    def _slip(self, left: Node, right: Node, typed: str) -> Slip:
        problem, writer = self.problem, self.writer
        key, letters = writer.key_of(left), problem.letters_in(right)
        if key in problem.known and problem.is_response and writer.evaluator().domain(left) is Domain.TIME:
            formula = problem.formula(writer.evaluator(is_open=True).value(right), False)
            if key.endswith("_p") and letters and problem.unknowns:
                return self._slip_in_trial(key, right, typed)
            is_open = key.endswith(("_h", "_p")) or problem.is_open or letters - self.fixed
            if is_open and ((key, 0) not in writer.bound or letters - self.fixed) and writer.modes is None:
                verdict = problem.judged(key, formula)
                if verdict.verdict == "wrong" and verdict.findings:
                    return Slip(verdict.findings)
        try:
            if self._is_form(left, right) and not letters <= self.fixed:
                link = writer.with_open(letters).link(left, right)
                return lack_of_form(link, typed, is_trial=False)
            return slip_in(writer, left, right, typed, self._earlier)
        except SymrespError:
            return Slip((Finding("relation", typed, "", f"{typed} is not right."),))

    def _slip_in_trial(self, key: str, right: Node, typed: str) -> Slip:
        problem = self.problem
        true = problem.particular()
        link = Link(problem, Formula(true, Domain.TIME), Formula(right, Domain.TIME))
        return lack_of_form(link, typed, is_trial=True)
