"""The shops on which the pairwise method is exact (Szwarc 1967, section 7).

Ties must be settled by Johnson's key, or they can form a cycle. Each result is confirmed against
the optimum that the shop's own rule proves.
"""

from flowshop.model.explanation import AkersDiagram, Gallery, Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.johnson import Pairs, johnson_order
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps
from flowshop.rules.szwarc import johnson_3, two_routes
from flowshop.rules.szwarc.pairwise import Pairing, combine, pair_up, pairing_steps
from flowshop.rules.szwarc.plane import akers_path


def check(problem: Routed, effort: Effort) -> Fit | Declined:
    pairs: Pairs
    if problem.is_flow_shop and len(problem.routes[0]) == 3:
        if not johnson_3.classical_case(problem):
            heavy = johnson_3.no_classical_case(problem)
            return Declined(f"On three machines it needs a light middle one, but {heavy}.")
        own_rule, pairs = johnson_3.check(problem, effort), johnson_3.summed_pairs(problem)
    else:
        own_rule = two_routes.check(problem, effort)
        pairs = [(times[0], sum(times[1:])) for times in problem.times]
    if isinstance(own_rule, Declined):
        return Declined(f"{own_rule.reason} A flow shop may also have 3, with a light middle one.")
    effort.spend(problem.job_count**2)
    pairing = pair_up(problem, johnson_order(pairs), effort)
    schedule = combine(problem, pairing)
    if isinstance(schedule, Declined):
        return schedule
    return Fit(own_rule.reason, lambda: _answer(problem, own_rule, pairs, pairing, schedule))


def _answer(
    problem: Routed, own_rule: Fit, pairs: Pairs, pairing: Pairing, schedule: Schedule
) -> Answer:
    optimum = own_rule.answer().schedule.cost(problem)

    def explain() -> Steps:
        return (
            Step(
                "Rank the jobs to settle ties",
                f"{own_rule.reason} In such a shop the pairs agree with Johnson's rule, as long "
                "as ties go to the job that this rule ranks first: "
                f"{board.names(problem, pairing.ranking)}.",
                board.slots(pairing.ranking),
                source="Szwarc 1967, section 7, (17) and (18), with a rule for ties",
            ),
            *_one_pair(problem, pairs, pairing),
            *pairing_steps(problem, pairing),
            Step(
                "Time the orders",
                f"All is done at {board.makespan(problem, schedule)}. The exact rule for this "
                f"kind of shop shows that nothing ends before {problem.show_time(optimum)}.",
                board.chart(problem, schedule),
            ),
        )

    return RULE.candidate(schedule, explain, optimum)


def _one_pair(problem: Routed, pairs: Pairs, pairing: Pairing) -> Steps:
    """The two paths of two jobs with one route, and the inequality that chooses between them."""
    by_route: dict[tuple[int, ...], list[int]] = {}
    for job in pairing.ranking:
        by_route.setdefault(problem.routes[job], []).append(job)
    alike = [jobs for route, jobs in by_route.items() if len(route) > 1 and len(jobs) > 1]
    if not alike:
        return ()
    x, y = alike[0][0], alike[0][-1]
    others = [job for job in pairing.ranking if job not in (x, y)]
    paths = (
        AkersDiagram(
            (x, y),
            akers_path(problem, schedule_in_order(problem, [*order, *others]), x, y),
            marked=order[0] == x,
            caption=f"Job {problem.job_name(order[0])} first",
        )
        for order in ((x, y), (y, x))
    )
    (a, b), (c, d) = (map(problem.show_time, pairs[job]) for job in (x, y))
    first, second = problem.job_name(x), problem.job_name(y)
    summed = ", each outer time plus the middle one" if len(problem.routes[x]) == 3 else ""
    text = (
        f"Jobs {first} and {second} have the times ({a}, {b}) and ({c}, {d}){summed}. Their path "
        f"passes below the rectangles or above them. Job {first} first is never worse, since "
        f"min({a}, {d}) ≤ min({c}, {b}). That is Johnson's inequality."
    )
    return (Step("See what decides one pair", text, (Gallery(tuple(paths)),)),)


RULE = Rule(
    "szwarc-pairwise-exact",
    "Szwarc's pairwise method, exact cases",
    check,
    flow_shops_only=False,
    automatic=False,
)
