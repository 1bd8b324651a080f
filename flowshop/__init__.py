"""The best order for jobs that pass through several machines, with a proof or a bound.

>>> import flowshop
>>> result = flowshop.solve(flowshop.flow_shop([[3, 2], [1, 4]]))
>>> result.order, result.value, result.status
(['2', '1'], 7, 'optimal')

Only the names listed here are public.
"""

from typing import TYPE_CHECKING

from flowshop.evaluate import evaluate
from flowshop.model.calendar import Calendar
from flowshop.model.errors import DeadlockError, FlowshopError, InputError, MethodError
from flowshop.model.result import Result
from flowshop.model.shop import Job, Machine, Operation, Shop
from flowshop.model.shorthand import flow_shop, job_shop
from flowshop.solve import solve

if TYPE_CHECKING:
    from flowshop.formats import parse, read
else:

    def __getattr__(name: str) -> object:
        # The page's workers never read a file, and start sooner without the readers.
        if name not in ("parse", "read"):
            raise AttributeError(f"module 'flowshop' has no attribute {name!r}")
        from flowshop import formats

        return getattr(formats, name)


__all__ = [
    "Calendar",
    "DeadlockError",
    "FlowshopError",
    "InputError",
    "Job",
    "Machine",
    "MethodError",
    "Operation",
    "Result",
    "Shop",
    "evaluate",
    "flow_shop",
    "job_shop",
    "parse",
    "read",
    "solve",
]
