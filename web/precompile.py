"""Compile Python sources ahead of time, which a browser would otherwise do at every visit.

build.js runs this inside Pyodide, since bytecode belongs to one version of Python.
"""

import json
import marshal
import sys
import zlib
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from types import ModuleType
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

_HEADER = MAGIC_NUMBER + bytes(12)  # of bytecode without a source
_FIRST_PROBLEMS = ({"problem": "1/(s+1)"}, {"problem": "1/(s+1)", "input": "step"}, {"problem": "y' + y = 1"})


def _bytecode(source: bytes, name: str) -> bytes:
    return marshal.dumps(compile(source, name, "exec", dont_inherit=True))


def _ask(boxes: dict[str, str], parts: list[str]) -> None:
    for part in parts:
        reply = import_module("symresp.page.respond").respond_in_json(json.dumps({"part": part, "boxes": boxes}))
        if "internal error" in reply:
            raise RuntimeError(reply)


def _write_bundles(wheel: str, first: set[str], folder: Path) -> list[str]:
    """One bundle has the modules of a first result. The others have the rest, by package."""
    bundles: dict[str, dict[str, tuple[bool, bytes]]] = {}
    with ZipFile(wheel) as archive:
        for file in sorted(name for name in archive.namelist() if name.endswith(".py")):
            name = file.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
            bundle = bundles.setdefault("first" if name in first else name.split(".")[1], {})
            bundle[name] = (file.endswith("/__init__.py"), _bytecode(archive.read(file), file))
    for name, modules in bundles.items():
        (folder / f"{name}.bundle").write_bytes(zlib.compress(marshal.dumps(modules), 9))
    return sorted(bundles.keys() - {"first"})


def _write_library(library: str, folder: Path) -> None:
    """The standard library, in which the modules that have been loaded are bytecode."""
    files = [vars(x).get("__file__") or "" for x in list(sys.modules.values()) if isinstance(x, ModuleType)]
    loaded = {file.partition(".zip/")[2] for file in files}
    with ZipFile(library) as old, ZipFile(folder / "python_stdlib.zip", "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name.endswith(".py") and name in loaded:
                name, content = name + "c", _HEADER + _bytecode(content, name)
            new.writestr(ZipInfo(name), content, ZIP_DEFLATED, 9)


def precompile(wheel: str, library: str, app: str, runtime: str) -> str:
    """Write the bundles and the standard library. Returns, as JSON, the examples and the bundles that come later."""
    sys.path.insert(0, wheel)
    for boxes in _FIRST_PROBLEMS:
        _ask(boxes, ["options", "style", "route", "understood", "result"])
    bundles = _write_bundles(wheel, set(sys.modules), Path(app))
    examples = import_module("symresp.page.examples").EXAMPLES
    _ask({"problem": "Find the step response of 1/(s+1).", "answer": "1"}, ["result", "verdict", "plot", "worked"])
    _write_library(library, Path(runtime))
    return json.dumps({"bundles": bundles, "examples": examples})
