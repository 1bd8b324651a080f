"""Whatever the verifier is offered, it never certifies a bound above the brute-force optimum."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import permutations
from random import Random

from flowshop import Job, Machine, Operation, Pin, Shop, evaluate, solve
from flowshop.evidence.assignments import branch_on_arcs
from flowshop.evidence.attempt import Argument, line
from flowshop.evidence.layers import list_prefixes
from flowshop.evidence.pricing import find_prices, price_backlog
from flowshop.evidence.refuting import refute
from flowshop.evidence.translation import Translation
from flowshop.evidence.witnesses import short_arguments, worth
from flowshop.formats.problem_json import dump_problem
from flowshop.model.lowering import lower
from flowshop.verify.prefixes import Prefixes
from flowshop.verify.sharing import Model
from flowshop.verify.tours import arcs_of
from flowshop.verify.work import BreachError
from tests.brute_force import optimum
from tests.certificates import argument_of, certified, claims, facts_of, outcome_of
from tests.search.known import known_optima
from tests.shops import general, random_problems, random_shop, routes_of
from tests.wide_brute_force import Trial, wide_optimum


def no_wait_shop(rng, jobs, machines, extras=(), **settings):
    def hurried(step):
        return replace(step, max_wait=step.lag, blocking=rng.random() < 0.3)

    shop = random_shop(rng, jobs, machines, extras=extras)
    rigid = [replace(job, operations=list(map(hurried, job.operations))) for job in shop.jobs]
    return replace(shop, jobs=rigid, **settings)


@cache
def solvable():
    """Problems of every kind that have a schedule, with their least costs."""
    rng = Random(1)
    narrow = [*random_problems(rng, 80, jobs=3, machines=2)]
    narrow += (routes_of(random_shop(rng, 5, 2, extras=["after"], longest=30)) for _ in range(40))
    narrow += (routes_of(random_shop(rng, 5, 4, extras=["lags", "releases"])) for _ in range(15))
    for objective in ("total-completion", "total-tardiness", "late-jobs", "max-lateness"):
        for machines, extras in [(1, []), (1, ["weights"]), (3, ["weights", "setups"])] * 3:
            narrow.append(
                routes_of(random_shop(rng, 5, machines, extras=["dues", *extras]), objective)
            )
    known = [(general(problem), optimum(problem)) for problem in narrow]
    for extras in [[], ["lags"], ["setups"]] * 3:
        problem = lower(no_wait_shop(rng, 3, 2, extras, any_order=True))
        known.append((problem, wide_optimum(problem.shop) // problem.tick))
        for shop in (no_wait_shop(rng, 4, machines, extras) for machines in (2, 2, 3)):
            costs = (evaluate(shop, order).cost for order in permutations(shop.job_index))
            known.append((lower(shop), min(costs)))
    return known + [(problem, least) for problem, least in known_optima() if least is not None]


def any_arguments(rng, facts):
    """Short arguments, whether or not they suit the shop."""
    machines, jobs = range(1, len(facts.shop.machines) + 1), range(1, len(facts.jobs) + 1)
    yield from (["by alone"], ["by constant"], ["by gilmore-gomory"])
    for a, b in permutations(machines, 2):
        yield ["by johnson", f"machines {a} {b}"]
    for machine in machines:
        yield from ([f"by {name}", f"machines {machine}"] for name in ("smith", "moore"))
    for _ in range(6):
        group = rng.sample(machines, rng.randint(1, min(2, len(machines))))
        inside = [op.number for op in facts.ops if {m - 1 for m in group} & {*op.ways, *op.uses}]
        ops = [op for op in inside if rng.random() < 0.8] or [1]
        yield ["by load", line("machines", group), line("operations", ops)]
        prices = [rng.randint(0, 2) for _ in range(8)]
        yield ["by prices", "slots 1 8 2", line("price", [*group, ":", *ops, ":", *prices])]
        pair = rng.choices(range(1, len(facts.ops) + 1), k=2)
        yield ["by prices", "slots 1 8 2", line("link", [*pair, ":", *prices])]
        yield ["by backlog", "slots 2 8 3", line("price", [*group, ":", *prices])]
        order = rng.sample(jobs, len(jobs))
        yield ["by dominance", line("order", order)]
        joined = [(f"job {job}", rng.choice(["series", "parallel"])) for job in order[1:]]
        yield ["by blocks", f"job {order[0]}", *(text for pair in joined for text in pair)]


def test_no_short_argument_passes_the_optimum():
    rng, tight = Random(2), Counter()
    for problem, least in solvable():
        facts, result = facts_of(problem), solved(problem)
        arguments = list(short_arguments(facts, result, least + 1))
        for lines in any_arguments(rng, facts):
            with suppress(BreachError):
                arguments.append(worth(facts, lines, least + 1))
        if not facts.is_peak and rng.random() < 0.25:
            find = rng.choice([find_prices, price_backlog, price_backlog])
            arguments.append(outcome_of(find(result, facts, least + 1)))
        for bound, lines in (each for each in arguments if isinstance(each, Argument)):
            assert bound <= least, (lines, dump_problem(problem.shop))
            tight[lines[0]] += bound == least
    assert len(tight) == 11
    assert min(tight.values()) >= 3


def solved(problem):
    if "solved" not in problem.derived:
        options = {"objective": problem.objective, "any_order": not problem.same_order}
        problem.derived["solved"] = solve(problem.shop, step_limit=2000, **options)
    return problem.derived["solved"]


def test_no_search_for_evidence_passes_the_optimum():
    tried = Counter()
    for problem, least in solvable():
        facts, goal = facts_of(problem), least + 1
        attempts = {"clauses": refute(Translation(problem.shop, Model(facts)), goal)}
        with suppress(BreachError):
            attempts["tours"] = branch_on_arcs(arcs_of(facts), goal)
        with suppress(BreachError):
            attempts |= (
                {} if facts.skips_pauses else {"prefixes": list_prefixes(Prefixes(facts), goal)}
            )
        for name, attempt in attempts.items():
            assert outcome_of(attempt).most <= least, (name, dump_problem(problem.shop))
            tried[name] += 1
    assert min(tried.values()) >= 15


def test_the_constraints_admit_every_schedule_and_not_only_the_best():
    rng, admitted = Random(3), 0
    for problem, _ in [each for each in known_optima() if not each[0].shop.calendar][::2]:
        if problem.tick != 1:
            continue
        for value, ops in Trial(problem.shop).schedules():
            if rng.random() < 0.8:
                continue
            pins = {(op.job.name, op.number): Pin(op.machine, max(0, op.start)) for op in ops}
            jobs = [
                replace(
                    job,
                    operations=[
                        step if step.actual else replace(step, pin=pins[job.name, number])
                        for number, step in enumerate(job.operations)
                    ],
                )
                for job in problem.shop.jobs
            ]
            facts = facts_of(replace(problem, shop=replace(problem.shop, jobs=jobs)))
            goal = value // facts.unit + 1
            assert outcome_of(refute(Translation(problem.shop, Model(facts)), goal)).most < goal
            admitted += 1
    assert admitted > 100


def test_a_bound_holds_between_the_ticks_unless_the_verifier_says_otherwise():
    for problem, least in solvable()[::2]:
        facts = facts_of(problem, parts_of_a_tick=2)
        model, goal = Model(facts), least if problem.objective == "late-jobs" else 2 * least
        outcome = outcome_of(refute(Translation(problem.shop, model), goal))
        assert isinstance(outcome, Argument) or model.needs_ticks, dump_problem(problem.shop)


def test_where_a_start_between_the_ticks_would_gain_the_verifier_says_so():
    """Begun at 0.5, the cut would end at 7.5, which the oven could take."""
    job = Job("A", [Operation("Saw", 2, max_wait=0), Operation("Oven", 1)])
    shop = Shop([job], [Machine("Saw", down=[(2, 7)]), Machine("Oven", down=[(0, 7)])])
    text = certified(solve(shop)).check().text
    assert "has a makespan below 9." in text
    assert "start at multiples of 1." in text


def mutated(rng, proof):
    """Lines are dropped, repeated or moved, or numbers and words in them changed."""
    head, by, body = proof.partition("\nby ")
    lines = (by[1:] + body).splitlines()[:-1]
    for _ in range(rng.choice([1, 1, 2, 4])):
        at, other = rng.randrange(len(lines)), rng.choice(lines)
        words, kind = lines[at].split(), rng.randrange(7)
        if kind == 0 and len(lines) > 1:
            del lines[at]
        elif kind == 1:
            lines.insert(at + 1, other)
        elif words:
            place = rng.randrange(len(words))
            if kind == 2:
                del words[place]
            elif kind == 3:
                words.insert(place + 1, rng.choice(words))
            elif words[place].lstrip("-").isdigit():
                number = int(words[place])
                words[place] = str(rng.choice([number + 1, number - 1, -number, 0, 2 * number]))
            else:
                words[place] = rng.choice([*other.split(), "back", "series"])
            lines[at] = " ".join(words)
    return "\n".join([head, *lines, "end\n"])


def test_no_mutation_of_a_proof_passes_the_optimum():
    rng, arguments, refused = Random(4), Counter(), 0
    for problem, least in solvable():
        proof, text = certified(solved(problem)).proof, dump_problem(problem.shop)
        problem = replace(problem, same_order=solved(problem).scope == "same-order")
        true, false = problem.exact_cost(least), problem.exact_cost(least + 1)
        arguments[argument_of(proof)] += 1
        assert claims(problem, proof, true, text).holds
        assert not claims(problem, proof, false, text).holds
        for _ in range(2 if argument_of(proof) == "alone" else 12):
            assert not claims(problem, wrong := mutated(rng, proof), false, text).holds, (
                wrong + text
            )
        refused += not claims(problem, mutated(rng, proof), true, text).holds
    assert arguments.keys() >= {"clauses", "tree", "prefixes", "tours", "prices", "load", "blocks"}
    assert refused > len(solvable()) // 2


def test_a_true_proof_never_passes_the_optimum_of_an_easier_shop():
    rng, easier = Random(5), 0
    for problem, least in solvable()[:170]:
        proof, jobs = certified(solved(problem)).proof, list(problem.shop.jobs)
        place = rng.randrange(len(jobs))
        steps = [replace(s, time=s.time // 2) for s in jobs[place].operations]
        jobs[place] = replace(jobs[place], operations=steps, release=0, after=())
        eased = lower(replace(problem.shop, jobs=jobs), problem.objective, not problem.same_order)
        if solved(eased).value < (bound := problem.exact_cost(least)):
            easier += 1
            assert not claims(eased, proof, bound).holds
    assert easier > 80
