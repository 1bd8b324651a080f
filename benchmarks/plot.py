"""Draws docs/performance.svg from the saved results."""

from pathlib import Path

import matplotlib.pyplot as plt

from benchmarks.instances import SETS
from benchmarks.peers import COMPARED, comparison
from benchmarks.records import percent_above

STYLES = {
    "CP-SAT": ("CP-SAT, 2 workers", "s", "#d55e00"),
    "PyJobShop": ("PyJobShop, 2 workers", "^", "#009e73"),
    "flowshop": ("flowshop, 1 worker", "o", "#0072b2"),
}


def main() -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "flowshop", "font.size": 9})
    figure, panels = plt.subplots(
        1, len(COMPARED), figsize=(10, 3.6), sharey=True, width_ratios=[3, 2, 2], layout="tight"
    )
    for panel, key in zip(panels, COMPARED, strict=True):
        rows = comparison(key)
        for solver, (label, marker, colour) in STYLES.items():
            found = {place: row for place, row in enumerate(rows) if row[solver]}
            gaps = [percent_above(int(r[solver]), int(r["best_known"])) for r in found.values()]
            panel.plot(list(found), gaps, marker, color=colour, label=label, alpha=0.85)
        panel.set_xticks(range(len(rows)), [row["size"] for row in rows], rotation=60)
        panel.set_title(SETS[key][0])
        panel.set_yscale("symlog", linthresh=1)
        panel.set_yticks([0, 0.5, 1, 3, 10, 30], ["0", "0.5", "1", "3", "10", "30"])
        panel.grid(axis="y", color="#e5e5e5")
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("% above the best known, after 10 s")
    panels[1].legend(frameon=False, loc="upper left")
    path = Path(__file__).parents[1] / "docs" / "performance.svg"
    figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
