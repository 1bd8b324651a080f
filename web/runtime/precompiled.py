"""Imports the wheel's modules from bytecode that the build made, instead of compiling them.

The wheel itself is the ordinary one, so its source is at hand for the kernel compiler.
"""

import marshal
import pickle
import sys
from importlib.machinery import FileFinder, SourceFileLoader
from pathlib import Path
from types import CodeType

BYTECODE = "bytecode.pickle"
PYC_HEADER_BYTES = 16


def use_bytecode(bundle: Path, site_packages: Path) -> None:
    """`bundle` holds BYTECODE: the content of a .pyc file for each path in the wheel."""
    stored = pickle.loads((bundle / BYTECODE).read_bytes())
    by_path = {f"{site_packages}/{name}": content for name, content in stored.items()}

    class Loader(SourceFileLoader):
        def get_code(self, fullname: str) -> CodeType | None:
            code: CodeType = marshal.loads(by_path[self.path][PYC_HEADER_BYTES:])
            return code

    for folder in {path.rpartition("/")[0] for path in by_path}:
        sys.path_importer_cache[folder] = FileFinder(folder, (Loader, [".py"]))
