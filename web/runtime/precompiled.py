"""Imports modules from packs of bytecode: one for the standard library, and one for our own code.

To unpack, look for or compile a file for each module would be most of the start. Within a pack,
each package or lone module is compressed apart, and is unpacked when it is first imported.

This module runs before any pack is open, so it imports little, and nothing else of ours.
"""

import marshal
import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import spec_from_file_location
from types import CodeType
from zipimport import zipimporter

COMPRESSION_LEVEL = 15  # Higher ones take the build seconds longer, to save a hundredth.

Group = dict[str, bytes]
"""The marshalled code of a package's modules, or of one lone module, by the path of its source."""

source_folders: dict[str, str] = {}
"""The folder or wheel that holds a top package's source, which the kernel compiler reads."""

_zstd = import_module("compression.zstd")  # Only the page's Python is sure to have it.


def pack(codes: dict[str, CodeType]) -> bytes:
    """`codes` has each module's code by the path of its source."""
    # A pack knows a package by its __init__.py, which some of micropip's folders lack.
    folders = {path[:end] for path in codes for end, mark in enumerate(path) if mark == "/"}
    empty = {f"{folder}/__init__.py": compile("", folder, "exec") for folder in folders}
    groups: dict[str, Group] = {}
    for path, code in sorted((empty | codes).items()):
        name = path.rpartition("/")[0].replace("/", ".") or path.removesuffix(".py")
        groups.setdefault(name, {})[path] = marshal.dumps(code)
    return marshal.dumps(
        {
            name: _zstd.compress(marshal.dumps(group), COMPRESSION_LEVEL)
            for name, group in groups.items()
        }
    )


def use_pack(content: bytes, folder: str) -> None:
    """From now on its modules are imported as if they lay in `folder`, ahead of any files."""
    sys.meta_path.insert(sys.meta_path.index(PathFinder), _Finder(marshal.loads(content), folder))


def use_pack_file(path: str) -> None:
    with open(path, "rb") as file:
        use_pack(file.read(), path)


class _Finder:
    def __init__(self, packed: dict[str, bytes], folder: str) -> None:
        self._packed, self._folder = packed, folder
        self._packages: dict[str, Group] = {}

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        group = self._group(name if name in self._packed else name.rpartition(".")[0])
        stem = name.replace(".", "/")
        source = f"{stem}.py" if f"{stem}.py" in group else f"{stem}/__init__.py"
        if source not in group:
            return None
        location = f"{source_folders.get(name.partition('.')[0], self._folder)}/{source}"
        loader = _Loader(name, location, group[source])
        return spec_from_file_location(name, location, loader=loader)

    def _group(self, name: str) -> Group:
        if name in self._packages or name not in self._packed:
            return self._packages.get(name, {})
        group: Group = marshal.loads(_zstd.decompress(self._packed[name]))
        if len(group) > 1:  # Its other modules will be asked for.
            self._packages[name] = group
        return group


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, bytecode: bytes) -> None:
        super().__init__(name, path)
        self._bytecode = bytecode

    def get_code(self, fullname: str) -> CodeType:
        code: CodeType = marshal.loads(self._bytecode)
        return code

    def get_data(self, path: str) -> bytes:
        wheel, is_in_wheel, _ = path.partition(".whl/")
        return zipimporter(f"{wheel}.whl").get_data(path) if is_in_wheel else super().get_data(path)
