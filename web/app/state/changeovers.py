"""The changeover setting, which is text, as matrices that can be edited cell by cell."""

import re
from collections.abc import Container, Iterable, Sequence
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
    matrices = read_matrices(text)
    changed = [_relabelled(matrix, old, new) for matrix in matrices]
    if changed == matrices:
        return text
    return spell_matrices(each for each in changed if len(each.rows) > 1 and len(each.rows[0]) > 1)


def _relabelled(matrix: Matrix, old: str, new: str | None) -> Matrix:
    if matrix.title.lower().startswith("famil"):
        return matrix
    header, *lines = matrix.rows
    # A list of pairs names its jobs in two columns; a square, in its header and its first column.
    pairs = changeover_columns(header)
    in_header = range(0) if pairs else range(1, len(header))
    in_lines = (pairs["from"], pairs["to"]) if pairs else (0,)

    def naming(row: list[str], places: Container[int]) -> set[int]:
        labels = ((k, label) for k, label in enumerate(row) if k in places and label != FIRST)
        return {k for k, label in labels if read_name(label) == old}

    def renamed(row: list[str], places: Container[int], name: str) -> list[str]:
        found = naming(row, places)
        return [name if k in found else label for k, label in enumerate(row)]

    if new is None:
        gone = naming(header, in_header)
        kept = [header, *(line for line in lines if not naming(line, in_lines))]
        rows = [[cell for k, cell in enumerate(row) if k not in gone] for row in kept]
    else:
        rows = [renamed(header, in_header, new), *(renamed(line, in_lines, new) for line in lines)]
    return replace(matrix, rows=rows)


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
