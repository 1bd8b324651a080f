"""One operation in each row: its job, machine and time, and perhaps its step."""

import re
from itertools import groupby, pairwise
from string import ascii_lowercase

from flowshop.formats.draft import HEADING, Frame
from flowshop.formats.fields import DETAILS
from flowshop.formats.meaning.columns import RawColumn, spare
from flowshop.formats.meaning.survey import Survey
from flowshop.formats.spelling.names import Roster
from flowshop.formats.spelling.values import NOTHING, step_position
from flowshop.formats.spelling.vocabulary import words_of
from flowshop.model.text import cite

_TASKS = ("task", "tasks", "activity", "tache", "tarea", "tarefa", "taak", "zadanie", "任务")
_COUNTINGS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth",
    "i ii iii iv v vi vii viii ix x xi xii",
    " ".join(ascii_lowercase),
)


def has_operation_rows(found: Survey) -> bool:
    """With its machine and its time, or with a time under each machine that can do it."""
    if found.having("machine", "duration") or not found.having("time"):
        return len(found.having("machine")) == len(found.having("duration")) == 1
    if found.having("step") or found.remarks.options.layout == "choices":
        return True
    has_steps = any(column.meaning == "step" for column in spare(found.columns))
    return has_steps and any(not column.is_distinct for column in found.having("job"))


def rows_by_job(found: Survey) -> dict[str, list[int]]:
    """A blank name continues the job above, as merged cells leave it. Letter case is ignored."""
    names = found.having("job")
    if names and _may_be_steps(names[0], found):
        question = (
            f"Is each row a job of its own, or a step of one job, in the order of {names[0].label}?"
        )
        names[0].ask(found.remarks, question, {"a job": "job", "a step": "step"})
    if not names and found.having("step"):
        return {"1": list(range(found.height))}
    if not names and found.having("time"):
        found.added.append(
            found.columns[0].derived("job", [str(n + 1) for n in range(found.height)])
        )
        names = found.having("job")
    if not names or (names[0].meaning == "step" and not names[0].chosen):
        raise found.place(HEADING, found.columns[0]).error(
            "Each row is an operation, but no column names its job. Head one 'Job'."
        )
    jobs: dict[str, list[int]] = {}
    spellings, name, filled = Roster(), "", []
    for row, text in enumerate(names[0].cells):
        if text and text != name:
            name = spellings.resolve(text, text)
        if not name:
            raise found.place(row, names[0]).error("The operation has no job.")
        jobs.setdefault(name, []).append(row)
        filled.append(name)
    if "" in names[0].cells and not found.table.sheet.from_code:
        found.remarks.notes.append(
            "Rows without a job's name are taken as more steps of the job above."
        )
    if twins := [name for name in jobs if name[-1] in ".,;:" and name[:-1] in jobs]:
        found.remarks.notes.append(
            f"{cite(twins[0])} and {cite(twins[0][:-1])} are taken as two jobs."
        )
    names[0].rewrite(filled)
    return jobs


def _may_be_steps(names: RawColumn, found: Survey) -> bool:
    is_task = " ".join(words_of(names.title)[:1]) in _TASKS and not names.chosen
    return (
        is_task
        and found.height > 1
        and names.is_distinct
        and not found.having("after", "needs", "step")
        and all(map(step_position, names.cells))
    )


def settle_steps(found: Survey, jobs: dict[str, list[int]]) -> None:
    """Finds what orders each job's rows, and what names them."""
    remarks = found.remarks
    for time in found.having("duration"):
        if (
            not time.title
            and not time.chosen
            and any(c.meaning == "duration" for c in found.columns)
        ):
            raise found.place(0, time).error(
                "The row has more cells than there are headings. Put names with spaces in quotes."
            )
    if step := _step_column(found, jobs):
        step.role = "step"
    for column in spare(found.columns) if not found.having("operation") else ():
        if column.meaning == "step" and column.values and not column.is_numeric:
            column.role = "operation"
            break
    for column in found.having("operation")[1:]:
        column.role = "ignore"
    if step and not all(map(step_position, step.values)) and not step.is_numeric:
        found.added.append(step.derived("operation", step.cells))
        step.rewrite(_numbered(step.cells, jobs))
    elif not step:
        _number_rows(found, jobs)
    for column in found.having("step"):
        counts = (len({step_position(column.cells[row]) for row in rows}) for rows in jobs.values())
        if sum(counts) < found.height:
            remarks.summary.append("a step on several rows as a choice of machines")
    if times := found.having("time"):
        remarks.summary.append("a step's times as a choice of machines")
        _drop_zeros(times, found)


