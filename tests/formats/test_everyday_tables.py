"""Tables from slides, PDFs, scripts and planning systems, with the shop that each one means."""

import pytest

from flowshop.formats import Source
from flowshop.formats.meaning import size
from flowshop.formats.sources import interpret
from flowshop.model.errors import InputError
from tests.formats.described import described, reading_of

BODY = "\nA,5,7\nB,2,6\nC,8,4"
STEPS = "\nA,Saw,5\nA,Drill,7\nB,Saw,2\nB,Drill,6\nC,Saw,8\nC,Drill,4"
PLAIN = "A: Saw 5, Drill 7 | B: Saw 2, Drill 6 | C: Saw 8, Drill 4"


def flow(jobs, machines):
    first, second = machines.split(",")
    rows = zip(jobs.split(","), [(5, 7), (2, 6), (8, 4)], strict=True)
    return " | ".join(f"{job}: {first} {a}, {second} {b}" for job, (a, b) in rows)


CASES = {
    PLAIN: [
        "Job,Saw,Drill\nA,5,7 # rush\nB,2,6\nC,8,4\n* estimated",
        "Job Saw Drill\nA 5 7\nB 2 6\nC 8 4\nSource: Handbook 2016",
        "┌───┬───┬─────┐\n│Job│Saw│Drill│\n├───┼───┼─────┤\n│A│5│7│\n│B│2│6│\n│C│8│4│\n└─┴─┴─┘",
        "Job\nSaw\nDrill\nA\n5\n7\nB\n2\n6\nC\n8\n4",
        "Job，Saw，Drill\nA，5分，7分\nB，2分，6分\nC，8分，4分",
        ",,Saw,Drill\nJobs,A,5,7\n,B,2,6\n,C,8,4",
        ",Job,A,B,C\nTime,Saw,5,2,8\n,Drill,7,6,4",
        "Customer,Saw,Drill" + BODY,
        "Job,Saw,Drill" + BODY + "\nCapacity,480,480",
        "Job,Saw,Drill,Saw+Drill\nA,5,7,12\nB,2,6,8\nC,8,4,12",
        "Job,Ticket,Rate,Saw,Drill,Rush\nA,9,8,5,7,1\nB,4,7,2,6,0\nC,3,9,8,4,0",
        *(head + STEPS for head in ("İş,Makine,Süre", "工件,机器,加工时间", "ジョブ,機械,時間")),
        *(head + STEPS for head in ("j,m,p", "Job,Process,Minutes", "Zakázka,Stroj,Doba")),
    ],
    flow("1,2,3", "M1,M2"): [
        "M1 = [5, 2, 8]\nM2 = [7, 6, 4]",
        "times = [  # by job\n  [5, 7],\n  [2, 6],\n  [8, 4],\n]",
        "[5 7; 2 6; 8 4]",
        "(5,7)\n(2,6)\n(8,4)",
        "Job No. M1 M2\n1 5 7\n2 2 6\n3 8 4",
    ],
    flow("A,B,C", "M1,M2"): ["A (5, 7)\nB (2, 6)\nC (8, 4)", "1,A,5,7\n2,B,2,6\n3,C,8,4"],
    flow("I,II,III", "A,B"): ["Job,I,II,III\nA,5,2,8\nB,7,6,4"],
    flow("1,2,3", "Wash,Wax"): ["Car,1,2,3\nWash,5,2,8\nWax,7,6,4"],
    flow("1,2,3", "机器 1,机器 2"): ["工件,1,2,3\n机器 1,5,2,8\n机器 2,7,6,4\n合计,12,8,12"],
    flow("Shirt 1,Shirt 2,Coat 1", "Cut,Sew"): [
        "Item Cut Sew\nShirt 1 5 7\nShirt 2 2 6\nCoat 1 8 4"
    ],
    flow("A,B,C", "Load,Paint line"): ["Job,Load,Paint line" + BODY],
    flow("A,B,C", "Sum of Saw,Sum of Drill"): ["Row Labels,Sum of Saw,Sum of Drill" + BODY],
    "P: M1 3, M2 4 | Q: M2 5, M1 2": [
        "P,Sequence,M1,M2\n,Time (hrs),3,4\nQ,Sequence,M2,M1\n,Time (hrs),5,2",
        "P\nSequence: M1 M2\nTime: 3 4\n\nQ\nSequence: M2 M1\nTime: 5 2",
        "P: M1 for 3, then M2 for 4\nQ: M2 for 5, then M1 for 2",
        "P: 3 on M1, 4 on M2\nQ: 5 on M2, 2 on M1",
        "Job;Op1;Op2\nP;(3,M1);(4,M2)\nQ;(5,M2);(2,M1)",
        "Job Route\nP M1 3 M2 4\nQ M2 5 M1 2",
        "Job,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Time 3\nP,M1,3,M2,4,,\nQ,M2,5,M1,2",
        "Job,Step,Machine,Time\nP,II,M2,4\nP,I,M1,3\nQ,I,M2,5\nQ,II,M1,2",
        "Job,Step,Machine,Time\nP,b,M2,4\nP,a,M1,3\nQ,a,M2,5\nQ,b,M1,2",
        "Product,Order no,Machine,Time\nBox,P,M1,3\nBox,P,M2,4\nBox,Q,M2,5\nBox,Q,M1,2",
    ],
    "1: M1 3, M2 4 | 2: M2 5, M1 2 | 3: M1 1, M2 9": [
        "Job;Op1;Op2\n1;1,3;2,4\n2;2,5;1,2\n3;1,1;2,9",
        "Job,Route\n1,1 3 2 4\n2,2 5 1 2\n3,1 1 2 9",
    ],
    "Job 1: Machine 1 3, Machine 2 4 | Job 2: Machine 2 5": [
        "Job Machine Time\nJob 1 Machine 1 3\nJob 1 Machine 2 4\nJob 2 Machine 2 5"
    ],
    "A: Saw 5, Drill 60": ["Job,Machine,Time,Unit\nA,Saw,5,min\nA,Drill,1,h"],
    "A: Saw 4 setup=1, Drill 5 setup=2 | B: Saw 1 setup=1, Drill 6": [
        "Job,Saw setup,Saw,Drill,Setup on Drill\nA,1,4,5,2\nB,1,1,6,",
        "Job,Machine 1,Setup 1,Time 1,Machine 2,Setup 2,Time 2\nA,Saw,1,4,Drill,2,5\n"
        "B,Saw,1,1,Drill,0,6",
    ],
    "A: Saw 5 setup=10, Drill 7 quantity=4": [
        "Job,Machine,Setup (min),Run (min),Qty\nA,Saw,10,5,4\nA,Drill,,7,4"
    ],
    "A: Saw 5+1, Drill 7": ["Job,Saw,Drill,Lag1\nA,5,7,1"],
    "A: Saw 5 | B: Saw 2 | C: Saw 8 after=A&B": ["Job,Saw,Successor\nA,5,C\nB,2,C\nC,8,"],
    "A: p 5 release=1 due=9 weight=2": ["Job,p,r,d,w\nA,5,1,9,2"],
    "A: a 5, b 1, c 9, d 2": ["Job,a,b,c,d\nA,5,1,9,2"],
    "A: Saw 5 due=9 weight=2 quantity=3": [
        f"Job,Saw,{heads}\nA,5,9,2,3"
        for heads in ("Teslim tarihi,Öncelik,Adet", "交货期,优先级,数量", "DD,Вес,Кол-во")
    ],
}


