"""A worker's script. The page can call `prepare`, and after that a Searcher's methods;
or `prepare_proofs` too, and then a Prover's.
"""

from pyscript import sync

from web.runtime.packages import install_flowshop


async def prepare() -> None:
    await install_flowshop()
    from web.runtime.searcher import Searcher

    searcher = Searcher()
    sync.begin, sync.exchange, sync.halt = searcher.begin, searcher.exchange, searcher.halt
    sync.prepare_proofs = prepare_proofs


def prepare_proofs() -> None:
    from web.runtime.prover import Prover

    prover = Prover()
    sync.certify, sync.archive = prover.certify, prover.archive


__export__ = ["prepare"]
