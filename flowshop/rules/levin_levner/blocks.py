"""Runs of jobs that behave like one job on two machines (Levin and Levner 1978, formula 7)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flowshop.model.explanation import Arrow, Figure, Graph, Node, Step, Table
from flowshop.model.numbers import counted
from flowshop.model.precedence import Arc
from flowshop.model.routed import Routed
from flowshop.model.schedule import Schedule
from flowshop.rules import board
from flowshop.rules.johnson import Pairs, johnson_order, path_lengths


def merged(front: Sequence[int], back: Sequence[int]) -> tuple[int, int]:
    """The two times of the one job that stands for `front` followed at once by `back`.

    >>> merged((7, 18), (2, 20))
    (7, 36)
    """
    overlap = min(front[1], back[0])
    return front[0] + back[0] - overlap, front[1] + back[1] - overlap


class Blocks:
    """Every job starts as a block. A block goes by its first job, and joins take constant time."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = list(pairs)
        self._last = list(range(len(pairs)))
        self._next = [-1] * len(pairs)

    def join(self, front: int, back: int) -> None:
        self.pairs[front] = merged(self.pairs[front], self.pairs[back])
        self._next[self._last[front]] = back
        self._last[front] = self._last[back]

    def expand(self, blocks: Iterable[int]) -> list[int]:
        jobs = []
        for job in blocks:
            while job >= 0:
                jobs.append(job)
                job = self._next[job]
        return jobs


@dataclass(frozen=True)
class Block:
    """A block as an explanation shows it."""

    jobs: tuple[int, ...]
    pair: Sequence[int]

    @staticmethod
    def of(problem: Routed, jobs: Sequence[int]) -> "Block":
        pair: Sequence[int] = (0, 0)
        for job in jobs:
            pair = merged(pair, problem.times[job])
        return Block(tuple(jobs), pair)

    def name(self, problem: Routed) -> str:
        return board.names(problem, self.jobs)

    def phrase(self, problem: Routed) -> str:
        noun = "job" if len(self.jobs) == 1 else "block"
        return f"{noun} {self.name(problem)} {board.numbers(problem, self.pair)}"

    def node(self, problem: Routed, *, marked: bool = False) -> Node:
        return Node(self.name(problem), board.numbers(problem, self.pair), self.jobs, marked)


def merge_sums(problem: Routed, front: Block, back: Block) -> str:
    """Formula 7 with its numbers."""
    (a, b), (c, d) = (map(problem.show_time, block.pair) for block in (front, back))
    overlap = problem.show_time(min(front.pair[1], back.pair[0]))
    return (
        f"They overlap by min({b}, {c}) = {overlap}, so together they act like one job with the "
        f"times ({a} + {c} − {overlap}, {b} + {d} − {overlap}) = "
        f"{board.numbers(problem, merged(front.pair, back.pair))}."
    )


def precedence_graph(
    problem: Routed, arcs: Iterable[Arc], marked: Sequence[int] = ()
) -> tuple[Figure, ...]:
    """The jobs with their two times, if they are few enough to draw."""
    if problem.job_count > board.MAX_DRAWN:
        return ()
    jobs = range(problem.job_count)
    nodes = (Block.of(problem, [job]).node(problem, marked=job in marked) for job in jobs)
    return (Graph(tuple(nodes), tuple(Arrow(*arc) for arc in arcs)),)


def obstacle_steps(problem: Routed, jobs: Sequence[int]) -> tuple[Step, ...]:
    """The picture of an order that a rule cannot handle because of `jobs`, if it can be drawn."""
    text = "Arrows lead to the jobs that must come later. The marked jobs are in the rule's way."
    graph = precedence_graph(problem, problem.arcs, jobs)
    return (Step("The order asked for", text, graph),) if graph else ()


def closing_steps(problem: Routed, runs: list[list[int]], schedule: Schedule) -> tuple[Step, ...]:
    """From the sorted blocks to the schedule, and what "after" costs."""
    order = [job for run in runs for job in run]
    shown = [Block.of(problem, run) for run in runs[: board.MAX_DRAWN]]
    table = Table(
        ("Block", *board.stage_names(problem)),
        tuple((block.name(problem), *map(problem.show_time, block.pair)) for block in shown),
        frozenset((row, 1 if b.pair[0] < b.pair[1] else 2) for row, b in enumerate(shown)),
        caption=f"The first {len(shown)} of {len(runs):,}." if len(shown) < len(runs) else "",
    )
    free = max(path_lengths(problem.times, johnson_order(problem.times)))
    price = schedule.cost(problem) - free
    return (
        Step(
            "Open up the blocks",
            f"That leaves {counted(len(runs), 'block')}, in the order of Johnson's rule "
            'and with no "after" broken. Write out the jobs of each in turn.',
            (table, *board.slots(order, [(len(r), "block" if r[1:] else "") for r in runs])),
            source="Levin and Levner 1978, the Lemma, and priority (2)",
        ),
        board.timed_step(
            problem,
            order,
            schedule,
            'No merge could lose a best schedule, so none that respects "after" is faster. '
            f'Without "after" the best would be {problem.show_time(free)}, so it costs '
            f"{problem.show_time(price) if price else 'nothing'}.",
        ),
    )
