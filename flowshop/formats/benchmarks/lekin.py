"""LEKIN's pair of files: .job with the jobs and their operations, .mch with the workcenters."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from flowshop.formats.account import Remarks
from flowshop.formats.limits import MAX_CHANGEOVERS, MAX_OPERATIONS, check_limit
from flowshop.formats.phrases import some, spans
from flowshop.formats.spelling.values import read_number
from flowshop.model.errors import InputError
from flowshop.model.job import Job
from flowshop.model.machine import Machine, Setups
from flowshop.model.numbers import Number
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop
from flowshop.model.text import cite

_FIRST = re.compile(
    r"\s*+(?:shop|ordinary|flexible|single|parallel|workcenter|job):", re.IGNORECASE
)
_WITHOUT_EFFECT = ("rgb", "comment", "comments", "ordinary", "flexible")
_OWN = re.compile(r"\b(?:oper:[^;\r\n]{0,200}+;|workcenter:)", re.IGNORECASE)


def is_lekin(text: str) -> bool:
    return bool(_FIRST.match(text) and _OWN.search(text))


@dataclass
class _Job:
    numbers: dict[str, Number] = field(default_factory=dict)
    operations: list[Operation] = field(default_factory=list)
    statuses: dict[str, set[str]] = field(default_factory=dict)


@dataclass
class _Workcenter:
    count: int = 0
    setups: dict[tuple[str, str], Number] = field(default_factory=dict)
    first_statuses: set[str] = field(default_factory=set)
    is_late: bool = False


def read_lekin(texts: Mapping[str, str], remarks: Remarks) -> Shop:
    """The shop of the files, by name. A status becomes the changeovers between jobs."""
    jobs: dict[str, _Job] = {}
    centers: dict[str, _Workcenter] = {}
    for name, text in texts.items():
        check_limit(text.lower().count("oper:"), MAX_OPERATIONS, "operations", name)
        current: _Job | _Workcenter | None = None
        unused = []
        for number, key, value in _entries(text):
            try:
                current = _take(current, key, value, jobs, centers)
            except InputError as error:
                raise InputError(f"Line {number} of {name}: {error}") from None
            if value and (current is None or key in _WITHOUT_EFFECT):
                unused.append(number - 1)
        if unused:
            remarks.summary.append(
                f"colours and comments in {spans('line', unused)} of {name} passed over"
            )
    if not jobs:
        raise InputError("This LEKIN file lists only workcenters. Open its .job file with it.")
    _note_losses(jobs, centers, remarks)
    # LEKIN writes a due date of 0 where none is set.
    has_dues = any(job.numbers.get("due") for job in jobs.values())
    size = sum(len(jobs) ** 2 for center in centers.values() if center.setups)
    check_limit(size, MAX_CHANGEOVERS, "changeover pairs over all its machines")
    return Shop(
        tuple(
            Job(
                name,
                tuple(job.operations),
                release=job.numbers.get("release", 0),
                due=job.numbers.get("due") if has_dues else None,
                weight=job.numbers.get("weight", 1),
            )
            for name, job in jobs.items()
        ),
        tuple(
            Machine(name, count=max(1, center.count), setups=_setups(name, center, jobs))
            for name, center in centers.items()
        ),
    )


def _entries(text: str) -> Iterator[tuple[int, str, str]]:
    for number, line in enumerate(text.splitlines(), 1):
        key, _, value = line.partition(":")
        if line.strip():
            yield number, key.strip().lower(), value.strip()


def _take(
    current: _Job | _Workcenter | None,
    key: str,
    value: str,
    jobs: dict[str, _Job],
    centers: dict[str, _Workcenter],
) -> _Job | _Workcenter | None:
    """Apply one line, and return the job or workcenter that the next line describes."""
    if key in ("job", "workcenter"):
        if not value or value in (jobs if key == "job" else centers):
            raise InputError(f"Each {key} needs a name of its own, but this is {cite(value)}.")
        return (
            jobs.setdefault(value, _Job())
            if key == "job"
            else centers.setdefault(value, _Workcenter())
        )
    if isinstance(current, _Job) and key in ("release", "due", "weight"):
        current.numbers[key] = read_number(value)
    elif isinstance(current, _Job) and key == "oper":
        center, time, status, *more = [*map(str.strip, value.split(";")), "", ""]
        if any(more):
            raise InputError(f"The operation {cite(value)} must be like Saw;5;A.")
        current.operations.append(Operation(center, read_number(time)))
        current.statuses.setdefault(center, set()).add(status)
    elif isinstance(current, _Workcenter) and key in ("machine", "status", "release", "setup"):
        _describe_center(current, key, value)
    elif current is not None and key not in _WITHOUT_EFFECT:
        raise InputError(f"LEKIN has no entry {cite(key)} here.")
    return current


def _describe_center(center: _Workcenter, key: str, value: str) -> None:
    if key == "machine":
        center.count += 1
    elif key == "status":
        center.first_statuses.add(value)
    elif key == "release":
        center.is_late |= bool(read_number(value))
    else:
        for item in value.split():
            if item.count(";") != 2:
                raise InputError(f"The setup {cite(item)} must be like A;B;5.")
            before, after, time = item.split(";")
            center.setups[before, after] = read_number(time)


def _setups(name: str, center: _Workcenter, jobs: Mapping[str, _Job]) -> Setups:
    if not center.setups:
        return {}
    status = {}
    for job_name, job in jobs.items():
        if len(job.statuses.get(name, ())) > 1:
            raise InputError(
                f"Job {job_name} visits {name} with two statuses, but changeovers here depend "
                "on the job alone."
            )
        if name in job.statuses:
            status[job_name] = min(job.statuses[name])

    def row_of(before: str) -> dict[str, Number]:
        times = {after: center.setups.get((status[before], status[after])) for after in status}
        return {after: time for after, time in times.items() if time and after != before}

    table = {before: row_of(before) for before in status}
    return {job_name: row for job_name, row in table.items() if row}


def _note_losses(
    jobs: Mapping[str, _Job], centers: Mapping[str, _Workcenter], remarks: Remarks
) -> None:
    visited = {
        (name, s) for job in jobs.values() for name, each in job.statuses.items() for s in each
    }
    idle = [
        name
        for name, c in centers.items()
        if any(
            a == b or not {(name, a), (name, b)} <= visited for (a, b), t in c.setups.items() if t
        )
    ]
    if idle:
        remarks.summary.append(f"setups of {some(idle)} that no two jobs need passed over")
    if not centers:
        remarks.notes.append(
            "The .mch file was not opened with this one, so any setup times and parallel "
            "machines are missing."
        )
    unknown = {name for job in jobs.values() for name in job.statuses} - centers.keys()
    if centers and unknown:
        raise InputError(
            f"The .mch file has no workcenter {cite(min(unknown))}, which a job visits."
        )
    if late := [name for name, center in centers.items() if center.is_late]:
        remarks.notes.append(
            f"Not used: the release time of {some(late)}. Machines are free from 0."
        )
    first = [
        name
        for name, center in centers.items()
        if any(
            time and before in center.first_statuses and (name, after) in visited
            for (before, after), time in center.setups.items()
        )
    ]
    if first:
        remarks.notes.append(
            f"Not used: the starting status of {some(first)}. A machine's first job needs no setup."
        )
