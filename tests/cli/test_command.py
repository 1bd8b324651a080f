import io
import json
import signal
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from flowshop import read, solve, write
from flowshop.cli import main, progress
from flowshop.run import METHODS
from flowshop.solve import Progress
from tests.formats.cases import CASES, FAULTY_CELL
from tests.shops import random_shop
from tests.views.cases import GEARBOX, hard_to_start, needs_overtaking, overbooked

TABLE = "Job,Saw,Paint\nBase,3,2\nFrame,1,4.5\n"


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("jobs.csv").write_text(TABLE)
    write(random_shop(Random(1), 40, 15, longest=99), "hard.json")

    def run(*arguments):
        return main(arguments), *capsys.readouterr()

    return run


def test_json_is_one_object_and_nothing_else(command):
    code, out, err = command("solve", "jobs.csv", "--json")
    assert (code, err) == (0, "")
    assert json.loads(out) == {
        "format": 1,
        "reading": "2 jobs in rows, 2 machines; column 1 taken as names.",
        "notes": [],
        "questions": [],
        "offers": [],
        "objective": "makespan",
        "value": 7.5,
        "lower_bound": 7.5,
        "status": "optimal",
        "scope": "any-order",
        "method": "johnson",
        "order": ["Frame", "Base"],
        "operations": [
            {"job": "Base", "machine": "Saw", "start": 1, "end": 4},
            {"job": "Base", "machine": "Paint", "start": 5.5, "end": 7.5},
            {"job": "Frame", "machine": "Saw", "start": 0, "end": 1},
            {"job": "Frame", "machine": "Paint", "start": 1, "end": 5.5},
        ],
    }


def test_the_table_says_how_it_read_and_what_it_found(command):
    code, out, _ = command("solve", "jobs.csv", "--explain", "--compare")
    assert code == 0
    for part in "Read: 2 jobs", "All done at 7.5", "Johnson", "Palmer":
        assert part in out


def test_standard_input_and_reading_flags(command, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TABLE.encode())))
    _, out, _ = command("solve", "-", "--role", "Paint=ignore", "--json")
    assert json.loads(out)["value"] == 4


def test_every_kind_of_file_is_written(command):
    files = {
        "--gantt": ("gantt.svg", b"<svg"),
        "--akers": ("akers.png", b"\x89PNG"),
        "--report": ("report.html", b"<!doctype html"),
        "--csv": ("out.csv", b"\xef\xbb\xbf"),
        "--xlsx": ("out.xlsx", b"PK"),
        "--problem": ("problem.json", b'"format"'),
    }
    flags = [word for flag, (name, _) in files.items() for word in (flag, name)]
    assert command("solve", "jobs.csv", *flags)[0] == 0
    for name, mark in files.values():
        assert mark.lower() in Path(name).read_bytes()[:100].lower()
    assert read("problem.json") == read("jobs.csv")


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ("solve absent.csv", 2, "absent.csv"),
        ("solve jobs.csv --method jonson", 2, "no method"),
        ("solve jobs.csv --objective late-jobs", 2, "needs due dates"),
        ("solve jobs.csv --time-limit -1", 2, "time limit"),
        ("solve jobs.csv --csv jobs.csv", 2, "overwrite"),
        ("solve jobs.csv --gantt nowhere/out.svg", 2, "no folder nowhere"),
        ("solve jobs.csv --akers out.svg --akers-jobs Base", 2, "two different jobs"),
        ("solve jobs.csv --json --explain", 2, "prints nothing else"),
        ("check jobs.csv --order Base", 2, "leaves out job Frame"),
        ("solve hard.json --method johnson", 3, "machines"),
    ],
)
def test_faults_have_an_exit_code_and_a_message(command, arguments, code, message):
    got, _, err = command(*arguments.split())
    assert got == code
    assert message in err
    assert Path("jobs.csv").read_text() == TABLE


def test_check_my_answer(command):
    assert "2 longer" in command("check", "jobs.csv", "--order", "Base, Frame")[1]
    assert "as good as ours" in command("check", "jobs.csv", "--order", "Frame Base")[1].lower()
    both = json.loads(command("check", "jobs.csv", "--order", "Base, Frame", "--json")[1])
    assert (both["value"], both["best"]["value"]) == (9.5, 7.5)
    Path("routes.csv").write_text("Job,Route\nP,A1 B1\nQ,B1 A1\n")
    code, _, err = command("check", "routes.csv", "--order", "A: Q, P", "--order", "B: P, Q")
    assert code == 3
    assert "P on A waits for Q on A" in err


def test_every_method_is_listed_and_explained(command):
    listed = [line.split()[0] for line in command("methods")[1].splitlines()]
    assert listed == list(METHODS)
    assert "Johnson" in command("methods", "jobs.csv")[1]
    for method in METHODS:
        code, out, _ = command("methods", "jobs.csv", "--explain", method)
        assert code == 0
        assert len(out.splitlines()) > 1


def test_a_terminal_shows_progress_and_ctrl_c_prints_the_best_so_far(command, monkeypatch):
    draw = progress._line

    def draw_then_interrupt(*arguments):
        signal.raise_signal(signal.SIGINT)
        return draw(*arguments)

    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress, "_line", draw_then_interrupt)
    code, out, err = command("solve", "hard.json", "--time-limit", "3600", "--json")
    assert (code, json.loads(out)["status"]) == (0, "feasible")
    assert "Ctrl-C stops" in err


