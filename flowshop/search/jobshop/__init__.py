"""The least makespan or lateness when each machine has its own order: `docs/search-jobshop.md`."""

from functools import partial
from itertools import cycle

from flowshop.model.problem import Feature, Problem
from flowshop.search.incumbent import Incumbent, Search
from flowshop.search.jobshop.anneal import Annealer, can_anneal
from flowshop.search.jobshop.improve import Improver
from flowshop.search.jobshop.lateness import as_makespan
from flowshop.search.jobshop.network import Network
from flowshop.search.jobshop.preemptive import raise_to_preemptive_bound
from flowshop.search.jobshop.prove import Prover, is_within_reach
from flowshop.wasm import slowdown

HANDLED = frozenset({Feature.PRECEDENCE, Feature.LAGS, Feature.RELEASES})

# The kernels count effort in units of about two nanoseconds.
FIRST_EFFORT = 20_000
STEP_EFFORT = 7_000_000

ANNEALING_TURNS = 4
PROVING_SHARES = (0.65, 0.9)
"""By role, the most of its steps that a worker gives to the exact search."""


def handles(problem: Problem) -> bool:
    is_peak = problem.objective in ("makespan", "max-lateness")
    return not problem.same_order and is_peak and problem.features <= HANDLED


def search(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    """Role 0 both improves and proves, role 1 leans to proving, and later roles only improve."""
    shorten = partial(_shorten, seed=seed, role=role)
    if problem.objective == "max-lateness":
        return as_makespan(problem, best, shorten)
    return shorten(problem, best)


def _shorten(problem: Problem, best: Incumbent, seed: int, role: int) -> Search:
    network = Network(problem)
    yield from raise_to_preemptive_bound(network, best)
    if best.proved:
        return
    improving = [Improver(network, best, f"{seed} {role}").step]
    if can_anneal(network):
        improving += [Annealer(network, best, f"{seed} {role}").step] * ANNEALING_TURNS
    turns = cycle(improving)
    proves = role < len(PROVING_SHARES) and is_within_reach(network)
    prover = Prover(network, best, PROVING_SHARES[role]) if proves else None
    effort, spent = FIRST_EFFORT, 0
    while not best.proved:
        if prover and prover.takes_turn(spent):
            prover.step(effort)
        else:
            next(turns)(effort)
        spent += effort
        effort = min(STEP_EFFORT // slowdown(), 2 * effort)
        yield
