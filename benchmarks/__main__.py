"""`python -m benchmarks` reproduces every figure of docs/performance.md."""

import os
import subprocess
import sys
from argparse import ArgumentParser

from benchmarks.instances import DATA_VARIABLE, add_data_option

parser = ArgumentParser(description=__doc__)
add_data_option(parser)
os.environ[DATA_VARIABLE] = str(parser.parse_args().data)

for name in (
    "standard",
    "certificates",
    "peers",
    "plot",
    "extremes",
    "shapes",
    "due_dates",
    "real_shops",
    "mixed_shops",
    "forests",
    "replanning",
    "browser",
    "planner_edits",
):
    print(f"\n## {name}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
