"""The calls in which Maple, Mathematica, MATLAB, Maxima and SymPy write what books write with signs."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.derivatives import derived, in_place_of, whole_number_of
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    Factor,
    Group,
    Integral,
    Matrix,
    Numeral,
    Symbol,
    Term,
    Word,
    arguments_of,
    content_of,
    expression_of,
    factors_of,
    grouped,
    letter_of,
    places_in,
    uses_in,
)
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import canonical

_TRANSFORMS = {
    **dict.fromkeys(("laplace", "LaplaceTransform", "laplace_transform"), "ℒ"),
    **dict.fromkeys(("ztrans", "ZTransform"), "𝒵"),
}
_INVERSES = {
    **dict.fromkeys(("ilaplace", "invlaplace", "ilt", "InverseLaplaceTransform", "inverse_laplace_transform"), "ℒ"),
    **dict.fromkeys(("iztrans", "invztrans", "InverseZTransform"), "𝒵"),
}
SOLVERS = ("dsolve", "DSolve", "DSolveValue", "desolve", "ode2", "rsolve", "RSolve")


def _derivative(name: Factor, bracket: Factor) -> list[Factor] | None:
    """diff(y, t, 2), diff(y, t$2), diff(y, t, t), diff(y, 2), Derivative(y, (t, 2)) and D[y, {t, 2}]."""
    arguments = arguments_of(bracket)
    if not arguments or (name.word == "D" and len(arguments) == 1):
        return None
    orders: list[int] = []
    variables: set[str] = set()
    for argument in arguments[1:]:
        factors = factors_of(argument)
        listed = arguments_of(factors[0]) if len(factors) == 1 else []
        for item in listed or [expression_of(factor) for factor in factors] or [argument]:
            if letter_of(item):
                variables.add(canonical(letter_of(item)))
                orders.append(1)
            elif count := whole_number_of(item):
                orders[-1:] = [count]
            else:
                return None
    if len(variables) > 1:
        return None
    operand = factors_of(arguments[0]) or [grouped(arguments[0], bracket.start, bracket.end)]
    return derived(operand, sum(orders) or 1, "".join(variables), name.start, bracket.end)


def _integral(name: Factor, bracket: Factor) -> list[Factor] | None:
    """int(f, τ, 0, t), int(f, τ = 0..t), Integral(f, (τ, 0, t)) and Integrate[f, {τ, 0, t}]."""
    if not isinstance(bracket.base, Group):
        return None
    body, *rest = (side for clause in bracket.base.clauses for side in clause.sides)
    if len(rest) == 1 and len(factors_of(rest[0])) == 1:
        rest = arguments_of(factors_of(rest[0])[0]) or rest
    if len(rest) not in (1, 3) or not letter_of(rest[0]):
        return None
    lower, upper = (rest[1], rest[2]) if len(rest) == 3 else (None, None)
    return [Factor(Integral(body, canonical(letter_of(rest[0])), lower, upper), name.start, bracket.end, True)]


def _matrix(name: Factor, bracket: Factor) -> list[Factor] | None:
    """Matrix([[1, 2], [3, 4]]), Maxima's matrix([1, 2], [3, 4]), and the column Matrix([1, 2])."""
    rows = arguments_of(bracket)
    if len(rows) == 1 and name.word != "matrix":
        rows = _entries(rows[0])
    entries = [_entries(row) or [row] for row in rows]
    if not entries or any(len(row) != len(entries[0]) for row in entries):
        return None
    return [Factor(Matrix(entries), name.start, bracket.end, True)]


def _entries(expression: Expression) -> list[Expression]:
    factors = factors_of(expression)
    return arguments_of(factors[0]) if len(factors) == 1 and factors[0].bracket != "(" else []


def value_at(name: Factor, bracket: Factor) -> list[Factor] | None:
    """SymPy's Subs(y′(t), t, 0), MATLAB's subs(y′, t, 0) and Maxima's at(y′(t), t = 0)."""
    sides = (
        [side for clause in bracket.base.clauses for side in clause.sides] if isinstance(bracket.base, Group) else []
    )
    signal = factors_of(sides[0]) if len(sides) == 3 else []
    if not signal or not signal[0].word or len(signal) > 2 or not letter_of(sides[1]):
        return None
    if len(signal) == 2 and letter_of(content_of(signal[1])) != letter_of(sides[1]):
        return None
    return [replace(signal[0], variable=""), grouped(sides[2], bracket.start, bracket.end)]


