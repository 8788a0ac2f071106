"""The one grammar, for text and for LaTeX. It finds structure alone: a name before a bracket stays open.

    clauses     = {LINK} [clause {LINK {LINK} clause}] {LINK}
    clause      = side {RELATION side} [MEMBER interval] | "otherwise"
    side        = sum [OVER sum]
    sum         = {SIGN} term {SIGN {SIGN} term}
    term        = factor {[OPERATOR {SIGN}] factor | "|" limits}
    factor      = {ACCENT} base {PRIME | SUFFIX | "_" subscript | "^" exponent}
    exponent    = {SIGN} factor
    base        = NUMBER ["," NUMBER] | WORD | SYMBOL | group | "|" side "|" | FRACTION argument argument
                | INTEGRAL [limits] sum "d" WORD | SUM limits | SUM "_" "{" WORD ":" sum "=" "0" "}"
                | group limits
    limits      = "_" (argument | "{" WORD "=" side "}") "^" argument
    group       = OPEN (clauses | matrix | "0" SIGN) CLOSE
    matrix      = side {ENTRY side} {ROW side {ENTRY side}}
    argument    = "{" side "}" | one character | base
    interval    = ("[" | "(") sum "," sum ("]" | ")")

Each rule is a method. layout.py has paired the brackets, and rows.py parts the entries of lists. In a complete
term, derivatives.py and programs.py find the spellings of several factors, such as dy/dt and diff(y, t).
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from symresp import limits
from symresp.parsing.source import source_of
from symresp.parsing.structure import rows
from symresp.parsing.structure.brackets import (
    between_limits,
    closing_condition,
    doubt_closing_number,
    only_factor,
    refuse_open_limits,
    without_braces,
)
from symresp.parsing.structure.cursor import Cursor
from symresp.parsing.structure.derivatives import differential_variable, with_derivatives
from symresp.parsing.structure.layout import arrange
from symresp.parsing.structure.nodes import (
    SUMS_THAT_ARE_READ,
    Base,
    Clause,
    Expression,
    Factor,
    FiniteSum,
    Fraction,
    Group,
    Integral,
    Matrix,
    Numeral,
    RootSum,
    Symbol,
    Term,
    Word,
    content_of,
    expression_of,
    factors_of,
    grouped,
    letter_of,
    places_in,
    uses_in,
)
from symresp.parsing.structure.programs import takes_several, with_calls
from symresp.parsing.structure.wrappers import without_wrappers
from symresp.parsing.tokens.infix import call_mod
from symresp.parsing.tokens.numbering import without_numbering
from symresp.parsing.tokens.prose import mark_prose
from symresp.parsing.tokens.scanner import Token, check_length, places_of, scan
from symresp.parsing.tokens.tables import FROM_REST, Meaning
from symresp.syntax.names import canonical

_STARTS_FACTOR = frozenset(("number", "word", "symbol", "open", "fraction", "accent", "integral", "sum", "bar"))
_ATTACHED = frozenset(("prime", "suffix", "underscore", "caret"))
_TAKE_A_VALUE_BELOW = ("u", "U", "H", "δ", "delta", "log")  # as in u_{t_0}(t)
_WEAK_LINKS = (",", ";", ":")


def structure_of(
    typed: str, marks: Mapping[str, Meaning] | None = None, revise: Callable[[list[Token]], list[Token]] = list
) -> list[Clause]:
    """The clauses of a text; at least one. A claim has further `marks`, which `revise` brings to this grammar."""
    source = source_of(typed)
    check_length(source)
    tokens = scan(source, without_numbering(source), marks)
    source.unused = places_of(tokens)
    tokens = revise(tokens)
    if "mod" in source:
        call_mod(tokens)
    if "$" in source or "\\" in source:
        mark_prose(tokens, source)
        source.use_all([token.start for token in tokens if token.kind == "link" and token.end > token.start])
    grammar = _Grammar(arrange(tokens, source), source)
    clauses = grammar.clauses()
    grammar.expect("end")
    if not clauses:
        raise grammar.error("the text is empty")
    return without_wrappers(clauses, source)


class _Grammar(Cursor):
    def clauses(self) -> list[Clause]:
        found: list[Clause] = []
        link = ","
        while self.token.kind not in ("close", "end"):
            if self.token.text == "otherwise":
                word = self.take()
                found.append(Clause("for", [expression_of(Factor(Symbol("true"), word.start, word.end))], []))
                link = ","
            elif self.token.text == FROM_REST:
                self.take()
                self.typed.says_from_rest, link = True, ";"
            elif self.token.kind == "link":
                word = self.take()
                if word.text not in _WEAK_LINKS or link in ("", *_WEAK_LINKS):
                    link = word.text
                if self.token.kind in ("close", "end") and link not in _WEAK_LINKS:
                    raise self.unexpected()
            elif link:
                found += self.clause(link)
                link = ""
            else:
                raise self.unexpected()
        return found

    def clause(self, link: str) -> list[Clause]:
        """A clause, and the condition that ends it, if that is an interval or stands in brackets."""
        self.has_relation = False
        if self.token.kind == "member":
            return [self.interval("for", None)]
        clause = Clause(link, [self.side()], [])
        while self.token.kind == "relation":
            relation = self.take().text
            clause.relations.append("=" if relation == "≈" else relation)
            self.has_relation = True
            clause.sides.append(self.side())
        if self.token.kind == "member":
            if self.token.text == "in" and not clause.relations:
                return [self.interval(link, clause.sides[0])]
            return [clause, self.interval("for", None)]
        if self.token.kind != "close" and not self.is_listing:
            doubt_closing_number(clause, self.typed)
        return [clause, *closing_condition(clause)]

    def interval(self, link: str, member: Expression | None) -> Clause:
        word = self.take()
        member = member or expression_of(Factor(Symbol("variable"), word.start, word.end))
        opening, listing, self.is_listing = self.expect("open"), self.is_listing, True
        lower = self.sum()
        self.expect("link")
        upper = self.sum()
        closing, self.is_listing = self.expect("close"), listing
        relations = ["≤" if bracket.text in "[]" else "<" for bracket in (opening, closing)]
        return Clause(link, [lower, member, upper], relations)

    def side(self) -> Expression:
        if self.token.text == "≈":
            self.take()
        start = self.token.start
        top = self.sum()
        if self.token.kind != "over":
            return top
        is_binomial = self.take().text == "choose"
        fraction = Factor(Fraction(top, self.sum(), is_binomial), start, self.end)
        return expression_of(*with_derivatives([fraction], self.typed))

    def sum(self) -> Expression:
        terms = [Term(self.signs(), self.term())]
        while self.token.kind == "sign":
            terms.append(Term(self.signs(), self.term()))
            if "|" in self.typed or "vert" in self.typed:
                refuse_open_limits(terms, self.typed)
        return terms

    def term(self) -> list[Factor]:
        factors = [self.factor()]
        while True:
            kind = self.token.kind
            if kind == "operator":
                operator, is_negated = self.take().text, self.signs()
                factors.append(self.factor())
                factors[-1].operator, factors[-1].is_negated = operator, is_negated
            elif kind == "bar" and self.peek().kind == "underscore" and not self.in_bars:
                factors = self._evaluated(factors)
            elif factors[-1].suffixes == "°" and self._is_temperature_scale(factors):
                factors[-1].suffixes = ""
                self.fold_until(self.index + 1)
            elif kind in _STARTS_FACTOR and not self._ends_enclosure():
                factors.append(self.factor())
            elif self.has_long_spellings:
                return with_calls(with_derivatives(factors, self.typed), self.typed)
            else:
                return factors

    def _is_temperature_scale(self, factors: list[Factor]) -> bool:
        """Whether the token in hand is the C of 100°C, where the degrees are no angle."""
        is_angle = len(factors) > 1 and bool(factors[-2].word)
        return self.token.text in ("C", "F") and self.peek().kind not in _ATTACHED and not is_angle

    def _ends_enclosure(self) -> bool:
        if self.token.kind == "bar":
            return self.in_bars
        return self.in_integral and differential_variable(self.tokens, self.index) is not None

    def _evaluated(self, factors: list[Factor]) -> list[Factor]:
        """The bar of y′|_{t=0} as the bracket of y′(0), that of F|_0^t as [F]_0^t, or that of 1/s|_{s=2}."""
        bar = self.take()
        letter, lower, upper = self._limits()
        if lower and upper:
            body = expression_of(*with_derivatives(factors, self.typed))
            return [Factor(between_limits(body, letter, lower, upper, self.typed), factors[0].start, self.end)]
        if not letter or not lower:
            raise self.error("write a value at an instant as y'(0)", bar.start)
        factors = with_calls(with_derivatives(factors, self.typed), self.typed)
        names_letter = any(letter in canonical(use.factor.word) for use in uses_in([expression_of(*factors)]))
        if factors[-1].word and (factors[-1].primes or factors[-1].is_bare) and not names_letter:
            return [*factors, grouped(lower, bar.start, self.end)]
        value = Integral(expression_of(*factors), letter, None, lower, is_done=True)
        return [Factor(value, factors[0].start, self.end)]

    def _limits(self) -> tuple[str, Expression | None, Expression | None]:
        """Take _{k=0}^{3} or _0^t, in either order. Give the letter, if one is written, and the two limits."""
        letter = ""
        limits_by_mark: dict[str, Expression] = {}
        while self.token.kind in ("underscore", "caret") and self.token.text not in limits_by_mark:
            mark = self.take().text
            if self.token.text in ("{", "(") and self.peek().kind == "word" and self.peek(2).text == "=":
                outside = self.enter(is_call=False)
                letter = canonical(self.token.text)
                self.fold_until(self.index + 2)
                limits_by_mark[mark] = self.side()
                self.leave(outside)
            else:
                limits_by_mark[mark] = self.argument()
        return letter, limits_by_mark.get("_"), limits_by_mark.get("^")

    def factor(self, is_exponent: bool = False) -> Factor:
        token = self.token
        if token.kind == "accent":
            factor = self._accented()
        else:
            factor = Factor(self.base(), token.start, self.end, token.gap > 0)
            if token.text == "{":
                factor = without_braces(factor)
            elif self.token.kind == "underscore" and token.text in ("[", "("):
                return self._bracket_between_limits(factor)
        while self.token.kind in _ATTACHED:
            if self.token.kind == "underscore" and is_exponent and (factor.is_braced or not factor.word):
                break  # the subscript of ω^2_n belongs to ω
            self._attach(factor)
            factor.end = self.end
        return factor

    def _bracket_between_limits(self, bracket: Factor) -> Factor:
        start, body = self.token.start, content_of(bracket)
        letter, lower, upper = self._limits()
        if not (body and lower and upper):
            raise self.error("a subscript belongs on a name; for a value between limits, write [F]_0^t", start)
        return replace(bracket, base=between_limits(body, letter, lower, upper, self.typed), end=self.end)

    def _accented(self) -> Factor:
        accent = self.take()
        with self.nested():
            marked = self.factor() if self.token.text != "{" else only_factor(self.argument(), self.end)
        primes = marked.primes + len(accent.text)
        return replace(marked, primes=primes, start=accent.start, end=self.end, is_spaced=True)

    def _attach(self, factor: Factor) -> None:
        mark = self.take()
        raised = self.raised_marks() if mark.kind == "caret" else ""
        if mark.kind == "prime" or raised.startswith("'"):
            factor.primes += len(raised or mark.text)
            limits.DEGREE.check(factor.primes)
        elif mark.kind == "suffix" or raised:
            factor.suffixes += raised or mark.text
            limits.NESTING.check(len(factor.suffixes))
        elif mark.kind == "underscore":
            if not self.one_sided_mark():
                self.subscript(factor, mark.start)
        elif factor.exponent:
            raise self.error("this is a second exponent; use brackets", mark.start)
        else:
            factor.exponent = self.exponent()

    def subscript(self, factor: Factor, start: int) -> None:
        is_operator = factor.base in (Symbol("ℒ"), Symbol("𝒵"))
        if not (factor.word or is_operator) or factor.subscript:
            raise self.error("a subscript belongs on a name", start)
        plain = self.plain_subscript(may_nest=factor.word not in _TAKE_A_VALUE_BELOW)
        if plain is None:
            factor.subscript = self.argument()
        elif isinstance(factor.base, Word):
            factor.base = replace(factor.base, text=factor.base.text + "_{" + plain + "}")

    def exponent(self) -> Factor:
        is_negated = self.signs()
        if self.token.kind in ("open", "number") and self.peek(self.token.length + 1).kind != "caret":
            exponent = self.factor(is_exponent=True)
        else:
            with self.nested():
                exponent = self.factor(is_exponent=True)
        exponent.is_negated = is_negated
        return exponent

    def base(self) -> Base:
        token = self.token
        match token.kind:
            case "word":
                return Word(self.take().text, token.font, token.start)
            case "number":
                return Numeral(self.number(), token.start)
            case "open":
                return self.group()
            case "symbol":
                return Symbol(self.take().text, token.start)
            case "prime" if self.peek().text in ("diff", "integrate"):  # Maxima's quote
                self.take()
                return self.base()
            case "fraction" | "bar" | "integral" | "sum":
                with self.nested():
                    return self._compound()
        raise self.unexpected()

    def _compound(self) -> Base:
        token = self.take()
        if token.kind == "fraction":
            return Fraction(self.argument(), self.argument(), token.text == "choose")
        if token.kind == "integral":
            return self.integral(token.start)
        if token.kind == "sum":
            return self.finite_sum(token.start) if self.peek(3).text == "=" else self.root_sum(token.start)
        in_bars, self.in_bars = self.in_bars, True
        inside = self.side()
        self.expect("bar")
        self.in_bars = in_bars
        return Group("|", [Clause(",", [inside], [])])

    def group(self) -> Base:
        opening = self.token
        if instant := self.instant():
            return Group(
                opening.text, [Clause(",", [expression_of(Factor(Symbol(instant), opening.start, self.end))], [])]
            )
        is_call = self.index > 0 and takes_several(self.peek(-1).text)
        is_set = opening.text == "[" or (opening.text in ("{", "\\{") and not self.is_listing)
        if opening.text == "matrix" or (is_set and not is_call and rows.is_list(self.tokens, self.index)):
            return self.matrix()
        if opening.text == "[" and opening.length == 1 and self.is_listing:
            self.move_to(self.index + 2)
            return Matrix([[]], is_flat=True)
        outside = self.enter(is_call or self.is_pair())
        clauses = self.clauses()
        self.leave(outside)
        if not clauses:
            raise self.error("the brackets are empty", opening.start)
        return Group(opening.text, clauses)

    def matrix(self) -> Matrix:
        is_latex, span = self.token.text == "matrix", rows.inside(self.tokens, self.index)
        spans = rows.cells_of(self.tokens, span) if is_latex else rows.rows_of(self.tokens, span, self.typed)
        if not spans or any(len(row) != len(spans[0]) for row in spans):
            raise self.error("the rows of a matrix must be of equal length, and not empty")
        entries = [[self._entry(entry) for entry in row] for row in spans]
        self.move_to(span.stop + 1)
        return Matrix(entries, is_flat=len(entries) == 1 and not is_latex)

    def _entry(self, span: rows.Span) -> Expression:
        ending = replace(self.tokens[span.stop], kind="close", length=0)
        grammar = _Grammar([*self.tokens[span.first : span.stop], ending, ending], self.typed, self.depth + 1)
        entry = grammar.side()
        if grammar.token.text == "," and grammar.peek() is ending:
            grammar.take()
        if grammar.token is not ending:
            raise grammar.unexpected()
        return entry

    def argument(self) -> Expression:
        token = self.token
        if token.text != "{":
            self.shorten_to_one_character()
        factor = Factor(self.base(), token.start, self.end)
        return (content_of(factor) if token.text == "{" else None) or expression_of(factor)

    def integral(self, start: int) -> Integral:
        letter, lower, upper = self._limits()
        in_integral, self.in_integral = self.in_integral, True
        is_empty = differential_variable(self.tokens, self.index) is not None
        body = expression_of(Factor(Numeral("1"), start, start)) if is_empty else self.sum()
        self.in_integral = in_integral
        dummy = differential_variable(self.tokens, self.index)
        if dummy is None or (lower is None) != (upper is None) or letter not in ("", dummy):
            raise self.error("write an integral with both limits and its differential, as in ∫_0^t f(τ) dτ", start)
        self.fold_until(self.index + (2 if self.token.text == "d" else 1))
        return Integral(body, dummy, lower, upper)

    def finite_sum(self, start: int) -> FiniteSum:
        index, lower, upper = self._limits()
        if not (index and lower and upper):
            raise self.error(SUMS_THAT_ARE_READ, start)
        return FiniteSum(index, lower, upper)

    def root_sum(self, start: int) -> RootSum:
        if self.token.kind == "underscore" and self.peek().text == "{":
            self.take()
            match self.group():
                case Group(_, [Clause(_, [root], []), Clause(_, [polynomial, zero], ["="])]) if letter_of(root):
                    if [factor.base for factor in factors_of(zero)] == [Numeral("0")]:
                        self.typed.use_all(places_in(root, zero))
                        return RootSum(letter_of(root), polynomial)
        raise self.error(SUMS_THAT_ARE_READ, start)
