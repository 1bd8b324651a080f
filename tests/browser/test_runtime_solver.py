"""The background search and its real workers, driven from Python inside the page."""

import pytest

from tools.page_python import run_python

SET_UP = """
import asyncio, random
from flowshop.model.lowering import lower
from flowshop import flow_shop
from flowshop.model.problem import Problem
from flowshop.run import Run
from web.runtime.solver import BackgroundSearch

def new_run(jobs, machines, seed=1, method=None):
    rng = random.Random(seed)
    times = [[rng.randint(1, 99) for _ in range(machines)] for _ in range(jobs)]
    return Run(lower(flow_shop(times)), method)

def search(run, seconds):
    events = []
    solver.start(
        run,
        seconds,
        lambda: events.append("progress"),
        lambda: events.append("done"),
        events.append,
    )
    return events

async def until(condition):
    async with asyncio.timeout(120):
        while not condition():
            await asyncio.sleep(0.02)

async def ended():
    await until(lambda: not solver.running)

async def all_have_worked(run):
    links = lambda: [one._link for one in solver._remotes.values()]
    await until(lambda: all(link and link.run is run and link.theirs.work for link in links()))

if "solver" not in globals():
    solver = BackgroundSearch(workers=2)
"""


@pytest.fixture
def python(page):
    run_python(page, SET_UP)
    yield lambda code, expression: run_python(page, code, expression)
    run_python(page, "solver.stop()")


def test_a_textbook_shop_is_proved_even_if_no_worker_ever_starts(python):
    code = """
        class NeverStarting(BackgroundSearch):
            def _remote(self, role):
                return self
            async def take_up(self, run, question):
                await asyncio.Future()

        run, events, alone = new_run(7, 5, method="search"), [], NeverStarting()
        was_open = not run.finished
        alone.start(run, 30, lambda: None, lambda: events.append("done"), events.append)
        at_once = list(events)
        await until(lambda: not alone.running)
    """
    seen = python(code, "[was_open, at_once, events, run.result().status]")
    assert seen == [True, [], ["done"], "optimal"]


def test_workers_share_their_best_and_stop_keeps_it(python):
    code = """
        run = new_run(50, 20)
        first = run.best.cost
        events = search(run, 600)
        await until(lambda: len(solver._remotes) == 2 and run.best.cost < first)
        await all_have_worked(run)
        reached = run.best.cost
        links = [one._link for one in solver._remotes.values()]
        await until(lambda: all(link.theirs.rank <= reached for link in links))
        solver.stop()
        kept, heard = (run.best.cost, run.best.work), len(events)
        await asyncio.sleep(0.6)
    """
    assert python(code, "run.result().cost < first")
    assert python("", "[sorted(set(events)), len(events) - heard]") == [["progress"], 0]
    assert python("", "kept == (run.best.cost, run.best.work)")


def test_time_runs_out_and_the_same_run_searches_longer(python):
    code = """
        run = new_run(50, 20)
        events = search(run, 0.3)
        await ended()
        work, elapsed = run.best.work, solver.elapsed
        more = search(run, 0.3)
        await ended()
    """
    assert python(code, "[events[-1], events.count('done'), more[-1]]") == ["done", 1, "done"]
    assert python("", "0 < work < run.best.work and 0 < elapsed < solver.elapsed")


def test_a_proof_from_a_worker_ends_the_search(python):
    code = """
        run = new_run(40, 5, method="search")
        was_open = not run.finished
        events = search(run, 600)
        await ended()
    """
    assert python(code, "[was_open, events[-1], run.result().status]") == [True, "done", "optimal"]


def test_dropped_searches_fall_silent_and_never_leak_into_the_next(python):
    code = """
        dropped = []
        for seed, pause in enumerate([0.5, 0, 0.16, 0.2, 0.01, 0.3]):
            old = new_run(30, 15, seed)
            events = search(old, 600)
            await asyncio.sleep(pause)
            dropped.append((old, old.best.cost, events, len(events)))
        run = new_run(50, 20)
        latest = search(run, 0.5)
        await ended()
    """
    # The small shops cost less, so one of their plans would be taken up and fail the checker.
    assert python(code, "[latest[-1], len(run.result().order)]") == ["done", 50]
    assert python("", "all(o.best.cost == c and len(e) == n for o, c, e, n in dropped)")


def test_a_fault_in_a_worker_is_reported_and_the_worker_replaced(python, shared_visit):
    code = """
        run = new_run(50, 20)
        run.snapshot = lambda: "not a snapshot"
        failed = search(run, 600)
        await ended()
        del run.snapshot
        await asyncio.gather(*(one._last_call for one in solver._remotes.values()))
        again = search(run, 0.2)
        await ended()
    """
    message, outcome, work = python(code, "[failed[-1], again[-1], run.best.work]")
    assert "stopped on an error" in message
    assert "best schedule so far is kept" in message
    assert (outcome, work > 0) == ("done", True)
    visits, _ = shared_visit
    faults = visits.take_faults()
    assert faults
    assert all("JSONDecodeError" in fault for fault in faults)


def test_a_dead_worker_is_noticed_and_replaced(python):
    code = """
        run = new_run(50, 20)
        failed = search(run, 600)
        await until(lambda: run.best.work)
        await all_have_worked(run)
        dead = solver._remotes[0]
        send = dead._send

        def die_and_send(call, patience):
            dead._worker.terminate()
            send(call, 0.5)

        dead._send = die_and_send
        await ended()
        search(run, 600)
        await until(lambda: solver._remotes[0] is not dead)
        await all_have_worked(run)
    """
    message, running = python(code, "[failed[-1], solver.running]")
    assert "stopped answering" in message
    assert running


def test_a_long_search_answers_as_promptly_as_a_short_one(python):
    """Slices are counted, and a busy machine only makes them fewer."""
    code = """
        import time
        from web.runtime.messages import Correspondence
        from web.runtime.searcher import Searcher

        run, searcher, slices = new_run(50, 20), Searcher(), []

        def advance(seconds):
            slices[-1] += 1
            until = time.monotonic() + 0.02
            while time.monotonic() < until:
                pass

        run.advance, searcher._page = advance, Correspondence(run)
        for _ in range(15):
            slices.append(0)
            await searcher.exchange(searcher._page.write(), 0.01)
        searcher.halt()
    """
    assert 0 < max(python(code, "slices")) <= 8
