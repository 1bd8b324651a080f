"""Ever better schedules for a flow shop with free orders, by annealing the best one again."""

from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Tactic, Team
from flowshop.search.tabu.network import Network
from flowshop.search.tabu.overtaking import load_overtaking

SHARE = 4.0
"""Beside 1 for the tabu search, which stalls on such shops."""

FIRST_COOLING_STEPS = 12
COOLING_GROWTH = 1.2
MOVE_EFFORT = 200

# Temperatures are in mean operation times. A large shop that is heated much never recovers.
HOTTEST = 0.1
HEAT_FOR_ALL_OPERATIONS = 30


def can_anneal(network: Network) -> bool:
    return network.problem.is_flow_shop and len(network.jobs) > 1 and not network.followers


def overtaking(team: Team, network: Network, best: Incumbent) -> Tactic:
    size, kernel = network.size, load_overtaking(network, team.new_seed())
    hottest = sum(network.time) / size * min(HOTTEST, HEAT_FOR_ALL_OPERATIONS / size)
    steps = FIRST_COOLING_STEPS
    while True:
        kernel.queues[0:size] = network.queues_of(best)
        kernel.begin()
        start = hottest * team.random.uniform(0.2, 1)
        for left in range(steps, 0, -1):
            kernel.anneal(1 + team.effort // (size + MOVE_EFFORT), start * left / steps)
            team.spend(team.effort)
            if kernel.record < best.cost:
                network.offer(best, kernel.record_queues[0:size], kernel.record)
            yield SHARE
        steps = int(steps * COOLING_GROWTH)
