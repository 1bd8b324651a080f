"""The settings."""

from flowshop.model.errors import InputError
from flowshop.model.machine import MAX_COUNT
from flowshop.run import METHODS
from flowshop.views.markup import Markup, join, tag
from web.app.markup.controls import button, field, hint, input_, row, select
from web.app.markup.machine_tables import MOST_MACHINES
from web.app.markup.setting_fields import choice_setting, group, text_setting, tick_setting
from web.app.markup.shop_rules import rules_html
from web.app.markup.work import GOALS
from web.app.state.changeovers import Matrix, read_matrices
from web.app.state.machines import machine_counts
from web.app.state.work import MAX_SECONDS, Work

MOST_LABELS = 30
_UNITS = {"": "None", "s": "Seconds", "min": "Minutes", "h": "Hours", "d": "Days"}
_DATE_ORDERS = {"": "Ask when unclear", "day-first": "Day first", "month-first": "Month first"}


def settings_html(work: Work) -> Markup:
    if work.draft:
        return join([hint("The other settings follow once the table can be read."), _hours(work)])
    return join(
        [
            _solving(work),
            _hours(work),
            group("Identical machines", tag("div", counts_html(work), id="counts")),
            _changeovers(work),
            rules_html(work),
            group("Title", text_setting(work, "name", "For reports", "Week 12")),
        ]
    )


def _solving(work: Work) -> Markup:
    methods = {"": "Choose for me"} | METHODS
    seconds = input_(
        id="setting-seconds",
        type="number",
        min=1,
        max=MAX_SECONDS,
        step="any",
        value=f"{work.seconds:g}",
        data_change="settings.seconds",
    )
    return group(
        "Solving",
        choice_setting(work, "objective", "Goal", GOALS),
        field("Method", select("settings.method", methods, work.method or "", id="setting-method")),
        field("Time limit (s)", seconds),
        tick_setting(
            work,
            "any_order",
            "Let jobs overtake (any order)",
            "Otherwise jobs with one route keep one order, as in the textbooks.",
        ),
    )


def _hours(work: Work) -> Markup:
    return group(
        "Working hours",
        choice_setting(work, "unit", "Time unit", _UNITS),
        text_setting(work, "start", "Start", "2027-01-04 8:00"),
        text_setting(work, "hours", "Hours", "Mon-Fri 8-12, 13-17"),
        text_setting(work, "holidays", "Holidays", "2027-03-26, 2027-05-01"),
        choice_setting(work, "date_order", "Dates", _DATE_ORDERS),
        hint("With a unit and a start, the plan shows clock times. Work pauses outside the hours."),
    )


def counts_html(work: Work) -> Markup:
    counts = list(machine_counts(work).items())
    fields = (
        field(
            name,
            input_(
                type="number",
                min=1,
                max=MAX_COUNT,
                value=count,
                data_change="settings.count",
                data_value=name,
            ),
        )
        for name, count in counts[:MOST_MACHINES]
    )
    listed = text_setting(work, "machines", "All machines", "Saw x2, Drill")
    return join(
        [
            *fields,
            listed if work.settings.machines or len(counts) > MOST_MACHINES else "",
            hint("How many of each there are. A heading such as Saw x2 says the same."),
        ]
    )


def _changeovers(work: Work) -> Markup:
    text = tag(
        "textarea",
        work.settings.changeovers,
        id="setting-changeovers",
        class_="attempt",
        rows=5,
        wrap="off",
        spellcheck="false",
        aria_label="Changeovers as text",
        placeholder="Changeovers on Paint\n\tWhite\tBlack\nWhite\t0\t5\nBlack\t20\t0",
        data_change="settings.change",
    )
    return group(
        "Changeovers",
        hint("The time that a machine needs between two jobs: from the row's to the column's."),
        tag("div", matrices_html(work), id="matrices"),
        tag("details", tag("summary", "Paste or edit them as text"), text),
    )


def matrices_html(work: Work) -> Markup:
    try:
        matrices = read_matrices(work.settings.changeovers)
    except InputError:
        matrices = []
    names = list(machine_counts(work))[:MOST_MACHINES]
    machines = {"": "On all machines"} | {name: f"On {name}" for name in names}
    adding = row(
        select(None, machines, "", id="matrix-machine", aria_label="Machine of a new matrix"),
        button("+ Between jobs", "settings.add_matrix", "Job"),
        button("+ Between families", "settings.add_matrix", "Family"),
        button("+ Before the first job", "settings.add_matrix", "First") if matrices else "",
    )
    drawn = [_matrix(matrix, index) for index, matrix in enumerate(matrices)]
    return join(
        [*drawn, hint("Write never where one must not follow the other.") if drawn else "", adding]
    )


def _matrix(matrix: Matrix, index: int) -> Markup:
    title = matrix.title or "Changeovers"
    remove = button(
        "Remove", "settings.remove_matrix", index, class_="quiet", aria_label=f"Remove {title}"
    )
    head, (header, *rows) = row(tag("small", title), remove), matrix.rows
    if max(len(header), len(rows)) > MOST_LABELS + 1 or any(len(r) != len(header) for r in rows):
        return join([head, hint("This matrix can be edited as text, below.")])

    def cell(number: int, column: int) -> Markup:
        control = input_(
            value=rows[number - 1][column],
            aria_label=f"{title}, {rows[number - 1][0]} to {header[column]}",
            data_value=f"{index} {number} {column}",
            data_change="settings.changeover",
            data_paste="settings.paste_changeovers",
        )
        return tag("td", control)

    labels = (tag("th", label or "From", scope="col") for label in header)
    lines = (
        tag("tr", tag("th", cells[0], scope="row"), *(cell(n, k) for k in range(1, len(header))))
        for n, cells in enumerate(rows, 1)
    )
    table = tag("table", tag("thead", tag("tr", *labels)), tag("tbody", *lines), class_="matrix")
    return join([head, tag("div", table, class_="scroller")])
