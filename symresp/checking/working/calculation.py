"""What each statement of a calculation is: a definition, a case, a root, a chain of links, or a claim in words."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from symresp import doubts
from symresp.checking.claims.question import Question
from symresp.checking.quantities.regions import RegionQuantity
from symresp.checking.quantities.vectors import FundamentalSet
from symresp.checking.typed.arrays import has_array
from symresp.checking.working.chains import Chain, Side, reason_of
from symresp.checking.working.definitions import Definitions
from symresp.checking.working.lines import Mark
from symresp.checking.working.problem import Problem
from symresp.checking.working.reviewer import Reviewer, Step
from symresp.checking.working.root_statements import ROOT_WORDS, RootStatements
from symresp.checking.working.roots import Roots
from symresp.checking.working.routh import RouthTable
from symresp.checking.working.values import CONSTANT_OF_INTEGRATION
from symresp.checking.working.variation import usual_meaning
from symresp.errors import SymrespError, UnsupportedError
from symresp.parsing.claims.nodes import Domain
from symresp.parsing.claims.wording import PAIR
from symresp.parsing.working.routh_rows import conclusion_of, routh_row
from symresp.parsing.working.sides import head_of
from symresp.parsing.working.statements import ARROW, Span, Statement, statements_of, with_points_put_in
from symresp.parsing.working.units import only_closing
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node, Product

_TAKE_AN_OBJECT = frozenset("of by times over plus minus than from into".split())  # "the derivative of t² = 2t"
_DENIALS = frozenset("not never cannot can't wrong if unless would suppose assume whether instead".split())
_TRYING = frozenset("try trial guess ansatz".split())
_WORDS_OF_A_TRIAL = _TRYING | frozenset("constant we so now then let's for the particular solution".split())
_COPULAS = frozenset("is are at be equals".split())


class Calculation:
    """One calculation for one problem. `marks` has the verdicts, and `results` each head with its last side."""

    def __init__(self, question: Question) -> None:
        self.problem = problem = Problem(question)
        self.marks: list[Mark] = []
        self.results: list[tuple[str, Span]] = []
        self.open_places: set[int] = set()  # of the results that have open letters
        self._reviewer = Reviewer(problem)
        self._roots = Roots(problem)
        self._definitions = Definitions(problem, self._reviewer)
        self._root_statements = RootStatements(
            problem, self._reviewer, self._definitions, self._roots, self.marks, self.results
        )
        subject = problem.known.subject
        self._table = RouthTable(problem, subject) if isinstance(subject, RegionQuantity) else None
        self._chain: Chain | None = None
        self._ranges: list[Node] = []  # 1 on each range of time that was named
        self._own_range: Node | None = None
        self._point: Node | None = None  # the time of "at t = 0"
        self._words: set[str] = set()  # of the sentence so far
        self._case = ""  # why lines may be about a special case
        self._definitions.learn_from(question.stated)

    def _without_table(self, texts: Sequence[str]) -> str:
        """The text with blanks for the rows of Routh's table, which are judged here."""
        kept, start = [], 0
        for text in texts:
            row = routh_row(text, start) if self._table else None
            if self._table and row:
                try:
                    self._add(self._table.mark(row))
                except SymrespError as error:
                    self.marks.append(Mark(start, "undecided", f"{reason_of(error)}."))
            kept.append(" " * len(text) if row else text)
            start += len(text) + 1
        return "\n".join(kept)

    def review(self, texts: Sequence[str]) -> list[Mark]:
        """The marks of some lines. Their places count in the lines joined by line breaks."""
        statements = statements_of(self._without_table(texts), self.problem.parameters)
        statements = with_points_put_in(statements, self.problem.base.frequency.name)
        self._definitions.units = only_closing(side for x in statements for side in x.sides)
        for _, group in groupby(statements, key=lambda x: x.sentence):
            sentence = list(group)
            self._point = self._own_range = None
            claims = [x for x in sentence if not self._is_condition(x)]
            bounds = [x for x in claims if x.is_inequality]
            self._words = set()
            for statement in claims:
                self._words.update(statement.lead)
                with doubts.collected():
                    self._statement(statement, len(bounds))
            if bounds and self._table:
                self.results.append(("", Span(" and ".join(x.text for x in bounds[-2:]), bounds[-1].start)))
        if self._table and not self.problem.parameters:
            self._conclusion("\n".join(texts))
        withdrawn = "it is no solution, and a later line takes its place."
        return [Mark(x.place, "undecided", withdrawn) if x.place in self._reviewer.withdrawn else x for x in self.marks]

    def _conclusion(self, text: str) -> None:
        """The "so it is unstable" at the end of Routh's table is the answer."""
        if claim := conclusion_of(text):
            verdict, _ = self.problem.question.judged_text(claim.text)
            follows = verdict.verdict == "wrong" and self._reviewer.has_slip
            self._add(Mark(claim.start, "follows" if follows else verdict.verdict, "", verdict.findings))
            self.results.append(("", claim))

    # Conditions

    def _is_condition(self, statement: Statement) -> bool:
        """Note a range of time, an instant or a special value of a parameter."""
        problem, time = self.problem, self.problem.base.time.name
        texts = [side.text for side in statement.sides]
        is_time = (
            time in texts
            or (problem.base.is_discrete and "k" in texts)
            or (not problem.known.context.names_time and "x" in texts and statement.is_inequality)
        )
        if is_time and statement.is_inequality:
            with suppress(SymrespError):
                window = self._definitions.reader(statement).read(Span(f"1 for {statement.text}", 0)).node
                if not self._reviewer.truth.link(window, tree.ONE).gap():
                    return True
                self._ranges = [*self._ranges[-8:], window]
                self._own_range = window
                return True
            self._case = "it may be meant for a range of time"
            return True
        if is_time and len(texts) == 2 and texts[0] in (time, "k"):
            side = self._definitions.reader(statement).read(statement.sides[1])
            self._point = side.readings[0] if side.readings and not has_array(side.node) else None
            return True
        head = head_of(texts[0]) if len(texts) == 2 and problem.signals and statement.relations != [PAIR] else None
        if head is None or head.variable or head.name not in problem.parameters:
            return False
        self._case = f"it may be meant for {statement.text}"
        return True

    # Statements

    def _statement(self, statement: Statement, inequalities: int) -> None:
        marks_before = len(self.marks)
        try:
            if statement.is_inequality:
                self._chain = None
                if self._table:
                    reviewer = self._reviewer
                    self._add(
                        self._table.condition(statement, inequalities == 1, reviewer.has_slip, reviewer.writer.modes)
                    )
                else:
                    self._in_words(statement, statement.text)
            elif statement.relations:
                self._equation(statement)
            else:
                self._bare(statement)
        except SymrespError as error:
            self.marks[marks_before:] = [Mark(statement.start, "undecided", f"{reason_of(error)}.")]

    def _doubt(self, statement: Statement) -> str:
        if statement.is_doubtful or statement.trail in _TAKE_AN_OBJECT - {"by", "from", "of"}:
            return "it is not certain where the formula ends"
        is_object = _TAKE_AN_OBJECT.intersection(statement.lead[-1:]) and ROOT_WORDS.isdisjoint(statement.lead[-2:])
        if is_object or _DENIALS.intersection(statement.lead[-6:]):
            return "the words before it may change what it says"
        return self._case

    def _in_words(self, statement: Statement, text: str, place: int | None = None) -> bool:
        """Let the judge of answers decide. It is wrong only if it names a quantity, and nothing else may explain it."""
        place = statement.start if place is None else place
        verdict, _ = self.problem.question.judged_text(text)
        if verdict.verdict == "wrong" and (self._reviewer.has_slip or self._doubt(statement)):
            verdict = replace(
                verdict, verdict="undecided", reason="it is false, but may follow from what is before it."
            )
        self._reviewer.has_slip |= verdict.verdict == "wrong"
        self.marks.append(Mark(place, verdict.verdict, "" if verdict else verdict.reason, verdict.findings))
        return bool(verdict)

    def _bare(self, statement: Statement) -> None:
        """A formula with no relation is a claim only after words that name a quantity."""
        is_trial = self._words & _TRYING and self._words <= _WORDS_OF_A_TRIAL
        if statement.lead[-1:] == ["constant"] and is_trial and self._tries_constant(statement):
            return
        side = self._definitions.reader(statement).read(statement.sides[0])
        self._chain = Chain(side, side, side, self._doubt(statement), sides=[side])
        lead = [word for word in statement.lead if word not in _COPULAS]
        if not lead or statement.trail or not side.readings or self.problem.letters_in(side.node):
            if not statement.lead and not statement.trail:
                self.results.append(("", statement.sides[0]))
        elif lead[-1] in ROOT_WORDS and not tree.names(side.node) & self.problem.base.variables:
            is_sure = not self._doubt(statement) and statement.lead[-1] in ("are", "roots", "eigenvalues")
            self._root_statements.add_root(side, self._roots.letter or self.problem.base.frequency.name, is_sure)
        elif lead[-1] in ("answer", "solution", "result", "inverse", "transform", "response", "get", "so"):
            self.results.append(("", statement.sides[0]))

    def _tries_constant(self, statement: Statement) -> bool:
        """The words "try a constant p" say that the particular solution is p."""
        problem, head = self.problem, head_of(statement.text)
        part = "".join(problem.unknowns) + "_p"
        if head is None or head.variable or head.order or part not in problem.names.signals:
            return False
        if head.name in (*problem.names.signals, *problem.parameters, *problem.base.variables):
            return False
        span = statement.sides[0]
        whole, letter = Side(span, (Applied(part),)), Side(span, (Name(head.name),))
        self._chain = None
        self.marks.append(self._reviewer.mark(Step(whole, whole, letter, self._doubt(statement))))
        return True

    def _equation(self, statement: Statement) -> None:
        reader = self._definitions.reader(statement)
        if statement.goes_on:
            if self._chain is None:
                raise UnsupportedError("it goes on from a formula that was not read")
            chain = self._chain
        else:
            self._definitions.claim_name(statement)
            reader = self._definitions.reader(statement)
            head = self._at_point(reader.read(statement.sides[0]))
            self._chain = chain = Chain(head, head, head, self._doubt(statement), sides=[head])
            for world in self._reviewer.worlds:
                world.equations = world.equations.without([CONSTANT_OF_INTEGRATION])
            chain.defines = self._definitions.new_name(head, statement)
        sides = [
            self._at_point(self._definitions.without_unit(reader, span, chain.head)) for span in statement.sides[1:]
        ]
        if self._root_statements.takes(chain, sides, statement, self._words, self._doubt(statement)):
            return
        for relation, side in zip(statement.relations, sides):
            self._link(chain, relation, side, statement)
            chain.sides, chain.last = [*chain.sides[-3:], side], side
        self.results.append((chain.head.span.text, sides[-1].span))
        if sides[-1].readings and self.problem.letters_in(sides[-1].node):
            self.open_places.add(sides[-1].span.start)

    def _at_point(self, side: Side) -> Side:
        """After "at t = 0", a side may be meant there."""
        if self._point is None or not side.readings:
            return side
        there = tree.call("at", side.node, self.problem.base.time, self._point)
        with suppress(SymrespError):
            if self._reviewer.truth.evaluator().domain(side.node) is Domain.TIME:
                return side._replace(readings=(there, *side.readings))
        return side

    # Links

    def _link(self, chain: Chain, relation: str, side: Side, statement: Statement) -> None:
        place = side.span.start
        try:
            mark = self._mark(chain, relation, side)
        except SymrespError as error:
            mark = Mark(place, "undecided", f"{reason_of(error)}.")
            if side.readings and not self._is_about_problem(chain.anchor):
                chain.anchor = side
        if mark.verdict in ("undecided", "wrong") and self._is_accepted(chain, relation, side, mark, statement):
            return
        if mark.verdict == "wrong" and chain.head.readings and isinstance(call := chain.head.node, tree.Call):
            with suppress(SymrespError):
                truth, writer = self._reviewer.worlds
                if call.function in ("det", "trace"):
                    true, typed = truth.evaluator().value(call), writer.evaluator().value(side.node)
                    self._roots.note_false_invariant(call.function, true, typed, writer)
        if mark.verdict in ("correct", "rounded") and relation == "=" and self._is_refuted(chain.head, side):
            mark = Mark(place, "undecided", "it fits the lines before it, but is false of the problem's own quantity.")
        self.marks.append(mark)

    def _is_refuted(self, head: Side, side: Side) -> bool:
        """Whether the judge of answers calls it wrong that a signal of the problem is this closed formula."""
        problem, reviewer = self.problem, self._reviewer
        key = reviewer.truth.key_of(head.node) if head.readings else ""
        if key not in problem.known or key in reviewer.aliases or self._own_range or self._point or self._ranges:
            return False
        if problem.letters_in(side.node) or tree.parts_of_kind(side.node, Applied):
            return False
        with suppress(SymrespError):
            return problem.question.judged_text(f"{head.span.text} = {side.span.text}")[0].verdict == "wrong"
        return False

    def _is_about_problem(self, side: Side) -> bool:
        with suppress(SymrespError):
            self._reviewer.writer.evaluator().value(side.node)
            letters = self.problem.letters_in(side.node)
            return letters <= self._reviewer.fixed and bool(letters or tree.parts_of_kind(side.node, Applied))
        return bool(side.readings) and bool(self._reviewer.writer.key_of(side.node))

    def _mark(self, chain: Chain, relation: str, side: Side) -> Mark:
        reviewer, place = self._reviewer, side.span.start
        head = chain.defines
        if (
            head
            and not head.order
            and side.readings
            and any(tree.is_call(x, "antiderivative") for x in tree.walk(side.node))
        ):
            head = head._replace(order=1)  # u₁ = ∫ … dt says what u₁′ is
        if head and chain.defines and (usual := usual_meaning(head, reviewer.writer)) is not None:
            self._definitions.define(head._replace(variable=self.problem.base.time.name), usual)
            chain.anchor = chain.last = chain.head._replace(
                readings=(Applied(chain.defines.name, chain.defines.order),)
            )
            chain.defines = None
        if chain.defines is not None:
            self._definitions.define(chain.defines, side.node)
            name = chain.defines.name
            is_signal = name in self.problem.names.signals
            chain.anchor = chain.head._replace(readings=(Applied(name, chain.defines.order),)) if is_signal else side
            chain.defines = None
            return self._of_basic_solution(name, side) or Mark(place, "prose", f"it defines {name}.")
        if side.head is not None and side.head.variable:
            self._definitions.define(side.head, chain.last.node)
            return Mark(place, "prose", f"it defines {side.head.name}.")
        anchor, last = chain.anchor, chain.last if chain.last.readings else chain.anchor
        if relation != "=":
            anchor, last, side = self._as_pair(anchor, last, side, relation)
            chain.anchor = anchor
        doubt = chain.doubt
        for window in [self._own_range] if self._own_range else ():
            anchor, last, side = (self._within(x, window) for x in (anchor, last, side))
            last = anchor if chain.last is chain.anchor else last
        if self._ranges and not self._own_range:
            doubt = doubt or self._doubt_of_range(side)
        return reviewer.mark(Step(anchor, last, side, doubt))

    def _of_basic_solution(self, name: str, side: Side) -> Mark | None:
        """y₁ and y₂ solve the homogeneous equation, if its roots were sought."""
        problem, place = self.problem, side.span.start
        with suppress(SymrespError):
            if name in problem.known and isinstance(problem.known[name], FundamentalSet):
                value = self._reviewer.writer.evaluator().value(side.node)
                verdict = problem.judged(name, problem.formula(value, False))
                if verdict:
                    return Mark(place, verdict.verdict)
                if self._reviewer.writer.has_own_modes("_h", value):
                    return Mark(place, "follows")
                if verdict.verdict == "wrong" and self._roots.values and not problem.letters_in(value):
                    self._reviewer.has_slip = self._reviewer.writer.is_lost = True
                    return Mark(place, "wrong", "", verdict.findings)
        return None

    def _within(self, side: Side, window: Node) -> Side:
        if self._reviewer.truth.evaluator().domain(side.node) is Domain.FREQUENCY:
            return side
        return side._replace(readings=tuple(Product((x, window)) for x in side.readings))

    def _doubt_of_range(self, side: Side) -> str:
        is_switched = any(tree.is_call(x, "step", "piecewise") for x in tree.walk(side.node))
        is_transform = self._reviewer.truth.evaluator().domain(side.node) is Domain.FREQUENCY
        return "" if is_switched or is_transform else "it may be meant for a range of time"

    def _as_pair(self, anchor: Side, last: Side, side: Side, relation: str) -> tuple[Side, Side, Side]:
        """Across an arrow, the side before is transformed or inverted."""
        domain = self._reviewer.truth.evaluator().domain
        before, after = domain(last.node), domain(side.node)
        if before is after or (relation == ARROW and after is Domain.NEITHER):
            raise UnsupportedError("it is not known what the arrow means")
        operation = "inverse" if before is Domain.FREQUENCY or after is Domain.TIME else "transform"
        first, second = (
            x._replace(readings=tuple(tree.call(operation, y) for y in x.readings)) for x in (anchor, last)
        )
        return first, first if last is anchor else second, side

    def _is_accepted(self, chain: Chain, relation: str, side: Side, mark: Mark, statement: Statement) -> bool:
        """The judge of answers knows more quantities, units and readings."""
        names = self.problem.names
        nodes = [x.readings[0] for x in (chain.head, side) if x.readings]
        has_own = any(
            x.name in names.signals and names.signals[x.name].key in names.own
            for node in nodes
            for x in tree.parts_of_kind(node, Applied)
        )
        if relation != "=" or has_own or self.problem.letters_in(*nodes) & self._reviewer.fixed:
            return False
        with suppress(SymrespError):
            verdict, _ = self.problem.question.judged_text(f"{chain.head.span.text} = {side.span.text}")
            if verdict:
                self.marks.append(Mark(mark.place, verdict.verdict))
                return True
        return False

    def _add(self, mark: Mark) -> None:
        self.marks.append(self._reviewer.noted(mark))
