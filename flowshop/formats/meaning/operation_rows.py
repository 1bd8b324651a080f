"""One operation in each row: its job, machine and time, and perhaps its step."""

from itertools import pairwise
from string import ascii_lowercase

from flowshop.formats.draft import HEADING, Frame
from flowshop.formats.fields import DETAILS
from flowshop.formats.meaning.columns import RawColumn, with_role
from flowshop.formats.meaning.survey import Survey, frame_of
from flowshop.formats.reading import Remarks
from flowshop.formats.spelling.names import match_key
from flowshop.formats.spelling.values import step_position

_ORDER = ("job", "step", "machine", "duration", *DETAILS)
_COUNTINGS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth",
    "i ii iii iv v vi vii viii ix x xi xii",
    " ".join(ascii_lowercase),
)


def has_operation_rows(found: Survey) -> bool:
    return len(with_role(found.fields, "machine")) == len(with_role(found.fields, "duration")) == 1


def operation_rows_frame(found: Survey, remarks: Remarks) -> Frame:
    """A frame with a row for each job: its name and details, then its steps side by side."""
    names = with_role(found.fields, "job")
    if not names or (names[0].meaning == "step" and not names[0].chosen):
        raise found.place(HEADING, found.fields[0]).error(
            "Each row is an operation, but no column names its job. Head one 'Job'."
        )
    (time,) = with_role(found.fields, "duration")
    if not time.title and not time.chosen and any(f.meaning == "duration" for f in found.fields):
        raise found.place(0, time).error(
            "The row has more cells than there are headings. Put names with spaces in quotes."
        )
    jobs = _rows_by_job(found, names[0], remarks)
    if step := _step_field(found, jobs, remarks):
        step.role = "step"
    return frame_of(found, [f for role in _ORDER for f in with_role(found.fields, role)])


def _rows_by_job(found: Survey, names: RawColumn, remarks: Remarks) -> dict[str, list[int]]:
    """A blank name continues the job above, as merged cells leave it. Letter case is ignored."""
    jobs: dict[str, list[int]] = {}
    spelling: dict[str, str] = {}
    name = ""
    for row, text in enumerate(names.cells):
        name = spelling.setdefault(match_key(text), text) if text else name
        if not name:
            raise found.place(row, names).error("The operation has no job.")
        jobs.setdefault(name, []).append(row)
    if "" in names.cells:
        remarks.notes.append("Rows without a job's name are taken as more steps of the job above.")
    return jobs


def _in_figures(cells: list[str]) -> list[str] | None:
    """Steps that are counted in words, letters or Roman numerals, as numbers."""
    for counting in _COUNTINGS:
        numbers = {word: str(number) for number, word in enumerate(counting.split(), 1)}
        if all(text.lower() in numbers for text in cells):
            return [numbers[text.lower()] for text in cells]
    return None


def _step_field(found: Survey, jobs: dict[str, list[int]], remarks: Remarks) -> RawColumn | None:
    if chosen := with_role(found.fields, "step"):
        return chosen[0]
    unused = [field for field in with_role(found.fields, "ignore") if not field.chosen]
    for field in unused:
        is_step = field.meaning == "step" and not field.title.lower().startswith("op")
        if is_step and (figures := _in_figures(field.cells)):
            field.cells = figures
            return field
    numbered = [f for f in unused if f.values and all(map(step_position, f.values))]
    said = [field for field in numbered if field.meaning == "step"]
    # "Operation" may only be a code, where "Step" or "Sequence" is an order.
    said.sort(key=lambda field: (field.title.lower().startswith("op"), not field.is_numeric))
    said += [field for field in unused if field.meaning == "step" and field.is_numeric]
    if said:
        return said[0]
    for field in numbered:
        # A second column headed "Order" or "Task" needs only to differ within each job.
        test = _differ if field.meaning == "job" else _counts_steps
        could_be = field.meaning == "job" or (field.meaning is None and field.is_numeric)
        positions = ([step_position(field.cells[row]) for row in rows] for rows in jobs.values())
        if could_be and len(jobs) < found.height and all(map(test, positions)):
            return field
    if len(jobs) < found.height:
        remarks.summary.append("each job's steps in the order of their rows")
    return None


def _differ(positions: list[tuple[int, ...]]) -> bool:
    return len(set(positions) - {()}) == len(positions)


def _counts_steps(positions: list[tuple[int, ...]]) -> bool:
    numbers = sorted(position[-1] for position in positions if position)
    gaps = {later - earlier for earlier, later in pairwise(numbers)}
    return len(numbers) == len(positions) and numbers[0] in (0, 1, 10) and gaps <= {1, 10}
