"""Kernels take little address space, and give it back as soon as their search is closed."""

import gc
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from flowshop.model.lowering import lower
from flowshop.run import Run
from flowshop.wasm import hosts
from tests.shops import random_shop
from tests.wide_shops import random_wide_shop

ROUTES = {"flow": False, "longest": 99, "extras": ["dues"]}
SHOPS = {
    "flow shop": lower(random_shop(Random(1), 40, 15, longest=99)),
    "overtaking": lower(random_shop(Random(1), 12, 8, longest=99), any_order=True),
    "job shop": lower(random_shop(Random(2), 15, 15, **ROUTES)),
    "lateness": lower(random_shop(Random(2), 15, 15, **ROUTES), "max-lateness"),
    "late jobs": lower(random_shop(Random(1), 20, 5, **ROUTES), "late-jobs"),
    "sets": lower(random_shop(Random(1), 20, 5, extras=["setups"]), "total-completion"),
    "wide": lower(
        random_wide_shop(Random(1), ["uses", "down"], jobs=12, operations=40), "total-completion"
    ),
}


@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize("kind", SHOPS)
def test_closing_a_search_frees_its_kernels_without_the_collector(kind, workers, monkeypatch):
    stores, start = [], hosts._WasmtimeInstance.__init__

    def noting(instance, *arguments):
        start(instance, *arguments)
        stores.append(instance._store)
        kept.append(instance)  # As a cycle of references would.

    kept = []
    monkeypatch.setattr(hosts._WasmtimeInstance, "__init__", noting)
    gc.disable()
    try:
        run = Run(SHOPS[kind], "search", workers=workers)
        for _ in range(30):
            run.step()
        run.close()
        assert run.result().found
    finally:
        gc.enable()
    assert stores
    for store in stores:
        with pytest.raises(ValueError, match="closed"):
            store.ptr()


@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
def test_the_command_solves_compiled_in_two_gigabytes_of_address_space():
    root = Path(__file__).parents[2]
    command = '"$0" -W error -m flowshop solve "$1" --method search --step-limit 40 --workers 2'
    for example in ("first-steps/forty-jobs.json", "shops/machine-shop.json"):
        arguments = [f"ulimit -v 2000000; {command}", sys.executable, f"examples/{example}"]
        done = subprocess.run(["sh", "-c", *arguments], cwd=root, capture_output=True, check=False)
        assert (done.returncode, done.stderr) == (0, b"")
