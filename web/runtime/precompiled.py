"""Imports our modules from bytecode that the build made, instead of compiling them.

The bytecode comes in one file, as each file to unpack or to look for adds to the start-up.
The wheel is the ordinary one, so its source is at hand for the kernel compiler.
"""

import marshal
import pickle
import sys
from collections.abc import Mapping
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from types import CodeType

BYTECODE = "bytecode.pickle"
PYC_HEADER_BYTES = 16


def use_bytecode(file: Path, homes: Mapping[str, Path]) -> None:
    """`file` holds a .pyc for each source path. `homes` says where each top package lives."""
    sys.meta_path.insert(0, _Finder(pickle.loads(file.read_bytes()), homes))


class _Finder:
    def __init__(self, bytecode: Mapping[str, bytes], homes: Mapping[str, Path]) -> None:
        self._bytecode, self._homes = bytecode, homes

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        stem = name.replace(".", "/")
        for source in (f"{stem}.py", f"{stem}/__init__.py"):
            if source in self._bytecode:
                location = f"{self._homes[name.partition('.')[0]]}/{source}"
                loader = _Loader(name, location, self._bytecode[source])
                return spec_from_file_location(name, location, loader=loader)
        return None


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, bytecode: bytes) -> None:
        super().__init__(name, path)
        self._bytecode = bytecode

    def get_code(self, fullname: str) -> CodeType:
        code: CodeType = marshal.loads(self._bytecode[PYC_HEADER_BYTES:])
        return code
