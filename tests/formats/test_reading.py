"""How a table was read: the summary, the notes, the doubts and the options that answer them."""

import json
import shlex
from dataclasses import asdict, replace
from datetime import date, datetime
from pathlib import Path

import pytest

from flowshop.formats import Doubt, DoubtError, Options, ReadingWarning, Reply
from flowshop.formats.opening import parse, read
from flowshop.formats.sources import interpret_text
from tests.formats.described import described, reading_of

EXAMPLES = Path(__file__).parents[2] / "examples" / "shops"
TABLE = "Job,Customer,Due date,Saw,Drill\nA,North,40,5,7\nB,South,35,2,6\n"


def test_summary_says_how_each_column_was_used():
    reading = reading_of(TABLE)
    assert reading.summary == (
        "2 jobs in rows, 2 machines; column 1 taken as names; 'Due date' as due dates; "
        "'Customer' kept as notes."
    )
    assert [use.role for use in reading.columns] == ["job", "note", "due", "time", "time"]
    assert reading.shop.jobs[1].notes == {"Customer": "South"}
    assert not reading.doubts


def test_library_warns_of_what_it_drops_and_is_silent_on_a_clean_table(recwarn):
    parse("Job,Saw,Drill\nA,5,7\n")
    assert not recwarn
    with pytest.warns(ReadingWarning, match="Not used: 'Price'"):
        parse("Job,Price,Saw\nA,90,5")


@pytest.mark.parametrize("key", ["Drill", "drill", "#5", "5", "E"])
def test_a_role_is_changed_by_heading_number_or_letter(key):
    shop = reading_of(TABLE, roles={key: "weight"}).shop
    assert described(shop) == "A: Saw 5 due=40 weight=7 | B: Saw 2 due=35 weight=6"


def test_the_names_can_come_from_another_column():
    shop = reading_of(TABLE, roles={"Customer": "job"}).shop
    assert [job.name for job in shop.jobs] == ["North", "South"]


def test_orientation_flips():
    shop = reading_of("Job,Saw,Drill\nA,5,7\nB,2,6", orientation="machines-in-rows").shop
    assert described(shop) == "Saw: A 5, B 2 | Drill: A 7, B 6"


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("5,7\n2,6", ["1: M1 5, M2 7 | 2: M1 2, M2 6", "1: M1 5, M2 2 | 2: M1 7, M2 6"]),
        ("Job\tSaw\nA\t1,200\nB\t5", ["A: Saw 1200 | B: Saw 5", "A: Saw 6/5 | B: Saw 5"]),
        ("Job;Saw\nA;1,200\nB;5", ["A: Saw 6/5 | B: Saw 5", "A: Saw 1200 | B: Saw 5"]),
        ("Job;Saw\nA;1.200\nB;5", ["A: Saw 1200 | B: Saw 5", "A: Saw 6/5 | B: Saw 5"]),
        ("Job,Saw\nA,30 min\nB,2", ["A: Saw 30 | B: Saw 2", "A: Saw 1/2 | B: Saw 2"]),
        ("Job,Saw,Setup\nA,5,1", ["A: Saw 5", "A: Saw 5, Setup 1"]),
        ("Job,M1,M2,Zeta\nA,5,1,9", ["A: M1 5, M2 1, Zeta 9", "A: M1 5, M2 1"]),
        ("May\nJob,Saw\nA,5\n\nJune\nJob,Saw\nB,6", ["A: Saw 5", "B: Saw 6"]),
        ("Job,Saw\nA,5\n\nJob,Mill\nB,6", ["A: Saw 5", "B: Mill 6"]),
    ],
)
def test_a_doubt_offers_both_readings_and_an_answer_settles_it(text, readings):
    (doubt,) = reading_of(text).doubts
    answered = [interpret_text(text, answer.options) for answer in doubt.answers]
    assert [described(reading.shop) for reading in answered] == readings
    assert not any(reading.doubts for reading in answered)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Job,Saw,Drill\nA,5,\nB,2,6", "1 blank time taken as no visit to the machine"),
        ("Job,Saw\nA,5\nTotal,5", "Row 3 is taken as totals"),
        ("Job,Saw\nA,5\n# B,6", "Not used: row 3"),
        ("Job,Saw\nA,5\n\nB\n\nC,6", "Not used: row 4 ('B')"),
        ("Job,Saw,Priority\nA,5,1", "a larger one counts more"),
        ("Job,Saw,Priority\nA,5,high", "all jobs count alike"),
        ("Job,Saw\nA,1:30", "hours and minutes"),
        ("Job,Op 1,Op 2\nA,5,7", "open both together"),
        ("Job,Saw,Before\nA,5,B\nB,2,", "to come after their row's"),
        ("Job,Saw\nA,5\nB,2\n\n,A,B,Sum\nA,0,1,1\nB,2,0,2\nSum,2,1,3", "totals of the table"),
        ("Job,Saw,Drill,Flag\nA,5,7,1\nB,2,6,0", "Is 'Flag' a machine?"),
        ("Job,Machine,Time\nA,CNC 1,5\nB,CNC-1,2", "'CNC 1' and 'CNC-1' are taken as two"),
        ("Frame,1,2,3\nDoor,4,5,6", "Does it number the columns"),
        ("Job,Saw,Due\nA,5,2027-01-20", "begin on 2027-01-20 00:00"),
        ("Job,Saw,Due\nA,5,46412", "dates without their format"),
        ("Job,Saw,Due\nA,5,2027-01-20", "taken as minutes"),
    ],
)
def test_nothing_is_dropped_or_assumed_unsaid(text, words):
    reading = reading_of(text)
    assert words in " ".join([*reading.notes, *(doubt.question for doubt in reading.doubts)])


