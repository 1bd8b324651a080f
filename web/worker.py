"""A worker's script. The page can call `prepare`, and after that a Searcher's methods;
or `prepare_proofs` too, and then a Prover's.
"""

from pyscript import sync

from web.runtime.precompiled import use_pack_file


async def prepare() -> None:
    use_pack_file("flowshop.pack")
    from web.runtime.collector import start_collecting
    from web.runtime.packages import install_flowshop

    await install_flowshop()
    from web.runtime.searcher import Searcher

    start_collecting()
    searcher = Searcher()
    sync.begin, sync.exchange, sync.halt = searcher.begin, searcher.exchange, searcher.halt
    sync.prepare_proofs = prepare_proofs


def prepare_proofs() -> None:
    from web.runtime.prover import Prover

    prover = Prover()
    sync.certify, sync.archive = prover.certify, prover.archive


__export__ = ["prepare"]
