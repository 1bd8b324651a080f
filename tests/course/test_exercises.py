"""Generating exercises, printing them, and marking them."""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

import flowshop
from flowshop import InputError
from flowshop.cli import main
from flowshop.course.breaches import first_breach, queues_of
from flowshop.course.generator import exercise_set
from flowshop.course.marking import mark
from flowshop.course.optimum import quick_optimum
from flowshop.course.syllabus import BEST, TOPICS, Exercise
from flowshop.model.lowering import lower
from flowshop.rules import RULES
from flowshop.views.steps import steps_html
from flowshop.views.worksheet import key_html, worksheet_html
from tests.rules.shops import answer_of, one_machine, open_shop, table
from tests.shops import general, random_problems

TABLE_1 = flowshop.flow_shop([[3, 4], [5, 2], [4, 1], [6, 4], [2, 5]])


def marked(shop, method, order):
    exercise = Exercise.on(shop, method)
    return mark(exercise, order, quick_optimum(exercise.problem) or flowshop.solve(shop))


def by_machine(result):
    queues = zip(result.shop.machines, queues_of(result.schedule), strict=True)
    return {machine.name: list(map(result.problem.job_name, jobs)) for machine, jobs in queues}


def breach_of(problem, method, names):
    order = [problem.shop.job_index[name] for name in names]
    return first_breach(problem, method, [order] * problem.machine_count)


def test_every_rule_that_orders_jobs_afresh_has_exercises():
    left_out = {rule.id for rule in RULES} - TOPICS.keys()
    assert left_out == {"akers-friedman", "bolun-blocks", "bolun-transitivity"}


@pytest.mark.parametrize("method", TOPICS)
def test_generated_exercises_meet_the_condition_and_their_keys_pass(method):
    rng = Random(method)
    for jobs in (4, 6):
        exercises = exercise_set(method, count=2, jobs=jobs, seed=7)
        for solved in exercises.items:
            shop, answer = solved.exercise.shop, solved.answer
            times = [step.time for job in shop.jobs for step in job.operations]
            assert all(type(time) is int and 1 <= time <= 9 for time in times)
            assert answer.method == method
            assert answer.status == "optimal" or not TOPICS[method].spoil
            assert marked(shop, method, by_machine(answer)).is_right
            names = rng.sample([job.name for job in shop.jobs], len(shop.jobs))
            if not shop.arcs and not (guess := marked(shop, method, names)).is_right:
                assert "misplaced" in guess.verdict
                assert steps_html(solved.exercise.problem, guess.hints)
        assert "Step 1 of" in key_html(exercises)
        assert "Step 1 of" not in worksheet_html(exercises)


@pytest.mark.parametrize("method", [method for method in TOPICS if TOPICS[method].spoil])
def test_on_request_the_condition_just_fails(method):
    (solved,) = exercise_set(method, count=1, jobs=7, failing=True).items
    assert solved.answer.status == "optimal"
    assert solved.objection.endswith(".")
    assert "None" not in solved.objection
    verdict = next(v for v in flowshop.checklist(solved.exercise.shop) if v.method == method)
    if verdict.applies:
        assert flowshop.solve(solved.exercise.shop, method=method).value > solved.answer.value


def test_a_seed_repeats_a_set_and_another_gives_a_fresh_one():
    def shops(**options):
        return [solved.exercise.shop for solved in exercise_set("johnson", **options).items]

    assert shops(seed=3)[:2] == shops(seed=3, count=2) != shops(seed=4, count=2)


@pytest.mark.parametrize(
    ("method", "options", "words"),
    [
        ("jonson", {}, "no exercises on 'jonson'"),
        ("neh", {"failing": True}, "no condition"),
        ("spt", {"count": 0}, "number of exercises is 0"),
        ("spt", {"jobs": 99}, "number of jobs is 99"),
        ("spt", {"seed": -1}, "seed is -1"),
    ],
)
def test_bad_requests_are_named(method, options, words):
    with pytest.raises(InputError, match=words):
        exercise_set(method, **options)


@pytest.mark.parametrize("method", ["spt", "lpt", "edd", "slack", "critical-ratio", "palmer"])
def test_just_the_orders_that_some_tie_break_gives_are_allowed(method):
    rng = Random(method)
    for _ in range(5):
        times, dues = zip(*table(rng, 4, 2, high=2), strict=True)
        shop = one_machine(times, dues=[2 * due for due in dues])
        if method == "palmer":
            shop = flowshop.flow_shop(table(rng, 4, 3, high=2))
        listings = (replace(shop, jobs=jobs) for jobs in permutations(shop.jobs))
        allowed = {tuple(flowshop.solve(each, method=method).order) for each in listings}
        for names in permutations(shop.job_index):
            assert (breach_of(lower(shop), method, names) is None) == (names in allowed)


