"""Bolun's job types: whether a job's times rise, stay or fall along a flow shop's machines."""

from collections.abc import Iterable, Sequence
from enum import Enum

from flowshop.model.explanation import Arrow, Figure, Graph, Node, Profiles, Step
from flowshop.model.routed import Routed
from flowshop.rules import board


class JobType(Enum):
    """Rising and falling leave out the constant jobs, which are both."""

    RISING = "rising"
    CONSTANT = "constant"
    FALLING = "falling"
    MIXED = "mixed"


MONOTONE = (JobType.RISING, JobType.CONSTANT, JobType.FALLING)
"""In the order in which they belong."""


def job_type(times: Sequence[int]) -> JobType:
    ordered = tuple(sorted(times))
    if ordered[0] == ordered[-1]:
        return JobType.CONSTANT
    if ordered == times:
        return JobType.RISING
    return JobType.FALLING if ordered[::-1] == times else JobType.MIXED


def grouped(problem: Routed, jobs: Iterable[int]) -> dict[JobType, list[int]]:
    """The jobs of each type, in the order given."""
    groups: dict[JobType, list[int]] = {kind: [] for kind in JobType}
    for job in jobs:
        groups[job_type(problem.times[job])].append(job)
    return groups


def profiles(
    problem: Routed, jobs: Sequence[int], marked: Iterable[int] = (), caption: str = ""
) -> tuple[Figure, ...]:
    """The first few of the jobs as lines over the machines, each with its type."""
    shown = tuple(jobs[: board.MAX_STEPS])
    if not shown:
        return ()
    if len(shown) < len(jobs):
        caption = f"{caption} The first {len(shown)} of {len(jobs):,} jobs.".strip()
    badges = tuple(job_type(problem.times[job]).value for job in shown)
    return (Profiles(shown, badges, frozenset(marked), caption),)


def types_step(problem: Routed) -> Step:
    """Every job's type, and the partial order that the types fix if no job is mixed."""
    jobs = range(problem.job_count)
    groups = {kind: found for kind, found in grouped(problem, jobs).items() if found}
    text = (
        "A job is rising if its times never fall from one machine to the next, falling if they "
        "never rise, constant if both and mixed if neither. "
    ) + " ".join(
        f"{kind.value.capitalize()}: {board.names(problem, found)}."
        for kind, found in groups.items()
    )
    figures = profiles(problem, jobs)
    if JobType.MIXED not in groups and len(groups) > 1:
        text += " No job is mixed, so some best order keeps the groups in this sequence."
        nodes = tuple(
            Node(board.names(problem, found), kind.value, tuple(found[: board.MAX_STEPS]))
            for kind, found in groups.items()
        )
        arrows = tuple(Arrow(index, index + 1) for index in range(len(nodes) - 1))
        figures += (Graph(nodes, arrows, caption="The partial order of the job types."),)
    return Step("Find each job's type", text, figures, source="Bolun, definitions (9) to (11)")


def scope_remark(problem: Routed) -> str:
    """What an order that is best among common orders proves here."""
    if problem.common_order_suffices:
        return "No schedule is faster."
    return "No order kept on all machines is faster; the rule says nothing of overtaking."
