"""Files and text into shops, and results into files.

Only the terms of a reading are gathered here, so that to import one part loads no reader.
`sources` does the reading, and `opening` wraps it for scripts.
"""

from flowshop.formats.reading import (
    ROLES,
    ColumnUse,
    Doubt,
    DoubtError,
    Options,
    Reading,
    ReadingWarning,
    Reply,
    Role,
    Source,
)

__all__ = [
    "ROLES",
    "ColumnUse",
    "Doubt",
    "DoubtError",
    "Options",
    "Reading",
    "ReadingWarning",
    "Reply",
    "Role",
    "Source",
]
