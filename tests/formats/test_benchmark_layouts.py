"""The layouts of the flexible, assembly, open-shop and setup benchmarks."""

import pytest

from flowshop.formats import Options, Source
from flowshop.formats.opening import load_sources
from flowshop.formats.sources import interpret
from flowshop.model.errors import InputError
from tests.formats.described import described, reading_of
from tests.shops import public_file

FJS = "2 2 1.5\n2 2 1 3 2 5 1 2 4\n1 2 1 6 2 2\n"
ASSEMBLY = "# two parts\n4 3 2\n0 1\n1 3\n2 3\n1 0 5\n2 0 1 1 2\n1 1 7\n1 0 4\n"
SETUPS = "2\n3\n1 2 3\n4 5 6\n0 7\n8 0\n0 1\n2 0\n0 3\n4 0\n"


def files_in(folder):
    for path in sorted(public_file(f"{folder}").rglob("*.txt")):
        lines = path.read_text().splitlines()
        rows = [line.split() for line in lines if line.strip() and line[0] != "#"]
        yield interpret(load_sources([path])), [[int(float(word)) for word in r] for r in rows]


def counted_pairs(step):
    return [len(step.choices), *(n for o in step.choices for n in (int(o.machine[1:]), o.time))]


@pytest.mark.parametrize(
    "text",
    [
        FJS,
        FJS.replace(" 1.5", ""),
        FJS.replace("1.5", "1,5"),
        FJS.replace(" ", "\t", 2).replace("\n", "  \r\n\r\n"),
        FJS.replace(" ", ";"),
        "# a comment\n" + FJS,
    ],
)
def test_a_flexible_job_shop(text):
    assert described(reading_of(text).shop) == "1: M1 3 or M2 5, M2 4 | 2: M1 6 or M2 2"


def test_an_assembly_is_cut_into_jobs_where_it_joins():
    assert described(reading_of(ASSEMBLY).shop) == (
        "O0: M0 5, M0 1 or M1 2 | O2: M1 7 | O3: M0 4 needs=O0&O2"
    )


def test_changeovers_follow_the_times():
    shop = reading_of(SETUPS).shop
    assert described(shop) == "1: M1 1, M2 2, M3 3 | 2: M1 4, M2 5, M3 6"
    assert [machine.changeover(*shop.jobs) for machine in shop.machines] == [7, 1, 3]


def test_an_open_shop_is_taken_by_its_name_or_on_request_and_is_offered_otherwise():
    data, open_shop = (
        b"2 2\n1 2\n3 4\n",
        "1: M1 1, M2 2 any_route=True | 2: M1 3, M2 4 any_route=True",
    )
    named = interpret([Source("ta2x2_1os.txt", data)])
    assert described(named.shop) == open_shop
    assert "in any order" in named.doubts[-1].question
    offered = interpret([Source("a.txt", data)]).doubts[-1].answers[-1].options
    assert offered == Options(any_route=True)
    assert described(interpret([Source("a.txt", data)], offered).shop) == open_shop


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FJS.replace("2 2 1.5", "3 2 1.5"), "announces 3 jobs, but 2 rows"),
        (FJS.replace("6 2 2", "6 2"), "Cell A3: The row does not match its counts"),
        (FJS.replace("6 2 2", "6 3 2"), "Cell E3: 3 should be a machine's number, from 1 to 2"),
        (FJS.replace("6 2 2", "6 1 2"), "Cell E3: .* twice"),
        (FJS.replace("6 2 2", "-6 2 2"), "Cell D3.*negative"),
        (ASSEMBLY.replace("2 3\n", "2 4\n"), "Cell A5: An arc must be two operations, from 0 to 3"),
        (ASSEMBLY.replace("1 3\n", "1 0\n"), "cycle"),
    ],
)
def test_damage_is_named(text, words):
    with pytest.raises(InputError, match=words):
        reading_of(text)


def test_the_public_flexible_shops():
    for reading, (size, *rows) in files_in("flexible"):
        jobs = [job.operations for job in reading.shop.jobs]
        assert [[len(job), *(n for s in job for n in counted_pairs(s))] for job in jobs] == rows
        assert (len(reading.shop.machines), reading.doubts) == (size[1], ())


def test_the_public_assemblies():
    for reading, ((_, arcs, _), *rows) in files_in("assembly"):
        after = dict(reversed(rows[:arcs]))
        steps, found = {}, set()
        for job in reading.shop.jobs:
            steps[job.name] = [int(job.name[1:])]
            for _ in job.operations[1:]:
                steps[job.name].append(after[steps[job.name][-1]])
                found.add(tuple(steps[job.name][-2:]))
            assert [*map(counted_pairs, job.operations)] == [
                rows[arcs + n] for n in steps[job.name]
            ]
        found |= {
            (steps[n][-1], steps[job.name][0]) for job in reading.shop.jobs for n in job.needs
        }
        assert found == set(map(tuple, rows[:arcs]))


def test_the_public_open_shops():
    for reading, (_, *rows) in files_in("openshop"):
        assert [[step.time for step in job.operations] for job in reading.shop.jobs] == rows
        assert all(job.any_route for job in reading.shop.jobs)


def test_the_public_shops_with_changeovers():
    for reading, (_, _, *rows) in files_in("setups"):
        jobs, machines = reading.shop.jobs, reading.shop.machines
        times = [[step.time for step in job.operations] for job in jobs]
        assert times + [[m.changeover(a, b) for b in jobs] for m in machines for a in jobs] == rows
