"""How the user is looking at the answer. None of it is saved or undone."""

from dataclasses import dataclass
from typing import Literal

from web.app.state.examples import examples
from web.app.state.work import Work

Window = tuple[float, float]
WHOLE: Window = (0.0, 1.0)
_NARROWEST = 1e-6


@dataclass
class Outlook:
    """`topic` is the method that Reasons explains, or "" for the answer itself.

    `window` is the part of the time axis in view, as shares of the whole, so that it survives a
    new schedule. `attempt` is the order typed under Check my answer. Under Compare, `opened` is
    the key of the open row, and `counts` how often the optimal orders have been asked for.
    `chosen` is the job and step whose bar is in hand, and `day` counts from today in the list of a
    `station`.
    """

    tab: str = "reasons"
    topic: str = ""
    step: int = 0
    all_steps: bool = False
    table: str = "operations"
    table_page: int = 0
    by: Literal["machine", "job"] = "machine"
    window: Window = WHOLE
    pair: tuple[int, int] = (0, 1)
    alone: bool = False
    attempt: str | None = None
    opened: str = ""
    counts: int = 0
    chosen: tuple[str, int] | None = None
    station: str = ""
    day: int = 0
    promised: str = ""


def first_outlook(work: Work, tab: str = "reasons") -> Outlook:
    """The open tab stays open, unless an example has something to show under Reasons."""
    example = examples().get(work.example)
    return Outlook(topic=example.explain) if example and example.explain else Outlook(tab=tab)


def zoomed(window: Window, factor: float, anchor: float = 0.5) -> Window:
    """The window `factor` times closer. The moment at the share `anchor` of it stays in place."""
    start, end = window
    span = min(1.0, max(_NARROWEST, (end - start) / factor))
    return _within(start + anchor * (end - start - span), span)


def panned(window: Window, by: float) -> Window:
    """The window moved later by a share of its own length."""
    start, end = window
    return _within(start + by * (end - start), end - start)


def slid(window: Window, position: float) -> Window:
    """The window at a `position` from 0, the earliest, to 1, the latest."""
    span = window[1] - window[0]
    return _within(position * (1 - span), span)


def _within(start: float, span: float) -> Window:
    if span > 0.999:
        return WHOLE
    start = min(max(start, 0.0), 1 - span)
    return start, start + span
