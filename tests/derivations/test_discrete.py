"""Worked solutions in discrete time. Each printed equality is tested in floats, and each pair by summing its series."""

import math

import numpy as np
import pytest

import symresp as sr
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Name
from symresp.topics.registry import ENTRIES, pose
from tests.derivations.reader import Reader, relations_of

Z = 7.3 + 0.4j


class SequenceReader(Reader):
    """A sequence that the solution leaves open is (1 + n)/2ⁿ, before 0 too."""

    def __init__(self, relations):
        self.samples = {}
        super().__init__(relations, {"k": 3, "m": 3}, "n", "z")

    def learn(self, left, *sides):
        if isinstance(left, Applied) and left.argument is not None and not tree.names(left.argument):
            self.samples[left] = sides[-1]
        elif left == Name("r"):
            self.letters["r"] = sides[-1]
        elif not isinstance(left, Applied) or left.argument in (Name("n"), Name("z")):
            super().learn(left, *sides)

    def applied(self, node, known):
        if node in self.samples:
            return self.value(self.samples[node], known)
        point = self.value(node.argument, known)
        if self.transform_name(node):
            return self.function(node.name, known, lambda z: (z / (z - 0.5)) ** 2)(point)
        return self.function(node.name, known, lambda n: (1 + n) * 0.5**n)(point)

    def call(self, node, known):
        match node:
            case Call("delta", (argument, _)):
                return complex(abs(self.value(argument, known)) < 1e-9)
            case Call("convolve", (first, second)):
                last = round(known["n"].real)
                return sum(self.at(first, k) * self.at(second, last - k) for k in range(last + 1))
        return super().call(node, known)

    def at(self, node, index):
        return self.value(node, {"n": complex(index), "z": Z})

    def laplace(self, node, z):
        return sum(self.at(node, index) * z**-index for index in range(45))

    def check_all(self):
        for relation in self.relations:
            if "↔" in relation.operators:
                general = SequenceReader([])
                signal, transform = relation.operands
                self.agree(general.laplace(signal, Z), general.at(transform, 0), 1, relation)
            elif relation.operands[0] != Name("z"):
                for index in (3, 4, 9):  # after the conditions, from where the equations hold
                    first, *others = (self.at(side, index) for side in relation.operands)
                    for other in others:
                        self.agree(first, other, 1 + abs(first), relation)
        for name, signal in self.signals.items():
            wanted = self.function(name.upper(), {}, lambda z: math.nan)(Z)
            self.agree(self.laplace(signal, Z), wanted, 1, tree.Relation((signal, Name(name)), ("↔",)))


@pytest.mark.parametrize(
    "problem",
    [
        ("z/((z-1)(z-1/2))",),
        ("1/(z-0.5)",),
        ("(1+2z^-1)/(1-z^-1+0.5z^-2)",),
        ("z(z+1)/((z-1)(z-2)^3)",),
        ("z^-5 z/((z-1)(z-3))",),
        ("(1 - z^-6)/(1 - z^-1/2)",),
        ("1+2z^-1+3z^-2",),
        ("(z^3 + 2)/((z^2+z+1)^2 (2z+1))",),
        ("z/(z^3-z-1)",),
        ("z/(z-a) + 2z/(z-1)",),
        ("z^2/((z-a)(z-b))",),
        ("n^2 (1/2)^n + n cos(pi n/3) + δ[n-2]",),
        ("x[n] = 2^n u[n-3] - 3^n sin(n)",),
        ("(1/2)^n u[n] ⋆ u[n]",),
        ("y[n] - y[n-1]/2 = 1, y[-1] = 3",),
        ("y[n] - y[n-1]/2 + y[n-2]/4 = n, y[-1] = 3",),
        ("a_n = 5a_{n-1} - 6a_{n-2} + 2^n, a_0=1, a_1=4",),
        ("a_n = 2a_{n-1} + 1, a_1 = 1",),
        ("y[n+2] = y[n+1] + y[n], y[0] = 0, y[5] = 5",),
        ("y[n] - y[n-1]/2 = x[n] + x[n-1], x[n] = (1/3)^n u[n]",),
        ("y[n] - y[n-1]/2 = x[n] + x[n-1], x[n] = (1/3)^n u[n], y[-1] = 2",),
        ("x[n+1] = y[n], y[n+1] = x[n] + 1, x[0] = 1, y[0] = 0",),
        ("y[n] - y[n-1] = x[n], x[n] = {1, 2, 3}",),
        (sr.ztransform("n 2^n u[n-1]"),),
        ("z/(z-1/2)", "step"),
        ("z^2/(z^2-1/4)", "(1/3)^n", [1, 2]),
    ],
    ids=str,
)
def test_every_printed_equality_holds(problem):
    reader = SequenceReader(relations_of(sr.explain(*problem)))
    with np.errstate(all="ignore"):
        reader.check_all()
    assert reader.signals and reader.checked > 3


def test_the_expansion_is_of_the_transform_over_z():
    worked = str(sr.explain("z/((z-1)(z-1/2))"))
    assert "X(z)/z = 1/((z - 1)(z - 1/2)) = A/(z - 1) + B/(z - 1/2)" in worked
    assert worked.endswith("x[n] = 2 - 2 (1/2)^n.")


def test_a_general_solution_has_letters_for_its_first_samples():
    worked = sr.explain("y[n+2] - 3y[n+1] + 2y[n] = 0", general=True, route="transform")
    assert "Let y[0] = c_1 and y[1] = c_2." in str(worked)
    SequenceReader(relations_of(worked)).check_all()


@pytest.mark.parametrize("method", ["zoh", "foh", "impulse"])
def test_the_samples_of_a_worked_sampling_are_those_of_the_continuous_response(method):
    worked = pose(ENTRIES["sample"], "(s + 3)/((s + 1)(s + 2))", {"dt": "1/2", "method": method}).explained("classical")
    _, continuous, _, *discrete = relations_of(worked)
    reader = SequenceReader(discrete)
    reader.check_all()
    for index in range(4):
        wanted = reader.value(continuous.operands[-1], {"t": index / 2})
        assert reader.at(reader.signals["y"], index) == pytest.approx(wanted, abs=1e-12)


@pytest.mark.parametrize("matrix", ["[0 1; -1/8 3/4]", "[2 1; 0 2]", "[0 1; 0 1/2]", "[1 -1; 1 1]"])
def test_a_discrete_state_model(matrix):
    model = sr.ss(matrix, [0, 1], [1, 0], dt=1)
    for worked in (sr.explain(model), sr.explain(model, "1", [1, 2])):
        reader = SequenceReader(relations_of(worked))
        for relation in reader.relations:
            if "↔" not in relation.operators:
                first, *others = (reader.at(side, 4) for side in relation.operands)
                for other in others:
                    reader.agree(first, other, 100, relation)
        assert reader.checked > 6
