"""Kernel: annealing on the order in which whole jobs go onto the board."""

from flowshop.search.anneal.board import Board
from flowshop.search.anneal.heat import UNSOUND, Heat, heat_fields
from flowshop.search.anneal.jobs import Jobs, job_fields
from flowshop.search.anneal.layout import Layout
from flowshop.search.anneal.tasks import COUNT, HUGE, PEAK, Tasks
from flowshop.wasm import Dice, Fields, Ints, Kernel, Longs, Zeros

FARTHEST_MOVE = 128
WITNESSES = 4  # the jobs after a change from which its effect on all later ones is foretold


class JobMoves(Kernel):
    """Where only the number of late jobs counts, a job that would be late is set aside until the
    end, with all that come after it, unless a move has insisted on it for their sake."""

    tasks: Tasks
    board: Board
    jobs: Jobs
    heat: Heat
    dice: Dice
    count: int
    may_hasten: bool

    sequence: Ints
    kept: Ints  # the sequence before the change on trial
    place: Ints  # the inverse of `sequence`
    energy: int
    best_sequence: Ints
    best_rank: int

    placed: int  # how many jobs of the sequence have been dealt with
    cursor: int  # where the next change begins; it sweeps, so that little is placed twice
    costs: Longs  # by position: the cost of the jobs before it
    leads: Ints  # by job: whether another comes after it
    must_stay: Ints  # whether it may not be set aside
    insists: Ints
    best_insists: Ints
    set_aside: Ints
    lateness: Ints

    # The accepted schedule by position, from which `is_hopeless` extrapolates.
    kept_lateness: Ints
    rest_cost: Longs
    rest_rate: Longs  # what a tick's delay to all the jobs from here on would add

    def restart(self) -> int:
        """Go on from the sequence that the caller left in `best_sequence`. Returns its rank."""
        for position in range(self.count):
            self.sequence[position] = self.best_sequence[position]
            self.place[self.sequence[position]] = position
            self.insists[position] = self.best_insists[position]
        self.clear()
        self.extend(HUGE, self.count)
        self.best_rank = HUGE
        self.accept()
        return self.best_rank

    def clear(self) -> None:
        self.jobs.clear()
        self.jobs.is_hasty, self.placed = self.may_hasten, 0
        self.costs[0] = self.tasks.no_cost()

    def lay_out_best(self) -> int:
        """Put all of the best sequence on the board, list the jobs' turns in `kept`, and give
        the cost. `clear` must follow before the annealing goes on."""
        self.clear()
        self.jobs.is_hasty = False
        turn = 0
        for position in range(self.count):
            if self.admit(self.best_sequence[position], self.best_insists):
                self.kept[turn] = self.best_sequence[position]
                turn += 1
        for position in range(self.count):
            if self.set_aside[self.best_sequence[position]]:
                self.jobs.put_in(self.best_sequence[position])
                self.kept[turn] = self.best_sequence[position]
                turn += 1
        return self.tasks.total_cost()

    def anneal(self, budget: int, uphill_share: float) -> None:
        self.tasks.work = 0 if self.count > 1 else budget
        while self.tasks.work < budget:
            self.tasks.work += 20
            energy = self.energy
            self.try_change(energy + int(self.heat.allowance()))
            self.heat.steer(uphill_share, self.energy > energy)

    def try_change(self, limit: int) -> None:
        self.cursor = self.cursor + 1 if self.cursor < self.count - 2 else 0
        low = self.cursor
        high = low + self.heat.distance(min(self.count - 1 - low, FARTHEST_MOVE))
        self.rewind(low)
        job = self.sequence[low]
        insisted = self.insists[job]
        if self.tasks.shape == COUNT and self.leads[job] and self.dice.below(4) == 0:
            self.insists[job] = 1 - insisted
        self.shuffle(low, high)
        if self.keeps_precedence(low, high) and self.extend(limit, high):
            self.accept()
            return
        self.rewind(low)
        self.insists[job] = insisted
        for position in range(low, high + 1):
            self.sequence[position] = self.kept[position]
            self.place[self.kept[position]] = position

    def shuffle(self, low: int, high: int) -> None:
        """Swap the ends of a stretch, or rotate it, which moves one job or a run of them."""
        sequence = self.sequence
        for position in range(low, high + 1):
            self.kept[position] = sequence[position]
        choice = self.dice.below(8)
        if choice < 3:
            sequence[low], sequence[high] = sequence[high], sequence[low]
        else:
            moved = 1 if choice < 6 else self.heat.distance(high - low)
            source = low + moved if self.dice.below(2) == 0 else high + 1 - moved
            for position in range(low, high + 1):
                sequence[position] = self.kept[source]
                source = source + 1 if source < high else low
        for position in range(low, high + 1):
            self.place[sequence[position]] = position
        self.tasks.work += high - low

    def keeps_precedence(self, low: int, high: int) -> bool:
        tasks = self.tasks
        for position in range(low, high + 1):
            job = self.sequence[position]
            tasks.work += tasks.earlier_from[job + 1] - tasks.earlier_from[job]
            for index in range(tasks.earlier_from[job], tasks.earlier_from[job + 1]):
                if self.place[tasks.earlier[index]] > position:
                    return False
        return True

    def extend(self, limit: int, last_changed: int) -> bool:
        """Place the remaining jobs, unless the energy passes `limit` or is set to."""
        while self.placed < self.count:
            position = self.placed
            job = self.sequence[position]
            self.admit(job, self.insists)
            self.costs[position + 1] = self.add_turn(self.costs[position], job)
            self.placed += 1
            if self.costs[position + 1] + self.board.penalty() > limit:
                return False
            if position >= last_changed + WITNESSES and self.is_hopeless(limit):
                return False
        return True

    def add_turn(self, cost: int, job: int) -> int:
        if self.set_aside[job]:
            return cost + self.tasks.weight[job]
        return self.tasks.add_cost(cost, job, self.lateness[job])

    def is_hopeless(self, limit: int) -> bool:
        """Whether the cost would pass `limit` if the least of the latest delays persisted."""
        placed, shape = self.placed, self.tasks.shape
        if shape == COUNT or placed == self.count:
            return False
        delay = HUGE
        for position in range(placed - WITNESSES, placed):
            late = self.lateness[self.sequence[position]]
            delay = min(delay, late - self.kept_lateness[position])
        rest = self.rest_cost[placed] + delay * self.rest_rate[placed]
        return (rest if shape == PEAK else self.costs[placed] + rest) > limit

    def admit(self, job: int, insists: Ints) -> bool:
        """Put the job in, or set it aside."""
        tasks = self.tasks
        may_wait = tasks.shape == COUNT and not self.must_stay[job]
        self.set_aside[job] = 1
        for index in range(tasks.earlier_from[job], tasks.earlier_from[job + 1]):
            if may_wait and self.set_aside[tasks.earlier[index]]:
                return False
        self.jobs.put_in(job)
        self.lateness[job] = tasks.lateness(job)
        if may_wait and not insists[job] and (self.lateness[job] > 0 or tasks.weight[job] == 0):
            self.jobs.take_out(job)
            return False
        self.set_aside[job] = 0
        return True

    def rewind(self, position: int) -> None:
        while self.placed > position:
            self.placed -= 1
            if not self.set_aside[self.sequence[self.placed]]:
                self.jobs.take_out(self.sequence[self.placed])

    def accept(self) -> None:
        tasks = self.tasks
        self.energy = self.costs[self.count] + self.board.penalty()
        cost, rate = tasks.no_cost(), 0
        for position in range(self.count - 1, -1, -1):
            job = self.sequence[position]
            cost = self.add_turn(cost, job)
            rate += tasks.weight[job] if self.lateness[job] > 0 else 0
            self.kept_lateness[position] = self.lateness[job]
            self.rest_cost[position] = cost
            self.rest_rate[position] = 1 if tasks.shape == PEAK else rate
        tasks.work += 2 * self.count
        rank = self.energy + (UNSOUND if self.board.breach() > 0 else 0)
        if rank < self.best_rank:
            self.best_rank = rank
            for position in range(self.count):
                self.best_sequence[position] = self.sequence[position]
                self.best_insists[position] = self.insists[position]


def load_job_moves(layout: Layout, seed: int) -> JobMoves:
    kernel = layout.load(JobMoves, job_move_parts(layout))
    kernel.dice.seed(seed)
    return kernel


def job_move_parts(layout: Layout) -> dict[type, Fields]:
    problem, count = layout.problem, layout.problem.job_count
    leaders = {before for before, _ in problem.job_arcs}
    by_job = (
        *("sequence", "kept", "place", "best_sequence", "insists", "best_insists", "set_aside"),
        *("lateness", "kept_lateness"),
    )
    fields: Fields = {
        "count": count,
        "may_hasten": layout.is_plain,
        "leads": [int(job in leaders) for job in range(count)],
        "must_stay": layout.must_stay,
        **dict.fromkeys(by_job, Zeros(count)),
        **dict.fromkeys(("costs", "rest_cost", "rest_rate"), Zeros(count + 1)),
    }
    return {JobMoves: fields, Jobs: job_fields(layout), Heat: heat_fields()}
