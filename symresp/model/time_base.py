"""The time base: all that depends on how time runs, and on what its variables are called."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, ClassVar, Self, TypeVar

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError
from symresp.scalars.polynomials import evaluate, poly
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node, Role

if TYPE_CHECKING:
    from flint import acb, arb

    from symresp.algebra.partial_fractions import PartialFractions, Residue
    from symresp.algebra.stability import Location
    from symresp.model.transform import DelaySum
    from symresp.scalars.elementary import SignOf
    from symresp.scalars.field import Scalar
    from symresp.scalars.polynomials import Poly
    from symresp.scalars.signs import Assumptions, Condition

Weight = TypeVar("Weight", "Scalar", "acb", "Residue")


@dataclass(frozen=True)
class TimeBase(ABC):
    """The mode of a pole p is a polynomial in time multiplied by `growth(p, time)`.

    Printing, numbers, checking and derivations ask the time base of a signal's context for these rules.
    """

    is_discrete: ClassVar[bool]  # then an impulse is a unit sample, and has a value

    time: Name
    frequency: Name  # the variable of the transform

    @property
    def variables(self) -> frozenset[str]:
        return frozenset([self.time.name, self.frequency.name])

    def with_variables(self, time: str | None = None, frequency: str | None = None) -> Self:
        """This time base with other letters. If one variable takes the other's letter, the other gets a new one."""
        if time == self.frequency.name and frequency is None:
            frequency = "p"
        if frequency == self.time.name and time is None:
            time = "x"
        return replace(
            self,
            time=Name(time or self.time.name, Role.TIME, self.is_discrete),
            frequency=Name(frequency or self.frequency.name, Role.FREQUENCY),
        )

    def joined(self, other: TimeBase) -> TimeBase:
        """The time base of a problem with parts in both. The first with letters of its own names the variables."""
        if type(other) is not type(self):
            raise InvalidError("continuous and discrete time cannot be mixed; sample the continuous part with c2d()")
        return other if self.has_usual_letters else self

    @property
    @abstractmethod
    def has_usual_letters(self) -> bool:
        """Whether the variables are called as they are by default."""

    def runs_like(self, other: TimeBase) -> bool:
        """Whether parts in the two may be mixed."""
        try:
            self.joined(other)
        except InvalidError:
            return False
        return True

    def map(self, change: Callable[[Scalar], Scalar]) -> Self:
        """This time base with a substitution applied to the scalars that it holds, such as a sample time."""
        return self

    def marked(self, node: Node) -> Node:
        """The tree with the role of each variable set."""
        return tree.rename(node, {self.time.name: self.time, self.frequency.name: self.frequency})

    # The mode that belongs to a pole

    @abstractmethod
    def expand(self, function: RationalFunction) -> PartialFractions:
        """The partial fractions whose poles give the modes, and whose polynomial part gives the impulses."""

    @abstractmethod
    def unexpand(self, function: RationalFunction) -> RationalFunction:
        """The transform that some of the partial fractions of `expand` stand for."""

    @abstractmethod
    def mode_polynomial(self, pole: Weight, mu: Sequence[Weight]) -> list[Weight]:
        """The coefficients of the rising powers of time, from those of 1/(x - pole), 1/(x - pole)², …."""

    @abstractmethod
    def growth(self, pole: Scalar, elapsed: Scalar) -> Scalar:
        """The mode of a simple pole, which is 1 at the start."""

    @abstractmethod
    def growth_ball(self, pole: acb, elapsed: arb) -> acb:
        """The mode of a simple pole, as `growth` gives it, in ball arithmetic."""

    @abstractmethod
    def rate_ball(self, pole: acb) -> acb:
        """The r for which the growth is exp(r·time). It gives the time scale of a pole."""

    @abstractmethod
    def growth_tree(self, pole: Node, elapsed: Node) -> Node:
        """The mode of a simple pole, as `growth` gives it, as a tree."""

    @abstractmethod
    def mode_weights(self, pole: Scalar, polynomial: Poly) -> list[Scalar]:
        """The inverse of `mode_polynomial`."""

    def transform_of_mode(self, pole: Scalar, polynomial: Poly) -> RationalFunction:
        """The transform of a polynomial in time multiplied by the growth of a pole."""
        mu = self.mode_weights(pole, polynomial)
        factor = poly([-pole, 1])
        top = RationalFunction.of(evaluate(poly(mu[::-1]), factor))
        return self.unexpand(RationalFunction(top.gain, top.top, ((factor, len(mu)),)))

    @abstractmethod
    def singular_values(self, fractions: PartialFractions, delay: Scalar) -> list[Scalar]:
        """The values that must not be zero for a delayed term's formula to hold, even if its poles are distinct."""

    # The poles of functions of time

    @abstractmethod
    def pole_of_rate(self, rate: Scalar, sign_of: SignOf) -> Scalar:
        """The pole whose growth is exp(rate·time)."""

    @abstractmethod
    def pole_of_ratio(self, ratio: Scalar) -> Scalar:
        """The pole whose growth is ratio^time."""

    @abstractmethod
    def pole_of_product(self, first: Scalar, second: Scalar) -> Scalar:
        """The pole whose growth is the product of those of two poles."""

    @abstractmethod
    def pole_of_power(self, pole: Scalar, exponent: Scalar, sign_of: SignOf) -> Scalar:
        """The pole whose growth is that of another at exponent·time."""

    @abstractmethod
    def oscillates(self, pole: Scalar) -> bool:
        """Whether the growth of a pole is anything but positive."""

    def standard_input(self, gamma: int) -> RationalFunction:
        """The transform of the impulse for 0, of the step for 1, and of the ramp for 2."""
        if not gamma:
            return RationalFunction(1)
        return self.transform_of_mode(self.constant_pole, poly([0, self.time_unit]) ** (gamma - 1))

    @property
    def time_unit(self) -> Scalar:
        """The time that passes as the variable grows by 1."""
        return fmpq(1)

    # The shift

    @abstractmethod
    def gathered(self, terms: DelaySum) -> DelaySum:
        """The normal form, in which only zero has no terms."""

    @abstractmethod
    def separated(self, terms: DelaySum) -> DelaySum:
        """A causal normal form as terms that `expand` takes, each behind the delay that a formula shows."""

    @abstractmethod
    def advance(self, function: RationalFunction) -> int:
        """How long before 0 the inverse transform starts; 0 if it is causal."""

    @abstractmethod
    def first_instant(self, time: Scalar, strictly: bool) -> Scalar:
        """The instant at which a step begins that is on from `time` or, if `strictly`, only after it."""

    @abstractmethod
    def delay_tree(self, delay: Node) -> Node:
        """The factor by which a delay multiplies a transform."""

    # The stable region

    @abstractmethod
    def locate(self, factor: Poly, assumptions: Assumptions) -> Location:
        """Whether the modes of a monic irreducible factor decay, last or grow."""

    @abstractmethod
    def region_conditions(self, factor: Poly, location: Location) -> list[Condition]:
        """What keeps the modes of a factor decaying, or lasting, when its parameters get other values."""

    @abstractmethod
    def region_words(self, location: Location) -> str:
        """The words for where poles of this location lie, such as "in the left half-plane"."""

    # The initial- and final-value rules

    @property
    @abstractmethod
    def constant_pole(self) -> Scalar:
        """The pole whose mode is a constant. The final value is its coefficient."""

    @abstractmethod
    def initial_values(self, function: RationalFunction, count: int) -> list[Scalar]:
        """The first values that fix the start of the inverse transform, found without factoring."""
