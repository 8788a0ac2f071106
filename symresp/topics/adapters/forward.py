"""The Laplace transform of a function of time, or the z-transform of a sequence."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.model.wrapper import model_of
from symresp.parsing.kinds import kind_of
from symresp.printing.display import Named, Printable
from symresp.printing.style import Style
from symresp.reading.arguments import Expression
from symresp.signals.factories import signal
from symresp.signals.signal import wrapped
from symresp.syntax.letters import Letters
from symresp.systems.laplace import TransformResult, laplace, ztransform
from symresp.topics.stating import stated_values
from symresp.topics.topic import Data, Topic
from symresp.topics.values import with_values
from symresp.topics.vocabularies.transforms import FORWARD

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution
    from symresp.plots.figure import Figure


@dataclass(frozen=True, kw_only=True)
class Forward(Topic[TransformResult]):
    period: Expression | None = None

    words = FORWARD

    @cached_property
    def _symbolic(self) -> TransformResult:
        if self.period is not None:
            return laplace(signal(self.source, assume=self.assume).periodic(self.period))
        transform = ztransform if kind_of(self.source).discrete else laplace
        return transform(self.source, assume=self.assume)

    @property
    def label(self) -> str:
        return Letters(model_of(self.result).context.names).fresh("F", "G", "X")

    def understood(self) -> list[Printable]:
        y = model_of(self._symbolic).signal
        return [Named(Letters(y.context.names).fresh("f", "g", "x"), wrapped(y)), *stated_values(self.values)]

    def solve(self) -> TransformResult:
        return with_values(self.values, self._symbolic)[0]

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.checking.families.unknowns import Unknowns
        from symresp.topics.quantities.signals import SignalNames

        unknowns = Unknowns({"f": model_of(self.result).signal})
        return SignalNames(
            unknowns, kind or "transform", self.assume, is_named=False, is_stated=kind != "signal"
        ).finished()

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.problems import of_forward_transform

        return of_forward_transform(model_of(self.result))

    def plotted(self) -> Mapping[str, object]:
        return {"f": wrapped(model_of(self.result).signal)}

    def figure(self, style: Style, until: Expression | None = None) -> Figure:
        """The style's name is that of the transform, and not of the curve."""
        return super().figure(style.but(name=None), until)

    def data(self, style: Style) -> Data:
        from symresp.export.stored_analyses import write_forward

        return write_forward(self.result)

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> TransformResult:
        from symresp.export.stored_analyses import read_forward

        return read_forward(data)
