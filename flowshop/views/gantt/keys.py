"""The legend of a Gantt chart, of only what the chart has."""

from flowshop.views.gantt import badges
from flowshop.views.gantt.bars import is_merged, pieces
from flowshop.views.gantt.dues import date_keys
from flowshop.views.gantt.layout import ChartLayout
from flowshop.views.gantt.marks import wait_link
from flowshop.views.markup import Markup, join
from flowshop.views.palette import (
    ACCENT,
    BUSY,
    GRID,
    INK,
    JOB_COLOURS,
    LATE,
    MUTED,
    PANEL,
    PAPER,
    SHADE,
    job_colour,
)
from flowshop.views.svg import diamond, hatching, rect, stroke
from flowshop.views.typeset import fit

Key = tuple[Markup, str]


def keys(layout: ChartLayout, drawn: set[str]) -> list[Key]:
    """`drawn` names the kinds of marks that are in the chart."""
    found = [_key(layout, kind) for kind in _KINDS if kind in drawn] + date_keys(layout)
    if layout.late:
        found.append((join([rect(0, 5, 12, 2, fill=LATE), badges.late_flag(18, 1)]), "Late"))
    if is_merged(layout):
        found.append((rect(0, 0, 18, 12, rx=2, fill=BUSY), "Busy: zoom in to see the jobs"))
    if "closed unseen" in drawn:
        found.append((Markup(), "Zoom in to see closed time"))
    if layout.stride > 1:
        found.append((Markup(), f"One row in {layout.stride:,} is shown"))
    return found + _job_keys(layout)


_KINDS = (
    *("idle", "closed", "paused", "critical", "changeover", "kept", "wait", "outside", "timeless"),
    *badges.STATUS_TITLES,
)


def _key(layout: ChartLayout, kind: str) -> Key:
    match kind:
        case "idle":
            idle = "Idle" if layout.by == "machine" else "Waiting"
            return rect(0, 0, 18, 12, rx=2, fill=PANEL, stroke=GRID), idle
        case "closed":
            shortened = " (nights shortened)" if layout.scale.nights.spans else ""
            return rect(0, 0, 18, 12, fill=SHADE), f"Closed{shortened}"
        case "paused":
            ends = (rect(x, 0, 5, 12, rx=1, fill=BUSY) for x in (0, 13))
            return join([badges.pause_band(0, 0, 18, 12, BUSY), *ends]), "Paused"
        case "critical":
            return stroke("M0 6h18", ACCENT, 2.5), "Critical path"
        case "changeover":
            return stroke(hatching(0, 0, 18, 12), MUTED, 0.7), "Changeover"
        case "kept":
            return badges.kept_box(0, 0, 18, 12, BUSY), "Kept busy after the end"
        case "wait":
            return wait_link((2, 2), (16, 10)), "Wait" if layout.table.has("wait") else "Lag"
        case "outside":
            return badges.outside_frame(0.5, 0.5, 17, 11), "Outside"
        case "done" | "running" | "pinned":
            return badges.status_badge(kind, 9, 6), badges.STATUS_TITLES[kind]
    return diamond(9, 6, 5, fill=PAPER, stroke=INK), "Takes no time"


def _job_keys(layout: ChartLayout) -> list[Key]:
    """The jobs by colour, if each has its own and some name fits on none of its bars."""
    problem = layout.problem
    if layout.by == "job" or problem.job_count > len(JOB_COLOURS):
        return []
    room: dict[int, float] = {}
    for visit in layout.top_of:
        widest = max((width for _, width in pieces(layout, layout.table.row(visit))), default=0)
        room[visit[0]] = max(room.get(visit[0], 0), widest)
    names = {job: problem.job_name(job) for job in room}
    if all(fit(name, room[job] - 2, 10) == name for job, name in names.items()):
        return []
    return [
        (rect(0, 0, 18, 12, rx=2, fill=job_colour(job), data_job=job), fit(name, 260, 11))
        for job, name in names.items()
    ]
