"""The sides of one claim: which are in time and which in frequency, and which of their names are quantities."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from symresp.parsing.claims.nodes import Domain, Glossary, Side
from symresp.parsing.claims.wording import Wording
from symresp.parsing.formulas import read_formula
from symresp.parsing.naming.definitions import Definition, text_of
from symresp.parsing.naming.labels import Operand, label_of, operand_of
from symresp.parsing.naming.namer import Namer
from symresp.parsing.naming.units import take_closing_unit, take_units
from symresp.parsing.naming.variables import frequency_of, holds_freely
from symresp.parsing.naming.vocabulary import Vocabulary, text_holds
from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    Factor,
    Group,
    Matrix,
    Term,
    expression_of,
    factors_of,
    letter_of,
    places_in,
    sides_of,
    terms_in,
    uses_in,
)
from symresp.syntax import tree
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import alias, canonical
from symresp.syntax.tree import Applied, Call, Name, Node, Power, Role

_FREQUENCIES = ("s", "z", "p")
_CONSTANTS = ("e", "j", "i", "pi")


class _Draft(NamedTuple):
    """A side before it is named."""

    operand: Operand
    signals: frozenset[str]
    domain: Domain  # as far as the side itself shows it
    time: str
    unit: str
    power: int  # of ten, for the unit's prefix

    @property
    def value_domain(self) -> Domain:
        """That of the side with its operator."""
        if not self.operand.operator:
            return self.domain
        return Domain.TIME if self.domain is Domain.FREQUENCY else Domain.FREQUENCY


class SideReader:
    """Reads the sides of all the claims of one text. With `takes_bare_units`, a closing V or A is a unit."""

    def __init__(
        self, source: Source, parameters: frozenset[str], glossary: Glossary, wording: Wording, takes_bare_units: bool
    ) -> None:
        self._source = source
        self._parameters = parameters
        self._glossary = glossary
        self._wording = wording
        self._takes_bare_units = takes_bare_units
        self.signals = glossary.signals
        self.took_bare_unit = False

    def respell(self, text: list[Expression]) -> None:
        """Give each quantity the spelling that the glossary has: y_{p} and yp become y_p."""
        spellings = self._glossary.by_alias
        for factor in (factor for term in terms_in(text) for factor in term.factors):
            if len(factor.word) > 1 or not factor.word.isascii():
                name = canonical(factor.word)
                if name not in self._parameters and (known := spellings.get(alias(name))):
                    factor.base = factor.renamed(known).base

    def is_sample(self, word: str) -> bool:
        """Whether a word is a sequence with its index as a subscript, as a_3 and a_n are."""
        stem, _, index = word.partition("_")
        usage = self._glossary.names.get(stem)
        is_sequence = self._glossary.is_discrete and usage is not None and usage.domain is Domain.TIME
        is_index = index.isdigit() or index in (self._glossary.time, "n", "k")
        return is_sequence and is_index and word not in self._parameters and word not in self._glossary.names

    def is_new_name(self, word: str) -> bool:
        """Whether a word is no parameter, constant or function."""
        return word not in self._parameters and word not in _CONSTANTS and not function_spelled(word)

    def names_quantity(self, text: list[Expression]) -> bool:
        """Whether an inequality is about a quantity, and not a range or a condition on parameters."""
        names = self._glossary.names.keys() - {"x"} | self.signals | self._wording.phrases.keys()
        return any(use.factor.word in names for use in uses_in(text))

    def conditions(self, clauses: list[Clause]) -> tuple[Node, ...]:
        """Inequalities on parameters."""
        sides = sides_of(clauses)
        owners = [next(filter(None, map(letter_of, clause.sides)), "") for clause in clauses for _ in clause.sides]
        take_units([(canonical(x), side) for x, side in zip(owners, sides)], sides, self._parameters, self._source)
        nodes = Namer(Vocabulary(self._source, sides, None, self._parameters)).clauses(clauses)
        return tuple(x if "e" in self._parameters else tree.rename(x, {"e": tree.Constant("e")}) for x in nodes)

    def chain(
        self,
        sides: list[Expression],
        following: list[Clause],
        definitions: list[Definition],
        shown: str,
        has_left: bool,
    ) -> tuple[tuple[Side, ...], tuple[Node, ...]]:
        """The sides, and the conditions after them. `shown` is the variable that the left side shows."""
        parameters = self._parameters.union(definition.name for definition in definitions)
        if following and not any(clause.relations or clause.link == "for" for clause in following):
            sides, following = [*sides[:-1], _listed([sides[-1], *sides_of(following)])], []
        shown = "" if shown in _CONSTANTS or shown in parameters else shown
        drafts: list[_Draft] = []
        for index, side in enumerate(sides):
            rest = following if index == len(sides) - 1 else []
            is_left = has_left and not index
            drafts.append(self._draft(side, rest, definitions, parameters, shown, is_left, drafts))
        domain = self._common_domain(drafts, shown)
        read = [self._side(draft, domain, definitions, parameters) for draft in drafts]
        return tuple(side for side, _ in read), tuple(x for _, conditions in read for x in conditions)

    def _common_domain(self, drafts: list[_Draft], shown: str) -> Domain:
        """That of the sides which show none of their own."""
        for draft in drafts:
            if draft.domain is not Domain.NEITHER:
                return draft.value_domain
        if shown:
            return Domain.FREQUENCY if shown in (*_FREQUENCIES, self._glossary.frequency) else Domain.TIME
        return self._glossary.default

    def _draft(
        self,
        side: Expression,
        following: list[Clause],
        definitions: list[Definition],
        parameters: frozenset[str],
        shown: str,
        is_left: bool,
        earlier: list[_Draft],
    ) -> _Draft:
        glossary = self._glossary
        unit, power = ("", 0) if is_left else self._unit(side, parameters, shown, earlier)
        operand = operand_of(side)
        self._source.use_all(places_in(expression_of(*operand.spelling)))
        operand = operand._replace(clauses=[*operand.clauses, *following])
        text = text_of(operand.clauses, definitions)
        signals = self._signals_in(side, is_left, parameters, earlier)
        words = {use.factor.word for use in uses_in([side])} if signals else set()
        samples = set(filter(self.is_sample, map(canonical, words)))
        probe = Vocabulary(self._source, text, None, parameters | signals | samples)
        letters = [glossary.time, shown, *("nk" if glossary.is_discrete else "tx")]
        in_time = [x for x in letters if x and x not in (*_FREQUENCIES, glossary.frequency) and holds_freely(probe, x)]
        if operand.operator:
            domain = Domain.FREQUENCY if operand.operator.endswith("⁻¹") else Domain.TIME
        elif self._has_frequency(probe, shown, in_time):
            domain = Domain.FREQUENCY
        elif in_time:
            domain = Domain.TIME
        else:
            domains = {glossary.names[word].domain for word in words & signals if word in glossary.names}
            domain = Domain.TIME if samples else Domain.NEITHER
            domain = next((x for x in (Domain.FREQUENCY, Domain.TIME) if x in domains), domain)
        return _Draft(operand, signals, domain, next(iter(in_time), glossary.time), unit, power)

    def _has_frequency(self, probe: Vocabulary, shown: str, in_time: list[str]) -> bool:
        glossary, text, known = self._glossary, probe.text, probe.parameters
        if glossary.time in in_time:
            return False
        if text_holds(text, glossary.frequency, known) or text_holds(text, "s", known):
            return True
        letters = ("S", "p", "z") if glossary.default is Domain.FREQUENCY or shown == "z" else ("S", "p")
        return not in_time and glossary.default is not Domain.NEITHER and frequency_of(text, known) in letters

    def _signals_in(
        self, side: Expression, is_left: bool, parameters: frozenset[str], earlier: list[_Draft]
    ) -> frozenset[str]:
        """The names that are quantities in this side."""
        glossary = self._glossary
        found = glossary.signals | glossary.inputs
        if self._wording.phrases:
            found = found.union(self._wording.phrases)
        if is_left or (earlier and _is_label(side)):
            found |= glossary.letters
            if "x" in found - glossary.signals and _is_variable("x", side):
                found -= {"x"}
        elif any(draft.value_domain is Domain.FREQUENCY for draft in earlier):
            found |= glossary.transforms
        return found - parameters

    def _unit(self, side: Expression, parameters: frozenset[str], shown: str, earlier: list[_Draft]) -> tuple[str, int]:
        """Take the unit off the end of a side."""
        glossary = self._glossary
        if len(side[-1].factors) < 2 or not side[-1].factors[-1].word:
            return "", 0
        is_number = glossary.default is Domain.NEITHER or any(x.domain is Domain.NEITHER and x.signals for x in earlier)
        is_transform = shown in _FREQUENCIES or any(draft.value_domain is Domain.FREQUENCY for draft in earlier)
        bare = {"V", "A"} if self._takes_bare_units and not is_transform else set()
        if is_number and (earlier or glossary.takes_any_label) and len(side) == 1:
            bare.add("s")
        names = parameters | glossary.signals | glossary.inputs | {glossary.time}
        unit, power = take_closing_unit(side, names, bare, self._source)
        self.took_bare_unit |= unit in ("V", "A")
        return unit, power

    def _side(
        self, draft: _Draft, common: Domain, definitions: list[Definition], parameters: frozenset[str]
    ) -> tuple[Side, list[Node]]:
        glossary, clauses = self._glossary, draft.operand.clauses
        domain = common if draft.domain is Domain.NEITHER else draft.domain
        text = text_of(clauses, definitions)
        known = Vocabulary(self._source, text, None, parameters, draft.signals, is_answer=True)
        if glossary.is_discrete:
            known.indexed = self._indexed(known, draft.signals)
        if domain is Domain.TIME:
            known.variable = Name(draft.time, Role.TIME)
        elif domain is Domain.FREQUENCY:
            known.variable = Name(self._frequency_letter(text, parameters | draft.signals), Role.FREQUENCY)
        head, clauses = self._without_head(clauses)
        node, conditions = read_formula(clauses, definitions, Namer(known))
        letter = known.letter
        if glossary.is_discrete and isinstance(node, Applied) and _is_sampled(node, letter):
            node = replace(node, argument=known.variable)  # x(kT) is x[k]
        if domain is Domain.FREQUENCY and letter in ("S", "p") and letter != glossary.frequency:
            node, letter = tree.rename(node, {letter: tree.S}), "s"
        if self._wording.phrases:
            node = tree.rewrite(Call(head, (node,)) if head else node, self._with_phrase)
        if draft.power:
            node = tree.multiply([node, Power(tree.integer(10), tree.integer(draft.power))])
        if domain is Domain.NEITHER and tree.is_call(node, "list") and _are_pieces(tree.children(node)):
            node = Call("piecewise", tree.children(node))
        self._refuse_two_formulas(node, letter)
        is_listing = self._is_listing(clauses[0].sides[0], node, letter)
        goes_on = is_listing and bool(self._wording.dots)
        return Side(node, letter, domain, draft.operand.operator, draft.unit, is_listing, goes_on), conditions

    def _indexed(self, known: Vocabulary, signals: frozenset[str]) -> frozenset[str]:
        """The sequences that are written with subscripts here."""
        words = {canonical(word) for word in known.words}
        stems = {word.partition("_")[0] for word in words if self.is_sample(word)}
        stems |= {use.factor.word[-1] for use in known.uses if use.factor.word and use.factor.subscript}
        return signals & stems

    def _frequency_letter(self, text: list[Expression], known: frozenset[str]) -> str:
        own = self._glossary.frequency
        return own if text_holds(text, own, known) else frequency_of(text, known) or own

    def _without_head(self, clauses: list[Clause]) -> tuple[str, list[Clause]]:
        """A phrase before a quantity is a function of it, as in Re G or ∠G(jω)."""
        factors = factors_of(clauses[0].sides[0])
        if len(factors) < 2 or factors[0].word not in self._wording.phrases or factors[1].operator:
            return "", clauses
        head, *rest = factors
        if not self.names_quantity([expression_of(*rest)]):
            return "", clauses
        return self._wording.phrases[head.word], [replace(clauses[0], sides=[expression_of(*rest)]), *clauses[1:]]

    def _with_phrase(self, node: Node) -> Node | None:
        phrases = self._wording.phrases
        return replace(node, name=phrases[node.name]) if isinstance(node, Applied) and node.name in phrases else None

    def _refuse_two_formulas(self, node: Node, letter: str) -> None:
        if self._wording.signs and tree.is_call(node, "list") and tree.mentions(node, letter):
            raise error_at(self._source, self._wording.signs[0], "'±' stands for two formulas; give one at a time")

    def _is_listing(self, side: Expression, node: Node, letter: str) -> bool:
        factors = factors_of(side)
        if len(factors) != 1 or not tree.is_call(node, "list", "matrix") or tree.mentions(node, letter):
            return False
        (only,) = factors
        is_square = only.bracket == "[" or (isinstance(only.base, Matrix) and self._source[only.start] == "[")
        goes_on = any(only.start < place for place in self._wording.dots)
        return is_square or goes_on or (isinstance(only.base, Matrix) and only.base.is_flat)


def _listed(entries: list[Expression]) -> Expression:
    """Expressions that commas or "and" part, as one list."""
    start, end = entries[0][0].factors[0].start, entries[-1][-1].factors[-1].end
    return [Term(False, [Factor(Group("[", [Clause(",", [entry], []) for entry in entries]), start, end)])]


def _are_pieces(nodes: tuple[Node, ...]) -> bool:
    """Whether a list has a condition after each value, as a phase in pieces has."""
    return len(nodes) % 2 == 0 and all(tree.is_inequality(node) == bool(k % 2) for k, node in enumerate(nodes))


def _is_sampled(node: Applied, letter: str) -> bool:
    return node.argument in [tree.Product((Name(letter), Name(period))) for period in ("T", "T_s")]


def _is_label(side: Expression) -> bool:
    """Whether a side is a name with its variable, as in … = F(s)."""
    factors = factors_of(side)
    label = label_of(side, is_first=False) if len(factors) == 2 else None
    return label is not None and bool(label.variable or operand_of(side).operator)


def _is_variable(letter: str, side: Expression) -> bool:
    """Whether a letter is the variable in a left side, as x is in y(x) and in x e^x, but not in x′(t) or 2x."""
    uses = [use for use in uses_in([side]) if use.factor.word]
    others = [
        use
        for use in uses
        if use.factor.word.partition("_")[0] != letter and not (use.factor.word in "tnk" and len(uses) == 2)
    ]
    is_applied = any(use.factor.word == letter and use.after and use.after.bracket in ("(", "[") for use in uses)
    return bool(others) and not is_applied
