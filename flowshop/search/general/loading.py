"""The annealers, loaded with one problem."""

from math import log
from typing import TypeVar

from flowshop.model.bounds import unhindered_completions
from flowshop.search.general.annealer import LUCK_LEVELS, Annealer
from flowshop.search.general.job_annealer import GapFillingAnnealer, JobAnnealer, SameOrderAnnealer
from flowshop.search.general.late_annealer import LateJobsAnnealer
from flowshop.search.general.layout import COUNT, Field, Layout, sources
from flowshop.search.general.operation_annealer import OperationAnnealer
from flowshop.wasm import Zeros

TOLERANCE = 0.25  # of a mean weight

A = TypeVar("A", bound=Annealer)


def load_job_annealer(layout: Layout, seed: int) -> JobAnnealer:
    problem, count = layout.problem, layout.problem.job_count
    leaders = {before for before, _ in problem.arcs}
    fields: dict[str, Field] = {"leads": [int(job in leaders) for job in range(count)]}
    fields |= dict.fromkeys(("insists", "best_insists", "set_aside"), Zeros(count))
    fields |= dict.fromkeys(("costs", "kept_lateness", "rest_cost", "rest_rate"), Zeros(count + 1))
    if problem.same_order:
        return _load(layout, SameOrderAnnealer, count, seed, fields | {"below_it": Zeros(count)})
    fields |= dict.fromkeys(("behind", "ahead"), range(layout.operations + layout.units))
    return _load(layout, GapFillingAnnealer, count, seed, fields)


def load_operation_annealer(layout: Layout, seed: int) -> OperationAnnealer:
    problem, count = layout.problem, layout.operations
    later_from, later = sources(problem.job_count, [(b, a) for a, b in problem.arcs])
    fields: dict[str, Field] = {
        "last": Zeros(layout.units),
        "job_stamp": Zeros(problem.job_count),
        "machine_stamp": Zeros(problem.machine_count),
        "later_from": later_from,
        "later": later,
    }
    for name in ("kept_end", "kept_unit", "best_unit", "critical", "dragged"):
        fields[name] = Zeros(count)
    if layout.shape != COUNT:
        return _load(layout, OperationAnnealer, count, seed, fields)
    fields |= {"wanted": Zeros(problem.job_count), "worth": _worths(layout)}
    fields |= dict.fromkeys(("needed", "home_sequence", "home_unit"), Zeros(count + 1))
    fields["tolerance"] = TOLERANCE * sum(layout.weight) / problem.job_count
    return _load(layout, LateJobsAnnealer, count, seed, fields)


def _load(layout: Layout, kernel: type[A], length: int, seed: int, fields: dict[str, Field]) -> A:
    luck = [-log((level + 0.5) / LUCK_LEVELS) for level in range(LUCK_LEVELS)]
    lists = dict.fromkeys(("sequence", "kept", "place", "best_sequence"), Zeros(length))
    annealer = layout.load(kernel, luck=luck, **lists, **fields)
    annealer.seed(seed)
    return annealer


def _worths(layout: Layout) -> list[float]:
    """Each job's weight per tick of its work, where the busier machines' ticks count more."""
    busiest = max(layout.loads) or 1
    prices = [
        (load / busiest) ** 2 / max(1, count)
        for load, count in zip(layout.loads, layout.counts, strict=True)
    ]
    usage = [1.0] * layout.problem.job_count
    for job, machine, time in zip(layout.job, layout.machine, layout.time, strict=True):
        usage[job] += time * prices[machine]
    return [
        layout.weight[job] / usage[job] if end <= layout.due[job] else 0.0
        for job, end in enumerate(unhindered_completions(layout.problem))
    ]
