"""Jobs as coloured, named chips."""

from collections.abc import Sequence

from flowshop.formats.export.timetable import Station, Timetable
from flowshop.model.question import Question
from flowshop.model.result import Result
from flowshop.views.markup import Markup, tag
from flowshop.views.palette import JOB_COLOURS

_MOST_CHIPS = 60
_MOST_STATIONS = 12
_MOST_UNFOLDED = 16


def colour_class(job: int) -> str:
    """The class that sets the CSS property --fs-job to this job's colour."""
    return f"fs-c{job % len(JOB_COLOURS)}"


def chip(problem: Question, job: int) -> Markup:
    name = problem.job_name(job)
    title = name if len(name) > 16 else None
    return tag("span", name, class_=f"fs-chip {colour_class(job)}", data_job=job, title=title)


def order_html(result: Result) -> Markup:
    """The common order, or else each machine's, which folds away as the chart says it better."""
    problem = result.problem
    if result.job_order is not None:
        return _sequence(problem, result.job_order, "Order of the jobs")
    table = Timetable.of(result)
    used = table.busy_stations
    if len(used) > _MOST_STATIONS or problem.operation_count > 2 * _MOST_CHIPS:
        return tag("p", "Each machine has its own order: see the chart.", class_="fs-note")
    orders = tag("dl", *(_queue(problem, station) for station in used), class_="fs-orders")
    if problem.operation_count <= _MOST_UNFOLDED and not table.details:
        return orders
    return tag("details", tag("summary", "The order on each machine"), orders, class_="fs-fold")


def _queue(problem: Question, station: Station) -> Markup:
    jobs = _sequence(problem, [job for job, _ in station.queue], f"Order on {station.name}")
    return tag("div", tag("dt", station.name), tag("dd", jobs))


def _sequence(problem: Question, jobs: Sequence[int], description: str) -> Markup:
    items = [tag("li", chip(problem, job)) for job in jobs[:_MOST_CHIPS]]
    if len(jobs) > _MOST_CHIPS:
        items.append(tag("li", f"and {len(jobs) - _MOST_CHIPS:,} more", class_="fs-note"))
    return tag("ol", *items, class_="fs-order", aria_label=description)
