"""Which topic a problem is of, where none is named."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress

from symresp import doubts
from symresp.equations.problem import LinearProblem, read_problem
from symresp.errors import SymrespError
from symresp.model.wrapper import model_of
from symresp.parsing.claims.reading import is_function_of_x
from symresp.parsing.kinds import is_equation, kind_of
from symresp.parsing.problems import leaves_open, shows_no_variable
from symresp.parsing.tokens.scanner import scan
from symresp.parsing.tokens.tables import PHRASES
from symresp.reading.scope import Scope
from symresp.syntax.names import canonical
from symresp.systems.transfer import TransferFunction
from symresp.topics.entry import Entry
from symresp.topics.registry import ENTRIES
from symresp.topics.topic import Clues

_OF_LOOPS = frozenset("GM PM margin K_v Kv e_step e_ramp e_parabola".split())
_BARE_INPUTS = frozenset("ux")
_KNOWN_TO_PARSER = re.compile(r"\\text\w*\{[^{}]*\}|" + "|".join(sorted(PHRASES, key=len, reverse=True)))
_ELEMENT = re.compile(r"[A-Za-z][\w§]*(?:\s+[\w/+-]*\w[\w/+.()-]*){2}\s+[^\s=<>]")
_CONTROL = re.compile(r"\.control\b.*?(?:\.endc\b|$)", re.DOTALL | re.IGNORECASE)
_ASKS = re.compile(
    r"(?<![\w\\*/^_])(?:[Tt]he|[Ff]ind|[Dd]etermine|[Cc]ompute|[Cc]alculate|[Ee]valuate|[Oo]btain|"
    r"by (?:variation|undetermined|Laplace|convolution|hand|means)|[Ww]hat|[Ww]hich|"
    r"[Uu]s(?:e|ing)|[Vv]erify|[Ss]how|[Ss]ketch|"
    r"[Ee]xpress|[Cc]lassify|Invert|Expand|Convolve|Locate|Is(?= [a-z$]{3}| .{1,300}\?))(?=[\s~,:])"
)


def has_words(text: str) -> bool:
    """Whether a text has a word of a question that the reader of bare mathematics would refuse."""
    return bool(_ASKS.search(text) and _ASKS.search(_KNOWN_TO_PARSER.sub(" ", text)))


def is_netlist(text: str) -> bool:
    """Whether a text is a bare netlist: all its lines after the first are SPICE's, and two are elements."""
    _, *others = lines = [line.strip() for line in _CONTROL.sub("", text).splitlines() if line.strip()] or [""]
    is_spice = all(_ELEMENT.match(line) or line[0] in "*.+;" for line in others)
    return is_spice and sum(bool(_ELEMENT.match(line)) for line in lines) > 1


def is_bare_solve(text: str) -> bool:
    """Whether a text says "Solve" and gives no conditions. `check` then takes it for an exercise."""
    if not re.match(r"[\s(]*\w{0,3}[.)]*\s*[Ss]olve\b", text):
        return False
    with suppress(SymrespError), doubts.collected():
        problem = read_problem(text, Scope(), None)
        return not (problem.before or problem.after or problem.conditions or problem.from_rest)
    return True


def open_variable(text: str, clues: Clues) -> str | None:
    """The variable of equations that leave it open: the name of time in print, or else the x of an answer."""
    is_in_x = clues.answer is not None and is_function_of_x(clues.answer)
    if not leaves_open(text, clues.variable or "x"):
        return "x" if is_in_x and not clues.variable and shows_no_variable(text) else None
    return clues.variable or ("x" if is_in_x else None)


def leaves_input_open(problem: LinearProblem, scope: Scope) -> bool:
    """Whether equations have an input that nothing defines. A bare u or x counts as one."""
    has_input = problem.open_inputs or len(problem.unknowns) > len(problem.equations)
    return bool(has_input or scope.parameters & _BARE_INPUTS)


def is_complete_equation(text: str, clues: Clues) -> bool:
    """Whether text is an equation that leaves no input open, so that it is no transfer function."""
    with suppress(SymrespError):
        if is_equation(text):
            scope = Scope()
            return not leaves_input_open(read_problem(text, scope, open_variable(text, clues)), scope)
    return False


def _is_matrix(text: str) -> bool:
    with suppress(SymrespError):
        return kind_of(text).name == "matrix"
    return False


def is_about_loop(claim: object) -> bool:
    """Whether a claim names a margin or an error constant, which makes a transfer function an open loop."""
    with suppress(SymrespError):
        words = (
            [canonical(token.text) for token in scan(claim) if token.kind == "word"] if isinstance(claim, str) else []
        )
        return not _OF_LOOPS.isdisjoint(words)
    return False


def is_loop_problem(source: object, claim: object) -> bool:
    """Whether a source is a plain transfer function, of which a claim speaks as an open loop."""
    if not is_about_loop(claim):
        return False
    if isinstance(source, TransferFunction):
        return _OF_LOOPS.isdisjoint(model_of(source).context.names)
    return isinstance(source, str) and not is_about_loop(source) and kind_of(source).name == "transform"


def entry_of_text(text: str, options: Mapping[str, object], clues: Clues) -> Entry:
    """The topic that the text shows. With an input or initial values, a transform or an equation is a system."""
    if is_netlist(text):
        return ENTRIES["circuit"]
    for entry in ENTRIES.values():
        if text.lower().endswith(entry.suffixes):
            return entry
    has_options = any(value is not None for name, value in options.items() if name != "assume")
    if has_words(text) or (clues.answer is not None and not has_options and is_bare_solve(text)):
        return ENTRIES["exercise"]
    if options.get("input") is not None or options.get("initial") is not None:
        if _is_matrix(text):
            return ENTRIES["matrix"]
        is_solved = options.get("input") is None and is_complete_equation(text, clues)
        return ENTRIES["equation" if is_solved else "system"]
    if is_equation(text):
        return ENTRIES["equation"]
    if is_loop_problem(text, clues.answer):
        return ENTRIES["margin"]
    if clues.answer_kind == "partial-fractions":
        return ENTRIES["transform"]
    return ENTRIES.get(kind_of(text).name, ENTRIES["transform"])
