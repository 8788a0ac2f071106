"""Clauses that belong together: "a for t < 1, b otherwise" is one value, and "a < 1 and b < 2" one condition."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from symresp.parsing.naming.ranges import instants_in, range_of
from symresp.parsing.naming.vocabulary import INDICES, Vocabulary
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Number, Relation, call

_FROM_THE_START = (tree.ZERO, Neg(Constant("inf")))


class Linked(NamedTuple):
    """The tree of a clause, and the word that links it to the one before."""

    link: str
    node: Node
    start: int


@dataclass
class _Piece:
    value: Node
    condition: Node | None = None
    says_for: bool = True  # if not, only a comma or a gap stands before the condition


def with_logic(clauses: list[Linked], known: Vocabulary) -> list[Linked]:
    """Join inequalities by their "and" and "or"."""
    joined: list[Linked] = []
    for clause in clauses:
        earlier = joined[-1].node if joined else tree.ZERO
        follows_condition = tree.is_call(earlier, "and", "or") or tree.is_inequality(earlier)
        are_conditions = follows_condition and tree.is_inequality(clause.node)
        if clause.link in ("and", "or") and are_conditions:
            joined[-1] = joined[-1]._replace(node=_logic(clause.link, joined[-1].node, clause.node))
        elif clause.link == "or":
            raise known.error(clause.start, "'or' joins two inequalities; give one problem or one answer at a time")
        else:
            joined.append(clause)
    return joined


def _logic(word: str, earlier: Node, later: Node) -> Node:
    if word == "and" and tree.is_call(earlier, "or"):
        *others, last = tree.children(earlier)
        return call("or", *others, _logic("and", last, later))
    return call(word, *tree.children(earlier), later) if tree.is_call(earlier, word) else call(word, earlier, later)


def _is_condition(clause: Linked, known: Vocabulary) -> bool:
    if isinstance(clause.node, Relation) and clause.node.operands[0] == known.variable:
        return True
    return tree.is_inequality(clause.node)


def _paired(clauses: list[Linked], known: Vocabulary) -> list[_Piece]:
    """Each value with the conditions that follow it, or that lead it as in "if c then a else b"."""
    pieces: list[_Piece] = []
    leading: Node | None = None
    for index, clause in enumerate(clauses):
        following = clauses[index + 1] if index + 1 < len(clauses) else None
        last = pieces[-1] if pieces and not tree.is_inequality(pieces[-1].value) else None
        if not _is_condition(clause, known):
            pieces.append(_Piece(clause.node, leading))
            leading = None
        elif following and (following.link == "then" or (clause.node == tree.TRUE and last and last.condition)):
            leading = clause.node
        elif last is None:
            pieces.append(_Piece(clause.node))
        else:
            last.says_for = clause.link == "for" or (last.condition is not None and last.says_for)
            last.condition = clause.node if last.condition is None else call("and", last.condition, clause.node)
    return pieces


def _is_domain(piece: _Piece, instants: list[Node], known: Vocabulary) -> bool:
    """Whether a condition only says where an equation holds, as in y″ = -y, t > 0."""
    value, condition = piece.value, piece.condition
    if not isinstance(value, Relation) or not isinstance(condition, Relation):
        return False
    lowest = condition.operands[0] if condition.operators[0] in "<≤" else condition.operands[-1]
    left, right = value.operands[0], value.operands[-1]
    is_instant = isinstance(left, Applied) and left.argument is not None and not known.has_variable(left.argument)
    has_signal = any(isinstance(x, Applied) for x in tree.walk(right))
    starts_recurrence = known.letter in INDICES and len(condition.operands) == 2 and isinstance(lowest, Number)
    relates_samples = has_signal or sum(isinstance(x, Applied) for x in tree.walk(left)) > 1
    if is_instant or (has_signal and lowest in _FROM_THE_START) or (relates_samples and starts_recurrence):
        return True
    span = range_of(condition, known.letter)
    if span is None or not _is_differential(left) or span.lower == tree.ZERO and span.is_all_time:
        return False
    if span.is_all_time or span.is_domain_of(instants):
        return True
    if not piece.says_for and right != tree.ZERO:
        known.typed.doubt(
            f"the right side is read as zero outside the range of {known.letter} after it; write 'for' before the "
            "range if so, and leave the range out if it only says where the equation holds"
        )
    return False


def _is_differential(side: Node) -> bool:
    return any(x == tree.D or tree.is_call(x, "diff") or (isinstance(x, Applied) and x.order) for x in tree.walk(side))


def _says_rest(piece: _Piece, equation: Node, known: Vocabulary) -> bool:
    """Whether this is y[n] = 0 for n < 0, for an unknown of the first equation."""
    value = piece.value
    if value is equation or not isinstance(value, Relation) or not isinstance(equation, Relation):
        return False
    unknowns = [Applied(x.name, 0, Name(known.letter)) for x in tree.parts_of_kind(equation.operands[0], Applied)]
    is_zero = value.operands[0] in unknowns and value.operands[1:] == (tree.ZERO,)
    return is_zero and piece.condition == Relation((Name(known.letter), tree.ZERO), ("<",))


def gathered(clauses: list[Linked], known: Vocabulary) -> list[Node]:
    """The trees of some clauses, with pieces joined. A condition that is not on time stays a clause of its own."""
    found: list[Node] = []
    assumptions: list[Node] = []
    run: list[_Piece] = []
    for piece in _paired(with_logic(clauses, known), known):
        assumptions += _take_assumptions(piece, known)
        condition = piece.condition
        is_on_time = (
            condition is not None and known.is_time and (condition == tree.TRUE or known.has_variable(condition))
        )
        if run and not (is_on_time and _head(piece.value) in ((), _head(run[0].value))):
            found += _joined(run, clauses, known)
            run = []
        if is_on_time:
            run.append(piece)
        else:
            found += [piece.value] if condition is None else [piece.value, condition]
    return [*found, *(_joined(run, clauses, known) if run else ()), *assumptions]


def _take_assumptions(piece: _Piece, known: Vocabulary) -> list[Node]:
    """Of "t > 0, a > 0" after a formula, the second is no part of its range."""
    if piece.condition is None or piece.says_for or not tree.is_call(piece.condition, "and") or not known.is_time:
        return []
    first, second, *more = tree.children(piece.condition)
    if more or known.has_variable(first) == known.has_variable(second):
        return []
    piece.condition, assumption = (first, second) if known.has_variable(first) else (second, first)
    return [assumption]


def _head(value: Node) -> tuple[Node, ...]:
    """The f(t) of f(t) = 1."""
    return value.operands[:-1] if isinstance(value, Relation) else ()


def _is_infinite(value: Node) -> bool:
    return any(x == Constant("inf") or tree.is_call(x, "delta") for x in tree.walk(value))


def _is_one_instant(condition: Node | None, known: Vocabulary) -> bool:
    """In continuous time, the value at a single instant has no weight beside other pieces."""
    return isinstance(condition, Relation) and condition.operators == ("=",) and known.letter in ("t", "x")


def _joined(run: list[_Piece], clauses: list[Linked], known: Vocabulary) -> list[Node]:
    """The pieces as one value. A range that only says where an equation holds stays a clause of its own."""
    piece = run[0]
    if len(run) > 1 or not known.is_equation or piece.condition is None:
        return [_piecewise(run, known)]
    if _says_rest(piece, clauses[0].node, known):
        known.typed.says_from_rest = True
        return []
    if _is_domain(piece, instants_in([clause.node for clause in clauses], known.letter), known):
        return [piece.value, piece.condition]
    return [_piecewise(run, known)]


def _piecewise(run: list[_Piece], known: Vocabulary) -> Node:
    arguments: list[Node] = []
    spans = [piece for piece in run if not _is_one_instant(piece.condition, known) or _is_infinite(piece.value)]
    for piece in spans or run:
        value = piece.value.operands[-1] if isinstance(piece.value, Relation) else piece.value
        arguments += [value, piece.condition or tree.TRUE]
    whole, head = Call("piecewise", tuple(arguments)), _head(run[0].value)
    return Relation((*head, whole), ("=",) * len(head)) if head else whole
