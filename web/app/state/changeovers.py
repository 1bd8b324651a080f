"""The changeover setting, which is text, as matrices that can be edited cell by cell."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from flowshop.formats.building.changeovers import matrices_in
from flowshop.formats.sheet import join_cells
from flowshop.formats.spelling.names import FIRST, quote, read_name, spell_name, split_list
from flowshop.formats.spelling.vocabulary import CHANGEOVER_CORNER, changeover_columns

_NONE = "-"


@dataclass(frozen=True)
class Matrix:
    title: str
    rows: list[list[str]]


def read_matrices(text: str) -> list[Matrix]:
    return [Matrix(table.title, table.rows) for table in matrices_in(text)] if text.strip() else []


def spell_matrices(matrices: Iterable[Matrix]) -> str:
    return "\n".join(
        join_cells([[matrix.title], *matrix.rows] if matrix.title else matrix.rows)
        for matrix in matrices
    )


def with_matrix(text: str, kind: str, machine: str, names: Sequence[str]) -> str:
    """One more matrix, of zeros. `kind` is "Job", "Family" or "First"; no machine is all."""
    where = machine if machine.isalnum() and machine.lower() != "all" else quote(machine)
    labels = list(map(spell_name, names))
    befores = [FIRST] if kind == "First" else labels
    rows = [[CHANGEOVER_CORNER, *labels], *([label, *["0"] * len(labels)] for label in befores)]
    title = f"{kind} changeovers" + (f" on {where}" if machine else "")
    return spell_matrices([*read_matrices(text), Matrix(title, rows)])


def without_matrix(text: str, index: int) -> str:
    return spell_matrices(m for k, m in enumerate(read_matrices(text)) if k != index)


def with_times(text: str, index: int, cell: tuple[int, int], block: list[list[str]]) -> str:
    """The block written into a matrix from this cell on. Raises IndexError if it does not fit."""
    matrices = read_matrices(text)
    for row, times in enumerate(block, cell[0]):
        for column, time in enumerate(times, cell[1]):
            matrices[index].rows[row][column] = time.strip() or _NONE
    return spell_matrices(matrices)


def with_job_renamed(text: str, old: str, new: str | None) -> str:
    """The job's label changed in each matrix between jobs, or its times removed for None."""

    def relabelled(matrix: Matrix) -> Matrix:
        if matrix.title.lower().startswith("famil"):
            return matrix
        listed = changeover_columns(matrix.rows[0])
        sides = (listed["from"], listed["to"]) if listed else (0,)
        rows: list[list[str | None]] = [
            [
                new
                if label != FIRST
                and read_name(label) == old
                and (k in sides if number else k and not listed)
                else label
                for k, label in enumerate(row)
            ]
            for number, row in enumerate(matrix.rows)
        ]
        gone = {k for k, label in enumerate(rows[0]) if label is None}
        kept = [rows[0], *(row for row in rows[1:] if None not in row)]
        return replace(
            matrix, rows=[[c or "" for k, c in enumerate(row) if k not in gone] for row in kept]
        )

    matrices = read_matrices(text)
    changed = list(map(relabelled, matrices))
    return (
        text
        if changed == matrices
        else spell_matrices(m for m in changed if m.rows[1:] and m.rows[0][1:])
    )


def without_machine(text: str, name: str) -> str:
    """The matrices, but for those that are on this machine alone."""
    matrices = read_matrices(text)
    kept = []
    for matrix in matrices:
        opening, on, listed = matrix.title.partition(" on ")
        others = [item for item in split_list(listed) if read_name(item) != name]
        if others == split_list(listed):
            kept.append(matrix)
        elif others:
            kept.append(replace(matrix, title=opening + on + ", ".join(others)))
    return text if kept == matrices else spell_matrices(kept)


def with_machine_renamed(text: str, old: str, new: str) -> str:
    named = re.compile(rf'(?:(?<= on )|(?<=, ))("?){re.escape(old)}\1(?=,|$)')
    matrices = read_matrices(text)
    spelt = new if new.isalnum() else quote(new)
    changed = [replace(m, title=named.sub(lambda _: spelt, m.title)) for m in matrices]
    return text if changed == matrices else spell_matrices(changed)
