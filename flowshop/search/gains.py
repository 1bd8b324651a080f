"""How much each of two rival tactics has lately gained for its effort."""

from dataclasses import dataclass

from flowshop.search.incumbent import NO_COST, Incumbent
from flowshop.search.scheduler import FULL_EFFORT, Tactic, Team

MEMORY = 0.2
"""A gain counts half once the worker's whole effort has grown by this part."""

LARGEST_GAIN = 50
"""A gain counts for at most the cost divided by this, so that one leap does not decide all."""

DOUBT = 0.1
"""Each is credited with this part of their joint rate, so that neither is written off."""


@dataclass
class Record:
    gained: float = 0.0
    spent: float = 1.0


class Gains:
    def __init__(self, team: Team, best: Incumbent) -> None:
        self._team, self._best = team, best
        self.leader, self.rival = Record(), Record()

    def watch(self, tactic: Tactic, record: Record) -> Tactic:
        team, best = self._team, self._best
        cost, work = best.cost, team.work
        for share in tactic:
            fading = 0.5 ** ((team.work - work) / (MEMORY * (team.work + FULL_EFFORT)))
            for each in (self.leader, self.rival):
                each.gained *= fading
                each.spent *= fading
            if best.cost < cost < NO_COST:
                record.gained += min(cost - best.cost, max(1, abs(best.cost) // LARGEST_GAIN))
            record.spent += team.work - work
            yield share
            cost, work = best.cost, team.work

    def ratio(self) -> float:
        """The rival's rate over the leader's. It tends to 1 while neither gains."""
        leader, rival = self.leader, self.rival
        doubt = DOUBT * (1 + leader.gained + rival.gained) / (leader.spent + rival.spent)
        return (rival.gained / (1 + rival.spent) + doubt) / (
            leader.gained / (1 + leader.spent) + doubt
        )


class Stall:
    """How long the best has stood. The first `grace` of effort counts as a gain."""

    def __init__(self, team: Team, best: Incumbent, grace: int) -> None:
        self._team, self._best, self._grace = team, best, grace
        self._cost, self._gained_at = best.cost, 0

    def length(self) -> float:
        """All the effort so far, over that until the last gain."""
        if self._best.cost != self._cost:
            self._cost, self._gained_at = self._best.cost, self._team.work
        return self._team.work / (self._gained_at + self._grace)
