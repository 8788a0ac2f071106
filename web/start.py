"""What the worker runs before the first question: it makes FLINT and symresp quick to import.

build.js runs it too, so a fault here stops the build.
"""

import marshal
import os
import sys
import zlib
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from types import ModuleType


def prepare_flint() -> None:
    """Link only the types that are used. Each takes some 30 ms, and twice that if it is linked locally."""
    sys.setdlopenflags(os.RTLD_GLOBAL | os.RTLD_NOW)
    flint = sys.modules["flint"] = module_from_spec(find_spec("flint"))  # without running its __init__
    flint.ctx = import_module("flint.pyflint").ctx
    flint.fmpz = import_module("flint.types.fmpz").fmpz

    def load_type(name: str) -> type:
        home = f"flint.types.{name.removesuffix('_ctx')}"
        if find_spec(home) is None:
            raise AttributeError(name)
        return getattr(import_module(home), name)

    flint.__getattr__ = load_type


class Bundles:
    """Imports symresp from the bundles of precompile.py. Any but the first is fetched when it is first needed."""

    def __init__(self, first: bytes, others: Sequence[str], fetch: Callable[[str], bytes | None]) -> None:
        self._modules: dict[str, tuple[bool, bytes]] = marshal.loads(zlib.decompress(first))
        self._others, self._fetch = set(others), fetch

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        top, _, rest = name.partition(".")
        package = rest.partition(".")[0]
        if top == "symresp" and name not in self._modules and package in self._others:
            bundle = self._fetch(package)
            if bundle is None:
                raise ConnectionError(package)
            self._modules.update(marshal.loads(zlib.decompress(bundle)))
            self._others.remove(package)
        return ModuleSpec(name, self, is_package=self._modules[name][0]) if name in self._modules else None

    def create_module(self, spec: ModuleSpec) -> None:
        """The usual module will do."""

    def exec_module(self, module: ModuleType) -> None:
        exec(marshal.loads(self._modules[module.__name__][1]), vars(module))


def start(first: object, others: Sequence[str], fetch: Callable[[str], object]) -> Callable[[str], str]:
    """The function that answers the page. The bundles come as JavaScript's buffers."""

    def fetch_bytes(package: str) -> bytes | None:
        buffer = fetch(package)
        return None if buffer is None else buffer.to_bytes()

    prepare_flint()
    sys.meta_path.insert(0, Bundles(first.to_bytes(), others, fetch_bytes))
    return import_module("symresp.page.respond").respond_in_json