def _transform(name: Factor, bracket: Factor) -> list[Factor] | None:
    arguments = arguments_of(bracket)
    if not arguments or len(arguments) > 3 or not all(map(letter_of, arguments[1:])):
        return None
    operator = Factor(Symbol(_TRANSFORMS.get(name.word) or _INVERSES[name.word]), name.start, name.end)
    if name.word in _INVERSES:
        operator.exponent = Factor(Numeral("1"), name.end, name.end, is_negated=True)
    return [operator, grouped(arguments[0], bracket.start, bracket.end)]


def _unit_sample(name: Factor, bracket: Factor) -> list[Factor] | None:
    """kroneckerDelta(n, 2) is δ[n - 2]."""
    arguments = arguments_of(bracket)
    if len(arguments) not in (1, 2) or not any(use.factor.word in ("n", "k", "m") for use in uses_in(arguments)):
        return None
    first, *others = sorted(arguments, key=lambda argument: whole_number_of(argument) is not None)
    difference = [*first, *(Term(not term.is_negated, term.factors) for other in others for term in other)]
    return [name.renamed("δ"), Factor(Group("[", [Clause(",", [difference], [])]), bracket.start, bracket.end)]


_CALLS: dict[str, Callable[[Factor, Factor], list[Factor] | None]] = {
    **dict.fromkeys(("diff", "Diff", "Derivative", "derivative", "D"), _derivative),
    **dict.fromkeys(("int", "Int", "integrate", "Integrate", "Integral"), _integral),
    **dict.fromkeys(("Matrix", "matrix", "array", "Vector"), _matrix),
    **dict.fromkeys(("Subs", "subs", "at"), value_at),
    **dict.fromkeys(("kroneckerDelta", "KroneckerDelta", "DiscreteDelta", "kron_delta"), _unit_sample),
    **dict.fromkeys((*_TRANSFORMS, *_INVERSES), _transform),
}
_ALSO_NAMES = ("D", "at")  # where their bracket does not fit, these are products


def takes_several(word: str) -> bool:
    """Whether a comma in the bracket after this word parts arguments."""
    if len(word) < 2:
        return False
    function = function_spelled(word)
    return function.arities != (1,) if function else word in _CALLS or word in (*SOLVERS, "Eq", "atvalue", "tf", "zpk")


def may_be_long_spelling(word: str) -> bool:
    """Whether a word could be a part of what this module or derivatives.py looks for."""
    return word[0] in "dDx" or word in _CALLS or word == "C"


def with_calls(factors: list[Factor], typed: Source) -> list[Factor]:
    done: list[Factor] = []
    for factor in factors:
        name = done[-1] if done else factor
        if name.word == "diff" and typed[name.start - 1 : name.start] == "." and len(done) > 2 and _is_bracket(factor):
            factor = _with_receiver(done, factor)
            name = done[-1]
        if name.word in _CALLS and name.is_bare and not factor.operator and _is_bracket(factor):
            new = _CALLS[name.word](name, factor) if not _is_order(name, factor) else None
            if new:
                _replace_last(done, 1, in_place_of(name, factor, new), typed, factor)
                continue
            if name.word not in _ALSO_NAMES and not _is_order(name, factor):
                raise error_at(typed, name.start, f"these are not the arguments of {name.word}; {_example(name.word)}")
        done.append(factor)
        _join_operator(done, typed)
        _join_bracketed_operator(done, typed)
        _join_power_of_ten(done, typed)
        _join_numbered_constant(done, typed)
    return done


def _replace_last(done: list[Factor], count: int, new: list[Factor], typed: Source, *taken: Factor) -> None:
    """Put a short spelling in place of a long one. What only the long one has, such as its name, is thereby used."""
    typed.use_all(set(places_in(expression_of(*done[-count:], *taken))) - set(places_in(expression_of(*new))))
    done[-count:] = new


def _with_receiver(done: list[Factor], bracket: Factor) -> Factor:
    """Write SymPy's y(t).diff(t) as diff(y(t), t): change the factors so far, and give the new bracket."""
    length = 2 if done[-3].word and not done[-2].operator else 1
    *receiver, name = done[-length - 1 :]
    first = receiver[0]
    done[-length - 1 :] = [replace(name, start=first.start, operator=first.operator, is_negated=first.is_negated)]
    operand = expression_of(replace(first, operator="", is_negated=False), *receiver[1:])
    return replace(bracket, base=Group("(", [Clause(",", [x], []) for x in (operand, *arguments_of(bracket))]))


