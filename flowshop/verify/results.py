"""The result file's schedule, as the checker of schedules takes it."""

from collections.abc import Sequence
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

from .clock import Time
from .facts import Facts, Op, history
from .schedules import checked_value
from .work import require


def is_written(exact: Time, written: object) -> bool:
    """A result gives a number that is not whole as the nearest float."""
    return type(written) in (int, float) and written in (exact, float(exact))


def value_of(facts: Facts, rows: Any, order: Any, ties: Sequence[Op]) -> Time:
    """`ties` gives the turns of operations that start together. Raises BreachError on a fault."""
    require(len(rows) == len(facts.ops), "It does not list each operation once.")
    row = dict(zip(facts.ops, rows, strict=True))
    require(all(row[op]["job"] == op.job.name for op in row), "It does not list the shop's jobs.")
    machine = {op: facts.machine_named[row[op]["machine"]] for op in row}
    start, end = ({op: _ticks(facts, row[op][key]) for op in row} for key in ("start", "end"))
    rank = {op: place for place, op in enumerate(ties)}
    planned = (op for op in row if not op.begun)
    in_turn = history(facts.ops) + sorted(
        planned, key=lambda op: (start[op], rank.get(op, 0), end[op])
    )
    queues: list[dict[int, list[tuple[int, int]]]] = [{} for _ in facts.shop.machines]
    walks: dict[int, list[int]] = {}
    for op in in_turn:
        step = op.number - facts.jobs[op.owner][0].number
        walks.setdefault(op.owner, []).append(step)
        units = {used: row[op]["uses"][facts.shop.machines[used].name] for used in op.uses}
        for resource, taken in (units | {machine[op]: [row[op].get("unit", 1)]}).items():
            for unit in taken:
                queues[resource].setdefault(unit, []).append((op.owner, step))
    starts, ends, machines = (
        [[table[op] for op in route] for route in facts.jobs] for table in (start, end, machine)
    )
    timing = SimpleNamespace(starts=starts, ends=ends, machines=machines, walks=walks)
    timing.queues = [list(units.values()) for units in queues]
    value = checked_value(facts.shop, timing, facts.tick, facts.objective)
    turn = {op: place for place, op in enumerate(in_turn)}
    for first, second, _, on in facts.arcs:
        binds = on is None or machine[first] == machine[second] == on
        require(turn[first] < turn[second] or not binds, f"Job {second.job.name} is out of turn.")
    if facts.same_order or order is not None:
        for used in set(machine.values()):
            served = [op.job.name for op in in_turn if machine[op] == used]
            require(served == order, "The machines do not all keep its order.")
    return value


def _ticks(facts: Facts, time: Any) -> int:
    if type(time) is int and facts.tick == 1:
        return time
    ticks: int = round(Fraction(time) / facts.tick)
    require(is_written(ticks * facts.tick, time), f"The time {time} is not on the proof's ticks.")
    return ticks
