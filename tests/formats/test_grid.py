import json
import random
from dataclasses import asdict

import pytest

from flowshop.formats import DoubtError
from flowshop.formats.account import Remarks
from flowshop.formats.grid import (
    HEADING,
    Column,
    Grid,
    SettingError,
    Settings,
    grid_text,
    grid_to_shop,
    shop_to_grid,
    shop_to_settings,
)
from flowshop.formats.reading import Options
from flowshop.formats.review import reviewed_table
from flowshop.formats.sources import interpret_text
from flowshop.model.errors import InputError
from flowshop.model.shorthand import flow_shop, job_shop
from tests.formats.described import described
from tests.formats.hostile import hostile_shop, rich_shop
from tests.shops import EXTRAS, random_shop


def grid(header, *rows):
    """`header` is like "Job:job Saw:time"; cells are parted by bars."""
    columns = tuple(Column(*column.split(":")) for column in header.split())
    return Grid(columns, tuple(tuple(row.split("|")) for row in rows))


def shops():
    for seed in range(200):
        rng = random.Random(seed)
        yield hostile_shop(rng)
        extras = rng.sample(EXTRAS, rng.randint(0, 4))
        yield random_shop(rng, rng.randint(1, 5), rng.randint(1, 4), flow=seed % 2, extras=extras)


def test_every_shop_comes_back_from_its_grid_and_from_that_grids_text():
    for shop in shops():
        table = shop_to_grid(shop)
        settings = Settings(**json.loads(json.dumps(asdict(shop_to_settings(shop)))))
        assert grid_to_shop(table, settings) == shop
        assert interpret_text(grid_text(table, settings)).shop == reviewed_table(
            shop, Remarks(Options())
        )


@pytest.mark.parametrize("shape", [None, "times", "routes", "steps"])
def test_every_field_comes_back_from_each_shape_that_takes_the_shop(shape):
    taken = 0
    for seed in range(500):
        shop = rich_shop(random.Random(seed))
        try:
            table, settings = shop_to_grid(shop, shape), shop_to_settings(shop, shape)
        except InputError:
            assert shape in ("times", "routes")
            continue
        taken += 1
        assert grid_to_shop(table, Settings(**json.loads(json.dumps(asdict(settings))))) == shop
    assert taken > 20


def test_a_setup_is_for_the_lot_whatever_its_quantity():
    shop = interpret_text("Job,Machine,Setup,Run,Qty\nA,Saw,60,1,10").shop
    table = shop_to_grid(shop)
    assert grid_text(table) == "Job\tSaw\tSetup on Saw\tQuantity\nA\t1\t60\t10\n"
    (job,) = grid_to_shop(Grid(table.columns, (("A", "1", "60", "100"),))).jobs
    assert job.operations[0].setup + job.quantity * job.operations[0].time == 160


def test_plain_shops_look_plain():
    assert grid_text(shop_to_grid(flow_shop([[1.5, None], [2, 0]]))) == (
        "Job\tM1\tM2\n1\t1.5\t-\n2\t2\t0\n"
    )
    shop = job_shop([[("B", 5), ("A", 2)], [("A", 1), ("B", 3)]])
    assert shop_to_grid(shop).rows == (("1", "B5 A2"), ("2", "A1 B3"))


def test_roles_are_never_guessed_and_blank_rows_are_passed_over():
    table = grid("Job:job Due:time Saw:due", "Total|1,5|9", "||", " B |2", "", " | |")
    assert described(grid_to_shop(table)) == "Total: Due 3/2 due=9 | B: Due 2"


def test_a_lag_follows_the_machine_that_it_names_or_else_the_one_on_its_left():
    columns = grid("Job:job Saw:time Mill:time").columns
    for title, route in (("Lag after Saw", "Saw 1+3, Mill 2"), ("Lag", "Saw 1, Mill 2+3")):
        table = Grid((*columns, Column(title, "lag")), (("A", "1", "2", "3"),))
        assert described(grid_to_shop(table)) == f"A: {route}"


@pytest.mark.parametrize(
    ("table", "cell", "words"),
    [
        (grid("Job:job Saw:time", "|", "A|x"), (1, 1), "Row 2 (job A, machine Saw): 'x' is not"),
        (grid("Job:job Saw:time", "A|1,200"), (0, 1), "could be 1200 or 1.2"),
        (grid("Job:job Saw:time", "A|1:30", "B|2"), (0, 1), "set the time unit"),
        (grid("Job:job Saw:time", "A|1", "B|"), (1, 1), "no time on any machine"),
        (grid("Job:job Saw:time Saw:time", "A|1|2"), (HEADING, 2), "Two machines"),
        (grid("Job:job :time", "A|1"), (HEADING, 1), "no name"),
        (grid("Job:job Saw:time Due:due", "A|1|2027-01-04"), (0, 2), "set a start date"),
    ],
)
def test_errors_point_into_the_grid(table, cell, words):
    with pytest.raises(InputError) as caught:
        grid_to_shop(table)
    assert caught.value.cell == cell
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("settings", "setting"),
    [
        (Settings(unit="weeks"), "unit"),
        (Settings(start="2027-01-04"), "unit"),
        (Settings(start="soon", unit="h"), "start"),
        (Settings(hours="Mon 8-16"), "start"),
        (Settings(start="2027-01-04", unit="h", hours="Mon 8-16, 10-12"), "hours"),
        (Settings(start="2027-01-04", unit="h", holidays="Easter"), "holidays"),
        (Settings(changeovers="Changeovers\n\tA\tZ\nA\t0\t1"), "changeovers"),
        (Settings(machines="Saw, Saw"), "machines"),
        (Settings(objective="profit"), "objective"),
    ],
)
def test_errors_name_their_setting(settings, setting):
    with pytest.raises(SettingError) as caught:
        grid_to_shop(grid("Job:job Saw:time", "A|1"), settings)
    assert (caught.value.setting, caught.value.cell) == (setting, None)


def test_an_unclear_date_is_asked_about():
    table = grid("Job:job Saw:time Due:due", "A|1|3/4/2027")
    with pytest.raises(DoubtError) as caught:
        grid_to_shop(table, Settings(start="2027-01-04", unit="h"))
    order = caught.value.doubt.answers[1].options.date_order
    shop = grid_to_shop(table, Settings(start="2027-01-04", unit="h", date_order=order))
    assert str(shop.jobs[0].due) == "2027-03-04"


@pytest.mark.parametrize(
    "text", ["Changeovers on Saw\nA B\nA 0 4\nB 9 0", "\tA\tB\nA\t\t4\nB\t9\t"]
)
def test_typed_and_pasted_changeovers(text):
    shop = grid_to_shop(grid("Job:job Saw:time", "A|1", "B|2"), Settings(changeovers=text))
    assert shop.machines[0].changeover(*shop.jobs) == 4
