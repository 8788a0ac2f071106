"""What each character, word and LaTeX command stands for."""

from __future__ import annotations

import unicodedata
from typing import Literal, NamedTuple

from symresp.syntax.names import GREEK

Kind = Literal[
    "number", "word", "symbol", "sign", "operator", "caret", "underscore", "prime", "suffix", "relation", "link",
    "open", "close", "bar", "row", "tab", "stop", "fraction", "over", "accent", "integral", "sum", "member", "end",
]  # fmt: skip
ENDS_OPERAND = ("number", "word", "symbol", "close", "prime", "suffix", "bar")
Font = Literal["", "upright", "prose", "script", "vector"]


class Meaning(NamedTuple):
    kind: Kind
    text: str


def _each(kind: Kind, texts: str) -> dict[str, Meaning]:
    return {text: Meaning(kind, text) for text in texts.split()}


def all_of(spellings: str, kind: Kind, text: str) -> dict[str, Meaning]:
    """Give several spellings, parted by spaces, one meaning."""
    return dict.fromkeys(spellings.split(), Meaning(kind, text))


_STYLED_LETTERS = {chr(code): unicodedata.normalize("NFKC", chr(code))[0] for code in range(0x1D400, 0x1D800)}
_LOOKALIKES = {
    "-": "−–—‐‑‒﹣－", "*": "·⋅×•∙✕", "/": "÷⁄∕", "'": "′’‘`´ʹ", '"': "″”“", "^": "ˆ", "°": "º˚", "≥": "⩾≧", "≤": "⩽≦",
    "Σ": "∑", "μ": "µ", "φ": "ϕ", "θ": "ϑ", "ε": "ϵ", "Ω": "\u2126", "e": "ℯⅇ", "j": "ⅈⅉ", "h": "ℎ", "H": "ℋ",
    "d": "ⅆ∂", "(": "（", ")": "）", "+": "＋", "=": "＝", ",": "，", "≈": "≃≅", "ℒ": "𝓛𝔏£", "𝒵": "𝒵𝓩",
    "⋆": "★⊛", "…": "⋯", "R": "ℝ", "C": "ℂ", "N": "ℕ", "Z": "ℤ", "Δ": "∆",
}  # fmt: skip
# One character for one, so that every place in the text stays what it was.
CHARACTERS = str.maketrans(_STYLED_LETTERS | {odd: plain for plain, odds in _LOOKALIKES.items() for odd in odds})

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵗˢⁿᵃᵇʲˣᵏᵀ˙"
LOWERED = "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥ₊₋"
VULGAR_FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
DOTTED_LETTERS = "ẋẏżẇṙḣṗḟẍÿẅü"
DOTS = {"\u0307": "'", "\u0308": "''", "\u20db": "'''"}
INVISIBLE = "\ufeff\u200b\u200c\u200d\u2060\u2061\u2062\u2063\u20d7"
FROM_REST = "from rest"
MODULES = ("np.", "numpy.", "math.", "sp.", "sympy.", "sym.")

MARKS: dict[str, Meaning] = {
    **_each("sign", "+ -"), **_each("operator", "* / ∗ ⋆"), **_each("relation", "= < > ≤ ≥ ≠ ≈"),
    **_each("open", "( [ {"), **_each("close", ") ] }"), **_each("link", ", ;"), **_each("suffix", "! °"),
    **_each("symbol", "∞ √ ℒ 𝒵 …"),
    **all_of("^ ** .^ @@", "caret", "^"), **all_of("== :=", "relation", "="), **all_of("!= <> ~=", "relation", "≠"),
    **all_of("&& ∧", "link", "and"), **all_of("|| ∨", "link", "or"), **all_of(": ..", "link", ":"),
    "<=": Meaning("relation", "≤"), ">=": Meaning("relation", "≥"), ".*": Meaning("operator", "*"),
    "./": Meaning("operator", "/"), "_": Meaning("underscore", "_"), "'": Meaning("prime", "'"),
    '"': Meaning("prime", "''"), "‴": Meaning("prime", "'''"), "⁗": Meaning("prime", "''''"),
    "|": Meaning("bar", "|"), "&": Meaning("tab", "&"), ".": Meaning("stop", "."), "...": Meaning("symbol", "…"),
    "∫": Meaning("integral", "∫"), "Σ": Meaning("sum", "Σ"), "∈": Meaning("member", "in"), "∀": Meaning("link", "for"),
    "∇": Meaning("word", "∇"), "ℜ": Meaning("word", "Re"),
    "%e": Meaning("word", "e"), "%pi": Meaning("word", "π"), "%i": Meaning("word", "j"),
    "{,}": Meaning("link", ","), "&lt;": Meaning("relation", "<"), "&gt;": Meaning("relation", ">"),
    "&amp;": Meaning("tab", "&"),
}  # fmt: skip

WORDS: dict[str, Meaning] = {
    **all_of("for if when For If When", "link", "for"), **all_of("otherwise else elsewhere", "link", "otherwise"),
    **_each("link", "and or then"), **all_of("with where given With Where Solve solve Given ROC", "link", ";"),
    **all_of("Consider consider Let let Suppose suppose Assume assume assuming satisfying exactly", "link", ";"),
    **all_of("Thus thus Hence hence Therefore therefore", "link", ";"), "arbitrary": Meaning("member", "constants"),
    **_each("member", "in on"), **all_of("oo inf Inf infinity Infinity", "symbol", "∞"),
    **all_of("True true", "symbol", "true"), "deg": Meaning("suffix", "°"), "zero": Meaning("number", "0"),
}  # fmt: skip
PHRASES: dict[str, Meaning] = {
    "for all": Meaning("link", "for"),
    "distinct roots": Meaning("symbol", "true"),
    **dict.fromkeys(
        ("subject to", "such that", "the initial conditions", "the initial condition", "initial conditions",
         "initial condition", "the initial value problem", "boundary conditions", "the boundary conditions",
         "the boundary value problem", "the equation", "the differential equation", "the difference equation",
         "the recurrence", "the recurrence relation", "the system", "the IVP", "the ODE", "given that"),
        Meaning("link", ";"),
    ),
    **dict.fromkeys(
        ("from rest", "at rest", "initially at rest", "starting from rest", "zero initial conditions"),
        Meaning("link", FROM_REST),
    ),
    **dict.fromkeys(
        ("are constants", "are arbitrary constants", "are arbitrary", "is a constant", "is an arbitrary constant",
         "is arbitrary", "arbitrary constants"),
        Meaning("member", "constants"),
    ),
}  # fmt: skip