@pytest.mark.parametrize("method", ["johnson", "cds", "neh", "gupta"])
def test_every_tie_break_of_a_flow_shop_rule_is_allowed_and_little_else(method):
    rng, refused = Random(method), 0
    for _ in range(6):
        shop = flowshop.flow_shop(table(rng, 4, 2 if method == "johnson" else 3, high=3))
        problem = lower(shop)
        for jobs in permutations(shop.jobs):
            names = flowshop.solve(replace(shop, jobs=jobs), method=method).order
            assert breach_of(problem, method, names) is None
            refused += bool(breach_of(problem, method, [job.name for job in jobs]))
    assert refused > 90


def test_neh_allows_a_later_place_that_ties():
    problem = lower(flowshop.flow_shop([[2, 2], [1, 1]]))
    assert not any(breach_of(problem, "neh", order) for order in ("12", "21"))


def test_a_job_with_equal_times_is_not_blamed_for_standing_early():
    breach = breach_of(
        lower(flowshop.flow_shop([[1, 1], [2, 5], [3, 6], [6, 2]])), "johnson", "1324"
    )
    assert (breach.job, breach.place) == (2, 1)


def test_just_the_optimal_orders_pass_johnsons_exercise():
    for order in permutations("12345"):
        result = marked(TABLE_1, "johnson", order)
        assert result.is_right == (result.mine.value == 21)


def test_a_wrong_order_names_the_job_and_the_step_and_keeps_the_answer_for_the_hint():
    result = marked(TABLE_1, "johnson", "53142")
    assert result.verdict.startswith(
        "Job 3 is the first to be misplaced: it does not belong in place 2. That breaks step 5"
    )
    assert [step.title for step in result.hints] == ["Step 5: Place job 1"]


def test_first_come_is_the_order_of_the_table_although_every_order_is_as_fast():
    shop = one_machine([3, 3, 3])
    assert marked(shop, "fcfs", "ABC").is_right
    assert "Job C is the first" in marked(shop, "fcfs", "ACB").verdict


def test_the_other_reading_of_the_critical_ratio_is_recognised():
    shop = one_machine([5, 4, 1], dues=[5, 9, 5])
    assert "ratios at time 0" in marked(shop, "critical-ratio", "ABC").verdict


def test_moore_is_marked_by_late_jobs_whatever_the_shops_objective():
    shop = one_machine([9, 8, 1, 1], dues=[9, 9, 9, 9])
    assert marked(shop, "moore", "CDBA").is_right
    wrong = marked(shop, "moore", "ABCD")
    assert wrong.hints[-1].title.endswith("Set job A aside")


def test_dispatching_in_a_job_shop_names_the_machine():
    shop = flowshop.job_shop([[("A", 5), ("B", 1)], [("A", 1), ("B", 5)], [("B", 2)]])
    result = marked(shop, "spt", {"A": ["1", "2"], "B": ["3", "1", "2"]})
    assert "place 1 on A" in result.verdict
    assert result.hints[0].title == "Step 2: At 0, A takes job 2"


@pytest.mark.parametrize("method", ["fcfs", "lpt", "slack"])
def test_a_rules_own_queues_pass_with_returning_routes_and_zeros(method):
    for problem in random_problems(Random(method), 150, jobs=4, machines=3):
        queues = queues_of(answer_of(method, problem).schedule)
        assert max(problem.counts) > 1 or not first_breach(general(problem), method, queues)


def test_an_open_shop_is_marked_with_the_best_routes():
    shop = open_shop([[3, 3], [3, 3]])
    assert marked(shop, BEST, {"M1": ["2", "1"], "M2": ["1", "2"]}).mine.value == 6


def test_without_a_rule_the_first_job_that_rules_out_the_optimum_is_named():
    values = {order: flowshop.evaluate(TABLE_1, order).value for order in permutations("12345")}
    optimal = [order for order, value in values.items() if value == 21]
    for order in list(values)[::7]:
        result = marked(TABLE_1, BEST, order)
        kept = max(k for k in range(6) if any(best[:k] == order[:k] for best in optimal))
        assert result.is_right == (kept == 5)
        assert result.is_right or result.verdict.startswith(f"Job {order[kept]} is the first")


def test_the_command_writes_a_worksheet_and_a_key(tmp_path, capsys):
    sheet, key = tmp_path / "sheet.html", tmp_path / "key.html"
    assert main(["exercises", "edd", "--worksheet", str(sheet), "--key", str(key)]) == 0
    assert "Exercise 4" in sheet.read_text(encoding="utf-8")
    assert "Why no order does better" in key.read_text(encoding="utf-8")
    assert main(["exercises", "edd", "--worksheet", str(sheet), "--key", str(sheet)]) == 2
    assert "cannot both be" in capsys.readouterr().err


def test_the_command_compares_and_counts(tmp_path, capsys):
    flowshop.write(TABLE_1, path := tmp_path / "shop.json")
    assert main(["solve", str(path), "--method", "spt", "--compare"]) == 0
    assert "\nOptimum " in capsys.readouterr().out
    assert main(["solve", str(path), "--all-optimal"]) == 0
    assert "optimal orders. An order is" in capsys.readouterr().out
