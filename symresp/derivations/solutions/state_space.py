"""State equations x′ = Ax + Bf by the resolvent, and the transition matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.derivations.fractions.factors import irreducible_form
from symresp.derivations.pairs.resolvent import MatrixFractions, over
from symresp.derivations.pairs.tables import table_of
from symresp.derivations.solving.characteristic import inverse_of
from symresp.derivations.solving.eigenvectors import Eigenvectors
from symresp.derivations.solving.transformed import start_of
from symresp.derivations.solving.variation import inverse_at_zero
from symresp.derivations.solving.waves import wave_formula, wave_of
from symresp.derivations.transforming.forward import ForwardSteps, reasons
from symresp.derivations.transforming.given import NamedInput, transform_source, transform_tree
from symresp.derivations.transforming.inversion import Inversion, digits_for
from symresp.derivations.writing.agreement import require_same_transform
from symresp.derivations.writing.document import Document, listed
from symresp.derivations.writing.notation import column, distinct, equation, matrix
from symresp.derivations.writing.page import Page, Working
from symresp.equations.family import family_of
from symresp.errors import UnsupportedError
from symresp.model.context import Context
from symresp.model.signal import ExactSignal
from symresp.model.transform import DelaySum, Transform
from symresp.model.waveform import Waveform
from symresp.printing.results.signals import formula_of, remarks_of
from symresp.printing.style import Style
from symresp.reading.causality import exact_signal
from symresp.scalars.field import Scalar, total
from symresp.scalars.polynomials import ONE, ZERO, X, poly
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Neg, Node, Power, Product, Sum, call

Matrix = Sequence[Sequence[Scalar]]


@dataclass(frozen=True)
class StateProblem:
    """The system E·x′ = A·x + B·f, y = C·x + D·f. E is None for the identity, and B if the forcing is given whole."""

    context: Context
    a: Matrix
    e: Matrix | None = None
    b: Matrix | None = None
    c: Matrix | None = None
    d: Matrix | None = None
    sources: Sequence[NamedInput] = ()  # the entries of f
    start: Sequence[Scalar] = ()
    states: dict[str, ExactSignal] = field(default_factory=dict)
    outputs: Sequence[ExactSignal] = ()
    name: str = "x"


class _Resolvent:
    """(sE - A)⁻¹ as the adjugate over the determinant."""

    def __init__(self, page: Page, problem: StateProblem) -> None:
        self._page = page
        size = range(len(problem.a))
        self.e = problem.e or [[fmpq(i == k) for k in size] for i in size]
        self._pencil = [[poly([-a, e]) for a, e in zip(*rows)] for rows in zip(problem.a, self.e)]
        self.adjugate, self.determinant = inverse_of(self._pencil)
        self.a_letter = Name(page.letters.fresh("A", "M"))
        self.e_letter = Name(page.letters.fresh("I") if problem.e is None else page.letters.fresh("E", "M"))
        self.pencil = Sum((Product((page.base.frequency, self.e_letter)), Neg(self.a_letter)))
        self.inverse = Power(self.pencil, tree.integer(-1))
        self.scale = irreducible_form(page, RationalFunction.of(ONE, self.determinant))

    def state_determinant(self) -> None:
        page = self._page
        entries = matrix([page.polynomial(p, page.exact) for p in row] for row in self._pencil)
        sides = [page.polynomial(self.determinant, page.exact)]
        if sum(power for _, power in self.scale.bottom) > 1:
            sides.append(page.rational(RationalFunction(1) / self.scale, page.exact))
        page.say("The inverse is the adjugate over the determinant, which is")
        page.show(equation(call("determinant", entries), *distinct(*sides)))


def _constants(page: Page, values: Matrix) -> Node:
    """One entry stands alone."""
    if len(values) == len(values[0]) == 1:
        return page.exact(values[0][0])
    return matrix(list(map(page.exact, row)) for row in values)


def _formulas(page: Page, signals: Sequence[Sequence[ExactSignal]]) -> Node:
    style = page.style.but(name=None)
    return matrix([formula_of(y, style).node for y in row] for row in signals)


def transition_solution(problem: StateProblem, style: Style) -> Document:
    """The worked solution for exp(At) or, in a descriptor system, the matrix that takes x(0⁻) to x(t)."""
    draft = _Resolvent(Page(problem.context, style), problem)
    numerators = [[sum((p * x for p, x in zip(row, own)), ZERO) for own in zip(*draft.e)] for row in draft.adjugate]
    lead = X if problem.context.base.is_discrete else ONE  # x[n + 1] has the transform zX - z·x[0]
    functions = [[RationalFunction.of(p * lead, draft.determinant) for p in row] for row in numerators]
    signals = [[exact_signal(Transform.of(function), problem.context) for function in row] for row in functions]
    page = Page(problem.context, style, digits=digits_for([y for row in signals for y in row], style))
    resolvent, table = _Resolvent(page, problem), table_of(page)
    name = page.letters.signal("phi", "psi")
    given = [equation(resolvent.a_letter, _constants(page, problem.a))]
    if problem.e is None:
        in_time = page.base.growth_tree(resolvent.a_letter, page.base.time)
        inverse = tree.multiply([page.polynomial(lead), resolvent.inverse])
    else:
        given.append(equation(resolvent.e_letter, _constants(page, problem.e)))
        in_time = page.signal(name)
        inverse = Product((resolvent.inverse, resolvent.e_letter))
    page.say("Find the transition matrix {} for", in_time)
    page.show(*given)
    page.say("The transform of {} is {}.", in_time, equation(page.transform(name), inverse))
    resolvent.state_determinant()
    fractions = MatrixFractions(table, functions)
    page.say("So")
    fractions.state(page.transform(name), over(page, resolvent.scale, numerators))
    fractions.invert(page.transform(name), in_time, _formulas(page, signals))
    page.holds_for([remark for row in signals for y in row for remark in remarks_of(y)])
    return page.document


def transition_by_eigenvectors(problem: StateProblem, style: Style) -> Document:
    """The worked solution for exp(At) or Aⁿ, from a fundamental matrix."""
    page, size = Page(problem.context, style), len(problem.a)
    resolvent, lead = _Resolvent(page, problem), X if page.base.is_discrete else ONE
    functions = [[RationalFunction.of(p * lead, resolvent.determinant) for p in row] for row in resolvent.adjugate]
    signals = [[exact_signal(Transform.of(function), problem.context) for function in row] for row in functions]
    if problem.e is not None or (digits_for([y for row in signals for y in row], style) and not page.context.decimal):
        raise UnsupportedError(
            "this needs a plain matrix whose eigenvalues have a closed form; take the route transform"
        )
    names = [str(index) for index in range(size)]
    columns = [dict(zip(names, entries)) for entries in zip(*functions)]
    modes = family_of(dict.fromkeys(names, Transform(DelaySum())), columns, problem.context, ()).modes
    in_time = page.base.growth_tree(resolvent.a_letter, page.base.time)
    page.say("Find the transition matrix {} for", in_time)
    page.show(equation(resolvent.a_letter, _constants(page, problem.a)))
    Eigenvectors(page, problem.a, resolvent.a_letter, modes).write()
    waves = [[wave_of(mode[name], page.context) for mode in modes] for name in names]
    inverse = inverse_at_zero(page, waves)
    for row, wanted in zip(waves, signals):
        for weights, y in zip(zip(*inverse), wanted):
            require_same_transform(
                Transform(Waveform.sum(list(map(Waveform.scaled, row, weights))).transform(page.base)), y
            )
    letter = page.letters.fresh("X", "Y", "Psi")
    fundamental, start = page.signal(letter), Power(page.base.marked(Applied(letter, 0, tree.ZERO)), tree.integer(-1))
    page.say("The solutions that these vectors give are the columns of a fundamental matrix,")
    entries = matrix([wave_formula(page, wave) for wave in row] for row in waves)
    page.show(equation(fundamental, entries), equation(start, _constants(page, inverse)))
    page.say("Hence")
    page.show(equation(in_time, Product((fundamental, start)), _formulas(page, signals)))
    page.holds_for([remark for row in signals for y in row for remark in remarks_of(y)])
    return page.document


def _vector(entries: Sequence[Node]) -> Node:
    """One entry stands alone."""
    return entries[0] if len(entries) == 1 else column(entries)


class _StateSolution:
    def __init__(self, problem: StateProblem, route: str, style: Style) -> None:
        self._problem = problem
        signals = list(problem.states.values())
        self.page = page = Page(problem.context, style, problem.states, digits_for(signals, style))
        page.letters.claim_transform(problem.name)
        self._inversion = Inversion(page, route, len(signals))
        self._resolvent = _Resolvent(page, problem)
        self._is_forced = any(source.transform.top for source in problem.sources)
        self._input = page.letters.signal("f", "v", "r")
        self._b = Name(page.letters.fresh("B", "N")) if problem.b else tree.ONE
        before = {name: [value] for name, value in zip(problem.states, problem.start)}
        transforms = {name: y.transform for name, y in problem.states.items()}
        instant = tree.ZERO if page.base.is_discrete else start_of(transforms, before, page.base)
        self._start = page.base.marked(Applied(problem.name, 0, instant))
        self._now = page.base.time if page.base.is_discrete else None  # the argument of a signal in an equation
        self._e = tree.ONE if problem.e is None else self._resolvent.e_letter

    def state(self) -> None:
        page, problem, resolvent = self.page, self._problem, self._resolvent
        right = [tree.multiply([resolvent.a_letter, Applied(problem.name, 0, self._now)])]
        given = [equation(resolvent.a_letter, _constants(page, problem.a))]
        if problem.e is not None:
            given.append(equation(resolvent.e_letter, _constants(page, problem.e)))
        if self._is_forced:
            right.append(tree.multiply([self._b, Applied(self._input, 0, self._now)]))
            if problem.b:
                given.append(equation(self._b, _constants(page, problem.b)))
            given.append(equation(page.signal(self._input), _vector([source.typed for source in problem.sources])))
        given.append(equation(self._start, column(map(page.exact, problem.start))))
        advanced = Applied(problem.name, 0, page.elapsed(fmpq(-1))) if self._now else Applied(problem.name, 1)
        equations = [equation(tree.multiply([self._e, advanced]), tree.add(right))]
        if problem.outputs:
            equations.append(equation(Applied(self._output, 0, self._now), self._output_sum(self._now)))
            given[-1:-1] = [equation(letter, _constants(page, values)) for letter, values in self._readout.items()]
        page.say("Solve {} with", listed(equations))
        page.show(*given)

    @cached_property
    def _output(self) -> str:
        return self.page.letters.signal("y", "z")

    @cached_property
    def _readout(self) -> dict[Name, Matrix]:
        """C, and D if it has an effect."""
        problem, letters = self._problem, self.page.letters
        matrices = {Name(letters.fresh("C", "H")): problem.c or ()}
        if self._is_forced and problem.d and any(map(any, problem.d)):
            matrices[Name(letters.fresh("D", "J"))] = problem.d
        return matrices

    def _output_sum(self, time: Node | None) -> Node:
        signals = (self._problem.name, self._input)
        return tree.add(Product((letter, Applied(name, 0, time))) for letter, name in zip(self._readout, signals))

    def _transform_input(self) -> None:
        page, table, sources = self.page, self._inversion.table, self._problem.sources
        if len(sources) == 1:
            transform_source(table, sources[0]._replace(name=self._input))
            return
        signals = [ForwardSteps(table, source.wave) for source in sources if source.wave is not None]
        entries = [transform_tree(page, source.transform) for source in sources]
        if len(signals) == len(sources):
            page.say("By {},", listed(reasons(table, signals)))
            entries = [signal.transform() for signal in signals]
        else:
            page.say("The input has the transform")
        page.show(equation(page.transform(self._input), column(entries)))

    def _right_side(self) -> Node:
        """E·x(0) + B·F(s), entry by entry."""
        page, problem = self.page, self._problem
        entries = []
        for index, row in enumerate(self._resolvent.e):
            weights = problem.b[index] if problem.b else [fmpq(k == index) for k in range(len(problem.sources))]
            forcing = Transform(DelaySum())
            for weight, source in zip(weights, problem.sources):
                forcing += source.transform * Transform.of(RationalFunction(weight))
            if page.base.is_discrete:  # the whole equation is divided by z
                forcing = Transform.of(self._inversion.table.to_expand(forcing.undelayed)) if forcing.top else forcing
            initial = total(a * b for a, b in zip(row, problem.start))
            entries.append(tree.add([page.exact(initial), transform_tree(page, forcing)]))
        return column(entries)

    def solve(self) -> None:
        page, problem, resolvent = self.page, self._problem, self._resolvent
        label = page.transform(problem.name)
        lead = page.base.frequency if page.base.is_discrete else self._e
        known = [tree.multiply([lead, self._start])] if any(problem.start) or not self._is_forced else []
        if self._is_forced:
            self._transform_input()
            known.append(tree.multiply([self._b, page.transform(self._input)]))
        page.say("Transforming the equation gives {}.", equation(label, Product((resolvent.inverse, tree.add(known)))))
        resolvent.state_determinant()
        product = tree.multiply([over(page, resolvent.scale, resolvent.adjugate), self._right_side()])
        signals = list(problem.states.values())
        page.say("So")
        if any(y.known.has_delays or y.until is not None for y in signals):
            page.show(equation(label, product), mark=",")
            self._by_entries()
            return
        fractions = MatrixFractions(self._inversion.table, [[y.known.undelayed] for y in signals], signals[0].forcing)
        fractions.state(label, product)
        fractions.invert(label, page.signal(problem.name), _formulas(page, [[y] for y in signals]))
        page.holds_for([remark for y in signals for remark in remarks_of(y)])

    def _by_entries(self) -> None:
        page = self.page
        known = {
            name: transform_tree(page, y.transform, in_lowest_terms=True) for name, y in self._problem.states.items()
        }
        page.say("whose entries are")
        page.show(*(equation(page.transform(name), node) for name, node in known.items()))
        for name, y in self._problem.states.items():
            self._inversion.add(name, y, Working(page.transform(name), known[name], page.transform(name)))
        self._inversion.finish()

    def output(self) -> None:
        page = self.page
        formulas = [formula_of(y, page.style.but(name=None)).node for y in self._problem.outputs]
        if formulas:
            page.say("The output is")
            page.show(equation(page.signal(self._output), self._output_sum(page.base.time), _vector(formulas)))


def state_solution(problem: StateProblem, route: str, style: Style) -> Document:
    solution = _StateSolution(problem, route, style)
    solution.state()
    solution.solve()
    solution.output()
    return solution.page.document
