"""Encodings, workbooks, and the files of other programs."""

import io
import re
import subprocess
import sys
from datetime import date, datetime, time, timedelta
from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import Workbook

from flowshop.formats import Options, Source
from flowshop.formats.sources import cells_of, interpret
from flowshop.model.errors import InputError
from tests.formats.described import described

JOBS = [["Job", "Saw", "Drill"], ["A", 5, 7], ["B", 2, 6]]


def opened(*contents, **options):
    data = (each.encode() if isinstance(each, str) else each for each in contents)
    return interpret([Source(f"file{n}", d) for n, d in enumerate(data, 1)], Options(**options))


def workbook(formats=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(row)
    for cell, number_format in dict(formats).items():
        book.active[cell].number_format = number_format
    book.save(file := io.BytesIO())
    return file.getvalue()


def sample(name):
    """A workbook that LibreOffice saved."""
    return (Path(__file__).with_name("workbooks") / name).read_bytes()


def rewritten(data, old, new):
    with ZipFile(io.BytesIO(data)) as source, ZipFile(file := io.BytesIO(), "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        *((each, "Säge Tür 日本") for each in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("utf-32", "Säge Tür 日本"),
        ("cp1252", "Säge Tür Gehäuse"),
        ("cp1252", "Säge A B"),
        ("cp1252", "Perçage Pièce Châssis"),
        ("cp1252", "Máquina Caño Año"),
        ("cp1250", "Piła Wałek Łożysko"),
        ("cp1251", "Сверление Корпус Крышка"),
        ("cp1253", "Πριόνι Πόρτα Τραπέζι"),
        ("cp932", "旋盤加工 シャフト ブラケット"),
    ],
)
def test_encodings(encoding, names):
    machine, first, second = names.split()
    reading = opened(f"Job;{machine}\r\n{first};5\r\n{second};2\r\n".encode(encoding))
    assert described(reading.shop) == f"{first}: {machine} 5 | {second}: {machine} 2"
    assert bool(reading.notes or reading.doubts) == encoding.startswith("cp")


def test_code_pages_that_fit_alike_are_offered():
    sources = [Source("plan.csv", "Job;Frézka\nHřídel;5".encode("cp1250"))]
    (doubt,) = interpret(sources).doubts
    assert "Hřídel" in [interpret(sources, a.options).shop.jobs[0].name for a in doubt.answers]


def test_stray_bytes_fences_and_decomposed_accents():
    stray = "Job,Säge\nTür,5\n".encode() + "Pièce,2\n".encode("cp1252")
    assert described(opened(stray).shop) == "Tür: Säge 5 | Pièce: Säge 2"
    fenced = "```csv\nJob,Machine,Time\nA,Säge,5\nB,Sa\u0308ge,2\n```\n"
    assert described(opened(fenced).shop) == "A: Säge 5 | B: Säge 2"


def test_a_named_encoding_is_used():
    data = "Job;Säge\nA;5".encode("cp850")
    assert opened(data, encoding="cp850").shop.machines[0].name == "Säge"
    for encoding in ("utf-8", "no such", "zip"):
        with pytest.raises(InputError):
            opened(data, encoding=encoding)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"\xd0\xcf\x11\xe0rest", "damaged, has a password"),
        (b"%PDF-1.7", "PDF"),
        (b"\x7fELF\x02\x01\x01" + bytes(99), "not text"),
        (b"PK\x03\x04rest", "damaged"),
    ],
)
def test_other_kinds_of_file_are_named(data, words):
    with pytest.raises(InputError, match=words):
        opened(data)


def test_plain_text_needs_no_other_package_and_a_missing_one_is_not_hidden():
    script = """
import sys, pytest
sys.modules.update(dict.fromkeys(["openpyxl", "charset_normalizer", "defusedxml", "xlrd"]))
from flowshop.formats import Source
from flowshop.formats.sources import interpret
interpret([Source("", "Job,Säge\\nA,5".encode())])
for data in (sys.stdin.buffer.read(), b"Job,S\\xe4ge\\nA,5", b"<?xml version='1.0'?><a/>"):
    pytest.raises(ModuleNotFoundError, interpret, [Source("", data)])
"""
    root = Path(__file__).parents[2]
    subprocess.run([sys.executable, "-c", script], input=workbook(S=JOBS), cwd=root, check=True)


def test_workbook_times_dates_and_floats():
    rows = [
        ["Job", "Saw", "Drill", "Due"],
        ["A", time(1, 30), timedelta(hours=26), date(2027, 1, 2)],
        ["B", 1.25, 0.1 + 0.2, datetime(2027, 1, 2, 14, 30)],
        ["C", 1.125, None, None],
    ]
    assert described(opened(workbook({"B3": "h:mm"}, S=rows)).shop) == (
        "A: Saw 90, Drill 1560 due=2027-01-02 | B: Saw 1800, Drill 3/10 due=2027-01-02 14:30:00"
        " | C: Saw 9/8"
    )


