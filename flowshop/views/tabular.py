"""A table of text: as HTML, and cut into blocks that fit a page."""

import re
from itertools import pairwise, zip_longest

from flowshop.model.explanation import Table
from flowshop.views.chips import colour_class
from flowshop.views.markup import Markup, tag
from flowshop.views.typeset import columns

_NUMERIC = re.compile(r"[-−+]?[\d.,]+( ?%| s| d| min| h( \d+ min)?)?|[-–]?")


def table_html(table: Table, class_: str = "") -> Markup:
    """The first column heads each row. It scrolls sideways, by keyboard too, where it must."""
    numeric = numeric_columns(table)

    def style(row: int, column: int) -> str | None:
        is_a = {"fs-number": column in numeric, "fs-marked": (row, column) in table.marked}
        return " ".join(name for name in is_a if is_a[name]) or None

    header = (
        tag("th", text, scope="col", class_=style(-1, column)) if text else tag("td")
        for column, text in enumerate(table.header)
    )
    rows = []
    for row, texts in enumerate(table.rows):
        job = table.jobs[row] if row < len(table.jobs) else None
        key = "" if job is None else tag("span", class_=f"fs-key {colour_class(job)}")
        cells = (
            tag("th", tag("div", key, text), scope="row", class_=style(row, 0))
            if column == 0 and text
            else tag("td", text, class_=style(row, column))
            for column, text in enumerate(texts)
        )
        rows.append(tag("tr", *cells, data_job=job))
    whole = tag(
        "table",
        tag("caption", table.caption) if table.caption else "",
        tag("thead", tag("tr", *header)) if table.header else "",
        tag("tbody", *rows),
        class_=f"fs-table {class_}".strip(),
    )
    return scroller(whole, table.caption or "Table")


def scroller(content: Markup, description: str) -> Markup:
    return tag("div", content, class_="fs-scroll", tabindex=0, role="group", aria_label=description)


def numeric_columns(table: Table) -> set[int]:
    """The columns to align at the right. The first holds names, however they look."""
    return {
        column
        for column in range(1, max(map(len, table.rows), default=0))
        if all(_NUMERIC.fullmatch(row[column]) for row in table.rows if column < len(row))
    }


def in_blocks(table: Table, width: int, gap: int, keys: int = 1) -> list[Table]:
    """Tables of about `width` characters, with `gap` to each column. All repeat the `keys`."""
    lines = [table.header, *table.rows]
    widths = [gap + max(map(columns, column)) for column in zip_longest(*lines, fillvalue="")]
    starts, used = [keys], sum(widths[:keys])
    for column in range(keys, len(widths)):
        if column > starts[-1] and used + widths[column] > width + gap:
            starts.append(column)
            used = sum(widths[:keys])
        used += widths[column]
    return [
        Table(
            table.header[:keys] + table.header[start:end],
            tuple(row[:keys] + row[start:end] for row in table.rows),
            jobs=table.jobs,
            caption=table.caption if start == keys else "",
        )
        for start, end in pairwise([*starts, len(widths)])
    ]
