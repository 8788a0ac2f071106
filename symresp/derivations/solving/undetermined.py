"""A particular solution by undetermined coefficients."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from symresp.derivations.pairs.table import PairTable, Shape, TableTerm, Wave
from symresp.derivations.solving.operators import OperatorForm
from symresp.derivations.writing.document import by_count, listed
from symresp.derivations.writing.notation import bold, column, equation, plain_sum, scaled
from symresp.model.waveform import Waveform
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.polynomials import X
from symresp.scalars.properties import J
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node

_MOST_DERIVATIVES_SHOWN = 4
_VECTOR_LETTERS = "abcdgh"


def _wave(entry: TableTerm) -> Waveform:
    shape = entry.shape
    p = X**shape.power * entry.weight
    if shape.wave is Wave.NONE:
        return Waveform.term(p, shape.rate)
    half = fmpq(1, 2) if shape.wave is Wave.COSINE else 1 / (2 * J)
    other_half = fmpq(1, 2) if shape.wave is Wave.COSINE else -half
    upper = Waveform.term(p * half, shape.rate + J * shape.frequency)
    return Waveform.sum([upper, Waveform.term(p * other_half, shape.rate - J * shape.frequency)])


def _weights(table: PairTable, wave: Waveform) -> dict[Shape, Scalar]:
    return {entry.shape: entry.weight for entry in table.of_modes(wave.lasting)}


def _family(shape: Shape) -> Shape:
    """What shapes of one rate and frequency share."""
    return Shape(Wave.NONE, 0, shape.rate, shape.frequency)


def _shapes_of(family: Shape, highest: int, lowest: int) -> list[Shape]:
    waves = (Wave.COSINE, Wave.SINE) if family.frequency else (Wave.NONE,)
    return [replace(family, wave=wave, power=k) for k in range(highest, lowest - 1, -1) for wave in waves]


def _degrees(weights: Sequence[Mapping[Shape, Scalar]]) -> dict[Shape, int]:
    """The highest power in each family."""
    degrees: dict[Shape, int] = {}
    for shape in (shape for own in weights for shape in own):
        degrees[_family(shape)] = max(degrees.get(_family(shape), 0), shape.power)
    return degrees


class Undetermined:
    """Writes the method of undetermined coefficients for a particular solution whose transform is known."""

    def __init__(self, table: PairTable, form: OperatorForm, particular: Mapping[str, Waveform]) -> None:
        self._table = table
        self._page = table.page
        self._form = form
        self._operators = form.operators
        self._forcing = [_weights(table, wave) for wave in form.forcing or ()]
        self._particular = {name: _weights(table, wave) for name, wave in particular.items()}
        self._forced = _degrees(self._forcing)
        self._needed = _degrees([*self._forcing, *self._particular.values()])
        self._values: dict[Name, Scalar] = {}

    def _shapes(self) -> list[Shape]:
        """The terms of the trial solution. For one equation, those that solve its homogeneous form are left out."""
        shapes = []
        for family, degree in self._needed.items():
            lowest = degree - self._forced[family] if len(self._operators) == 1 else 0
            shapes += _shapes_of(family, degree, lowest)
        return shapes

    def _introduce(self) -> None:
        page, time = self._page, self._page.base.time
        resonant = [family for family, degree in self._forced.items() if self._needed[family] > degree]
        if not resonant:
            page.say("For a particular solution, try the form of the forcing,")
            return
        typed = {_family(shape): replace(shape, power=0) for own in self._forcing for shape in own}
        modes = listed(self._table.signal(typed[family], time) for family in resonant)
        if len(self._operators) > 1:
            page.say(
                "The forcing shares {} with those modes, so a particular solution needs higher powers of {}:",
                modes,
                time,
            )
            return
        factors = dict.fromkeys(tree.raised(time, self._needed[x] - self._forced[x]) for x in resonant)
        solving = [
            self._table.signal(replace(typed[family], power=power), time)
            for family in resonant
            for power in range(self._needed[family] - self._forced[family])
        ]
        page.say("As {} {} the homogeneous equation,", listed(solving), by_count(len(solving), "solves", "solve"))
        part = (
            "the trial"
            if len(self._forced) == 1
            else by_count(len(resonant), "its part of the trial", "each one's part of the trial")
        )
        page.say("{} for a particular solution needs a further factor {}:", part, listed(factors, " or "))

    def write(self, labels: Mapping[str, str]) -> None:
        """Write the steps. `labels` has the name of the particular solution of each unknown."""
        page, table = self._page, self._table
        shapes = self._shapes()
        letters = iter(page.letters.constants(len(shapes) * len(labels)))
        trials = {}
        for name in labels:
            own = {shape: next(letters) for shape in shapes}
            self._values |= {letter: self._particular[name].get(shape, fmpq(0)) for shape, letter in own.items()}
            trials[name] = [TableTerm(parameter(letter.name), shape) for shape, letter in own.items()]
        self._introduce()
        page.show(*(equation(page.signal(labels[name]), table.in_time(own)) for name, own in trials.items()))
        waves = [Waveform.sum(list(map(_wave, own))) for own in trials.values()]
        if len(labels) == 1 and not page.base.is_discrete:
            self._derivatives(next(iter(labels.values())), waves[0])
        lefts = [Waveform.sum([self._form.applied(*x, page.base) for x in zip(row, waves)]) for row in self._operators]
        self._match([self._by_shape(left) for left in lefts])

    def _by_shape(self, wave: Waveform) -> dict[Shape, Scalar]:
        families = list(self._needed)
        entries = self._table.of_modes(wave.lasting)
        entries.sort(key=lambda entry: (families.index(_family(entry.shape)), -entry.shape.power))
        return {entry.shape: entry.weight for entry in entries}

    def _in_time(self, weights: Mapping[Shape, Scalar]) -> Node:
        return self._table.in_time(TableTerm(weight, shape) for shape, weight in weights.items())

    def _derivatives(self, label: str, wave: Waveform) -> None:
        """Show the derivatives of a trial solution, if they take some work."""
        page, rows = self._page, []
        shapes = self._by_shape(wave)
        is_polynomial = not any(shape.rate or shape.frequency for shape in shapes)
        is_plain = is_polynomial or not any(shape.power or shape.frequency for shape in shapes)
        for order in range(1, self._operators[0][0].degree() + 1):
            wave = wave.derivative()
            rows.append(equation(page.signal(label, order), self._in_time(self._by_shape(wave))))
        if not is_plain and 0 < len(rows) <= _MOST_DERIVATIVES_SHOWN:
            page.say("Then")
            page.show(*rows)

    def _match(self, lefts: Sequence[Mapping[Shape, Scalar]]) -> None:
        page = self._page
        substituted, rows = [], []
        for left, right in zip(lefts, self._forcing):
            substituted.append(equation(self._in_time(left), self._in_time(right)))
            for shape, weight in left.items():
                rows.append(equation(plain_sum([page.number(weight)]), page.number(right.get(shape, fmpq(0)))))
        results = [equation(letter, page.number(value)) for letter, value in self._values.items()]
        page.say("Substituting into the {} gives", by_count(len(lefts), "equation", "equations"))
        if all(len(left) < 2 for left in lefts) or all(row in results for row in rows):
            page.show(*substituted, mark=",")
        else:
            page.show(*substituted)
            page.say("Matching like terms gives")
            page.show(*rows, mark=",")
            results = [result for result in results if result not in rows]
        is_unique = len(self._operators) == 1 or self._forced == self._needed
        page.conclude("so" if is_unique else "of which one solution is", results)


class UndeterminedVectors:
    """Writes the same method for x′ = A·x + f, with a vector for each coefficient."""

    def __init__(self, table: PairTable, forcing: Sequence[Waveform], particular: Sequence[Waveform]) -> None:
        self._table = table
        self._page = table.page
        self._forcing = [_weights(table, wave) for wave in forcing]
        self._particular = [_weights(table, wave) for wave in particular]

    def _column(self, rows: Sequence[Mapping[Shape, Scalar]], shape: Shape) -> Node:
        values = [row.get(shape, fmpq(0)) for row in rows]
        return column(map(self._page.number, values)) if any(values) else tree.ZERO

    def _left_side(self, advanced: Scalar, own: Name, letters: Sequence[Name], matrix: Name) -> Node:
        """What multiplies one shape in x′ - A·x, where `advanced` does so in x′ and `own` in x."""
        page, zeros = self._page, {letter.name: fmpq(0) for letter in letters}
        shares = {x: page.number(substitute(advanced, zeros | {x.name: fmpq(1)})) for x in letters}
        identity = Name(page.letters.kept("I", "E"))
        first = scaled(tree.add([scaled(shares.pop(own), identity), tree.Neg(matrix)]), bold(own))
        return tree.add([first, *(scaled(share, bold(letter)) for letter, share in shares.items())])

    def write(self, label: Node, matrix: Name) -> None:
        """Write the steps up to the values of the vectors."""
        page, table = self._page, self._table
        needed = _degrees([*self._forcing, *self._particular])
        shapes = [shape for family, degree in needed.items() for shape in _shapes_of(family, degree, 0)]
        free = [letter for letter in _VECTOR_LETTERS if page.letters.is_free(letter)]
        names = free[: len(shapes)] if len(shapes) <= len(free) else page.letters.numbered(len(shapes), "a", "b", "k")
        letters = dict(zip(shapes, map(Name, names)))
        is_resonant = needed != _degrees(self._forcing)
        if is_resonant:
            page.say(
                "The forcing shares a mode with this, so a particular solution needs a higher power of {}:",
                page.base.time,
            )
        else:
            page.say("For a particular solution, try the form of the forcing, with vectors for coefficients:")
        page.show(
            equation(
                label, tree.add(scaled(bold(x), table.signal(shape, page.base.time)) for shape, x in letters.items())
            )
        )
        trial = Waveform.sum([_wave(TableTerm(parameter(letter.name), shape)) for shape, letter in letters.items()])
        advanced = _weights(table, OperatorForm((), None).applied(X, trial, page.base))
        sides = {
            x: self._left_side(advanced.get(x, fmpq(0)), letters[x], list(letters.values()), matrix) for x in shapes
        }
        page.say("Substituting, and matching like terms, gives" if len(shapes) > 1 else "Substituting gives")
        page.show(*(equation(left, self._column(self._forcing, shape)) for shape, left in sides.items()), mark=",")
        page.say("of which one solution is" if is_resonant else "so")
        page.show(*(equation(bold(letter), self._column(self._particular, shape)) for shape, letter in letters.items()))
