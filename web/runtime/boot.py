"""Takes the page from a bare interpreter to its handlers."""

from js import document, history, location

from web.runtime.collector import start_collecting
from web.runtime.packages import open_flowshop


def boot() -> None:
    if location.search.startswith("?after="):  # Left by the notices' form, and not for sharing.
        history.replaceState(None, "", location.pathname + location.hash)
    try:
        open_flowshop()
        from web.main import main

        main()
    except Exception:
        document.body.dataset.state = "error"
        document.getElementById("start-failed").hidden = False
        raise
    start_collecting()
