"""From a text to its claims."""

from __future__ import annotations

from dataclasses import replace

from symresp.errors import ParseError
from symresp.parsing.claims.nodes import Claim, Domain, Glossary, Label, OtherReading, Parsed, Reach, Side
from symresp.parsing.claims.sides import SideReader
from symresp.parsing.claims.wording import MARKS, PAIR, Wording
from symresp.parsing.formulas import shared_bounds
from symresp.parsing.naming.definitions import without_definitions
from symresp.parsing.naming.labels import label_of
from symresp.parsing.naming.vocabulary import NONE, text_holds
from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    Factor,
    expression_of,
    factors_of,
    letter_of,
    places_in,
    sides_of,
    terms_in,
    uses_in,
)
from symresp.syntax import tree
from symresp.syntax.estimates import estimate
from symresp.syntax.names import canonical
from symresp.syntax.tree import Applied, Call, Name, Node, Relation, Role

_CONVOLUTION = OtherReading("convolution", "* is read as a product; for a convolution write ⋆")
_UNIT_AS_CONSTANT = OtherReading("constant", "")
_AS_LIST = OtherReading("list", "a comma between digits is read as a decimal point; write a space after it")
_E_AS_CONSTANT = OtherReading("E", "")
_EQUAL = frozenset(["=", PAIR])
_SWITCHES = ("u", "U", "H", "δ", "delta", "heaviside", "Heaviside", "step", "DiracDelta")


def parse_claims(
    text: str, parameters: frozenset[str] = NONE, glossary: Glossary | None = None, reading: str = ""
) -> Parsed:
    """The claims of "x = …, y = … where α = …". `reading` is the key of one of the other readings."""
    return _ClaimReader(text, parameters, glossary or Glossary(), reading).parsed()


def is_function_of_x(text: str) -> bool:
    """Whether an answer has x, and no t."""
    source = Source(text)
    if "x" not in text:
        return False
    try:
        clauses = structure_of(source, MARKS, Wording(source, ()).revised)
    except ParseError:  # it may be words, which only the problem can explain
        return False
    formulas = [side for x in clauses for side in x.sides[bool(x.relations) and letter_of(x.sides[0]) == "x" :]]
    return text_holds(formulas, "x") and not text_holds(formulas, "t")


def _convolution_stars(text: list[Expression]) -> list[Factor]:
    """The factors after each *, if every * of the text stands between two functions of time."""
    found = []
    for factors in (term.factors for term in terms_in(text)):
        places = [index for index, factor in enumerate(factors) if factor.operator == "*"]
        for first, stop in zip([0, *places], [*places, len(factors)]) if places else ():
            operand = [expression_of(*factors[first:stop])]
            if factors[first].word in _SWITCHES or not any(text_holds(operand, letter) for letter in "tnx"):
                return []
        found += [factors[index] for index in places]
    return found


