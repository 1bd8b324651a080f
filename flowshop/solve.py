"""The one entry to solving: the rules first, then the search."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import TYPE_CHECKING

from flowshop.model.errors import InputError
from flowshop.model.lowering import lower
from flowshop.model.numbers import plain
from flowshop.model.result import Result, Stance
from flowshop.model.shop import Objective, Shop
from flowshop.run import SEARCH, Run

if TYPE_CHECKING:
    from flowshop.model.plan import Plan
    from flowshop.replan import Replan

DEFAULT_TIME_LIMIT = 10.0
MAX_WORKERS = 64


@dataclass(frozen=True)
class Progress:
    """Where a running search stands. As in a result, either number may be None."""

    value: int | float | None
    lower_bound: int | float | None
    seconds: float


def solve(
    shop: Shop,
    *,
    method: str | None = None,
    objective: Objective | None = None,
    time_limit: float | None = None,
    any_order: bool | None = None,
    seed: int = 0,
    workers: int = 1,
    step_limit: int | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    keep: "Result | Plan | None" = None,
    replan: Stance = "calm",
) -> Result:
    """The best schedule found, with a bound on how good any can be. Stops early on a proof.

    The time limit is 10 seconds, unless a `step_limit` stands in for the clock; with one worker
    such a run repeats exactly. `on_progress` is called between steps, and may return True to stop.
    With an earlier result to `keep`, the schedule stays as close to it as `replan` says.

    >>> from flowshop import flow_shop
    >>> solve(flow_shop([[3, 2], [1, 4]]))
    <Result makespan=7 lower_bound=7 optimal any-order method=johnson>
    """
    began = monotonic()
    _check_arguments(shop, time_limit, seed, workers, step_limit)
    time_limit = seconds_allowed(time_limit, step_limit)
    problem = lower(shop, objective, any_order)
    run: Run | Replan
    if keep is None:
        run = Run(problem, method, seed, workers=workers)
    else:
        from flowshop.replan import replanning  # The page starts sooner without it.

        run = replanning(problem, _plan_to_keep(keep, method), replan, seed, workers=workers)
    # Timing and checking the last schedule takes about as long as preparing the first.
    deadline = began + time_limit - min(monotonic() - began, time_limit / 4)
    if not run.problem.same_order and monotonic() < deadline:
        run.result()  # This compiles what tidies a schedule, which would else run past the limit.
    steps = 0
    with closing(run):
        while not run.finished and steps != step_limit and monotonic() < deadline:
            run.step()
            steps += 1
            if on_progress and on_progress(_progress(run, monotonic() - began)) is True:
                break
    return run.result()


def seconds_allowed(time_limit: float | None, step_limit: int | None) -> float:
    if time_limit is not None:
        return time_limit
    return DEFAULT_TIME_LIMIT if step_limit is None else inf


def _plan_to_keep(keep: object, method: str | None) -> "Plan":
    from flowshop.model.plan import Plan

    if method not in (None, SEARCH):
        raise InputError(f"The method {method} plans afresh, so it cannot keep an earlier plan.")
    if isinstance(keep, Result):
        return Plan.of(keep.problem, keep.schedule)
    if not isinstance(keep, Plan):
        raise InputError(
            f"keep needs an earlier Result, not a {type(keep).__name__}. "
            "For one that is saved in a file, pass read_plan(path)."
        )
    return keep


def _progress(run: "Run | Replan", seconds: float) -> Progress:
    best, exact = run.best, run.problem.exact_cost
    value = plain(exact(best.cost)) if best.found else None
    is_infeasible = best.proved and not best.found
    return Progress(value, None if is_infeasible else plain(exact(best.bound)), seconds)


def _check_arguments(
    shop: object, time_limit: float | None, seed: int, workers: int, step_limit: int | None
) -> None:
    if not isinstance(shop, Shop):
        raise InputError(
            f"solve needs a Shop, not a {type(shop).__name__}. "
            "Make one with read, parse, flow_shop or job_shop."
        )
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"The time limit is {time_limit}, but it must be 0 seconds or more.")
    if not 0 <= seed < 2**31:
        raise InputError(f"The seed is {seed}, but it must be from 0 to {2**31 - 1}.")
    if not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"The number of workers is {workers}, but it must be 1 to {MAX_WORKERS}.")
    if step_limit is not None and step_limit < 0:
        raise InputError(f"The step limit is {step_limit}, but it cannot be negative.")
