"""One re-plan in progress. It is driven like a `Run`, but stays close to an earlier plan."""

import json
from collections.abc import Iterable
from dataclasses import astuple
from functools import partial
from math import inf
from time import monotonic

from flowshop.model.errors import InputError
from flowshop.model.explanation import Step
from flowshop.model.plan import Plan
from flowshop.model.problem import Problem
from flowshop.model.result import KEEP, STANCES, Result, Stance
from flowshop.model.schedule import Schedule
from flowshop.run import SEARCH, Run, schedule_from_lists, scope_of
from flowshop.search.arrays import fits_kernels
from flowshop.search.calm.repair import as_it_stands, old_listing, timed
from flowshop.search.calm.rounds import Calmest, calming, score_of
from flowshop.search.explanation import bound_steps
from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Search, Team, search_by
from flowshop.search.start import first_bound

SHARES: dict[str, float] = {"calmest": 0.0, "calm": 0.15}
"""How many of the waiting operations may change their place for a small gain."""

_STEPS_ALONE = 10
"""If so many steps have found no schedule, the free search joins in: there may be none."""

_HOW = Step(
    "Stay close to the earlier plan",
    "Each machine starts from the order that it had, and new work is fitted in. An operation "
    "changes its place only if that gains enough, so a plan made afresh may be better.",
)


class Replan:
    """`best` has the cost of the schedule that is chosen, which need not be the least one seen.

    The earlier plan `holds` if it is still a schedule as it stands.
    """

    method = None

    def __init__(
        self, problem: Problem, plan: Plan, stance: Stance = "calm", seed: int = 0, role: int = 0
    ) -> None:
        self.problem, self.plan, self.stance, self.seed = problem, plan, stance, seed
        self._role, self._share = role, SHARES[stance]
        self._forms, self._places = Forms(problem), plan.places_in(problem)
        self.best = Incumbent(first_bound(self._forms))
        self._general_bound = self.best.bound
        self._calmest = Calmest()
        self._search: Search | None = None
        self._free: Run | None = None
        self._result: Result | None = None
        self._steps, self._is_calm = 0, not fits_kernels(problem)
        standing = as_it_stands(problem, self._places)
        self.holds = standing is not None
        if schedule := standing or timed(self._forms, old_listing(problem, self._places)):
            self.offer(schedule)

    @property
    def rank(self) -> float:
        """Lower is better."""
        return self._calmest.score

    @property
    def finished(self) -> bool:
        if self.best.found:
            return self._is_calm
        return self._free is not None and self._free.finished

    def offer(self, schedule: Schedule) -> None:
        score = score_of(self._forms.layout, self._places, self._share, schedule)
        self._calmest.offer(score, schedule.cost(self.problem), lambda: schedule)
        self._choose()

    def rest(self) -> None:
        """Search no more."""
        self._is_calm = True

    def step(self) -> None:
        if self.finished:
            return
        self._steps += 1
        is_free_turn = self._is_calm or (self._steps > _STEPS_ALONE and self._steps % 2)
        if not self.best.found and (is_free_turn or self.best.proved):
            self._free_run().step()
            self._learn_from_free_run()
            return
        if self._search is None:
            team, layout = Team(self.best, self.seed, self._role), self._forms.layout
            self._search = search_by(
                calming(team, layout, self._places, self._share, self._calmest)
            )
        if next(self._search, SEARCH) is not None:
            self._is_calm, self._search = True, None
        self._choose()

    def advance(self, seconds: float) -> None:
        deadline = monotonic() + seconds
        while not self.finished and monotonic() < deadline:
            self.step()

    def close(self) -> None:
        for running in filter(None, [self._search, self._free]):
            running.close()
        self._search = None

    def snapshot(self) -> str:
        if not self.best.found:
            return json.dumps({"free": self._free and self._free.snapshot()})
        *times, walks = astuple(self.best.schedule)
        lists = [*times, list(walks.items())]
        return json.dumps({"score": self.rank, "cost": self.best.cost, "schedule": lists})

    def absorb(self, snapshot: str) -> None:
        news = json.loads(snapshot)
        if "schedule" in news:
            make = partial(schedule_from_lists, news["schedule"])
            self._calmest.offer(news["score"], news["cost"], make)
            self._choose()
        elif news["free"] and not self.best.found:
            self._free_run().absorb(news["free"])
            self._learn_from_free_run()

    def result(self) -> Result:
        best, forms = self.best, self._forms
        if not best.found:
            return self._free_run_result()
        if self._result is None or self._result.found is not best.schedule:
            explain = partial(_explanation, forms, best.cost, best.bound)
            scope = scope_of(forms, best.cost, self._general_bound)
            self._result = Result(self.problem, best.schedule, best.bound, scope, KEEP, explain)
        return self._result

    def _free_run(self) -> Run:
        if self._free is None:
            self._free = Run(self.problem, SEARCH, self.seed, self._role)
        return self._free

    def _free_run_result(self) -> Result:
        self._learn_from_free_run()
        return self.result() if self.best.found else self._free_run().result()

    def _learn_from_free_run(self) -> None:
        free = self._free_run()
        self.best.raise_bound(free.best.bound)
        if free.best.found:
            self.offer(free.best.schedule)
            self._is_calm = not fits_kernels(self.problem)
            free.close()

    def _choose(self) -> None:
        if self._calmest.score < inf:
            self.best.cost, self.best.make = self._calmest.cost, self._calmest.make


def replanning(
    problem: Problem,
    plan: Plan,
    stance: Stance,
    seed: int = 0,
    *,
    workers: int = 1,
    hints: Iterable[Plan] = (),
) -> Run | Replan:
    """The best plan is a free run that sets out from the earlier one. `hints` may help either."""
    if stance not in STANCES:
        raise InputError(f"A re-plan cannot be {stance!r}. Use calmest, calm or best.")
    schedules = filter(None, (schedule_like(problem, hint) for hint in hints))
    if stance != "best":
        calm = Replan(problem, plan, stance, seed)
        for schedule in schedules:
            calm.offer(schedule)
        return calm
    run = Run(problem, None, seed, workers=workers)
    for schedule in filter(None, [schedule_like(problem, plan), *schedules]):
        cost = schedule.cost(problem)
        if cost <= run.best.cost:  # Of two that are as good, the known one changes nothing.
            run.best.cost = cost + 1
            run.best.offer_made(schedule, cost)
    return run


def schedule_like(problem: Problem, plan: Plan) -> Schedule | None:
    places = plan.places_in(problem)
    return as_it_stands(problem, places) or timed(Forms(problem), old_listing(problem, places))


def _explanation(forms: Forms, cost: int, bound: int) -> tuple[Step, ...]:
    return (_HOW, *bound_steps(forms, cost, bound))
