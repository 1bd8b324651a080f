"""Imports our modules from bytecode that the build made, instead of compiling them.

The bytecode comes in one file, as each file to unpack or to look for adds to the start-up. Within
it each package is compressed apart, and is unpacked when it is first imported.
The source, which the kernel compiler reads, comes from the ordinary wheel.
"""

import marshal
import sys
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType
from zipfile import ZipFile

BYTECODE = "bytecode.marshal"
PYC_HEADER_BYTES = 16
COMPRESSION_LEVEL = 15  # Higher ones take the build seconds longer, to save a hundredth.

Package = Mapping[str, bytes]
"""The .pyc of each module, by its name within the package."""


def pack(packages: Mapping[str, Package]) -> bytes:
    compress = import_module("compression.zstd").compress  # Only the page's Python is sure of it.
    return marshal.dumps(
        {
            name: compress(marshal.dumps(dict(modules)), COMPRESSION_LEVEL)
            for name, modules in packages.items()
        }
    )


def use_bytecode(file: Path, homes: Mapping[str, Path]) -> None:
    """`file` holds what `pack` made. `homes` has the folder or wheel of each top package."""
    sys.meta_path.insert(0, _Finder(marshal.loads(file.read_bytes()), homes))


class _Finder:
    def __init__(self, packed: Mapping[str, bytes], homes: Mapping[str, Path]) -> None:
        self._packed, self._homes = packed, homes
        self._unpacked: dict[str, Package] = {}

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name in self._packed:
            package, module = name, "__init__"
        else:
            package, _, module = name.rpartition(".")
        if package not in self._packed or module not in self._modules(package):
            return None
        home = self._homes[name.partition(".")[0]]
        location = f"{home}/{package.replace('.', '/')}/{module}.py"
        loader = _Loader(name, location, self._modules(package)[module])
        return spec_from_file_location(name, location, loader=loader)

    def _modules(self, package: str) -> Package:
        if package not in self._unpacked:
            decompress = import_module("compression.zstd").decompress
            self._unpacked[package] = marshal.loads(decompress(self._packed[package]))
        return self._unpacked[package]


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, bytecode: bytes) -> None:
        super().__init__(name, path)
        self._bytecode = bytecode

    def get_code(self, fullname: str) -> CodeType:
        code: CodeType = marshal.loads(self._bytecode[PYC_HEADER_BYTES:])
        return code

    def get_data(self, path: str) -> bytes:
        wheel, is_in_wheel, name = path.partition(".whl/")
        return _opened(f"{wheel}.whl").read(name) if is_in_wheel else super().get_data(path)


@cache
def _opened(wheel: str) -> ZipFile:
    return ZipFile(wheel)