def _is_bracket(factor: Factor) -> bool:
    return isinstance(factor.base, Group | Matrix)


def _example(word: str) -> str:
    examples: dict[object, str] = {
        _derivative: "write diff(y, t) or diff(y, t, 2)",
        _integral: "write int(f(tau), tau, 0, t)",
        _matrix: "write Matrix([[1, 2], [3, 4]]), with rows of equal length",
        _unit_sample: "write kroneckerDelta(n, 2), or δ[n - 2]",
        value_at: "write a condition as y'(0) = 1",
    }
    return examples.get(_CALLS[word], f"write {word}(F)")


def _is_order(name: Factor, bracket: Factor) -> bool:
    return name.word == "Derivative" and bool(whole_number_of(content_of(bracket)))


def _operator_order(factor: Factor) -> int | None:
    """The order of Maple's D or (D@@2)."""
    inner = factors_of(content_of(factor))
    if len(inner) == 1:
        factor = inner[0]
    if factor.word != "D":
        return None
    return whole_number_of(expression_of(factor.exponent)) if factor.exponent else 1


def _operand(bracket: Factor) -> list[Factor] | None:
    """The y of (y), or y′ for (D(y))."""
    inner = factors_of(content_of(bracket))
    if len(inner) == 2 and (order := _operator_order(inner[0])) and (deeper := _operand(inner[1])):
        return derived(deeper, order, "", bracket.start, bracket.end)
    return inner if len(inner) == 1 and inner[0].word and not inner[0].exponent else None


def _join_operator(done: list[Factor], typed: Source) -> None:
    """Maple's D(y)(0) and (D@@2)(y)(0), and Mathematica's Derivative[2][y][0]."""
    if len(done) < 3 or done[-1].bracket not in ("(", "[") or done[-1].operator or done[-2].operator:
        return
    is_mathematica = len(done) > 3 and _is_order(done[-4], done[-3])
    order = whole_number_of(content_of(done[-3])) if is_mathematica else _operator_order(done[-3])
    operand = _operand(done[-2]) if order else None
    if order and operand:
        first = -4 if is_mathematica else -3
        new = [*derived(operand, order, "", done[first].start, done[-2].end), done[-1]]
        _replace_last(done, -first, in_place_of(done[first], Factor(new[0].base, 0, 0), new), typed)


def _join_bracketed_operator(done: list[Factor], typed: Source) -> None:
    """The (Dy)(0) and (D²y)(0) of books."""
    if len(done) < 2 or done[-1].operator or whole_number_of(content_of(done[-1])) is None or not done[-2].is_bare:
        return
    inner = factors_of(content_of(done[-2]))
    if len(inner) == 1 and len(inner[0].word) == 2 and inner[0].word[0] == "D" and inner[0].is_bare:
        inner = [inner[0].renamed("D"), inner[0].renamed(inner[0].word[1])]
    if len(inner) == 2 and (order := _operator_order(inner[0])) and inner[1].word.islower() and inner[1].is_bare:
        new = [*derived(inner[1:], order, "", done[-2].start, done[-2].end), done[-1]]
        _replace_last(done, 2, in_place_of(done[-2], Factor(new[0].base, 0, 0), new), typed)


def _join_numbered_constant(done: list[Factor], typed: Source) -> None:
    """Mathematica's C[1] is the constant C1."""
    last = done[-1]
    number = whole_number_of(content_of(last)) if last.bracket == "[" and not last.operator else None
    if number and len(done) > 1 and done[-2].word == "C" and done[-2].is_bare and not re.search(r"C\[[a-z]", typed):
        _replace_last(done, 2, [replace(done[-2].renamed(f"C{number}"), end=last.end, exponent=last.exponent)], typed)


def _join_power_of_ten(done: list[Factor], typed: Source) -> None:
    """The x of 2x10^3 and 2 x 10^3 is a multiplication sign."""
    last = done[-1]
    if last.exponent is None or last.operator:
        return
    length = (
        2 if last.base == Numeral("10") and len(done) > 1 and done[-2].base == Word("x") and done[-2].is_bare else 1
    )
    is_spelled = length == 2 or last.word == "x10"
    if is_spelled and len(done) > length and isinstance(done[-length - 1].base, Numeral) and not done[-length].operator:
        _replace_last(done, length, [replace(last, base=Numeral("10"), operator="*")], typed)
