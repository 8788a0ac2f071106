"""Which names of an equation are signals, by how they are written."""

from __future__ import annotations

import re
from dataclasses import replace

from symresp.parsing.naming.meanings import STEPS, is_delayed_step
from symresp.parsing.naming.variables import argument_of, indices_in, order_of
from symresp.parsing.naming.vocabulary import text_holds
from symresp.parsing.naming.words import is_function
from symresp.parsing.structure.nodes import (
    Clause,
    Expression,
    Factor,
    Integral,
    Numeral,
    Symbol,
    Use,
    expression_of,
    factors_of,
    letter_of,
    sides_of,
    terms_in,
    uses_in,
)
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import GREEK_WORDS, canonical, resolve

_LAST_SYMBOL = re.compile(rf"({GREEK_WORDS}|[^\W\d_])(\d+|_\{{\w+\}}|_(?!\d+[uxyiqH]$)[^\W_]+)?$")
_CUSTOMARY = re.compile(r"[xyu](_?[1-9])?")
_COEFFICIENT = re.compile(r"([A-Zabck]\d?|D\w?)?")
_WITH_OPERATOR = re.compile(r"D(?:(\d)(?=[a-z]))?((?![A-Z_a-hj-pr-t0-9]).*)")
_CONDITION_WITH_OPERATOR = re.compile(r"D(\d?)([a-z]\d?)")
_CONSTANTS = (*"abckmABCK", "omega", "alpha", "beta")
_AT_START = (Numeral("0"), Symbol("0-"), Symbol("0+"))


def _is_at_start(use: Use) -> bool:
    factors = factors_of(argument_of(use))
    return len(factors) == 1 and factors[0].base in _AT_START and not function_spelled(use.factor.word)


def condition_sides(clause: Clause, letter: str) -> list[Use]:
    """The y′(1) of y′(1) = 2: a side that is a word at a constant."""
    found = []
    for factors in map(factors_of, clause.sides if clause.is_equation else ()):
        use = Use(factors[0], None, factors[1]) if len(factors) == 2 and not factors[1].operator else None
        argument = argument_of(use) if use and not function_spelled(use.factor.word) else None
        if use and argument:
            words = {x.factor.word for x in uses_in([argument])}
            if words <= {"", "π", "pi", "Pi"} or (len(argument) == 1 and words <= {"", *"aLlbT"} - {letter}):
                found.append(use)
    return found


def definitions_in(clauses: list[Clause], letter: str) -> dict[str, Expression]:
    """The value of each word that stands alone before an equals sign, as f or f(t) does."""
    found = {}
    for clause in clauses:
        for factors in map(factors_of, clause.sides[:-1] if clause.is_equation else ()):
            is_applied = len(factors) == 2 and letter_of(argument_of(Use(factors[0], None, factors[1]))) == letter
            if (len(factors) == 1 or is_applied) and factors[0].word and factors[0].is_bare:
                found[factors[0].word] = clause.sides[-1]
    return found


def mark_operator(clauses: list[Clause]) -> None:
    """Write D as the operator d/dt: always in Dy(0), and elsewhere if derivatives are shown no other way."""
    conditions = [use for clause in clauses for use in condition_sides(clause, "")]
    conditions += filter(_is_at_start, uses_in(sides_of(clauses)))
    for use in conditions:
        if match := _CONDITION_WITH_OPERATOR.fullmatch(use.factor.word):
            use.factor.base, use.factor.primes = use.factor.renamed(match[2]).base, int(match[1] or 1)
    at_instants = {id(use.factor) for use in conditions}
    factors = [use.factor for use in uses_in(sides_of(clauses)) if id(use.factor) not in at_instants]
    if any(order_of(x) and x.word != "D" or x.base == Symbol("D") for x in factors) or "D" in definitions_in(
        clauses, ""
    ):
        return
    for term in list(terms_in(sides_of(clauses))):
        term.factors[:] = [new for factor in term.factors for new in _with_operator(factor)]


def _with_operator(factor: Factor) -> list[Factor]:
    match = _WITH_OPERATOR.fullmatch(factor.word)
    if match is None:
        return [factor]
    if not match[2]:
        return [replace(factor, base=Symbol("D", factor.place), primes=1)]
    middle = factor.start + match.start(2)
    operator = Factor(Symbol("D"), factor.start, middle, True, factor.operator, factor.is_negated)
    operator.primes = int(match[1] or 1)
    return [operator, replace(factor.renamed(match[2]), start=middle, operator="", is_negated=False)]


def operands_of_operator(clauses: list[Clause]) -> set[str]:
    """The words that D or a polynomial in D acts on."""
    found = set()
    for term in terms_in(sides_of(clauses)):
        for before, factor in zip(term.factors, term.factors[1:]):
            if factor.word and any(use.factor.base == Symbol("D") for use in uses_in([expression_of(before)])):
                is_last = factor is term.factors[-1] and factor.is_bare
                is_letter = len(factor.word.partition("_")[0]) == 1 and factor.word not in "etπ"
                if factor.word in "vizq" or (is_last and is_letter):
                    found.add(canonical(factor.word))
    return found