def _number_rows(found: Survey, jobs: dict[str, list[int]]) -> None:
    """For want of step numbers. A name on rows that follow each other may be one step's."""
    first, numbers = found.columns[0], [str(row) for row in range(found.height)]
    for name in found.having("operation") if found.having("machine") else ():
        machines = found.having("machine")[0].cells
        neighbours = (pair for rows in jobs.values() for pair in pairwise(rows))
        alike = ((a, b) for a, b in neighbours if name.cells[a] and name.cells[a] == name.cells[b])
        repeats = (row for above, row in alike if machines[row] != machines[above])
        twice = next(repeats, None)
        if twice is not None and not name.chosen:
            question = (
                f"{cite(name.cells[twice])} stands on several rows of one job. "
                "Is it done once, or on each machine?"
            )
            name.ask(
                found.remarks,
                question,
                {"once, on any of them": "step", "on each in turn": "operation"},
            )
            name.role = "operation"
            found.added.append(name.derived("step", _numbered(name.cells, jobs)))
    if found.having("time"):
        found.added.append((found.having("job") or [first])[0].derived("step", numbers))
    if len(jobs) < found.height:
        found.remarks.summary.append("each job's steps in the order of their rows")


def _numbered(names: list[str], jobs: dict[str, list[int]]) -> list[str]:
    numbers = [""] * len(names)
    for rows in jobs.values():
        for number, (_, run) in enumerate(groupby(rows, key=lambda row: names[row] or row), 1):
            for row in run:
                numbers[row] = str(number)
    return numbers


def _drop_zeros(times: list[RawColumn], found: Survey) -> None:
    """A machine that needs no time would always be chosen, so 0 says that it cannot be."""
    if any(text in ("0", "-1") for column in times for text in column.cells):
        found.remarks.notes.append(
            "A time of 0 or -1 is taken to mean that the machine cannot do the step."
        )
        for column in times:
            column.rewrite(["-" if text in ("0", "-1") else text for text in column.cells])


def operation_rows_frame(found: Survey) -> Frame:
    """Each detail of a step stands before the times, and so holds whichever machine is chosen."""
    steps = found.having("machine", "duration", "time")
    for row in range(found.height) if found.having("step_note", "operation") else ():
        if all(column.cells[row] in NOTHING for column in steps):
            _leave_out_labels(found, row)
    paired = [*found.having("machine"), *found.having("duration")]
    return found.frame(
        [*found.having("job", "step"), *paired, *found.having(*DETAILS), *found.having("time")]
    )


def _leave_out_labels(found: Survey, row: int) -> None:
    for column in found.having("step_note", "operation"):
        if text := column.cells[row]:
            note = f"Not used: {cite(text)}, as its row has no machine and no time."
            found.remarks.leave_out(note, found.table.region([column.index], [row + found.headed]))
            column.cells[row] = ""


def _in_figures(cells: list[str]) -> list[str] | None:
    """Steps that are counted in words, letters or Roman numerals, as numbers."""
    for counting in _COUNTINGS:
        numbers = {word: str(number) for number, word in enumerate(counting.split(), 1)}
        if all(text.lower() in numbers for text in cells):
            return [numbers[text.lower()] for text in cells]
    return None


def _step_column(found: Survey, jobs: dict[str, list[int]]) -> RawColumn | None:
    if chosen := found.having("step"):
        return chosen[0]
    unused = spare(found.columns)
    for column in unused:
        is_step = column.meaning == "step" and not column.title.lower().startswith("op")
        if is_step and (figures := _in_figures(column.cells)):
            column.rewrite(figures)
            return column
    numbered = [f for f in unused if f.values and _are_numbers(f.values)]
    said = [column for column in numbered if column.meaning == "step"]
    # "Operation" may only be a code, where "Step" or "Sequence" is an order.
    said.sort(key=lambda column: (column.title.lower().startswith("op"), not column.is_numeric))
    said += [column for column in unused if column.meaning == "step" and column.is_numeric]
    if said:
        return said[0]
    for column in numbered:
        # A second column headed "Order" or "Task" needs only to differ within each job.
        test = _differ if column.meaning == "job" else _counts_steps
        could_be = column.meaning == "job" or (column.meaning is None and column.is_numeric)
        positions = ([step_position(column.cells[row]) for row in rows] for rows in jobs.values())
        if could_be and len(jobs) < found.height and all(map(test, positions)):
            return column
    return None


def _are_numbers(texts: list[str]) -> bool:
    """Like "Op 10" and "Op 20" or "10 Saw" and "20 Drill", but not "Drill 8" and "Tap 6"."""
    openings = {re.split(r"\d", text.lower(), maxsplit=1)[0] for text in texts}
    return len(openings) == 1 and all(map(step_position, texts))


def _differ(positions: list[tuple[int, ...]]) -> bool:
    return len(set(positions) - {()}) == len(positions)


def _counts_steps(positions: list[tuple[int, ...]]) -> bool:
    numbers = sorted(position[-1] for position in positions if position)
    gaps = {later - earlier for earlier, later in pairwise(numbers)}
    return len(numbers) == len(positions) and numbers[0] in (0, 1, 10) and gaps <= {1, 10}
