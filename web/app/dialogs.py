"""Dialogs that few visitors open, and that are therefore made only when wanted."""

from js import document

from web.app.dom import Element, by_id, close_menus, fill


def open_dialog(name: str, html: str) -> Element:
    """Its heading must have the id `name`-title."""
    close_menus()
    dialog = by_id(name)
    if not dialog:
        dialog = document.body.appendChild(document.createElement("dialog"))
        dialog.id = name
        dialog.setAttribute("aria-labelledby", f"{name}-title")
    fill(name, html, always=True)
    dialog.showModal()
    return dialog
