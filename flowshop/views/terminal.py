"""Results as plain text, for a terminal."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from textwrap import fill

from flowshop.formats.export.timetable import Timetable
from flowshop.model.changes import Changes
from flowshop.model.explanation import Figure, Gallery, Graph, Slots, Step, Table, Verdict
from flowshop.model.problem import Problem
from flowshop.model.result import Result
from flowshop.views import tables
from flowshop.views.changes import changes_text, job_changes_table, moves_table
from flowshop.views.headline import (
    headline_text,
    listed_demands,
    reason_lead,
    savings_text,
    scope_text,
)
from flowshop.views.holdups import holdup_texts
from flowshop.views.tabular import in_blocks, numeric_columns
from flowshop.views.typeset import columns
from flowshop.views.wording import method_title, objective_title

# Control characters, lone surrogates, and the marks that reverse the direction of a line.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\u2028-\u202e\u2066-\u2069]")
_MOST_JOBS = 100
_MOST_IN_ORDER = 1000


def printable(text: str) -> str:
    """`text` with nothing in it that a terminal would obey, new lines apart."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def result_text(result: Result, *, width: int = 100) -> str:
    """Tables wider than `width` go on in further blocks."""
    if result.found is None:
        return _no_schedule(result, width)
    problem, table = result.problem, Timetable.of(result)
    jobs = table.jobs_in_turn[:_MOST_JOBS]
    facts = (
        f"{objective_title(problem)}: {problem.show_cost(result.cost)}, {result.status}. "
        f"Lower bound: {problem.show_cost(result.bound)}. Method: {method_title(result.method)}."
    )
    sentences = [headline_text(result), scope_text(result), savings_text(result), facts]
    if problem.shop.is_planners:
        sentences += holdup_texts(table).values()
    shown = tables.times_in_blocks(table, jobs, width, 2)
    if any(job.notes or (job.due, job.deadline) != (None, None) for job in problem.shop.jobs):
        shown.append(tables.jobs_table(table, jobs))
    shown.append(tables.loads_table(table))
    blocks = [
        "\n".join(_paragraph(sentence, width) for sentence in sentences if sentence),
        "\n".join(_paragraph(line, width, "  ") for line in _orders(table)),
        *(table_text(each, width) for each in shown if each.rows),
        _paragraph(tables.bottleneck_text(table), width),
    ]
    return "\n\n".join(blocks)


def replan_text(changes: Changes, *, width: int = 100) -> str:
    shown = (table for table in (job_changes_table(changes), moves_table(changes)) if table.rows)
    lead = _paragraph(f"Beside the earlier plan: {changes_text(changes)}", width)
    return "\n\n".join([lead, *(table_text(table, width) for table in shown)])


def steps_text(problem: Problem, steps: Sequence[Step], *, width: int = 100) -> str:
    """The explanation, with those of its figures that can be put in words."""
    blocks = []
    for number, step in enumerate(steps, 1):
        blocks.append(f"{number}. {_line(step.title)}\n{_paragraph(step.text, width)}")
        blocks += (text for figure in step.figures for text in _figure(problem, figure, width))
        blocks += [_paragraph(f"Source: {step.source}.", width)] if step.source else []
    return "\n\n".join(blocks)


def checklist_text(verdicts: Sequence[Verdict], *, width: int = 100) -> str:
    return "\n".join(
        _paragraph(f"{'yes' if v.applies else 'no '} {v.title}: {v.reason}", width, "    ")
        for v in sorted(verdicts, key=lambda verdict: not verdict.applies)
    )


def table_text(table: Table, width: int) -> str:
    blocks = "\n\n".join(map(_block, in_blocks(table, width, 2)))
    return f"{_line(table.caption)}\n{blocks}" if table.caption else blocks


def _block(table: Table) -> str:
    numeric = numeric_columns(table)
    padded = []
    for index, column in enumerate(zip_longest(table.header, *table.rows, fillvalue="")):
        header, *cells = map(_line, column)
        wide = max(map(columns, [header, *cells]))
        texts = [(text, " " * (wide - columns(text))) for text in [header, "-" * wide, *cells]]
        padded.append([pad + text if index in numeric else text + pad for text, pad in texts])
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))


def _no_schedule(result: Result, width: int) -> str:
    sentences = filter(None, [headline_text(result), scope_text(result), reason_lead(result)])
    lines = [_paragraph(sentence, width) for sentence in sentences]
    lines += (_paragraph(f"- {demand}", width, "  ") for demand in listed_demands(result))
    return "\n".join([*lines, f"Status: {result.status}."])


def _orders(table: Timetable) -> Iterator[str]:
    problem = table.problem

    def names(jobs: Sequence[int]) -> str:
        more = f" and {len(jobs) - _MOST_IN_ORDER:,} more" if len(jobs) > _MOST_IN_ORDER else ""
        return ", ".join(map(problem.job_name, jobs[:_MOST_IN_ORDER])) + more

    if order := table.schedule.common_order:
        yield f"Order: {names(order)}"
        return
    for station in table.busy_stations:
        yield f"{station.name}: {names([job for job, _ in station.queue])}"


def _figure(problem: Problem, figure: Figure, width: int) -> Iterator[str]:
    match figure:
        case Table():
            yield table_text(figure, width)
            return
        case Gallery():
            yield from (text for one in figure.figures for text in _figure(problem, one, width))
            return
        case Slots():
            text = ", ".join("_" if job is None else problem.job_name(job) for job in figure.jobs)
        case Graph() if figure.nodes:
            text = _graph(figure)
        case _:
            return
    yield _paragraph(f"{figure.caption.rstrip('.')}: {text}" if figure.caption else text, width)


def _graph(graph: Graph) -> str:
    """Each arrow between its two boxes, and then the boxes that have no arrow."""
    boxes = [
        f"[{f'{n.label} {n.detail}'.strip()}]" + ("*" if n.marked else "") for n in graph.nodes
    ]
    parts = []
    for arrow in graph.arrows:
        words = f"{arrow.label}{'*' if arrow.marked else ''}"
        shaft = f"-{words}->" if words else "->"
        parts.append(f"{boxes[arrow.source]} {shaft} {boxes[arrow.target]}")
    linked = {end for arrow in graph.arrows for end in (arrow.source, arrow.target)}
    parts += (box for index, box in enumerate(boxes) if index not in linked)
    marked = any(n.marked for n in graph.nodes) or any(a.marked for a in graph.arrows)
    return "; ".join(parts) + (" (* is marked)" if marked else "")


def _line(text: str) -> str:
    return printable(text).replace("\n", " ")


def _paragraph(text: str, width: int, indent: str = "") -> str:
    return fill(
        _line(text), width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
