"""What the arrow keys mean in the table, for the cursor and for a range alike."""

from web.app.dom import Element
from web.app.page import Page

_PAGE = 15
STEPS = {
    "ArrowUp": (-1, 0),
    "ArrowDown": (1, 0),
    "ArrowLeft": (0, -1),
    "ArrowRight": (0, 1),
    "PageUp": (-_PAGE, 0),
    "PageDown": (_PAGE, 0),
}
FAR = 10**9


def leaves_text(page: Page, field: Element, direction: int) -> bool:
    """Left and right change cell when all of it is selected, or the caret is at that end."""
    start, end = field.selectionStart, field.selectionEnd
    length = len(field.value.encode("utf-16-le", "surrogatepass")) // 2
    at_edge = start == end == (length if direction > 0 else 0)
    return not page.sheet.editing and (at_edge or (start, end) == (0, length))
