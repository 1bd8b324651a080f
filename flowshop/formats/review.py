"""A second look at the shop that was built, for what is allowed but seldom meant."""

import re
from dataclasses import replace
from datetime import date

from flowshop.formats.account import Remarks
from flowshop.formats.phrases import some
from flowshop.formats.renaming import with_machines_renamed
from flowshop.formats.spelling.values import UNIT_NAMES
from flowshop.model.given import Instant
from flowshop.model.job import Job
from flowshop.model.shop import Shop
from flowshop.model.text import cite, fold

_DAY_NUMBERS = ((40_000, 55_000), (20_000_101, 20_991_231))


def reviewed_table(shop: Shop, remarks: Remarks) -> Shop:
    shop = _with_needs(_with_similar_names(shop, remarks), remarks)
    _note_changeovers(shop, remarks)
    _note_day_numbers(shop, remarks)
    _note_joined_names(shop, remarks)
    if twins := [f"{each.name} x{each.count}" for each in shop.machines if each.count > 1]:
        remarks.summary.append(f"{some(twins)} as identical machines")
    if shop.unit:
        remarks.summary.append(f"times in {UNIT_NAMES[shop.unit]}")
    return shop


def reviewed_problem(shop: Shop, remarks: Remarks) -> Shop:
    """A problem file means what it says, so nothing changes unasked."""
    shop = _with_similar_names(shop, remarks)
    if idle := idle_afters(shop):
        remarks.notes.append(
            f'"After" has no effect for {pairs_in_words(idle)}, as they share no machine. '
            'To make one wait for the other, use "needs".'
        )
    return shop


def idle_afters(shop: Shop) -> list[tuple[Job, str]]:
    """Each job with one that it comes after, though they can meet on no machine."""

    def machines(job: Job) -> set[str]:
        return {name for step in job.operations for name in step.machines}

    def meet(one: Job, other: Job) -> bool:
        first = one.operations[0].machine
        if first and first == other.operations[0].machine:  # In a flow shop that is enough.
            return True
        return not machines(one).isdisjoint(machines(other))

    pairs = ((shop.jobs[later], shop.jobs[earlier]) for earlier, later in shop.arcs)
    return [
        (job, other.name)
        for job, other in pairs
        if not meet(job, other) and other.name not in job.needs
    ]


def pairs_in_words(idle: list[tuple[Job, str]]) -> str:
    named = "; ".join(f"{name} and {job.name}" for job, name in idle[:3])
    return f"{named}; and {len(idle) - 3:,} more pairs" if idle[3:] else named


def _with_needs(shop: Shop, remarks: Remarks) -> Shop:
    """Where "after" could have no effect, the job needs the other."""
    if not (idle := idle_afters(shop)):
        return shop
    remarks.notes.append(
        f"{pairs_in_words(idle)} share no machine, so the later job needs the earlier "
        "to be wholly finished."
    )
    needs: dict[str, set[str]] = {}
    for job, name in idle:
        needs.setdefault(job.name, set()).add(name)

    def changed(job: Job) -> Job:
        after = tuple(name for name in job.after if name not in needs[job.name])
        more = (name for name in job.after if name in needs[job.name])
        return replace(job, after=after, needs=(*job.needs, *more))

    return replace(shop, jobs=tuple(changed(j) if j.name in needs else j for j in shop.jobs))


def _with_similar_names(shop: Shop, remarks: Remarks) -> Shop:
    """One machine typed in two ways, such as "CNC 1" and "CNC-1", would work twice as fast."""
    first: dict[str, str] = {}
    names = {
        m.name: first.setdefault(re.sub(r"[\s._-]", "", fold(m.name)), m.name)
        for m in shop.machines
    }
    similar = {name: other for name, other in names.items() if name != other}
    if similar and remarks.options.similar_names == "same":
        remarks.summary.append(some([f"{name!r} as {other!r}" for name, other in similar.items()]))
        return with_machines_renamed(shop, similar)
    if similar and remarks.options.similar_names is None:
        pairs = "; ".join(
            f"{other[:60]!r} and {name[:60]!r}" for name, other in list(similar.items())[:6]
        )
        remarks.ask(
            f"{pairs} are taken as two machines. Are they one?",
            {
                "two machines": {"similar_names": "different"},
                "one machine": {"similar_names": "same"},
            },
        )
    return shop


def _note_joined_names(shop: Shop, remarks: Remarks) -> None:
    known = {fold(machine.name) for machine in shop.machines}
    for machine in shop.machines:
        parts = re.split(r"[/+&,|]| and ", fold(machine.name))
        if parts[1:] and any(part.strip() in known for part in parts):
            remarks.notes.append(
                f"{cite(machine.name)} is taken as a machine of its own. Write A or B for a "
                "choice, and name a second machine that a step holds as well under Operator."
            )
            return


def _note_changeovers(shop: Shop, remarks: Remarks) -> None:
    changing = [machine for machine in shop.machines if machine.changes_over]
    if changing:
        everywhere = len(changing) == len(shop.machines) > 1
        where = "all machines" if everywhere else some([machine.name for machine in changing])
        remarks.summary.append(f"changeovers on {where}")
    listed = {
        name for m in changing for before, row in m.family_setups.items() for name in (before, *row)
    }
    families = dict.fromkeys(job.family for job in shop.jobs if job.family)
    if listed and (missing := [cite(name) for name in families if name not in listed]):
        remarks.notes.append(
            f"No changeovers are listed for {some(missing)}, so they take no time."
        )


def _note_day_numbers(shop: Shop, remarks: Remarks) -> None:
    """A date that has lost its format shows as a count of days, or as 20270104."""
    periods = [period for each in shop.machines for period in (*each.down, *each.extra)]
    moments: dict[str, list[Instant | None]] = {
        "due dates": [job.due for job in shop.jobs],
        "deadlines": [job.deadline for job in shop.jobs],
        "releases": [job.release or None for job in shop.jobs],
        "machines' periods": [end for period in periods for end in period],
    }
    for kind, given in moments.items():
        numbers = [each for each in given if each is not None and not isinstance(each, date)]
        if numbers and any(low < min(numbers) <= max(numbers) < high for low, high in _DAY_NUMBERS):
            remarks.notes.append(
                f"The {kind} look like dates without their format, but are taken as times "
                "from the start. If they are dates, write them like 2027-03-25."
            )
