"""Reads a worked solution as a student with a calculator would, and tests each equality in it.

A letter or a function means what the solution says it means. Derivatives come from Cauchy's integral, and transforms
and integrals from Gauss–Legendre quadrature, so none of the product's algebra is used.
"""

import math
import zlib
from functools import reduce
from operator import mul

import numpy as np

from symresp.derivations.derivation import document_of
from symresp.derivations.writing.document import Display
from symresp.printing.style import PLAIN
from symresp.printing.writers.text import to_text
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Number, Power, Product, Ratio, Relation, Sum

NODES, WEIGHTS = np.polynomial.legendre.leggauss(20)
CIRCLE = np.exp(2j * np.pi * np.arange(24) / 24)
RADIUS = 0.04
PLACES = [(0.6, 3.7), (1.4, 4.1 + 0.9j), (2.7, 3.3), (4.3, 5.2)]  # times, and values of the transform's variable
FUNCTIONS = {name: getattr(np, name) for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "sqrt", "log")}
FUNCTIONS |= {"atan": np.arctan, "conjugate": np.conj, "group": lambda x: x, "degrees": lambda x: x * np.pi / 180}
FUNCTIONS |= {"step": lambda x: (np.real(x) >= 0) + 0j, "delta": lambda x, order: 0 * x, "dot": lambda a, b: a * b}
FUNCTIONS |= {"factorial": lambda n: math.factorial(round(n.real)), "abs": lambda x: np.abs(x) + 0j}
FUNCTIONS |= {"exp": lambda x: x.exp() if isinstance(x, Matrix) else np.exp(x), "list": lambda *row: row}
FUNCTIONS |= {"matrix": lambda *rows: Matrix(rows), "determinant": lambda x: np.linalg.det(x.rows)}
FUNCTIONS |= {"acos": np.arccos, "radians": lambda x: x}
FUNCTIONS |= {"modulus": np.abs, "angle": np.angle, "real_part": np.real, "imaginary_part": np.imag}
FUNCTIONS |= {"atan2": lambda y, x: np.arctan2(np.real(y), np.real(x)), "sign": lambda x: np.sign(np.real(x))}
FUNCTIONS |= {"mod": lambda x, period: x - period * np.floor(np.real(x / period) + 1e-9)}
ROOT_LETTERS = ("r", "lambda")  # those of a characteristic equation
CONSTANTS = {"pi": np.pi, "j": 1j, "e": np.e, "dots": 0, "true": True, "0+": 0, "inf": np.inf}
COMPARISONS = {"<": np.less, "≤": np.less_equal, ">": np.greater, "≥": np.greater_equal}


class Matrix:
    """Rows of numbers, or of arrays of numbers. A number that is added stands for its multiple of the identity."""

    __array_ufunc__ = None

    def __init__(self, rows):
        self.rows = [list(row) for row in rows]

    def map(self, change):
        return Matrix([change(x) for x in row] for row in self.rows)

    def __add__(self, other):
        if not isinstance(other, Matrix):
            size = range(len(self.rows))
            other = Matrix([other * (i == k) for k in range(len(self.rows[0]))] for i in size)
        return Matrix([a + b for a, b in zip(*rows, strict=True)] for rows in zip(self.rows, other.rows, strict=True))

    def __mul__(self, other):
        if not isinstance(other, Matrix):
            return self.map(lambda x: x * other)
        columns = list(zip(*other.rows))
        return Matrix([sum(a * b for a, b in zip(row, x, strict=True)) for x in columns] for row in self.rows)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other):
        return self + other * -1

    def __rsub__(self, other):
        return self * -1 + other

    def __truediv__(self, number):
        return self * (1 / number)

    def __pow__(self, exponent):
        return Matrix(np.linalg.matrix_power(np.array(self.rows), round(exponent.real)))

    def exp(self):
        small = self / 1024
        result = 1 + small * (1 + small / 2 * (1 + small / 3 * (1 + small / 4 * (1 + small / 5 * (1 + small / 6)))))
        for _ in range(10):
            result *= result
        return result


def magnitude(value):
    return np.max(np.abs(value.rows if isinstance(value, Matrix) else value))


