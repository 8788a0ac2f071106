"""How parameters are named: Greek letters, subscripts, and spellings that mean the same name."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from symresp.errors import InvalidError

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η",
    "theta": "θ", "iota": "ι", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π",
    "rho": "ρ", "sigma": "σ", "tau": "τ", "upsilon": "υ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω",
    "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Xi": "Ξ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω",
}  # fmt: skip
GREEK_WORDS = "|".join(sorted(GREEK, key=len, reverse=True))
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥ"

_SPELLED = str.maketrans({letter: word for word, letter in GREEK.items()})
_FONT = re.compile(r"\\((text|math)(rm|it|bf|sf|tt)|text|operatorname|rm)(?![A-Za-z])\s*")
_PARTS = re.compile(rf"({GREEK_WORDS}|[A-Za-z]+?)(?:_(\w+)|(\d+))?")
_SHORT = re.compile(rf"({GREEK_WORDS}|[A-Z])([a-z]{{1,3}}\d*)|([a-z])([A-Za-z]\d*)")


@lru_cache(maxsize=4096)
def canonical(name: str) -> str:
    """The one ASCII spelling of a name: ωₙ and \\omega_{n} become omega_n."""
    if name.isascii() and name.isalnum():
        return name
    name = unicodedata.normalize("NFKC", re.sub(f"_?([{SUBSCRIPTS}]+)", r"_\1", name))
    return re.sub(r"[\\{}]", "", _FONT.sub("", name)).translate(_SPELLED)


def alias(name: str) -> str:
    """A key that x1 and x_1 share, as they look alike in print."""
    return name.replace("_", "")


def resolve(name: str, known: Iterable[str]) -> str:
    """The known name that this spelling means, or else its canonical form."""
    name = canonical(name)
    key = alias(name)
    candidates = sorted(other for other in known if other[:1] == name[:1] and alias(other) == key)
    return name if name in candidates or not candidates else candidates[0]


def variable_named(letter: object) -> str:
    """The name of a variable, which is one Latin or Greek letter that is no constant."""
    name = canonical(str(letter))
    is_letter = name in GREEK or (len(name) == 1 and name.isascii() and name.isalpha())
    if not is_letter or name in ("e", "j", "pi"):
        raise InvalidError(f"a variable must be one letter other than e, j and π, not {letter!r}")
    return name


def stem_and_subscript(name: str) -> tuple[str, str]:
    """Split a name such as omega_n, R1 or Kp into its stem and its subscript."""
    if name not in GREEK and name != "eps" and (short := _SHORT.fullmatch(name)):
        return short[1] or short[3], short[2] or short[4]
    parts = _PARTS.fullmatch(name)
    return (parts[1], parts[2] or parts[3] or "") if parts else (name, "")
