"""The one grammar, for text and for LaTeX, and the trees that its rules build."""

from __future__ import annotations

from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import replace
from functools import cache
from typing import Any

import lark
from lark.exceptions import UnexpectedToken

from symresp import limits
from symresp.parsing.lexer import Lexer, Token
from symresp.parsing.products import Factor, ProductReader
from symresp.parsing.source import Source
from symresp.parsing.words import Vocabulary
from symresp.syntax import tree
from symresp.syntax.tree import Call, Constant, Name, Neg, Node, Relation, Sum, call

# What stands side by side in a product is sorted out afterwards, by `ProductReader`.
_GRAMMAR = """
clauses: _SEPARATOR* (clause (_SEPARATOR+ clause)* _SEPARATOR*)?
?clause: logic | logic? _IF+ logic -> guarded | logic? _IF* OTHERWISE -> otherwise | OTHERWISE logic -> fallback
?logic: relation ((AND | OR) relation)*
?relation: sum (RELATION sum)*
sum: SIGN* product (SIGN+ product)*
product: factor (((STAR | SLASH) SIGN*)? factor)*
?factor: primary | primary _CARET SIGN* factor -> power
?primary: group | (ATOM | FUNCTION | SIGNAL) -> atom | FRAC group group -> fraction
    | SUM group -> over_roots | primary (PRIME | BANG | DEGREE) -> suffix
group: OPEN clauses CLOSE
%declare ATOM FUNCTION SIGNAL OPEN CLOSE SIGN STAR SLASH _CARET PRIME BANG DEGREE FRAC SUM
%declare RELATION AND OR _IF OTHERWISE _SEPARATOR
"""

_reader: ContextVar[ProductReader] = ContextVar("reader")


class _Tokens(lark.lexer.Lexer):
    """Hands our tokens to Lark."""

    def __init__(self, configuration: Any) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Any]:  # type: ignore[override]
        for token in tokens:
            carrier = lark.Token(token.type, "")
            carrier.value = token
            yield carrier


class _Builder(lark.Transformer[Any, Any]):
    def atom(self, parts: list[Any]) -> Factor:
        token: Token = parts[0].value
        assert token.node is not None
        return Factor(token.type, token.node, token.start, token.end)

    def group(self, parts: list[Any]) -> Factor:
        opening, inside, closing = parts[0].value, parts[1], parts[2].value
        if not inside.arguments:
            raise _reader.get().source.error("the brackets are empty", opening.start)
        node = inside.arguments[0] if len(inside.arguments) == 1 else inside
        return Factor(opening.value, node, opening.start, closing.end)

    def fraction(self, parts: list[Any]) -> Factor:
        return Factor("FRACTION", tree.Ratio(parts[1].node, parts[2].node), parts[0].value.start, parts[2].end)

    def over_roots(self, parts: list[Any]) -> Factor:
        match parts[1].node:
            case Call("list", (Name() as root, Relation((polynomial, tree.ZERO), ("=",)))):
                return Factor("SUM", call("list", root, polynomial), parts[0].value.start, parts[1].end)
        raise _reader.get().source.error("write a sum over roots as Σ_{r: r^3 + r + 1 = 0}", parts[1].start)

    def suffix(self, parts: list[Any]) -> Factor:
        factor, mark = parts[0], parts[1].value
        if mark.type == "PRIME":
            limits.DEGREE.check(factor.primes + 1)
            return replace(factor, primes=factor.primes + 1, end=mark.end)
        limits.NESTING.check(factor.depth + 1)
        node = call("factorial" if mark.type == "BANG" else "degrees", _reader.get().value(factor))
        return Factor("SUFFIXED", node, factor.start, mark.end, depth=factor.depth + 1)

    def power(self, parts: list[Any]) -> Factor:
        base, *signs, exponent = parts
        limits.NESTING.check(exponent.depth + 1)
        negative = sum(sign.value.value == "-" for sign in signs) % 2 == 1
        return replace(base, exponent=exponent, negative=negative, end=exponent.end, depth=exponent.depth + 1)

    def product(self, parts: list[Any]) -> Node:
        return _reader.get().read([part if isinstance(part, Factor) else part.value for part in parts])

    def sum(self, parts: list[Any]) -> Node:
        terms, negative = [], False
        for part in parts:
            if isinstance(part, lark.Token):
                negative ^= part.value.value == "-"
            else:
                terms.append(Neg(part) if negative else part)
                negative = False
        return Sum(tuple(terms)) if len(terms) > 1 else terms[0]

    def relation(self, parts: list[Any]) -> Node:
        return Relation(tuple(parts[::2]), tuple(token.value.value for token in parts[1::2]))

    def logic(self, parts: list[Any]) -> Node:
        alternatives: list[list[Node]] = [[parts[0]]]
        for token, operand in zip(parts[1::2], parts[2::2]):
            if token.type == "OR":
                alternatives.append([])
            alternatives[-1].append(operand)
        joined = [Call("and", tuple(group)) if len(group) > 1 else group[0] for group in alternatives]
        return Call("or", tuple(joined)) if len(joined) > 1 else joined[0]

    def guarded(self, parts: list[Any]) -> Node:
        return Call("when", tuple(parts))

    def otherwise(self, parts: list[Any]) -> Node:
        return call("when", *parts[:-1], tree.TRUE)

    def fallback(self, parts: list[Any]) -> Node:
        return call("when", parts[1], tree.TRUE)

    def clauses(self, parts: list[Any]) -> Call:
        return Call("list", _gather_pieces(parts, _reader.get().vocabulary.variable))


