"""What users' programs may rely on. Add to these lists; never change or remove an entry."""

import inspect
from dataclasses import fields

import pytest

import flowshop
from flowshop.cli.arguments import build_parser
from flowshop.formats import Options
from flowshop.model.shop import OBJECTIVES
from flowshop.run import METHODS

SIGNATURES = {
    "Actual": "* machine start end done",
    "Calendar": "start week holidays",
    "Job": (
        "name operations * after release due weight quantity family needs deadline any_route notes"
    ),
    "Link": "from_ to min max",
    "Machine": "name * count setups family_setups first_setups hours down extra outside",
    "Operation": (
        "machine time lag * options setup wait max_wait blocking uses may_pause transfer teardown "
        "per_cycle pin actual name notes"
    ),
    "Option": "machine time setup",
    "Pin": "machine start",
    "Shop": "jobs machines * name unit calendar objective any_order now links lateness",
    "certify": "result * time_limit",
    "check_certificate": "problem result proof",
    "checklist": "shop",
    "evaluate": "shop order * objective any_order",
    "explain": "subject method",
    "flow_shop": "times",
    "job_shop": "routes",
    "parse": "text options",
    "read": "path more_paths options",
    "read_plan": "path",
    "solve": (
        "shop * method objective time_limit any_order seed workers step_limit on_progress keep "
        "replan"
    ),
    "write": "subject path * akers",
}
NOT_BUILT_BY_USERS = "DeadlockError FlowshopError InputError MethodError NoScheduleError Result"
READING_OPTIONS = (
    "orientation header roles layout sheet instance encoding decimal date_order unit start hours "
    "holidays no_wait blocking any_route similar_names"
)
PROBLEM_FLAGS = (
    "--help --objective --any-order --no-any-order --orientation --header --no-header --role "
    "--layout --sheet --instance --encoding --decimal --date-order --unit --start --hours "
    "--holidays --no-wait --may-wait --blocking --no-blocking --any-route --no-any-route "
    "--similar-names"
)
SOLVING_FLAGS = (
    "--time-limit --step-limit --seed --workers --json --gantt --akers --akers-jobs --report --csv "
    "--xlsx --problem"
)
FLAGS = {
    "solve": f"{PROBLEM_FLAGS} {SOLVING_FLAGS} "
    "--method --explain --compare --all-optimal --keep --replan --certificate --certificate-time",
    "check": f"{PROBLEM_FLAGS} {SOLVING_FLAGS} --order",
    "methods": f"{PROBLEM_FLAGS} --explain",
    "verify": "--help",
    "exercises": "--help --worksheet --key --count --jobs --seed --failing",
}
METHOD_IDS = (
    "johnson johnson-3 levin-levner levin-levner-sp akers akers-friedman szwarc-pairwise "
    "szwarc-pairwise-exact szwarc-two-routes szwarc-three szwarc-middle szwarc-lags bolun-adjacent "
    "bolun-transitivity bolun-blocks bolun-chain bolun-constant bolun-spt palmer gupta cds neh "
    "fcfs spt lpt wspt edd slack critical-ratio moore lawler gilmore-gomory gonzalez-sahni search"
)


def words(text):
    return set(text.split())


def test_names():
    assert set(flowshop.__all__) == SIGNATURES.keys() | words(NOT_BUILT_BY_USERS)
    assert set(METHODS) == words(METHOD_IDS)
    assert set(OBJECTIVES) == words(
        "makespan total-completion total-tardiness max-lateness late-jobs"
    )
    assert {option.name for option in fields(Options)} == words(READING_OPTIONS)


@pytest.mark.parametrize("name", SIGNATURES)
def test_signature(name):
    parameters = inspect.signature(getattr(flowshop, name)).parameters.values()
    keywords = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
    others = [each.name for each in parameters if each.kind is not each.KEYWORD_ONLY]
    assert " ".join([*others, "*", *keywords] if keywords else others) == SIGNATURES[name]


def test_attributes():
    seen = []
    shop = flowshop.flow_shop([[3, 1, 1, 3], [1, 3, 3, 1]])
    result = flowshop.solve(shop, method="search", on_progress=seen.append)
    for thing, names in [
        (result, "objective value lower_bound status scope method order operations"),
        (result, "reason demands"),
        (result.operations[0], "job machine start end unit start_clock end_clock uses"),
        (flowshop.checklist(shop)[0], "method title applies reason"),
        (flowshop.certify(result), "result problem proof complete note check archive"),
        (flowshop.certify(result).check(), "holds text"),
        (seen[0], "value lower_bound seconds"),
    ]:
        assert words(names) <= set(dir(thing))


@pytest.mark.parametrize("command", FLAGS)
def test_flags(command, capsys):
    with pytest.raises(SystemExit):
        build_parser().parse_args([command, "--help"])
    listed = {word.strip("[],") for word in capsys.readouterr().out.split()}
    assert {word for word in listed if word.startswith("--")} == words(FLAGS[command])
