"""A model as the arrays of the engine's kernels."""

from collections.abc import Sequence
from itertools import chain, repeat

from flowshop.model.hours import Hours
from flowshop.search.arrays import grouped, offsets
from flowshop.search.engine.activity import Activity
from flowshop.search.engine.analysis import DEEPEST_LOOK, Analysis
from flowshop.search.engine.clashes import Clashes
from flowshop.search.engine.clauses import Clauses
from flowshop.search.engine.edges import Edges
from flowshop.search.engine.holders import Holders
from flowshop.search.engine.journal import Journal
from flowshop.search.engine.loads import LANES, Loads
from flowshop.search.engine.model import Model
from flowshop.search.engine.outbox import OUTBOX_WORDS, Outbox
from flowshop.search.engine.solver import Solver
from flowshop.search.engine.timetable import LoadProfile
from flowshop.search.engine.total import Total
from flowshop.search.engine.trail import NONE, TRUE, Trail
from flowshop.search.shifts import Shifts, shifts_of
from flowshop.wasm import Fields, Zeros, load

# The arrays that grow with the trail, with the learnt clauses, and with their literals.
BY_ENTRY = {
    "trail": ("view", "value", "old", "previous", "cause", "level_of", "source", "chain"),
    "analysis": (
        *("marked_in", "wanted", "implied_in", "implied_up_to"),
        *("hopeless_in", "used_in", "entries"),
    ),
}
BY_CLAUSE: tuple[str, ...] = ("literals_from", "glue", "used_at", "serial")
BY_WATCH = ("next_watch", "threshold", "blocker_view", "blocker_value")
BY_LITERAL = ("view", "value")

FIRST_LEARNT_CLAUSES = 256
ENTRIES_PER_VIEW = 2


