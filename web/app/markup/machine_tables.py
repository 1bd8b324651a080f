"""The small tables of the machines and of the operators, with their hours."""

from collections.abc import Iterable, Mapping

from flowshop.formats.fields import MACHINE_DETAILS
from flowshop.formats.spelling.names import spell_machine
from flowshop.model.machine import MAX_COUNT
from flowshop.views.markup import Attribute, Markup, join, tag
from web.app.markup.controls import button, flag, hint, input_, select
from web.app.state.machines import machine_counts, machine_details
from web.app.state.operators import posts_of
from web.app.state.work import Work

MOST_MACHINES = 100
_MACHINE_COLUMNS = {role: each.title for role, each in MACHINE_DETAILS.items() if role != "count"}
_OPERATOR_COLUMNS = {"hours": "Hours", "down": "Away", "extra": "Overtime"}


def machines_html(work: Work) -> Markup:
    details, posts = machine_details(work), posts_of(work)
    counts = dict(list(machine_counts(work).items())[:MOST_MACHINES])
    machines = [name for name in dict.fromkeys([*counts, *details]) if name not in posts]

    def machine(name: str) -> list[Markup]:
        return _details(name, _MACHINE_COLUMNS, details.get(name, {}))

    def operator(name: str) -> list[Markup]:
        at = ", ".join(map(spell_machine, posts[name]))
        people = counts.get(name, 1)
        return [
            _field(
                "Works at",
                name,
                "settings.post_operator",
                value=at,
                title=at or None,
                placeholder="some steps",
            ),
            _field(
                "People", name, "settings.count", value=people, type="number", min=1, max=MAX_COUNT
            ),
            *_details(name, _OPERATOR_COLUMNS, details.get(name, {})),
        ]

    titles = ["Works at", "People", *_OPERATOR_COLUMNS.values()]
    adding = tag(
        "form",
        input_(
            id="operator-name", required="", placeholder="Name", aria_label="New operator", size=9
        ),
        select(
            None,
            {name: f"at {name}" for name in machines},
            "",
            id="operator-post",
            aria_label="Works at",
        ),
        tag("button", "+ Operator"),
        class_="row",
        data_submit="settings.add_operator",
    )
    examples = (
        f"{each.title}: {each.about}"
        for each in map(MACHINE_DETAILS.__getitem__, _OPERATOR_COLUMNS)
    )
    return join(
        [
            _table(
                "Machine", _MACHINE_COLUMNS.values(), {name: machine(name) for name in machines}
            ),
            hint(f"Blank hours are the shop's. {'. '.join(examples)}."),
            _table("Operator", titles, {name: operator(name) for name in posts}) if posts else "",
            adding,
        ]
    )


def _table(kind: str, titles: Iterable[str], rows: Mapping[str, list[Markup]]) -> Markup:
    def line(name: str) -> Markup:
        own = _field("Name", name, "settings.rename_machine", value=name)
        remove = button(
            "×", "settings.remove_machine", name, class_="quiet", aria_label=f"Remove {name}"
        )
        return tag("tr", *(tag("td", cell) for cell in (own, *rows[name], remove)))

    head = tag("tr", *(tag("th", title, scope="col") for title in (kind, *titles)), tag("td"))
    table = tag("table", tag("thead", head), tag("tbody", *map(line, rows)), aria_label=f"{kind}s")
    return tag("div", table, class_="scroller small-table")


def _details(name: str, titles: Mapping[str, str], given: Mapping[str, str]) -> list[Markup]:
    def control(role: str) -> Markup:
        text, handler = given.get(role, ""), "settings.machine_detail"
        if MACHINE_DETAILS[role].kind == "flag":
            return _field(
                titles[role], name, handler, role, type="checkbox", checked=flag(bool(text))
            )
        return _field(titles[role], name, handler, role, value=text, title=text or None)

    return list(map(control, titles))


def _field(column: str, name: str, handler: str, role: str = "", **more: Attribute) -> Markup:
    where = f"{role} {name}" if role else name
    return input_(aria_label=f"{column}, {name}", data_change=handler, data_value=where, **more)
