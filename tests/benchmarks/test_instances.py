"""Taillard's instances come from his seeds, and the other sets from a folder that may be absent."""

import pytest

from benchmarks.instances import DATA, SETS, instances, sets_at_hand
from benchmarks.taillard import random_routes, random_times, taillard_folder


def numbers(path):
    lines = path.read_text().splitlines()
    return [line.split() for line in lines if line.strip() and line[0] != "#"]


def test_the_generator_gives_the_published_check_values():
    assert random_times(1166510396, 4, 4)[:2] == [[54, 34, 61, 2], [9, 15, 89, 70]]
    assert random_routes(164000672, 4, 4)[:2] == [[2, 0, 3, 1], [3, 0, 1, 2]]


def test_every_generated_file_equals_its_public_copy():
    generated = list(taillard_folder().rglob("*.txt"))
    copies = {path: DATA / path.relative_to(taillard_folder()) for path in generated}
    if not all(copy.exists() for copy in copies.values()):
        pytest.skip("needs public copies of Taillard's instances: see docs/benchmark-data.md")
    assert len(generated) == 260
    assert [path.name for path, copy in copies.items() if numbers(path) != numbers(copy)] == []


def test_taillards_sets_need_no_data(tmp_path, capsys):
    keys = sets_at_hand(SETS, tmp_path)
    counts = {key: len(instances(key, tmp_path)) for key in keys}
    flow_shops = {"flow": 120, "completion": 12, "no-wait-flow": 120, "blocking-flow": 120}
    assert counts == flow_shops | {"job": 80, "open": 60}
    assert "Lawrence" in capsys.readouterr().out
    for key in keys:
        last = instances(key, tmp_path)[-1]
        shop = last.shop()
        assert f"{len(shop.jobs)}×{len(shop.machines)}" == last.size


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(SystemExit, match=r"la01\.txt.*--data"):
        instances("la", tmp_path)
