"""From the formulas that an exercise gives to the source and the options of one topic's problem."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from symresp.errors import ParseError
from symresp.macros.placed import Placed, joined
from symresp.parsing.structure.nodes import content_of, factors_of, letter_of
from symresp.topics.words import Loop
from symresp.wording.english import Cue
from symresp.wording.formulas import Formula
from symresp.wording.lexicon import Sense, Term, lexicon
from symresp.wording.measures import with_starts
from symresp.wording.statement import Givens, refusal

_INPUT_NAMES = ("x", "u", "r", "f", "e", "v", "")
_CONTROLLERS = ("C", "D", "K", "G_c", "Gc")
_LAYOUT = re.compile(r"[\s^{}]|\\left|\\right")
_INPUT_BEFORE = re.compile(r"x'*\(0-\)|x\[-[0-9]+\]")
_RESPONSES = ("impulse response", "step response", "output")


class MisfitError(ParseError):
    """The exercise does not give what one sense of a phrase needs."""


def misfit(error: ParseError) -> MisfitError:
    """The same error, as one after which another sense of the phrase is tried."""
    return MisfitError(str(error), error.position, error.typed, error.reason)


@dataclass
class Subject:
    """The text of a problem, and its options."""

    source: Placed
    options: dict[str, object] = field(default_factory=dict)
    used: list[Formula] = field(default_factory=list)
    response: str = ""  # the source is the system's response to this input, and not its transfer function
    notes: Sequence[str] = ()  # what the words added to the formulas
    quantity: str = ""  # the one that is asked for


def _listed(sources: Sequence[Placed]) -> Placed:
    return joined(piece for index, source in enumerate(sources) for piece in (("; ", source) if index else (source,)))


def _product(factors: Sequence[Placed], operator: str) -> Placed:
    if len(factors) == 1:
        return factors[0]
    return joined(
        piece
        for index, x in enumerate(factors)
        for piece in (rf" {operator} \left(" if index else r"\left(", x, r"\right)")
    )


def convolved(formula: Formula) -> list[Placed | str]:
    """The two sides of the star in f * g, (f * g)(t) or t * sin t: a name, or else a formula."""
    clause = formula.clauses[0]
    factors = factors_of(clause.sides[-1])
    is_enclosed = len(factors) == 2 and not factors[1].operator and letter_of(content_of(factors[1])) in ("t", "n")
    inner = factors_of(content_of(factors[0])) if is_enclosed else factors
    stars = [index for index, factor in enumerate(inner) if factor.operator in ("*", "∗", "⋆")]
    if len(stars) != 1 or "\\cdot" in formula.text or "\\times" in formula.text:
        return []
    sides = inner[: stars[0]], inner[stars[0] :]
    names = [Formula(formula.source[side[0].start : side[-1].end]) for side in sides] if is_enclosed else []
    if not names:
        star = min(x for x in map(formula.value.text.find, ("*", "∗", "⋆", "\\ast", "\\star")) if x >= 0)
        rest = formula.value[star:]
        length = 1 if rest.text[0] != "\\" else 4 if rest.text[1] == "a" else 5
        names = [Formula(formula.value[:star].stripped()), Formula(rest[length:].stripped())]
    return [x.name if x.shape == "name" and x.name not in ("t", "n") and x.name != "u" else x.source for x in names]


class Gathering:
    """Gives each formula its place in the problem that one sense of a phrase asks for."""

    def __init__(self, sense: Sense, term: Term, givens: Givens, shared: Sequence[Formula]) -> None:
        self._entry, self._asks, self._term, self._givens = sense.entry, sense.asks, term, givens
        self._shared = shared  # other questions have these too, so this one may do without them
        self._left = [x for x in givens.formulas if not x.is_all_time]
        self._options = dict(self._asks.options)
        self._notes: list[str] = []
        self._quantity = self._asks.quantity

    def subject(self, mentions: Sequence[str], loop: Cue | None) -> Subject:
        """`mentions` are the names in the question, and `loop` is the loop that it names."""
        shapes = {x.shape for x in self._left}
        response = ""
        if "convolution" in self._asks.of:
            source = self._convolution(mentions)
        elif "netlist" in self._asks.of and "netlist" in shapes:
            source = self._only(self._take("netlist")).source
            self._options["assume"] = [x.text for x in self._take("inequality")] or None
        elif "equations" in self._asks.of and "equations" in shapes:
            if said := self._givens.cues.get(Cue.UNITY_LOOP) or self._givens.cues.get(Cue.POSITIVE_LOOP):
                raise refusal(said, "is closed only round a transfer function; give the open loop as G(s)")
            source = self._equations()
        elif "matrix" in self._asks.of and "matrix" in shapes:
            source = self._matrix(mentions)
        elif "transform" in self._asks.of and any(x.role in _RESPONSES and x.shape == "signal" for x in self._left):
            is_open = loop is Cue.OPEN_LOOP or self._asks.loop in (Loop.OPEN, Loop.UNITY)
            if is_open or Cue.OPEN_LOOP in self._givens.cues:
                raise refusal(self._term, "needs the open loop as a transfer function, and not a response")
            source, response = self._known_response()
        elif "transform" in self._asks.of and "transform" in shapes:
            system = self._system(mentions, loop)
            self._initial_values()
            source = self._with_clauses(system)
        elif "signal" in self._asks.of and shapes & {"signal", "constant"}:
            source = self._signal(mentions)
        else:
            raise misfit(refusal(self._term, "needs a formula that the exercise does not give; write it out"))
        self._settings()
        if unused := [x for x in self._left if x not in self._shared]:
            raise unused[0].source.error(f"this formula has no place in the problem that '{self._term.text}' asks for")
        if isinstance(drive := self._options.get("input"), str) and "input" not in self._asks.options:
            self._notes.append(f"input: a unit {drive}")
        used = [x for x in self._givens.formulas if x not in self._left]
        return Subject(source, self._options, used, response, self._notes, self._quantity)

    def _take(self, *shapes: str) -> list[Formula]:
        taken = [x for x in self._left if x.shape in shapes]
        self._left = [x for x in self._left if x not in taken]
        return taken

    def _only(self, formulas: Sequence[Formula], mentions: Sequence[str] = ()) -> Formula:
        """The one that is meant: the one named, or else the one that no other question has."""
        for chosen in (
            formulas,
            [x for x in formulas if x.name in mentions],
            [x for x in formulas if x not in self._shared],
        ):
            if len(chosen) == 1:
                return chosen[0]
        raise formulas[-1].source.error(
            f"'{self._term.text}' could be about this formula or another; ask for each apart"
        )

    def _set(self, option: str, formula: Formula) -> None:
        if option in self._options:
            raise formula.source.error(f"this gives the {option} a second value")
        if "Hz" in formula.text:
            raise formula.source.error("give a frequency in rad/s, which is 2π times that in Hz")
        self._options[option] = formula.value
        self._left.remove(formula)

    def _with_clauses(self, source: Placed) -> Placed:
        """A source, and after it the values and assumptions. What the topic takes as an option is set first."""
        labels = {name: sets.option for sets in lexicon().labels for name in sets.names}
        for formula in list(self._left):
            option = formula.role or labels.get(formula.name, "")
            if not formula.role and option == "dt" and Formula(source).holds(formula.name):
                continue
            if formula.shape == "signal" and formula.name in _INPUT_NAMES and not formula.role:
                option = "input"
            is_idle = option in self._options and formula in self._shared
            if self._entry.takes(option) and formula.shape in ("signal", "constant") and not is_idle:
                self._set(option, formula)
        clauses = [x for x in self._left if x.shape == "inequality" or (x.shape == "constant" and x.is_equation)]
        clauses = [x for x in clauses if x.role not in ("input", "output", "omega", "dt", "period", "feedback")]
        for name, value in self._options.items():
            if isinstance(value, Placed) and name != "dt":
                self._options[name] = _listed([value, *(x.source for x in self._values_for([value], clauses))])
        own = self._values_for([source], clauses)
        bounds = [x for x in clauses if x.shape == "inequality"]
        own += [x for x in bounds if x.is_range or x.holds("s") or x.holds("z")]
        self._options["assume"] = [x.text for x in bounds if x not in own] or None
        self._left = [x for x in self._left if x not in clauses or x.shape != "inequality"]
        return _listed([source, *(x.source for x in own)])

    def _values_for(self, sources: list[Placed], clauses: list[Formula]) -> list[Formula]:
        """The definitions that some formulas use, be it through each other."""
        users, found = list(map(Formula, sources)), list[Formula]()
        for user in users:
            new = [x for x in clauses if x.is_equation and x not in found and user.holds(x.name)]
            found += new
            users += new
        self._left = [x for x in self._left if x not in found]
        return found

    def _initial_values(self) -> None:
        """Take y(0⁻), y′(0⁻), … or y[-1], y[-2], … for a system's values before the start, where its input is 0."""
        conditions = {_LAYOUT.sub("", x.left): x for x in self._left if x.shape == "condition"}
        orders = range(len(conditions))
        for names in (["y" + "'" * k + "(0-)" for k in orders], [f"y[-{k + 1}]" for k in orders]):
            given = [conditions[name] for name in takewhile(conditions.__contains__, names)]
            if given and self._entry.takes("initial"):
                self._options["initial"] = _listed([x.value for x in given])
                idle = [x for left, x in conditions.items() if _INPUT_BEFORE.fullmatch(left) and x.value.text == "0"]
                self._left = [x for x in self._left if x not in given + idle]

    def _known_response(self) -> tuple[Placed, str]:
        """A response from which the system follows, and the input that it answers."""
        known = self._only([x for x in self._left if x.role in _RESPONSES and x.shape == "signal"])
        if any(x.shape == "transform" for x in self._left):
            raise known.source.error("the system is given twice, by this response and by a transform")
        self._left.remove(known)
        drive = known.role.split()[0]
        if drive == "output":
            inputs = [x for x in self._left if x.role == "input" and x.shape in ("signal", "constant")]
            if not inputs:
                raise known.source.error("the exercise must give the input that causes this output, as a formula")
            drive = inputs[0].value.text
            self._left.remove(inputs[0])
        return self._with_clauses(known.source), drive

    def _equations(self) -> Placed:
        clauses = [x for x in self._left if x.is_relation or x.role.startswith("initial ")]
        if self._entry.takes("input"):  # the equation is a system, and starts from rest
            clauses = [x for x in clauses if x.role != "input" and not (x.shape == "signal" and x in self._shared)]
        elif not self._entry.takes("initial"):
            clauses = [x for x in clauses if x.shape not in ("signal", "condition") or x not in self._shared]
        for formula in clauses:
            if formula.role in _RESPONSES and formula.shape in ("signal", "transform"):
                raise formula.source.error(
                    "a problem that gives the response, and asks for something else, is not read"
                )
        self._left = [x for x in self._left if x not in clauses]
        sources = with_starts(clauses, self._givens.nouns)
        for formula in list(self._left):
            if formula.role and self._entry.takes(formula.role):
                self._set(formula.role, formula)
            elif formula.role == "period":
                self._left.remove(formula)
                name = self._only([x for x in clauses if x.shape == "signal"]).name
                sources.append(joined([f"{name}(t + ", formula.value, f") = {name}(t)"]))
        drive = self._givens.settings.get("input")
        if drive and drive.name and not self._entry.takes("input"):
            defined = {"step": "1", "impulse": "δ(t)", "ramp": "t"}[str(drive.value)]
            sources.append(joined([drive.term.piece.source[:0], f"{drive.name}(t) = {defined}"]))
        return _listed(sources)

    def _matrix(self, mentions: Sequence[str]) -> Placed:
        matrices = [x for x in self._left if x.shape == "matrix"]
        for formula in [x for x in self._left if x.shape in ("matrix", "constant")]:
            is_option = formula.name.isupper() and self._entry.takes(formula.name) and formula.name not in mentions
            if is_option and any(x is not formula for x in matrices):
                self._set(formula.name, formula)
        matrix = self._only([x for x in matrices if x in self._left], [*mentions, "A"])
        self._left = [
            x for x in self._left if x is not matrix and not (x.shape == "equations" and x.holds(matrix.name))
        ]
        return self._with_clauses(matrix.source)

    def _signal(self, mentions: Sequence[str]) -> Placed:
        signals = [x for x in self._left if x.shape == "signal"]
        bare = [x for x in self._left if x.shape == "constant" and not x.is_equation and not x.role]
        if not signals + bare:
            raise misfit(refusal(self._term, "needs a function of time that the exercise does not give"))
        first = self._only(list({x.name or x: x for x in signals or bare}.values()), mentions)
        own = [x for x in self._left if x is first or (first.name and x.name == first.name)]
        own += [x for x in self._left if x not in own and x.shape == "equations" and x.holds(first.name)]
        self._left = [x for x in self._left if x not in own]
        return self._with_clauses(_listed([x.source for x in own]))

    def _convolution(self, mentions: Sequence[str]) -> Placed:
        operands = [x for x in self._left if x.shape == "signal" or (x.shape == "constant" and not x.is_equation)]
        if len(operands) < 2:
            operands += [x for x in self._left if x.shape == "constant" and x not in operands]
        starred = next((x for x in operands if convolved(x)), None)
        by_name = {x.name: x for x in operands if x.name}
        sides = convolved(starred) if starred else [x for x in mentions if x in by_name]
        if missing := [side for side in sides if isinstance(side, str) and side not in by_name]:
            raise misfit(refusal(self._term, f"needs a formula for {missing[0]}"))
        factors = [by_name[x].value if isinstance(x, str) else x for x in sides] or [x.value for x in operands]
        if len(factors) != 2:
            raise misfit(refusal(self._term, "needs two functions"))
        used = [starred, *(by_name[x] for x in sides if isinstance(x, str))] if sides else operands
        self._left = [x for x in self._left if x not in used]
        return self._with_clauses(_product(factors, "⋆"))

    def _system(self, mentions: Sequence[str], named: Cue | None) -> Placed:
        """One transform, or the blocks of a loop."""
        cues = self._givens.cues
        blocks = [x for x in self._left if x.shape == "transform"]
        for block in blocks:
            is_input = block.role == "input" or (len(blocks) > 1 and block.name in ("X", "U", "R"))
            if is_input and self._entry.takes("input") and "input" not in self._options:
                self._options["input"] = block.source
                self._left.remove(block)
        blocks = [x for x in blocks if x in self._left]
        if not blocks:
            raise misfit(refusal(self._term, "needs a transfer function that the exercise does not give"))
        is_closed = len(blocks) == 1 and (blocks[0].role == "closed loop" or blocks[0].value_text == "0")
        said = next(
            (cues[cue] for cue in (Cue.UNITY_LOOP, Cue.LOOP, Cue.CLOSED_LOOP, Cue.OPEN_LOOP) if cue in cues), None
        )
        if Cue.FIGURE in cues:
            raise refusal(cues[Cue.FIGURE], "cannot be seen, and may hold more of the system; say it in words instead")
        if is_closed and (self._asks.loop in (Loop.OPEN, Loop.UNITY) or named is Cue.OPEN_LOOP):
            raise blocks[0].source.error("this is the closed loop, and the question needs the open one")
        if is_closed or said is None:
            block = self._only(blocks, mentions)
            self._left.remove(block)
            return block.source
        return self._loop(blocks, said, named)

    def _loop(self, blocks: list[Formula], said: Term, named: Cue | None) -> Placed:
        cues, about = self._givens.cues, self._asks.loop
        if said.text.lower() == "overall":
            raise refusal(said, "does not say how the blocks are joined; speak of feedback, or give their product")
        if about is Loop.REFUSED:
            raise misfit(refusal(said, f"has no meaning for '{self._term.text}'"))
        others = [x for x in self._left if x.shape == "constant" and (x.name == "H" or x.role == "controller")]
        backs = [x for x in blocks + others if x.name == "H" and len(blocks + others) > 1]
        backs = backs or [x for x in blocks[1:] if x.role == "feedback"]
        forward = [x for x in blocks + others if x not in backs]
        plants = [x for x in forward if x.role != "controller" and x.name not in _CONTROLLERS] or forward
        if len(plants) > 1 or len(backs) > 1 or len(forward) > 2:
            raise blocks[-1].source.error("the place of this block in the loop is not said; call the blocks C, G and H")
        if backs and Cue.UNITY_LOOP in cues and backs[0].value.text != "1":
            raise backs[0].source.error("the feedback is said to be unity, so this block has no place in the loop")
        if about is Loop.UNITY and backs and backs[0].value.text != "1":
            raise backs[0].source.error(f"'{self._term.text}' is found for unity feedback only")
        if about is Loop.EITHER and not cues.keys() & {Cue.OPEN_LOOP, Cue.CLOSED_LOOP}:
            raise refusal(self._term, "could be that of the open loop or of the closed one; say which")
        about = {Loop.UNITY: Loop.OPEN, Loop.EITHER: Loop.AS_NAMED}.get(about, about)
        self._left = [x for x in self._left if x not in forward + backs]
        is_whole_loop = plants[0].role == "open loop" and not backs
        needs_path = (
            about is not Loop.OPEN and named is not Cue.OPEN_LOOP and (about is Loop.CLOSED or not is_whole_loop)
        )
        has_controller = len(forward) == 2  # then the loop holds these two blocks alone
        if needs_path and not backs and Cue.UNITY_LOOP not in cues and not (has_controller and Cue.LOOP in cues):
            raise refusal(said, "needs the feedback path; say 'unity feedback', or give H(s)")
        factors = [x.source if len(forward + backs) == 1 else x.value for x in forward]
        if about is Loop.OPEN or named is Cue.OPEN_LOOP or (about is Loop.AS_NAMED and Cue.CLOSED_LOOP not in cues):
            if about is Loop.OPEN and Cue.POSITIVE_LOOP in cues:
                raise refusal(cues[Cue.POSITIVE_LOOP], f"is not understood for '{self._term.text}'")
            self._notes += [] if about is Loop.OPEN else ["loop: open"]
            return _product([*factors, *(x.value for x in backs)], "*")
        sign = "positive" if Cue.POSITIVE_LOOP in cues else "negative"
        path = backs[0].value if backs else joined([said.piece.source[:0], "1"])
        self._options["feedback"] = joined([r"-\left(", path, r"\right)"]) if sign == "positive" else path
        self._notes.append(f"loop: closed, with {sign} feedback through {backs[0].name or 'H' if backs else 1}")
        return _product(factors, "*")

    def _settings(self) -> None:
        for option, setting in self._givens.settings.items():
            if setting.is_inherited:
                self._options |= {option: self._options.get(option, setting.value)} if self._entry.takes(option) else {}
                continue
            if option == "input" and setting.value in self._asks.by_input:
                self._quantity = self._asks.by_input[str(setting.value)]
                continue
            is_idle = option == "input" and setting.name
            if self._entry.takes(option) and self._options.setdefault(option, setting.value) == setting.value:
                continue
            if not is_idle:
                raise misfit(refusal(setting.term, f"does not go with '{self._term.text}'"))
