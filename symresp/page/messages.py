"""Messages in the terms of the page. The package words them for Python and the command line."""

from __future__ import annotations

import re

from symresp.errors import SymrespError
from symresp.page.controls import title_of
from symresp.topics.entry import OptionError
from symresp.topics.registry import all_options

_IN_PROBLEM = "in the problem, as in “where a = 2”"
_AS_EQUATIONS = "write all into the problem, clear “input”, and leave “question” at its default"
_QUESTIONS = {
    "c2d": "sample",
    "inverse_laplace": "transform",
    "inverse_z": "transform",
    "jumps": "jumps",
    "margin": "margin",
    "nyquist": "nyquist",
    "signal": "signal",
    "solve": "equation",
    "step_info": "metrics",
    "ztransform": "signal",
}
_OPTION = rf"\b({'|'.join(name for name in all_options() if len(name) > 1)})"
_REWORDED = (
    (
        r"; use solve\(\) for more",
        f"; for others, {_AS_EQUATIONS}",
    ),
    (
        r"; name them with output= and input=",
        f"; for other equations, {_AS_EQUATIONS}",
    ),
    (r"; give it with subs\(\) or --set, or add", "; add"),
    (r"use subs\(\) or --set for that, and assume", f"write that {_IN_PROBLEM}, and use “assume”"),
    (r"rename it with subs\(\)", "give it another letter"),
    (r"(see \.condition, or )?(give [^;]*?) with subs\(\)( or --set)?( first)?", rf"\2 {_IN_PROBLEM}"),
    (r"(derive it with|give) until=T \(--until\)(, or cut it off .*)?", "give an end T in “until”"),
    (r"give variable=\"x\"", "type x in “variable”"),
    (r"; for one of them, give kind=\"particular\"", "; for one of them, write y_p = …"),
    (r"give the equation to tf\(\) for its system", "type an input in “input”"),
    (r"give explain\(\) (its|the) equations", r"type \1 equations as the problem"),
    (r"pass them to its response\(\)", "type them in “input” and “initial”"),
    (r"as with feedback\(\)", "by writing its closed loop"),
    (r"call cancel\(\) first", "cancel them in the problem"),
    (r"; cancel\(\) removes them", ""),
    (r"use \(1/G\)\.stability\(\)", "choose “Stability”"),
    (r"list its terms with x\[:k\] or --at", "ask for the sequence itself"),
    (r"; (print the result itself|use tf\(\)|use convolve\(\) of the signal|for PI, use track\(.*)", ""),
    (r"(; to read a file, give its|\. A file needs a) Path", ". The page opens no files, so paste the text"),
    (r"give tf\(model\)", "type that as the problem"),
    (r"goes to response\(\) or solve\(\) as text", "goes into “input” or into an equation"),
    (r"use pid\(\)", "switch on “pid”"),
    (r"\bpid\(\)", "a PID controller"),
    (r"\bin cases\(\)", "in a table of cases"),
    (r" in poles\(\), zeros\(\), kappa\(\) and mu\(\)", " in a list of roots"),
    (r"match_steady_state=False", "no in “match steady state”"),
    (_OPTION + r"='([^']*)'", r"\2 in “\1”"),
    (_OPTION + r"=(-?\d+)", r"\2 in “\1”"),
    (_OPTION + r"=(?![\w=(])", r"“\1”"),
    *((rf"\b{function}\(\)", f"the question “{key}”") for function, key in _QUESTIONS.items()),
)


def reworded(message: str) -> str:
    """The message, with boxes and choices of the page in place of functions, arguments and flags."""
    for pattern, replacement in _REWORDED:
        message = re.sub(pattern, replacement, message)
    return message


def message_of(error: SymrespError) -> str:
    """What the page says of an error."""
    if isinstance(error, OptionError):
        return error.spelled(lambda name: f"“{title_of(name)}”")
    return reworded(str(error))