def is_inequality(node: Node) -> bool:
    if isinstance(node, Relation):
        return "=" not in node.operators
    return node == Constant("true") or (
        tree.is_call(node, "and", "or") and all(map(is_inequality, tree.children(node)))
    )


def _gather_pieces(clauses: list[Node], variable: str) -> tuple[Node, ...]:
    """Join "a for t < 1, b otherwise" and its like into one piecewise value.

    A condition that does not mention time, as in "for a ≠ b", stays a clause of its own.
    """
    paired: list[tuple[Node, Node | None]] = []
    for clause in clauses:
        parts = tree.children(clause) if tree.is_call(clause, "when") else (clause,)
        is_condition = len(parts) == 1 and (parts[0] is not clause or is_inequality(clause))
        if is_condition and paired and not is_inequality(paired[-1][0]):
            value, earlier = paired.pop()
            paired.append((value, parts[0] if earlier is None else call("and", earlier, parts[0])))
        else:
            paired.append((parts[0], parts[1] if len(parts) == 2 else None))
    gathered: list[Node] = []
    pieces: list[Node] = []
    for value, condition in paired:
        if condition is None or not (condition == tree.TRUE or tree.mentions(condition, variable)):
            gathered += [value] if condition is None else [value, condition]
            pieces = []
            continue
        if pieces and not isinstance(value, Relation):
            previous = gathered.pop()
            head = previous.operands[:-1] if isinstance(previous, Relation) else ()
        else:
            head, pieces = (value.operands[:-1] if isinstance(value, Relation) else ()), []
        pieces += [value.operands[-1] if isinstance(value, Relation) else value, condition]
        whole = Call("piecewise", tuple(pieces))
        gathered.append(Relation((*head, whole), ("=",) * len(head)) if head else whole)
    return tuple(gathered)


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, start="clauses", parser="lalr", lexer=_Tokens, transformer=_Builder())


def parse_clauses(source: Source, vocabulary: Vocabulary) -> tuple[Node, ...]:
    """The trees of the parts of a text between commas or semicolons."""
    previous = _reader.set(ProductReader(source, vocabulary))
    try:
        parsed: Any = _parser().parse(Lexer(source, vocabulary))
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise source.error("the text ends where more is expected", len(source.text.rstrip())) from None
        token = error.token.value
        raise source.error(f"unexpected '{token.value.strip()}'", token.start) from None
    finally:
        _reader.reset(previous)
    if not parsed.arguments:
        raise source.error("the text is empty", 0)
    return tuple(parsed.arguments)
