"""HTML and SVG in which text stays text: whatever is not already Markup gets escaped."""

import re
from collections.abc import Iterable
from functools import cache

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
# The ranges are the characters that XML or UTF-8 cannot hold in any spelling.
_SPECIAL = re.compile('[&<>"\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]')

Attribute = str | float | None


class Markup(str):
    """A string that is already safe. Operations on it give plain text, to be escaped again."""

    __slots__ = ()


def escape(text: str) -> str:
    """`text` as it must be spelt in an element or a quoted attribute."""
    return text if isinstance(text, Markup) else _SPECIAL.sub(_spell, text)


def join(parts: Iterable[str]) -> Markup:
    return Markup("".join(map(escape, parts)))


def tag(name: str, /, *children: str, **attributes: Attribute) -> Markup:
    """An element. `class_` and `data_job` mean class and data-job, and None is left out.

    >>> tag("b", "R&D", data_job=3, title=None)
    '<b data-job="3">R&amp;D</b>'
    """
    opening = name
    for key, value in attributes.items():
        if isinstance(value, str):
            opening += f' {_attribute(key)}="{_SPECIAL.sub(_spell, value)}"'
        elif value is not None:
            opening += f' {_attribute(key)}="{number(value)}"'
    return Markup(f"<{opening}>{''.join(map(escape, children))}</{name}>")


def number(value: float) -> str:
    """A coordinate, to a tenth of a pixel."""
    return str(value) if isinstance(value, int) else f"{value:.1f}".removesuffix(".0")


@cache
def _attribute(keyword: str) -> str:
    return keyword.rstrip("_").replace("_", "-")


def _spell(match: re.Match[str]) -> str:
    return _ENTITIES.get(match[0], "\ufffd")
