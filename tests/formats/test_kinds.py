"""Tables say everything that format 2 can, and programs' data is read as it is pasted."""

import csv
import io
from datetime import date, datetime

import pytest

from flowshop import InputError, Machine, solve
from flowshop.formats import DoubtError, Options, Source
from flowshop.formats.grid import grid_text, shop_to_grid, shop_to_settings
from flowshop.formats.sources import interpret, interpret_text
from tests.formats.cases import CASES, EVERYDAY, FAULTY_CELL
from tests.formats.described import described, reading_of
from tests.formats.every_field import EVERY_FIELD
from tests.formats.kinds import EACH_PASTE, EACH_TABLE, ORDERS, ROUTINGS
from tests.formats.test_files import workbook

WEEK = "Unit: h\nStart: 2027-01-15 8:00\nJob,Mill\nA,11\n\n"


def all_said(reading):
    return " ".join([*reading.notes, *(doubt.question for doubt in reading.doubts)])


def saved_otherwise(text):
    """The same cells with other separators, with titles and empty rows, and as a workbook."""
    rows = list(csv.reader(io.StringIO(text)))
    width = max(map(len, rows))
    padded = [[*row, *[""] * (width - len(row))] for row in rows]
    for table, separator in [
        (rows, ";"),
        (rows, "\t"),
        (padded, ","),
        ([["Plan for week 12"], [], *rows, [], []], ";"),
        ([["", *row] for row in padded], "\t"),
    ]:
        csv.writer(saved := io.StringIO(), delimiter=separator).writerows(table)
        yield saved.getvalue().encode("utf-8-sig")
    yield workbook(Plan=[[int(c) if c.isdigit() else c or None for c in row] for row in rows])


@pytest.mark.parametrize(("text", "shop"), EACH_TABLE + EACH_PASTE)
def test_the_input_gives_the_shop_and_first_answers_are_those_taken(text, shop):
    reading = reading_of(text)
    assert described(reading.shop) == shop
    for doubt in (*reading.doubts, *reading.offers):
        answered = interpret_text(text, doubt.answers[0].options)
        assert described(answered.shop) == shop
        assert doubt.question not in [
            each.question for each in (*answered.doubts, *answered.offers)
        ]


@pytest.mark.parametrize(("text", "shop"), EACH_TABLE)
def test_a_table_gives_the_same_shop_however_it_is_saved(text, shop):
    for data in saved_otherwise(text):
        assert described(interpret([Source("plan", data)]).shop) == shop, data
    for spelt in (text.upper(), text.lower()):
        assert described(reading_of(spelt).shop).lower() == shop.lower()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
def test_everyday_inputs_have_their_known_values(case):
    options = Options(unit=case["flags"][1]) if case["flags"] else Options()
    try:
        reading = interpret([Source(case["file"], case["text"].encode())], options)
    except InputError as error:
        reading, said = None, str(error)
    else:
        said = all_said(reading)
    if "error" in case:
        assert reading is None
        assert FAULTY_CELL in said
    elif "names" in case:
        assert case["names"] in said
    elif "ends" in case:
        assert max(o.end_clock for o in solve(reading.shop).operations).isoformat() == case["ends"]
    else:
        assert float(solve(reading.shop).value) == case["makespan"]


def test_a_table_can_say_every_field():
    text = grid_text(shop_to_grid(EVERY_FIELD), shop_to_settings(EVERY_FIELD))
    reading = reading_of(text, roles={"Program": "step_note"})
    assert (reading.shop, reading.doubts) == (EVERY_FIELD, ())


@pytest.mark.parametrize(
    ("table", "details"),
    [
        ("Machine,Hours\nMill,Mon-Fri 6-22", {"hours": "Mon-Fri 6-22"}),
        ("Work centre,Shifts,Qty\nmill,24/7,2", {"hours": "", "count": 2}),
        ("Machine,Outside\nMill,yes", {"outside": True}),
        (
            "Machine,Maintenance\nMill,15.01.2027 9:00-11:00\nMill,18 Jan 2027",
            {
                "down": [
                    (datetime(2027, 1, 15, 9), datetime(2027, 1, 15, 11)),
                    (date(2027, 1, 18),) * 2,
                ]
            },
        ),
        ("Downtime\nMachine,From,To\nMill,2,5\nMill,7,8", {"down": [(2, 5), (7, 8)]}),
        ("Machine,Overtime start,Overtime end\nMill,2,5", {"extra": [(2, 5)]}),
    ],
)
def test_a_table_of_machines(table, details):
    assert reading_of(WEEK + table).shop.machines == (Machine("Mill", **details),)


