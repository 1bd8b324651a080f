"""Marks a student's order: against the rule that the task names, and against the optimum."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise, permutations, product
from math import factorial, prod

from flowshop.course.breaches import Breach, Queues, first_breach, first_difference, queues_of
from flowshop.course.optimum import EFFORT
from flowshop.course.syllabus import BEST, TOPICS, Exercise
from flowshop.evaluate import evaluate
from flowshop.model.errors import DeadlockError, MethodError
from flowshop.model.explanation import Step
from flowshop.model.problem import Problem
from flowshop.model.result import Result
from flowshop.model.routed import Feature, routed
from flowshop.model.shop import Shop
from flowshop.rules import board, textbook
from flowshop.rules.optima import best_order, can_try_all
from flowshop.rules.rule import Effort, Steps
from flowshop.rules.textbook.critical_ratio import order_by_first_ratios

Order = Sequence[str] | Mapping[str, Sequence[str]]

_MOST_ROUTINGS = 256
"""Eight jobs, the most in a drawn exercise, that may each take two machines in either order."""


@dataclass(frozen=True)
class Mark:
    """`hints` lead on from the mistake, one step at a time."""

    is_right: bool
    verdict: str
    mine: Result
    hints: Steps = ()


def mark(exercise: Exercise, order: Order, best: Result) -> Mark:
    """`best` is the best known for the exercise's shop. Raises as `evaluate` does."""
    problem, method = exercise.problem, exercise.method
    mine = _timed(exercise.shop, order)
    queues = _queues(problem, order, mine)
    is_best = best.found is not None and mine.cost <= best.cost
    standing = "optimal" if best.status == "optimal" else "as good as the best that we have found"
    if method == BEST:
        if is_best:
            return Mark(True, f"Your order is {standing}.", mine)
        return _short_of_best(problem, mine, queues, best)
    breach = first_breach(problem, method, queues)
    is_best = is_best and _order_matters(problem)
    if breach is None:
        praise = f", and it is {standing}" if is_best else ""
        return Mark(True, f"The rule gives this order{praise}.", mine)
    if is_best:
        verdict = f"Your order is {standing}, although the rule itself leads to another."
        return Mark(True, verdict, mine)
    verdict = (
        f"{_misplaced(problem, breach.job, breach.place, breach.machine)} That breaks step "
        f"{breach.step + 1} of the rule. {TOPICS[method].principle}"
    )
    return Mark(False, verdict + _other_books(problem, method, mine), mine, _hints(breach))


def _hints(breach: Breach) -> Steps:
    numbered = enumerate(breach.steps, 1)
    steps = [replace(step, title=f"Step {number}: {step.title}") for number, step in numbered]
    return tuple(steps[breach.hint : breach.step + 1])


def _misplaced(problem: Problem, job: int, place: int, machine: int | None) -> str:
    where = "" if machine is None else f" on {problem.machine_name(machine)}"
    return (
        f"Job {problem.job_name(job)} is the first to be misplaced: it does not belong in place "
        f"{place + 1}{where}."
    )


def _other_books(problem: Problem, method: str, mine: Result) -> str:
    routes = routed(problem)
    if method != textbook.CRITICAL_RATIO.id or routes is None or mine.job_order is None:
        return ""
    if order_by_first_ratios(routes) != mine.job_order:
        return ""
    return " Yours is the order of the ratios at time 0, which some books take."


def _order_matters(problem: Problem) -> bool:
    """On one machine every order has the same makespan, so being optimal would show nothing."""
    routes = routed(problem)
    if routes is None or problem.objective != "makespan" or not textbook.is_one_machine(routes):
        return True
    return not routes.features <= {Feature.PRECEDENCE}


def _queues(problem: Problem, order: Order, mine: Result) -> Queues:
    """As typed, since on identical machines the starts alone do not tell the order."""
    position, queues = problem.shop.job_index, queues_of(mine.schedule)
    if isinstance(order, Mapping):
        return [[position[name] for name in order.get(m.name, ())] for m in problem.shop.machines]
    rank = {position[name]: place for place, name in enumerate(order)}
    return [sorted(queue, key=rank.__getitem__) for queue in queues]


def _timed(shop: Shop, order: Order) -> Result:
    """Queues leave open routes undecided, so the student gets the best of all routes."""
    mine = evaluate(shop, order)
    ways = prod(factorial(len(job.operations)) for job in shop.jobs if job.has_open_route)
    if ways > _MOST_ROUTINGS or not isinstance(order, Mapping):
        return mine
    routes = [
        [replace(job, operations=steps, any_route=False) for steps in permutations(job.operations)]
        if job.has_open_route
        else [job]
        for job in shop.jobs
    ]
    for jobs in product(*routes) if ways > 1 else ():
        with suppress(DeadlockError, MethodError):
            mine = min(mine, evaluate(replace(shop, jobs=jobs), order), key=lambda r: r.cost)
    return mine


def _short_of_best(problem: Problem, mine: Result, queues: Queues, best: Result) -> Mark:
    if best.found is None:
        return Mark(True, "Your order meets every demand, and we have found none that does.", mine)
    order = mine.job_order
    if order and (right := _best_beginning_alike(problem, order, best)):
        place = next(place for place, job in enumerate(order) if job != right[place])
        verdict = (
            f"{_misplaced(problem, order[place], place, None)} No optimal order begins as yours "
            "does up to there."
        )
        return Mark(False, verdict, mine, _going_on(problem, right, place, ""))
    verdict = "A better schedule exists."
    if difference := first_difference(best.schedule, queues):
        machine, place = difference
        verdict += f" Ours first differs in place {place + 1} on {problem.machine_name(machine)}."
        caption = board.queue_caption(problem, machine)
        hints = _going_on(problem, queues_of(best.schedule)[machine], place, caption)
        return Mark(False, verdict, mine, hints)
    return Mark(False, verdict, mine)


def _best_beginning_alike(
    problem: Problem, order: Sequence[int], best: Result
) -> Sequence[int] | None:
    """The optimal order that keeps to `order` for longest, if that is quick to tell."""
    routes, right = routed(problem), best.job_order
    if not (routes and right and routes.same_order and can_try_all(routes)):
        return None
    effort = Effort(2 * EFFORT)
    for count in range(1, len(order)):
        if right[:count] != order[:count]:
            held = *pairwise(order[:count]), *((order[count - 1], job) for job in order[count:])
            schedule = best_order(replace(routes, arcs=routes.arcs + held), effort)
            if schedule is None:
                return None
            if schedule.cost(problem) > best.cost:
                break
            right = schedule.common_order or right
    return right if best.status == "optimal" else None


def _going_on(problem: Problem, order: Sequence[int], first: int, caption: str) -> Steps:
    return tuple(
        Step(
            f"Fill place {place + 1}",
            f"A best schedule goes on with job {problem.job_name(order[place])}.",
            board.slots(
                [*order[: place + 1], *[None] * (len(order) - place - 1)], (), [place], caption
            ),
        )
        for place in range(first, min(len(order), first + board.MAX_STEPS))
    )
