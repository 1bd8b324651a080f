"""Errors and banners."""

from flowshop.views.markup import Markup, join, tag
from web.app.markup.controls import button, input_, row


def error_html(message: str, *ways_on: Markup) -> Markup:
    return join([tag("p", message), row(*ways_on) if ways_on else ""])


def fault_html(fault: Exception) -> Markup:
    return error_html(
        f"flowshop itself failed ({type(fault).__name__}: {fault}). Your table is still there.",
        button("Try again", "work.solve"),
        button("Undo", "work.undo"),
    )


def banner_html(name: str, message: str, *controls: Markup, warning: bool = False) -> Markup:
    """A banner without `controls` gets a button that dismisses it."""
    return tag(
        "div",
        tag("p", message),
        *(controls or [dismiss_button(name)]),
        class_="banner warning" if warning else "banner",
    )


def dismiss_button(name: str) -> Markup:
    return button("Dismiss", "sharing.dismiss", name)


def link_banner_html(address: str, message: str) -> Markup:
    link = input_(id="link", value=address, readonly="", aria_label="Share link")
    return banner_html("share", message, link, dismiss_button("share"))
