"""What a macro is, and the commands that define one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from symresp.macros.stream import MacroError, Stream, Token, Tokens, spelled, tokens_of

Command: TypeAlias = Callable[[Stream, int], list[Token]]  # takes its arguments; what it writes gets the place


def filled(body: Tokens, arguments: Sequence[Tokens], place: int) -> list[Token]:
    """The body of a macro with its arguments in place of #1, #2, …."""
    written: list[Token] = []
    for token in body:
        text = token.text
        if text[0] == "#" and text[1:].isdigit() and 0 < int(text[1]) <= len(arguments):
            written += arguments[int(text[1]) - 1]
        else:
            written.append(Token(text.replace("##", "#"), place, False, token.is_final))
    return written


class Parameter(NamedTuple):
    """One argument of a macro."""

    default: Tokens | None = None  # set if it is optional, in square brackets
    delimiter: tuple[str, ...] = ()  # what ends it, in a \def


@dataclass(frozen=True)
class Macro:
    """An author's command."""

    body: Tokens
    parameters: tuple[Parameter, ...] = ()
    opening: tuple[str, ...] = ()  # what a \def wants before its first argument

    def __call__(self, stream: Stream, place: int) -> list[Token]:
        if not all(map(stream.accept, self.opening)):
            raise MacroError(f"must be followed by {''.join(self.opening)}")
        return filled(self.body, [_argument(stream, parameter, place) for parameter in self.parameters], place)


def _argument(stream: Stream, parameter: Parameter, place: int) -> Tokens:
    if parameter.default is not None:
        given = stream.option()
        return filled(parameter.default, (), place) if given is None else given
    return stream.delimited(parameter.delimiter) if parameter.delimiter else stream.argument()


@dataclass(frozen=True)
class Paired:
    """An argument between two brackets. A star or a size changes only how tall they are."""

    left: str
    right: str

    def __call__(self, stream: Stream, place: int) -> list[Token]:
        stream.accept("*")
        stream.option()
        return filled(tokens_of(f"{self.left} #1 {self.right}"), [stream.argument()], place)


Defined: TypeAlias = dict[str, Command]


def _name(stream: Stream) -> str:
    stream.accept("*")
    return spelled(stream.argument()).strip()


def _parameters(stream: Stream) -> tuple[Parameter, ...]:
    count = spelled(stream.option() or ()).strip() or "0"
    if len(count) != 1 or count not in "0123456789":
        raise MacroError("takes a number of arguments from 0 to 9")
    default = stream.option()
    return tuple(Parameter(None if index else default) for index in range(int(count)))


def _newcommand(stream: Stream, known: Mapping[str, Command]) -> Defined:
    name, parameters = _name(stream), _parameters(stream)
    return {name: Macro(stream.argument(), parameters)}


def _providecommand(stream: Stream, known: Mapping[str, Command]) -> Defined:
    return {name: macro for name, macro in _newcommand(stream, known).items() if name not in known}


def _def(stream: Stream, known: Mapping[str, Command]) -> Defined:
    name = spelled(stream.argument())
    delimiters: list[list[str]] = [[]]
    while (token := stream.take_character()).text != "{":
        if token.text[0] == "#":
            delimiters.append([])
        elif not token.text.isspace():
            delimiters[-1].append(token.text)
    parameters = tuple(Parameter(delimiter=tuple(delimiter)) for delimiter in delimiters[1:])
    return {name: Macro(stream.until("}"), parameters, tuple(delimiters[0]))}


def _let(stream: Stream, known: Mapping[str, Command]) -> Defined:
    name = spelled(stream.argument())
    stream.accept("=")
    while (token := stream.take_character()).text.isspace():
        pass
    return {name: known.get(token.text) or Macro([token._replace(is_final=True)])}


def _operator(stream: Stream, known: Mapping[str, Command]) -> Defined:
    name = _name(stream)
    return {name: Macro([*tokens_of(r"\operatorname{"), *stream.argument(), *tokens_of("}")])}


def _paired_delimiter(stream: Stream, known: Mapping[str, Command]) -> Defined:
    return {_name(stream): Paired(spelled(stream.argument()), spelled(stream.argument()))}


def _document_command(stream: Stream, known: Mapping[str, Command]) -> Defined:
    """One with other arguments than m and O{…} stays undefined, and is refused where it is used."""
    name, specification, body = _name(stream), Stream(stream.argument()), stream.argument()
    parameters = []
    while specification.ahead():
        letter = spelled(specification.argument())
        if letter not in ("m", "O"):
            return {}
        parameters.append(Parameter(specification.argument() if letter == "O" else None))
    return {name: Macro(body, tuple(parameters))}


def _newenvironment(stream: Stream, known: Mapping[str, Command]) -> Defined:
    """Only one that wraps mathematics is expanded. The names of the others tell what a document's parts are."""
    name, parameters = _name(stream), _parameters(stream)
    opening, closing = stream.argument(), stream.argument()
    if not any(word in spelled(opening) for word in ("matrix", "{array", "cases", "{align", "{equation", "\\[")):
        return {}
    return {f"\\begin{{{name}}}": Macro(opening, parameters), f"\\end{{{name}}}": Macro(closing)}


DEFINERS: dict[str, Callable[[Stream, Mapping[str, Command]], Defined]] = {
    **dict.fromkeys((r"\newcommand", r"\renewcommand", r"\DeclareRobustCommand"), _newcommand),
    **dict.fromkeys((r"\def", r"\gdef", r"\edef", r"\xdef"), _def),
    **dict.fromkeys((r"\NewDocumentCommand", r"\RenewDocumentCommand", r"\DeclareDocumentCommand"), _document_command),
    **dict.fromkeys((r"\newenvironment", r"\renewenvironment"), _newenvironment),
    r"\providecommand": _providecommand,
    r"\let": _let,
    r"\DeclareMathOperator": _operator,
    r"\DeclarePairedDelimiter": _paired_delimiter,
}