def test_orders_meet_their_routings_on_two_sheets_or_in_two_files():
    orders = "Order,Part,Customer,Qty\nW1,Pin,Acme,10\nW2,Bush,Bolt,5\n"
    files = [Source("orders.csv", orders.encode()), Source("routings.csv", ROUTINGS.encode())]
    sheets = {"Orders": orders, "Routings": ROUTINGS}
    book = workbook(**{name: list(csv.reader(io.StringIO(text))) for name, text in sheets.items()})
    for sources in (files, files[::-1], [Source("erp.xlsx", book)]):
        reading = interpret(sources)
        assert (described(reading.shop), reading.doubts, reading.notes) == (ORDERS, (), ())
        assert reading.shop.jobs[1].notes == {"Part": "Bush", "Customer": "Bolt"}


def test_text_is_a_note_of_the_job_unless_it_differs_between_its_steps():
    text = (
        "Job,Customer,Operation,Remark,Machine,Time\nA,Acme,Turn,slowly,Haas,4\nA,,Slot,dry,Mill,2"
    )
    (job,) = reading_of(text).shop.jobs
    assert job.notes == {"Customer": "Acme"}
    assert [(s.name, s.notes["Remark"]) for s in job.operations] == [
        ("Turn", "slowly"),
        ("Slot", "dry"),
    ]


@pytest.mark.parametrize(
    ("text", "usual", "other"),
    [
        ("Job,Saw,Deadline\nA,5,9", "A: Saw 5 due=9", "A: Saw 5 deadline=9"),
        (
            "Job,Saw,After\nA,5,\nB,2,A",
            "A: Saw 5 | B: Saw 2 after=A",
            "A: Saw 5 | B: Saw 2 needs=A",
        ),
        (
            "Job,Saw,Priority\nA,5,1\nB,2,3",
            "A: Saw 5 | B: Saw 2 weight=3",
            "A: Saw 5 weight=3 | B: Saw 2",
        ),
        ("Job,Saw,Operator\nA,5,Ann", "A: Saw 5 uses={'Ann': 1}", "A: Saw 5"),
        (
            "Job,Saw\nA,5\n\nJob,Deadline\nA,9",
            "A: Saw 5 due=9",
            "A: Saw 5 deadline=9",
        ),
    ],
)
def test_a_known_heading_keeps_its_meaning_and_offers_the_other(text, usual, other):
    reading = reading_of(text)
    assert (described(reading.shop), reading.doubts) == (usual, ())
    assert described(interpret_text(text, reading.offers[0].answers[1].options).shop) == other


@pytest.mark.parametrize(
    ("text", "words", "answer"),
    [
        ("Job,Saw,Scrap qty\nA,5,3", "'Scrap qty'", "A: Saw 5 quantity=3"),
        ("Job,Saw,Quantty\nA,5,3", "'Quantty'", "A: Saw 5"),
        ("Job,Saw,Earliest due\nA,5,3", "'Earliest due'", "A: Saw 5 due=3"),
        ("Job,Saw,Qty,Lot size\nA,5,3,4", "could each hold", "A: Saw 5 quantity=4"),
        ("Job,Machine,Run time,Cycle time\nA,Saw,5,3", "could each be the time", "A: Saw 3"),
        ("Job,Machine,Time\nA,Cut/Weld,5", "'Cut/Weld'", "A: Cut 5 or Weld 5"),
        ("Job,Op,Machine,Time\nA,Test,X,1\nA,Test,Y,2", "'Test'", "A: X 1, Y 2"),
        ("Task,Machine,Time\n2,Saw,4\n1,Mill,3", "a step of one job", "1: Mill 3, Saw 4"),
        ("Job,Saw,Status\nA,5,done\nB,2,on hold", "'on hold'", "A: Saw 5 | B: Saw 2"),
        ("Open shop exercise\nJob,Saw\nA,5", "an open shop", "A: Saw 5"),
        ("[[(1, 2), (2, 1)]]", "machine first", "1: M2 1, M1 2"),
        ("Job,Saw,saw\nA,5,2", "'Saw' and 'saw'", "A: Saw 5, Saw 2"),
    ],
)
def test_what_only_resembles_something_is_a_question(text, words, answer):
    (doubt,) = reading_of(text).doubts
    assert words in doubt.question
    answered = interpret_text(text, doubt.answers[1].options)
    assert (described(answered.shop), answered.doubts) == (answer, ())


