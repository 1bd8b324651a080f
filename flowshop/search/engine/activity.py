"""Kernel: the Booleans that took part in recent conflicts, the most active first."""

from flowshop.search.engine.trail import NONE, Trail
from flowshop.wasm import Floats, Ints, Kernel

DECAY = 0.92
TOO_LARGE = 1e100


class Activity(Kernel):
    trail: Trail
    variables: int
    may_branch: Ints  # by variable
    score: Floats
    place: Ints  # in the heap, or NONE
    size: int
    heap: Ints
    step: float

    def bump(self, variable: int) -> None:
        if self.may_branch[variable]:
            self.score[variable] += self.step
            if self.place[variable] != NONE:
                self.rise(variable, self.place[variable])

    def decay(self) -> None:
        self.step /= DECAY
        if self.step > TOO_LARGE:
            self.step /= TOO_LARGE
            for variable in range(self.variables):
                self.score[variable] /= TOO_LARGE

    def clear(self) -> None:
        self.size, self.step = 0, 1.0
        for variable in range(self.variables):
            self.score[variable], self.place[variable] = 0.0, NONE
        self.trail.work += self.variables >> 1

    def reopen(self, variable: int) -> None:
        if self.score[variable] > 0 and self.place[variable] == NONE:
            self.size += 1
            self.rise(variable, self.size - 1)

    def most_active(self) -> int:
        """An open variable, or NONE."""
        while self.size > 0:
            variable = self.heap[0]
            self.place[variable] = NONE
            self.size -= 1
            if self.size > 0:
                self.sink(self.heap[self.size])
            self.trail.work += 20
            if self.trail.is_open(2 * variable):
                return variable
        return NONE

    def rise(self, variable: int, hole: int) -> None:
        heap, score = self.heap, self.score
        while hole > 0 and score[heap[(hole - 1) >> 1]] < score[variable]:
            heap[hole] = heap[(hole - 1) >> 1]
            self.place[heap[hole]] = hole
            hole = (hole - 1) >> 1
        heap[hole], self.place[variable] = variable, hole

    def sink(self, variable: int) -> None:
        heap, score, hole = self.heap, self.score, 0
        while 2 * hole + 1 < self.size:
            child = 2 * hole + 1
            if child + 1 < self.size and score[heap[child + 1]] > score[heap[child]]:
                child += 1
            if score[heap[child]] <= score[variable]:
                break
            heap[hole] = heap[child]
            self.place[heap[hole]] = hole
            hole = child
        heap[hole], self.place[variable] = variable, hole
