"""`python -m benchmarks` reproduces every figure of docs/performance.md."""

import subprocess
import sys

for name in (
    "standard",
    "peers",
    "plot",
    "extremes",
    "real_shops",
    "forests",
    "replanning",
    "browser",
    "planner_edits",
):
    print(f"\n## {name}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
