"""Draws docs/performance.svg from the saved results."""

from pathlib import Path
from statistics import mean

import matplotlib.pyplot as plt

from benchmarks.instances import SETS
from benchmarks.records import saved
from benchmarks.standard import gaps

TICKS = (-1, 0, 0.5, 1, 3, 10)


def main() -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "flowshop", "font.size": 9})
    figure, panel = plt.subplots(figsize=(9, 5), layout="tight")
    for line, key in enumerate(SETS):
        own = gaps(saved(key))
        distinct = sorted({round(gap, 2) for gap in own})
        shops = panel.plot(distinct, [line] * len(distinct), "o", color="#0072b2", alpha=0.35)
        means = panel.plot(
            mean(own), line, "|", color="#d55e00", markersize=14, markeredgewidth=2.5
        )
    panel.set_yticks(range(len(SETS)), [each.title for each in SETS.values()])
    panel.invert_yaxis()
    panel.set_xscale("symlog", linthresh=1)
    panel.set_xticks(TICKS, map(str, TICKS))
    panel.set_xlabel("% above the best known, after 10 s on one worker")
    panel.grid(axis="x", color="#e5e5e5")
    panel.set_axisbelow(True)
    panel.spines[["top", "right"]].set_visible(False)
    panel.legend([*shops, *means], ["A shop", "The mean"], frameon=False, loc="lower right")
    path = Path(__file__).parents[1] / "docs" / "performance.svg"
    figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