def test_day_first_or_month_first_is_asked_and_never_guessed():
    text = "Job,Saw,Due\nA,5,01/02/2027\n"
    with pytest.raises(DoubtError, match=r"--date-order day-first .*date_order='day-first'") as e:
        reading_of(text)
    assert e.value.cell == (1, 2)
    dues = {
        a.label: interpret_text(text, a.options).shop.jobs[0].due for a in e.value.doubt.answers
    }
    assert dues == {"1 February 2027": date(2027, 2, 1), "2 January 2027": date(2027, 1, 2)}


def test_one_date_that_fits_one_order_settles_the_others():
    shop = reading_of("Job,Saw,Due\nA,5,01/02/2027\nB,5,01/25/2027\n").shop
    assert shop.jobs[0].due == date(2027, 1, 2)


def test_options_give_the_calendar_and_take_the_place_of_the_files_own():
    text = "Start:,2026-06-01\nJob,Saw,Due\nA,90 min,2027-01-05\n"
    shop = reading_of(text, start="2027-01-04 8:00", unit="h", hours="Mon-Fri 8-16").shop
    assert shop.calendar.start == datetime(2027, 1, 4, 8)
    assert (shop.jobs[0].operations[0].time, shop.due_time(shop.jobs[0])) == (1.5, 16)


def test_options_also_apply_to_a_problem_file():
    shop = read(EXAMPLES / "machine-shop.json", start="2027-01-04 8:00")
    assert shop.calendar.start == datetime(2027, 1, 4, 8)
    assert shop.jobs == read(EXAMPLES / "machine-shop.json").jobs


@pytest.mark.parametrize("heading", ["Saw x2", "Saw ×2", "Saw (x2)", "2x Saw", "Saw x2 (min)"])
def test_a_heading_counts_identical_machines(heading):
    (machine,) = reading_of(f"Job,{heading}\nA,5").shop.machines
    assert (machine.name, machine.count) == ("Saw", 2)


@pytest.mark.parametrize(
    "text",
    [
        "Job,Route\nA,Saw 5\n\nMachine,Count\nSaw,2",
        "Job,Saw (h)\nCount,2\nA,5",
        "Machines:,Saw x2\nJob,Route\nA,Saw 5",
        "Job,Machine,Time\nA,Saw x2,5\nB,Saw,3",
    ],
)
def test_other_ways_to_count_identical_machines(text):
    assert [(m.name, m.count) for m in reading_of(text).shop.machines] == [("Saw", 2)]


def test_options_survive_json():
    options = reading_of(TABLE, roles={"#2": "family"}).options
    assert Options(**json.loads(json.dumps(asdict(options)))) == options


def test_the_print_shops_table_is_its_problem_file():
    table = reading_of((EXAMPLES / "print-shop.csv").read_text("utf-8"))
    problem = read(EXAMPLES / "print-shop.json")
    jobs = [
        replace(job, notes=other.notes)
        for job, other in zip(table.shop.jobs, problem.jobs, strict=True)
    ]
    assert replace(table.shop, name=problem.name, jobs=jobs) == problem
    assert not table.doubts


def test_every_listed_example_opens():
    files = [entry["file"] for entry in json.loads((EXAMPLES / "index.json").read_text("utf-8"))]
    assert sorted(files) == sorted({path.name for path in EXAMPLES.glob("*.json")} - {"index.json"})
    assert all(read(EXAMPLES / name).name for name in files)


@pytest.mark.parametrize("name", ["R&D", "Ann's list", "$plan", "Plan"])
def test_the_flags_of_an_answer_can_be_pasted_into_a_shell(name):
    answers = (Reply("this", Options(sheet=name, roles={name: "due"})), Reply("that", Options()))
    flags = Doubt("Which?", answers).advice().partition("this: ")[2].partition(" (in Python")[0]
    words = shlex.shlex(flags, posix=True, punctuation_chars="&$")
    words.whitespace_split = True
    assert list(words) == ["--role", f"{name}=due", "--sheet", name]


@pytest.mark.parametrize("saw", ["Saw x2", "Saw x2 (min)", "2x Saw"])
def test_a_detail_finds_its_machine_under_a_count(saw):
    reading = reading_of(
        f"Job,{saw},Drill,Lag after Saw,Saw setup\nA,5,7,2,1\nB,2,6,0,3", unit="min"
    )
    step = reading.shop.jobs[0].operations[0]
    assert (step.machine, step.lag, step.setup, reading.doubts) == ("Saw", 2, 1, ())
