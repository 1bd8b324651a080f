"""Orders that are given, timed by the decoder. For a small shop nothing is compiled."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext

from flowshop.model.schedule import Schedule
from flowshop.search.anneal.board import Board
from flowshop.search.anneal.jobs import PATIENCE_PER_TASK, Jobs, job_fields
from flowshop.search.anneal.layout import Layout
from flowshop.search.arrays import fits_kernels
from flowshop.search.listing import Listing, schedule_of
from flowshop.wasm import Workspace, interpreted

MOST_INTERPRETED = 1500
"""Tasks. More take the interpreter longer than it takes to compile the decoder."""


@contextmanager
def short_lived_kernels(is_compiled: bool) -> Iterator[None]:
    """Those that are loaded within are freed at the end."""
    with (
        closing(Workspace()) as workspace,
        workspace.in_use(),
        nullcontext() if is_compiled else interpreted(checked=False),
    ):
        yield


def jobs_in_order(layout: Layout, order: Sequence[int], *, fills_gaps: bool) -> Schedule | None:
    """Every resource takes the jobs in this order, but for pins, and each task takes the machine
    on which it ends first. None if that would break a demand."""
    is_compiled = len(layout.job) > MOST_INTERPRETED and fits_kernels(layout.problem)
    with short_lived_kernels(is_compiled):
        jobs = layout.load(Jobs, {Jobs: job_fields(layout)})
        jobs.clear()
        if not fills_gaps:
            jobs.units.look_back = 1 + jobs.pinned_count
        for job in order:
            jobs.put_in(job)
        return _sound(layout, jobs.board)


def tasks_in_order(layout: Layout, listing: Listing, *, keeps_units: bool) -> Schedule | None:
    """The same for tasks that join their queues as they are listed, whatever their starts were."""
    with interpreted(checked=False):
        board = layout.load(Board, {})
    board.units.look_back, board.units.keeps_units = 1, keeps_units
    board.patience = PATIENCE_PER_TASK * len(listing.sequence)
    modes, board.tasks.unit[:] = layout.modes_and_units(listing)
    for task in listing.sequence:
        board.tasks.choose(task, modes[task])
        board.add(task)
        if board.breach():
            return None
    return _sound(layout, board)


def _sound(layout: Layout, board: Board) -> Schedule | None:
    if board.breach():
        return None
    return schedule_of(layout.problem, layout.listing(board.tasks, board.listed[: board.length]))
