"""Several searches at once on the desktop.

Threads are enough, as wasmtime lets go of the interpreter lock while a kernel runs. Unlike
processes they start at once, and need no guard in the caller's script.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from threading import Event, Lock

from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent
from flowshop.search.portfolio import improve
from flowshop.search.scheduler import Search


def improve_in_threads(forms: Forms, best: Incumbent, seed: int, workers: int) -> Search:
    """The caller's thread takes role 0. Closing the generator stops the others."""
    best.notices.is_shared = True
    shared, lock, stop = replace(best, work=0), Lock(), Event()

    # Each thread has an incumbent of its own, so that none changes in the middle of a step.
    def exchange(own: Incumbent) -> None:
        with lock:
            shared.take(own)
            own.take(shared)

    def work(own: Incumbent, role: int) -> None:
        with closing(improve(forms, own, seed + role, role)) as search:
            for _ in search:
                exchange(own)
                if stop.is_set() or own.proved:
                    return
        exchange(own)

    with ThreadPoolExecutor(workers - 1) as pool, closing(improve(forms, best, seed, 0)) as search:
        try:
            others = [pool.submit(work, replace(best), role) for role in range(1, workers)]
            for _ in search:
                exchange(best)
                for other in others:
                    if other.done():
                        other.result()  # Raises what the thread raised.
                yield
        finally:
            stop.set()
