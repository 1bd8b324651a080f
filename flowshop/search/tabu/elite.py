"""A pool of good solutions that differ from each other."""

from dataclasses import dataclass
from math import inf
from operator import sub


@dataclass(frozen=True, eq=False)
class Solution:
    """`places` are its coordinates: the more two solutions differ, the further these lie apart."""

    makespan: int
    queues: list[int]
    places: list[int]

    def distance(self, other: "Solution") -> int:
        return sum(map(abs, map(sub, self.places, other.places)))


@dataclass
class Elite:
    capacity: int
    members: list[Solution]  # Best first.

    @property
    def least_makespan(self) -> float:
        return self.members[0].makespan if self.members else inf

    def admit(self, newcomer: Solution, spacing: float) -> None:
        """Of solutions within `spacing` of each other only the best stays, and of a pool that
        overflows the worst goes. The newcomer wins a tie, so that the pool can drift."""
        rivals = [member for member in self.members if member.distance(newcomer) <= spacing]
        if any(rival.makespan < newcomer.makespan for rival in rivals):
            return
        others = [member for member in self.members if member not in rivals]
        self.members = sorted([newcomer, *others], key=lambda member: member.makespan)
        del self.members[self.capacity :]