def test_a_formula_gives_its_saved_value_and_is_refused_without_one():
    data = workbook(S=[*JOBS, ["C", 1, "=B2*2"]])
    with pytest.raises(InputError, match=r"Cell C4 .* no saved value"):
        opened(data)
    saved = rewritten(data, b"<f>B2*2</f><v />", b"<f>B2*2</f><v>10</v>")
    assert described(opened(saved).shop).endswith("C: Saw 1, Drill 10")


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.xls", "plan.ods"])
def test_each_kind_of_workbook_with_merged_cells_formulas_times_and_dates(name):
    reading = opened(sample(name))
    assert described(reading.shop) == (
        "Tür: Saw 5, Drill 90 due=2027-01-20 | Lid: Saw 10, Mill 10, Pack 1560"
        " due=2027-01-21 14:30:00"
    )
    assert reading.shop.jobs[0].operations[0].notes == {"Share": "98%"}
    assert "'Week 3' taken as a title" in reading.summary
    assert reading.notes[0] == "Not used: the hidden sheet 'Old'."
    assert not any("without a job's name" in note for note in reading.notes)
    assert described(opened(sample(name), sheet="Old").shop) == "Z: Saw 1"


def test_a_zero_that_stands_for_an_uncalculated_formula_is_named():
    zero = rewritten(workbook(S=[*JOBS, ["C", 1, "=B2*2"]]), b"<v />", b"<v>0</v>")
    with pytest.raises(InputError, match=r"Cell C4 .* '=B2\*2' has no saved value"):
        opened(zero)
    calculated = rewritten(zero, b' fullCalcOnLoad="1"', b"")
    assert described(opened(calculated).shop).endswith("C: Saw 1, Drill 0")
    beside = rewritten(
        workbook(S=[[*JOBS[0], "Total"], [*JOBS[1], "=B2+C2"]]), b"<v />", b"<v>0</v>"
    )
    assert "formulas in D2 of sheet 'S' were never calculated" in opened(beside).notes[0]


def test_an_uncalculated_formula_in_an_open_document_is_refused():
    with ZipFile(io.BytesIO(sample("plan.ods"))) as archive:
        cell = re.search(
            rb"(<[^<]*formula=\"[^\"]*\").*?</table:table-cell>", archive.read("content.xml")
        )
    with pytest.raises(InputError, match=r"Cell C5 .* no saved value"):
        opened(rewritten(sample("plan.ods"), cell[0], cell[1] + b"/>"))


def test_a_choice_of_sheet():
    data = workbook(Cover=[["Plan"], ["Year", 2027]], Week_1=JOBS, Week_2=[JOBS[0], ["Z", 1, 1]])
    reading = opened(data)
    assert reading.options.sheet == "Week 1"
    assert reading.sheets == ("Week 1", "Week 2")
    assert reading.doubts
    for sheet in ("week 2", 3, "3"):
        assert described(opened(data, sheet=sheet).shop) == "Z: Saw 1, Drill 1"


def test_sheets_that_belong_together():
    data = workbook(
        Jobs=JOBS,
        Changeovers_Drill=[[None, "A", "B"], ["A", 0, 3], ["B", 4, 0]],
        Settings=[["Start", datetime(2027, 1, 4, 8)], ["Unit", "h"], ["Hours", "Mon-Fri 8-16"]],
    )
    shop = opened(data).shop
    assert [machine.changeover(*shop.jobs) for machine in shop.machines] == [0, 3]
    assert shop.clock(9) == datetime(2027, 1, 5, 9)


def test_an_error_names_the_sheet_and_points_into_the_cells_shown():
    sources = [Source("plan.xlsx", workbook(Notes=[["Hello"]], Jobs=[*JOBS, ["C", 1, "oops"]]))]
    with pytest.raises(InputError, match="Cell C4 of sheet 'Jobs'") as caught:
        interpret(sources)
    row, column = caught.value.cell
    assert cells_of(sources)[row][column] == "oops"
    assert cells_of([Source("p.json", b'{"format": 1}')]) is None


LEKIN_JOBS = """Shop: Job
Job: J1
  Release: 2
  Due: 9
  Weight: 3
  Oper: W2;4;A
  Oper: W1;5;A
Job: J2
  Oper: W1;6;B
"""
LEKIN_MACHINES = """Flexible:
Workcenter: W1
  Setup: A;B;7 B;A;8
  Machine: W1.1
    Release: 0
  Machine: W1.2
    Release: 5
Workcenter: W2
"""


def test_lekin():
    reading = opened(LEKIN_MACHINES, LEKIN_JOBS)
    assert described(reading.shop) == "J1: W2 4, W1 5 release=2 due=9 weight=3 | J2: W1 6"
    first = reading.shop.machines[0]
    assert (first.count, first.setups) == (2, {"J1": {"J2": 7}, "J2": {"J1": 8}})
    assert "the release time of W1" in reading.notes[0]
    assert opened(LEKIN_JOBS.replace("\n", "\r")).shop == opened(LEKIN_JOBS).shop
    assert ".mch file was not opened" in opened(LEKIN_JOBS).notes[0]
    with pytest.raises(InputError, match="Line 9 of file1: 'x' is not a number"):
        opened(LEKIN_JOBS.replace("6", "x"))


