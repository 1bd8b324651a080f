"""Takes the page from a bare interpreter to its handlers."""

from js import document

from web.runtime.packages import open_flowshop


def boot() -> None:
    try:
        open_flowshop()
        from web.main import main

        main()
    except Exception:
        document.body.dataset.state = "error"
        document.getElementById("start-failed").hidden = False
        raise
