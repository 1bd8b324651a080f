"""Workers that take turns in one thread, so that what they pass on can be followed."""

from contextlib import ExitStack, closing
from dataclasses import replace
from random import Random

from flowshop.model.lowering import lower
from flowshop.run import Run
from flowshop.search.engine.engine import Engine
from flowshop.search.engine.tactics import CLAUSES, Learning, _trade_clauses
from flowshop.search.notices import MOST_NOTICES, Noticeboard, Subscriber
from flowshop.search.scheduler import Team, search_by
from flowshop.search.tabu import improve
from flowshop.search.tabu.elite import Elite
from flowshop.search.tabu.fixed import FixedNetwork
from flowshop.search.tabu.improve import Relinking
from tests.search.driving import check, poor_start, searched, shorten_steps
from tests.search.known import known_optima
from tests.shops import random_shop, routes_of
from web.runtime.messages import Correspondence


def shared_board():
    board = Noticeboard()
    board.is_shared = True
    return board


def together(best, tactic, turns):
    """Two workers run `tactic(team, their own best)`."""
    best.notices.is_shared = True
    owns = [replace(best), replace(best)]
    with ExitStack() as stack:
        tactics = (tactic(Team(own, role, role), own) for role, own in enumerate(owns))
        searches = [stack.enter_context(closing(search_by(each))) for each in tactics]
        for turn in range(turns):
            if best.proved:
                break
            if turn % 3:  # At times a worker has not heard of the other's best yet.
                owns[turn % 2].take(best)
            next(searches[turn % 2])
            best.take(owns[turn % 2])
    return best


def test_each_reads_the_others_notices_once_and_old_ones_are_dropped():
    board = shared_board()
    one, other = Subscriber(board), Subscriber(board)
    for number in range(MOST_NOTICES + 2):
        one.post("odd" if number % 2 else "even", [number])
    assert other.news_on("odd") == [[number] for number in range(3, MOST_NOTICES + 2, 2)]
    assert one.news() == other.news() == []


def test_a_lone_worker_posts_nothing():
    board = Noticeboard()
    Subscriber(board).post("topic", [1])
    assert Subscriber(board).news() == []


def proved_together(problem, monkeypatch):
    adopted, adopt = [], Engine.adopt
    with monkeypatch.context() as patch:
        patch.setattr(Engine, "adopt", lambda e, words: (adopted.append(words), adopt(e, words)))
        best = together(
            poor_start(problem), lambda team, own: Learning(team, own, problem).proving(), 10**5
        )
    return best, len(adopted)


def test_provers_that_trade_clauses_find_the_optimum_of_brute_force(monkeypatch):
    shorten_steps(monkeypatch, 300)
    trades = 0
    for problem, least in known_optima()[::3]:
        if least is not None:
            best, count = proved_together(problem, monkeypatch)
            assert best.cost == best.bound == least
            trades += count
    assert trades >= 10


def test_provers_that_trade_clauses_agree_with_a_lone_one_on_larger_shops(monkeypatch):
    rng, trades = Random(1), 0
    shops = [random_shop(rng, 9, 6, flow=False, extras=["dues"], longest=20) for _ in range(8)]
    problems = [lower(shop, rng.choice(["makespan", "total-tardiness"])) for shop in shops]
    optima = [searched(problem, 2000) for problem in problems]
    shorten_steps(monkeypatch, 50_000)
    for problem, alone in zip(problems, optima, strict=True):
        best, count = proved_together(problem, monkeypatch)
        assert best.cost == best.bound == alone.cost == alone.bound
        check(problem, best)
        trades += count
    assert trades >= 20


def test_a_clause_from_below_a_lower_limit_is_refused():
    class Recorder:
        adopted = ()
        take_short_clauses = list

        def adopt(self, words):
            self.adopted += (words,)

    board, engine = shared_board(), Recorder()
    for limit in (9, 10, 11):
        Subscriber(board).post(CLAUSES, [limit, 1, limit, 1])
    _trade_clauses(engine, Subscriber(board), 10)
    assert engine.adopted == ([1, 10, 1], [1, 11, 1])


def test_each_tabu_run_is_offered_to_both_pools(monkeypatch):
    problem = routes_of(random_shop(Random(2), 12, 12, flow=False, longest=99))
    monkeypatch.setattr(improve, "FIRST_PATIENCE", 20)
    offers, admit = [], Elite.admit
    monkeypatch.setattr(Elite, "admit", lambda *args: (offers.append(args[:2]), admit(*args)))
    best = together(
        poor_start(problem),
        lambda team, own: Relinking(team, FixedNetwork(problem), own).tactic(),
        150,
    )
    check(problem, best)
    pools = {}
    for pool, solution in offers:
        pools.setdefault(tuple(solution.queues), set()).add(id(pool))
    assert sum(len(each) > 1 for each in pools.values()) > len(pools) / 2


def test_the_page_passes_a_notice_on_to_the_other_workers_only():
    problem = lower(random_shop(Random(3), 4, 3, flow=False))
    page, workers = Run(problem), [Run(problem, role=role) for role in range(2)]
    links = [(Correspondence(page), Correspondence(worker)) for worker in workers]
    tactics = [Subscriber(worker.best.notices) for worker in workers]
    tactics[0].post("topic", [1, 2])
    for pages_end, workers_end in links * 3:
        workers_end.read(pages_end.write())
        pages_end.read(workers_end.write())
    assert [tactic.news_on("topic") for tactic in tactics] == [[], [[1, 2]]]
