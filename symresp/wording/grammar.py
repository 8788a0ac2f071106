"""The grammar of a sentence: it gives formulas, and from a verb on it asks.

Every formula gets a place. Every word must be known, unless `story` finds that it cannot change a formula.
"""

from __future__ import annotations

import re
from dataclasses import replace

from symresp import limits
from symresp.errors import SymrespError
from symresp.macros.placed import joined
from symresp.topics.words import SUBJECT, Holds, Sets
from symresp.wording.circuit_phrases import with_requests
from symresp.wording.english import MEASURE_LETTERS, METHOD_NOUNS, NEUTRAL_WORDS, NUMBERS, SI_UNITS, Cue
from symresp.wording.formulas import Formula
from symresp.wording.lexicon import Asked, Refused, Term, lexicon, route_in, stem, stems
from symresp.wording.measures import noun_of
from symresp.wording.outline import sentences_of
from symresp.wording.phrasing import items_of
from symresp.wording.pieces import Piece
from symresp.wording.spoken_values import Item, written
from symresp.wording.statement import Givens, Request, Setting, Statement, Wanted, refusal
from symresp.wording.story import is_about_form, story_in

_VERBS = (Cue.FIND, Cue.PRESENT, Cue.VERIFY, Cue.WHETHER)
_SOUGHT = {Cue.WHICH_VALUE: "", Cue.WHICH_TIME: "t", Cue.WHICH_FREQUENCY: "omega"}
_NOTED: tuple[Cue, ...] = (Cue.AT_REST, Cue.CONDITIONS, Cue.PERIODIC, Cue.FIRST, Cue.FIGURE, Cue.LOOP, Cue.UNITY_LOOP)
_NOTED += (Cue.HOMOGENEOUS, Cue.DISCRETE, Cue.STABLE, Cue.FED, Cue.JOINED, Cue.FOR_EVER)
_AUXILIARIES = ("is", "are", "does", "will")
_BEFORE_VERBS = ("to", "then", "also", "hence", "now", "next", "first", "finally", "so", "thus")
_ALSO_NOUNS = ("state", "graph", "plot", "sketch", "list", "test", "estimate", "label", "check")
_NETLIST = re.compile(r"```(?:spice|netlist|cir)\n")
_UNKNOWN = "is not understood here; reword it, or leave it out"


def statement_of(pieces: list[Piece]) -> Statement:
    """What the text of one part says. A question that is not understood keeps its error; a statement raises it."""
    statement = Statement()
    sentences: list[list[Item]] = []
    asides: list[list[str]] = []
    for sentence in sentences_of(pieces):
        asides.append([piece.text.strip() for piece in sentence if piece.kind in ("aside", "picture")])
        if sentence and _NETLIST.search(sentence[0].source.typed):
            sentence = with_requests(sentence)
        terms = lexicon().terms([piece for piece in sentence if piece.kind != "aside"])
        sentences.append(items_of(terms))
    story = story_in(sentences)
    for items, own in zip(sentences, asides):
        statement.passed_over += own
        if statement.requests and is_about_form(items):
            statement.passed_over.append(" ".join(x.text for x in items).removesuffix(" ."))
            statement.story += _unknown_in(items)
            continue
        _Sentence(statement, items, story).read()
        limits.PARTS.check(len(statement.requests))
    return statement


def _unknown_in(items: list[Item]) -> list[str]:
    return [x.text for x in items if isinstance(x, Term) and x.piece.kind == "word" and x.meaning is None]


def _cue(item: Item | None) -> object:
    return item.meaning if isinstance(item, Term) else None


