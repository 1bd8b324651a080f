"""The Gantt chart."""

from collections.abc import Sequence

from flowshop.formats.export.timetable import Timetable
from flowshop.model.numbers import counted
from flowshop.views.axis import time_axis
from flowshop.views.gantt import marks
from flowshop.views.gantt.bars import bars
from flowshop.views.gantt.dues import due_dates
from flowshop.views.gantt.keys import keys
from flowshop.views.gantt.layout import WHOLE, By, ChartLayout, lay_out
from flowshop.views.markup import Markup, tag
from flowshop.views.palette import ACCENT
from flowshop.views.svg import legend, picture, stroke
from flowshop.views.wording import duration

_NARROWEST = 200


def gantt_svg(
    table: Timetable,
    *,
    width: int = 900,
    by: By = "machine",
    window: tuple[float, float] = WHOLE,
    markers: Sequence[tuple[int, str]] = (),
    highlight: int | None = None,
    standalone: bool = False,
) -> Markup:
    """The chart at its real size in pixels, showing `window`, as shares of the whole.

    `markers` are labelled moments, and `highlight` is a job to keep out of merged runs.
    For zooming, the root tells the ticks shown (`data-from`, `data-to`), the last of all
    (`data-end`) and the plot's pixels (`data-left`, `data-width`). A cursor shows at the tick
    that the CSS property `--fs-moment` holds. A `standalone` chart needs no style sheet.
    """
    layout = chart_layout(table, width, by, window, has_markers=bool(markers))
    if table.now or table.begin:
        markers = [*markers, (table.now, "Now")]
    scale, top = layout.scale, layout.tracks[0].top
    dues, bottom = due_dates(layout)
    axis, below = time_axis(table.problem, scale, top - 4, bottom)
    closed = _closed(layout)
    layers = {
        "idle": marks.grounds(layout),
        "closed": closed or Markup(),
        "changeover": marks.changeovers(layout),
        "kept": marks.kept_busy(layout),
        "critical": marks.critical(layout),
        "wait": marks.waits(layout, interactive=not standalone),
    }
    operations, drawn = bars(layout, highlight, interactive=not standalone)
    drawn.update(kind for kind, layer in layers.items() if layer)
    if closed is None:
        drawn.add("closed unseen")
    left = scale.start if width > 500 else 0
    key, height = legend(keys(layout, drawn), left, below + 8, layout.width)
    # From the back to the front. What lies over the bars fades while one shows its tooltip.
    parts = [
        layers["idle"],
        axis,
        layers["closed"],
        key,
        marks.track_names(layout),
        marks.moments(layout, markers, bottom),
        layers["changeover"],
        layers["kept"],
        layers["critical"],
        "" if layers["wait"] else marks.idle_lengths(layout),  # Links would strike them through.
        operations,
        marks.now_line(layout, bottom),
        tag("g", layers["wait"], dues, class_="fs-over"),
    ]
    if standalone:
        return picture(layout.width, height, _description(layout), parts, standalone)
    cursor = stroke(f"M{scale.start} {top - 6}V{bottom}", ACCENT, 2, class_="fs-cursor")
    return picture(
        layout.width,
        height,
        _description(layout),
        [*parts, cursor],
        role="group",
        style=f"--fs-from:{scale.low};--fs-zoom:{scale.zoom:.9g};--fs-plot:{scale.length}",
        data_from=str(scale.low),
        data_to=str(scale.high),
        data_end=str(layout.end),
        data_left=scale.start,
        data_width=scale.length,
    )


def chart_layout(
    table: Timetable, width: int, by: By, window: tuple[float, float], *, has_markers: bool = False
) -> ChartLayout:
    """Where `gantt_svg` puts things."""
    top = 24 + (14 if has_markers or table.now or table.begin else 0)
    return lay_out(table, by, max(width, _NARROWEST), top, window)


def _description(layout: ChartLayout) -> str:
    problem = layout.problem
    shop = f"{counted(problem.job_count, 'job')} on {counted(problem.machine_count, 'machine')}"
    end = duration(problem, layout.table.makespan)
    return f"Gantt chart by {layout.by}: {shop}, with a total time of {end}"


def _closed(layout: ChartLayout) -> Markup | None:
    if not layout.table.shop.timescale.is_clock:
        return Markup()
    from flowshop.views.gantt.closed import shade  # The page starts sooner without it.

    return shade(layout)
