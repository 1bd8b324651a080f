"""Buttons and fields. A `handler` is named as `web.app.handlers` describes."""

from collections.abc import Mapping

from flowshop.views.markup import Attribute, Markup, tag


def flag(on: bool) -> str | None:
    """The value of an attribute such as `checked`, which counts by being there."""
    return "" if on else None


def truth(on: bool) -> str:
    return "true" if on else "false"


def button(
    label: str, handler: str, value: str | int | None = None, on: bool = True, **more: Attribute
) -> Markup:
    """A button that is not `on` can still hold the focus, unlike a disabled one."""
    off = None if on else "true"
    return tag("button", label, data_click=handler, data_value=value, aria_disabled=off, **more)


def switch(label: str, handler: str, choices: Mapping[str, str], chosen: str) -> Markup:
    """Buttons side by side, of which one is pressed."""
    buttons = (
        button(title, handler, value, aria_pressed=truth(value == chosen))
        for value, title in choices.items()
    )
    return tag("div", *buttons, class_="switch", role="group", aria_label=label)


def select(
    handler: str | None, choices: Mapping[str, str], chosen: str, **more: Attribute
) -> Markup:
    options = (
        tag("option", title, value=value, selected=flag(value == chosen))
        for value, title in choices.items()
    )
    return tag("select", *options, data_change=handler, **more)


def input_(**attributes: Attribute) -> Markup:
    return Markup(tag("input", autocomplete="off", **attributes).removesuffix("</input>"))


def field(label: str, control: Markup) -> Markup:
    return tag("label", tag("span", label), control, class_="field")


def row(*children: str) -> Markup:
    return tag("div", *children, class_="row")


def hint(text: str) -> Markup:
    return tag("p", text, class_="hint")
