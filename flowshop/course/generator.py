"""Fresh exercises on a method. The same arguments always give the same set."""

from dataclasses import dataclass, replace
from random import Random

from flowshop import rules
from flowshop.course.optimum import quick_optimum
from flowshop.course.syllabus import BEST, TOPICS, Exercise, topic_of
from flowshop.model.errors import InputError
from flowshop.model.lowering import lower
from flowshop.model.result import Result
from flowshop.model.routed import routed
from flowshop.model.shop import Shop
from flowshop.model.text import listed
from flowshop.rules.rule import Answer, Declined
from flowshop.run import METHODS, Run
from flowshop.solve import solve

MOST_EXERCISES = 30
JOBS = range(4, 9)
MOST_SEED = 999_999

_TRIES = 300
"""The shops that are drawn for one exercise before its size is given up."""
_SEARCH_STEPS = 100
"""For a key that no rule gives. Steps are counted, not seconds, so that a set repeats."""


@dataclass(frozen=True)
class Solved:
    """An exercise with its key. Where the condition just fails, `objection` says how."""

    exercise: Exercise
    answer: Result
    objection: str = ""


@dataclass(frozen=True)
class ExerciseSet:
    method: str
    seed: int
    items: tuple[Solved, ...]


def exercise_set(
    method: str, *, count: int = 4, jobs: int = 5, seed: int = 1, failing: bool = False
) -> ExerciseSet:
    """Shops that meet the method's condition or, if `failing`, miss it by one small change."""
    _check(method, count, jobs, seed, failing)
    items = []
    for number in range(1, count + 1):
        # Each has its own dice, so a longer set begins with the shorter one.
        rng = Random(f"{method} {jobs} {seed} {number}")
        tries = (_drawn(rng, method, jobs, failing, f"Exercise {number}") for _ in range(_TRIES))
        solved = next(filter(None, tries), None)
        if solved is None:
            raise InputError(f"No such exercise with {jobs} jobs was found. Try another size.")
        items.append(solved)
    return ExerciseSet(method, seed, tuple(items))


def _check(method: str, count: int, jobs: int, seed: int, failing: bool) -> None:
    if topic_of(method).spoil is None and failing:
        raise InputError(f"{METHODS[method]} has no condition that could just fail.")
    for what, value, least, most in (
        ("number of exercises", count, 1, MOST_EXERCISES),
        ("number of jobs", jobs, JOBS[0], JOBS[-1]),
        ("seed", seed, 0, MOST_SEED),
    ):
        if not least <= value <= most:
            raise InputError(f"The {what} is {value:,}, but it must be from {least} to {most:,}.")


def _drawn(rng: Random, method: str, jobs: int, failing: bool, name: str) -> Solved | None:
    topic = TOPICS[method]
    shop = replace(topic.draw(rng, jobs), name=name)
    answer = rules.attempt(method, problem := lower(shop))
    if isinstance(answer, Declined) or (topic.spoil and not _proves(answer, shop)):
        return None
    if failing and topic.spoil:
        spoilt = list(topic.spoil(shop))
        rng.shuffle(spoilt)
        return next(filter(None, (_failing(method, each) for each in spoilt)), None)
    is_given_away = answer.schedule.common_order == tuple(range(problem.job_count))
    if is_given_away and method != "bolun-constant":
        return None
    return Solved(Exercise(shop, method), Run(problem, method).result())


def _proves(answer: Answer, shop: Shop) -> bool:
    return answer.bound == answer.schedule.cost(lower(shop))


def _failing(method: str, shop: Shop) -> Solved | None:
    """A rule that still gives an order must miss the optimum, or the change would teach nothing."""
    problem = lower(shop)
    answer, routes = rules.attempt(method, problem), routed(problem)
    rule = next(rule for rule in rules.RULES if rule.id == method)
    if isinstance(answer, Answer) and (
        not routes or rule.is_exact(routes) or _proves(answer, shop)
    ):
        return None
    best = quick_optimum(problem) or solve(shop, step_limit=_SEARCH_STEPS)
    if best.status != "optimal":
        return None
    if isinstance(answer, Declined):
        return Solved(Exercise(shop, BEST), best, answer.reason)
    assert routes is not None
    cost, extras = answer.schedule.cost(problem), sorted(each.value for each in routes.features)
    objection = (
        f"This shop has {listed(extras)}, and the rule's order gives {problem.show_cost(cost)}, "
        f"against {problem.show_cost(best.cost)} at best."
    )
    return Solved(Exercise(shop, BEST), best, objection) if cost > best.cost else None
