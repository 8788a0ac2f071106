"""The page on which a solution is written: its prose so far, its letters, and how it writes numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.derivations.writing import notation
from symresp.derivations.writing.document import Display, Document, Inset, Words, capitalized, listed, words
from symresp.derivations.writing.notation import Numeral, equation, look_alike
from symresp.model.context import Context
from symresp.printing.display import Cell, Printable
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.writers.latex import LatexPrinter
from symresp.printing.writers.line_breaks import width
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.polynomials import Poly, X
from symresp.scalars.properties import J, is_constant, real_and_imaginary
from symresp.syntax import tree
from symresp.syntax.fractions import split_fraction
from symresp.syntax.letters import Letters
from symresp.syntax.tree import Applied, Name, Node, Product, Ratio, Role

ROOT_DIGITS = 150  # roots without a closed form are worked with as fractions that are right to so many digits
_LONGEST_IN_PROSE = 24  # nodes of a tree
_LONGEST_PROBLEM = 28
_LABEL_WIDTH = 45.0  # points
_NOISE = Fraction(1, 10**100)


class Page:
    """A worked solution as it is being written. `digits` is set if the working is in decimals."""

    def __init__(self, context: Context, style: Style, names: Iterable[str] = (), digits: int | None = None) -> None:
        self.context = context
        self.base = context.base
        self.style = style
        self.digits = digits
        self.exact = Numerals(decimal=context.decimal and not style.exact)
        self._rounding = Numerals(digits)
        own = [style.step, style.imaginary, style.variable or self.base.time.name]
        self.letters = Letters([*context.names, *context.assumptions.parameters, *self.base.variables, *own, *names])
        self.definitions: dict[str, Scalar] = {}  # of the letters that stand for long values
        self._defined: set[str] = set()
        self._paragraphs: list[list[Words | Display | Inset]] = [[]]
        self._said: set[Hashable] = set()

    # Prose and displays

    def say(self, template: str, *parts: Cell | Words) -> None:
        """Continue the prose. Each {} in the template takes one part."""
        paragraph, sentence = self._paragraphs[-1], words(template, *parts)
        if paragraph and isinstance(before := paragraph[-1], tuple):
            paragraph[-1] = (*before, " ", *sentence)
        else:
            paragraph.append(sentence)

    def show(self, *equations: Node, mark: str = ".") -> None:
        self._paragraphs[-1].append(Display(equations, mark))

    def conclude(self, lead: str, results: Sequence[Node]) -> None:
        """End a sentence with some values: in the prose if they are short, and else in a display."""
        if sum(map(tree.size, results)) <= _LONGEST_IN_PROSE and not any(map(_needs_display, results)):
            self.say("{} {}.", lead, listed(results))
        else:
            self.say(lead)
            self.show(*results)

    def show_with_definitions(self, *equations: Node, meanings: Sequence[Node] = ()) -> None:
        """A display that ends its sentence, with "where …" after it if it brings in letters."""
        definitions = (*meanings, *self.new_definitions(*equations))
        self._paragraphs[-1].append(Display(equations, ".", definitions))

    def show_problem(self, equations: Sequence[Node], conditions: Sequence[Node]) -> None:
        """Display equations and their conditions, together if they are few."""
        if not conditions or sum(map(tree.size, [*equations, *conditions])) <= _LONGEST_PROBLEM:
            self.show(*equations, *conditions)
        else:
            self.show(*equations, mark="")
            self.conclude("with", conditions)

    def holds_for(self, conditions: Iterable[Cell]) -> None:
        """State the conditions on the parameters and on time under which the result holds, if there are any."""
        if distinct := list(dict.fromkeys(conditions)):
            self.say("This holds for {}.", listed(distinct))

    def fits(self, node: Node) -> bool:
        """Whether a formula that cannot be broken leaves room on a line for its label."""
        return width(LatexPrinter(self.style)(node)) <= self.style.points - _LABEL_WIDTH

    def inset(self, result: Printable) -> None:
        self._paragraphs[-1].append(Inset(result))

    def new_paragraph(self) -> None:
        self._paragraphs.append([])

    def has_said(self, topic: Hashable) -> bool:
        return topic in self._said

    def is_new(self, topic: Hashable) -> bool:
        """Whether this is the first mention of a topic. Later calls return False, so it is explained once."""
        is_new = topic not in self._said
        self._said.add(topic)
        return is_new

    @property
    def last_side(self) -> Node:
        """The formula with which the last display ends."""
        *_, display = (block for paragraph in self._paragraphs for block in paragraph if isinstance(block, Display))
        return tree.children(display.equations[-1])[-1]

    @property
    def document(self) -> Document:
        return tuple(tuple(paragraph) for paragraph in self._paragraphs if paragraph)

    # Numbers and functions

    def number(self, value: Scalar) -> Node:
        """A value that was worked out. `exact` writes those that were given."""
        if self.digits is None:
            return self.exact(value)
        if not is_constant(value):
            return self._rounding(value)
        real, imaginary = real_and_imaginary(value)
        return self._rounding(_without_noise(real) + J * _without_noise(imaginary))

    @property
    def numerals(self) -> Numerals:
        """What writes the numbers of a formula in this working."""
        return self.exact if self.digits is None else self._rounding

    def polynomial(self, p: Poly, number: Numeral | None = None) -> Node:
        return notation.polynomial(p, self.base.frequency, number or self.number)

    def product(self, factors: Iterable[tuple[Poly, int]], number: Numeral | None = None) -> Node:
        """The tree of a product of factors, with any bare power of the variable in front."""
        ordered = sorted(factors, key=lambda factor: factor[0] != X)
        return tree.multiply(tree.raised(self.polynomial(p, number), power) for p, power in ordered)

    def rational(self, function: RationalFunction, number: Numeral | None = None) -> Node:
        """The tree of a rational function, in the factors in which it is held."""
        if not function:
            return tree.ZERO
        above, below = split_fraction((number or self.number)(function.gain))
        top = tree.multiply([above, self.product(function.top, number)])
        return tree.divide(top, tree.multiply([below, self.product(function.bottom, number)]))

    def delay(self, delay: Scalar) -> Node:
        """The factor by which a delay multiplies a transform."""
        return self.base.delay_tree(self.exact(delay)) if delay else tree.ONE

    def elapsed(self, delay: Scalar) -> Node:
        return notation.plain_sum([self.base.time, notation.negated(self.exact(delay))])

    @property
    def dummy(self) -> Name:
        """The variable of an integral over time."""
        liked = ("tau", "xi", "sigma") if self.base.time == tree.T else ("xi", "sigma", "tau")
        return Name(self.letters.kept(*liked), Role.DUMMY)

    def signal(self, name: str, order: int = 0) -> Node:
        return Applied(name, order, self.base.time)

    def transform(self, name: str) -> Node:
        return self.letters.transform(name, self.base.frequency)

    # Letters for long values

    def named(self, value: Scalar, *liked: str) -> Scalar:
        """A letter to stand for the value. `new_definitions` then says what it means."""
        for name, known in self.definitions.items():
            if known == value:
                return parameter(name)
        name = self.letters.fresh(*liked)
        self.definitions[name] = value
        return parameter(name)

    def undefined_in(self, *nodes: Node) -> list[str]:
        """The letters of `named` in these trees that the reader has not been told of."""
        used = {name for node in nodes for name in tree.names(node)}
        return [name for name in self.definitions if name in used and name not in self._defined]

    def new_definitions(self, *nodes: Node) -> list[Node]:
        """What those letters mean. The caller must print it."""
        names = self.undefined_in(*nodes)
        self._defined.update(names)
        return [equation(Name(name), self.number(self.definitions[name])) for name in names]

    def resolved(self, value: Scalar) -> Scalar:
        """The value with each letter from `named` replaced by what it stands for."""
        return substitute(value, self.definitions, self.context.assumptions.sign) if self.definitions else value

    def simplest(self, value: Scalar) -> Scalar:
        """The value with the letters from `named` kept only if they make it shorter."""
        plain = self.resolved(value)
        if is_constant(plain) or tree.size(self.number(plain)) <= tree.size(self.number(value)):
            return plain
        return value


def _needs_display(node: Node) -> bool:
    """Whether it has a matrix, cases, or a fraction that a slash would leave with brackets in brackets."""
    for part in tree.walk(node):
        if tree.is_call(part, "matrix", "piecewise"):
            return True
        if isinstance(part, Ratio) and isinstance(part.bottom, Product) and tree.size(part.bottom) > 3:
            return True
    return False


def _without_noise(value: Scalar) -> Scalar:
    """The short fraction, if any, that a value computed from approximate roots stands for."""
    if not isinstance(value, fmpq):
        return value
    given = Fraction(int(value.p), int(value.q))
    short = given.limit_denominator(10**20)
    return fmpq(short.numerator, short.denominator) if abs(given - short) < _NOISE else value


@dataclass
class Working:
    """A chain of equalities that is being built, and the instructions that will stand before it."""

    label: Node
    known: Node | None = None  # the last form that the reader has seen
    subject: Node | Words | None = None  # what the first instruction names, where the reader cannot tell
    actions: list[Words] = field(default_factory=list)
    sides: list[Node] = field(default_factory=list)

    @property
    def of_subject(self) -> Words:
        return words(" of {}", self.subject) if self.subject and not self.actions else ()

    @property
    def in_subject(self) -> Words:
        return words(" in {}", self.subject) if self.subject and not self.actions else ()

    def would_change(self, side: Node) -> bool:
        return self.known is None or not look_alike(self.known, side)

    def step(self, action: Words, side: Node) -> None:
        """A step that would change nothing is left out, though its spelling is taken."""
        if not self.would_change(side):
            if self.sides:
                self.sides[-1] = side
            return
        self.known = side
        self.sides.append(side)
        if action:
            self.actions.append(action)

    def restart(self) -> None:
        """Drop the last side of the chain, so that the next step replaces it."""
        if self.sides:
            self.sides.pop()
            self.known = None

    def write(self, page: Page, *meanings: Node) -> None:
        """Write the instructions and the chain on the page, and define any new letters in it."""
        if not self.sides:
            return
        written = equation(self.label, *self.sides)
        instruction = tuple(cell for action in self.actions for cell in action if cell != self.subject)
        if self.actions and self.subject and not page.is_new(instruction):
            page.say("Likewise,")
            page.show_with_definitions(written, meanings=meanings)
        elif self.actions:
            last = ", and " if len(self.actions) > 2 or any(map(_has_comma, self.actions)) else " and "
            page.say("{}:", capitalized(listed(self.actions, last)))
            page.show_with_definitions(written, meanings=meanings)
        elif meanings or page.undefined_in(written):
            page.say("Hence")
            page.show_with_definitions(written, meanings=meanings)
        else:
            page.conclude("Hence", [written])
        self.actions, self.sides, self.subject = [], [], None


def _has_comma(action: Words) -> bool:
    return any(isinstance(cell, str) and ("," in cell or " and " in cell) for cell in action)
