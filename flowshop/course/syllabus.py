"""The methods on which exercises can be set, and what one exercise is."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random

from flowshop.course import drawing as draw
from flowshop.model.errors import InputError
from flowshop.model.lowering import lower
from flowshop.model.problem import Problem
from flowshop.model.shop import Objective, Shop
from flowshop.rules.textbook import critical_ratio, edd, fcfs, lpt, slack, spt, wspt

BEST = "best"
"""In place of a method: find a best order, by any means."""


@dataclass(frozen=True)
class Topic:
    """`principle` is the rule in a sentence, for a student who has broken it.

    `draw` makes a shop of so many jobs that is likely to meet the rule's condition. `spoil` lists
    small changes that may break it; a heuristic has no condition. A rule that serves just one
    objective has that `aim`.
    """

    principle: str
    draw: Callable[[Random, int], Shop]
    spoil: Callable[[Shop], Iterable[Shop]] | None = None
    aim: Objective | None = None


@dataclass(frozen=True)
class Exercise:
    """Order the shop's jobs by `method`, or find the BEST order."""

    shop: Shop
    method: str

    @staticmethod
    def on(shop: Shop, method: str) -> "Exercise":
        aim = None if method == BEST else topic_of(method).aim
        return Exercise(replace(shop, objective=aim) if aim else shop, method)

    @cached_property
    def problem(self) -> Problem:
        return lower(self.shop)


def topic_of(method: str) -> Topic:
    if method not in TOPICS:
        raise InputError(f"There are no exercises on {method!r}. Use one of: {', '.join(TOPICS)}.")
    return TOPICS[method]


def _picking(principle: str) -> str:
    return f"A free machine chooses among the jobs that wait for it. {principle}"


_JOHNSON = (
    "Jobs that are quicker on the first machine lead, by rising time there, and the others "
    "follow, by falling time on the second."
)
_BLOCKS = (
    'Where "after" goes against Johnson\'s order, the two jobs merge into a block, and the blocks '
    "stand in Johnson's order."
)
_PAIRS = "Each two jobs are solved alone, and every machine keeps all their choices."

TOPICS = {
    "fcfs": Topic(_picking(fcfs.PRIORITY.principle), draw.arrivals),
    "spt": Topic(_picking(spt.PRIORITY.principle), draw.due("total-completion"), draw.a_weight),
    "lpt": Topic(_picking(lpt.PRIORITY.principle), draw.due("total-completion")),
    "wspt": Topic(_picking(wspt.PRIORITY.principle), draw.weighted, draw.an_arc),
    "edd": Topic(_picking(edd.PRIORITY.principle), draw.due("max-lateness"), draw.an_arc),
    "slack": Topic(_picking(slack.PRIORITY.principle), draw.due("total-tardiness")),
    "critical-ratio": Topic(
        _picking(critical_ratio.PRIORITY.principle), draw.due("total-tardiness")
    ),
    "moore": Topic(
        "The jobs stand by due date, and whenever one is late, the longest up to it is set aside "
        "to go last.",
        draw.due("late-jobs"),
        draw.a_weight,
        "late-jobs",
    ),
    "lawler": Topic(
        "The last free place goes to the job due last, of those that no unplaced job must follow.",
        draw.due_with_after,
        draw.a_release,
        "max-lateness",
    ),
    "johnson": Topic(_JOHNSON, draw.line(2), draw.a_reversed_route),
    "johnson-3": Topic(
        f"The middle time is added to both outer times. {_JOHNSON}", draw.light_middle, draw.a_time
    ),
    "gilmore-gomory": Topic(
        "Each job gets its best successor, and the cheapest exchanges join the rounds into one.",
        draw.no_wait,
        draw.a_wait,
    ),
    "gonzalez-sahni": Topic(
        "The pivot opens one machine and closes the other. The rest go the opposite way, and "
        "those that are no longer on their first machine lead.",
        draw.open_shop,
        draw.a_fixed_route,
    ),
    "palmer": Topic("The jobs stand by falling slope.", draw.line(4)),
    "gupta": Topic("The jobs stand by falling index.", draw.line(4)),
    "cds": Topic(
        "Each round orders two summed columns by Johnson's rule, and the round that is shortest "
        "on the real machines wins.",
        draw.line(4),
    ),
    "neh": Topic(
        "By falling total time, each job is inserted where the order so far ends soonest.",
        draw.line(3),
    ),
    "akers": Topic(
        "The shortest path round the forbidden rectangles decides who goes first on each machine.",
        draw.two_jobs,
        draw.a_further_job,
    ),
    "szwarc-two-routes": Topic(
        "Each machine first takes the jobs that go on to the other, in Johnson's order, then its "
        "own, and then those that come from the other.",
        draw.two_routes,
        draw.a_return,
    ),
    "szwarc-lags": Topic(
        f"Each job's lag is added to both its times. {_JOHNSON}", draw.lags, draw.a_release
    ),
    "szwarc-middle": Topic(
        "The middle machine never waits, so only its lead-in and its tail count.",
        draw.heavy_middle,
        draw.a_time,
    ),
    "szwarc-three": Topic(
        "The jobs stand so that the three columns of the case are all in order.",
        draw.ordered_three,
        draw.a_time,
    ),
    "szwarc-pairwise": Topic(_PAIRS, draw.job_shop_of_three, draw.a_return),
    "szwarc-pairwise-exact": Topic(_PAIRS, draw.line(2), draw.a_return),
    "levin-levner": Topic(_BLOCKS, draw.forest, draw.an_arc),
    "levin-levner-sp": Topic(_BLOCKS, draw.series_parallel, draw.an_arc),
    "bolun-constant": Topic("Any order will do.", draw.constant("makespan"), draw.a_time),
    "bolun-spt": Topic(
        "The jobs stand by rising time.", draw.constant("total-completion"), draw.a_time
    ),
    "bolun-chain": Topic(
        "Rising jobs lead, from the lowest; constant jobs follow; falling jobs close, from the "
        "highest.",
        draw.nested,
        draw.a_time,
    ),
    "bolun-adjacent": Topic(
        "Each place goes to a job that dominates all that remain.", draw.nested, draw.a_time
    ),
}
