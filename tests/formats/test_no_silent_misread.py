"""Random flow shops, written down in random styles, are read rightly or else with a doubt."""

import random

from flowshop.formats import Source
from flowshop.formats.sources import interpret
from tests.formats.test_files import workbook

JOBS = (
    lambda n: str(n + 1),
    lambda n: f"J{n + 1}",
    lambda n: f"Job {n + 1}",
    lambda n: "ABCDEFGH"[n],
    lambda n: f"WO-{2040 + 7 * n}",
    lambda n: ("Frame", "Door", "Top", "Leg", "Lid", "Base", "Rail", "Seat")[n],
)
MACHINES = (
    lambda k: f"M{k + 1}",
    lambda k: f"Machine {k + 1}",
    lambda k: f"Machine {'ABCDE'[k]}",
    lambda k: ("Cutting", "Drilling", "Sanding", "Painting", "Packing")[k],
    lambda k: ("Leikkaus", "Poraus", "Hionta", "Maalaus", "Pakkaus")[k],
)


def written(rng, times):
    """The table's cells in one of the layouts, with some of the usual clutter."""
    jobs = list(map(rng.choice(JOBS), range(len(times))))
    machines = list(map(rng.choice(MACHINES), range(len(times[0]))))
    rows = [[job, *row] for job, row in zip(jobs, times, strict=True)]
    layout = rng.choice(["wide", "wide", "flipped", "long"])
    if layout == "long":
        steps = [
            [job, step + 1, machines[step], time]
            for job, *row in rows
            for step, time in enumerate(row)
        ]
        columns = rng.sample(range(4), 4)
        rows = [["Job", "Step", "Machine", "Time"], *sorted(steps, key=lambda step: -step[1])]
        return [[row[index] for index in columns] for row in rows]
    # Under "Job", unknown words down the side can only be taken for jobs.
    hopeless = layout == "flipped" and jobs[0] == "Frame" and machines[0] == "Leikkaus"
    rows.insert(0, ["" if hopeless else rng.choice(["Job", "job", "Order", ""]), *machines])
    if rng.random() < 0.3:
        rows = [[*row, sum(row[1:]) if n else "Total"] for n, row in enumerate(rows)]
    if rng.random() < 0.3:
        rows.append(["Total", *map(sum, zip(*(row[1:] for row in rows[1:]), strict=True))])
    return [list(row) for row in zip(*rows, strict=True)] if layout == "flipped" else rows


def saved(rng, rows):
    margin = [""] * rng.choice([0, 0, 1, 2])
    above = rng.choice([[], [], [["Plan for week 12"]], [["Plan"], [], ["Made by", "Ann"], []]])
    rows = [margin + row for row in above + rows]
    if rng.random() < 0.03:
        return workbook(Plan=[[cell if cell != "" else None for cell in row] for row in rows])
    width = max(map(len, rows)) * rng.randint(0, 1)
    separator = rng.choice(",;\t")
    lines = (separator.join([*map(str, row), *[""] * (width - len(row))]) for row in rows)
    return rng.choice(["\n", "\r\n"]).join(lines).encode(rng.choice(["utf-8", "utf-16"]))


def times_of(reading):
    return [[step.time for step in job.operations] for job in reading.shop.jobs]


def is_read_at_once(seed):
    rng = random.Random(seed)
    machines, longest = rng.randint(2, 5), rng.choice([3, 9, 99, 9999])
    times = [[rng.randint(0, longest) for _ in range(machines)] for _ in range(rng.randint(2, 8))]
    sources = [Source("plan", saved(rng, written(rng, times)))]
    reading = interpret(sources)
    if times_of(reading) == times:
        return True
    answers = [answer.options for doubt in reading.doubts for answer in doubt.answers]
    assert times in [times_of(interpret(sources, options)) for options in answers], sources
    return False


def test_the_right_reading_is_taken_or_offered():
    at_once = [is_read_at_once(seed) for seed in range(500)]
    assert sum(at_once) > 0.95 * len(at_once)
