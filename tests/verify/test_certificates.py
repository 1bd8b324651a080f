"""What the verifier says yes and no to, and in which words."""

import json
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path
from random import Random

import pytest

import flowshop
from flowshop import Job, Operation, Shop, flow_shop, job_shop, solve
from flowshop.formats import fields
from flowshop.formats.export.result_json import result_json
from flowshop.formats.problem_json import dump_problem
from flowshop.model.week import parse_hours
from flowshop.verify import lines, reading
from flowshop.verify.certificate import check
from flowshop.verify.work import BreachError
from tests.certificates import argument_of, certified, with_bound

OVERTAKING = flow_shop([[3, 1, 1, 3], [1, 3, 3, 1]])


@cache
def files():
    """Of a job shop whose proof is by clauses."""
    rng = Random(3)
    shop = job_shop([(k, rng.randint(1, 20)) for k in rng.sample(range(6), 6)] for _ in range(8))
    certificate = certified(solve(shop))
    assert argument_of(certificate.proof) == "clauses"
    return certificate.problem, result_json(certificate.result), certificate.proof


def refusal(problem=None, result=None, proof=None):
    given = [new or old for new, old in zip((problem, result, proof), files(), strict=True)]
    finding = check(*given)
    assert not finding.holds
    return finding.text


def changed(**more):
    return json.dumps(json.loads(files()[1]) | more)


def delayed():
    result = json.loads(files()[1])
    for row in result["operations"]:
        row["start"], row["end"] = row["start"] + 1, row["end"] + 1
    return result | {"value": result["value"] + 1}


def test_it_says_what_holds_and_for_which_schedules():
    assert certified(solve(OVERTAKING)).check().text == (
        "The schedule is valid, and its makespan is 11. No schedule with one job order on all "
        "machines has a makespan below 11. So it is optimal among those."
    )
    assert certified(solve(OVERTAKING, any_order=True)).check().text.endswith("among all.")
    text = certified(solve(OVERTAKING, objective="total-completion")).check().text
    assert text.endswith("The problem file itself aims at makespan.")
    late = Shop([Job("A", [Operation("Saw", 3)], deadline=2)])
    assert certified(solve(late)).check().text == "No schedule exists."


def test_a_proof_for_one_order_does_not_cover_overtaking():
    certificate = certified(solve(OVERTAKING))
    wider = result_json(replace(certificate.result, scope="any-order"))
    assert not check(certificate.problem, wider, certificate.proof).holds


def test_a_renamed_shop_still_passes():
    problem, result, proof = files()
    problem, result = (re.sub(r'"(\d)"', r'"Part \1"', text) for text in (problem, result))
    unlisted = {key: value for key, value in json.loads(problem).items() if key != "machines"}
    assert "Part 3" in problem
    assert check(json.dumps(unlisted), result, proof).holds


def test_a_raised_bound_is_refused():
    later = delayed() | {"status": "feasible"}
    assert check(files()[0], json.dumps(later), files()[2]).holds
    raised = json.dumps(later | {"lower_bound": later["value"]})
    assert "but the proof shows only a bound of" in refusal(result=raised)
    assert "of the proof" in refusal(result=raised, proof=with_bound(files()[2], later["value"]))


def test_a_delayed_schedule_is_not_passed_off_as_optimal():
    assert "It claims to be optimal, but" in refusal(result=json.dumps(delayed()))
    understated = delayed() | {"value": delayed()["value"] - 1}
    assert "Its value is" in refusal(result=json.dumps(understated))


def test_a_result_may_claim_nothing_else_that_is_false():
    rows = json.loads(files()[1])["operations"]
    assert "does not take its time" in refusal(
        result=changed(operations=[rows[0] | {"end": 0}, *rows[1:]])
    )
    assert "each operation once" in refusal(result=changed(operations=rows[1:]))
    assert "no schedule exists" in refusal(
        result=changed(operations=[], value=None, status="infeasible")
    )
    assert "has no schedule" in refusal(result=changed(operations=[], value=None))
    assert "keep its order" in refusal(result=changed(order=list("12345678")))
    assert "no flow shop" in refusal(result=changed(scope="same-order"))
    assert "claims a bound of nan" in refusal(result=changed(lower_bound=float("nan")))


