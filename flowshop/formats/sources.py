"""Tells each file's format from its content, and hands it to the reader for that format."""

from collections.abc import Sequence

from flowshop.formats.building import build_shop
from flowshop.formats.decoding import decode
from flowshop.formats.frame import Column, Frame
from flowshop.formats.instances import find_instances, instance_frame
from flowshop.formats.phrases import size_of
from flowshop.formats.problem_json import load_problem
from flowshop.formats.reading import Options, Reading, Remarks, Source
from flowshop.formats.settings import Settings
from flowshop.formats.splitting import split_cells
from flowshop.formats.table import Cells, Sheet
from flowshop.formats.vocabulary import meaning


def interpret(sources: Sequence[Source], options: Options | None = None) -> Reading:
    """The shop in these files, and how it was read."""
    return interpret_text(decode(sources[0], Remarks(options or Options())), options)


def interpret_text(text: str, options: Options | None = None) -> Reading:
    """Like `interpret`, for pasted text in any format."""
    if text.lstrip().startswith("{"):
        shop = load_problem(text)
        return Reading(shop, size_of(shop) + ".")
    return interpret_cells(split_cells(text), options)


def interpret_cells(cells: Cells, options: Options | None = None) -> Reading:
    """Like `interpret`, for the cells of a table. An error's `cell` points into `cells`."""
    sheet, remarks = Sheet(cells), Remarks(options or Options())
    if found := find_instances(sheet):
        frame = instance_frame(sheet, found[0], remarks)[0]
    else:
        known = ("route", "after", "lag", "release", "due", "weight", "quantity", "family")
        roles = ["job", *(meaning(t) if meaning(t) in known else "time" for t in cells[0][1:])]
        columns = [Column(t, r) for t, r in zip(cells[0], roles)]
        frame = Frame(columns, cells[1:], lambda r, c: sheet.place(r + 1, c))
    shop = build_shop(frame, Settings())
    return Reading(shop, size_of(shop) + ".", cells=cells)


def cells_of(sources: Sequence[Source], options: Options | None = None) -> Cells | None:
    """The cells that an error's `cell` points into, or None if the files are not tables."""
    return split_cells(decode(sources[0], Remarks(options or Options())))
