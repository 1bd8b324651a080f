"""An exercise: the link that sets it, and how far the student has come with it."""

from dataclasses import dataclass, replace
from functools import cached_property

from flowshop.course.marking import Mark
from flowshop.course.optimum import quick_optimum
from flowshop.course.syllabus import BEST, Exercise
from flowshop.model.errors import InputError
from flowshop.model.result import Result
from flowshop.rules.board import MAX_DRAWN
from flowshop.run import Run
from web.app.state import links
from web.app.state.stored import dump_work
from web.app.state.work import Work


@dataclass
class Practice:
    """`mark` and `best` are those of the last try, and `hints` counts those shown since."""

    exercise: Exercise
    by_rule: Result | None
    mark: Mark | None = None
    best: Result | None = None
    hints: int = 0
    is_revealed: bool = False

    @staticmethod
    def of(exercise: Exercise) -> "Practice":
        """Raises InputError or MethodError if the exercise cannot be done."""
        if (jobs := len(exercise.shop.jobs)) > MAX_DRAWN:
            raise InputError(f"An exercise has up to {MAX_DRAWN} jobs, and this has {jobs:,}.")
        if exercise.method == BEST:
            return Practice(exercise, None)
        return Practice(exercise, Run(exercise.problem, exercise.method).result())

    @cached_property
    def optimum(self) -> Result | None:
        return quick_optimum(self.exercise.problem)

    @property
    def answer(self) -> Result | None:
        """Only once the student has tried."""
        return (self.by_rule or self.best) if self.mark else None

    @property
    def is_by_machine(self) -> bool:
        """Whether the answer may need an order for each machine."""
        problem = self.exercise.problem
        if problem.operation_count == problem.job_count and problem.machine_count == 1:
            return False
        return not problem.same_order or bool(self.by_rule and self.by_rule.job_order is None)


def exercise_link(exercise: Exercise) -> str:
    """The fragment. It holds the shop and the task, and nothing of the answer."""
    return links.pack(dump_work(replace(Work.of(exercise.shop), exercise=exercise.method)))