LETTER_COMMANDS = {
    **GREEK, "varepsilon": "ε", "vartheta": "θ", "varphi": "φ", "varrho": "ρ", "jmath": "j", "imath": "j", "ell": "l",
    "nabla": "∇", "partial": "d", "ohm": "Ω", "upmu": "μ", "micro": "μ",
}  # fmt: skip
FUNCTION_COMMANDS = frozenset(
    "exp sin cos tan sinh cosh tanh ln log arctan arcsin arccos sqrt sgn sec csc cot coth Re max".split()
)
COMMANDS: dict[str, Meaning] = {
    **all_of("cdot times", "operator", "*"), **all_of("star circledast", "operator", "⋆"),
    **all_of("le leq leqslant leqq", "relation", "≤"), **all_of("ge geq geqslant geqq", "relation", "≥"),
    **all_of("ne neq not=", "relation", "≠"), **all_of("approx simeq", "relation", "≈"),
    **all_of("equiv coloneqq triangleq", "relation", "="), **all_of("land wedge", "link", "and"),
    **all_of("lor vee", "link", "or"), **all_of("circ degree", "suffix", "°"),
    **all_of("vert lvert rvert mid", "bar", "|"),
    **all_of("frac dfrac tfrac cfrac nicefrac sfrac xfrac", "fraction", "/"), **all_of("\\ cr newline", "row", ";"),
    **all_of("binom dbinom tbinom", "fraction", "choose"), **all_of("dots ldots cdots", "symbol", "…"),
    **all_of("{ lbrace", "open", "\\{"), **all_of("} rbrace", "close", "\\}"),
    **all_of("laplace Laplace", "symbol", "ℒ"),
    "ast": MARKS["∗"], "div": MARKS["/"], "lt": MARKS["<"], "gt": MARKS[">"], "infty": MARKS["∞"], "sum": MARKS["Σ"],
    "int": MARKS["∫"], "in": MARKS["∈"], "forall": MARKS["∀"], "prime": MARKS["'"], "colon": MARKS[":"],
    "lbrack": MARKS["["], "rbrack": MARKS["]"], "amp": MARKS["&"], "top": Meaning("word", "T"),
    "bmod": Meaning("operator", "mod"),
    "over": Meaning("over", "/"), "choose": Meaning("over", "choose"), "dot": Meaning("accent", "'"),
    "ddot": Meaning("accent", "''"), "dddot": Meaning("accent", "'''"), "ddddot": Meaning("accent", "''''"),
}  # fmt: skip

# These are dropped: a space, a wide space, the size of a bracket, a style, a font for the next group, a font
# from here on, and commands whose group is not mathematics.
SPACES = frozenset([*",;:! >", "\n", "enspace", "thinspace", "medspace", "thickspace", "negthinspace", "space"])
WIDE_SPACES = frozenset([*"()[]", "quad", "qquad", "hfill", "eqno"])
SIZES = frozenset(
    [size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")]
    + ["left", "right", "middle"]
)
STYLES = frozenset(
    "displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits nonumber notag dst ds strut mathstrut "
    "tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge allowbreak nobreak displaybreak "
    "noindent centering relax protect square blacksquare qed qedhere checkmark".split()
)
FONTS: dict[str, Font] = {
    **dict.fromkeys(("mathit", "mathsf", "mathbb", "mathnormal", "boxed", "ensuremath", "textit", "mathop"), ""),
    **dict.fromkeys(("mathrm", "unit", "si"), "upright"),
    **dict.fromkeys(("text", "textrm", "textnormal", "mbox", "hbox", "operatorname", "operatorname*"), "prose"),
    **dict.fromkeys(("mathcal", "mathscr", "mathfrak"), "script"),
    **dict.fromkeys(("vec", "mathbf", "boldsymbol", "bm", "textbf", "overrightarrow", "pmb"), "vector"),
}
FONT_SWITCHES: dict[str, Font] = {"rm": "upright", "it": "", "cal": "script", "scr": "script", "bf": "vector"}
SCRIPT_LETTERS = {"L": "ℒ", "Z": "𝒵"}
WITHOUT_CONTENT = frozenset("phantom hphantom vphantom hspace hspace* vspace label tag tag* color textcolor".split())

# What an environment is: the rows of a matrix, the pieces of a function, lines, or whichever its brackets say.
ENVIRONMENTS = {
    **dict.fromkeys("bmatrix pmatrix Bmatrix bsmallmatrix psmallmatrix".split(), "matrix"),
    **dict.fromkeys("cases dcases rcases".split(), "cases"),
    **dict.fromkeys("matrix smallmatrix".split(), "grid"),
    "array": "array",
    **dict.fromkeys(
        "aligned align alignat alignedat equation eqnarray gather gathered split multline".split(), "lines"
    ),
}
WITH_COLUMNS = ("array", "alignat", "alignedat")  # their first group describes the columns
