"""The answer to one task: what is printed, and what Python gets."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

from flint import fmpq

from symresp.algebra.echelon import Echelon
from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError, SymrespError, UnsupportedError
from symresp.model.context import Context
from symresp.model.terms import Term
from symresp.model.transform import Transform
from symresp.model.wrapper import model_of
from symresp.printing.display import Named, Printable, Shown, Stack
from symresp.printing.results.by_name import ByName
from symresp.printing.results.notes import Note
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_of, sympy_scalar
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.reading.causality import exact_system
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ONE, Poly, evaluate
from symresp.scalars.properties import denominator
from symresp.signals.signal import wrapped
from symresp.syntax import bridge, tree
from symresp.systems.expansions import kappa_rows
from symresp.systems.transfer import TransferFunction
from symresp.topics.registry import ENTRIES
from symresp.wording.tasks import Task

if TYPE_CHECKING:
    from symresp.checking.quantities.quantity import Quantity
    from symresp.checking.quantities.roots import RootSet


@dataclass(frozen=True)
class Answer:
    """`value` makes what `ask` returns. It may need SymPy, which printing does not."""

    results: Mapping[str, Printable]
    value: Callable[[], object]
    below: Sequence[Printable] = field(default=())  # notes and tables
    is_whole: bool = False  # these are the problem's own results


@dataclass(frozen=True, repr=False)
class Lines(Shown):
    """Lines that carry their own names, and are written anew for each style."""

    write: Callable[[Style], Printable]

    def _shown(self, style: Style) -> Printable:
        return self.write(style.but(name=None))


def _number(name: str, node: tree.Node, context: Context) -> Answer:
    try:
        value: Scalar | None = constant(node, Scope(context))
    except SymrespError:
        value = None

    def write(style: Style) -> Printable:
        number = Numerals(style.digits, decimal=context.decimal)
        written = node if value is None else number(value)
        return Note((name.removeprefix("the "), "≈" if number.rounded else "=", written))

    return Answer(
        {"value": Lines(write)}, lambda: sympy_of(node, context) if value is None else sympy_scalar(value, context)
    )


def _over(polynomial: Poly, context: Context) -> TransferFunction:
    plain = Context(assumptions=context.assumptions, decimal=context.decimal, names=context.names)
    return TransferFunction(exact_system(Transform.of(RationalFunction.of(ONE, polynomial)), plain))


def _roots(name: str, polynomial: Poly, context: Context) -> Answer:
    """Each is printed as often as it repeats. Python gets their multiplicities, as from `poles()`."""
    system = _over(polynomial, context)

    def write(style: Style) -> Printable:
        if polynomial.degree() < 1:
            return Note((f"{name}: none",))
        rows, rounded = kappa_rows(model_of(system.kappa_table()), style)
        listed = tree.call("list", *(row.pole for row in rows for _ in row.kappa))
        return Note((name + (" ≈" if rounded else ":"), listed))

    return Answer({"value": Lines(write)}, lambda: system.poles() if polynomial.degree() > 0 else {})


def _eigenvectors(roots: RootSet, context: Context) -> Answer:
    """Python gets (value, multiplicity, vectors) for each eigenvalue, as from SymPy's `eigenvects`."""
    term = Term.of(RationalFunction.of(ONE, roots.polynomial), model_of(_over(roots.polynomial, context)).context)
    found: list[tuple[Scalar, int, list[list[Scalar]]]] = []
    for index in range(len(term.fractions.factors)):
        if (modes := term.modes(index)) is None:
            raise UnsupportedError("some eigenvalues have no closed form; ask for the eigenvalues alone")
        for value, p in modes:
            rows = [[evaluate(entry, value) for entry in row] for row in roots.pencil]
            found.append((value, p.degree() + 1, list(map(_whole, Echelon(len(rows), rows).null_space()))))

    def write(style: Style) -> Printable:
        lines = []
        for value, count, vectors in found:
            number = Numerals(style.digits, decimal=context.decimal)
            columns = [tree.call("matrix", *(tree.call("list", number(x)) for x in vector)) for vector in vectors]
            named = [tree.Relation((tree.Name("v"), column), ("=",)) for column in columns]
            stated = tree.Relation((tree.Name("lambda"), number(value)), ("=",))
            repeats = [f"(multiplicity {count})"] if count > 1 else []
            lines.append(Note((tree.call("list", stated, *named), *repeats)))
        return Stack(tuple(lines))

    def in_sympy() -> object:
        scalar, column = partial(sympy_scalar, context=context), bridge.sympy().ImmutableMatrix
        return [(scalar(x), count, [column(list(map(scalar, v))) for v in vectors]) for x, count, vectors in found]

    return Answer({"value": Lines(write)}, in_sympy)


def _whole(vector: list[Scalar]) -> list[Scalar]:
    """A multiple without fractions."""
    for index in range(len(vector)):
        entry = vector[index]
        vector = [x * (fmpq(entry.q) if isinstance(entry, fmpq) else denominator(entry)) for x in vector]
    return vector


