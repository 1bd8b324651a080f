"""The bound that one machine of a flow shop sets, with which a candidate order may be proved."""

from flowshop.model.bounds import MachineBound, machine_bounds
from flowshop.model.explanation import Step
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule


def machine_bound(problem: Routed) -> MachineBound:
    """The highest of the machines' bounds, the first on the route if several tie."""
    along_route = sorted(machine_bounds(problem), key=lambda b: problem.routes[0].index(b.machine))
    return max(along_route, key=lambda bound: bound.total)


def bound_step(problem: Routed, schedule: Schedule) -> Step:
    """Sets a candidate beside the machine bound."""
    bound, show = machine_bound(problem), problem.show_time
    gap = schedule.cost(problem) - bound.total
    verdict = (
        f"This order ends {show(gap)} later, so the bound leaves open whether another is faster."
        if gap
        else "This order reaches that, so it is optimal."
    )
    before = f" No job can reach it before {show(bound.head)}." if bound.head else ""
    after = f" Its last job needs at least {show(bound.tail)} more." if bound.tail else ""
    return Step(
        "Compare with a lower bound",
        f"{problem.machine_name(bound.machine)} has {show(bound.work)} of work.{before}{after} "
        f"So nothing ends before {show(bound.total)}. {verdict}",
    )
