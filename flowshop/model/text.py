"""Users' text, compared and quoted."""

import unicodedata
from collections.abc import Sequence

_LETTERS = str.maketrans({"ł": "l", "ø": "o", "ı": "i", "№": "no"})


def fold(text: str) -> str:
    """Lower case, single spaces and no accents."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
        text = "".join(part for part in parts if not unicodedata.combining(part))
    return " ".join(text.lower().split())


def cite(text: str) -> str:
    """The user's text in quotes, on one line and cut to a readable length."""
    line = " ".join(text[:200].split())
    return f"'{line}'" if len(line) <= 60 else f"'{line[:57]}…'"


def listed(names: Sequence[str], most: int | None = None) -> str:
    """Such as "A, B and C", or in `most` places "A, B, C and 7 more"."""
    if most is not None and len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
