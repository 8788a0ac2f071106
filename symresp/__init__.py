"""Exact closed-form responses of linear systems.

>>> import symresp as sr
>>> sr.tf("1/(s + 1)^2").step()
1 - (1 + t) e^(-t)
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.3.0"

if TYPE_CHECKING:
    import sympy

    from symresp.api.ask import ask
    from symresp.api.check import check
    from symresp.api.explain import explain
    from symresp.api.find import find
    from symresp.api.plot import plot
    from symresp.api.stored import from_json, to_json
    from symresp.circuits.circuit import circuit
    from symresp.control.bandwidth import bandwidth
    from symresp.control.canonical import canonical_form
    from symresp.control.damping import damp
    from symresp.control.margins import margin
    from symresp.control.nyquist import nyquist
    from symresp.control.placement import place
    from symresp.control.reachability import ctrb, obsv
    from symresp.control.root_locus import rlocus
    from symresp.control.steady_errors import error_constants
    from symresp.design.inner_products import inner, norm
    from symresp.design.metrics import step_info
    from symresp.design.tracking import pid, reduce, track
    from symresp.documents.proofreading import proofread
    from symresp.equations.jumps import jumps
    from symresp.equations.solving import solve
    from symresp.errors import ReadingWarning, SymrespError
    from symresp.export.code import code
    from symresp.export.typeset import latex
    from symresp.signals.factories import inverse_laplace, inverse_z, sequence, signal, singularity
    from symresp.signals.sequence import Sequence
    from symresp.signals.signal import Signal
    from symresp.systems.builders import feedback, tf, zpk
    from symresp.systems.laplace import laplace, ztransform
    from symresp.systems.matrices import ss
    from symresp.systems.sampled import c2d
    from symresp.systems.state_space import StateSpace
    from symresp.systems.transfer import TransferFunction
    from symresp.systems.value_theorems import final_value, initial_value_expansion

    n: sympy.Symbol
    s: sympy.Symbol
    t: sympy.Symbol
    z: sympy.Symbol

# A module loads when one of its names is first used, so that `symresp --help` loads no mathematics.
_HOMES = {
    "api.ask": ("ask",),
    "api.check": ("check",),
    "api.explain": ("explain",),
    "api.find": ("find",),
    "api.plot": ("plot",),
    "api.stored": ("from_json", "to_json"),
    "circuits.circuit": ("circuit",),
    "control.bandwidth": ("bandwidth",),
    "control.canonical": ("canonical_form",),
    "control.damping": ("damp",),
    "control.margins": ("margin",),
    "control.nyquist": ("nyquist",),
    "control.placement": ("place",),
    "control.reachability": ("ctrb", "obsv"),
    "control.root_locus": ("rlocus",),
    "control.steady_errors": ("error_constants",),
    "design.inner_products": ("inner", "norm"),
    "design.metrics": ("step_info",),
    "design.tracking": ("pid", "reduce", "track"),
    "documents.proofreading": ("proofread",),
    "errors": ("ReadingWarning", "SymrespError"),
    "export.code": ("code",),
    "export.typeset": ("latex",),
    "signals.factories": ("inverse_laplace", "inverse_z", "sequence", "signal", "singularity"),
    "signals.sequence": ("Sequence",),
    "systems.sampled": ("c2d",),
    "signals.signal": ("Signal",),
    "printing.writers.to_sympy": ("n", "s", "t", "z"),
    "systems.builders": ("feedback", "tf", "zpk"),
    "systems.laplace": ("laplace", "ztransform"),
    "systems.matrices": ("ss",),
    "equations.jumps": ("jumps",),
    "equations.solving": ("solve",),
    "systems.value_theorems": ("final_value", "initial_value_expansion"),
    "systems.state_space": ("StateSpace",),
    "systems.transfer": ("TransferFunction",),
}

__all__ = [
    "Signal", "StateSpace", "SymrespError", "TransferFunction", "check", "code", "explain", "feedback",
    "final_value", "from_json", "initial_value_expansion", "inner", "inverse_laplace", "jumps", "laplace", "latex",
    "norm", "pid", "plot", "reduce", "s", "signal", "singularity", "solve", "ss", "step_info", "t", "tf",
    "to_json", "track", "zpk", "Sequence", "c2d", "inverse_z", "n", "sequence", "z", "ztransform", "ReadingWarning",
    "bandwidth", "canonical_form", "ctrb", "damp", "error_constants", "margin", "nyquist", "obsv", "place", "rlocus",
    "circuit",
    "ask", "find",
    "proofread",
]  # fmt: skip


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(f"symresp.{home}"), name)
            return globals()[name]
    raise AttributeError(f"module 'symresp' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
