"""The tactics that raise the bound and prove."""

from collections.abc import Callable
from math import log

from flowshop.search.flow.depth_first import DepthFirst
from flowshop.search.flow.halves import load_halves
from flowshop.search.flow.table import Table
from flowshop.search.flow.team import Tactic, Team

CHEAP_PROBE = 5_000_000
GROWTH = 3
"""Each probe should take about this many times the work of the last."""

OVERRUN = 10
"""A probe that takes this many times its due is dropped for a less ambitious one."""

HOPE = 20
"""A proof is worth pursuing if it is forecast to take at most this many times the work so far."""

HOPELESS = 0.05


def meet_in_the_middle(team: Team, share: float) -> Tactic:
    halves = load_halves(team.table)
    while not halves.finished:
        team.step(halves)
        if halves.finished:
            team.best.raise_bound(halves.best_cost)
        yield share


def prove(team: Team, load: Callable[[Table], DepthFirst], share: float) -> Tactic:
    """Search the whole tree below the best cost."""
    tree = load(team.table)
    tree.begin(team.best.cost)
    while not tree.finished:
        team.step(tree)
        if tree.finished:
            team.best.raise_bound(tree.best_cost)
        yield share


def probe(team: Team, load: Callable[[Table], DepthFirst], share: float) -> Tactic:
    """Refute ever higher costs, so that the bound rises even if the proof is out of reach."""
    tree, best = load(team.table), team.best
    stride, due = max(1, (best.cost - best.bound) // 64), CHEAP_PROBE
    while True:
        aim = best.cost if best.bound + 2 * stride >= best.cost else best.bound + stride
        start, spent = tree.work, 0
        tree.begin(aim)
        while not tree.finished and (spent < OVERRUN * due or stride == 1) and best.bound < aim:
            team.step(tree, aim)
            spent = tree.work - start
            if tree.finished:
                best.raise_bound(tree.best_cost)
            probes_left = (best.cost - aim) / stride
            forecast = log(max(spent, due)) + probes_left * log(GROWTH)
            yield share if forecast < log(HOPE * (team.work + due)) else HOPELESS * share
        if spent >= 2 * due:
            stride = max(1, stride // 2)
        elif spent < due // 2:
            stride *= 2
        due = max(CHEAP_PROBE, GROWTH * min(spent, 2 * due))
