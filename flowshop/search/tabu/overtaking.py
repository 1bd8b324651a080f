"""Kernel: simulated annealing for a flow shop in which jobs may overtake.

There a job that changes place on one machine alone nearly always loses, which stalls the tabu
search. A move here puts one job next to another on a whole range of machines.
"""

from math import log

from flowshop.search.tabu.network import Network
from flowshop.wasm import Dice, Floats, Ints, Zeros, lanes, load

QUANTILES = 256


class Overtaking(Dice):
    """Step s of job j is operation `first[s] + j`, and that step's queue starts at `first[s]`."""

    size: int
    job_count: int
    step_count: int
    first: Ints
    time: Ints
    wait: Ints
    exponential: Floats

    queues: Ints
    trial: Ints
    makespan: int
    record_queues: Ints
    record: int
    job_end: Ints

    def begin(self) -> None:
        """Start from the solution in `queues`."""
        self.copy(self.queues, self.trial, 0, self.size)
        self.copy(self.queues, self.record_queues, 0, self.size)
        self.makespan = self.record = self.time_trial()

    def anneal(self, moves: int, temperature: float) -> None:
        for _ in range(moves):
            low = max(0, self.below(2 * self.step_count) - self.step_count)
            high = min(self.step_count, low + 1 + self.below(2 * (self.step_count - low)))
            self.move_a_job(low, high)
            makespan = self.time_trial()
            source, target = self.queues, self.trial
            if makespan - self.makespan <= temperature * self.exponential[self.below(QUANTILES)]:
                source, target = target, source
                self.makespan = makespan
            for step in range(low, high):
                self.copy(source, target, self.first[step], self.job_count)
            if self.makespan < self.record:
                self.record = self.makespan
                self.copy(self.queues, self.record_queues, 0, self.size)

    def move_a_job(self, low: int, high: int) -> None:
        """On steps `low` up to `high`, one job passes another, more often a near one."""
        trial, count = self.trial, self.job_count
        distance = 1 + self.below(1 + self.below(1 + self.below(count - 1)))
        shown = self.first[low + self.below(high - low)]
        place = shown + self.below(count - distance)
        mover, passed, direction = trial[place] - shown, trial[place + distance] - shown, 1
        if self.below(2) == 0:
            mover, passed, direction = passed, mover, -1
        for step in range(low, high):
            first = self.first[step]
            place = first if direction == 1 else first + count - 1
            while trial[place] != first + mover and trial[place] != first + passed:
                place += direction
            if trial[place] == first + mover:
                overtaken = first + mover
                while overtaken != first + passed:
                    overtaken = trial[place + direction]
                    trial[place] = overtaken
                    place += direction
                trial[place] = first + mover

    def time_trial(self) -> int:
        trial, time, wait, job_end = self.trial, self.time, self.wait, self.job_end
        for job in lanes(0, self.job_count):
            job_end[job] = 0
        end = 0
        for step in range(self.step_count):
            first, end = self.first[step], 0
            for place in range(first, first + self.job_count):
                op = trial[place]
                end = max(end, job_end[op - first] + wait[op]) + time[op]
                job_end[op - first] = end
        return end

    def copy(self, source: Ints, target: Ints, start: int, count: int) -> None:
        for place in lanes(start, start + count):
            target[place] = source[place]


def load_overtaking(network: Network, seed: int) -> Overtaking:
    kernel = load(
        Overtaking,
        wide=network.wide,
        size=network.size,
        job_count=len(network.jobs),
        step_count=len(network.jobs[0]),
        first=network.jobs[0],
        time=network.time,
        wait=network.wait,
        # Rounded, since hosts may differ in a logarithm's last digit.
        exponential=[round(-log((k + 0.5) / QUANTILES), 4) for k in range(QUANTILES)],
        job_end=Zeros(len(network.jobs)),
        **dict.fromkeys(("queues", "trial", "record_queues"), Zeros(network.size)),
    )
    kernel.seed(seed)
    return kernel
