"""Tells each file's format from its content, and hands it to the reader for that format."""

import re
from collections.abc import Sequence
from dataclasses import replace

from flowshop.formats.benchmarks.flexible import read_flexible
from flowshop.formats.benchmarks.instances import (
    OPEN_SHOP,
    Instance,
    find_instances,
    instance_frame,
    take_changeovers,
)
from flowshop.formats.benchmarks.lekin import is_lekin, read_lekin
from flowshop.formats.benchmarks.lisa import is_lisa, read_lisa
from flowshop.formats.building.settings import (
    calendar_of,
    calendar_settings,
    unit_of,
)
from flowshop.formats.cells.splitting import split_text
from flowshop.formats.draft import Settings
from flowshop.formats.files.decoding import decode
from flowshop.formats.limits import MAX_BYTES, MAX_CELLS, check_limit
from flowshop.formats.meaning.assumptions import complete_shop, with_options
from flowshop.formats.phrases import choose, size_of
from flowshop.formats.problem_json import load_problem
from flowshop.formats.reading import Options, Reading, Remarks, Source
from flowshop.formats.sheet import Cells, Sheet
from flowshop.model.collector import collector_paused
from flowshop.model.errors import InputError
from flowshop.model.shop import Shop
from flowshop.model.text import cite

_Content = str | dict[str, Cells]
"""A file's text, or a workbook's sheets."""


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
        return None if any(_kind(text) for _, text in contents) else _stacked(_sheets(contents))
    except InputError:
        return None


def _contents(sources: Sequence[Source], remarks: Remarks) -> list[tuple[str, _Content]]:
    if not sources:
        raise InputError("There is no file to read.")
    check_limit(sum(len(source.data) for source in sources), MAX_BYTES, "bytes")
    contents: list[tuple[str, _Content]] = []
    for source in sources:
        if source.data.startswith(b"PK\x03\x04"):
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
    if not isinstance(content, str):
        return None
    if re.match(r"\s*+\{(?!\w+\})", content):
        return "a problem file"
    return "LEKIN files" if is_lekin(content) else "a LiSA file" if is_lisa(content) else None


@collector_paused()
def _interpret(contents: list[tuple[str, _Content]], remarks: Remarks) -> Reading:
    kinds = [_kind(content) for _, content in contents]
    if not any(kinds):
        return _read_sheets(_sheets(contents), remarks)
    texts = {name: text for name, text in contents if isinstance(text, str)}
    if len(contents) > 1 and set(kinds) != {"LEKIN files"}:
        name, kind = next((name, k) for (name, _), k in zip(contents, kinds, strict=True) if k)
        raise InputError(f"{name} is a whole problem in {kind}, so open it without the others.")
    if kinds[0] == "LEKIN files":
        shop = read_lekin(texts, remarks)
    else:
        (text,) = texts.values()
        shop = read_lisa(text, remarks) if kinds[0] == "a LiSA file" else load_problem(text)
    remarks.summary.append(f"{size_of(shop)}, from {kinds[0]}")
    return remarks.reading(_with_options(shop, remarks.options))


def _with_options(shop: Shop, options: Options) -> Shop:
    """A whole problem under the unit, start and hours of the options."""
    if not (options.unit or options.start or options.hours or options.holidays):
        return shop
    settings = with_options(calendar_settings(shop), options)
    calendar = calendar_of(settings, settings.proven_order(), options)
    return replace(shop, unit=unit_of(settings), calendar=calendar)


def _sheets(contents: list[tuple[str, _Content]]) -> list[Sheet]:
    sheets = []
    for name, content in contents:
        if isinstance(content, str):
            cells, separator = split_text(content)
            title = name.rpartition(".")[0] or name
            sheets.append(Sheet(cells, title, cite(name), separator=separator))
        else:
            file = f" in {cite(name)}" if len(contents) > 1 else ""
            sheets += [
                Sheet(cells, title, f"sheet {cite(title)}{file}", separator=None)
                for title, cells in content.items()
            ]
    while len(sheets) > 1 and not sheets[-1].cells:
        sheets.pop()
    if len(sheets) == 1:
        return [replace(sheets[0], origin="")]
    offset = 1
    for index, sheet in enumerate(sheets):
        sheets[index] = replace(sheet, offset=offset)
        offset += len(sheet.cells) + 2
    return sheets


def _stacked(sheets: Sequence[Sheet]) -> Cells:
    if len(sheets) == 1:
        return sheets[0].cells
    return [row for sheet in sheets for row in ([sheet.name], *sheet.cells, [])][:-1]


def _read_sheets(sheets: Sequence[Sheet], remarks: Remarks) -> Reading:
    check_limit(sum(len(row) or 1 for sheet in sheets for row in sheet.cells), MAX_CELLS, "cells")
    sized = len(sheets) == 1 and remarks.options.header is not False
    if sized and (flexible := read_flexible(sheets[0])):
        shop, layout = flexible
        remarks.summary += [size_of(shop), layout]
        reading = remarks.reading(_with_options(shop, remarks.options))
    elif sized and (instances := find_instances(sheets[0])):
        reading = _read_instance(sheets[0], instances, remarks)
    else:
        # Most of this package, which the page's start does not need.
        from flowshop.formats.meaning.reader import read_tables

        reading = read_tables(sheets, remarks)
    return replace(reading, cells=_stacked(sheets))


def _read_instance(sheet: Sheet, instances: list[Instance], remarks: Remarks) -> Reading:
    options = remarks.options
    names = tuple(instance.name for instance in instances)
    instance = instances[choose(names, options.instance, "instance")]
    matrices = take_changeovers(sheet, instance)
    frame, layout, orientation = instance_frame(sheet, instance, remarks)
    shop = complete_shop(frame, Settings(), remarks, matrices, sheet.separator)
    if layout == OPEN_SHOP:
        shop = replace(shop, jobs=tuple(replace(job, any_route=True) for job in shop.jobs))
    remarks.summary[:0] = [size_of(shop), layout]
    options = replace(options, orientation=orientation)
    if len(names) == 1:
        return remarks.reading(shop, options=options)
    remarks.summary.append(f"instance {instance.name} of {len(names)}")
    if options.instance is None:
        remarks.notes.append(
            f"The file holds {len(names)} instances, {names[0]} to {names[-1]}, and the first is "
            "taken. Choose another by its name or number with the option instance."
        )
    return remarks.reading(shop, instances=names, options=replace(options, instance=instance.name))
