"""The numbers and symbols that extend ℚ to a coefficient field."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Protocol, TypeAlias

from flint import acb, arb, fmpq, fmpz

from symresp.errors import InvalidError
from symresp.scalars.polynomials import RATIONAL_TYPES
from symresp.scalars.precision import DEFAULT_BITS, is_precision_set, precision

if TYPE_CHECKING:
    from symresp.scalars.field import Scalar, ScalarLike

Ball: TypeAlias = arb | acb
Point: TypeAlias = Mapping[str, fmpq | Ball]  # the values of parameters, by name

_TRIAL_SCALES = (fmpq(1), fmpq(4), fmpq(1, 3), fmpq(9))


class HasParameters(Protocol):
    """Anything that can name the parameters in it."""

    @property
    def parameters(self) -> frozenset[str]: ...


def enclose(value: ScalarLike | Ball, point: Point | None = None) -> acb:
    """A ball around a scalar, at the working precision, or outside `precision` at the default one."""
    if not is_precision_set():
        with precision(DEFAULT_BITS):
            return enclose(value, point)
    if isinstance(value, (fmpq, int, fmpz, arb, acb)):
        return acb(value)
    return acb(value.evaluate(lambda generator: generator.enclose(point or {})))


def scalar_parameters(value: ScalarLike) -> frozenset[str]:
    """The names of the parameters in one scalar."""
    return frozenset() if isinstance(value, RATIONAL_TYPES) else value.parameters


def scalar_generators(value: ScalarLike) -> frozenset[Generator]:
    """The generators that one scalar is written in."""
    return frozenset() if isinstance(value, RATIONAL_TYPES) else value.generators


def parameters_of(values: Iterable[HasParameters | ScalarLike | None]) -> frozenset[str]:
    """The names of the parameters in some scalars, functions or signals."""
    names: set[str] = set()
    for value in values:
        if value is not None and not isinstance(value, RATIONAL_TYPES):
            names |= value.parameters
    return frozenset(names)


def trial_point(names: Iterable[str], seed: int, signed: bool = False) -> dict[str, fmpq]:
    """Reproducible, unremarkable values for parameters, spread over two decades."""
    point = {}
    for name in names:
        draw = zlib.crc32(f"{seed}:{name}".encode()) ** 3 % 1_000_000_007
        size = fmpq(100 + draw % 891, 997) * _TRIAL_SCALES[draw // 891 % 4]
        is_negative = signed and draw // 7919 % 2 == 1
        point[name] = -size if is_negative else size
    return point


def spelling(value: Scalar) -> str:
    """A text that tells how a scalar is written. Equal scalars can be written differently, as √6 and √2·√3."""
    return str(value) if isinstance(value, fmpq) else value.key


def _alone(value: Scalar) -> Scalar:
    """The value in the field of its own generators, so that its spelling tells all about it."""
    while not isinstance(value, fmpq):
        written_in = value.generators
        value = value.field.of(written_in).embed(value)
        if scalar_generators(value) == written_in:
            break
    return value


def _spellings(values: Iterable[Scalar]) -> str:
    return ",".join(map(spelling, values))


class Generator:
    """A number or a symbol that extends ℚ to a field. Two generators are equal when their keys are.

    Fields are cached by their generators and shared between problems. So the key must spell out all that a
    generator holds, and above all whatever rests on assumptions.
    """

    depth = 0  # 0 if transcendental; otherwise one more than the deepest radical inside

    def __init__(self, key: str, *arguments: Scalar) -> None:
        self.key = key
        self.parameters = parameters_of(arguments)

    def enclose(self, point: Point) -> acb:
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Generator) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    def __reduce__(self) -> tuple[Callable[..., Generator], tuple[type[Generator], str], dict[str, object]]:
        # The key comes first, as a set that holds the generator may be restored before the rest of it.
        return _restore, (type(self), self.key), self.__dict__


def _restore(kind: type[Generator], key: str) -> Generator:
    generator = kind.__new__(kind)
    generator.key = key
    return generator


class Parameter(Generator):
    """A real symbol."""

    def __init__(self, name: str) -> None:
        super().__init__(f"${name}")
        self.name = name
        self.parameters = frozenset([name])

    def enclose(self, point: Point) -> acb:
        if self.name not in point:
            raise InvalidError(f"the parameter {self.name} has no value; give it one with subs() or --set")
        return acb(point[self.name])


class Pi(Generator):
    def __init__(self) -> None:
        super().__init__("#pi")

    def enclose(self, point: Point) -> acb:
        return acb(arb.pi())


class Exponential(Generator):
    """The generator exp(exponent), where the exponent is one term, either real or j times a real."""

    def __init__(self, exponent: Scalar, imaginary: bool) -> None:
        exponent = _alone(exponent)
        super().__init__(f"exp({spelling(exponent)})", exponent)
        self.exponent = exponent
        self.imaginary = imaginary

    def raised(self, power: fmpq) -> Exponential:
        return Exponential(self.exponent * power, self.imaginary)

    def enclose(self, point: Point) -> acb:
        return enclose(self.exponent, point).exp()


class RootOfUnity(Exponential):
    """The generator exp(jπ·half_turns), for rational `half_turns`. Its relations are kept in `cyclotomic`."""

    def __init__(self, exponent: Scalar, half_turns: fmpq) -> None:
        super().__init__(exponent, imaginary=True)
        self.half_turns = half_turns
        self.order = int((half_turns / 2).q)

    def raised(self, power: fmpq) -> Exponential:
        return RootOfUnity(self.exponent * power, self.half_turns * power)

    def enclose(self, point: Point) -> acb:
        return acb(self.half_turns).exp_pi_i()


class Logarithm(Generator):
    def __init__(self, argument: Scalar) -> None:
        argument = _alone(argument)
        super().__init__(f"log({spelling(argument)})", argument)
        self.argument = argument

    def enclose(self, point: Point) -> acb:
        return enclose(self.argument, point).log()


class Angle(Generator):
    """An inverse trigonometric value θ in (-π, π], with `unit` = exp(jθ) as the assumptions allow to write it."""

    def __init__(self, function: str, arguments: tuple[Scalar, ...], unit: Scalar) -> None:
        arguments = tuple(map(_alone, arguments))
        unit = _alone(unit)
        super().__init__(f"{function}({_spellings(arguments)});{spelling(unit)}", *arguments)
        self.function = function
        self.arguments = arguments
        self.unit = unit

    def enclose(self, point: Point) -> acb:
        return enclose(self.unit, point).log() * acb(0, -1)


class Radical(Generator):
    """The principal root of a radicand, which is positive except in j = √-1.

    `positive` lists quantities known to be positive. They settle the sign in a relation between
    radicals, such as √(km) = m·√(k/m).
    """

    def __init__(self, radicand: Scalar, index: int, positive: tuple[Scalar, ...] = ()) -> None:
        radicand = _alone(radicand)
        positive = tuple(map(_alone, positive))
        super().__init__(f"root{index}({spelling(radicand)};{_spellings(positive)})", radicand)
        self.radicand = radicand
        self.index = index
        self.positive = positive
        self.depth = 1 + max((g.depth for g in scalar_generators(radicand)), default=0)

    def enclose(self, point: Point) -> acb:
        radicand = enclose(self.radicand, point)
        if not self.parameters:
            radicand = acb(radicand.real)
        return radicand.sqrt() if self.index == 2 else radicand.root(self.index)


IMAGINARY_UNIT = Radical(fmpq(-1), 2)