def test_python_m_is_the_same_command():
    done = subprocess.run(
        [sys.executable, "-m", "flowshop", "solve", "-", "--json"],
        input=TABLE,
        capture_output=True,
        text=True,
        check=True,
        cwd=Path(__file__).parents[2],
    )
    assert json.loads(done.stdout)["value"] == 7.5


def test_a_shop_without_a_schedule_exits_with_4_and_says_why(command):
    write(overbooked(), "tight.json")
    files = "--gantt g.svg --csv out.csv --xlsx out.xlsx --report r.html --problem p.json"
    code, out, err = command("solve", "tight.json", "--explain", "--compare", *files.split())
    assert code == 4
    assert "No schedule meets every demand." in out
    assert [line for line in out.splitlines() if line.startswith("- ")] == [
        f"- {demand}" for demand in solve(overbooked()).demands
    ]
    assert err == "Note: Not written, as there is no schedule: g.svg, out.csv and out.xlsx.\n"
    assert [name for name in files.split()[1::2] if Path(name).exists()] == ["r.html", "p.json"]
    code, out, _ = command("solve", "tight.json", "--json")
    answer = json.loads(out)
    assert (code, answer["status"], answer["operations"]) == (4, "infeasible", [])
    assert (answer["value"], answer["lower_bound"], len(answer["demands"])) == (None, None, 2)
    assert "cannot both meet their deadlines" in answer["reason"]


def test_a_proof_for_one_order_points_to_the_flag_that_lifts_it(command):
    write(needs_overtaking(), "line.json")
    code, out, err = command("solve", "line.json")
    assert code == 4
    assert "with one job order on all machines" in out
    assert "--any-order" in err
    assert command("solve", "line.json", "--any-order")[0] == 0


def test_time_that_runs_out_is_no_proof_and_an_order_of_ones_own_still_counts(command):
    write(hard_to_start(), "paint.json")
    code, out, _ = command("solve", "paint.json", "--step-limit", "0", "--json")
    assert (code, json.loads(out)["status"]) == (4, "unknown")
    code, out, _ = command("check", "paint.json", "--step-limit", "0", "--order", "B, A")
    assert code == 0
    assert "Yours gives 2: it meets every demand" in out
    assert command("check", "paint.json", "--order", "A, B")[0] == 3


def test_progress_is_worded_while_there_is_no_schedule():
    assert "no schedule yet" in progress._line(Progress(None, 5, 1), 10)
    assert "no schedule exists" in progress._line(Progress(None, None, 1), 10)


def test_the_gearbox_example_runs_to_a_proved_plan_and_its_chart(command):
    code, out, _ = command("solve", str(GEARBOX), "--gantt", "plan.svg")
    assert code == 0
    assert "All done Wed 13 Jan 14:30, 54 h 30 min after the start. No schedule is faster." in out
    assert "Mill is closed: Mon 11 Jan 16:00 – Tue 12 Jan 12:00" in Path("plan.svg").read_text(
        "utf-8"
    )
    code, _, err = command("solve", str(GEARBOX), "--akers", "pair.svg")
    assert code == 2
    assert "cannot show that this shop has a choice of machines" in err


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
def test_everyday_inputs_have_their_known_values(command, case):
    Path(case["file"]).write_text(case["text"], encoding="utf-8")
    code, out, err = command("solve", case["file"], "--json", *case["flags"])
    if "error" in case:
        assert (code, FAULTY_CELL in err) == (2, True)
    elif "names" in case:
        assert case["names"] in err
        assert code == 2 or case["names"] in " ".join(json.loads(out)["notes"])
    elif "ends" in case:
        assert max(each["end_clock"] for each in json.loads(out)["operations"]) == case["ends"]
    else:
        assert json.loads(out)["value"] == case["makespan"]


def test_an_open_question_stands_above_the_answer_until_its_flag_is_given(command):
    Path("saws.csv").write_text("Job,Machine,Time\nA,Saw 1,5\nB,Saw-1,4\n")
    _, out, err = command("solve", "saws.csv")
    assert "Are they one? What follows takes: two machines." in out.splitlines()[1]
    assert "one machine: --similar-names same" in err
    (question,) = json.loads(command("solve", "saws.csv", "--json")[1])["questions"]
    assert question["answers"][1] == {"label": "one machine", "options": {"similar_names": "same"}}
    answered = json.loads(command("solve", "saws.csv", "--json", "--similar-names", "same")[1])
    assert (answered["value"], answered["questions"]) == (9, [])


def test_flags_set_and_lift_the_rules_of_a_line(command):
    def rules(*flags):
        command("solve", "line.csv", "--problem", "line.json", *flags)
        (job,) = read("line.json").jobs
        return job.operations[0].max_wait, job.operations[0].blocking, job.any_route

    Path("line.csv").write_text("No-wait: yes\nJob,X,Y\nA,1,6\n")
    assert rules() == (0, False, False)
    assert rules("--may-wait", "--blocking") == (None, True, False)
    assert rules("--may-wait", "--any-route") == (None, False, True)
    assert command("solve", "jobs.csv", "--no-wait", "--problem", "line.json")[0] == 0
    assert read("line.json").jobs[0].operations[0].max_wait == 0