def relations_of(worked, style=PLAIN):
    found = []
    for paragraph in document_of(worked, style):
        for block in paragraph:
            cells = (
                (*block.equations, *block.meanings)
                if isinstance(block, Display)
                else block
                if isinstance(block, tuple)
                else ()
            )
            found += [x for x in cells if isinstance(x, Relation) and set(x.operators) <= set("=≈↔")]
    return [tree.rewrite(x, lambda part: part.arguments[0] if tree.is_call(part, "vector") else None) for x in found]


def both_signs(node):
    match node:
        case Call("either_sign", (spread,)):
            return [spread, Neg(spread)]
        case Call("plus_minus", (centre, spread)):
            return [Sum((centre, spread)), Sum((centre, Neg(spread)))]
    return [node]


def any_signal(time):
    """What a signal stands for if the solution leaves it open."""
    return (1 + time) * np.exp(-time)


def any_transform(s):
    return 1 / (s + 1) + 1 / (s + 1) ** 2


def derivative(function, point, order):
    if not order:
        return function(point)
    samples = [function(point + RADIUS * turn) / turn**order for turn in CIRCLE]
    return sum(samples) / len(CIRCLE) * math.factorial(order) / RADIUS**order


class Reader:
    def __init__(self, relations, values=None, time="t", frequency="s", until=math.inf, switches=math.inf):
        """A periodic signal may switch at the multiples of `switches`."""
        self.switches = switches
        self.relations = relations
        self.time, self.frequency, self.until = time, frequency, until
        self.values = {"n": 3, "I": 1, "v": 0, **(values or {})}
        self.letters, self.signals, self.transforms, self.before = {}, {}, {}, {}
        self.roots_named = {}
        self.checked = 0
        for relation in relations:
            if "↔" not in relation.operators:
                self.learn(*relation.operands)
        for name in [name for name in self.signals if name.endswith("1") and name[:-1] + "2" in self.signals]:
            entries = [tree.call("list", self.signals[name[:-1] + digit]) for digit in "12"]
            self.signals.setdefault(name[:-1], tree.call("matrix", *entries))
        for node in (x for relation in relations for x in tree.walk(relation) if tree.is_call(x, "rootsum")):
            self.values[node.arguments[0].name] = self.roots(node, {})[0]

    def learn(self, left, *sides):
        if isinstance(left, Name) and left.name in ROOT_LETTERS:
            self.roots_named.setdefault(left.name, []).extend(both_signs(sides[-1]))
        elif isinstance(left, Name) and left.name not in (self.time, self.frequency):
            self.letters.setdefault(left.name, sides[-1])
        elif len(sides) > 1 and isinstance(sides[-2], Name):
            self.letters.setdefault(sides[-2].name, sides[-1])
        elif isinstance(left, Applied) and left.argument == Constant("0-"):
            self.before[left.name, left.order] = sides[-1]
        elif (name := self.transform_name(left)) and left not in tree.walk(sides[0]):
            self.transforms.setdefault(name, next((x for x in sides if not self.mentions_transform(x)), sides[0]))
        elif isinstance(left, Applied) and not left.order and left.argument in (None, Name(self.time)):
            self.signals[left.name] = sides[-1]  # the last word on it
        elif tree.is_call(left, "exp") and isinstance(left.arguments[0], Product):
            self.signals["phi"] = left

    def mentions_transform(self, node):
        return any(self.transform_name(x) for x in tree.walk(node))

    def transform_name(self, node):
        if tree.is_call(node, "hat"):
            return "^" + node.arguments[0].name
        if isinstance(node, Applied) and node.argument == Name(self.frequency):
            return node.name
        return None

    def roots(self, node, known):
        root, polynomial, _ = node.arguments
        turns = np.exp(2j * np.pi * np.arange(32) / 32)
        coefficients = np.fft.fft([self.value(polynomial, {**known, root.name: x}) for x in turns]) / 32
        return np.roots(np.trim_zeros(np.where(abs(coefficients) < 1e-9, 0, coefficients), "b")[::-1])

    def value(self, node, known):
        """`known` has the variables."""
        match node:
            case Number(value):
                return complex(int(value.p) / int(value.q))
            case Name(name) if name in known:
                return known[name]
            case Name(name) if name in self.letters:
                return self.value(self.letters[name], known)
            case Name(name):
                return complex(self.values.get(name, (30 + zlib.crc32(name.encode()) % 60) / 97))
            case Constant(name):
                return CONSTANTS[name]
            case Neg(operand):
                return 0 - self.value(operand, known)
            case Sum(terms):
                return sum(self.value(x, known) for x in terms)
            case Product(factors):
                return reduce(mul, (self.value(x, known) for x in factors))
            case Ratio(top, bottom):
                return self.value(top, known) / self.value(bottom, known)
            case Power(base, exponent):
                return self.value(base, known) ** self.value(exponent, known)
            case Applied():
                return self.applied(node, known)
            case Relation(operands, operators):
                sides = [np.real(self.value(x, known)) for x in operands]
                return reduce(np.logical_and, (COMPARISONS[op](a, b) for a, op, b in zip(sides, operators, sides[1:])))
        return self.call(node, known)

    def function(self, name, known, otherwise=any_transform):
        if name in self.transforms:
            return lambda s: self.value(self.transforms[name], {**known, self.frequency: s})
        if name in self.signals:
            return lambda time: self.value(self.signals[name], {**known, self.time: time})
        if name.lower() in self.signals and otherwise is any_transform:
            return lambda s: self.laplace(self.signals[name.lower()], s)
        return otherwise

    def applied(self, node, known):
        if node.argument == Constant("0-"):
            given = self.before.get((node.name, node.order))
            return derivative(any_signal, 0j, node.order) if given is None else self.value(given, known)
        point = known[self.time] if node.argument is None else self.value(node.argument, known)
        otherwise = any_transform if self.transform_name(node) else any_signal
        value = derivative(self.function(node.name, known, otherwise), point, node.order)
        is_delayed = isinstance(node.argument, Sum) and tree.mentions(node.argument, self.time)
        return np.where(np.real(point) < -2 * RADIUS, 0, value) if is_delayed else value

    def call(self, node, known):
        match node:
            case Call("hat", (Name(name), point)):
                return self.function("^" + name, known)(self.value(point, known))
            case Call("at" | "brackets_at", (inside, Name(name), point)):
                return self.value(inside, {**known, name: self.value(point, known)})
            case Call("derivative" | "higher_derivative", (inside, Name(name), *order)):
                count = round(self.value(order[0], {}).real) if order else 1
                return derivative(lambda x: self.value(inside, {**known, name: x}), known[name], count)
            case Call("rootsum", (Name(name), _, summand)):
                return sum(self.value(summand, {**known, name: root}) for root in self.roots(node, known))
            case Call("piecewise", arguments):
                values = [self.value(x, known) for x in arguments]
                shape = np.shape(known[self.time])
                return np.select([np.broadcast_to(x, shape) for x in values[1::2]], values[::2])
            case Call("convolve", (first, second)):
                now, dummy = Name(self.time), Name("@dummy")
                moved = [
                    tree.rename(first, {self.time: Sum((now, Neg(dummy)))}),
                    tree.rename(second, {self.time: dummy}),
                ]
                return self.value(tree.call("integral", Product(tuple(moved)), dummy, tree.ZERO, now), known)
            case Call("integral", (inside, Name(name), lower, upper)):
                start = 0 if lower == Constant("0-") else self.value(lower, known)
                half = (self.value(upper, known) - start) / 2
                points = (start + half * (1 + x) for x in NODES)
                return half * sum(w * self.value(inside, {**known, name: x}) for x, w in zip(points, WEIGHTS))
        return FUNCTIONS[node.function](*(self.value(x, known) for x in node.arguments))

    def edges(self, node):
        """The times at which something may switch."""
        found = {0.0, *(k * self.switches for k in range(1, 25))}
        for x in tree.walk(node):
            if tree.is_call(x, "step") and self.switches == math.inf:
                at = [self.value(x.arguments[0], {self.time: time}).real for time in (0j, 1 + 0j)]
                found.add(at[0] / (at[0] - at[1]))
            elif isinstance(x, Relation):
                found |= {self.value(y, {}).real for y in x.operands if not tree.mentions(y, self.time)}
        return found

    def impulses(self, node, s):
        """The transform of the impulses in a sum. Each weight is what its term gives with 1 for the impulse."""
        total = 0
        for impulse in {x for x in tree.walk(node) if tree.is_call(x, "delta")}:
            argument, order = impulse.arguments
            time = -self.value(argument, {self.time: 0j})
            unit = tree.rewrite(node, lambda x, impulse=impulse: tree.ONE if x == impulse else None)
            weight = self.value(unit, {self.time: time}) - self.value(node, {self.time: time})
            total += weight * s ** self.value(order, {}) * np.exp(-s * time)
        return total

    def laplace(self, node, s):
        ends = np.array(sorted({*np.arange(0, 24.0, 0.75), *(x for x in self.edges(node) if 0 < x < 24)}))
        halves = np.diff(ends)[:, None] / 2
        times = ends[:-1, None] + halves * (1 + NODES) + 0j
        values = self.value(node, {self.time: times}) * (np.exp(-s * times) * halves * WEIGHTS)
        return (values.map(np.sum) if isinstance(values, Matrix) else np.sum(values)) + self.impulses(node, s)

    def agree(self, first, second, size, relation):
        tolerance = 2e-4 if "≈" in relation.operators or self.is_rounded else 1e-7
        assert magnitude(first - second) <= tolerance * max(size, 0.1), f"{to_text(relation)}: {first} ≠ {second}"
        self.checked += 1

    @property
    def is_rounded(self):
        return any("≈" in x.operators for x in self.relations)

    def size(self, node, known):
        terms = node.terms if isinstance(node, Sum) else (node,)
        return max(magnitude(self.value(x, known)) for x in terms)

    def check_pair(self, relation):
        """A rule must hold for any signal, so it is read without what the solution says of its own."""
        signal, transform = relation.operands
        general = Reader([], self.values, self.time, self.frequency)
        general.letters = self.letters
        s = 3.7 + 0j
        wanted = general.value(transform, {self.frequency: s})
        self.agree(general.laplace(signal, s), wanted, abs(wanted), relation)

    def check_equality(self, relation):
        if relation.operands[0] in (Name(self.time), Name(self.frequency)):
            return  # it names a place
        if (
            isinstance(relation.operands[0], Applied)
            and relation.operands[0].argument == tree.ZERO
            and self.switches < math.inf
        ):
            known = {self.time: 1e-12 + 0j}  # a periodic formula does not go on before 0
            start = self.value(self.signals[relation.operands[0].name], known)
            self.agree(start, self.value(relation.operands[-1], known), 1, relation)
            return
        for letter, roots in self.roots_named.items():
            if tree.mentions(relation, letter):
                self.check_characteristic(relation, letter, roots)
                return
        for time, s in PLACES:
            known = {self.time: complex(time), self.frequency: complex(s)}
            if time > self.until:
                continue
            values = [self.value(x, known) for x in relation.operands]
            size = max(self.size(x, known) for x in relation.operands)
            for node, first, second in zip(relation.operands[1:], values, values[1:]):
                if isinstance(node, Sum) and node.terms[-1] == Constant("dots"):
                    assert abs(first - second) < abs(self.value(node.terms[-2], known)) / 2, to_text(relation)
                else:
                    self.agree(first, second, size, relation)

    def check_characteristic(self, relation, letter, roots):
        """The polynomials agree everywhere, and are zero at the roots that are named."""
        *polynomials, zero = relation.operands
        if polynomials == [Name(letter)]:
            return
        assert zero == tree.ZERO
        values = [self.value(x, {letter: 1.3 + 0.2j}) for x in polynomials]
        for value in values:
            self.agree(value, values[0], abs(value), relation)
        for root in roots:
            self.agree(self.value(polynomials[0], {letter: self.value(root, {})}), 0, abs(values[0]), relation)

    def check_links(self):
        """Each signal has the transform that bears its capital."""
        for name, signal in self.signals.items():
            label = next((x for x in ("^" + name, name[0].upper() + name[1:]) if x in self.transforms), None)
            if label and self.until == math.inf:
                s = 3.7 + 0j
                wanted = self.function(label, {})(s)
                size = self.size(signal, {self.time: 0.3 + 0j}) / 4 + magnitude(wanted)
                self.agree(self.laplace(signal, s), wanted, size, Relation((signal, Name(label)), ("↔",)))

    def check(self):
        """The number of comparisons made."""
        for relation in self.relations:
            if "↔" in relation.operators:
                self.check_pair(relation)
            else:
                self.check_equality(relation)
        self.check_links()
        return self.checked


def verify(worked, style=PLAIN, **options):
    reader = Reader(relations_of(worked, style), **options)
    assert reader.check() > 4
    return reader
