"""The lines of a generated function in each language, as templates."""

from __future__ import annotations

from dataclasses import dataclass

from symresp.errors import InvalidError
from symresp.export import guard_sources, inverse_sources, recurrence_sources
from symresp.export.expressions import MATLAB, PYTHON, C, Dialect


@dataclass(frozen=True)
class Language:
    """The templates of the lines of a generated function in one language."""

    dialect: Dialect
    file: str  # the function, and the helper if it needs one
    function: str
    helper: str
    recurrence: str  # the helper of a sequence
    comment: str
    parameter: str
    first_branch: str
    next_branch: str
    empty_branch: str
    no_branch: str  # ends the branches
    start: str
    add: str
    started: str  # the conditions of `add`
    early: str
    late: str
    row: str  # of the helper's factors
    row_gap: str
    has_ragged_rows: bool
    inverse: str
    real_part: str
    beyond: str
    guard: str  # the function that the user calls, where digits may be lost
    guarded_file: str
    nudge: tuple[str, str]  # the lines before and after one delay's term


_PYTHON = Language(
    dialect=PYTHON,
    file="import numpy as np\n\n\n{function}\n{helper}",
    function="def {name}({time}{parameters}):\n{notes}\n"
    "    {time} = np.asarray({time}, dtype=float)\n    value = np.zeros({time}.shape)\n{body}    return value[()]",
    guard=guard_sources.PYTHON,
    nudge=("{before} = value", "value = value + {nudge} * np.abs(value - {before})"),
    guarded_file="import numpy as np\n\n\n{guard}\n\n{function}\n{helper}",
    helper=inverse_sources.PYTHON + "\n",
    recurrence=recurrence_sources.PYTHON,
    comment="# {}",
    parameter=", {}",
    first_branch="if {}:",
    next_branch="elif {}:",
    empty_branch="pass",
    no_branch="else:\n    value = value + np.nan",
    start="elapsed = np.maximum({}, 0.0)",
    add="value = value + {condition} * ({term})",
    started="({time} >= {delay})",
    early="({time} >= {delay}) * (elapsed < {switch})",
    late="(elapsed >= {switch})",
    row="[{}]",
    row_gap=", ",
    has_ragged_rows=True,
    inverse="{name}(elapsed, [{numerator}], [{factors}], [{powers}])",
    real_part="{}.real",
    beyond="value = np.where({time} > {end}, np.nan, value)",
)
_MATLAB = Language(
    dialect=MATLAB,
    file="{function}\n{helper}",
    function="function value = {name}({time}{parameters})\n{notes}\n    value = zeros(size({time}));\n{body}end",
    guard=guard_sources.MATLAB,
    nudge=("{before} = value;", "value = value + {nudge} * abs(value - {before});"),
    guarded_file="{guard}\n{function}\n{helper}",
    helper=inverse_sources.MATLAB + "\n",
    recurrence=recurrence_sources.MATLAB,
    comment="% {}",
    parameter=", {}",
    first_branch="if {}",
    next_branch="elseif {}",
    empty_branch="",
    no_branch="else\n    value = value + NaN;\nend",
    start="elapsed = max({}, 0);",
    add="value = value + {condition} .* ({term});",
    started="({time} >= {delay})",
    early="({time} >= {delay} & elapsed < {switch})",
    late="(elapsed >= {switch})",
    row="{}",
    row_gap="; ",
    has_ragged_rows=False,
    inverse="{name}(elapsed, [{numerator}], [{factors}], [{powers}])",
    real_part="real({})",
    beyond="value({time} > {end}) = NaN;",
)
_C = Language(
    dialect=C,
    file="#include <math.h>\n{helper}\n{function}\n",
    function="double {name}(double {time}{parameters})\n{{\n{notes}\n"
    "    double value = 0.0, elapsed = {time};\n    (void)elapsed;\n{body}    return value;\n}}",
    guard=guard_sources.C,
    nudge=("{{ double {before} = value;", "value += {nudge} * fabs(value - {before}); }}"),
    guarded_file="#include <math.h>\n{helper}\nstatic {function}\n\n{guard}",
    helper=inverse_sources.C,
    recurrence=recurrence_sources.C,
    comment="// {}",
    parameter=", double {}",
    first_branch="if ({}) {{",
    next_branch="}} else if ({}) {{",
    empty_branch="",
    no_branch="} else {\n    value = NAN;\n}",
    start="elapsed = {};",
    add="if ({condition}) value += {term};",
    started="elapsed >= 0.0",
    early="elapsed >= 0.0 && elapsed < {switch}",
    late="elapsed >= {switch}",
    row="{{{}}}",
    row_gap=", ",
    has_ragged_rows=False,
    inverse="{name}(elapsed, {length}, (double[]){{{numerator}}},\n"
    "    {count}, {width}, (double[][{width}]){{{factors}}}, (int[]){{{powers}}})",
    real_part="{}",
    beyond="if ({time} > {end}) value = NAN;",
)
_BY_NAME = {"python": _PYTHON, "numpy": _PYTHON, "py": _PYTHON, "matlab": _MATLAB, "octave": _MATLAB, "c": _C}


def language_named(name: object) -> Language:
    """The language with this name. Raises if there is none."""
    language = _BY_NAME.get(str(name).lower())
    if language is None:
        raise InvalidError(f"the language must be python, matlab, octave or c, not {name!r}")
    return language
