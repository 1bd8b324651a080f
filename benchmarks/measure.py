"""One solve in a fresh process, so that compiling counts and memory is its own."""

import resource
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from time import monotonic

import flowshop
from flowshop.model.shop import Objective


@dataclass(frozen=True)
class Trial:
    make_shop: Callable[[], flowshop.Shop]
    seconds: float
    objective: Objective = "makespan"
    workers: int = 1


@dataclass(frozen=True)
class Measured:
    value: float
    bound: float
    proved: bool
    seconds: float
    megabytes: int


def measure_all(trials: Iterable[Trial], at_once: int = 1) -> Iterator[Measured]:
    with ProcessPoolExecutor(at_once, max_tasks_per_child=1) as pool:
        yield from pool.map(_measure, trials)


def _measure(trial: Trial) -> Measured:
    shop = trial.make_shop()
    began = monotonic()
    result = flowshop.solve(
        shop, objective=trial.objective, time_limit=trial.seconds, workers=trial.workers
    )
    if result.value is None or result.lower_bound is None:
        raise SystemExit(f"No schedule was found: {result.reason}")
    seconds = round(monotonic() - began, 2)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak // (10**6 if sys.platform == "darwin" else 10**3)
    return Measured(
        result.value, result.lower_bound, result.status == "optimal", seconds, megabytes
    )
