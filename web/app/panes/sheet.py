"""The table on the page: what is drawn of it, where its cursor is, and which cell is at fault."""

from js import document

from flowshop.formats.grid import HEADING
from web.app.dom import Element, by_id, fill
from web.app.markup import sheet as markup
from web.app.state.work import Cell, Work
from web.app.tasks import Timer


class SheetPane:
    """`drawing` is true while cells are replaced, when their events are not the user's doing.

    `editing` is true while the arrow keys move within a cell's text. `tabbed_from` is the column
    that Enter returns to after a run of Tabs. The selection reaches from the cursor to `corner`.
    """

    def __init__(self, work: Work) -> None:
        self.work = work
        self.cursor: Cell = (0, 0)
        self.drawing = self.editing = False
        self.tabbed_from: int | None = None
        self.corner: Cell | None = None
        self._fault: Cell | None = None
        self._widths: list[int] = []
        self._part: markup.Viewport | None = None
        self._timer = Timer()
        self._highlight = document.head.appendChild(document.createElement("style"))

    def hold(self, work: Work) -> None:
        """Take up changed work, which may have fewer cells than the cursor counts on."""
        self.work = work
        self.cursor = self._within(self.cursor)
        self.corner = self.corner and self._within(self.corner)

    def draw(self) -> None:
        self._timer.cancel()
        self._widths = markup.column_widths(self.work)
        self._draw_part(self._part_in_view())
        frame = by_id("sheet")
        by_id("widen").classList.toggle("needed", frame.scrollWidth > frame.clientWidth)

    def draw_soon(self) -> None:
        """Draw once the focus has arrived where it is going."""
        self._timer.set(0, self.draw)

    def follow_scroll(self) -> None:
        drawn, part = self._part, self._part_in_view()
        if drawn is None or part == drawn:
            return
        overlap = max(drawn.rows.start, part.rows.start) < min(drawn.rows.stop, part.rows.stop)
        if overlap and part.columns == drawn.columns:
            self._shift_rows(drawn.rows, part)
        else:
            self._draw_part(part)

    def is_outgrown(self) -> bool:
        """Whether what has been typed calls for other widths than those drawn."""
        return markup.column_widths(self.work) != self._widths

    def rewind(self) -> None:
        self.cursor, self.corner = (0, 0), None
        by_id("sheet").scrollTo(0, 0)

    def go_to(self, cell: Cell) -> None:
        """Bring a cell into view and put the focus on it."""
        cell = self._within(cell)
        self.select_to(None)
        self.reveal(cell)
        if field := self._field(cell):
            field.focus()
            field.select()

    def reveal(self, cell: Cell) -> None:
        """Scroll the cell clear of the header and the first column, which stay in place."""
        frame, (row, column) = by_id("sheet"), self._within(cell)
        if row != HEADING:
            top = row * markup.ROW_HEIGHT
            lowest = top + 2 * markup.ROW_HEIGHT - frame.clientHeight
            frame.scrollTop = min(max(frame.scrollTop, lowest), top)
        if column:
            right = sum(self._widths[: column + 1]) - frame.clientWidth
            frame.scrollLeft = min(max(frame.scrollLeft, right), sum(self._widths[1:column]))
        self.follow_scroll()

    def arrive(self, cell: Cell) -> None:
        """The focus has reached this cell, which becomes the table's one tab stop."""
        self.cursor, self.editing = self._within(cell), False
        self.select_to(None)
        self._place_tab_stop()

    def select_to(self, corner: Cell | None) -> None:
        """None, or the cursor's own cell, selects nothing more."""
        corner = corner and self._within((max(0, corner[0]), corner[1]))
        before, self.corner = self.corner, None if corner == self.cursor else corner
        if before != self.corner:
            self._show_selection()

    @property
    def selection(self) -> tuple[range, range]:
        """Its rows and its columns."""
        corner = self.corner or self.cursor
        top, bottom = sorted((self.cursor[0], corner[0]))
        left, right = sorted((self.cursor[1], corner[1]))
        return range(top, bottom + 1), range(left, right + 1)

    def _show_selection(self) -> None:
        """By one style rule, which is quicker than a class on each cell."""
        rule = ""
        if self.corner and self._part:
            rows, columns = self.selection
            drawn = (row for row in self._part.rows if row in rows)
            lines = ",".join(f'[aria-rowindex="{row + 2}"]' for row in drawn)
            shown = (column for column in (0, *self._part.columns) if column in columns)
            cells = ",".join(f'[aria-colindex="{column + 1}"]' for column in shown)
            rule = f"#sheet tr:is({lines}) > :is({cells}) {{ background: var(--selected) }}"
        self._highlight.textContent = rule

    def mark(self, cell: Cell | None) -> None:
        for field in by_id("sheet").querySelectorAll("[aria-invalid]"):
            field.removeAttribute("aria-invalid")
            field.removeAttribute("aria-describedby")
        self._fault = cell
        if cell and (field := self._field(cell)):
            field.setAttribute("aria-invalid", "true")
            field.setAttribute("aria-describedby", "error")

    def _draw_part(self, part: markup.Viewport) -> None:
        frame, focused = by_id("sheet"), document.activeElement
        had_focus = bool(frame.contains(focused))
        caret = None
        if had_focus and focused.id == markup.cell_id(self.cursor):
            caret = focused.value, focused.selectionStart, focused.selectionEnd
        self._part, self.drawing = part, True
        try:
            fill("sheet", markup.sheet_html(self.work, self._widths, part), always=True)
            field = self._field(self.cursor)
            if had_focus:
                (field or frame).focus(preventScroll=True)
            if had_focus and field:
                kept = caret[1:] if caret and caret[0] == field.value else (0, len(field.value))
                field.setSelectionRange(*kept)
        finally:
            self.drawing = False
        self._restore_marks()

    def _shift_rows(self, drawn: range, part: markup.Viewport) -> None:
        """Scrolling stays smooth, as only the rows that come into reach are made."""
        frame, rows = by_id("sheet"), part.rows
        above, *lines, below = frame.querySelector("tbody").children
        if frame.matches(":focus-within") and self.cursor[0] in set(drawn) - set(rows):
            frame.focus(preventScroll=True)
        for row, line in zip(drawn, lines, strict=True):
            if row not in rows:
                line.remove()
        rising, sinking = range(rows.start, drawn.start), range(drawn.stop, rows.stop)
        above.insertAdjacentHTML("afterend", markup.rows_html(self.work, rising, part.columns))
        below.insertAdjacentHTML("beforebegin", markup.rows_html(self.work, sinking, part.columns))
        for spacer, hidden in ((above, rows.start), (below, len(self.work.grid.rows) - rows.stop)):
            spacer.firstChild.style.height = f"{hidden * markup.ROW_HEIGHT}px"
        self._part = part
        self._restore_marks()

    def _restore_marks(self) -> None:
        """Cells that are newly drawn have none."""
        self._place_tab_stop()
        self._show_selection()
        self.mark(self._fault)

    def _place_tab_stop(self) -> None:
        frame = by_id("sheet")
        for field in frame.querySelectorAll("input[tabindex='0']"):
            field.tabIndex = -1
        (self._field(self.cursor) or frame.querySelector("input")).tabIndex = 0

    def _part_in_view(self) -> markup.Viewport:
        frame = by_id("sheet")
        return markup.part_in_view(
            self.work, self._widths, frame.scrollTop, frame.scrollLeft, frame.clientWidth
        )

    def _within(self, cell: Cell) -> Cell:
        grid = self.work.grid
        row = min(max(cell[0], HEADING), len(grid.rows) - 1)
        return row, min(max(cell[1], 0), len(grid.columns) - 1)

    def _field(self, cell: Cell) -> Element:
        return by_id(markup.cell_id(cell))
