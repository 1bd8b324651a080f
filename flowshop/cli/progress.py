"""The terminal: its width, the progress bar, and Ctrl-C as "stop and show the best so far"."""

import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf

from flowshop.solve import Progress

_BAR_WIDTH = 20
_REDRAW_SECONDS = 0.1


def terminal_width() -> int:
    """Output that goes to a file or a pipe gets 100 columns."""
    return shutil.get_terminal_size((100, 24)).columns


@contextmanager
def watching(time_limit: float) -> Iterator[Callable[[Progress], bool]]:
    """Gives an `on_progress` for `solve`. A second Ctrl-C ends the command at once."""
    interrupted = False
    drawn, drawn_at = "", 0.0

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    def on_progress(progress: Progress) -> bool:
        nonlocal drawn, drawn_at
        if sys.stderr.isatty() and progress.seconds - drawn_at >= _REDRAW_SECONDS:
            drawn, drawn_at = _line(progress, time_limit).ljust(len(drawn)), progress.seconds
            print(f"\r{drawn}", end="", file=sys.stderr, flush=True)
        return interrupted

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield on_progress
    finally:
        signal.signal(signal.SIGINT, previous)
        if drawn:
            # Two more columns wipe the "^C" that the terminal echoes.
            print(f"\r{' ' * (len(drawn) + 2)}\r", end="", file=sys.stderr, flush=True)


def _line(progress: Progress, time_limit: float) -> str:
    bar = ""
    if time_limit < inf:
        filled = round(_BAR_WIDTH * min(1, progress.seconds / time_limit))
        bar = f"[{'#' * filled:{_BAR_WIDTH}}] "
    if progress.lower_bound is None:
        standing = "no schedule exists, finding out why"
    elif progress.value is None:
        standing = "no schedule yet"
    else:
        standing = f"best {progress.value:,.10g}, bound {progress.lower_bound:,.10g}"
    return f"{bar}{progress.seconds:.1f} s, {standing}. Ctrl-C stops."
