"""The engine on one problem, in the problem's own terms."""

from collections.abc import Iterable, Sequence
from itertools import chain

from flowshop.model.schedule import Schedule
from flowshop.search.engine.encoding import Encoding
from flowshop.search.engine.loading import grow_clauses, grow_trail, load_solver
from flowshop.search.engine.solver import CLAUSES_FULL, OPEN, TRAIL_FULL
from flowshop.search.engine.trail import NONE, TRUE
from flowshop.search.incumbent import NO_COST
from flowshop.search.listing import Listing, listing_of, schedule_of


class Engine:
    def __init__(self, encoding: Encoding) -> None:
        self.encoding = encoding
        self._model, self._problem = encoding.model, encoding.problem
        self._solver = load_solver(self._model, self._problem.calendars)
        self._assumption: tuple[int, int] | None = None
        self._work = 0

    @property
    def conflicts(self) -> int:
        return self._solver.analysis.conflicts

    @property
    def bound(self) -> int:
        """No schedule within the limit costs less, whatever is assumed."""
        return (
            NO_COST if self._solver.is_refuted else self._solver.trail.root[self._model.objective]
        )

    def take_work(self) -> int:
        """The effort spent since the last call."""
        before, self._work = self._work, self._solver.trail.work
        return self._work - before

    def limit(self, cost: int) -> None:
        """From now on, only schedules that cost less. Ends any assumptions."""
        self._assumption = None
        self._solver.require(*self._below(cost))

    def assume(self, booleans: Sequence[int], cost: int) -> None:
        """Until the next `limit`: only schedules that cost less, and in which all these hold."""
        self._solver.require(TRUE, 1)
        self._solver.activity.clear()
        self._solver.assumed[: len(booleans)] = booleans
        self._assumption = len(booleans), cost

    def search(self, effort: int) -> int:
        """OPEN, FOUND or REFUTED."""
        solver = self._solver
        while True:
            if self._assumption:
                count, cost = self._assumption
                outcome = solver.assume(count, *self._below(cost))
                if outcome == OPEN:
                    self._assumption = None
                    continue
            else:
                outcome = solver.solve(effort)
            if outcome == TRAIL_FULL:
                grow_trail(solver)
            elif outcome == CLAUSES_FULL:
                grow_clauses(solver)
            else:
                return outcome

    def take_short_clauses(self) -> list[int]:
        """Those learnt without assumptions since the last call, for a twin engine to `adopt`."""
        outbox = self._solver.outbox
        words, outbox.size = outbox.words[: outbox.size], 0
        return words

    def adopt(self, words: list[int]) -> None:
        """Ends any assumptions. The outbox, which must have been emptied, carries them in."""
        self._assumption = None
        self._solver.outbox.words[: len(words)] = words
        self._solver.adopt(len(words))

    def schedule(self) -> Schedule:
        """After FOUND."""
        encoding, tasks = self.encoding, self._problem.tasks
        low = self._solver.trail.low[: encoding.task_views]
        starts = [low[point.view] + point.offset for point in encoding.starts]
        placed = [next(p for p in options if low[p.boolean]) for options in encoding.placements]
        planned = (number for number, task in enumerate(tasks) if not task.begun)
        sequence = sorted(planned, key=lambda task: (starts[task], low[encoding.ranks[task]]))
        modes, units, _ = zip(*placed, strict=True)
        return schedule_of(self._problem, Listing(sequence, modes, units, starts))

    def guide(self, schedule: Schedule) -> Listing:
        """Make each decision as this schedule has it, where that is still possible."""
        encoding, problem, clashes = self.encoding, self._problem, self._solver.clashes
        listing = listing_of(problem, schedule)
        preferred = [TRUE, *range(3, len(self._model.low), 2)]
        for boolean in self.choices(listing, range(len(problem.tasks))):
            preferred[boolean >> 1] = boolean
        for job, boolean in encoding.on_time.items():
            due = problem.dues[job]
            is_on_time = due is not None and problem.counted(schedule.completions[job]) <= due
            preferred[boolean >> 1] = boolean if is_on_time else boolean ^ 1
        holders = [holder for pool in self._model.pools for holder in pool.holders]
        ends = list(chain.from_iterable(schedule.ends))
        is_there = [
            h.start.view != TRUE and preferred[h.present >> 1] == h.present for h in holders
        ]
        clashes.preferred[:] = preferred
        clashes.guide_start[:] = [
            listing.start[h.task] if there else NONE
            for h, there in zip(holders, is_there, strict=True)
        ]
        clashes.guide_end[:] = [max(0, ends[holder.task]) for holder in holders]
        clashes.follow_guide()
        return listing

    def choices(self, listing: Listing, tasks: Iterable[int]) -> list[int]:
        """The Booleans that give these tasks the modes and units that they have in the listing."""
        encoding = self.encoding
        chosen = []
        for task in tasks:
            if len(options := encoding.placements[task]) > 1:
                own = [p for p in options if p.mode == listing.mode[task]]
                chosen.append(own[listing.unit[task] if len(own) > 1 else 0].boolean)
                chosen.append(encoding.modes[task][listing.mode[task]])
        return chosen

    def _below(self, cost: int) -> tuple[int, int]:
        objective = self._model.objective
        least, most = self._model.low[objective], 1 - self._model.low[objective ^ 1]
        return objective ^ 1, 2 - max(least, min(cost, most + 1))
