import json
import random
from datetime import date, datetime
from fractions import Fraction
from pathlib import Path

import pytest

from flowshop.formats import read
from flowshop.formats.problem_json import dump_problem, load_problem
from flowshop.model.calendar import Calendar
from flowshop.model.errors import InputError
from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop
from tests.formats.hostile import hostile_shop

# Files of format 1 must open for good: never edit this one.
FORMAT_1 = Path(__file__).with_name("format-1.json")


def test_format_1_always_opens():
    day = ((480, 720), (750, 990))
    base = [Operation("Saw", Fraction(1, 3)), Operation("Paint", 0)]
    frame = [Operation("Saw", 6, 2), Operation("Paint", 1.5)]
    assert read(FORMAT_1) == Shop(
        [
            Job("Base", base, release=2, due=date(2027, 1, 5), family="red"),
            Job(
                "Frame",
                frame,
                after=["Base"],
                release=datetime(2027, 1, 4, 10, 30),
                due=40,
                weight=2.5,
                quantity=3,
                family="blue",
            ),
        ],
        [
            Machine("Saw"),
            Machine(
                "Paint",
                count=2,
                setups={"Base": {"Frame": 5}},
                family_setups={"red": {"blue": 0.25}},
            ),
        ],
        name="Every field of format 1",
        unit="h",
        calendar=Calendar(datetime(2027, 1, 4, 8), [*[day] * 5, day[:1], ()], [date(2027, 1, 6)]),
        objective="total-tardiness",
        any_order=True,
    )
    assert dump_problem(read(FORMAT_1)) == FORMAT_1.read_text()


def test_every_shop_comes_back_unchanged():
    for seed in range(300):
        shop = hostile_shop(random.Random(seed))
        assert load_problem(dump_problem(shop)) == shop


def problem(job="", time="1", top=""):
    operations = f'[{{"machine": "M", "time": {time}}}]'
    return f'{{"format": 1, {top} "jobs": [{{"name": "A", {job} "operations": {operations}}}]}}'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (problem(time="-1"), "jobs[0].operations[0].time: It is -1, but it cannot be negative"),
        (problem(time="true"), "jobs[0].operations[0].time: It is true, but it must be a number"),
        (problem(time='"soon"'), "jobs[0].operations[0].time"),
        (problem(time="null"), "jobs[0].operations[0].time: It is missing"),
        (problem(time="NaN"), "not a finite number"),
        (problem(time="1e999999999"), "more than 30 digits"),
        (problem(time="9" * 5000), "too many digits"),
        (problem(job='"Due": 4,'), 'jobs[0].Due: There is no such field. Did you mean "due"?'),
        (problem(job='"after": "B",'), 'jobs[0].after: It is "B", but it must be a list'),
        (problem(job='"after": ["B"],'), "jobs[0].after: No job is named 'B'"),
        (problem(job='"due": "1/2/2027",'), "jobs[0].due"),
        (problem(job='"family": "\\ud800",'), "broken character"),
        (problem(job='"name": "B",'), "'name' twice"),
        (problem(top='"machines": [{"name": "M", "count": 0}],'), "machines[0]: The count"),
        (problem(top='"machines": [{"name": "M", "setups": {"A": {"A": -1}}}],'), "setups.A.A"),
        (problem(top='"calendar": {"start": "2027-01-04", "hours": "x"},'), "calendar: "),
        (problem().replace("1,", '2, "new": 0,', 1), "format 2, from a newer version"),
        (problem().replace("1,", "true,", 1), "format: It is true"),
        (problem()[:-3], "broken at line 1"),
        ('{"jobs": []}', '"format": 1'),
        (json.dumps({"format": 1, "status": "optimal"}), "a result, not a problem"),
    ],
)
def test_errors_name_the_path(text, words):
    with pytest.raises(InputError) as caught:
        load_problem(text)
    assert words in str(caught.value)
