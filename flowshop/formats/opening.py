"""Files and text into shops, for scripts and the command."""

import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from flowshop.formats.limits import MAX_BYTES, check_limit
from flowshop.formats.reading import Options, Reading, ReadingWarning, Source
from flowshop.formats.sources import interpret, interpret_text
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop

_Path = str | os.PathLike[str]
_LEKIN_PARTNER = {".job": ".mch", ".mch": ".job", ".JOB": ".MCH", ".MCH": ".JOB"}


def read(path: _Path, *more_paths: _Path, **options: Any) -> Shop:
    """The shop in a file, or in several that belong together. The keywords are those of Options.

    Whatever was left out, assumed or open to another reading is raised as a ReadingWarning.
    """
    return _warned(interpret(load_sources([path, *more_paths]), Options(**options)))


def parse(text: str, **options: Any) -> Shop:
    """Like `read`, for a table or a problem given as text.

    >>> [job.name for job in parse("Job,Saw,Drill\\nFrame,5,7\\nDoor,2,6").jobs]
    ['Frame', 'Door']
    """
    return _warned(interpret_text(text, Options(**options)))


def load_sources(paths: Sequence[_Path]) -> list[Source]:
    """The files' contents. A LEKIN .job or .mch file on its own brings the other along."""
    files = [Path(path) for path in paths]
    if len(files) == 1:
        other = _LEKIN_PARTNER.get(files[0].suffix)
        if other and os.path.isfile(files[0].with_suffix(other)):
            files.append(files[0].with_suffix(other))
    return [_load(file) for file in files]


def _load(path: Path) -> Source:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path} cannot be opened: {getattr(error, 'strerror', error)}.") from None
    check_limit(len(data), MAX_BYTES, "bytes", path.name)
    return Source(path.name, data)


def _warned(reading: Reading) -> Shop:
    for remark in reading.remarks:
        warnings.warn(remark, ReadingWarning, stacklevel=3)
    return reading.shop
