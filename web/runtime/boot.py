"""Takes the page from a bare interpreter to its handlers."""

from js import document

from web.runtime.packages import install_flowshop


async def boot() -> None:
    try:
        await install_flowshop()
        from web.main import main

        main()
    except Exception:
        document.body.dataset.state = "error"
        document.getElementById("start-failed").hidden = False
        raise
