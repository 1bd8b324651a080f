"""How a table was read, with the means to read it otherwise."""

from collections.abc import Sequence

from flowshop.formats import ColumnUse, Options, Reading, Role
from flowshop.formats.fields import DETAILS
from flowshop.formats.phrases import column_letter
from flowshop.views.markup import Markup, join, tag
from web.app.markup.controls import button, field, flag, row, select
from web.app.markup.questions import doubts_html
from web.app.state.continuing import is_continued
from web.app.state.work import Work

_MOST_ROLES = 100
_ROLES: dict[Role, str] = {
    "job": "Job name",
    "time": "Times on this machine",
    "route": "Route",
    "machine": "Machine of a step",
    "duration": "Time of a step",
    "step": "Step number",
    **{role: field.title for role, field in DETAILS.items()},
    "options": "Machines to choose from",
    "outside": "Outside step",
    "status": "Status: done or running",
    "rank": "Priority, with 1 the most urgent",
    "ignore": "Not used",
}
_HEADERS = {"": "Work it out", "yes": "Yes", "no": "No"}


def reading_html(work: Work, *, unfolded: bool) -> Markup:
    """`unfolded` keeps the columns' roles open from one reading to the next."""
    if work.draft:
        parts = _unread(work, work.draft, unfolded)
    elif work.origin and work.origin.reading:
        lead = "How it was read: " if work.is_as_read else "As read, before your changes: "
        parts = _read(work.origin.reading, lead, bool(work.origin.earlier), unfolded)
    else:
        return Markup()
    return tag("div", parts, class_="reading", role="group", aria_label="How it was read")


def _read(reading: Reading, lead: str, earlier_settings: bool, unfolded: bool) -> Markup:
    options = reading.options
    return join(
        [
            tag("p", tag("b", lead), reading.summary),
            tag("ul", *(tag("li", note) for note in reading.notes)) if reading.notes else "",
            doubts_html(reading.offers, "reading.take_offer"),
            _choice("Sheet", "sheet", reading.sheets, options.sheet),
            _choice("Instance", "instance", reading.instances, options.instance),
            row(
                button("Looks right", "reading.accept"),
                _flip(options) if options.orientation else "",
                button("Keep my earlier settings", "reading.keep") if earlier_settings else "",
                button("Keep nothing", "reading.start_afresh") if is_continued(reading) else "",
            ),
            _roles([(use, use.role) for use in reading.columns], options, unfolded),
        ]
    )


def _unread(work: Work, options: Options, unfolded: bool) -> Markup:
    flipped = options.orientation == "machines-in-rows"
    count = min(len(work.grid.rows if flipped else work.grid.columns), _MOST_ROLES)
    uses = [
        ColumnUse(k, f"Row {k + 1}" if flipped else f"Column {column_letter(k)}", "ignore")
        for k in range(count)
    ]
    return join(
        [
            tag(
                "p", tag("b", "Your table as it came. "), "It is tidied once its faults are mended."
            ),
            row(_flip(options)),
            _roles([(use, options.roles.get(use.key, "")) for use in uses], options, unfolded),
        ]
    )


def _flip(options: Options) -> Markup:
    if options.orientation == "machines-in-rows":
        return button("Flip: jobs are in rows", "reading.flip", id="flip")
    return button("Flip: machines are in rows", "reading.flip", id="flip")


def _choice(label: str, option: str, names: Sequence[str], chosen: str | int | None) -> Markup:
    if len(names) < 2:
        return Markup()
    name = names[chosen - 1] if isinstance(chosen, int) else chosen or ""
    choices = ({} if name in names else {"": "As found"}) | {each: each for each in names}
    return field(label, select("reading.choose", choices, name, data_value=option))


def _roles(uses: Sequence[tuple[ColumnUse, str]], options: Options, unfolded: bool) -> Markup:
    if not uses:
        return Markup()
    header = {None: "", True: "yes", False: "no"}[options.header]
    lines = [field("Has a header", select("reading.header", _HEADERS, header))]
    for use, role in uses[:_MOST_ROLES]:
        choices = ({} if role else {"": "Work it out"}) | {str(k): v for k, v in _ROLES.items()}
        control = select("reading.role", choices, role, data_value=use.key)
        lines.append(field(use.title or f"Column {use.index + 1}", control))
    summary = tag("summary", "Change what a column holds")
    return tag("details", summary, tag("div", *lines, class_="roles"), open=flag(unfolded))