@pytest.mark.parametrize(
    ("text", "shop"), [(text, shop) for shop, texts in CASES.items() for text in texts]
)
def test_the_table_is_read_as_meant(text, shop):
    assert described(reading_of(text).shop) == shop


@pytest.mark.parametrize(
    "machines",
    ["Work centre 1,Work centre 2", "Time on M1,Time on M2", "Dept. X,Dept. Y", "p1j,p2j"],
)
def test_machines_with_spaces_are_read_either_way_without_a_doubt(machines):
    first, second = machines.split(",")
    for text in (
        f"Job 1 2 3\n{first} 5 2 8\n{second} 7 6 4",
        f"Job {first} {second}\n1 5 7\n2 2 6\n3 8 4",
    ):
        reading = reading_of(text)
        assert described(reading.shop) == flow("1,2,3", machines)
        assert not reading.doubts


@pytest.mark.parametrize(
    "head", ["Saw (2 machines),Drill", "Saw*2,Drill", "Saw X2,Drill", "Saw,Drill\nMachines,2,1"]
)
def test_twin_machines(head):
    reading = reading_of(f"Job,{head}{BODY}")
    assert [(m.name, m.count) for m in reading.shop.machines] == [("Saw", 2), ("Drill", 1)]
    assert "Saw x2 as identical machines" in reading.summary


@pytest.mark.parametrize(
    ("machines", "page"),
    [
        ("Cięcie,Piła", "cp1250"),
        ("Řezání,Vrtání", "cp1250"),
        ("Taşlama,Tığ", "cp1254"),
        ("Säge,Fräse", "cp850"),
    ],
)
def test_the_code_page_that_spells_one_language_comes_first(machines, page):
    source = Source("jobs.csv", f"Job,{machines}{BODY}".encode(page))
    assert described(interpret([source]).shop) == flow("A,B,C", machines)


def test_a_plural_s_is_no_unit():
    assert reading_of("Job,Saw,Predecessor(s)\nA,5,\nB,2,A").shop.unit is None


def test_totals_of_changeovers_are_left_out():
    matrix = "Changeovers\n,A,B,Total\nA,0,1,1\nB,2,0,2\nTotal,2,1,3"
    (saw,) = reading_of(f"Job,Saw\nA,5\nB,2\n\n{matrix}").shop.machines
    assert saw.setups == {"A": {"A": 0, "B": 1}, "B": {"A": 2, "B": 0}}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Operation,Machine,Time\nO11,A,3\nO12,B,4", "Cell A1: .* no column names its job"),
        ("Job,Saw,Before\nA,5,Z", r"Cell C2 \(Before\): No job is named 'Z'"),
        ("Job,Saw,Saw setup,Drill\nA,-,2,7", "Cell C2 .* setup belongs to a machine"),
        ("P,Sequence,A,B\n,Time,3,-4\nQ,Sequence,B,A\n,Time,5,2", "Cell D2 .* negative"),
        (
            "Job Machine Time\nP Band saw 3\nP Pillar drill 4\nQ Band saw 2",
            "Cell D2: .* more cells",
        ),
    ],
)
def test_what_cannot_be_read_is_refused_by_its_cell(text, words):
    with pytest.raises(InputError, match=words):
        reading_of(text)


@pytest.mark.parametrize(
    ("head", "row", "operations"),
    [
        ("Job,Saw,Drill,Paint,Due", "5,7,-,9", 1200),
        ("Job,Machine,Time", "Saw,5", 600),
        ("Job,Route", "A5 B2 C4", 1800),
    ],
)
def test_operations_are_counted_before_the_rows_are_read(monkeypatch, head, row, operations):
    text = head + "".join(f"\nJ{number},{row}" for number in range(600))
    monkeypatch.setattr(size, "MAX_OPERATIONS", operations)
    assert len(reading_of(text).shop.jobs) == 600
    monkeypatch.setattr(size, "MAX_OPERATIONS", operations - 1)
    with pytest.raises(InputError, match=r"^The input has more than .* operations"):
        reading_of(text)
