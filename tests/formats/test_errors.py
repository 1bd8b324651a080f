"""Bad tables are refused with the cell and the cause, and never read in some other way."""

import pytest

from flowshop.formats.opening import parse, read
from flowshop.model.errors import InputError
from tests.formats.described import reading_of


@pytest.mark.parametrize(
    ("text", "cell", "words"),
    [
        ("Job,M1,M2\nA,4,-3\nB,2,5", (1, 2), "Cell C2 (job A, machine M2): '-3' is negative"),
        ("Job,M1,M2\nA,4,1O\nB,2,5", (1, 2), "Cell C2 (job A, machine M2): '1O' is not a number"),
        ("Plan\n\n,Job,Saw\n,A,x\n,B,2", (3, 2), "Cell C4 (job A, machine Saw)"),
        ("Job,A,B\nM1,4,2\nM2,x,5", (2, 1), "Cell B3 (job A, machine M2)"),
        ("Job,M1,M2\nA,4,abc", (1, 2), "'abc' is not a number"),
        ("Job,X,Y\nA,4,abc", (1, 2), "'abc' is not a number"),
        ("Job,M1,M2\nA,x,y\nB,2,5", (1, 1), "'x' is not a number"),
        ("A,4,1O\nB,2,5", (0, 2), "'1O' is not a number"),
        ("A,4,abc\nB,2,5\nC,3,3", (0, 2), "'abc' is not a number"),
        ("4,3\n1O,5\n2,2\n7,1", (1, 0), "'1O' is not a number"),
        ("4,3,1\nx,5,1\n2,2,8\n7,1,9", (1, 0), "'x' is not a number"),
        ("Job,M1,M2\nA,4,nan\nB,2,inf", (1, 2), "'nan' is not a number"),
        ("Job,M1,M2\nA,4,#REF!\nB,2,5", (1, 2), "is not a number"),
        ("Job,M1,M2\nA,4,1:75\nB,2,5", (1, 2), "is not a number"),
        ("Job,M1,M2\nA,4,1e99\nB,2,5", (1, 2), "more than 30 digits"),
        ("Job,M1,M2\nA,4,1/0\nB,2,5", (1, 2), "is not a number"),
        ("Job,M1,M2\nA,4\nB,2,5", (1, 2), "(job A, machine M2): The time is missing"),
        ("Job,M1,M2\nA,4,3\nB\nC,2,5", (2, 1), "The time is missing"),
        ("Job,M1,M2\nA\nB,4,3\nC,2,5", (1, 1), "The time is missing"),
        ("Job,M1,M2\nA,4,3\nB,,\nC,2,5", (2, 1), "no time on any machine"),
        ("5 7 3\n2 6\n8 4 4", (1, 2), "The time is missing"),
        ("Job,A,B\nM1,4,2\nM2,5", (2, 2), "The time is missing"),
        ("Job,M1,M2\nA,4,3\nB,1,5,2", (2, 3), "without a heading"),
        ("Job,M1,M2\nA,4,3\nB,1,5,2\nC,1,1\nD,2,2\nE,3,3", (2, 3), "without a heading"),
        ("Job,M1,M2\nA,4,3\nA,2,5", (2, 0), "Two jobs are named 'A'. Cell A2 is the other"),
        ("Job,M1,M2\nA,4,3\n,2,5", (2, 0), "no name"),
        ("Job,Saw,Saw\nA,4,3", (0, 2), "Two machines are named 'Saw'"),
        ("Job,Saw x0\nA,4", (0, 1), "whole number from 1"),
        ("Job,M1,After\nA,4,Z", (1, 2), "No job is named 'Z'"),
        ("Job,M1,After\nA,4,B\nB,1,A", (1, 2), "A comes after B, which comes after A"),
        ("Job,M1,After\nA,4,A", (1, 2), "A comes after A"),
        ("Job,M1,Qty\nA,4,many", (1, 2), "(job A, quantity)"),
        ("Job,M1,Due\nA,4,5 Jan", (1, 2), "a date with its year"),
        ("Job,M1,Due\nA,4,2027-02-30", (1, 2), "not a day and time that exists"),
        ("Job,M1,Due\nA,4,2027-02-03T10:00Z", (1, 2), "time zone"),
        ("Job,M1,Due\nA,4,25/03/2027\nB,1,03/25/2027", (2, 2), "cannot be day-first"),
        ("Start:,2027-01-04 8:00\nJob,M1,Due\nA,4,14:00", (2, 2), "time of day"),
        ("Job,M1,Lag,M2\nA,-,2,3", (1, 2), "does not visit"),
        ("Job,M1,M2,M3,Lag\nA,1,2,3,4", (0, 4), "Say which machine"),
        ("Job,Route\nP,A5 B", (1, 1), "unclear at 'B'"),
        ("Job,Route\nP,A5 B-2", (1, 1), "negative"),
        ("Job,Route\nP,Saw 1:30", (1, 1), "could be hours"),
        ("Job;Route\nP;M1, M2\nQ;M2, M1", (1, 1), "no times"),
        ("Job,Route,A,B\nP,A > C,1,2", (1, 1), "must name just the machines"),
        ("Job,Step,Machine,Time\nP,1,A,2\nP,1,A,3", (2, 1), "step '1' twice on A"),
        ("Job,Step,Machine,Time\nP,1,A,2\nP,,B,3", (2, 1), "must be a number"),
        ("Job,Machine,Time\nP,A,2\nP,B,", (2, 2), "(job P, machine B): The time is missing"),
        ("Job,Machine,Time\nP,A,2\nP,,4", (2, 2), "no machine"),
        ("Job,Machine,Time,Due\nP,A,2,5\nP,B,3,6", (2, 3), "another row of the same job"),
        ("Job,M1\nA,4\n\nJob,Due\nA,5\nZ,6", (5, 0), "'Z' has no times"),
        ('Job,M1\n"A,4\nB,5', (1, 0), "never closed"),
        ("3 2\n5 2 8\n7 6", (2, 2), "announces 3 jobs and 2 machines"),
        ("3 2\n0 5 1 2\n1 3 0 4", (0, 0), "announces 3 jobs and 2 machines, but 2 rows"),
        ("2 2\n0 5 1 2\n1 3 7 4", (2, 2), "machine's number, from 0 to 1"),
        ("2 2\n0 5 1 2\n1 3", (2, 2), "announces"),
        ("3 2\n5 2 8\n7 x 4", (2, 1), "'x' is not a number"),
        ("3 2\n5 2 8\nx 6 4", (2, 0), "'x' is not a number"),
    ],
)
def test_error_names_the_cell_and_the_cause(text, cell, words):
    with pytest.raises(InputError) as caught:
        reading_of(text)
    assert words in str(caught.value)
    assert caught.value.cell == cell


@pytest.mark.parametrize(
    "text",
    ["", " \n\n", "hello", "Dear all,\nthe plan is below.\n", "Job,M1,M2\n", "# nothing\n", "[[]]"],
)
def test_input_without_times_is_refused(text):
    with pytest.raises(InputError):
        parse(text)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"orientation": "sideways"}, "jobs-in-rows"),
        ({"roles": {"Saw": "tool"}}, "The role of Saw"),
        ({"roles": {"Plane": "due"}}, "no column 'Plane'"),
        ({"sheet": "Week 3"}, "no sheet 'Week 3'"),
        ({"hours": "Mon-Fri 8-16"}, "need a start date"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        parse("Job,Saw\nA,5", **options)


def test_missing_file_and_folder_are_input_errors(tmp_path):
    for path in (tmp_path / "none.csv", tmp_path):
        with pytest.raises(InputError, match="cannot be opened"):
            read(path)
