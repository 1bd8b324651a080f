"""Tells each file's format from its content, and takes it through the stages to a shop."""

import re
from collections.abc import Sequence
from dataclasses import replace

from flowshop.formats.account import Remarks
from flowshop.formats.benchmarks.lekin import is_lekin, read_lekin
from flowshop.formats.benchmarks.lisa import is_lisa, read_lisa
from flowshop.formats.building.jobs import under_rules
from flowshop.formats.building.settings import calendar_of, calendar_settings, unit_of
from flowshop.formats.building.shop import build_shop
from flowshop.formats.cells.splitting import is_html, split_sheets
from flowshop.formats.draft import Draft, Found
from flowshop.formats.files.decoding import decode
from flowshop.formats.limits import MAX_BYTES, MAX_CELLS, check_limit
from flowshop.formats.phrases import size_of
from flowshop.formats.problem_json import is_problem, load_problem
from flowshop.formats.reading import RECORD_SHEET, Options, Reading, Source
from flowshop.formats.review import reviewed_problem, reviewed_table
from flowshop.formats.sheet import Cells, Sheet, stacked
from flowshop.model.collector import collector_paused
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop
from flowshop.model.text import cite

_Content = str | dict[str, Cells]
"""A file's text, or a workbook's sheets."""

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def interpret(sources: Sequence[Source], options: Options | None = None) -> Reading:
    """The shop in these files, and how it was read."""
    remarks = Remarks(options or Options())
    return _interpret(_contents(sources, remarks), remarks)


def interpret_text(text: str, options: Options | None = None) -> Reading:
    """Like `interpret`, for pasted text in any format."""
    check_limit(len(text), MAX_BYTES, "bytes")
    return _interpret(
        [("the text", _unfenced(text.lstrip("\ufeff")))], Remarks(options or Options())
    )


def interpret_cells(cells: Cells, options: Options | None = None) -> Reading:
    """Like `interpret`, for the cells of a table. An error's `cell` points into `cells`."""
    return _read_sheets([Sheet(cells)], Remarks(options or Options()))


def cells_of(sources: Sequence[Source], options: Options | None = None) -> Cells | None:
    """The cells that an error's `cell` points into, or None if the files are not tables.

    Several sheets or files stand one below the other, each under its name.
    """
    try:
        contents = _contents(sources, Remarks(options or Options()))
        sheets = (name for _, each in contents if not isinstance(each, str) for name in each)
        if RECORD_SHEET in sheets or any(_kind(text) for _, text in contents):
            return None
        return stacked(_sheets(contents))
    except InputError:
        return None


def _contents(sources: Sequence[Source], remarks: Remarks) -> list[tuple[str, _Content]]:
    if not sources:
        raise InputError("There is no file to read.")
    check_limit(sum(len(source.data) for source in sources), MAX_BYTES, "bytes")
    contents: list[tuple[str, _Content]] = []
    for source in sources:
        if source.data.startswith(_WORKBOOKS):
            from flowshop.formats.files.workbook import read_workbook

            contents.append((source.name, read_workbook(source, remarks)))
        else:
            contents.append((source.name, _unfenced(decode(source, remarks))))
    return contents


def _unfenced(text: str) -> str:
    """Text copied from a chat or a README, with blank lines in place of its code fence."""
    return re.sub(r"(?m)^```\w*+[ \t]*+(?=\r?$)", "", text) if "```" in text else text


def _kind(content: _Content) -> str | None:
    """The format in words, unless it is a table."""
    if not isinstance(content, str) or is_html(content):
        return None
    if is_problem(content):
        return "a problem file"
    if is_lekin(content):
        return "LEKIN files"
    return "a LiSA file" if is_lisa(content) else None


@collector_paused()
def _interpret(contents: list[tuple[str, _Content]], remarks: Remarks) -> Reading:
    for name, content in contents:
        if not isinstance(content, str) and RECORD_SHEET in content:
            return _returning(name, content, remarks, is_alone=len(contents) == 1)
    kinds = [_kind(content) for _, content in contents]
    if not any(kinds):
        return _read_sheets(_sheets(contents), remarks)
    texts = {name: text for name, text in contents if isinstance(text, str)}
    if len(contents) > 1 and set(kinds) != {"LEKIN files"}:
        raise _mixed_files([name for name, _ in contents], kinds)
    if kinds[0] == "LEKIN files":
        shop = read_lekin(texts, remarks)
    else:
        (text,) = texts.values()
        shop = read_lisa(text, remarks) if kinds[0] == "a LiSA file" else load_problem(text)
    shop = reviewed_problem(_under_options(shop, remarks.options), remarks)
    remarks.summary.insert(0, f"{size_of(shop)}, from {kinds[0]}")
    return remarks.reading(shop, [])