class _ClaimReader:
    def __init__(self, text: str, parameters: frozenset[str], glossary: Glossary, reading: str) -> None:
        self._source = Source(text)
        self._glossary = glossary
        self._reading = reading
        self._wording = Wording(self._source, glossary.phrases, reading != _AS_LIST.key)
        self._clauses = structure_of(self._source, MARKS, self._wording.revised)
        if reading == _E_AS_CONSTANT.key:
            parameters |= {"E"}
        self._sides = SideReader(self._source, parameters, glossary, self._wording, reading != _UNIT_AS_CONSTANT.key)
        self._parameters = parameters

    def parsed(self) -> Parsed:
        text = sides_of(self._clauses)
        self._sides.respell(text)
        stars = _convolution_stars(text) if "*" in self._source else []
        for factor in stars if self._reading == _CONVOLUTION.key else ():
            factor.operator = "⋆"
        has_e = "E" in self._source and "E" not in self._parameters and any(x.factor.word == "E" for x in uses_in(text))
        formulas, _ = without_definitions(self._clauses, self._glossary.unknowns)
        shared = [clause for clause in self._clauses if not any(clause is other for other in formulas)]
        groups = self._grouped(formulas)
        ends = [*(self._start_of(group[0]) for group in groups[1:]), len(self._source)]
        claims = [self._claim(group, shared, end) for group, end in zip(groups, ends)]
        claims = _with_period(claims)
        self._source.finish()
        offered = ((_CONVOLUTION, stars), (_UNIT_AS_CONSTANT, self._sides.took_bare_unit), (_E_AS_CONSTANT, has_e))
        has_comma = "," in self._source and any(
            x.sides and isinstance(tree.unsigned(x.sides[-1].node), tree.Number) for x in claims
        )
        return Parsed(claims, [reading for reading, applies in (*offered, (_AS_LIST, has_comma)) if applies])

    def _start_of(self, clause: Clause) -> int:
        """Where a clause starts in the text, with the command of a font before its first name."""
        start = clause.start
        while start and self._source[start - 1] not in " \t\n,;&$=":
            start -= 1
        return start

    def _grouped(self, clauses: list[Clause]) -> list[list[Clause]]:
        """Each claim with the pieces and the conditions that follow it."""
        groups = [[clauses[0]]]
        for clause in clauses[1:]:
            if self._is_further_piece(clause, groups[-1]):
                self._source.use_all(places_in(clause.sides[0]))
                groups[-1].append(Clause(clause.link, clause.sides[1:], []))
            elif self._starts_claim(clause):
                groups.append([clause])
            else:
                groups[-1].append(clause)
        return groups

    def _is_further_piece(self, clause: Clause, group: list[Clause]) -> bool:
        """Whether a clause repeats the label of a formula that has a range."""
        if clause.relations != ["="] or clause.link == "for" or not group[0].is_equation or len(group) == 1:
            return False
        label, first = label_of(clause.sides[0]), label_of(group[0].sides[0])
        has_range = group[-1].is_inequality or group[-1].link == "for"
        return has_range and label is not None and first is not None and label.name == first.name != ""

    def _starts_claim(self, clause: Clause) -> bool:
        if clause.link == "for":
            return False
        if not clause.relations:
            return letter_of(clause.sides[0]) in self._wording.phrases
        if letter_of(clause.sides[0]) in (self._glossary.time, "t") and len(clause.sides) == 2:
            return False
        return not _EQUAL.isdisjoint(clause.relations) or self._sides.names_quantity(clause.sides)

    def _claim(self, group: list[Clause], shared: list[Clause], end: int) -> Claim:
        first, *following = group
        text = self._source[self._start_of(first) : end].strip(" \t\n,;&$.")
        definitions = without_definitions([*group, *shared], self._glossary.unknowns)[1] if shared else []
        if "→" in first.relations:
            raise error_at(self._source, first.start, "an arrow cannot be read here; write a limit as y(∞) = …")
        if first.relations and _EQUAL.isdisjoint(first.relations) and not self._sides.names_quantity(first.sides):
            return Claim(text, (), conditions=self._sides.conditions(shared_bounds(group)))
        if shared_bounds(group)[0].is_inequality and not first.relations and not self._is_phrase(first):
            return Claim(text, (), conditions=self._sides.conditions(shared_bounds(group)))
        if self._is_phrase(first):
            return self._statement(text, first, following)
        sides, relations = list(first.sides), list(first.relations)
        shown = label_of(sides[0]) if relations else None
        label = None
        while relations and (own := self._undefined_label(sides, relations, is_first=len(sides) == len(first.sides))):
            self._source.use_all(places_in(sides.pop(0)))
            relations.pop(0)
            label = label or own
        for index in reversed(
            range(1, len(sides))
            if len(sides) > 2 or label is None and not self._sides.names_quantity(sides[:1])
            else ()
        ):
            later = self._undefined_label([sides[index]], relations[index - 1 :], is_first=False)
            if later and later.has_variable:  # a link such as G(s)U(s) only brings in names
                self._source.use_all(places_in(sides.pop(index)))
                del relations[index - 1]
        has_left = bool(relations) and label is None
        read, conditions = self._sides.chain(sides, following, definitions, shown.variable if shown else "", has_left)
        if relations == [PAIR]:
            read = _as_pair(*read)
        return _at_instant(Claim(text, read, tuple(relations), label, conditions))

    def _is_phrase(self, clause: Clause) -> bool:
        return not clause.relations and letter_of(clause.sides[0]) in self._wording.phrases

    def _statement(self, text: str, first: Clause, following: list[Clause]) -> Claim:
        """Words such as "stable", with the condition after them. "For all K" is no condition."""
        self._source.use_all(places_in(first.sides[0]))
        side = Side(Applied(self._wording.phrases[letter_of(first.sides[0])]), "", Domain.NEITHER)
        if len(following) == 1 and following[0].link == "for" and _is_for_all(following[0], self._source):
            self._source.use_all(places_in(*following[0].sides))
            following = []
        clauses = shared_bounds([replace(x, link=",") if x is following[0] else x for x in following])
        return Claim(text, (side,), conditions=self._sides.conditions(clauses) if clauses else ())

    def _undefined_label(self, sides: list[Expression], relations: list[str], is_first: bool) -> Label | None:
        """The first side, if it only gives a name to what follows, and the problem does not define that name."""
        side, glossary = sides[0], self._glossary
        factors = factors_of(side)
        if relations[0] not in _EQUAL or not factors:
            return None
        label = label_of(side, is_first)
        words = [canonical(use.factor.word) for use in uses_in([side]) if use.factor.word]
        if label is None:
            is_label = glossary.takes_any_label and is_first and self._is_any_label(factors, words)
        else:
            is_label = self._is_undefined(label.name, label.variable, words, is_first) or self._is_no_number(
                label.name, label.variable, sides
            )
        if not is_label:
            return None
        text = self._source[factors[0].start : factors[-1].end]
        return Label(text, bool(label and label.variable))

    def _is_no_number(self, name: str, variable: str, sides: list[Expression]) -> bool:
        """Whether a letter that may name a number, as T does the period, labels a function here."""
        glossary = self._glossary
        if glossary.names.get(name) != (Domain.NEITHER, Reach.LEFT) or glossary.default is Domain.NEITHER:
            return False
        letters = (glossary.time, glossary.frequency, "x")
        known = self._parameters | glossary.letters - {"x"}
        return bool(variable) or any(
            text_holds([x], letter, known) and not self._is_unit(x, letter) for x in sides[1:] for letter in letters
        )

    @staticmethod
    def _is_unit(side: Expression, letter: str) -> bool:
        """Whether the s of a side is only that of a closing unit, as in 2 s and 3 rad/s."""
        *factors, last = side[-1].factors
        return (
            letter == "s"
            and last.is_bare
            and not text_holds([side[:-1], expression_of(*factors)], letter)
            and bool(factors)
            and (last.operator != "/" or factors[-1].word == "rad")
        )

    def _is_undefined(self, name: str, variable: str, words: list[str], is_first: bool) -> bool:
        names = self._glossary.names
        if name:
            is_known = name in names or name in self._parameters or name in self._wording.phrases
            is_known = is_known or self._sides.is_sample(name) or name == self._glossary.frequency
            return not is_known and (is_first or bool(variable) or name != "x")
        own = {word for word in words if word != variable}
        if not variable or words.count(variable) > len(words) - words.count(variable) or own & self._parameters:
            return False  # as in X(z)/z
        if any(word in self._wording.phrases for word in own):
            return False
        return not own & names.keys() or (len(own) > 1 and all(self._is_only_label(word) for word in own))

    def _is_only_label(self, word: str) -> bool:
        """Whether a name may stand for anything, as both do in G(s)U(s)."""
        usage = self._glossary.names.get(word)
        return usage is None or usage.reach is Reach.LEFT

    def _is_any_label(self, factors: list[Factor], words: list[str]) -> bool:
        starts_with_name = bool(factors[0].word) or factors[0].bracket == "|"
        return starts_with_name and factors[-1].is_bare and bool(words) and self._sides.is_new_name(words[0])


