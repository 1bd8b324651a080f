"""Several searches at once on the desktop.

Threads are enough, as wasmtime lets go of the interpreter lock while a kernel runs. Unlike
processes they start at once, and need no guard in the caller's script.
"""

from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event, Lock

from flowshop.model.problem import Problem
from flowshop.search.incumbent import Incumbent
from flowshop.search.portfolio import improve


def improve_in_threads(
    problem: Problem, best: Incumbent, seed: int, workers: int
) -> Generator[None]:
    """The caller's thread takes role 0. Closing the generator stops the others."""
    shared, lock, stop = replace(best, work=0), Lock(), Event()

    # Each thread has an incumbent of its own, so that none changes in the middle of a step.
    def exchange(own: Incumbent) -> None:
        with lock:
            shared.take(own)
            own.take(shared)

    def work(own: Incumbent, role: int) -> None:
        for _ in improve(problem, own, seed + role, role):
            exchange(own)
            if stop.is_set() or own.proved:
                return
        exchange(own)

    with ThreadPoolExecutor(workers - 1) as pool:
        try:
            others = [pool.submit(work, replace(best), role) for role in range(1, workers)]
            for _ in improve(problem, best, seed, 0):
                exchange(best)
                for other in others:
                    if other.done():
                        other.result()  # Raises what the thread raised.
                yield
        finally:
            stop.set()