def _mixed_files(names: list[str], kinds: list[str | None]) -> InputError:
    name, kind = next((name, kind) for name, kind in zip(names, kinds, strict=True) if kind)
    if kind != "LEKIN files":
        return InputError(f"{name} is a whole problem in {kind}, so open it without the others.")
    other = next(other for other, its in zip(names, kinds, strict=True) if its != kind)
    return InputError(f"{other} lists no LEKIN jobs or workcenters, so it cannot go with {name}.")


def _returning(name: str, sheets: dict[str, Cells], remarks: Remarks, *, is_alone: bool) -> Reading:
    from flowshop.formats.returning import read_returning

    if not is_alone:
        raise InputError(f"{name} holds a whole shop with its plan, so open it without the others.")
    reading = read_returning(sheets.pop(RECORD_SHEET), sheets, remarks)
    return replace(reading, shop=_under_options(reading.shop, remarks.options))


def _under_options(shop: Shop, options: Options) -> Shop:
    """A whole problem under the options' unit, calendar and rules."""
    own = calendar_settings(shop)
    if (settings := own.under(options)) == own:
        return shop
    return replace(
        shop,
        jobs=tuple(under_rules(job, settings) for job in shop.jobs),
        unit=unit_of(settings),
        calendar=calendar_of(settings, settings.proven_order(), options),
    )


def _sheets(contents: list[tuple[str, _Content]]) -> list[Sheet]:
    sheets = []
    for file, content in contents:
        if isinstance(content, str):
            found = split_sheets(content)
        else:
            found = [
                Sheet(cells, title, f"sheet {cite(title)}", separator=None)
                for title, cells in content.items()
            ]
        for sheet in found:
            origins = [sheet.origin] if sheet.name else []
            origins += [cite(file)] if contents[1:] or not sheet.name else []
            name = sheet.name or file.rpartition(".")[0] or file
            sheets.append(replace(sheet, name=name, origin=" in ".join(filter(None, origins))))
    while len(sheets) > 1 and not sheets[-1].cells:
        sheets.pop()
    if len(sheets) == 1:
        return [replace(sheets[0], origin="")]
    offset = 1
    for index, sheet in enumerate(sheets):
        sheets[index] = replace(sheet, offset=offset)
        offset += len(sheet.cells) + 2
    return sheets


def _read_sheets(sheets: Sequence[Sheet], remarks: Remarks) -> Reading:
    # These are most of the package, and the page's start needs none of them.
    from flowshop.formats.meaning.assumptions import completed

    check_limit(sum(len(row) or 1 for sheet in sheets for row in sheet.cells), MAX_CELLS, "cells")
    found = _find(sheets, remarks)
    if isinstance(found.content, Draft):
        shop = build_shop(completed(found.content, found.sheet, remarks), remarks.options)
    else:
        shop = _under_options(found.content, remarks.options)
    shop = reviewed_table(shop, remarks)
    remarks.summary[:0] = [size_of(shop, found.where), *found.layout]
    return remarks.reading(shop, sheets, cells=stacked(sheets), **found.details)


def _find(sheets: Sequence[Sheet], remarks: Remarks) -> Found:
    from flowshop.formats.benchmarks.flexible import read_flexible
    from flowshop.formats.benchmarks.instances import find_instances
    from flowshop.formats.benchmarks.job_blocks import read_job_blocks
    from flowshop.formats.benchmarks.matrices import read_instance
    from flowshop.formats.meaning.reader import read_tables

    if len(sheets) == 1 and not sheets[0].from_code and remarks.options.header is not False:
        if found := read_flexible(sheets[0], remarks) or read_job_blocks(sheets[0], remarks):
            return found
        if instances := find_instances(sheets[0]):
            return read_instance(sheets[0], instances, remarks)
    return read_tables(sheets, remarks)
