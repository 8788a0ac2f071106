"""The errors that symresp raises. Each is also the built-in that a caller would expect."""


class SymrespError(Exception):
    """Base of every error that symresp raises."""


class InvalidError(SymrespError, ValueError):
    """The input has no meaning, or what is asked for does not exist."""


class ParseError(InvalidError):
    """Text is malformed or has more than one reading.

    `position` is the index of the place in the text that was `typed`. `reason` is the message without that place.
    """

    def __init__(self, message: str, position: int | None = None, typed: str = "", reason: str = "") -> None:
        super().__init__(message)
        self.position = position
        self.typed = typed
        self.reason = reason or message


class UndefinedError(InvalidError, ZeroDivisionError):
    """Something is divided by zero."""


class UnsupportedError(SymrespError, ValueError):
    """The input has a meaning, but lies outside the class of problems that symresp solves."""


class UndecidableError(SymrespError, ValueError):
    """The answer depends on a sign or an identity that could be neither proved nor refuted."""


class LimitError(SymrespError, ValueError):
    """The input is larger than a limit in `symresp.limits`."""


class WrongTypeError(SymrespError, TypeError, ValueError):
    """An argument is of a kind that cannot stand there."""


class FileError(SymrespError, OSError):
    """A file cannot be read or written."""


class ReadingWarning(UserWarning):
    """Text has two plausible readings. The message shows the one that was taken and the other."""