def test_no_step_can_be_dropped_or_lose_its_hints():
    steps = files()[2].splitlines(keepends=True)
    learnt = [at for at, step in enumerate(steps) if step.startswith("nogood")]
    assert len(learnt) >= 3
    for at in learnt:
        refusal(proof="".join(steps[:at] + steps[at + 1 :]))
        bare = "".join([*steps[:at], steps[at].partition(":")[0] + ":\n", *steps[at + 1 :]])
        assert (
            refusal(proof=bare)
            == f"Line {at + 1} of the proof: This step does not follow from its hints."
        )
    assert "without a contradiction" in refusal(proof="".join([*steps[:-2], "end\n"]))


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda proof: "{}", 'must begin with "flowshop proof 1"'),
        (lambda proof: proof.replace("proof 1", "proof 2"), "must begin with"),
        (lambda proof: proof[: len(proof) // 2], "is cut off"),
        (lambda proof: proof.replace("tick 1", "tick \x00"), "Line 2 of the proof is damaged"),
        (lambda proof: proof.replace("tick 1", "tick " + "9" * 9000), "Line 2 of the proof is"),
        (lambda proof: proof.replace("tick 1", "tick 0"), "must be above 0"),
        (lambda proof: proof.replace("tick 1", "tick 7"), "does not divide"),
        (lambda proof: proof.replace("tick 1\n", ""), "is not a number"),
        (lambda proof: proof.replace("by clauses", "by decree"), "no such argument"),
        (lambda proof: proof.replace("var start", "var finish"), "does not fit this shop"),
        (lambda proof: proof.replace("by clauses", "by clauses\ngiven"), "does not forbid this"),
    ],
)
def test_a_damaged_proof_is_refused_in_plain_words(damage, words):
    assert words in refusal(proof=damage(files()[2]))


def test_an_enormous_or_unreadable_file_is_refused(tmp_path):
    paths = [tmp_path / name for name in ("problem.json", "result.json", "proof")]
    assert "Cannot read" in flowshop.check_certificate(*paths).text
    for path, text, encoding in zip(paths, files(), ("utf-8-sig", "utf-16", "ascii"), strict=True):
        path.write_text(text, encoding=encoding, newline="\r\n")
    assert flowshop.check_certificate(*paths).holds
    with paths[2].open("ab") as proof:
        proof.truncate(20 * lines.MOST_BYTES)
    assert "larger than 50 MB" in flowshop.check_certificate(*paths).text


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"time"', '"bonus": 1, "time"', "bonus: There is no such field"),
        ('"time"', '"time": 0, "time"', "the same field twice"),
        ('"time": ', '"time": -', "is not 0 or more"),
        ('"time"', '"blocking": "no", "time"', "is not true or false"),
        ('"name": "2", "op', '"name": "1", "op', "Two names are alike"),
        ('"operations"', '"after": ["1"], "operations"', "cycle"),
        ('"format": 1', '"format": 3', "is not one of"),
        ('"format": 1', '"format": ' + "[" * 10_000, "unreadable"),
    ],
    ids=lambda text: text[:20],
)
def test_a_problem_file_is_never_half_understood(old, new, words):
    assert words in refusal(problem=files()[0].replace(old, new, 1))


def test_the_reader_knows_every_field_of_the_format():
    parts = {"_shop": fields.SHOP, "_job": fields.JOB, "_operation": fields.OPERATION}
    for name, part in (parts | {"_machine": fields.MACHINE, "_link": fields.LINK}).items():
        for field in part.fields:
            with pytest.raises(BreachError, match=r"^stop: "):
                getattr(reading, name)({field.key: None, "stop": None})


@pytest.mark.parametrize(
    "hours",
    [
        "",
        "24/7",
        "Mon-Fri 8-16",
        "8-12, 13-17",
        "Fri-Sun 22:30-6",
        "Mon 14-0",
        "mon-thu 8:00-12:00,12:30-24:00; Sun 0-6; Mon 1-2",
    ],
)
def test_hours_are_read_as_the_solver_reads_them(hours):
    assert reading._week(hours) == parse_hours(hours)


@pytest.mark.parametrize(
    "hours", ["Mon 9-5", "Mon 8-9; 10-11", "Sat-Mon 8-9", "Mon 8-12, 9-13", "daily 8-9"]
)
def test_hours_in_any_other_spelling_are_refused(hours):
    with pytest.raises(BreachError, match="is not like"):
        reading._week(hours)


def test_fractions_stay_exact():
    times = [[Fraction(1, 3), 0.1, 2], [0.7, Fraction(5, 7), 0.2], [1, 0.3, Fraction(1, 3)]]
    shop = flow_shop(times)
    shop = replace(shop, jobs=[replace(job, weight=0.25 * k) for k, job in enumerate(shop.jobs, 2)])
    for objective in ("makespan", "total-completion"):
        certified(solve(shop, objective=objective))
    assert '"1/3"' in dump_problem(shop)


def test_every_proof_of_the_first_format_still_passes():
    samples = json.loads((Path(__file__).parent / "format-1.json").read_text(encoding="utf-8"))
    assert len({argument_of(sample["proof"]) for sample in samples}) == 14
    for sample in samples:
        assert check(json.dumps(sample["problem"]), json.dumps(sample["result"]), sample["proof"])


def test_the_examples_are_read_as_they_stand():
    paths = (Path(__file__).parents[2] / "examples").glob("*/*.json")
    for path in (path for path in paths if path.name != "index.json"):
        own, dumped = path.read_text(encoding="utf-8"), dump_problem(flowshop.read(path))
        assert vars(reading.read_shop(own)) | {"format": 0} == vars(reading.read_shop(dumped)) | {
            "format": 0
        }
