"""The errors that flowshop raises on purpose."""

from typing import Any


class FlowshopError(Exception):
    """The base of every error below. Its text is written for the user."""


class InputError(FlowshopError, ValueError):
    """The input cannot be used. The text names the place and the cause.

    `cell` is the (row, column) at fault, counted from 0, when the input is a table.
    """

    def __init__(self, message: str, cell: tuple[int, int] | None = None) -> None:
        super().__init__(message)
        self.cell = cell


class CycleError(InputError):
    """Jobs come after each other in a ring. `job` names one of them."""

    def __init__(self, message: str, job: str = "") -> None:
        super().__init__(message)
        self.job = job


class MethodError(FlowshopError):
    """The method that was named does not apply to this shop, or yields no schedule.

    `steps` are those of an explanation, and show how far the method came.
    """

    def __init__(self, message: str, steps: tuple[Any, ...] = ()) -> None:
        super().__init__(message)
        self.steps = steps


class DeadlockError(FlowshopError):
    """The given machine orders cannot be carried out.

    `ring` lists (job, step) operations: each waits for the next, and the last for the first.
    """

    def __init__(self, message: str, ring: tuple[tuple[int, int], ...] = ()) -> None:
        super().__init__(message)
        self.ring = ring


class CheckError(FlowshopError):
    """A schedule or a bound failed the checker. This is a fault in flowshop, never in the input."""


class NoScheduleError(FlowshopError):
    """A chart or a table was asked of a result that has no schedule. The text says why not."""
