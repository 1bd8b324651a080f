"""How wide a text will be, with no font at hand. Estimates err on the wide side."""

from functools import lru_cache
from unicodedata import category, east_asian_width

SIZE = 12
"""The font size of charts, in pixels."""

_EMS = {
    letter: em
    for letters, em in (
        ("ijl|'", 0.27),
        (" .,:;!/\\[]Ift·", 0.31),
        ('r()-{}"', 0.38),
        ("cksvxyzJ", 0.54),
        ("0123456789abdeghnopquL#$?_–", 0.6),
        ("ABEFKPSTVXYZ&+=<>−", 0.7),
        ("CDGHNOQRUw", 0.8),
        ("mM%", 0.92),
    )
    for letter in letters
}
# The few signs that are as long as a word.
_EMS |= {"⸺": 2.0, "⸻": 3.0, "﷽": 11.0, "‱": 1.8}
_LAST_ALPHABET = "\u06ff"  # Up to here: Latin, Greek, Cyrillic, Armenian, Hebrew and Arabic.


def text_width(text: str, size: float = SIZE) -> float:
    return size * sum(map(_em, text))


def fit(text: str, room: float, size: float = SIZE) -> str:
    """`text`, shortened if need be to fit `room` pixels; empty if too little of it would be left.

    A closing number stays, since it is often all that tells two names apart.
    """
    room /= size
    if len(text) < 8 * room and sum(map(_em, text)) <= room:
        return text
    room -= _em("…")
    tail = text[len(text.rstrip("0123456789")) :]
    if sum(map(_em, tail)) > room:
        tail = ""
    head = _start_within(text, room - sum(map(_em, tail))).rstrip()
    return f"{head}…{tail}" if tail or (len(head) >= 2 and not head.isdigit()) else ""


def wrap(text: str, room: float, size: float = SIZE, most: int = 3) -> list[str]:
    """`text` in at most `most` lines of `room` pixels, broken at spaces."""
    lines: list[str] = []
    for word in text.split():
        if lines and (len(lines) == most or text_width(f"{lines[-1]} {word}", size) <= room):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [fit(line, room, size) for line in lines]


def columns(text: str) -> int:
    """The cells that `text` takes on a terminal."""
    if text.isascii():
        return len(text)
    return sum(1 + (east_asian_width(letter) in "WF") for letter in text if _em(letter))


def _start_within(text: str, room: float) -> str:
    for index, letter in enumerate(text):
        room -= _em(letter)
        if room < 0:
            return text[:index]
    return text


@lru_cache(maxsize=4096)
def _em(letter: str) -> float:
    if letter in _EMS:
        return _EMS[letter]
    kind = category(letter)
    if kind in ("Mn", "Me", "Cf"):
        return 0
    if kind == "So":
        return 1.3
    if letter > _LAST_ALPHABET:
        return 1.05
    return {"Ll": 0.68, "Lo": 0.72}.get(kind, 1.0)
