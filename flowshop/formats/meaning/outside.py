"""Steps that are done outside the shop, as a column gives them: by a time, or by a tick."""

from flowshop.formats.draft import HEADING, Column, Frame
from flowshop.formats.meaning.columns import RawColumn
from flowshop.formats.meaning.survey import Survey, column_of
from flowshop.formats.spelling.names import match_key
from flowshop.formats.spelling.values import (
    FLAGS,
    NOTHING,
    loose_measure,
    spell_number,
    with_unit,
)
from flowshop.model.text import cite

_NAMELESS = "Outside"


def settle_outside_machines(found: Survey) -> None:
    """With a job in each row, such a column is a machine of its own."""
    for column in found.having("outside"):
        column.role = "time" if column.is_numeric else "ignore"
        if column.is_numeric:
            _declare(found, column, {column_of(column)[0].title: HEADING})
            found.remarks.notes.append(
                f"{column.label} is taken as an outside step: "
                "any number of jobs at once, round the clock."
            )


def settle_outside_steps(found: Survey, *, has_quantities: bool) -> None:
    """A time outside is for the whole lot, so beside quantities it goes in as a setup."""
    for column in found.having("outside")[:1]:
        (machine,), (time,) = found.having("machine"), found.having("duration")
        unit = column_of(column)[1]
        ticked = column.holds_flags and not unit and (not column.is_numeric or all(time.cells))
        rows = [
            n
            for n, text in enumerate(column.cells)
            if text not in NOTHING and FLAGS.get(text.lower(), True)
        ]
        names, times = list(machine.cells), list(time.cells)
        setup = (found.having("setup") or [column.derived("setup", [""] * found.height)])[0]
        setups = list(setup.cells)
        for row in rows:
            names[row] = _NAMELESS if names[row] in NOTHING else names[row]
            if ticked:
                continue
            if not (_is_nil(times[row]) and (_is_nil(setups[row]) or not has_quantities)):
                raise found.place(row, column).error(
                    "The step has a time in the shop and one outside. Give each a row of its own."
                )
            length = _without_days(with_unit(column.cells[row], unit))
            times[row], setups[row] = ("0", length) if has_quantities else (length, setups[row])
        outside = {match_key(names[row]) for row in rows}
        for row in sorted(set(range(found.height)) - set(rows)):
            if match_key(names[row]) in outside:
                raise found.place(row, column).error(
                    f"{cite(names[row])} is outside in other rows, but not here."
                )
        machine.rewrite(names)
        time.rewrite(times)
        if setups != setup.cells:
            found.added.append(setup.derived("setup", setups, setup.title))
        machine.absorbed.append(column)
        _declare(found, column, {names[row]: row for row in rows})


def _is_nil(text: str) -> bool:
    found = loose_measure(text)
    return text in NOTHING or (found is not None and found[0] == 0)


def _without_days(text: str) -> str:
    """Outside, a day has 24 hours."""
    found = loose_measure(text)
    return f"{spell_number(found[0] * 24)} h" if found and found[1] == "d" else text


def _declare(found: Survey, column: RawColumn, rows: dict[str, int]) -> None:
    places = [found.place(row, column) for row in rows.values()]
    columns = [Column("Machine", "machine"), Column(column.title, "outside")]
    found.machines.append(
        Frame(columns, [(name, "yes") for name in rows], lambda row, _: places[row])
    )
