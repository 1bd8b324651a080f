"""The tactic for a job shop's weighted tardiness, or its total completion time."""

from flowshop.model.bounds import unhindered_completions
from flowshop.model.routed import Feature, Routed
from flowshop.search.anneal.heat import heat_fields
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Tactic, Team
from flowshop.search.tabu.kicks import Kicks
from flowshop.search.tabu.network import NONE, Network
from flowshop.wasm import Zeros, load

HANDLED = frozenset({Feature.LAGS, Feature.RELEASES, Feature.WEIGHTS})

OPERATIONS_PER_SHARE = 20
"""Beside a share of 1 for the annealing, which gives it good starts. A small shop needs little."""

HOT, COLD = 0.3, 0.06
"""Temperatures, as parts of what queueing costs the mean job."""

FIRST_COOLING_STEPS = 40
COOLING_GROWTH = 1.5
KICK = 0.85
"""The farthest that a kick moves a job, in mean lengths of a job."""


def handles(problem: Routed) -> bool:
    return (
        not problem.same_order
        and problem.objective in ("total-tardiness", "total-completion")
        and problem.features <= HANDLED
    )


def kicking(team: Team, problem: Routed, best: Incumbent) -> Tactic:
    """Cools again and again from the best schedule, ever more slowly."""
    network = Network(problem)
    kernel = load_kicks(network)
    kernel.seed(team.new_seed())
    alone, steps = problem.cost(unhindered_completions(problem)), float(FIRST_COOLING_STEPS)
    while True:
        kernel.best_cost, kernel.queues[:] = best.cost, network.queues_of(best)
        kernel.adopt()
        for step in range(int(steps)):
            scale = (best.cost - alone) / problem.job_count
            kernel.search(team.effort, scale * HOT * (COLD / HOT) ** (step / steps))
            team.spend(kernel.effort)
            if kernel.best_cost < best.cost:
                kernel.write_best()
                network.offer(best, kernel.queues[:], kernel.best_cost)
            yield network.size / OPERATIONS_PER_SHARE
        steps *= COOLING_GROWTH


def load_kicks(network: Network) -> Kicks:
    problem, size, jobs = network.problem, network.size, len(network.jobs)
    width, never = -(-jobs // 4) * 4, 4 * problem.horizon + 1
    reach = [-never] * ((size + jobs) * width)
    onward_row = [after * width for after in network.job_after]
    for job, ops in enumerate(network.jobs):
        onward_row[ops[-1]] = (size + job) * width
        reach[onward_row[ops[-1]] + job] = 0
    counts = [problem.objective == "total-completion" or due is not None for due in problem.dues]
    padding, bans = [0] * (width - jobs), 1 << (size * (network.longest_queue + 1)).bit_length()
    by_operation = (
        *("queues", "machine_before", "machine_after", "order", "rank", "end", "tail", "counter"),
        *("held_back", "is_held_back", "visited_in", "record_order", "record_end", "key"),
        *("kept_order", "kept_start", "best_order"),
    )
    return load(
        Kicks,
        wide=never * max(2, *problem.weights) >= 2**30,
        size=size,
        job_count=jobs,
        machine_count=len(network.machines),
        time=network.time,
        wait=network.wait,
        machine=network.machine,
        first=network.first,
        job_before=network.job_before,
        job_after=network.job_after,
        job_last=[ops[-1] for ops in network.jobs],
        width=width,
        due=[due or 0 for due in problem.dues] + padding,
        weight=[w * count for w, count in zip(problem.weights, counts, strict=True)] + padding,
        reach=reach,
        onward_row=onward_row,
        onward_wait=[0 if after == NONE else network.wait[after] for after in network.job_after],
        banned_until=Zeros(bans),
        ban_stride=network.longest_queue | 1,
        ban_mask=bans - 1,
        farthest=int(KICK * (sum(network.time) + sum(map(sum, problem.lags))) / jobs),
        last_on=Zeros(len(network.machines)),
        luck=heat_fields()["luck"],
        **dict.fromkeys(("completion", "terms"), Zeros(width)),
        **dict.fromkeys(by_operation, Zeros(size)),
    )
