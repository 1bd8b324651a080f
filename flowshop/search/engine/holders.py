"""Kernel: who may hold each resource, from when until when."""

from flowshop.search.engine.edges import Edges
from flowshop.search.engine.trail import Trail
from flowshop.wasm import Ints, Kernel


class Holders(Kernel):
    """A holder has two sides. On side 0 it begins at its start; on side 1 time is mirrored, and it
    begins when it lets go. Each rule is written once, for beginnings, and run on both sides.
    """

    trail: Trail
    edges: Edges
    resources: int
    holders_from: Ints  # by resource
    capacity: Ints
    hours: Ints
    present: Ints  # by holder: a Boolean
    amount: Ints
    length: Ints  # the least open time that it takes
    view: Ints  # two for each holder: where it begins on either side
    offset: Ints

    def begins(self, holder: int, side: int) -> int:
        """At the earliest."""
        return self.trail.low[self.view[2 * holder + side]] + self.offset[2 * holder + side]

    def begins_by(self, holder: int, side: int) -> int:
        return 1 - self.trail.low[self.view[2 * holder + side] ^ 1] + self.offset[2 * holder + side]

    def ends(self, holder: int, side: int) -> int:
        """At the earliest."""
        return 1 - self.begins_by(holder, 1 - side)

    def say_begins(self, holder: int, side: int, moment: int) -> None:
        """No sooner than this."""
        self.trail.say(self.view[2 * holder + side], moment - self.offset[2 * holder + side])

    def say_begins_by(self, holder: int, side: int, moment: int) -> None:
        self.trail.say(
            self.view[2 * holder + side] ^ 1, 1 - moment + self.offset[2 * holder + side]
        )

    def conclude_begins(self, holder: int, side: int, moment: int) -> None:
        self.trail.conclude(self.view[2 * holder + side], moment - self.offset[2 * holder + side])
