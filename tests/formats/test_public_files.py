"""The public samples, each against an independent copy of the same instance."""

import pytest

from flowshop.formats import Options
from flowshop.formats.opening import load_sources
from flowshop.formats.sources import interpret
from flowshop.model.errors import InputError
from tests.formats.described import described
from tests.shops import public_file


def opened(*names, **options):
    paths = [public_file(f"{name}") for name in names]
    return interpret(load_sources(paths), Options(**options))


def routes(shop):
    """Machines by position, since the copies name them differently."""
    position = {machine.name: index for index, machine in enumerate(shop.machines)}
    return [[(position[step.machine], step.time) for step in job.operations] for job in shop.jobs]


def numbers(name):
    lines = public_file(f"{name}").read_text().splitlines()
    return [list(map(int, line.split())) for line in lines if line.strip() and line[0] != "#"][1:]


@pytest.mark.parametrize(
    "name",
    [
        "flowshop/taillard/ta001.txt",
        "formats/taillard-flowshop/tai20_5.txt",
        "formats/vrf-layout/ta001.txt",
        "formats/tables/20x5_flowshop.xlsx",
    ],
)
def test_copies_of_ta001(name):
    jobs = zip(*numbers("flowshop/taillard/ta001.txt"), strict=True)
    reading = opened(name)
    assert routes(reading.shop) == [list(enumerate(times)) for times in jobs]
    assert not reading.doubts


def test_square_taillard_files_have_machines_in_rows():
    first_machine = numbers("flowshop/taillard/ta021.txt")[0]
    shop = opened("flowshop/taillard/ta021.txt").shop
    assert [job.operations[0].time for job in shop.jobs] == first_machine


@pytest.mark.parametrize(
    ("name", "instance", "copy"),
    [
        ("jobshop/orb07.txt", None, "orb07"),
        ("formats/orlib/jobshop1.txt", "FT10", "ft10"),
        ("formats/orlib/jobshop1.txt", 82, "yn4"),
        ("formats/taillard-jobshop/tai15_15.txt", "3", "ta03"),
        ("formats/tables/ft10_routings.csv", None, "ft10"),
        ("formats/tables/JSP_dataset.xlsx", None, "ft10"),
        ("formats/lekin/MT06.job", None, "ft06"),
        ("formats/lekin/MT06.mch", None, "ft06"),
    ],
)
def test_copies_of_job_shops(name, instance, copy):
    pairs = [list(zip(row[::2], row[1::2], strict=True)) for row in numbers(f"jobshop/{copy}.txt")]
    reading = opened(name, instance=instance)
    assert routes(reading.shop) == pairs
    assert not reading.doubts


def test_a_choice_of_instance():
    reading = opened("flowshop/orlib/flowshop1.txt")
    assert (len(reading.instances), reading.options.instance) == (31, "car1")
    assert "31 instances" in reading.notes[0]
    with pytest.raises(InputError, match="no instance 'car99'"):
        opened("flowshop/orlib/flowshop1.txt", instance="car99")


def test_a_third_sheet_gives_priorities_and_due_dates():
    job = opened("formats/tables/JSP_dataset.xlsx").shop.jobs[1]
    assert (job.name, job.weight, job.due) == ("J2", 5, 785)


def test_two_files_in_either_order():
    names = ["formats/tables/processing_times.csv", "formats/tables/routing_table.csv"]
    for order in (names, names[::-1]):
        assert described(opened(*order).shop) == (
            "1: M1 2, M2 3, M3 4 | 2: M3 4, M2 4, M1 1 | 3: M2 2, M3 2, M1 3 | 4: M1 3, M3 3, M2 1"
        )


def test_polish_header_with_ids():
    shop = opened("formats/tables/dane2.csv").shop
    assert (len(shop.jobs), len(shop.machines), shop.jobs[1].operations[0].time) == (200, 20, 3)


def test_lekin_setups_follow_the_statuses():
    shop = opened("formats/lekin/johnson.job").shop
    first, second, third = shop.jobs[:3]
    assert [shop.machines[0].changeover(first, job) for job in (second, third)] == [1, 0]
    assert first.due == 11


def test_both_lisa_files_agree():
    shop = opened("formats/lisa/f10x10cmax.lsa").shop
    assert shop == opened("formats/lisa/f10x10cmax.xml").shop
    assert routes(shop)[1][:3] == [(0, 2), (1, 99), (2, 8)]