class _Sentence:
    def __init__(self, statement: Statement, items: list[Item], story: set[tuple[str, ...]]) -> None:
        self._statement, self._items, self._story = statement, items, story
        self._index = self._start = 0  # of the item in hand, and of the request's verb
        self._request: Request | None = None
        self._before = Givens()  # what precedes the verb
        self._is_open = False  # what is asked for has yet to be named
        self._may_add = False  # an "and" may go on to name more
        self._after_of = False  # a preposition has come, so that further names are what the question is about
        self._noun: Term | None = None  # the last plain word while it is open
        self._role = ""  # of the next formula
        self._loop: Cue | None = None  # what was just said of the next phrase
        self._method: list[str] | None = None
        self._method_words: list[tuple[int, Term]] = []  # passed over, unless they name a route
        self._awaits_name = self._awaits_claim = False
        self._passed: list[tuple[int, str]] = []

    @property
    def _givens(self) -> Givens:
        return self._request.givens if self._request else self._before

    @property
    def _verb(self) -> object:
        return self._request.verb.meaning if self._request else None

    def _item(self, offset: int) -> Item | None:
        index = self._index + offset
        return self._items[index] if 0 <= index < len(self._items) else None

    def _says_causal(self) -> bool:
        """Whether "zero before t = 0" starts here, which all signals are."""
        texts = ["".join(item.text.split()) for item in self._items[self._index : self._index + 3]]
        return texts[:2] == ["zero", "before"] and texts[2:] in (["t=0"], ["n=0"])

    def read(self) -> None:
        resume = 0
        for index, item in enumerate(self._items):
            self._index = index
            resume = index + 3 if self._says_causal() else resume
            if index < resume:
                continue
            try:
                self._formula(item) if isinstance(item, Formula) else self._term(item)
            except SymrespError as error:
                if self._request is None:
                    raise
                stops = isinstance(_cue(item), Refused)
                if self._request.error is None or (stops and not self._request.is_stopped):
                    self._request.error, self._request.is_stopped = error, stops
        self._end_method()
        self._end_request()
        self._statement.givens = _added(self._statement.givens, self._before)
        self._list_passed()

    def _list_passed(self) -> None:
        """Words that stand side by side are listed as one."""
        last = -2
        for index, text in sorted(set(self._passed)):
            if index == last + 1:
                self._statement.passed_over[-1] += "" if self._statement.passed_over[-1].endswith(text) else f" {text}"
            else:
                self._statement.passed_over.append(text)
            last = index

    def _pass_over(self, term: Term) -> None:
        self._passed.append((self._index, term.text))

    # Requests

    def _begin(self, verb: Term) -> Request:
        """A verb starts a new request, unless the one in hand has no formula yet, as in "find and sketch"."""
        self._end_method()
        request = self._request
        is_bare = request is not None and not (request.givens.formulas or request.targets or request.error)
        if (
            request is not None
            and is_bare
            and not (request.asks and verb.meaning is Cue.PRESENT and self._statement.requests)
        ):
            if not request.asks and (verb.meaning is not Cue.PRESENT or self._verb is Cue.VERIFY):
                request.verb = verb
        else:
            self._end_request()
            request = self._request = Request(verb)
            self._start = self._index
        self._is_open, self._noun, self._role = True, None, ""
        return request

    def _end_request(self) -> None:
        request, self._request = self._request, None
        if request is None:
            return
        if "steps" in (request.givens.route, self._before.route) and request.verb.meaning is Cue.PRESENT:
            request.wanted = request.wanted or [Wanted(lexicon().asked("in terms of unit step"), request.verb)]
        is_remark = request.verb.meaning in (Cue.PRESENT, Cue.VERIFY) and not request.givens.formulas
        is_remark = is_remark and not request.proposed and not (request.targets and not request.error)
        if is_remark and (request.error or not request.wanted) and self._statement.requests:
            if request.unit and not request.error:  # "Give it in dB."
                self._statement.requests[-1].unit = request.unit
                return
            words = enumerate(self._items[self._start : self._index + 1], self._start)
            self._passed += [(index, x.text) for index, x in words if isinstance(x, Term) and x.piece.kind == "word"]
            self._statement.story += _unknown_in(self._items[self._start : self._index + 1])
            self._before = _added(self._before, request.givens)
            return
        if not request.asks and not is_remark:
            request.error = refusal(request.verb, "is not followed by anything that symresp can find")
        self._statement.requests.append(request)

    def _want(self, term: Term, asked: Asked) -> None:
        assert self._request is not None
        before = self._item(-1)
        narrows = _cue(before) in (Cue.PLAIN, Cue.FIRST, Cue.HOMOGENEOUS) and not asked.is_verb
        narrows = narrows and stems(term.text)[0] not in ("in", "into") and self._verb is not Cue.WHETHER
        if narrows and isinstance(before, Term) and NEUTRAL_WORDS.isdisjoint(stems(before.text)[-1:]):
            raise refusal(before, f"narrows '{term.text}' in a way that is not understood")
        if self._may_add:
            self._request.besides += self._request.targets
            self._request.targets = []
        self._request.wanted.append(Wanted(asked, term, self._loop))
        self._note_operand(term, self._request)
        self._is_open = self._may_add = False
        self._loop, self._role = None, ""

    def _note_operand(self, term: Term, request: Request) -> None:
        has_of = term.text.endswith(" of")
        operand = self._item(1 if has_of else 2)
        if operand is not None and (has_of or getattr(self._item(1), "text", "") == "of"):
            if isinstance(operand, Formula):
                request.operand = operand if operand.shape == "name" else request.operand
            elif operand.meaning is Cue.CONTROLLER or stems(operand.text)[:1] in (
                ("plant",),
                ("forward",),
                ("process",),
            ):
                request.operand = operand

    def _asked(self, term: Term, asked: Asked) -> None:
        describes = next((sense.asks.describes for sense in asked.senses if sense.asks.describes), "")
        following, request = self._item(1), self._request
        introduces = isinstance(following, Formula) and following.is_equation
        given = request.givens.formulas if request and self._verb in (Cue.VERIFY, Cue.WHETHER) else []
        is_proposed = given and "solution" in term.text and all(x.shape != "equations" for x in given)
        if term.text.lower() == "solves" or (is_proposed and request and not request.proposed):
            self._cue(term, Cue.SOLVES)
            if request and is_proposed and not asked.is_verb:
                self._want(term, asked)
        elif asked.is_verb:
            self._begin(term)
            self._want(term, asked)
        elif request is None or self._awaits_claim or request.sought or self._verb is Cue.WHETHER:
            self._want(term, asked) if request and not describes else self._describe(term, describes)
        elif stems(term.text)[0] in ("in", "into") and not request.wanted:  # "express F(s) in partial fractions"
            self._may_add = False
            self._want(term, asked)
        elif (
            self._is_open
            and not (describes and (request.targets or request.givens.formulas))
            or self._may_add
            and not (describes and introduces)
        ):
            self._want(term, asked)
        else:
            self._describe(term, describes)

    def _describe(self, term: Term, describes: str) -> None:
        if not describes:
            raise refusal(term, "is understood only as what is asked for")
        if describes != SUBJECT or self._role not in ("feedback", "controller", "closed loop", "open loop"):
            self._role = describes

    # Methods

    def _end_method(self) -> None:
        """Unknown words are passed over if they name a method. Others, as in "using a relay", are refused."""
        said, words = " ".join(self._method or ()), self._method_words
        self._method, self._method_words = None, []
        is_forbidden = said.lower().startswith(("do not", "without"))
        route = route_in(said)
        if is_forbidden:
            route = "classical" if route == "transform" else None
        self._givens.route = route or self._givens.route
        self._passed += [] if route else [(index, term.text) for index, term in words]
        unknown = [term for _, term in words if term.meaning is None]
        if unknown and not route and not is_forbidden and METHOD_NOUNS.isdisjoint(stems(said)):
            error = refusal(unknown[0], "names no method that symresp knows, and could change the problem")
            if self._request is None:
                raise error
            self._request.error, self._request.is_stopped = self._request.error or error, True

    def _is_in_method(self, term: Term) -> bool:
        """A method's name runs to the next mark, formula or verb. Its words are free, but may still set an option."""
        meaning = term.meaning
        is_verb = meaning in _VERBS or (isinstance(meaning, Asked) and meaning.is_verb)
        if self._method is None or term.piece.kind != "word" or is_verb or meaning in tuple(_SOUGHT):
            self._end_method()
            return False
        self._method.append(term.text)
        if isinstance(meaning, Refused):
            return stem(term.text) in ("inverse", "integral", "derivative", "square")
        if meaning is None or isinstance(meaning, Asked):
            self._method_words.append((self._index, term))
            return True
        return meaning in (Cue.MEASURE, Cue.PLAIN, Cue.PREPOSITION, Cue.AND, Cue.IF, Cue.FIRST)

    # Words

    def _term(self, term: Term) -> None:
        meaning = term.meaning
        if self._is_in_method(term):
            return
        if term.piece.kind != "word":
            self._mark(term)
        elif isinstance(meaning, Refused):
            raise refusal(term, meaning.reason)
        elif isinstance(meaning, Asked):
            self._asked(term, meaning)
        elif isinstance(meaning, Sets):
            self._sets(term, meaning)
        elif isinstance(meaning, Holds):
            self._holds(term, meaning)
        elif meaning is None:
            self._unknown(term)
        else:
            self._cue(term, meaning)

    def _mark(self, term: Term) -> None:
        if term.piece.kind == "picture":
            self._givens.cues[Cue.FIGURE] = term._replace(text="the picture")
        elif term.piece.kind == "reference" and "fig" in term.text.lower():
            self._givens.cues[Cue.FIGURE] = term
        elif term.piece.is_mark(","):
            self._may_add = self._request is not None
        elif not term.piece.is_mark("():¶"):
            self._role = ""

    def _unknown(self, term: Term) -> None:
        following, before = self._item(1), self._item(-1)
        is_number = stem(term.text) in NUMBERS and _cue(before) in (Cue.IS, Cue.PREPOSITION, Cue.METHOD)
        counts_things = isinstance(following, Term) and following.piece.kind == "word"
        if is_number and (not counts_things or stem(following.text) in (*SI_UNITS, "time", "unit")):  # type: ignore[union-attr]
            raise refusal(term, "is a number in words; write it into a formula")
        is_about_problem = any(isinstance(_cue(x), Asked | Sets) for x in self._items[: self._index])
        is_open = self._request is not None and self._is_open
        if stems(term.text) not in self._story or is_open or (is_about_problem and _cue(before) is Cue.IS):
            raise refusal(term, _UNKNOWN)
        self._statement.story.append(term.text)
        self._pass_over(term)

    def _measure(self, term: Term) -> None:
        """A noun such as "charge" takes the name that follows it. In a question, one without a name stands for it."""
        following = self._item(2 if _cue(self._item(1)) is Cue.IS else 1)
        is_named = isinstance(following, Formula) and following.shape != "equations"
        name = following.name if isinstance(following, Formula) and is_named else ""
        if _cue(self._item(-1)) is Cue.IS and isinstance(glossed := self._item(-2), Formula):
            name, is_named = glossed.name, True
        if self._role in ("input", "feedback"):
            return
        is_added = _cue(self._item(-1)) is Cue.AND and _cue(self._item(1)) is not Cue.IS
        if self._request is None or is_named:
            self._givens.nouns[noun_of(term)] = name or self._givens.nouns.get(noun_of(term), "")
        elif not self._request.givens.formulas or self._is_open or self._awaits_claim or is_added:
            self._request.measures.append(term)
            self._is_open, self._noun = False, None

    def _sets(self, term: Term, sets: Sets) -> None:
        self._noun = term
        if sets.value is None:
            self._role = sets.option
            return
        named = self._item(-2) if _cue(self._item(-1)) is Cue.IS else None
        earlier = self._givens.settings.get(sets.option)
        if earlier and earlier.value != sets.value:
            raise refusal(term, f"gives the {sets.option} a second value; ask for each in a sentence of its own")
        self._givens.settings[sets.option] = Setting(sets.value, term, named.name if isinstance(named, Formula) else "")
        self._role = ""

    def _holds(self, term: Term, holds: Holds) -> None:
        if self._request is None or not (self._request.sought or self._request.targets):
            raise refusal(term, "is understood only where a value or a time is asked for")
        self._seek()
        if self._request.claim is not None:  # it was a condition of the problem
            self._request.givens.formulas.append(self._request.claim)
        self._request.holds, self._request.claim = holds, None
        self._awaits_claim = "{value}" in holds.claim

    def _seek(self) -> None:
        """The name that was asked for is one to solve a claim for."""
        request = self._request
        if request and not request.sought and len(request.targets) == 1:
            (target,) = request.targets
            if target.name and not target.variable and target.shape in ("name", "inequality"):
                request.sought, request.targets = target.name, []
                request.givens.formulas += [target] if target.shape == "inequality" else []
        self._awaits_claim = bool(request and request.sought)
        self._is_open = self._is_open and not self._awaits_claim

    def _cue(self, term: Term, cue: Cue) -> None:
        request, word = self._request, term.text.lower()
        is_first = not self._index or (isinstance(before := self._item(-1), Term) and before.piece.is_mark(",:"))
        if cue in _VERBS:
            self._verb_or_noun(term, is_first)
        elif request is None and is_first and word in _AUXILIARIES and (not self._index or self._is_question):
            self._begin(term._replace(meaning=Cue.WHETHER))
        elif cue is Cue.WHICH_VALUE and request is not None and request.targets:
            self._seek()
        elif cue in _SOUGHT:
            request = request if request and not request.asks else self._begin(term._replace(meaning=Cue.FIND))
            request.sought = _SOUGHT[cue]
            self._awaits_name, self._awaits_claim, self._is_open = True, bool(request.sought), False
        elif cue is Cue.SO_THAT:
            self._seek()
        elif cue is Cue.SOLVES and request and self._verb in (Cue.VERIFY, Cue.WHETHER) and not request.proposed:
            request.proposed = [*request.targets, *request.givens.formulas]
            request.targets, request.givens.formulas, self._is_open = [], [], False
        elif word == "solves" and isinstance(given := self._item(-1), Formula) and given.is_equation:
            raise refusal(term, "gives the solution and asks for the problem, which symresp does not find")
        elif cue is Cue.METHOD:
            self._method = [term.text]
        else:
            self._modifier(term, cue)

    @property
    def _is_question(self) -> bool:
        last = self._items[-1]
        return isinstance(last, Term) and last.piece.is_mark("?")

    def _verb_or_noun(self, term: Term, is_first: bool) -> None:
        """A word such as "plot" or "state" is a verb only where a clause may begin."""
        before = self._item(-1)
        follows_link = isinstance(before, Term) and (
            before.meaning in (Cue.AND, Cue.IDLE, *_VERBS)
            or before.text.lower() in _BEFORE_VERBS
            or before.piece.is_mark("(;")
        )
        is_noun = term.text.lower() in _ALSO_NOUNS or term.text.lower().endswith(("s", "why")) and " " not in term.text
        if is_first or follows_link or (self._request is None and not is_noun):
            self._begin(term)
        elif stem(term.text) != "state":
            self._unknown(term)

    def _modifier(self, term: Term, cue: Cue) -> None:
        request = self._request
        if cue in _NOTED:
            self._givens.cues[cue] = term
            self._role = "feedback" if cue is Cue.LOOP and term.text.lower() == "feedback" else self._role
            if cue is Cue.CONDITIONS and noun_of(term) in MEASURE_LETTERS:
                self._role = f"initial {noun_of(term)}"
        elif cue is Cue.POSITIVE_LOOP:
            self._givens.cues |= dict.fromkeys((cue, Cue.UNITY_LOOP if "unit" in term.text.lower() else Cue.LOOP), term)
        elif cue is Cue.RELEASED:
            self._givens.formulas.append(written(term, "0", "initial velocity"))
            self._role = "initial position"
        elif cue is Cue.UNCHARGED:
            self._givens.formulas.append(written(term, "0", "initial charge"))
        elif cue is Cue.THROUGH:
            raise refusal(term, "needs a point such as (0, 2)")
        elif cue in (Cue.OPEN_LOOP, Cue.CLOSED_LOOP):
            self._givens.cues[cue], self._loop = term, cue
            following = self._item(1)
            names_function = isinstance(following, Term) and following.text.lower().endswith("function")
            self._role = "open loop" if cue is Cue.OPEN_LOOP else "closed loop" if names_function else ""
        elif cue is Cue.CONTROLLER:
            self._role = "controller"
        elif cue in (Cue.POSITIVE, Cue.NEGATIVE):
            self._sign(term, ">" if cue is Cue.POSITIVE else "<")
        elif cue is Cue.MEASURE:
            self._measure(term)
        elif cue is Cue.UNIT and request:
            request.unit = term
        elif cue is Cue.IDLE:
            self._pass_over(term)
        elif cue is Cue.AND and request:
            self._may_add = True
            self._is_open = self._is_open or isinstance(_cue(self._item(-1)), Asked)
        elif cue in (Cue.PREPOSITION, Cue.IF):
            self._may_add, self._after_of = False, True
            if self._is_open and self._noun and request and self._verb is Cue.FIND and not request.targets:
                raise refusal(self._noun, "is not something that symresp can find; name the unknown, as in y(t)")
        elif term.text in ("above", "below") and any(x.role.startswith("initial ") for x in self._givens.formulas):
            raise refusal(term, "leaves the sign open; write the value as in x(0) = -1")
        elif cue in (Cue.PLAIN, Cue.THING):
            self._noun = term if self._is_open and not term.text.endswith((" for", " of")) else None
            if stem(term.text.split()[-1]) in ("system", "plant", "forward", "process") and self._role in (
                "input",
                "feedback",
                "controller",
            ):
                self._role = ""

    def _sign(self, term: Term, relation: str) -> None:
        """Reads "a and b are positive" and "a positive constant k"."""
        step = -1 if _cue(self._item(-1)) is Cue.IS else 1
        names: list[Formula] = []
        offset = step
        while (item := self._item(offset)) is not None:
            if isinstance(item, Formula) and item.shape == "name" and not item.variable:
                names.append(item)
            elif isinstance(item, Formula) or not (
                item.meaning is Cue.AND
                or item.piece.is_mark(",")
                or (not names and item.meaning in (Cue.IS, Cue.PLAIN, Cue.MEASURE, Cue.VALUE_OF))
            ):
                break
            offset += step
        if not names:
            raise refusal(term, "must say which name it is about, as in k > 0")
        for name in (x for formula in names for x in formula.names if x not in ("n", "t")):
            self._givens.formulas.append(Formula(joined([term.piece.source[:0], f"{name} {relation} 0"])))

    # Formulas

    def _formula(self, formula: Formula) -> None:
        self._end_method()
        if formula.role:
            self._givens.formulas.append(formula)
            return
        if (
            self._role == "input"
            and formula.shape == "transform"
            and getattr(self._item(-1), "text", "") in ("of", "to")
        ):
            self._role = ""  # "the input of G(s)"
        formula = replace(formula, is_ramp=True) if formula.text in ("t", "n") and self._wants_signal else formula
        request, shape = self._request, formula.shape
        is_name = shape == "name"
        awaited_name, self._awaits_name = self._awaits_name, False
        if request and awaited_name and formula.name and shape in ("name", "inequality") and not formula.variable:
            request.sought, self._awaits_claim = request.sought or formula.name, True
            request.givens.formulas += [] if is_name else [formula]
        elif request and self._awaits_claim and self._is_claim(formula, request):
            if request.claim is not None:  # an earlier relation was a condition of the problem
                request.givens.formulas.append(request.claim)
            request.claim = formula
        elif request and request.wanted and is_name and self._is_open and self._may_add:
            request.besides.append(formula)
        elif request and self._is_target(formula, request):
            request.targets.append(formula)
            self._may_add = False
        elif request and request.wanted and self._item(-1) is request.wanted[-1].term and formula.is_value:
            request.wanted.pop()  # "the output y(1)"
            request.targets.append(formula)
        elif is_name:
            before = self._item(-1)
            if (
                isinstance(before, Term)
                and not formula.variable
                and (self._role == "controller" or before.text == "gain")
            ):
                self._givens.cues[Cue.GAIN] = before._replace(text=formula.name)
            is_added = (
                self._may_add and not self._after_of and (formula.variable or not request or not request.mentions)
            )
            if request and formula.text.strip() in ("dB", "Hz", "kHz"):
                request.unit = Term(Cue.UNIT, Piece("word", formula.source), formula.text)
            elif request and request.wanted and is_added and _cue(self._item(-1)) is Cue.AND:
                request.besides.append(formula)
            elif request and request.wanted and len(formula.names) == 1:
                request.mentions.append(formula)
            return
        else:
            self._awaits_claim = self._awaits_claim and not (request and request.claim)
            self._givens.formulas.append(replace(formula, role=self._role) if self._role else formula)
            self._may_add = False
        self._role, self._loop, self._noun = "", None, None

    @property
    def _wants_signal(self) -> bool:
        """Whether a lone t here is a signal: in a sentence of its own, or as in "the transform of t"."""
        before, request = self._item(-1), self._request
        if self._role == "input":
            return True
        if request is None:
            return all(isinstance(x, Formula) or x.piece.kind == "mark" for x in self._items)
        is_operand = isinstance(before, Term) and before.text.lower() in ("of", "and", "with", ",", "convolve")
        shapes = {shape for x in request.wanted for sense in x.asked.senses for shape in sense.asks.of}
        return is_operand and bool(shapes) and shapes <= {"signal", "convolution"}

    def _is_claim(self, formula: Formula, request: Request) -> bool:
        if request.sought == "t" and formula.shape == "condition":
            return False
        if request.holds:
            return request.claim is None and "{value}" in request.holds.claim and formula.shape == "constant"
        return (
            formula.is_relation and formula.shape not in ("equations", "transform", "matrix") and not formula.is_range
        )

    def _is_target(self, formula: Formula, request: Request) -> bool:
        if self._verb is Cue.WHETHER or request.sought or formula.is_range or formula.is_equation or formula.is_netlist:
            return False
        before = self._item(-1)
        after_solve = isinstance(request.verb.meaning, Asked) and _cue(self._item(-2)) is request.verb.meaning
        if after_solve and _cue(before) is Cue.IF:  # "solve for y"
            return formula.shape == "name"
        return self._is_open and (not request.targets or self._may_add)


def _added(givens: Givens, more: Givens) -> Givens:
    """Within one part, nothing replaces what was given before."""
    settings, cues = givens.settings | more.settings, givens.cues | more.cues
    return Givens(
        [*givens.formulas, *more.formulas], settings, cues, more.route or givens.route, more.nouns | givens.nouns
    )