def _is_for_all(clause: Clause, source: Source) -> bool:
    words = [factor.word for factor in factors_of(clause.sides[0])]
    if clause.relations or not words or not all(words):
        return False
    return words[0] in ("any", "every", "all") or "all" in source[: clause.start].split()[-1:]


def _is_within(pieces: Node, period: Node) -> bool:
    """Whether no range of some pieces plainly reaches beyond one period."""
    ends = (estimate(x) for relation in tree.parts_of_kind(pieces, Relation) for x in relation.operands)
    length = estimate(period)
    return length is None or all(end is None or end <= length * (1 + 1e-12) for end in ends)


def _with_period(claims: list[Claim]) -> list[Claim]:
    """A formula for one period, "with period 2", repeats."""
    match claims:
        case [*earlier, first, Claim(_, (Side(Applied("period")), period), ("=",))] if first.sides:
            *sides, last = first.sides
            if (
                tree.is_call(last.node, "piecewise")
                and last.domain is Domain.TIME
                and _is_within(last.node, period.node)
            ):
                time = tree.call("mod", Name(last.variable, Role.TIME), period.node)
                repeated = last._replace(node=tree.rename(last.node, {last.variable: time}))
                return [*earlier, first._replace(sides=(*sides, repeated))]
    return claims


def _as_pair(left: Side, right: Side) -> tuple[Side, Side]:
    """In 1 ↔ 1/s and in δ(t) ↔ 1, the side without a variable is in the other domain."""
    if left.domain is not right.domain or left.operator or right.operator:
        return left, right
    other = Domain.TIME if left.domain is Domain.FREQUENCY else Domain.FREQUENCY
    if not tree.mentions(right.node, right.variable) and not tree.parts_of_kind(right.node, Applied):
        return left, right._replace(domain=other)
    is_constant = not tree.mentions(left.node, left.variable) and not tree.parts_of_kind(left.node, Applied)
    return left._replace(domain=other) if is_constant else left, right


def _at_instant(claim: Claim) -> Claim:
    """The claim "y = 2 at t = 1" is y(1) = 2."""
    match claim.sides:
        case (
            Side(Applied(name, order, None | Name())) as left,
            Side(Call("piecewise", (value, Relation((Name(), time), ("=",))))) as right,
        ) if not tree.mentions(time, right.variable):
            at_time = tree.rename(value, {right.variable: time})
            return claim._replace(sides=(left._replace(node=Applied(name, order, time)), right._replace(node=at_time)))
    return claim
