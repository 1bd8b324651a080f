"""LiSA's problems, as XML or as the older .lsa text. Matrices stand in braces, jobs in rows."""

import re
from dataclasses import dataclass

from flowshop.formats.account import Remarks
from flowshop.formats.limits import MAX_OPERATIONS, MAX_XML_ELEMENTS, check_limit
from flowshop.formats.phrases import some
from flowshop.formats.spelling.values import read_number
from flowshop.model.errors import InputError
from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.numbers import Number
from flowshop.model.operation import Operation
from flowshop.model.shop import Objective, Shop
from flowshop.model.text import cite

_KEYS = {
    "processing_times": "PT",
    "operation_set": "SIJ",
    "machine_order": "MO",
    "release_times": "RD",
    "due_dates": "DD",
    "weights": "WI",
}
_OBJECTIVES: dict[str, Objective] = {
    "cmax": "makespan",
    "lmax": "max-lateness",
    "sumci": "total-completion",
    "sumti": "total-tardiness",
    "sumui": "late-jobs",
}
_NO_WAIT = {"no-wait", "no_wait"}
# The constraints that the values themselves carry.
_CARRIED = {
    "release_times",
    "due_dates",
    "processing_times",
    "n",
    "r_i",
    "d_i",
    "p_ij=1",
    "p_ij=p",
    *_NO_WAIT,
}


@dataclass(frozen=True)
class _Problem:
    """The three fields of the problem's class, and the text of each value by LiSA's key."""

    shop: str
    constraints: list[str]
    objective: str
    values: dict[str, str]
    sections: list[str]


def is_lisa(text: str) -> bool:
    return bool(
        re.match(r"\s*+<(?:\?xml|!DOCTYPE|instance|solution|PROBLEMTYPE|VALUES|CONTROL)", text)
    )


def read_lisa(text: str, remarks: Remarks) -> Shop:
    problem = _from_text(text) if "<VALUES>" in text else _from_xml(text)
    if problem.shop[:1] not in ("F", "J", "O", "1", ""):
        raise InputError(
            f"This LiSA problem is of type {cite(problem.shop)}. Only flow, job and open shops and "
            "single machines can be read."
        )
    if lost := [cite(name) for name in problem.constraints if name not in _CARRIED]:
        remarks.notes.append(f"Not used: LiSA's constraint {some(lost)}.")
    unused = [key for key in problem.values if key not in ("m", "n", *_KEYS.values())]
    if unused := [*unused, *dict.fromkeys(problem.sections)]:
        remarks.notes.append(f"Not used: LiSA's {some(unused)}.")
    goal = problem.objective.lower().replace("_", "")
    objective = _OBJECTIVES.get(goal.replace("wi", "") or "cmax")
    if objective is None:
        remarks.notes.append(f"Not used: LiSA's objective {cite(problem.objective)}.")
    weighted = "wi" in goal or objective in (None, "makespan", "max-lateness")
    if not weighted and "WI" in problem.values:
        remarks.notes.append("Not used: the weights, as LiSA's objective has none.")
    jobs, machines = _jobs(problem, weighted)
    if sum(len(job.operations) for job in jobs) < len(jobs) * len(machines):
        remarks.summary.append("the times of operations that do not exist passed over")
    return Shop(jobs, machines, objective=objective or "makespan")


def _from_text(text: str) -> _Problem:
    kind = re.search(r"Lisa_ProblemType=\s*+\{([^{}/]*+)/([^{}/]*+)/([^{}/]*+)\}", text)
    shop, constraints, objective = kind.groups() if kind else ("", "", "")
    body = text.partition("<VALUES>")[2].partition("</VALUES>")[0]
    parts = re.split(r"\b([A-Za-z_]\w{0,30})=", body)
    values = dict(zip(parts[1::2], parts[2::2], strict=True))
    sections = [
        name
        for name in re.findall(r"<([A-Z]{1,30})>", text)
        if name not in ("PROBLEMTYPE", "VALUES")
    ]
    return _Problem(
        shop.strip(), constraints.replace(";", " ").split(), objective.strip(), values, sections
    )


def _from_xml(text: str) -> _Problem:
    from defusedxml.ElementTree import ParseError, fromstring

    check_limit(text.count("<"), MAX_XML_ELEMENTS, "XML elements")
    try:
        root = fromstring(text.lstrip())
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(f"The XML cannot be read: {str(error)[:200]}.") from None
    values = root.find("values")
    if values is None:
        raise InputError("This XML file is not a LiSA problem: it has no <values>.")

    def attributes(tag: str) -> dict[str, str]:
        element = root.find(f"problem/{tag}")
        return {} if element is None else dict(element.attrib)

    flags = {**attributes("alpha"), **attributes("beta")}
    return _Problem(
        flags.pop("env", ""),
        [name for name, value in flags.items() if value != "no" and name != "m"],
        attributes("gamma").get("objective", ""),
        {**values.attrib, **{_KEYS.get(part.tag, part.tag): part.text or "" for part in values}},
        [part.tag for part in root if part.tag not in ("problem", "values")],
    )


def _numbers(problem: _Problem, key: str, count: int) -> list[Number] | None:
    if key not in problem.values:
        return None
    words = problem.values[key].replace("{", " ").replace("}", " ").split(None, count)
    if len(words) != count:
        raise InputError(f"LiSA's {key} must hold {count:,} numbers, but it does not.")
    numbers = []
    for position, word in enumerate(words, 1):
        try:
            numbers.append(read_number(word, "point", signed=key == "DD"))
        except InputError as error:
            raise InputError(f"Number {position:,} of LiSA's {key}: {error}") from None
    return numbers


def _jobs(problem: _Problem, weighted: bool) -> tuple[tuple[Job, ...], tuple[Machine, ...]]:
    n, m = (int((_numbers(problem, key, 1) or [0])[0]) for key in "nm")
    check_limit(n * m, MAX_OPERATIONS, "operations")
    times = _numbers(problem, "PT", n * m) if n and m else None
    if not times:
        raise InputError("A LiSA problem needs its sizes n and m, and its processing times.")
    exists = _numbers(problem, "SIJ", n * m)
    # The machine order gives each machine's place in the job's route.
    ranks = _numbers(problem, "MO", n * m)
    if not ranks and problem.shop[:1] == "J":
        raise InputError("This LiSA job shop has no machine order.")
    releases, dues, weights = (_numbers(problem, key, n) for key in ("RD", "DD", "WI"))
    is_open, no_wait = problem.shop[:1] == "O", not _NO_WAIT.isdisjoint(problem.constraints)
    jobs = []
    for job in range(n):
        cells = [cell for cell in range(job * m, job * m + m) if not exists or exists[cell]]
        if ranks:
            cells.sort(key=ranks.__getitem__)
            if len({ranks[cell] for cell in cells}) < len(cells):
                raise InputError(f"LiSA's machine order gives job {job + 1} the same step twice.")
        has_next = cells if is_open else cells[:-1]
        waits = dict.fromkeys(has_next, 0) if no_wait else {}
        steps = (
            Operation(f"M{cell % m + 1}", times[cell], max_wait=waits.get(cell)) for cell in cells
        )
        jobs.append(
            Job(
                str(job + 1),
                tuple(steps),
                any_route=is_open,
                release=releases[job] if releases else 0,
                due=dues[job] if dues else None,
                weight=weights[job] if weights and weighted else 1,
            )
        )
    return tuple(jobs), tuple(Machine(f"M{number + 1}") for number in range(m))
