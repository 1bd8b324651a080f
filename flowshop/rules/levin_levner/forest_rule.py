"""Two machines with "after" in the form of a forest, in O(n log n) (Levin and Levner 1978).

The block that Johnson's rule would put first either can go first, or belongs directly behind its
predecessor. Taking blocks in that order needs one heap for the whole forest. An in-forest is an
out-forest with time running backwards.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from heapq import heapify, heappop, heappush

from flowshop.model.explanation import Arrow, Graph, Step
from flowshop.model.numbers import counted
from flowshop.model.routed import Feature, Routed
from flowshop.model.text import listed
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.levin_levner.blocks import (
    Block,
    Blocks,
    closing_steps,
    merge_sums,
    obstacle_steps,
    precedence_graph,
)
from flowshop.rules.levin_levner.forest import Fork, parents_of
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps


@dataclass(frozen=True)
class Forest:
    """Each job's parent, or the number of jobs for a root. `direction` is 1 if parents come
    before their children, and -1 if after."""

    parents: list[int]
    direction: int


def check(problem: Routed, _: Effort) -> Fit | Declined:
    forwards = parents_of(problem.job_count, problem.arcs)
    if not isinstance(forwards, Fork):
        return _fit(problem, Forest(forwards, 1), "follows")
    backwards = parents_of(problem.job_count, [(after, before) for before, after in problem.arcs])
    if not isinstance(backwards, Fork):
        return _fit(problem, Forest(backwards, -1), "precedes")
    joins = "job {} follows the separate branches {} and {}".format(
        *map(problem.job_name, forwards)
    )
    forks = "job {} precedes both {} and {}".format(*map(problem.job_name, backwards))
    return Declined(
        f'"After" is not a forest: {joins}, and {forks}.',
        lambda: obstacle_steps(problem, [forwards.job, backwards.job]),
    )


def _fit(problem: Routed, forest: Forest, relation: str) -> Fit:
    reason = f"There are two machines, and no job directly {relation} more than one other."
    return Fit(reason, lambda: _answer(problem, forest, reason))


def _collapse(blocks: Blocks, parents: list[int]) -> list[tuple[int, int]]:
    """Joins the blocks. Returns each block in its turn, with the block that it joined, or with
    the number of jobs if it took the next free place."""
    count, pairs = len(parents), blocks.pairs
    above_all = 2 * sum(map(sum, pairs)) + 1

    def entry(block: int) -> int:
        # Johnson's key and the block in one number, which a heap compares far faster than tuples.
        a, b = pairs[block]
        return (a if a < b else above_all - b) * count + block

    heap = list(map(entry, range(count)))
    heapify(heap)
    owner = list(range(count + 1))
    moves: list[tuple[int, int]] = []
    while len(moves) < count:
        popped = heappop(heap)
        block = popped % count
        if owner[block] != block or popped != entry(block):
            continue
        target = parents[block]
        while owner[target] != target:
            owner[target] = owner[owner[target]]
            target = owner[target]
        owner[block] = target
        moves.append((block, target))
        if target != count:
            blocks.join(target, block)
            heappush(heap, entry(target))
    return moves


def _answer(problem: Routed, forest: Forest, reason: str) -> Answer:
    direction = forest.direction
    blocks = Blocks([pair[::direction] for pair in problem.times])
    moves = _collapse(blocks, forest.parents)
    placed = [block for block, target in moves if target == problem.job_count]
    schedule = schedule_in_order(problem, blocks.expand(placed)[::direction])

    def explain() -> Steps:
        runs = [blocks.expand([block])[::direction] for block in placed[::direction]]
        return (*_explain(problem, forest, reason, moves), *closing_steps(problem, runs, schedule))

    return RULE.optimal(problem, schedule, explain)


def _explain(
    problem: Routed, forest: Forest, reason: str, moves: list[tuple[int, int]]
) -> Iterable[Step]:
    count, direction = problem.job_count, forest.direction
    end, tie = (
        ("first", "behind its predecessor") if direction > 0 else ("last", "before its successor")
    )
    arcs = [
        (parent, job) if direction > 0 else (job, parent)
        for job, parent in enumerate(forest.parents)
        if parent != count
    ]
    yield Step(
        "Draw the forest",
        f"{reason} Each job carries its times on {listed(board.stage_names(problem))}. "
        f"Again and again, take the job that Johnson's rule would put {end}. If nothing is in "
        f"its way, place it. Otherwise it belongs directly {tie}: merge the two into a block, "
        "and treat that as one job.",
        precedence_graph(problem, arcs),
    )
    yield from _replay(problem, forest, moves)


def _replay(problem: Routed, forest: Forest, moves: list[tuple[int, int]]) -> Iterable[Step]:
    """Every move of a small shop, or the first merges of a larger one."""
    count, direction = problem.job_count, forest.direction
    end, relation = ("first", "follow") if direction > 0 else ("last", "precede")
    merges = [move for move in moves if move[1] != count]
    shown = moves if count <= board.MAX_STEPS else merges[: board.MAX_STEPS]
    involved = range(count) if count <= board.MAX_DRAWN else {j for move in shown for j in move}
    left = {job: Block.of(problem, [job]) for job in involved}
    placed: list[int | None] = []
    for block, target in shown:
        taken = left.pop(block)
        choice = f"Of what is left, Johnson's rule would put {taken.phrase(problem)} {end}"
        if target == count:
            placed += taken.jobs[::direction]
            filled = [*placed, *[None] * (count - len(placed))][::direction]
            yield Step(
                f"Place {taken.name(problem)}",
                f"{choice}. Nothing is in its way, so it takes the {end} free place.",
                board.slots(filled, marked=map(filled.index, taken.jobs)),
            )
            continue
        obstacle = left[target]
        front, back = (obstacle, taken)[::direction]
        left[target] = Block.of(problem, front.jobs + back.jobs)
        yield Step(
            f"Merge {front.name(problem)} with {back.name(problem)}",
            f"{choice}, but it must {relation} {obstacle.phrase(problem)}. Nothing is gained by "
            f"putting a job between them. {merge_sums(problem, front, back)}",
            (_shrunken(problem, forest, left, target),) if count <= board.MAX_DRAWN else (),
            source="Levin and Levner 1978, the Theorem, and formula (7)",
        )
    if len(merges) > board.MAX_STEPS:
        more = counted(len(merges) - board.MAX_STEPS, "more merge")
        yield Step("Go on in the same way", f"The forest needs {more}.")


def _shrunken(problem: Routed, forest: Forest, left: dict[int, Block], newest: int) -> Graph:
    place = {job: index for index, block in enumerate(left.values()) for job in block.jobs}
    links = [
        (place[forest.parents[block]], place[block])[:: forest.direction]
        for block in left
        if forest.parents[block] in place
    ]
    return Graph(
        tuple(block.node(problem, marked=key == newest) for key, block in left.items()),
        tuple(Arrow(link[0], link[1]) for link in links),
    )


RULE = Rule(
    "levin-levner",
    "Levin and Levner's rule for trees",
    check,
    features=frozenset({Feature.PRECEDENCE}),
    machines=2,
)