def _signal_in(run: str, whole_runs: set[str]) -> str:
    """The signal at the end of a run: the y of my, but all of vC or vout."""
    last = _LAST_SYMBOL.search(run)
    if last is None or last[0] == run or run in whole_runs or is_delayed_step(canonical(run)):
        return canonical(run)
    head, letter = run[: last.start()], last[1]
    signs_of_product = (
        last[0] in whole_runs or letter in "xyu" or not letter.isascii() or len(letter) > 1,
        head[-1].isupper() and letter in "iqvz" and head not in ("V", "I"),
        head[-1].isdigit() and "_" in head,
        is_function(head) or (head == "t" and letter in "fgH"),
    )
    return canonical(last[0] if any(signs_of_product) else run)


def _is_of_time(use: Use, letters: set[str]) -> bool:
    """Whether a word stands before (t) or (t - …)."""
    argument, word = argument_of(use), use.factor.word
    if not argument or use.after is None or use.after.is_spaced or use.factor.subscript:
        return False
    if use.factor.exponent or function_spelled(word) or word.lower().endswith(("sin", "cos", "sinh", "cosh", "exp")):
        return False
    is_shift = canonical(letter_of(argument[:1])) in letters and all(term.is_negated for term in argument[1:2])
    return is_shift and (len(argument) == 1 or canonical(word) not in _CONSTANTS)  # a(t - 1) is a product


def _customary(clauses: list[Clause], letter: str) -> set[str]:
    """x, y and u are signals, unless they only give a condition its value, or u is the step."""
    found = set()
    equations = [clause for clause in clauses if not condition_sides(clause, letter)]
    for factor, _, after in uses_in(sides_of(equations)):
        last = _LAST_SYMBOL.search(factor.word)
        if last is None or last[1] == letter or not _CUSTOMARY.fullmatch(canonical(last[0])):
            continue
        is_step = last[1] == "u" and after is not None and after.bracket in ("(", "[", "{", "\\{")
        head = factor.word[: last.start()]
        if not is_step and (_COEFFICIENT.fullmatch(head) or head == letter):
            found.add(canonical(last[0]))
    return found


def _is_set_to_signal(word: str, value: Expression, letter: str, signals: set[str]) -> bool:
    """Whether "word = value" defines a signal, as u = 3 and v = 2t do. R = 2 and Ri = 2t do not."""
    is_product = len(_LAST_SYMBOL.sub("", word)) == 1
    varies = text_holds([value], letter) or any(canonical(use.factor.word) in signals for use in uses_in([value]))
    return not is_product and (varies or bool(_CUSTOMARY.fullmatch(word)))


def signals_in(clauses: list[Clause], letter: str, declared: frozenset[str]) -> frozenset[str]:
    """The names that have a derivative, an argument, a condition or a varying value, or are x, y or u."""
    uses = list(uses_in(sides_of(clauses)))
    dummies = {use.factor.base.dummy for use in uses if isinstance(use.factor.base, Integral)}
    defined = definitions_in(clauses, letter)
    given = {use.factor.word for clause in clauses for use in condition_sides(clause, letter)}
    at_instants = given | {use.factor.word for use in uses if _is_at_start(use)}
    whole_runs = given | defined.keys() | {use.factor.word for use in uses if len(use.factor.word) == 1}

    derived = {use.factor.word for use in uses if order_of(use.factor)}
    found = {_signal_in(word, whole_runs) for word in at_instants | derived}
    found |= _customary(clauses, letter) - dummies
    if any(use.factor.base == Symbol("D") for use in uses):
        found |= operands_of_operator(clauses)

    applied = {_signal_in(use.factor.word, whole_runs) for use in uses if _is_of_time(use, {letter, *dummies})}
    numbered = {name[-1] for name in found if name[-1].isdigit()}  # beside x_1, u_1(t) is an input
    steps = {name for name in applied if is_delayed_step(name) and not declared and name[2:] not in numbered}
    found |= applied - steps - set(STEPS)

    for word, value in defined.items():
        if canonical(word) in steps or _is_set_to_signal(word, value, letter, found):
            found.add(canonical(word))
    found = found or applied  # where there is no other, u(t) is the unknown
    found -= {letter, "t", "D", "delta", "pi"}
    if "e" not in defined.keys() | at_instants | applied:
        found.discard("e")
    signals = set(declared)
    for name in sorted(found):
        signals.add(resolve(name, signals))
    return frozenset(signals)


def sequences_in(clauses: list[Clause], letter: str) -> tuple[frozenset[str], frozenset[str]]:
    """The sequences of a recurrence, and those of them that are written aₙ. u[n] and δ[n] are none."""
    uses = list(uses_in(sides_of(clauses)))
    indices = [index for index in indices_in(uses) if index.letter == letter]
    alone = {use.factor.word for use in uses if len(use.factor.word) == 1}
    given = {use.factor.word for clause in clauses for use in condition_sides(clause, letter)}
    given |= definitions_in(clauses, letter).keys()
    found, indexed = {canonical(word) for word in given & {index.name for index in indices}}, set()
    for index in indices:
        name = _signal_in(index.name, alone | given | {index.name[-1]} if index.name[0] == letter else alone | given)
        is_certain = index.notation != "(" or not index.is_shifted or name in "xyfg"
        if index.notation == "_":
            indexed.add(name)
        elif is_certain and name not in (*STEPS, "delta"):
            found.add(name)
    return frozenset(found | indexed), frozenset(indexed)
