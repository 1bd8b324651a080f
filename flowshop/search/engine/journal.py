"""Kernel: a log of the inferences that the engine's conclusions rest on."""

from flowshop.search.engine.clauses import Clauses
from flowshop.search.engine.trail import CLAUSE, DECIDED, KIND_BITS, KINDS, NONE, STORED, Trail
from flowshop.wasm import Ints, Kernel


class Journal(Kernel):
    """`words` has a record for each learnt clause: the number of its literals, the literals that
    cannot all hold, the number of causes, and the causes in the order in which they acted. A record
    without literals tells what followed without any decision.

    As a cause, a clause has its serial number, and a stored reason has a place in the details.
    There stand its rule, the number of its remarks, and the remarks.
    """

    trail: Trail
    clauses: Clauses
    capacity: int  # of either array; 0 if nothing is logged
    size: int  # both sizes go on counting when the log is full
    words: Ints
    details_size: int
    details_before: int  # those that have been read and cleared
    details: Ints
    causes_at: int

    def is_due(self) -> bool:
        """Whether it should be read before the next conflict."""
        return 2 * (self.size + self.details_size) > self.capacity

    def write(self, word: int) -> None:
        if self.size < self.capacity:
            self.words[self.size] = word
        self.size += 1

    def write_detail(self, word: int) -> None:
        if self.details_size < self.capacity:
            self.details[self.details_size] = word
        self.details_size += 1

    def open_record(self, first: int) -> None:
        """Its literals are the reason in the making, from `first` on."""
        self.write((self.trail.top - first) >> 1)
        for at in range(first, self.trail.top):
            self.write(self.trail.reasons[at])
        self.causes_at = self.size
        self.write(0)

    def add_cause(self, entry: int) -> None:
        cause = self.trail.cause[entry]
        kind, subject = cause & (KINDS - 1), cause >> KIND_BITS
        if kind == CLAUSE:
            cause = CLAUSE + KINDS * self.clauses.serial[subject]
        elif kind == STORED:
            cause = STORED + KINDS * (self.details_before + self.details_size)
            self.describe(subject)
        if kind != DECIDED and self.causes_at < self.capacity:
            self.write(cause)
            self.words[self.causes_at] += 1

    def describe(self, reason: int) -> None:
        reasons, remarks = self.trail.reasons, 0
        for at in range(reason + 2, reasons[reason], 2):
            remarks += 1 if reasons[at] == NONE else 0
        self.write_detail(reasons[reason + 1])
        self.write_detail(remarks)
        for at in range(reason + 2, reasons[reason], 2):
            if reasons[at] == NONE:
                self.write_detail(reasons[at + 1])
