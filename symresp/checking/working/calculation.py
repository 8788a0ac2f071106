"""What each statement of a calculation is: a definition, a case, a root, a chain of links, or a claim in words."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import groupby

from symresp import doubts
from symresp.checking.claims.question import Question
from symresp.checking.quantities.regions import RegionQuantity
from symresp.checking.quantities.vectors import FundamentalSet
from symresp.checking.typed.arrays import entries_of, has_array
from symresp.checking.working.chains import Side, SideReader, reason_of
from symresp.checking.working.lines import Mark
from symresp.checking.working.links import Outcome
from symresp.checking.working.problem import Problem
from symresp.checking.working.reviewer import Reviewer, Step
from symresp.checking.working.roots import ROOT_LETTERS, Roots
from symresp.checking.working.routh import RouthTable
from symresp.checking.working.values import CONSTANT_OF_INTEGRATION, Formula, as_fraction
from symresp.checking.working.variation import usual_meaning
from symresp.errors import SymrespError, UnsupportedError
from symresp.parsing.claims.nodes import Domain
from symresp.parsing.claims.wording import PAIR
from symresp.parsing.working.routh_rows import conclusion_of, routh_row
from symresp.parsing.working.sides import Head, head_of
from symresp.parsing.working.statements import ARROW, Span, Statement, statements_of
from symresp.parsing.working.units import closing_letter, only_closing
from symresp.syntax import tree
from symresp.syntax.names import stem_and_subscript
from symresp.syntax.tree import Applied, Name, Node, Product

_TAKE_AN_OBJECT = frozenset("of by times over plus minus than from into".split())  # "the derivative of t² = 2t"
_DENIALS = frozenset("not never cannot can't wrong if unless would suppose assume whether instead".split())
_DEFINING = frozenset("let define call put set write where".split())
_ROOT_WORDS = frozenset("root roots eigenvalue eigenvalues pole poles".split())
_TRYING = frozenset("try trial guess particular ansatz".split())
_OF_THE_EQUATION = frozenset("characteristic auxiliary aux char eigenvalues roots poles".split())
_COPULAS = frozenset("is are at be equals".split())
_OF_SYSTEMS = ("u", "g", "h", "r", "x", *"UGHRX")  # a problem may know such a name without a value for it
_VECTORS = ("v", "xi", "u", "k", "K", "w", "eta")


@dataclass
class _Chain:
    """The sides so far of a statement, and of those that go on from it."""

    head: Side
    anchor: Side  # what later sides are held against
    last: Side
    doubt: str = ""
    defines: Head | None = None  # a new name that waits for a side with a value
    sides: list[Side] = field(default_factory=list)
    has_slip: bool = False


class Calculation:
    """One calculation for one problem. `marks` has the verdicts, and `results` each head with its last side."""

    def __init__(self, question: Question) -> None:
        self.problem = problem = Problem(question)
        self.marks: list[Mark] = []
        self.results: list[tuple[str, Span]] = []
        self.open_places: set[int] = set()  # of the results that have open letters
        self._reviewer = Reviewer(problem)
        self._roots = Roots(problem)
        subject = problem.known.subject
        self._table = RouthTable(problem, subject) if isinstance(subject, RegionQuantity) else None
        self._chain: _Chain | None = None
        self._ranges: list[Node] = []  # 1 on each range of time that was named
        self._own_range: Node | None = None
        self._point: Node | None = None  # the time of "at t = 0"
        self._words: set[str] = set()  # of the sentence so far
        self._case = ""  # why lines may be about a special case
        self._units: set[str] = set()  # A and V, unless the writer has them as constants
        self._learn_names(question.stated)

    def _learn_names(self, stated: str) -> None:
        """The problem's text may name its answer, and other signals."""
        names = self.problem.names
        for statement in statements_of(stated, self.problem.parameters):
            with suppress(SymrespError):
                head = head_of(statement.sides[0].text) if statement.relations[:1] == ["="] else None
                if head and not head.order and head.name not in self.problem.parameters and not self._is_known(head):
                    value = self._reader(statement).read(statement.sides[-1]).node
                    if not self._names_answer(head, value, must_hold=True) and (head.variable or has_array(value)):
                        self._define(head, value)
        if self.problem.is_response and "y" in names.unclaimed:
            names.claim("y")

    def _is_known(self, head: Head) -> bool:
        signal = self.problem.names.signals.get(head.name)
        with suppress(SymrespError):
            return signal is not None and (
                signal.key in self.problem.unknowns or bool(self._reviewer.truth.evaluator().value(Applied(head.name)))
            )
        return False

    def _reader(self, statement: Statement) -> SideReader:
        return SideReader(self.problem, self._reviewer.fixed | self._reviewer.loose, statement.text)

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
        self._units = only_closing(side for x in statements for side in x.sides)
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
                window = self._reader(statement).read(Span(f"1 for {statement.text}", 0)).node
                if not self._reviewer.truth.link(window, tree.ONE).gap():
                    return True
                self._ranges = [*self._ranges[-8:], window]
                self._own_range = window
                return True
            self._case = "it may be meant for a range of time"
            return True
        if is_time and len(texts) == 2 and texts[0] in (time, "k"):
            side = self._reader(statement).read(statement.sides[1])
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
        is_object = _TAKE_AN_OBJECT.intersection(statement.lead[-1:]) and _ROOT_WORDS.isdisjoint(statement.lead[-2:])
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
        if statement.lead[-1:] == ["constant"] and self._words & _TRYING and self._tries_constant(statement):
            return
        side = self._reader(statement).read(statement.sides[0])
        self._chain = _Chain(side, side, side, self._doubt(statement), sides=[side])
        lead = [word for word in statement.lead if word not in _COPULAS]
        if not lead or statement.trail or not side.readings or self.problem.letters_in(side.node):
            if not statement.lead and not statement.trail:
                self.results.append(("", statement.sides[0]))
        elif lead[-1] in _ROOT_WORDS and not tree.names(side.node) & self.problem.base.variables:
            is_sure = not self._doubt(statement) and statement.lead[-1] in ("are", "roots", "eigenvalues")
            self._add_root(side, self._roots.letter or self.problem.base.frequency.name, is_sure)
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
        reader = self._reader(statement)
        if statement.goes_on:
            if self._chain is None:
                raise UnsupportedError("it goes on from a formula that was not read")
            chain = self._chain
        else:
            self._claim_name(statement)
            reader = self._reader(statement)
            head = self._at_point(reader.read(statement.sides[0]))
            self._chain = chain = _Chain(head, head, head, self._doubt(statement), sides=[head])
            for world in self._reviewer.worlds:
                world.equations = world.equations.without([CONSTANT_OF_INTEGRATION])
            chain.defines = self._new_name(head, statement)
        sides = [self._at_point(self._without_unit(reader, span, chain.head)) for span in statement.sides[1:]]
        if self._about_roots(chain, sides, statement):
            return
        for relation, side in zip(statement.relations, sides):
            self._link(chain, relation, side, statement)
            chain.sides, chain.last = [*chain.sides[-3:], side], side
        self.results.append((chain.head.span.text, sides[-1].span))
        if sides[-1].readings and self.problem.letters_in(sides[-1].node):
            self.open_places.add(sides[-1].span.start)

    def _without_unit(self, reader: SideReader, span: Span, head: Side) -> Side:
        """A closing A or V is a unit, unless the work has that constant or a general solution needs one."""
        problem, (bare, letter), whole = self.problem, closing_letter(span), reader.read(span)
        if not letter or letter in problem.parameters or not (side := reader.read(bare)).readings:
            return whole
        if not head.readings or self._reviewer.truth.evaluator().domain(head.node) is Domain.FREQUENCY:
            return side if head.head and letter in self._units else whole
        key, has_letters = self._reviewer.truth.key_of(head.node), bool(problem.letters_in(side.node))
        varies = tree.mentions(side.node, problem.base.time.name)
        if letter in self._units:
            is_general = key.endswith("_h") or (problem.is_open and varies and not key.endswith("_p"))
            return whole if is_general and not has_letters else side
        if key in problem.unknowns and letter in self._reviewer.fixed and varies and not has_letters:
            return side._replace(span=span, readings=(*side.readings, *whole.readings))
        return whole

    def _at_point(self, side: Side) -> Side:
        """After "at t = 0", a side may be meant there."""
        if self._point is None or not side.readings:
            return side
        there = tree.call("at", side.node, self.problem.base.time, self._point)
        with suppress(SymrespError):
            if self._reviewer.truth.evaluator().domain(side.node) is Domain.TIME:
                return side._replace(readings=(there, *side.readings))
        return side

    # Names

    def _claim_name(self, statement: Statement) -> None:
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
                side = self._reader(statement).read(span)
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

    def _new_name(self, side: Side, statement: Statement) -> Head | None:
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

    def _define(self, head: Head, value: Node) -> None:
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

    # Links

    def _link(self, chain: _Chain, relation: str, side: Side, statement: Statement) -> None:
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

    def _mark(self, chain: _Chain, relation: str, side: Side) -> Mark:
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
            self._define(head._replace(variable=self.problem.base.time.name), usual)
            chain.anchor = chain.last = chain.head._replace(
                readings=(Applied(chain.defines.name, chain.defines.order),)
            )
            chain.defines = None
        if chain.defines is not None:
            self._define(chain.defines, side.node)
            name = chain.defines.name
            is_signal = name in self.problem.names.signals
            chain.anchor = chain.head._replace(readings=(Applied(name, chain.defines.order),)) if is_signal else side
            chain.defines = None
            return self._of_basic_solution(name, side) or Mark(place, "prose", f"it defines {name}.")
        if side.head is not None and side.head.variable:
            self._define(side.head, chain.last.node)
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

    def _is_accepted(self, chain: _Chain, relation: str, side: Side, mark: Mark, statement: Statement) -> bool:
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

    # Roots

    def _about_roots(self, chain: _Chain, sides: list[Side], statement: Statement) -> bool:
        problem, roots = self.problem, self._roots
        head, last = chain.head, sides[-1]
        if {*statement.relations} != {"="} or not last.readings:
            return False
        frequency, name = problem.base.frequency.name, head.head.name if head.head and not head.head.variable else ""
        if head.readings == (problem.base.frequency,):
            name = frequency
        stem = stem_and_subscript(name)[0] if name else ""
        if name and name not in self._reviewer.fixed and not tree.names(last.node) & problem.base.variables:
            if stem in _VECTORS and has_array(last.node) and problem.roots and problem.roots.pencil:
                return self._add_vector(name, sides)
            if stem in ("r", "m", "lambda", roots.letter, frequency, "p"):
                return self._add_roots(name, stem, sides, statement)
        if self._is_null_vector(head, sides):
            return True
        return self._is_polynomial_equation(chain, sides)

    def _add_roots(self, name: str, stem: str, sides: list[Side], statement: Statement) -> bool:
        roots, problem = self._roots, self.problem
        is_list = has_array(sides[-1].node)
        is_point = stem == problem.base.frequency.name and name == stem and not is_list
        is_named = bool(_ROOT_WORDS.intersection(statement.lead[-3:]))
        if (
            is_point
            and not is_named
            and not (
                roots.letter == stem
                and roots.polynomial is not None
                and len(roots.values) < roots.polynomial.degree()
                and not self._reviewer.fixed
            )
        ):
            return True  # s = -2, where a value is to be put in
        is_sure = (
            stem == roots.letter
            or (problem.is_response and (stem == "lambda" or (is_list and stem in "rm")))
            or (is_named and stem != "r")
        )
        is_sure = is_sure and not (stem == problem.base.frequency.name and roots.letter != stem and not is_named)
        if not problem.roots and not problem.signals:
            return False
        for side in sides:
            self._add_root(side, stem, is_sure and not self._doubt(statement))
        self._chain = replace(self._chain, defines=None) if self._chain else None
        if name != stem and not is_list:
            with suppress(SymrespError):
                self._define(Head(name), sides[-1].node)
        self.results.append((self._chain.head.span.text if self._chain else name, sides[-1].span))
        return True

    def _add_root(self, side: Side, letter: str, is_sure: bool) -> None:
        reviewer = self._reviewer
        try:
            value = reviewer.writer.evaluator().value(side.node)
            if letters := self.problem.letters_in(value):
                raise UnsupportedError(f"nothing before it fixes {', '.join(sorted(letters))}")
            is_sure = is_sure and not self.problem.letters_in(side.node)
            self._add(self._roots.roots(value, letter, side.span.start, reviewer.writer, is_sure))
        except SymrespError as error:
            self.marks.append(Mark(side.span.start, "undecided", f"{reason_of(error)}."))

    def _add(self, mark: Mark) -> None:
        self._reviewer.has_slip |= mark.verdict == "wrong"
        self._reviewer.has_rounded |= mark.verdict == "rounded"
        self.marks.append(mark)

    def _add_vector(self, name: str, sides: list[Side]) -> bool:
        writer, subscript = self._reviewer.writer, stem_and_subscript(name)[1]
        value = writer.evaluator().value(sides[-1].node)
        letters = self.problem.letters_in(value)
        if letters or min(len(rows := entries_of(value)), len(rows[0])) > 1:
            return False
        root = next(
            (x for own, x in writer.equations.values.items() if stem_and_subscript(own) == ("lambda", subscript)), None
        )
        self._add(self._roots.eigenvector(value, root, sides[-1].span.start, writer))
        if subscript:
            self._define(Head(name), value)
        return True

    def _is_null_vector(self, head: Side, sides: list[Side]) -> bool:
        """M·v = 0, for a matrix of numbers and an open vector."""
        problem = self.problem
        if not head.readings or not isinstance(head.node, Product) or len(head.node.factors) != 2 or len(sides) != 1:
            return False
        matrix, vector = head.node.factors
        zeros = [x for row in entries_of(sides[0].node) for x in row] if has_array(sides[0].node) else [sides[0].node]
        if (
            not has_array(matrix)
            or problem.letters_in(matrix)
            or not problem.letters_in(vector)
            or {*zeros} != {tree.ZERO}
        ):
            return False
        self._add(self._roots.shifted_matrix(matrix, head.span.start, self._reviewer.writer))
        return True

    def _is_polynomial_equation(self, chain: _Chain, sides: list[Side]) -> bool:
        """Such as r² − r − 6 = (r − 3)(r + 2) = 0. Without the "= 0" it may be an identity, which links judge."""
        problem, reviewer = self.problem, self._reviewer
        every = [x for x in (*chain.sides[-1:], *sides) if x.readings and not (x.head and x.head.variable)]
        try:
            if any(
                reviewer.writer.key_of(x) and problem.names.signals[x.name].key not in problem.names.own
                for side in every
                for x in tree.parts_of_kind(side.node, Applied)
            ):
                return False
            values = [reviewer.writer.evaluator().value(x.node) for x in every]
            values = [tree.rename(x, {}) for x in values]
        except SymrespError:
            return False
        names = set().union(*map(tree.names, values)) - problem.parameters
        if (
            len(names) != 1
            or len(every) < 2
            or any(map(has_array, values))
            or problem.letters_in(*(x.node for x in every)) & reviewer.fixed
        ):
            return False
        (letter,) = names
        if letter not in (*ROOT_LETTERS, problem.base.frequency.name) or not tree.mentions(values[0], letter):
            return False
        try:
            fractions = [as_fraction(x, letter, problem) for x in values]
        except SymrespError:
            return False
        is_set_to_number = not tree.mentions(values[-1], letter)
        tops = [top for top, _ in fractions]
        is_identity = len({(x.degree(), x.leading_coefficient()) for x in tops}) == 1
        is_frequency = letter == problem.base.frequency.name
        if not is_set_to_number and is_frequency and not is_identity:
            with suppress(SymrespError):
                return not any(bottom.degree() for _, bottom in fractions) and self._is_true_equation(
                    values, letter, every[-1]
                )
            return False
        if is_frequency and (
            not is_set_to_number or any(bottom.degree() for _, bottom in fractions[:-1]) and values[-1] != tree.ZERO
        ):
            return False
        other = values[-1] if is_set_to_number or not is_identity else tree.ZERO
        count = len(values) - (other is values[-1])
        is_usual = letter in ("r", "m", "lambda", "D") or (letter == self._roots.letter and not is_frequency)
        is_shaped = max(x.degree() for x in tops) > 1 and (other == tree.ZERO or not is_set_to_number)
        is_meant = is_usual or is_shaped or self._words & _OF_THE_EQUATION
        doubt = chain.doubt or ("" if is_meant else f"it is not certain what {letter} stands for")
        for index, (side, value) in enumerate(zip(every[:count], values)):
            place = max(
                side.span.start, sides[0].span.start if not self.marks or chain.sides[-1] is not chain.head else 0
            )
            is_same = index > 0 and fractions[index] == fractions[index - 1]
            if is_same and other is not values[-1]:
                self.marks.append(
                    Mark(place, "follows" if self._roots.has_slip and not self._roots.is_true else "correct")
                )
            try:
                mark = self._roots.equation(tree.add([value, tree.Neg(other)]), letter, place, reviewer.writer, doubt)
            except SymrespError as error:
                mark = Mark(place, "undecided", f"{reason_of(error)}.")
            if other is values[-1] or mark.verdict != "undecided" or (index and not is_same):
                self._add(mark)
        chain.sides, chain.last, chain.anchor = [sides[-1]], sides[-1], sides[-1]
        if other is values[-1]:
            chain.sides, chain.last, chain.anchor = [every[-2]], every[-2], every[-2]
        chain.defines = None
        return True

    def _is_true_equation(self, values: list[Node], letter: str, side: Side) -> bool:
        """Whether z² = z + 1 is the characteristic equation, and no identity that fails."""
        roots = self.problem.roots
        top, _ = as_fraction(tree.add([values[0], tree.Neg(values[-1])]), letter, self.problem)
        if roots is None or top.degree() != roots.polynomial.degree() or not (top % roots.polynomial).is_zero():
            return False
        self._add(
            self._roots.equation(
                tree.add([values[0], tree.Neg(values[-1])]), letter, side.span.start, self._reviewer.writer, ""
            )
        )
        return True
