"""Shipped in Pyodide's standard library, so Python runs it before the 300 imports of the start."""

import gc
from zipimport import zipimporter

# The start makes many objects and hardly any garbage. `collector.py` ends this pause.
gc.disable()

from web.runtime.precompiled import use_pack  # noqa: E402

_archive = __file__.rpartition("/")[0]
use_pack(zipimporter(_archive).get_data("standard.pack"), _archive)
