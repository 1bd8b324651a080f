"""The calm annealing as a tactic, in ever longer rounds, until they bring nothing more."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from math import inf

from flowshop.model.plan import Place
from flowshop.model.schedule import Schedule
from flowshop.search.anneal.layout import Layout
from flowshop.search.calm.moves import NO_SCORE, CalmMoves, load_calm_moves
from flowshop.search.calm.repair import old_listing
from flowshop.search.calm.unrest import Unrest, cost_scale, unrest_fields
from flowshop.search.listing import Listing, listing_of, schedule_of
from flowshop.search.scheduler import Tactic, Team
from flowshop.wasm import interpreted, load

EFFORT_PER_WORK = 2
FIRST_ROUND_WORK = 100  # for each pair of tasks
LEAST_STAGES = 12  # temperatures in a round
IDLE_ROUNDS = 6  # in a row that find nothing better end the search
DOUBLINGS = 5
HEATS = (0.3, 1.0, 0.5)  # the first temperatures of the rounds in turn, in units of `cost_scale`
COLD = 0.02


@dataclass
class Calmest:
    """The schedule with the least score so far: its cost, and the price of its unrest."""

    score: float = inf
    cost: int = 0
    make: Callable[[], Schedule] | None = None

    def offer(self, score: float, cost: int, make: Callable[[], Schedule]) -> None:
        if score < self.score:
            self.score, self.cost, self.make = score, cost, cache(make)


def score_of(
    layout: Layout, places: Sequence[Place | None], share: float, schedule: Schedule
) -> float:
    with interpreted(checked=False):
        unrest = load(Unrest, {Unrest: unrest_fields(layout, places, share)})
    machines = [machine for row in schedule.machines for machine in row]
    starts = [start for row in schedule.starts for start in row]
    return unrest.score(schedule.cost(layout.problem), machines, starts)


def calming(
    team: Team, layout: Layout, places: Sequence[Place | None], share: float, calmest: Calmest
) -> Tactic:
    """Rounds set out by turns from the earlier plan and from the best so far."""
    problem, size = layout.problem, len(layout.planned)
    if not size:
        return
    moves = load_calm_moves(layout, places, share, team.new_seed())
    turn = idle = 0
    while idle < IDLE_ROUNDS:
        if calmest.make and turn % 2:
            listing = _in_one_piece(layout, listing_of(problem, calmest.make()), calmest.make())
        else:
            listing = old_listing(problem, places, new_last=turn % 4 == 2)
        moves.best_sequence[:] = listing.sequence
        moves.best_mode[:], moves.best_unit[:] = layout.modes_and_units(listing)
        moves.restart()
        before, work = (
            calmest.score,
            FIRST_ROUND_WORK * size * max(size, 50) << min(turn, DOUBLINGS),
        )
        hot = HEATS[(turn + team.role) % len(HEATS)]
        for _ in _cool(team, moves, work, hot * cost_scale(layout), COLD / hot):
            _report(layout, moves, calmest)
            yield 1.0
        turn, idle = turn + 1, 0 if calmest.score < before else idle + 1


def _cool(team: Team, moves: CalmMoves, work: int, temperature: float, fall: float) -> Tactic:
    steps = 1 + work * EFFORT_PER_WORK // team.full_effort
    stages = max(1, LEAST_STAGES // steps)
    for stage in range(steps * stages):
        moves.heat.temperature = temperature * fall ** ((stage + 1) / (steps * stages))
        moves.anneal(work // (steps * stages))
        team.spend(EFFORT_PER_WORK * moves.tasks.work)
        if (stage + 1) % stages == 0:
            yield 1.0


def _report(layout: Layout, moves: CalmMoves, calmest: Calmest) -> None:
    if moves.best_score < min(calmest.score, NO_SCORE):
        start = moves.best_start[:]
        sequence = sorted(moves.best_sequence[:], key=start.__getitem__)
        listing = layout.listing_from(sequence, moves.best_mode[:], moves.best_unit[:], start)
        calmest.offer(
            moves.best_score, moves.best_cost, partial(schedule_of, layout.problem, listing)
        )


def _in_one_piece(layout: Layout, listing: Listing, schedule: Schedule) -> Listing:
    """Where all machines keep one order, the list goes job by job."""
    if not layout.problem.same_order:
        return listing
    turn = {job: place for place, job in enumerate(schedule.common_order or ())}
    return listing._replace(sequence=sorted(layout.planned, key=lambda t: turn[layout.job[t]]))
