"""The input of a system."""

from __future__ import annotations

import re
from dataclasses import dataclass

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.model.waveform import Waveform
from symresp.model.wrapper import Wrapper, model_of
from symresp.reading.periodic import read_function
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar

STANDARD_INPUTS = {"impulse": 0, "step": 1, "ramp": 2}  # the γ of each as a singularity function
_NAMED = re.compile(r"\s*(?:an? )?(?:unit[ -])?(impulse|step|ramp)(?: input| function)?\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Input:
    """An input: its transform, how far that holds, and its waveform if it was written as a function of time."""

    transform: Transform
    until: Scalar | None = None
    wave: Waveform | None = None

    @staticmethod
    def read(value: object, scope: Scope) -> Input:
        """A signal, a function of time, the name of a standard input, or None for no input."""
        if isinstance(value, str) and (name := _NAMED.fullmatch(value)):
            return Input(Transform.of(scope.base.standard_input(STANDARD_INPUTS[name[1].lower()])))
        model = model_of(value) if isinstance(value, Wrapper) else None
        if isinstance(model, ExactSignal):
            scope.include(model.context)
            return Input(model.transform, model.until)
        wave = read_function(0 if value is None else value, scope)
        if isinstance(wave, Transform):
            return Input(wave)
        return Input(Transform(wave.transform(scope.base)), None, wave)

    def before_zero(self, count: int) -> list[Scalar]:
        """The value and the derivatives at 0⁻."""
        if self.wave is None:
            return [fmpq(0)] * count
        return self.wave.before_zero(count)

    @property
    def has_past(self) -> bool:
        """Whether it is said not to be zero before the start."""
        return self.wave is not None and self.wave.has_past and bool(self.wave.lasting)

    @property
    def forcing(self) -> tuple[RationalFunction, ...]:
        return tuple(self.transform.top.terms.values())
