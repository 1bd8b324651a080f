"""The page's entry point, called once the package can be imported."""

from web.app.arrival import take_over
from web.app.events import listen
from web.app.page import Page


def main() -> None:
    page = Page()
    listen(page)
    take_over(page)
