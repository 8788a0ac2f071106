"""Reading text files however they were saved, and writing files whole or not at all."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Mapping
from pathlib import Path

from symresp.errors import FileError, InvalidError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LARGEST = 50_000_000  # bytes


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    if data[:200].count(0) > len(data[:200]) // 4:
        return ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252"]


def _is_mostly_utf8(data: bytes) -> bool:
    """So that one stray byte does not garble every accent."""
    wide = [c for c in data.decode("utf-8", "replace") if c > "\x7f"]
    return wide.count("\ufffd") * 2 < len(wide)


def _lines_of(text: str) -> str:
    return re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def read_bytes(path: Path) -> bytes:
    """The contents of a file. Raises if it cannot be read or is very large."""
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST + 1)
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > _LARGEST:
        raise InvalidError(f"{path} is larger than {_LARGEST // 10**6} MB")
    return data


def read_text(path: Path, encoding: str | None = None) -> str:
    """The text of a file, in whatever encoding it was saved. Lines end in \\n."""
    return decoded(read_bytes(path), path, encoding)


def decoded(data: bytes, path: Path, encoding: str | None = None, allow_damage: bool = False) -> str:
    """The text of a file's bytes: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.

    With `allow_damage`, bytes that are no text become U+FFFD, as long as most lines have none.
    """
    for candidate in [encoding] if encoding else _encodings(data):
        try:
            text = data.decode(candidate, "replace" if candidate == "utf-8" and _is_mostly_utf8(data) else "strict")
        except UnicodeError:
            continue
        except LookupError:
            raise InvalidError(f"there is no encoding called {encoding}") from None
        if "\0" not in text:
            return _lines_of(text)
    if allow_damage:
        readings = [data.decode(candidate, "replace") for candidate in ([encoding] if encoding else _encodings(data))]
        text = _lines_of(min(readings, key=lambda reading: reading.count("\ufffd"))).replace("\0", "\ufffd")
        lines = text.split("\n")
        if 2 * sum("\ufffd" in line for line in lines) < len(lines) - 1:
            return text
    raise InvalidError(f"{path} is not a text file in a known encoding; save it as UTF-8")


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its place first, and move them in only when all are written."""
    staged: dict[Path, Path] = {}
    try:
        for path, data in contents.items():
            target = path.resolve()
            if target.exists() and not target.is_file():
                raise FileError(f"cannot write {path}: it is not a plain file")
            try:
                target.parent.mkdir(parents=True, exist_ok=True)
                staged[target] = target.with_name(f".{target.name}.{os.getpid()}.tmp")
                staged[target].write_bytes(data)
                if target.exists():
                    staged[target].chmod(target.stat().st_mode)
            except OSError as error:
                raise FileError(f"cannot write {path}: {error.strerror}") from None
        for target, temporary in staged.items():
            try:
                temporary.replace(target)
            except OSError as error:
                raise FileError(f"cannot write {target}: {error.strerror}") from None
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)
