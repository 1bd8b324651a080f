import pytest

from flowshop.formats import Source
from flowshop.formats.sources import interpret
from flowshop.model.errors import InputError
from tests.formats.described import reading_of

JOBS = "Job,Colour,Saw,Paint\nA,red,5,7\nB,blue,2,6\n"
MATRIX = ",red,blue\nred,0,4\nblue,9,0\n"


def changeovers(shop):
    a, b = shop.jobs
    return [(machine.changeover(a, b), machine.changeover(b, a)) for machine in shop.machines]


@pytest.mark.parametrize(
    ("below", "saw", "paint"),
    [
        ("\n" + MATRIX, (4, 9), (4, 9)),
        ("\nChangeovers\n" + MATRIX, (4, 9), (4, 9)),
        ("Changeovers on Paint\n" + MATRIX, (0, 0), (4, 9)),
        ("\nPaint setup times\n\n" + MATRIX.upper(), (0, 0), (4, 9)),
        ("\nRüstzeiten: Paint\n" + MATRIX, (0, 0), (4, 9)),
        ("\nPaint" + MATRIX, (0, 0), (4, 9)),
        ("Setup Paint" + MATRIX, (0, 0), (4, 9)),
        ("\nFrom/To,B,A\nA,4,x\nB,-,9\n", (4, 9), (4, 9)),
        ("\nTo\\From,A,B\nA,0,9\nB,4,0\n", (4, 9), (4, 9)),
        ("\nFrom,To,Time\nred,blue,4\n", (4, 0), (4, 0)),
        ("\nMachine,From,To,Setup\nSaw,A,B,1\nPaint,B,A,2\n", (1, 0), (0, 2)),
        (f"\nChangeovers\n{MATRIX}\nChangeovers on Saw\n,red,blue\nred,0,1\n", (1, 9), (4, 9)),
        (f"\nSaw\n{MATRIX}\nPaint\n{MATRIX.replace('4', '5')}", (4, 9), (5, 9)),
    ],
)
def test_a_block_below_the_table(below, saw, paint):
    assert changeovers(reading_of(JOBS + below).shop) == [saw, paint]


def test_a_file_of_its_own_names_its_machine():
    files = [Source("setups_paint.csv", MATRIX.encode()), Source("jobs.csv", JOBS.encode())]
    reading = interpret(files)
    assert changeovers(reading.shop) == [(0, 0), (4, 9)]
    assert "changeovers on Paint" in reading.summary


def test_its_unit_is_converted():
    text = JOBS.replace("Paint", "Paint (h)") + "\nChangeovers (min)\n" + MATRIX.replace("4", "30")
    assert changeovers(reading_of(text).shop)[0][0] == 0.5


def test_a_family_that_the_matrix_lacks_is_noted():
    reading = reading_of(JOBS + "C,green,1,1\n\n" + MATRIX)
    assert "No changeovers are listed for 'green'" in reading.notes[0]


@pytest.mark.parametrize(
    ("below", "words"),
    [
        ("Changeovers on Oven\n" + MATRIX, "No machine is named 'Oven'"),
        ("Changeovers\n,A,Z\nA,0,1\nZ,1,0", "No job or family is named 'Z'"),
        (MATRIX.replace("9", "-9"), "Cell B7 (changeovers): '-9' is negative"),
        ("Changeovers\n,red,blue\nred,0\nblue,9,0", "A changeover is missing"),
        ("Changeovers\n0,4\n9,0", "No job or family is named"),
        (f"{MATRIX}\nChangeovers\n{MATRIX.replace('4', '5')}", "has two changeovers"),
    ],
)
def test_errors(below, words):
    with pytest.raises(InputError) as caught:
        reading_of(f"{JOBS}\n{below}")
    assert words in str(caught.value)
