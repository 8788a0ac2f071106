"""From the paths that a user gives to documents in plain LaTeX."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from symresp.documents.formats.latex import LatexReader, expanded
from symresp.documents.formats.markdown import MarkdownReader, notebook
from symresp.documents.formats.marks import HEADINGS, is_solution_command
from symresp.documents.formats.pretext import PretextReader
from symresp.documents.formats.shelf import Shelf
from symresp.errors import FileError, InvalidError, SymrespError
from symresp.files import read_bytes
from symresp.macros.expansion import Macros, macros_of
from symresp.macros.placed import Placed

_FORMATS = {
    **dict.fromkeys((".tex", ".ltx", ".latex", ".rnw"), "latex"),
    **dict.fromkeys((".md", ".markdown", ".qmd", ".rmd", ".myst"), "markdown"),
    **dict.fromkeys((".ptx", ".xml"), "pretext"),
    ".ipynb": "notebook",
}
_STRUCTURE = frozenset(f"\\{name}" for name in (*HEADINGS, "item", "question", "part", "task", "label", "ref", "hint"))
_GENERATED = ("node_modules", "venv", "_build", "_book", "_site", "_freeze")


class Document(NamedTuple):
    """A main file with all that it includes. `called` has how the author's environments begin in print."""

    text: Placed
    called: Mapping[str, str]


def _is_structure(command: str) -> bool:
    return command in _STRUCTURE or is_solution_command(command)


def _is_main(path: Path) -> bool:
    with suppress(SymrespError):
        data = read_bytes(path)
        return (b"\\documentclass" in data and b"{subfiles}" not in data) or b"<pretext" in data
    return False


def _files_in(folder: Path, shelf: Shelf) -> list[Path]:
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in _GENERATED)
        paths = [Path(parent, name) for name in sorted(names) if name[0] != "."]
        found += [x for x in paths if x.suffix.lower() in _FORMATS and shelf.find([x])]
    found = [x for x in found if x.suffix.lower() != ".xml" or _is_main(x)]
    if not found:
        raise InvalidError(f"{folder} holds no LaTeX, Markdown, Jupyter or PreTeXt file")
    return found


def _files_of(path: Path, shelf: Shelf) -> list[Path]:
    if os.path.isdir(path):
        return _files_in(path, shelf)
    if not os.path.isfile(path):
        raise FileError(f"cannot read {path}: there is no such file")
    if path.suffix.lower() not in _FORMATS:
        raise InvalidError(f"cannot proofread {path}: give a folder, or a file that ends in {', '.join(_FORMATS)}")
    return [path]


def _document(path: Path, shelf: Shelf, macros: Macros) -> Document:
    kind = _FORMATS[path.suffix.lower()]
    if kind == "latex":
        reader = LatexReader(shelf, macros, path.parent)
        return Document(shelf.read(path, lambda source: reader.document(path, source)), reader.called)
    if kind == "notebook":
        text = shelf.read(path, lambda source: notebook(shelf, path, source))
    else:
        text = shelf.read(path, (MarkdownReader if kind == "markdown" else PretextReader)(shelf, path).document)
    return Document(expanded(text, macros, shelf), {})


def documents(paths: Sequence[Path], shelf: Shelf, macros: Macros) -> Iterator[Document]:
    """The documents of some files and folders. Main files come first, and a file that one includes is read there."""
    shelf.trees += [(path if os.path.isdir(path) else path.parent).resolve() for path in paths]
    files = [file for path in paths for file in _files_of(path, shelf)]
    for path in sorted(files, key=lambda path: not _is_main(path)):
        if path.resolve() not in shelf.seen:
            own = macros_of(macros)
            own.is_kept = _is_structure
            yield _document(path, shelf, own)
