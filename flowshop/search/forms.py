"""One problem in the forms that the tactics read."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from flowshop.model.problem import Problem
from flowshop.model.routed import Routed, routed

if TYPE_CHECKING:
    from flowshop.search.anneal.layout import Layout


@dataclass(frozen=True)
class Forms:
    """Each is made once, when it is first wanted."""

    problem: Problem

    @property
    def routed(self) -> Routed | None:
        return routed(self.problem)

    @property
    def narrowest(self) -> Problem | Routed:
        return self.routed or self.problem

    @cached_property
    def layout(self) -> "Layout":
        # The page starts sooner without the kernels, and a student's shop needs none of them.
        from flowshop.search.anneal.layout import Layout

        return Layout(self.problem)
