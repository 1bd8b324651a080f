"""Three machines with ordered times (Szwarc 1967, section 5, Theorem 3).

The printed theorem is false. Its order is proved only if every two jobs also pass Johnson's
inequality on one pair of machines, or if it reaches the machine bound.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.text import listed
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.johnson import first_breach
from flowshop.rules.machine_bound import bound_step, machine_bound
from flowshop.rules.nested import Crossing, nested_order
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps


@dataclass(frozen=True)
class Case:
    """Three quantities that must rise (1) or fall (-1) along the order.

    Every job must take longer on the middle machine than at the step `below_middle`, if given.
    The added test is made on the step `tested` and the next.
    """

    titles: tuple[str, str, str]
    quantities: Callable[[int, int, int], tuple[int, int, int]]
    signs: tuple[int, int, int]
    below_middle: int | None
    tested: int

    def columns(self, problem: Routed) -> list[str]:
        return [title.format(*board.stage_names(problem)) for title in self.titles]

    def trend(self, problem: Routed) -> str:
        verbs = ("falls" if sign > 0 else "rises" for sign in self.signs)
        columns = zip(self.columns(problem), verbs, strict=True)
        return listed([f"{title} never {verb}" for title, verb in columns])

    def rising(self, times: Sequence[int]) -> list[int]:
        return [sign * x for sign, x in zip(self.signs, self.quantities(*times), strict=True)]


_CASES = (
    Case(("{1}", "{0} + {1}", "{1} + {2}"), lambda a, b, c: (b, a + b, b + c), (1, 1, -1), None, 0),
    Case(("{2}", "{1} + {2}", "{0} − {2}"), lambda a, b, c: (c, b + c, a - c), (-1, -1, 1), 2, 0),
    Case(("{0}", "{0} + {1}", "{0} − {2}"), lambda a, b, c: (a, a + b, a - c), (1, 1, 1), 0, 1),
)


def check(problem: Routed, _: Effort) -> Fit | Declined:
    outcomes = [(case, _order_for(problem, case)) for case in _CASES]
    met = [(case, order) for case, order in outcomes if not isinstance(order, str)]
    if not met:
        failures = (f"Case {n}: {why}." for n, (_case, why) in enumerate(outcomes, 1))
        return Declined(" ".join(failures))
    case, order = min(met, key=lambda found: _breach(problem, *found) is not None)
    reason = f"Along the order {board.names(problem, order)}, {case.trend(problem)}."
    return Fit(reason, lambda: _answer(problem, case, order, reason))


def _order_for(problem: Routed, case: Case) -> list[int] | str:
    """The order that meets the case, or why there is none."""
    times, outer = problem.times, case.below_middle
    if outer is not None:
        for job, row in enumerate(times):
            if row[1] <= row[outer]:
                return (
                    f"{board.takes(problem, job, 1)}, no more than its "
                    f"{problem.show_time(row[outer])} on {board.stage_name(problem, outer)}"
                )
    found = nested_order(range(problem.job_count), lambda job: case.rising(times[job]))
    if not isinstance(found, Crossing):
        return found

    def wants(column: int, early: int, late: int) -> str:
        values = (problem.show_time(case.quantities(*times[job])[column]) for job in (early, late))
        return (
            f"{case.columns(problem)[column]} puts job {problem.job_name(early)} before job "
            f"{problem.job_name(late)} ({' against '.join(values)})"
        )

    low, high, under, over = found
    return f"{wants(under, low, high)}, but {wants(over, high, low)}"


def _breach(problem: Routed, case: Case, order: list[int]) -> tuple[int, int] | None:
    return first_breach(problem.times[job][case.tested : case.tested + 2] for job in order)


def _answer(problem: Routed, case: Case, order: list[int], reason: str) -> Answer:
    schedule = schedule_in_order(problem, order)

    def explain() -> Steps:
        return _explain(problem, case, order, schedule, reason)

    if _breach(problem, case, order):
        return RULE.candidate(schedule, explain, machine_bound(problem).total)
    return RULE.optimal(problem, schedule, explain)


def _explain(
    problem: Routed, case: Case, order: list[int], schedule: Schedule, reason: str
) -> Steps:
    table = board.job_table(
        problem, order, case.columns(problem), lambda job: case.quantities(*problem.times[job])
    )
    steps = (
        Step(
            "Sort by three columns at once",
            reason,
            (table, *board.slots(order)),
            source="Szwarc 1967, Theorem 3",
        ),
        board.timed_step(
            problem,
            order,
            schedule,
            "The paper calls such an order optimal, but that can fail, so it is only a candidate.",
        ),
    )
    machines = listed(board.stage_names(problem)[case.tested : case.tested + 2])
    test = f"It is proved if every two jobs also stand as Johnson's rule allows on {machines}."
    breach = _breach(problem, case, order)
    if breach is None:
        return *steps, Step("Test the candidate", f"{test} They do, so no schedule is faster.")
    early, late = (problem.job_name(order[place]) for place in breach)
    (a, b), (c, d) = (
        map(problem.show_time, problem.times[order[place]][case.tested : case.tested + 2])
        for place in breach
    )
    failed = Step(
        "Test the candidate",
        f"{test} But there job {late} ({c}, {d}) belongs before job {early} ({a}, {b}), as "
        f"min({c}, {b}) < min({a}, {d}).",
        board.slots(order, marked=breach),
    )
    return *steps, failed, bound_step(problem, schedule)


RULE = Rule("szwarc-three", "Szwarc's order for three machines", check, machines=3)
