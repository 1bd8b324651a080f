"""Every cell is used, carried along as a note, or named as left out."""

import re

import pytest

from flowshop import InputError
from flowshop.formats import Options
from flowshop.formats.account import Remarks
from flowshop.formats.sheet import Region, Sheet
from flowshop.formats.sources import interpret_cells, interpret_text
from flowshop.model.shorthand import flow_shop
from tests.formats import test_everyday_tables
from tests.formats.cases import EVERYDAY
from tests.formats.kinds import EACH_PASTE, EACH_TABLE
from tests.formats.test_benchmark_layouts import ASSEMBLY, FJS, SETUPS
from tests.formats.test_layouts import EACH

TEXTS = [
    *(text for text, _ in (*EACH, *EACH_TABLE, *EACH_PASTE)),
    *(text for texts in test_everyday_tables.CASES.values() for text in texts),
    *(case["text"] for case in EVERYDAY if case["case"] != "a quantity that is no number"),
    *(ASSEMBLY, FJS, SETUPS),
]
# Not the digits of a name such as M1, of a time of day, or of markup and a type's declaration.
NUMBER = re.compile(r"(?<![\w:])(?<!rowspan=)\d+(?![\w:])(?![][\d.,]*(?: of int: \w+)? =)")


def left_out(reading, row, column):
    return any(row in rows and column in columns for rows, columns in reading.left_out)


def is_accounted_for(before, text):
    """Whether the text, in which one number has changed, is read otherwise or says why not."""
    try:
        after = interpret_text(text)
    except InputError:
        return True
    if (after.shop, after.doubts, after.left_out) != (before.shop, before.doubts, before.left_out):
        return True
    changed = [
        (row, column)
        for row, (old, new) in enumerate(zip(before.cells, after.cells, strict=True))
        for column, (a, b) in enumerate(zip(old, new, strict=True))
        if a != b
    ]
    if not changed:  # It stands in no cell.
        return bool(
            re.search("comments in|the code in|the values of", before.summary + str(before.notes))
        )
    # The number of a step, or in a heading such as "Time 2", only tells it from the others.
    steps = {use.index for use in before.columns if use.role == "step"}
    return all(
        left_out(before, row, column) or column in steps or before.cells[row][0] == "Job"
        for row, column in changed
    )


@pytest.mark.parametrize("text", TEXTS)
def test_changing_any_number_changes_the_shop_or_its_place_is_named(text):
    before = interpret_text(text)
    for number in NUMBER.finditer(text):
        changed = f"{text[: number.start()]}{int(number[0]) + 7}{text[number.end() :]}"
        assert is_accounted_for(before, changed), changed


@pytest.mark.parametrize("text", [text for text, _ in EACH_TABLE])
def test_a_stray_cell_anywhere_below_is_never_lost_in_silence(text):
    cells = interpret_text(text).cells
    for column in range(max(map(len, cells)) + 1):
        stray = [*cells, [], [], [*[""] * column, "see page 4711"]]
        try:
            reading = interpret_cells(stray)
        except InputError:
            continue
        assert left_out(reading, len(stray) - 1, column)
        assert "4711" in " ".join(reading.notes)


def test_what_a_layout_forgets_is_named():
    sheet = Sheet([["a", "b", "c"], ["1", "2", "3"], [], ["# why"], [], ["4", "5"]])
    remarks = Remarks(Options())
    remarks.use(Region(sheet, [0, 1], [0, 2]))
    reading = remarks.reading(flow_shop([[1]]), [sheet])
    assert reading.notes == ("Not used: row 6 ('4 5') and column B in rows 1 and 2 ('b').",)
    assert reading.summary == "comments in line 4 passed over."
    assert [left_out(reading, 1, column) for column in range(3)] == [False, True, False]
