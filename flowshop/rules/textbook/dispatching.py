"""What the dispatching rules share: their condition, and their picks told step by step."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from heapq import nsmallest

from flowshop.model.explanation import Step
from flowshop.model.routed import Feature, Routed
from flowshop.rules import board
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps
from flowshop.rules.textbook import is_one_machine
from flowshop.rules.textbook.dispatcher import Dispatcher, Pick, Priority, Ties, Waiting, by_table
from flowshop.rules.textbook.dues import without_dues
from flowshop.rules.textbook.outcome import concluded

_MOST_PICKS_TOLD = 24
"""A textbook's shop, such as six jobs on four machines, is told to its end."""
_STEPS_PER_PICK = 8
_STEPS_PER_RANK = 10
"""The `Effort` of ranking one waiting job anew, which takes a fraction."""


@dataclass(frozen=True)
class Dispatching:
    """A priority as a rule. `remarks` may add steps after the picks."""

    rule: Rule
    priority: Priority
    proof: Step | None = None
    needs_dues: bool = False
    remarks: Callable[[Routed], Steps] = lambda _: ()

    def check(self, problem: Routed, effort: Effort) -> Fit | Declined:
        if self.needs_dues and (declined := without_dues(problem)):
            return declined
        effort.spend(_STEPS_PER_PICK * problem.operation_count)
        if self.priority.recomputed:
            effort.spend(_STEPS_PER_RANK * sum(n * n // 2 for n in _visits(problem).values()))
        reason = "It dispatches any shop with fixed routes, and here proves nothing."
        if self.rule.is_exact(problem):
            reason = (
                f"Every job is one step on the same machine: it is exact for {problem.objective}."
            )
        return Fit(reason, lambda: self.answer(problem))

    def answer(self, problem: Routed, ties: Ties = by_table) -> Answer:
        schedule = Dispatcher(problem, self.priority, ties).schedule()

        def steps() -> Steps:
            return self._opening(problem), *self._picks(problem, ties), *self.remarks(problem)

        return concluded(self.rule, problem, schedule, steps, self.proof)

    def picks_told(self, problem: Routed) -> int:
        """They follow the opening step."""
        is_short = problem.operation_count <= _MOST_PICKS_TOLD
        return problem.operation_count if is_short else board.MAX_STEPS

    def _opening(self, problem: Routed) -> Step:
        who = "the machine" if problem.counts == (1,) else "a machine"
        text = (
            f"Whenever {who} is free, it takes one of the jobs that are waiting for it, and never "
            f"stands idle for a job that is still to come. {self.priority.principle} Of jobs that "
            "tie, the one higher in the table goes first."
        )
        if self.needs_dues and any(job.due is None for job in problem.shop.jobs):
            text += " Jobs without a due date go last."
        if Feature.CHANGEOVERS in problem.features:
            text += " Changeovers are timed, but play no part in the choice."
        return Step("State the rule", text)

    def _picks(self, problem: Routed, ties: Ties) -> Iterator[Step]:
        dispatcher, visits = Dispatcher(problem, self.priority, ties), _visits(problem)
        served: dict[int, list[int | None]] = {machine: [] for machine in visits}
        for count, pick in enumerate(dispatcher.picks()):
            if count == self.picks_told(problem):
                left = problem.operation_count - count
                yield Step("Go on in the same way", f"There are {left:,} more picks.")
                return
            queue = served[pick.machine]
            queue.append(pick.taken.job)
            filled = [*queue, *[None] * (visits[pick.machine] - len(queue))]
            yield self._pick_step(problem, pick, dispatcher.waiting(pick.machine), filled)

    def _pick_step(
        self, problem: Routed, pick: Pick, others: list[Waiting], filled: list[int | None]
    ) -> Step:
        priority, (now, machine, taken) = self.priority, pick
        name, where = problem.job_name(taken.job), problem.machine_name(machine)
        place = len(filled) - filled.count(None) - 1
        caption = "" if is_one_machine(problem) else board.queue_caption(problem, machine)
        slots = board.slots(filled, marked=[place], caption=caption)
        event = f"job {name} goes next" if is_one_machine(problem) else f"{where} takes job {name}"
        title = f"At {problem.show_time(now)}, {event}"
        if not others:
            return Step(title, "It is the only job waiting.", slots)
        rivals = nsmallest(board.MAX_DRAWN, others, key=lambda w: (priority.rank(w, now), w))
        by_job = {each.job: each for each in (taken, *rivals)}
        tied = [w.job for w in rivals if priority.rank(w, now) == priority.rank(taken, now)]
        deciding = priority.cells(problem, taken, now)[-1]
        value = deciding if isinstance(deciding, str) else problem.show_time(deciding)
        text = (
            f"Of the {len(others) + 1:,} jobs waiting, job {name} ranks first by its "
            f"{priority.columns[-1].lower()}, {value}."
        )
        if tied:
            text += f" It ties with {board.jobs_named(problem, tied)}."
        table = board.job_table(
            problem,
            sorted(list(by_job)[: board.MAX_DRAWN]),
            priority.columns,
            lambda job: priority.cells(problem, by_job[job], now),
            lambda job: [len(priority.columns) - 1] if job == taken.job else [],
        )
        return Step(title, text, (table, *slots))


def _visits(problem: Routed) -> Counter[int]:
    return Counter(machine for route in problem.routes for machine in route)
