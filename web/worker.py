"""A worker's script. The page can call `prepare`, and after that a Searcher's methods."""

from pyscript import sync

from web.runtime.packages import install_flowshop


async def prepare() -> None:
    await install_flowshop()
    from web.runtime.searcher import Searcher

    searcher = Searcher()
    sync.begin, sync.exchange, sync.halt = searcher.begin, searcher.exchange, searcher.halt


__export__ = ["prepare"]
