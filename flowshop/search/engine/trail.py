"""Kernel: the variables' bounds, and every change to them with its cause.

Variable k has two views: number 2k is its value x, and number 2k + 1 is 1 - x. A literal says that
a view is at least some value, so the opposite of (view, value) is (view ^ 1, 2 - value). A Boolean
is a view of a variable from 0 to 1, and holds when it is at least 1.
"""

from flowshop.wasm import Ints, Kernel

TRUE = 0  # Variable 0 is always 1.
FALSE = 1
NONE = -1

# A cause is one of these kinds, plus KINDS times an edge, a clause, a term or a place.
DECIDED = 0
EDGE = 1
GUARD = 2
CLAUSE = 3
TERM = 4
STORED = 5
KIND_BITS = 3
KINDS = 1 << KIND_BITS

# The rules that store their reasons, with their remarks. A holder's side s is 2 * holder + s.
CYCLE = 6  # its edges, from the last to the first
OVERLOAD = 7  # the side of one holder, and when all are due
LAST_OF_SET = 8  # the side of the holder that is pushed, and when the others are due
AFTER_SET = 9  # the side of the holder that is pushed
TIMETABLE = 10  # the same, and a tick at which it has no room
TOO_MANY = 11  # side 0 of each holder
NOTHING_BETWEEN = 12  # side 0 of the two


class Trail(Kernel):
    low: Ints  # by view
    root: Ints  # what holds without any decision
    latest: Ints  # its latest entry

    size: int
    capacity: int
    view: Ints  # by entry
    value: Ints
    old: Ints
    previous: Ints  # the entry before it for the same view
    cause: Ints
    level_of: Ints
    source: Ints  # for a push along an edge: the entry that it came from
    chain: Ints  # and how many such pushes led to it

    level: int
    entries_from: Ints  # by level
    reasons_from: Ints

    failed: bool  # the last entry has left its variable without a value
    is_full: bool  # an entry or a reason was dropped, and propagation must be repeated
    work: int

    top: int
    room: int  # for stored reasons; the array goes on, for the longest that may be in the making
    reasons: Ints  # literals, as pairs; a stored reason begins with its end and its rule
    opened_at: int
    is_logged: bool

    def push(self, view: int, value: int, cause: int) -> None:
        """Raise a bound."""
        entry = self.size
        if self.failed or entry == self.capacity:
            self.is_full = self.is_full or not self.failed
            self.failed = True
            return
        beyond = 2 - self.low[view ^ 1]
        self.failed = value >= beyond
        value = min(value, beyond)
        self.view[entry], self.value[entry], self.old[entry] = view, value, self.low[view]
        self.previous[entry], self.cause[entry] = self.latest[view], cause
        self.level_of[entry], self.chain[entry] = self.level, 0
        self.low[view], self.latest[view] = value, entry
        self.size = entry + 1

    def require(self, view: int, value: int) -> None:
        if value > self.low[view]:
            self.push(view, value, DECIDED)

    def holds(self, boolean: int) -> bool:
        return self.low[boolean] > 0

    def is_open(self, boolean: int) -> bool:
        return self.low[boolean] + self.low[boolean ^ 1] == 0

    def open_level(self) -> None:
        self.level += 1
        self.entries_from[self.level], self.reasons_from[self.level] = self.size, self.top

    def entry_for(self, view: int, value: int) -> int:
        """The entry that made the literal true, or NONE if it always was."""
        entry = self.latest[view]
        while entry != NONE and self.old[entry] >= value:
            entry = self.previous[entry]
        return entry

    def low_before(self, view: int, moment: int) -> int:
        """The bound as it stood before an entry was made."""
        low, entry = self.low[view], self.latest[view]
        while entry >= moment:
            low, entry = self.old[entry], self.previous[entry]
        return low

    def say(self, view: int, value: int) -> None:
        """Add a literal to the reason in the making."""
        if value > self.root[view]:
            self.reasons[self.top], self.reasons[self.top + 1] = view, value
            self.top += 2

    def open_reason(self, rule: int) -> None:
        self.opened_at = self.top
        self.reasons[self.top + 1] = rule
        self.top += 2

    def remark(self, word: int) -> None:
        """Tell the journal what the stored reason is about. A remark has NONE for its view."""
        if self.is_logged:
            self.reasons[self.top], self.reasons[self.top + 1] = NONE, word
            self.top += 2

    def conclude(self, view: int, value: int) -> None:
        """Raise a bound for the reason that has been said since `open_reason`."""
        self.reasons[self.opened_at] = self.top
        if self.failed or self.top > self.room:
            self.is_full = self.is_full or not self.failed
            self.failed, self.top = True, self.opened_at
        else:
            self.push(view, value, STORED + KINDS * self.opened_at)

    def settle(self) -> None:
        """At level 0, forget how the bounds came about."""
        for entry in range(self.size):
            view = self.view[entry]
            self.root[view], self.latest[view] = self.low[view], NONE
        self.size = self.top = 0
