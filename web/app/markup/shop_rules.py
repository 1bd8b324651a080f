"""The settings that few shops need. They stay folded unless the shop uses one."""

from flowshop.formats.fields import LINK_DETAILS
from flowshop.views.markup import Markup, join, tag
from web.app.markup.controls import button, field, flag, hint, input_, row
from web.app.markup.machine_tables import machines_html
from web.app.markup.setting_fields import choice_setting, group, text_setting, tick_setting
from web.app.state.work import Work

_MOST_LINKS = 200
_LATENESS = {"working": "Working hours only", "clock": "Nights and weekends too"}


def rules_html(work: Work) -> Markup:
    each = work.settings
    rules = each.no_wait, each.blocking, each.any_route, each.now, each.lateness != "working"
    return tag(
        "details",
        tag("summary", "More about the shop"),
        group(
            "For every job",
            tick_setting(
                work, "no_wait", "No waiting (no-wait)", "Each step starts as the one before ends."
            ),
            tick_setting(
                work,
                "blocking",
                "No buffers (blocking)",
                "A job keeps its machine until its next step starts.",
            ),
            tick_setting(
                work, "any_route", "Any route (open shop)", "A job may take its steps in any order."
            ),
        ),
        group(
            "Time",
            text_setting(work, "now", "Now", "2027-01-06 10:00"),
            choice_setting(work, "lateness", "Delays count", _LATENESS),
            hint("Nothing that has not begun starts before now."),
        ),
        group(
            "Machines and operators",
            tag("div", machines_html(work), id="setting-machine_details", tabindex=-1),
        ),
        group("Links between steps", tag("div", links_html(work), id="setting-links", tabindex=-1)),
        class_="shop-rules",
        open=flag(any(rules) or bool(each.machine_details or each.links)),
    )


def links_html(work: Work) -> Markup:
    links = work.settings.links
    if work.shape != "steps" and not links:
        steps = button("Give each step a row", "table.retype", "steps")
        return join([hint("A link sets the gap between steps of different jobs."), row(steps)])
    unseen = (
        f" The first {_MOST_LINKS} of {len(links):,} are shown." if len(links) > _MOST_LINKS else ""
    )
    return join(
        [
            hint("The least and the greatest gap, on the clock, between two steps." + unseen),
            *(_link(index, link) for index, link in enumerate(links[:_MOST_LINKS])),
            row(button("+ Link", "settings.add_link")),
        ]
    )


def _link(index: int, given: dict[str, str]) -> Markup:
    lines = (
        field(
            each.title,
            input_(
                value=given.get(role, ""),
                placeholder=f"e.g. {each.about}",
                data_change="settings.change_link",
                data_value=f"{role} {index}",
            ),
        )
        for role, each in LINK_DETAILS.items()
    )
    remove = button(f"Remove link {index + 1}", "settings.remove_link", index, class_="quiet")
    return tag("div", *lines, row(remove), class_="entry")