def load_solver(model: Model, calendars: Sequence[Hours], journal_words: int = 0) -> Solver:
    views = len(model.low)
    entries = ENTRIES_PER_VIEW * views + len(model.facts) + 2
    clauses = len(model.clauses) + FIRST_LEARNT_CLAUSES
    literals = sum(map(len, model.clauses)) + 2 * views + 16 * FIRST_LEARNT_CLAUSES
    largest = max(
        6 * model.reach * max([1, *(pool.capacity for pool in model.pools)]), *map(abs, model.low)
    )
    watchers_from, watchers = grouped(views // 2, _watchers(model))
    parts: dict[type, Fields] = {
        Shifts: shifts_of(calendars, model.reach),
        Trail: {**_trail(model, entries), "is_logged": journal_words > 0},
        Edges: _edges(model),
        Clauses: _clauses(model, clauses, literals),
        Total: {
            "objective": model.objective,
            "count": len(model.terms),
            "view": [view for view, _ in model.terms],
            "weight": [weight for _, weight in model.terms],
        },
        **_resources(model, dawn=-largest),
        Activity: {
            "variables": views // 2,
            "may_branch": model.may_branch,
            **dict.fromkeys(("score", "place", "heap"), Zeros(views // 2)),
        },
        Analysis: {
            **dict.fromkeys(BY_ENTRY["analysis"], Zeros(entries)),
            **dict.fromkeys(("kept_in", "kept_entry", "level_in"), Zeros(views + 2)),
            **dict.fromkeys(("looking_at", "looking_for", "reason_from"), Zeros(DEEPEST_LOOK)),
        },
        Outbox: {"words": Zeros(OUTBOX_WORDS)},
        Journal: {
            "capacity": journal_words,
            **dict.fromkeys(("words", "details"), Zeros(journal_words)),
        },
    }
    solver = load(
        Solver,
        parts,
        wide=largest >= 1 << 30,
        most_clauses=clauses,
        most_literals=literals,
        fact_words=2 * len(model.facts),
        facts=list(chain.from_iterable(model.facts)),
        watchers_from=watchers_from,
        watchers=watchers,
        assumed=Zeros(views),
        **dict.fromkeys(("is_stale", "stale"), Zeros(len(model.pools) + 1)),
    )
    solver.begin()
    return solver


def grow_trail(solver: Solver) -> None:
    entries, room = solver.trail.capacity, solver.trail.room
    for part, names in BY_ENTRY.items():
        for name in names:
            getattr(getattr(solver, part), name).extend(repeat(0, entries))
    solver.trail.reasons.extend(repeat(0, room))
    solver.trail.capacity, solver.trail.room = 2 * entries, 2 * room
    solver.wake_all()


def grow_clauses(solver: Solver) -> None:
    """Whichever has run out: the clauses, or else their literals."""
    clauses, literals = solver.most_clauses, solver.most_literals
    added = {BY_CLAUSE: clauses, BY_WATCH: 2 * clauses}
    if solver.clauses.count < clauses:
        added, solver.most_literals = {BY_LITERAL: literals}, 2 * literals
    else:
        solver.most_clauses = 2 * clauses
    for names, length in added.items():
        for name in names:
            getattr(solver.clauses, name).extend(repeat(0, length))


def _watchers(model: Model) -> list[tuple[int, int]]:
    watched = {
        (view >> 1, number)
        for number, pool in enumerate(model.pools)
        for holder in pool.holders
        for view in (holder.start.view, holder.until.view, holder.present)
    }
    views = (model.objective, *(view for view, _ in model.terms)) if model.terms else ()
    return sorted(watched) + [(view >> 1, len(model.pools)) for view in views]


def _trail(model: Model, entries: int) -> Fields:
    views = len(model.low)
    squares = (
        min(len(pool.holders), pool.capacity + 1) ** 2 + 3 * len(pool.holders)
        for pool in model.pools
    )
    longest_reason = 4 * (views + max(squares, default=0) + 4)
    return {
        "low": model.low,
        "root": model.low,
        "latest": [NONE] * views,
        "capacity": entries,
        "room": entries,
        "reasons": Zeros(entries + 2 * longest_reason),
        **dict.fromkeys(BY_ENTRY["trail"], Zeros(entries)),
        **dict.fromkeys(("entries_from", "reasons_from"), Zeros(views + 2)),
    }


def _edges(model: Model) -> Fields:
    views, links = len(model.low), len(model.weight)
    given = ("ends", "weight", "guard", "bend", "bend_ticks", "bend_hours", "bend_offset")
    return {
        "views": views,
        "links": links,
        **{name: getattr(model, name) for name in given},
        "out_from": Zeros(2 * views + 1),
        **dict.fromkeys(("out_edge", "out_target", "out_weight", "out_guard"), Zeros(2 * links)),
        "guarded_from": Zeros(views + 1),
        "guarded": Zeros(links),
    }


def _clauses(model: Model, clauses: int, literals: int) -> Fields:
    booleans = list(chain.from_iterable(model.clauses))
    spare = [0] * (literals - len(booleans))
    return {
        "views": len(model.low),
        "given": len(model.clauses),
        "count": len(model.clauses),
        **dict.fromkeys(BY_CLAUSE, Zeros(clauses + 1)),
        **dict.fromkeys(BY_WATCH, Zeros(2 * clauses)),
        "literals_from": offsets(model.clauses) + [0] * (clauses - len(model.clauses)),
        "serial": range(clauses + 1),
        "made": len(model.clauses),
        "view": booleans + spare,
        "value": [1] * len(booleans) + spare,
        "first_watch": Zeros(len(model.low)),
    }


def _resources(model: Model, dawn: int) -> dict[type, Fields]:
    pools = model.pools
    holders = [holder for pool in pools for holder in pool.holders]
    most = max((len(pool.holders) for pool in pools), default=0)
    pairs: list[int] = []

    def laid_out(square: list[list[int]] | None) -> int:
        first = len(pairs)
        pairs.extend(chain.from_iterable(square or ()))
        return NONE if square is None else first

    by_member = ("member", "release", "deadline", "length", "new_release", "is_in")
    return {
        Holders: {
            "resources": len(pools),
            "holders_from": offsets(pool.holders for pool in pools),
            "capacity": [pool.capacity for pool in pools],
            "hours": [pool.hours for pool in pools],
            "present": [holder.present for holder in holders],
            "amount": [holder.amount for holder in holders],
            "length": [holder.length for holder in holders],
            "view": [view for h in holders for view in (h.start.view, h.until.view ^ 1)],
            "offset": [offset for h in holders for offset in (h.start.offset, -h.until.offset)],
        },
        Loads: {
            "dawn": dawn,
            "by_release": [*range(len(holders))] * 2,
            "holder_count": len(holders),
            **dict.fromkeys(
                (*by_member, "set_end", "running_end", "joint_end"), Zeros(most + LANES)
            ),
        },
        LoadProfile: {
            **dict.fromkeys(("part_holder", "part_from", "part_to"), Zeros(most)),
            **dict.fromkeys(("moment", "use"), Zeros(2 * most)),
        },
        Clashes: {
            "preferred": [TRUE, *range(3, len(model.low), 2)],
            "groups": len(model.groups),
            "options_from": offsets(model.groups),
            "options": list(chain.from_iterable(model.groups)),
            "before_from": [laid_out(pool.before) for pool in pools],
            "next_from": [laid_out(pool.neighbours) for pool in pools],
            "pairs": pairs,
            "is_chained": [int(pool.is_chained) for pool in pools],
            "rank": [holder.rank for holder in holders],
            "by_start": range(len(holders)),
            **dict.fromkeys(("guide_start", "guide_end"), Zeros(len(holders))),
            **dict.fromkeys(("clashing", "active"), Zeros(most + 1)),
        },
    }