def _of_quantity(quantity: Quantity, words: str, context: Context) -> Answer:
    from symresp.checking.quantities.numbers import NumberQuantity
    from symresp.checking.quantities.roots import Characteristic, Root
    from symresp.checking.quantities.signals import SignalQuantity
    from symresp.checking.quantities.vectors import Component
    from symresp.checking.quantities.words import Fact

    if isinstance(quantity, Root):
        return (
            _eigenvectors(quantity.roots, context)
            if quantity.is_vector
            else _roots(words, quantity.roots.polynomial, context)
        )
    if isinstance(quantity, Characteristic):
        node = polynomial_tree(quantity.polynomial, tree.Name("r"), Numerals(decimal=context.decimal))
        equation = Note((tree.Relation((node, tree.ZERO), ("=",)),))
        return Answer({"value": Lines(lambda style: equation)}, lambda: sympy_of(node, context))
    if isinstance(quantity, Fact):
        return Answer({"value": Lines(lambda style: Note((quantity.instead,)))}, lambda: quantity.instead)
    if isinstance(quantity, NumberQuantity) and quantity.true.error:
        number = float(quantity.true.ball({}).real.mid())
        decimal = Note((quantity.name, "≈", Numerals(6)(quantity.true.ball({}))))
        return Answer({"value": Lines(lambda style: decimal)}, lambda: number)
    entries = (
        quantity.entries
        if isinstance(quantity, Component)
        else [quantity]
        if isinstance(quantity, SignalQuantity)
        else []
    )
    if not entries:
        return _number(quantity.name, quantity.exact(), context)
    if not entries[0].solution.is_one_signal:
        raise InvalidError(f"{quantity.name} is not fixed here; give all conditions and inputs, or say 'from rest'")
    results: dict[str, Printable] = {}
    for entry in entries:
        y, order = entry.signal, entry.symbol.count("'")
        symbol = entry.symbol.rstrip("'") + (f"_{'d' * order}ot" if order else "")
        if entry.is_transform:
            results[symbol[0].upper() + symbol[1:]] = TransferFunction(exact_system(y.transform, y.context))
        else:
            results[symbol] = wrapped(y)
    return Answer(results, lambda: _one_or_all(results))


def _one_or_all(results: Mapping[str, Printable]) -> object:
    first, *others = results.values()
    return ByName(results) if others else first


def _of_quantities(task: Task) -> Answer:
    question = task.problem.question()
    names = (
        [name.strip() for name in task.quantity.split(",")] if task.quantity == task.asks.quantity else [task.quantity]
    )
    if task.asks.label:
        return _number(task.asks.label, question.quantity(task.quantity).exact(), question.quantities.context)
    answers = {name: _of_quantity(question.quantity(name), name, question.quantities.context) for name in names}
    if len(answers) == 1:
        return answers[names[0]]
    lines = tuple(Named(*item) for answer in answers.values() for item in answer.results.items())
    results = {"value": Lines(lambda style: Stack(lines))}
    return Answer(results, lambda: {name: answer.value() for name, answer in answers.items()})


def answer_to(task: Task) -> Answer:
    """Solve a task. Call it inside `task.reading()`."""
    problem, asks = task.problem, task.asks
    if task.search:
        from symresp.finding.search import search

        found = search(problem, task.search.claim, task.search.name, 1 if task.search.is_first else 10)
        return Answer({found.name: found}, found.in_sympy)
    if task.proposed:
        from symresp.wording.judging import question_for

        verdict = question_for(task, None, None).verdict(task.proposed)
        return Answer({"verdict": verdict}, lambda: verdict)
    if asks.gives and task.quantity == asks.quantity:
        given = asks.gives(problem)
        return Answer(
            given,
            partial(asks.returns, problem)
            if asks.returns
            else lambda: ByName(given) if task.key == "equation" else _one_or_all(given),
        )
    if task.quantity and not asks.is_whole:
        return _of_quantities(task)
    results = problem.results
    is_public = bool(ENTRIES[task.key].result_type)
    below = [*problem.notes(), *problem.tables()]
    return Answer(results, lambda: problem.result if is_public else _one_or_all(results), below, is_whole=True)


def understood(task: Task) -> list[Printable]:
    """What was asked, and the problem as it was read."""
    problem, asks = task.problem, task.asks
    stated = asks.understood(problem) if asks.understood else problem.understood()
    words = task.words.lower().removesuffix(" of") if task.words != task.quantity else task.words
    if task.search:
        words = f"{task.search.name} such that {task.search.claim}"
    elif task.proposed:
        words = f"whether {task.proposed} is {'a solution' if asks.is_default else 'the ' + words}"
    elif task.key == "equation" and asks.is_default and not task.quantity:
        words = "general solution" if model_of(problem.result).solutions.directions else "solution"
    return [Note((f"asked: {' '.join(words.split())}",)), *(Note((note,)) for note in task.notes), *stated]
