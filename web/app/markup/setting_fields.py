"""The fields of the settings. A field's id is "setting-" and the name of what it sets."""

from flowshop.views.markup import Markup, tag
from web.app.markup.controls import field, flag, input_, select
from web.app.state.work import Work


def group(title: str, *parts: str) -> Markup:
    return tag("fieldset", tag("legend", title), *parts)


def text_setting(work: Work, name: str, label: str, example: str) -> Markup:
    control = input_(
        id=f"setting-{name}",
        value=getattr(work.settings, name),
        placeholder=f"e.g. {example}",
        data_change="settings.change",
    )
    return field(label, control)


def choice_setting(work: Work, name: str, label: str, choices: dict[str, str]) -> Markup:
    chosen = getattr(work.settings, name)
    return field(label, select("settings.change", choices, chosen, id=f"setting-{name}"))


def tick_setting(work: Work, name: str, label: str, remark: str) -> Markup:
    checked = flag(getattr(work.settings, name))
    box = input_(
        id=f"setting-{name}", type="checkbox", checked=checked, data_change="settings.tick"
    )
    return ticked(box, label, remark)


def ticked(box: Markup, label: str, remark: str) -> Markup:
    return tag("label", box, tag("span", label, tag("small", remark)), class_="tick")
