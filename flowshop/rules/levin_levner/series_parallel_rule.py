"""Two machines with a series-parallel "after".

Levin and Levner 1978, section 4, say that their merging extends to these, but give no procedure.
"""

from collections.abc import Iterable

from flowshop.model.explanation import Figure, Nesting, Step
from flowshop.model.numbers import counted
from flowshop.model.routed import Feature, Routed
from flowshop.model.timing import schedule_in_order
from flowshop.rules import board
from flowshop.rules.johnson import johnson_key, johnson_order
from flowshop.rules.levin_levner.blocks import (
    Block,
    Blocks,
    closing_steps,
    merge_sums,
    obstacle_steps,
    precedence_graph,
)
from flowshop.rules.levin_levner.series_parallel import Component, decompose
from flowshop.rules.rule import Answer, Declined, Effort, Fit, Rule, Steps


def check(problem: Routed, effort: Effort) -> Fit | Declined:
    parts = decompose(problem.job_count, problem.arcs, effort)
    if parts[-1].is_tangled:
        jobs = sorted(parts[-1].jobs)
        return Declined(
            f'"After" is not series-parallel: the jobs {board.names(problem, jobs)} split neither '
            "into independent groups nor into groups that wholly follow one another.",
            lambda: obstacle_steps(problem, jobs),
        )
    shape = '"after" is built of parts in series and in parallel'
    return Fit(
        f"There are two machines, and {shape if problem.arcs else 'all jobs are independent'}.",
        lambda: _answer(problem, parts),
    )


def _sorted_blocks(
    blocks: Blocks, parts: list[Component]
) -> tuple[list[int], list[tuple[int, int]]]:
    """The final blocks in Johnson's order, and the joins that made them."""
    solved: dict[int, list[int]] = {}
    joins = []

    def key(block: int) -> tuple[int, int]:
        return johnson_key(*blocks.pairs[block])

    for index, part in reversed(list(enumerate(parts))):
        inner = [block for place in part.inner for block in solved.pop(place)] or part.jobs
        if part.kind == "parallel":
            solved[index] = johnson_order(blocks.pairs, inner)
            continue
        chain = solved[index] = []
        for block in inner:
            chain.append(block)
            while len(chain) > 1 and key(chain[-2]) > key(chain[-1]):
                back = chain.pop()
                blocks.join(chain[-1], back)
                joins.append((chain[-1], back))
    return solved[0], joins


def _answer(problem: Routed, parts: list[Component]) -> Answer:
    blocks = Blocks(problem.times)
    final, joins = _sorted_blocks(blocks, parts)
    schedule = schedule_in_order(problem, blocks.expand(final))

    def explain() -> Steps:
        opening = Step(
            "Split the order into boxes",
            "Parts side by side are independent; parts in series wholly follow one another."
            f"{_in_words(problem, parts)} Work from the smallest boxes outwards, keeping the "
            "blocks of each in Johnson's order. "
            "Side by side, the lists are simply sorted together. In series, neighbours that "
            "stand against Johnson's rule cannot be swapped, so they merge.",
            (*precedence_graph(problem, problem.arcs), *_boxes(problem, parts)),
        )
        runs = [blocks.expand([block]) for block in final]
        return opening, *_merges(problem, joins), *closing_steps(problem, runs, schedule)

    return RULE.optimal(problem, schedule, explain)


def _boxes(problem: Routed, parts: list[Component]) -> tuple[Figure, ...]:
    if problem.job_count > board.MAX_DRAWN:
        return ()
    drawn: dict[int, int | Nesting] = {}
    for index, part in reversed(list(enumerate(parts))):
        inner = tuple(drawn[place] for place in part.inner)
        drawn[index] = Nesting(part.kind, inner) if inner else part.jobs[0]
    return (drawn[0],) if isinstance(drawn[0], Nesting) else ()


def _in_words(problem: Routed, parts: list[Component]) -> str:
    """The boxes of a small shop as " Here: (1 then 2) beside 3."."""
    if not problem.arcs or problem.job_count > board.MAX_STEPS:
        return ""
    words: dict[int, str] = {}
    for index, part in reversed(list(enumerate(parts))):
        link = " then " if part.kind == "series" else " beside "
        inner = link.join(words[place] for place in part.inner)
        words[index] = f"({inner})" if part.inner else problem.job_name(part.jobs[0])
    return f" Here: {words[0][1:-1]}."


def _merges(problem: Routed, joins: list[tuple[int, int]]) -> Iterable[Step]:
    made: dict[int, Block] = {}
    for join in joins[: board.MAX_STEPS]:
        front, back = (made.get(job) or Block.of(problem, [job]) for job in join)
        made[join[0]] = whole = Block.of(problem, front.jobs + back.jobs)
        sizes = [(len(block.jobs), board.numbers(problem, block.pair)) for block in (front, back)]
        yield Step(
            f"Merge {front.name(problem)} with {back.name(problem)}",
            f"In a series, {back.phrase(problem)} comes next after {front.phrase(problem)}, but "
            f"Johnson's rule would put it first. {merge_sums(problem, front, back)}",
            board.slots(whole.jobs, sizes),
            source="Levin and Levner 1978, section 4, and formula (7)",
        )
    if len(joins) > board.MAX_STEPS:
        more = counted(len(joins) - board.MAX_STEPS, "more merge")
        yield Step("Go on in the same way", f"The series need {more}.")


RULE = Rule(
    "levin-levner-sp",
    "Levin and Levner's rule for series-parallel orders",
    check,
    features=frozenset({Feature.PRECEDENCE}),
    machines=2,
    patience=50,  # Thousands of jobs nest many levels deep, and each level is one pass.
)
