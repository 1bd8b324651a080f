import json
import random
from datetime import date, datetime
from fractions import Fraction
from pathlib import Path

import pytest

from flowshop.formats.fields import ACTUAL, JOB, LINK, MACHINE, OPERATION, OPTION, PIN, SHOP
from flowshop.formats.opening import read
from flowshop.formats.problem_json import dump_problem, load_problem
from flowshop.model.calendar import Calendar
from flowshop.model.errors import InputError
from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.operation import Operation
from flowshop.model.shop import Shop
from tests.formats.every_field import EVERY_FIELD
from tests.formats.hostile import hostile_shop, rich_shop

# Files of each format must open for good: never edit these.
FORMAT_1 = Path(__file__).with_name("format-1.json")
FORMAT_2 = Path(__file__).with_name("format-2.json")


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


def test_format_2_always_opens():
    assert read(FORMAT_2) == EVERY_FIELD
    assert dump_problem(EVERY_FIELD) == FORMAT_2.read_text("utf-8")


def test_every_shop_comes_back_unchanged():
    for seed in range(300):
        plain, rich = hostile_shop(random.Random(seed)), rich_shop(random.Random(seed))
        assert json.loads(dump_problem(plain))["format"] == 1
        assert load_problem(dump_problem(plain)) == plain
        assert load_problem(dump_problem(rich)) == rich


@pytest.mark.parametrize("part", [SHOP, JOB, OPERATION, OPTION, PIN, ACTUAL, MACHINE, LINK])
def test_every_field_of_the_model_is_declared(part):
    assert {field.name for field in part.fields} == part.defaults.keys()


def test_the_small_shops_open_and_come_back():
    for case in json.loads((Path(__file__).parents[1] / "shops.json").read_text("utf-8")):
        shop = load_problem(json.dumps(case["shop"]))
        assert len(shop.jobs) == len(case["shop"]["jobs"])
        assert load_problem(dump_problem(shop)) == shop


def problem(job="", time="1", top=""):
    operations = f'[{{"machine": "M", "time": {time}}}]'
    return f'{{"format": 1, {top} "jobs": [{{"name": "A", {job} "operations": {operations}}}]}}'


def newer(**parts):
    return problem(**parts).replace("1,", "2,", 1)


def machine(field, version=2):
    return (newer if version == 2 else problem)(top=f'"machines": [{{"name": "M", {field}}}],')


def link(to):
    return newer(top=f'"links": [{{"from": ["A", 1, "end"], "to": {to}}}],')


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
        (problem().replace("1,", '3, "new": 0,', 1), "format 3, from a newer version"),
        (problem(job='"needs": [],'), 'jobs[0].needs: This field needs "format": 2'),
        (problem(time='1, "setup": 2'), 'operations[0].setup: This field needs "format": 2'),
        (problem(top='"now": 3,'), 'now: This field needs "format": 2, but the file has format 1'),
        (machine('"setups": {"A": {"A": "never"}}', 1), 'setups.A.A: "never" needs "format": 2'),
        (machine('"setups": {"A": {"Z": 1}}', 1), "machines[0].setups: No job is named 'Z'"),
        (machine('"down": [[1]]'), "machines[0].down[0]: It must be [from, to]"),
        (machine('"down": [[1, "x"]]'), "machines[0].down[0][1]: 'x' is not a number or a date"),
        (machine('"hours": "x"'), "machines[0].hours: "),
        (machine('"outside": 1'), "machines[0].outside: It is 1, but it must be true or false"),
        (newer(job='"needs": ["B"],'), "jobs[0].needs: No job is named 'B'"),
        (newer(job='"notes": {"Part": 5},'), "jobs[0].notes.Part: It is 5, but it must be text"),
        (newer(time='1, "uses": {"Crew": 1}'), "operations[0].uses: 'Crew' is not among"),
        (newer(time='1, "pin": {}'), "jobs[0].operations[0].pin: A pin needs"),
        (newer(time='1, "actual": {"end": 1}'), "operations[0].actual.start: It is missing"),
        (newer(time='1, "options": [{"machine": "X"}]'), "options[0].time: It is missing"),
        (link('["A", 2, "end"]'), "links[0].to: Job 'A' has no step 2"),
        (link('["A", 1, "middle"]'), "links[0]: A link names"),
        (link('"A"'), 'links[0].to: It is "A", but it must be like ["A", 1, "start"]'),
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
