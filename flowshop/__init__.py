"""The best order for jobs that pass through several machines, with a proof or a bound.

>>> import flowshop
>>> result = flowshop.solve(flowshop.flow_shop([[3, 2], [1, 4]]))
>>> result.order, result.value, result.status
(['2', '1'], 7, 'optimal')

Only the names listed here are public.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from flowshop.evaluate import evaluate
from flowshop.model.calendar import Calendar
from flowshop.model.errors import (
    DeadlockError,
    FlowshopError,
    InputError,
    MethodError,
    NoScheduleError,
)
from flowshop.model.job import Job, Link
from flowshop.model.machine import Machine
from flowshop.model.operation import Actual, Operation, Option, Pin
from flowshop.model.result import Result
from flowshop.model.shop import Shop
from flowshop.model.shorthand import flow_shop, job_shop
from flowshop.solve import solve

__all__ = [
    "Actual",
    "Calendar",
    "DeadlockError",
    "FlowshopError",
    "InputError",
    "Job",
    "Link",
    "Machine",
    "MethodError",
    "NoScheduleError",
    "Operation",
    "Option",
    "Pin",
    "Result",
    "Shop",
    "certify",
    "check_certificate",
    "checklist",
    "evaluate",
    "explain",
    "flow_shop",
    "job_shop",
    "parse",
    "read",
    "read_plan",
    "solve",
    "write",
]

if TYPE_CHECKING:
    from flowshop.formats.opening import parse, read
    from flowshop.library import certify, check_certificate, checklist, explain, read_plan, write
else:
    # Readers and views load when first used: the page and its workers start sooner without them.

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'flowshop' has no attribute {name!r}")
        home = "formats.opening" if name in ("parse", "read") else "library"
        return getattr(_import_module(f"flowshop.{home}"), name)

    def __dir__() -> list[str]:
        return __all__

    def _show_in_notebook(result: Result) -> str:
        return _import_module("flowshop.views.notebook").notebook_html(result)

    # Joined here, as the model may not import the views.
    Result._repr_html_ = _show_in_notebook