LISA_TEXT = """<PROBLEMTYPE> Lisa_ProblemType= { J / r_i; pmtn / SumWiTi } </PROBLEMTYPE>
<VALUES> m= 3 n= 2 PT= { { 1 2 3 } { 4 5 6 } } MO= { { 2 3 1 } { 2 0 1 } }
SIJ= { { 1 1 1 } { 1 0 1 } } RD= { 0 1 } DD= { 7 8 } WI= { 2 1 } </VALUES>"""
LISA_XML = """<?xml version="1.0"?><instance><problem><alpha env="J"/><beta pmtn="yes"/>
<gamma objective="Sum_wiTi"/></problem><values m="3" n="2">
<processing_times>{ { 1 2 3 } { 4 5 6 } }</processing_times>
<operation_set>{ { 1 1 1 } { 1 0 1 } }</operation_set>
<machine_order>{ { 2 3 1 } { 2 0 1 } }</machine_order><release_times>{ 0 1 }</release_times>
<due_dates>{ 7 8 }</due_dates><weights>{ 2 1 }</weights></values></instance>"""


@pytest.mark.parametrize("text", [LISA_TEXT, LISA_XML])
def test_lisa_machine_order_holds_ranks(text):
    reading = opened(text)
    assert described(reading.shop) == (
        "1: M3 3, M1 1, M2 2 due=7 weight=2 | 2: M3 6, M1 4 release=1 due=8"
    )
    assert reading.shop.objective == "total-tardiness"
    assert reading.notes == ("Not used: LiSA's constraint 'pmtn'.",)
    varied = text.replace("{ J", "{ O").replace('"J"', '"O"').replace("pmtn", "no-wait")
    assert described(opened(varied).shop).endswith(
        "2: M3 6 max_wait=0, M1 4 max_wait=0 release=1 due=8 any_route=True"
    )
    with pytest.raises(InputError, match="of type 'P'"):
        opened(text.replace("{ J", "{ P").replace('"J"', '"P"'))


def test_xml_entities_are_refused():
    with pytest.raises(InputError, match="XML cannot be read"):
        opened(LISA_XML.replace("<instance>", '<!DOCTYPE a [<!ENTITY e "x">]><instance>'))


def test_a_comment_in_an_ods_cell_hides_no_error():
    cell = (
        b'<table:table-cell table:formula="of:=1/0" office:value-type="string" '
        b'office:string-value=""><office:annotation><text:p>Ask Ann</text:p></office:annotation>'
        b"<text:p>#DIV/0!</text:p></table:table-cell>"
    )
    with ZipFile(io.BytesIO(sample("plan.ods"))) as archive:
        pattern = rb'<table:table-cell [^>]*office:value="5".*?</table:table-cell>'
        five = re.search(pattern, archive.read("content.xml"))[0]
    with pytest.raises(InputError, match="'#DIV/0!' is not a number"):
        opened(rewritten(sample("plan.ods"), five, cell))


def web_table(cell):
    return f"<table><tr><th>Job<th>Saw<th>Drill<tr><td>A<td>{cell}<td>7<tr><td>B<td>2<td>6</table>"


def test_a_comment_in_a_web_table_is_no_part_of_its_cell():
    reading = opened(web_table("<comment>Ask Ann</comment>5"))
    assert described(reading.shop) == "A: Saw 5, Drill 7 | B: Saw 2, Drill 6"


@pytest.mark.parametrize(
    "text",
    [
        *map(web_table, ["5<sup>1</sup>", "<s>5</s>6", "6<del>5</del>", "<p>5</p>6"]),
        "| Job | Saw | Drill |\n|---|---|---|\n| A | 5<sup>1</sup> | 7 |\n| B | 2 | 6 |",
    ],
)
def test_digits_that_markup_sets_apart_are_not_one_number(text):
    with pytest.raises(InputError, match=r"job A, machine Saw.* is not a number"):
        opened(text)


def test_a_quantity_that_may_group_its_thousands_gets_a_note():
    reading = opened(workbook(Plan=[["Job", "Saw", "Quantity"], ["A", 5, "1.200"], ["B", 2, 3]]))
    assert "If it means 1200, write it so." in reading.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        LEKIN_JOBS.replace(";6;", ";6h;"),
        LISA_TEXT.replace("5 6", "5 6h"),
        "2 2 1.5\n1 2 1 3 2 6h\n1 1 2 4",
    ],
)
def test_a_unit_is_not_dropped_where_the_format_has_none(text):
    with pytest.raises(InputError, match="'6h' is a time, but a plain number belongs here"):
        opened(text)


def test_an_empty_file_beside_a_lekin_file_is_the_one_named():
    with pytest.raises(InputError, match="file2 lists no LEKIN jobs or workcenters"):
        opened(LEKIN_JOBS, "")
