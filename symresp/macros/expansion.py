"""`Macros`: the definitions in force, and the expansion of a text with them."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from symresp import limits
from symresp.errors import ParseError, WrongTypeError
from symresp.files import read_text
from symresp.macros.definitions import DEFINERS, Command, Defined, Macro
from symresp.macros.packages import PACKAGE_COMMANDS
from symresp.macros.placed import Placed
from symresp.macros.stream import MacroError, Stream, Token, spelled, tokens_of
from symresp.parsing.places import error_at

Report: TypeAlias = Callable[[ParseError], None]


class Macros:
    """An author's macros. Those of physics, siunitx and mathtools are known unless the author defines the name."""

    def __init__(self, defined: Defined | None = None) -> None:
        self.defined: Defined = dict(defined or {})
        self.is_kept: Callable[[str], bool] = lambda command: False  # such a command is never expanded

    def read(self, preamble: str) -> None:
        """Learn the definitions in a preamble or a .sty file. All else in it is passed over, and so are faults."""
        _Expansion(self, preamble, True, lambda error: None).run(expands=False)

    def expand(self, text: str, *, is_latex: bool = False, report: Report | None = None) -> Placed:
        """The text with its macros expanded, and without its comments and definitions. These are learnt.

        In a LaTeX document every % starts a comment. With `report`, a macro that fails is reported and left as it
        is; without it, the error is raised.
        """
        if "\\" not in text and not is_latex:
            return Placed.of(text)
        return _Expansion(self, text, is_latex, report).run(expands=True)


MacrosLike: TypeAlias = str | PathLike[str] | Macros | None


def macros_of(given: MacrosLike) -> Macros:
    """Fresh macros from the text of their definitions, from the path of a file, or from other macros."""
    if isinstance(given, Macros):
        return Macros(given.defined)
    macros = Macros()
    if isinstance(given, PathLike):
        macros.read(read_text(Path(given)))
    elif isinstance(given, str):
        if given.strip() and "\\" not in given:
            raise WrongTypeError(f"macros has no definition in it; for a file, give Path({given[:60]!r})")
        macros.read(given)
    elif given is not None:
        raise WrongTypeError(f"macros must be text or a Path, not {type(given).__name__}")
    return macros


@contextmanager
def expanding(macros: MacrosLike, *things: object) -> Iterator[list[object]]:
    """The things, of which each text has its macros expanded. Inside the block, errors point into the typed texts."""
    known = macros_of(macros)
    placed = [known.expand(thing) if isinstance(thing, str) else None for thing in things]
    with ExitStack() as stack:
        for text in placed:
            if text is not None and text.text != text.typed:
                stack.enter_context(text.placing_errors())
        yield [thing if text is None else text.text for thing, text in zip(things, placed)]


class _Expansion:
    def __init__(self, macros: Macros, text: str, is_latex: bool, report: Report | None) -> None:
        self._defined, self._is_kept, self._text, self._report = macros.defined, macros.is_kept, text, report
        self._stream = Stream(tokens_of(text, is_latex))
        self._output: list[Token] = []
        self._groups: list[Defined] = []  # for each open group, the definitions that it has replaced
        self._outermost = Token(" ", 0)  # the macro in the text that is being expanded
        self._output_before = 0
        self._written = 0  # by that macro, in tokens
        self._all_written = 0

    def run(self, expands: bool) -> Placed:
        stream = self._stream
        while stream:
            is_in_text = not stream.written
            token = stream.take()
            if not token.is_command or token.is_final:
                self._keep(token)
                continue
            if is_in_text:
                self._outermost, self._output_before, self._written = token, len(self._output), 0
            try:
                self._command(token, expands)
            except MacroError as error:
                self._fail(token, f"{token.text} {error}")
                self._output.append(token)
        return self._placed()

    def _fail(self, token: Token, problem: str) -> None:
        error = error_at(self._text, token.place, problem)
        if self._report is None:
            raise error from None
        self._report(error)

    def _keep(self, token: Token) -> None:
        if token.text in ("{", r"\begin"):
            self._groups.append({})
        elif token.text in ("}", r"\end") and self._groups:
            self._defined.update(self._groups.pop())
        self._output.append(token)

    def _command(self, token: Token, expands: bool) -> None:
        if token.text in DEFINERS:
            for name, macro in DEFINERS[token.text](self._stream, self._defined).items():
                if self._groups and name in self._defined and token.text not in (r"\gdef", r"\xdef"):
                    self._groups[-1].setdefault(name, self._defined[name])
                self._defined[name] = macro
        elif not expands:
            self._output.append(token)
        elif (command := self._meaning(token)) and not self._is_kept(token.text):
            self._write(command(self._stream, token.place))
        else:
            self._keep(token)

    def _meaning(self, token: Token) -> Command | None:
        if token.text not in (r"\begin", r"\end") or self._stream.ahead() != "{":
            command = self._defined.get(token.text) or PACKAGE_COMMANDS.get(token.text)
            is_reference = token.text.endswith("ref") and isinstance(command, Macro) and command.parameters
            return None if is_reference else command  # the name of \figref says more than its body
        name = self._stream.argument()
        command = self._defined.get(f"{token.text}{{{spelled(name)}}}")
        if command is None:
            end = name[-1].place + len(name[-1].text) if name and name[-1].is_typed else token.place
            self._stream.push([Token("{", name[0].place - name[0].is_typed if name else end), *name, Token("}", end)])
        return command

    def _write(self, tokens: list[Token]) -> None:
        size = 1 + sum(1 + len(token.text) // 10 for token in tokens)
        self._written += size
        self._all_written += size
        limits.EXPANSION.check(self._all_written)
        if self._written <= limits.MACRO_TOKENS.most:
            self._stream.push(tokens)
            return
        macro = self._outermost
        self._fail(macro, f"{macro.text} expands without end, or to more than {limits.MACRO_TOKENS.most:,} tokens")
        self._defined.pop(macro.text, None)
        self._stream.written.clear()
        self._output[self._output_before :] = [macro]

    def _placed(self) -> Placed:
        texts: list[str] = []
        places = array("q")
        after_word = False
        for text, place, is_typed, _ in self._output:
            if after_word and text[0].isalpha():  # or \omega and t would become \omegat
                texts.append(" ")
                places.append(place)
            texts.append(text)
            places.extend(range(place, place + len(text)) if is_typed else [place] * len(text))
            after_word = text[0] == "\\" and text[-1].isalpha()
        return Placed("".join(texts), self._text, places)
