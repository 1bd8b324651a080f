"""Shipped in Pyodide's standard library, so Python runs it before the 200 imports of the start."""

import gc
import sys
from zipimport import zipimporter

# The start makes many objects and hardly any garbage, and so does reading a large table.
gc.set_threshold(20_000)

STANDARD_LIBRARY = __file__.rpartition("/")[0]


class BytecodeImporter(zipimporter):
    """For the standard library's archive, in which every module is a .pyc file."""

    def __init__(self, path: str) -> None:
        if not path.startswith(STANDARD_LIBRARY):
            raise ImportError(path)
        super().__init__(path)

    def get_filename(self, fullname: str) -> str:
        """The inherited method unpacks the whole module to learn this."""
        stem = f"{self.archive}/{self.prefix}{fullname.rpartition('.')[2]}"
        return f"{stem}/__init__.pyc" if self.is_package(fullname) else f"{stem}.pyc"


sys.path_hooks.insert(0, BytecodeImporter)
sys.path_importer_cache.clear()