def test_similar_names_in_a_problem_file_get_the_same_question():
    case = next(case for case in EVERYDAY if "spelt two ways" in case["case"])
    (doubt,) = reading_of(case["text"]).doubts
    assert doubt.question == reading_of('Job,Saw,"""saw """\nA,5,2').doubts[0].question
    assert (
        described(interpret_text(case["text"], doubt.answers[1].options).shop)
        == "A: Saw 5 | B: Saw 5"
    )


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("Job,Qty,Saw\nA,5,1\nB,,2", (2, 1)),
        ("Job,Qty,Machine,Time\nA,5,Saw,1\nB,n/a,Saw,2", (2, 1)),
        ("Job,Saw\nA,1\nB,2\n\nJob,Qty\nA,5", (4, 1)),
    ],
)
def test_a_missing_quantity_is_asked_about(text, cell):
    with pytest.raises(DoubtError, match="for B") as caught:
        reading_of(text)
    assert caught.value.cell == cell
    answered = interpret_text(text, caught.value.doubt.answers[0].options)
    assert described(answered.shop) == "A: Saw 1 quantity=5 | B: Saw 2"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Job,Oven\nA,5\n\nMachine,Batch size\nOven,2", "several jobs together"),
        ("Job,Saw,Operator\nA,5,Ann or Bob", "cannot choose between 'Ann or Bob'"),
        ("Job,Saw,Drill,Status\nA,5,1,running", "which step of A is running"),
        ("Job,Saw,Status\nA,5,Cancelled", "planned like any other"),
        ("Job,Machine,Time\nA,Saw + Mill,5\nB,Saw,1", "a machine of its own"),
        ("Job,Machine,Time\nLid.,Saw,5\nLid,Mill,1", "'Lid.' and 'Lid' are taken as two jobs"),
        ("Job,Saw,Needs\nA,5,forklift", "'Needs' names no job"),
        (WEEK + "Machine,Down to,Down from\nMill,46404,46403", "periods look like dates"),
        ("Preemption: yes\nJob,Saw\nA,5", "Not used: row 1 ('Preemption: yes')"),
        ("Order: B, A\nJob,Saw,Mill\nA,5,1\nB,2,2", "Not used: row 1"),
        (f"Order,Part,Qty\nW1,Pin,10\n\n{ROUTINGS}", "the routing of Bush"),
        (WEEK + "Machine,Hours,Cost\nMill,8,50", "'Hours' and 'Cost'"),
        ("import this\np = [[5, 7], [2, 6]]\nc = [1]", "the values of 'c' and the code in line 1"),
    ],
)
def test_what_the_model_cannot_hold_is_named(text, words):
    assert words in all_said(reading_of(text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("p = [[5, 7], [2, 3*2]]", r"Line 1: '\*' is not a plain value"),
        ("p = [[5, 7],\n [2, __import__('os')]]", r"Line 2: '__import__\(' is not a plain value"),
        ("p = [[5, 7], [2, 6", "ends before its brackets are closed"),
        ("p = [[n for n in range(3)]]", "no list or table of times"),
        ("{'A': [5, 7], 'A': [2, 6]}", "'A' is given twice"),
        ('// week 3\n{"format": 1, "jobs": []}', "JSON is broken at line 1"),
        ("Job,Machine,Rate\nA,Press,30", "'Rate' needs its unit"),
        ("Job,Machine,Time\nA,X or Y,1 or 2 or 3", "Cell C2 .* 3 times for 2 machines"),
        ("Job,Machine,Time,Outside days\nA,Zinc,2,3", "Cell D2: .* a row of its own"),
        ("Job,Step,Machine,Time,Lag\nA,1,X,1,2\nA,1,Y,1,3", "Cell B3 .* differ in lag"),
        (
            f"Order,Part,Qty\nW1,Pin,1\nW2,Bolt,1\n\n{ROUTINGS}",
            "Cell B3: Part 'Bolt' has no routing",
        ),
        (WEEK + "Machine,Downtime\nMill,Tuesday", "Cell B7: 'Tuesday' is not a day or a period"),
    ],
)
def test_a_refusal_gives_the_true_reason(text, words):
    with pytest.raises(InputError, match=words):
        reading_of(text)


def test_rules_can_be_given_as_options_for_any_input():
    for text in (
        "Job,M1,M2\nA,1,6",
        '{"format": 1, "jobs": [{"name": "A", "operations": '
        '[{"machine": "M1", "time": 1}, {"machine": "M2", "time": 6}]}]}',
    ):
        assert described(reading_of(text, no_wait=True).shop) == "A: M1 1 max_wait=0, M2 6"
