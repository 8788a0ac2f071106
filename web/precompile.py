"""Compile Python sources ahead of time, which a browser would otherwise do at every visit.

build.js runs this inside Pyodide, since bytecode belongs to one version of Python.
"""

import importlib
import marshal
import sys
from collections.abc import Callable
from importlib.util import MAGIC_NUMBER
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

_HEADER = MAGIC_NUMBER + bytes(12)  # of bytecode without a source


def _rewrite(source: str, target: str, is_wanted: Callable[[str], bool]) -> None:
    with ZipFile(source) as old, ZipFile(target, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name.endswith(".py") and is_wanted(name):
                content = _HEADER + marshal.dumps(compile(content, name, "exec", dont_inherit=True))
                name += "c"
            new.writestr(ZipInfo(name), content, ZIP_DEFLATED, 9)


def precompile(wheel: str, library: str, folder: str) -> None:
    """Write our wheel to a folder as bytecode, and the standard library with the modules that the page loads."""
    name = wheel.rpartition("/")[2]
    _rewrite(wheel, f"{folder}/{name}", lambda name: True)
    sys.path.insert(0, f"{folder}/{name}")
    importlib.import_module("symresp.page.respond")
    registry = importlib.import_module("symresp.topics.registry")
    for entry in registry.ENTRIES.values():
        registry.adapter_of(entry)
    files = [getattr(module, "__file__", None) or "" for module in sys.modules.values()]
    loaded = {file.partition(".zip/")[2] for file in files}
    _rewrite(library, f"{folder}/python_stdlib.zip", loaded.__contains__)
