"""The worked solutions of Kalman's rank tests, of pole placement and of canonical forms."""

from __future__ import annotations

from symresp.control.canonical import CanonicalForm, form_of
from symresp.control.matrices import characteristic, minus_product, transposed
from symresp.control.placement import Placement
from symresp.control.reachability import Pair, RankTests
from symresp.derivations.writing.document import Document
from symresp.derivations.writing.notation import equation, matrix, polynomial
from symresp.derivations.writing.page import Page
from symresp.model.state import Matrix
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.scalars.field import parameter
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node
from symresp.systems.transfer import TransferFunction

_A, _B, _C = map(Name, "ABC")
_MOST_LETTERS = 5  # the largest order for which the gain is worked out in letters


def _written(entries: Matrix, page: Page) -> Node:
    return matrix([list(map(page.exact, row)) for row in entries])


def _state_pair(pair: Pair, page: Page, lead: str) -> None:
    name, other = (_C, pair.model.c) if pair.is_dual else (_B, pair.model.b)
    page.say("{} the model with", lead)
    page.show(equation(_A, _written(pair.model.a, page)), equation(name, _written(other, page)))


def _kalman_matrix(pair: Pair, page: Page) -> None:
    size = pair.model.size
    powers = [tree.raised(_A, k) for k in range(size)]
    blocks = [[tree.multiply([_C, x])] for x in powers] if pair.is_dual else [[tree.multiply([x, _B]) for x in powers]]
    page.say(f"It is {pair.word} if this matrix has the full rank {{}}:", tree.integer(size))
    page.show(equation(Name(pair.name), matrix(blocks), _written(pair.matrix, page)))
    if len(pair.matrix) == len(pair.matrix[0]):
        page.say("Its determinant is {}.", page.exact(characteristic(pair.matrix)[0] * (-1) ** size))
    else:
        page.say("Row reduction leaves the rank {}.", tree.integer(pair.rank))


def rank_solution(result: RankTests, style: Style) -> Document:
    """Build each of Kalman's matrices, and find its rank."""
    page = Page(result.model.context, style)
    for pair in result.pairs:
        _state_pair(pair, page, f"Decide on the {'observability' if pair.is_dual else 'controllability'} of")
        _kalman_matrix(pair, page)
        page.new_paragraph()
    page.inset(result)
    return page.document


def placement_solution(result: Placement, style: Style) -> Document:
    """Compare the coefficients of the closed loop's polynomial with those that are wanted."""
    page, pair = Page(result.model.context, style), result.pair
    s, gain, size = page.base.frequency, Name(result.name), result.model.size
    wanted = equation(polynomial(result.wanted, s, page.exact), tree.ZERO)
    kind = "an observer's" if pair.is_dual else "a state feedback"
    page.say(f"Find {kind} gain {{}} that puts the poles where {{}},", gain, wanted)
    _state_pair(pair, page, "for")
    _kalman_matrix(pair, page)
    product = tree.multiply([gain, _C] if pair.is_dual else [_B, gain])
    determinant = tree.call("det", tree.Sum((tree.multiply([s, Name("I")]), tree.Neg(_A), product)))
    if len(pair.b[0]) > 1 or size > _MOST_LETTERS:
        if len(pair.b[0]) > 1:
            page.say("A first gain makes one channel suffice (Heymann's lemma).")
        page.say("Ackermann's formula gives a gain for which {} is the polynomial that is wanted:", determinant)
    else:
        letters = tuple(parameter(page.letters.fresh(f"{result.name.lower()}_{k}")) for k in range(1, size + 1))
        closed = characteristic(minus_product(pair.a, pair.b, (letters,)))
        page.say("With {},", equation(gain, _written(transposed([letters]) if pair.is_dual else (letters,), page)))
        page.show(equation(determinant, polynomial(closed, s, page.exact)))
        page.say("Equating its coefficients with those that are wanted gives")
        page.show(*(equation(page.exact(closed[k]), page.exact(result.wanted[k])) for k in reversed(range(size))))
        page.say("These linear equations are solved by")
    page.inset(result)
    return page.document


def canonical_solution(result: CanonicalForm, style: Style) -> Document:
    """Split off the direct term, and read the matrices from what is left."""
    model, form = model_of(result), form_of(result)
    page = Page(model.context, style)
    system = model_of(result.tf()[0, 0])
    function, s = system.rational("a canonical form"), page.base.frequency
    scale = 1 / function.den.leading_coefficient()
    top, bottom = (polynomial(p * scale, s, page.exact) for p in (function.num % function.den, function.den))
    page.say(f"Find the {form} form of")
    page.show(equation(tree.Applied("G", 0, s), page.rational(function, page.exact)))
    page.say("Make the denominator monic, and split off the direct term {}:", Name("D"))
    page.show(equation(tree.Applied("G", 0, s), tree.add([tree.Ratio(top, bottom), page.exact(model.d[0][0])])))
    if form == "modal":
        page.say("Expand it in partial fractions:")
        page.inset(TransferFunction(system).partial_fractions())
        page.say("Each pole gives a block of {}, and the coefficients of its fractions give the entries of {}:", _A, _C)
    else:
        line, other = ("row", _C) if form == "controllable" else ("column", _B)
        page.say(f"The denominator's coefficients, with their signs changed, fill one {line} of {{}},", _A)
        page.say("whose other entries chain the states. Those of the numerator fill {}:", other)
    page.inset(result)
    return page.document
