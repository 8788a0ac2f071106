"""Tells which signal a noun such as "the charge" or "the velocity" names."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from symresp.equations.problem import read_problem
from symresp.macros.placed import Placed, joined
from symresp.reading.scope import Scope
from symresp.wording.english import MEASURE_LETTERS, RATES
from symresp.wording.formulas import Formula
from symresp.wording.lexicon import Term, stems
from symresp.wording.statement import refusal


def noun_of(term: Term) -> str:
    """The noun's stem. Position and displacement are one."""
    return stems(term.text)[-1].replace("displacement", "position")


def _name(noun: str, bound: Mapping[str, str], signals: Sequence[str]) -> str:
    if bound.get(noun) in signals:
        return bound[noun]
    free = [x for x in signals if x not in bound.values()]
    modelled = next((key for key, name in bound.items() if not name), None)
    if modelled and len(free) == 1:
        return _name(noun, {**bound, modelled: free[0]}, signals)
    usual = [x for x in free if x[0] in MEASURE_LETTERS.get(noun, "")]
    if len(usual) == 1:
        return usual[0]
    return f"{name}'" if noun in RATES and (name := _name(RATES[noun], bound, signals)) else ""


def with_starts(formulas: Sequence[Formula], bound: Mapping[str, str]) -> list[Placed]:
    """The sources of equations and their clauses, where "the initial velocity is 2" has become x'(0) = 2."""
    spoken = [x for x in formulas if x.role == "point" or (x.role.startswith("initial ") and x.shape == "constant")]
    sources = [x.source for x in formulas if x not in spoken]
    if not spoken:
        return sources
    unknowns = read_problem("; ".join(x.text for x in sources), Scope(), None).unknowns
    for formula in spoken:
        noun = formula.role.removeprefix("initial ")
        if noun == "charge" and formula.text == "0" and not _name(noun, bound, unknowns):
            noun = "voltage"
        if noun == "point" and len(unknowns) == 1:
            sources.append(joined([unknowns[0], formula.source[1:]]))
        elif formula.is_equation and noun != "point" and formula.name not in unknowns:
            sources.append(formula.source)
        elif name := formula.name if formula.is_equation and noun != "point" else _name(noun, bound, unknowns):
            in_metres = noun == "position" and re.fullmatch(r"-?[0-9.]+ m", formula.value.text)
            sources.append(joined([f"{name}(0) = ", formula.value[:-2] if in_metres else formula.value]))
        else:
            raise formula.source.error("it is not clear which unknown has this value; write it as in y(0) = 1")
    return sources


def signal_named(term: Term, bound: Mapping[str, str], signals: Sequence[str]) -> str:
    """The name that the exercise gives the noun, or its usual letter, or a derivative such as x'.

    `bound` has the name after each noun of the statement. The first noun without one is what the model is about.
    """
    if name := _name(noun_of(term), bound, signals):
        return name
    raise refusal(term, "is not tied to a formula; name the unknown, as in y(t)")
