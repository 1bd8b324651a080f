"""Tables that go with the main one: changeovers, details of jobs, and counts of machines."""

from flowshop.formats.draft import HEADING, Frame
from flowshop.formats.meaning.columns import DETAILS, with_role
from flowshop.formats.meaning.rows import filled, is_total
from flowshop.formats.meaning.survey import Survey, frame_of
from flowshop.formats.sheet import Place, Table
from flowshop.formats.spelling.names import Directory, read_name, spell_machine
from flowshop.formats.spelling.values import NOTHING
from flowshop.formats.spelling.vocabulary import (
    changeover_columns,
    is_changeover_title,
    meaning,
    words_of,
)
from flowshop.model.text import cite


def is_changeover_table(table: Table) -> bool:
    """By its title or corner, or by the same labels above and beside it."""
    header, labels = table.rows[0], table.column(0, 1)
    if (
        is_changeover_title(header[0])
        or changeover_columns(header)
        or words_of(header[0]) == ["from", "to"]
    ):
        return True
    across, down = (
        {text.casefold() for text in texts if not is_total([text])}
        for texts in (filled(header[1:]), labels)
    )
    if is_changeover_title(table.title or table.sheet.name):
        return not across.isdisjoint(down) or table.title.lower().startswith(
            ("changeover", "family", "job")
        )
    diagonal = {row[n] for n, row in enumerate(table.rows[1:], 1) if n < len(row)}
    numbered = all(map(str.isdigit, down))
    return across == down and len(down) > 1 and (not numbered or diagonal <= {*NOTHING, "0"})


def machine_counts(table: Table) -> str | None:
    """A table of Machine and Count as the text of `Settings.machines`."""
    kinds = [meaning(text) for text in table.rows[0]]
    counts = [i for i, kind in enumerate(kinds) if kind in ("count", "quantity")]
    if kinds[0] != "machine" or len(counts) != 1 or {"job", "duration", None} & set(kinds):
        return None
    machines = []
    for row, (name, count) in enumerate(
        zip(table.column(0, 1), table.column(counts[0], 1), strict=True), 1
    ):
        if not name or not count.isdecimal() or len(count) > 4 or not int(count):
            raise table.place(row, counts[0]).error("Each machine needs a name and a whole count.")
        machines.append(spell_machine(read_name(name), int(count)))
    return ", ".join(machines)


def holds_details(found: Survey) -> bool:
    """Whether the table gives only details of jobs, such as due dates."""
    has_times = with_role(found.fields, "time", "route", "duration")
    return bool(with_role(found.fields, *DETAILS) and found.names and not has_times)


def with_details(frame: Frame, found: Survey) -> Frame | None:
    """The frame with the table's details in front. None if it names none of the frame's jobs."""
    named = frame.indices("job")
    jobs = [read_name(r[named[0]]) if named else str(n) for n, r in enumerate(frame.rows, 1)]
    directory = Directory(set(jobs), "job")
    names = with_role(found.fields, "job")[0]
    matches = [directory.find(text) for text in names.cells]
    if not any(matches):
        return None
    row_of: dict[str, int] = {}
    for row, job in enumerate(matches):
        if job is None or row_of.setdefault(job, row) != row:
            fault = "is listed twice" if job else "has no times in the main table"
            raise found.place(row, names).error(f"Job {cite(names.cells[row])} {fault}.")
    extra = frame_of(found, with_role(found.fields, *DETAILS))
    width = len(extra.columns)
    rows = [
        [*(extra.rows[row_of[job]] if job in row_of else [""] * width), *row]
        for job, row in zip(jobs, frame.rows, strict=True)
    ]

    def locate(row: int, column: int) -> Place:
        if column >= width:
            return frame.locate(row, column - width)
        return extra.locate(HEADING if row == HEADING else row_of.get(jobs[row], HEADING), column)

    units = {**extra.units, **{index + width: unit for index, unit in frame.units.items()}}
    return Frame([*extra.columns, *frame.columns], rows, locate, units)
