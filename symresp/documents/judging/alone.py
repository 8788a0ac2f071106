"""Formulas that need no problem: transform pairs, partial fractions and chains of equalities.

An equation is no false identity, so two sides that differ are `wrong` only where an identity is plainly meant.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from symresp.documents.judging.rules import shows_start
from symresp.documents.judging.ruling import FOLLOWS, PROVED, ROUNDED, Ruling, unchecked, worst
from symresp.documents.judging.sides import Side, SideJudge, is_in_class
from symresp.documents.structure.formulas import ARROWS, EQUALS, Formula, is_relation
from symresp.documents.structure.groups import outermost, spans_between
from symresp.errors import ParseError, SymrespError
from symresp.syntax import tree

_RELATION = f"{EQUALS}|{ARROWS}"
_BETWEEN_STATEMENTS = (
    r"[,;]|\\(?:q?quad|Rightarrow|Longrightarrow|implies|therefore)\b"
    r"|(?<![_^])\\(?:text|mbox|textrm)\s*\{[^{}]*[ a-z]{2}[^{}]*\}(?!\s*[_^(])"
)
_HARMLESS = re.compile(r"\\(?:text|mbox|textrm)\s*\{\s*(?:and|so|or|hence|thus|then)?[ ,]*\}|[,;]|\\[a-zA-Z]+")
_LOWER_BOUND = re.compile(r"\(?([^<=]*(?:>|\\geq?(?:slant)?\b)[^<=()]*)\)?")
_LETTER = r"(?:\\(?:vec|hat|bar|tilde|mathbf|mathrm|dot|ddot)\s*)?\{?(?:[A-Za-z]|\\[a-zA-Z]+)\}?"
_NAME = re.compile(
    rf"{_LETTER}'*(?:_(?:\w|\\[a-z]+|\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}}))?'*\s*(?:\([^()]*\)|\[[^\[\]]*\])?"
)
_RATIO_OF_NAMES = re.compile(rf"\\[dt]?frac\{{{_NAME.pattern}\}}\{{{_NAME.pattern}\}}|{_NAME.pattern}/{_NAME.pattern}")
_SOLVING = re.compile(r"\b(?:solv\w+|roots?|equation|satisf\w+|such that|values? of|at|condition)\b", re.IGNORECASE)
_HAS_UNKNOWN = re.compile(r"'|\\d?dot\b|\\partial|(?<![A-Za-z\\])[A-Za-z]\s*(?:\\left)?[(\[]\s*[a-z]")
UNKNOWN_NAMES = unchecked("it is about a function that no problem defines here")
DEFINITION = unchecked("it is a definition or an equation, of no problem that was understood")


def _is_name(text: str) -> bool:
    is_function = re.match(r"\\(?:sin|cos|tan|exp|ln|log|delta|sqrt|pi)|u(?:_0)?\s*[(\[]|e\b", text)
    return not is_function and bool(_NAME.fullmatch(text) or _RATIO_OF_NAMES.fullmatch(text))


def needs_no_problem(formulas: Sequence[Formula]) -> bool:
    """Whether a chain may have two sides to compare. This is far quicker than to read them."""
    text = " ".join(formula.text for formula in formulas)
    sides = [text[a:b].strip() for a, b in spans_between(_RELATION, text)]
    return sum(not _is_name(side) for side in sides) > (not re.search(ARROWS, text))


@dataclass
class _Chain:
    """The sides so far. A new side should equal the `anchor`; one that equals only a slip follows from it."""

    judge: SideJudge
    may_be_equation: bool
    is_pair: bool  # its first relation is an arrow
    length: int = 0
    is_named: bool = False  # it begins with a name, as in F(s) = …
    has_gap: bool = False  # a side since the anchor could not be read
    anchor: Side | None = None
    slips: list[Side] = field(default_factory=list)

    def add(self, relation: str, text: str) -> Ruling | None:
        """The ruling on the next side, or None if there is nothing to hold it against."""
        self.length += 1
        if self.length == 1 and _is_name(text) and not self.is_pair:
            self.is_named = True
            return None
        try:
            side = self.judge.read(text)
        except SymrespError as error:
            self.has_gap = True
            return UNKNOWN_NAMES if isinstance(error, ParseError) and _HAS_UNKNOWN.search(text) else unchecked(error)
        ruling = self.anchor and self._ruling(self.anchor, relation, side)
        keeps_operator = ruling is PROVED and self.anchor and self.anchor.operator
        if ruling is None or (ruling.verdict not in ("wrong", "follows") and not keeps_operator):
            self.anchor, self.has_gap, self.slips = side, False, []
        elif ruling.verdict == "wrong":
            self.slips.append(side)
        return ruling

    def _ruling(self, anchor: Side, relation: str, side: Side) -> Ruling:
        is_arrow = bool(re.fullmatch(ARROWS, relation))
        is_pair = is_arrow or bool(anchor.operator or side.operator)
        fitted = _fitted(anchor, side, is_arrow)
        if fitted is None:
            return DEFINITION
        anchor, side = fitted
        if anchor.is_rule != side.is_rule or (anchor.is_rule and self.is_named):
            return UNKNOWN_NAMES
        is_approximate = relation in ("≈", r"\approx", r"\simeq")
        if is_approximate and side.variable and tree.has_decimals(side.node):
            return unchecked("it is an approximation")
        try:
            outcome = self.judge.compared(anchor, side, is_pair)
            if outcome != "wrong":
                return PROVED if outcome == "correct" else ROUNDED
            if any(self._is_equal(slip, side) for slip in self.slips[-1:]):
                return FOLLOWS
            if is_approximate or not self._is_identity(anchor, side, is_pair):
                return DEFINITION
            if is_arrow and anchor.is_transform or (side.operator and not anchor.operator):
                anchor, side = side, anchor
            return Ruling("wrong", _slip(anchor, side, is_pair), self.judge.correction(anchor, side, is_pair))
        except SymrespError as error:
            return unchecked(error)

    def _is_equal(self, first: Side, second: Side) -> bool:
        fitted = _fitted(first, second, False)
        return fitted is not None and self.judge.compared(*fitted, bool(first.operator or second.operator)) != "wrong"

    def _is_identity(self, first: Side, second: Side, is_pair: bool) -> bool:
        if first.parameters != second.parameters or first.has_unit or second.has_unit:
            return False
        if first.is_rule or second.is_rule:
            return is_pair and shows_start(first.typed, second.typed)
        if is_pair:
            return True
        if self.has_gap or first.variable != second.variable or not all(is_in_class(x.node) for x in (first, second)):
            return False
        if not first.variable:
            is_calculation = not isinstance(tree.unsigned(first.node), tree.Number)
            return is_calculation and not first.parameters and (self.is_named or self.length > 2)
        has_operation = any(tree.is_call(x, "diff", "integral", "convolve") for x in tree.walk(first.node))
        is_expansion = first.is_transform and isinstance(first.node, tree.Ratio) and isinstance(second.node, tree.Sum)
        return self.is_named or has_operation or is_expansion or (first.is_transform and not self.may_be_equation)


def _fitted(first: Side, second: Side, is_arrow: bool) -> tuple[Side, Side] | None:
    """Two sides, where one without a variable has the domain that the other implies. None if they cannot be equal."""

    def fitted(side: Side, other: Side) -> Side:
        if side.variable or side.operator or not (other.variable or other.operator):
            return side
        return side._replace(is_transform=other.gives_transform != is_arrow)

    first, second = fitted(first, second), fitted(second, first)
    is_pair = is_arrow or first.operator or second.operator
    if (first.gives_transform != second.gives_transform) != is_arrow:
        return None
    if not is_pair and first.variable and second.variable and first.variable != second.variable:
        return None
    if is_arrow and not any(x.is_transform and x.variable or "delta" in repr(x.node) for x in (first, second)):
        return None
    return first, second


def _slip(true: Side, typed: Side, is_pair: bool) -> str:
    if is_pair and true.is_transform != typed.is_transform:
        return "this is not the transform" if typed.is_transform else "this is not the inverse transform"
    return "the two sides differ"


def _pieces(text: str) -> Iterator[tuple[str, str]]:
    """Each statement of a row, with what parts it from the one before. Commas within brackets part nothing."""
    done, gap = 0, ""
    for match in outermost(_BETWEEN_STATEMENTS, text):
        piece = text[done : match.start()]
        if match[0] != "," or sum(map(piece.count, "([")) <= sum(map(piece.count, ")]")):
            yield gap, piece.strip(" &~")
            done, gap = match.end(), match[0]
    yield gap, text[done:].strip(" &~")


def _is_qualified(pieces: list[tuple[str, str]]) -> bool:
    """Whether a row has words or conditions that may restrict what it claims."""
    if any(gap and not _HARMLESS.fullmatch(gap) for gap, _ in pieces):
        return True
    texts = [text for _, text in pieces if text]
    fixed = {match[1] for text in texts if (match := re.match(r"\(?\s*([a-z]|\\[a-z]+)\s*=", text))}
    others = " ".join(text for text in texts if not re.match(r"\(?\s*([a-z]|\\[a-z]+)\s*=", text))
    is_fixed = any(re.search(rf"(?<![A-Za-z\\]){re.escape(name)}(?![A-Za-z])", others) for name in fixed)
    return is_fixed or any(not is_relation(text) and not _LOWER_BOUND.fullmatch(text) for text in texts)


def rulings_alone(formulas: Sequence[Formula], sentence: str) -> dict[int, Ruling]:
    """By its start, the ruling on a formula and on each that goes on from it. `sentence` has the words round them."""
    rulings: dict[int, Ruling] = {}
    chain: _Chain | None = None
    for number, formula in enumerate(formulas):
        pieces, own = list(_pieces(formula.text)), []
        statements = [text for _, text in pieces if is_relation(text)]
        for index, text in enumerate(statements):
            if chain is None or index or not formula.continues:
                following = formulas[number + 1 :] if index == len(statements) - 1 else ()
                judge = SideJudge(" ".join([text, *(x.text for x in following)]))
                chain = _Chain(judge, bool(_SOLVING.search(sentence)), is_pair=not any(outermost(EQUALS, text)))
            for bound in filter(None, (_LOWER_BOUND.fullmatch(piece) for _, piece in pieces)):
                chain.judge.assume(bound[1])
            relations = ["", *(match[0] for match in outermost(_RELATION, text))]
            sides = [text[a:b].strip(" &~") for a, b in spans_between(_RELATION, text)]
            links = [chain.add(relation, side) for relation, side in zip(relations, sides) if side]
            own += [ruling for ruling in links if ruling] or [DEFINITION]
        ruling = worst(own or [DEFINITION])
        if ruling.verdict == "wrong" and _is_qualified(pieces):
            ruling = unchecked("it holds at most under the conditions beside it")
        rulings[formula.start] = ruling
    return rulings
