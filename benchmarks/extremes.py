"""The small, the huge and the parallel: how soon proofs and first schedules come."""

import random
from functools import partial
from statistics import mean

import flowshop
from benchmarks.instances import first_of_each_size, instances
from benchmarks.measure import Trial, measure_all
from benchmarks.records import markdown, percent_above
from flowshop.model.shop import Objective


def seeded_flow_shop(jobs: int, machines: int, seed: int) -> flowshop.Shop:
    """Odd seeds give each job similar times on all machines, which weakens the bounds."""
    rng = random.Random(seed)
    ranges = [(size, size + 10) if seed % 2 else (1, 99) for size in rng.choices(range(90), k=jobs)]
    return flowshop.flow_shop([[rng.randint(*span) for _ in range(machines)] for span in ranges])


def small_proofs(objective: Objective) -> list[str]:
    shops = [partial(seeded_flow_shop, 12, m, seed) for m in (5, 10, 20, 60) for seed in range(4)]
    runs = list(measure_all(Trial(shop, 10, objective) for shop in shops))
    proved, slowest = sum(run.proved for run in runs), max(run.seconds for run in runs)
    title = f"12 jobs on 5 to 60 machines, {objective}"
    return [title, f"{proved} of {len(runs)} proved, the slowest in {slowest} s"]


def huge_shop() -> list[str]:
    [run] = measure_all([Trial(partial(seeded_flow_shop, 800, 60, 0), 1.5)])
    gap = percent_above(run.value, run.bound)
    return [
        "800×60, limit 1.5 s",
        f"{run.seconds} s, {gap:.1f}% above its bound, {run.megabytes} MB",
    ]


def second_worker() -> list[str]:
    hard = [each for each in first_of_each_size(instances("flow")) if each.size.endswith("×20")][
        1:4
    ]
    hard += first_of_each_size(instances("job"))[2:5]
    gaps = []
    for workers in (1, 2):
        runs = measure_all(Trial(each.shop, 5, workers=workers) for each in hard)
        pairs = zip(runs, hard, strict=True)
        gaps.append(mean(percent_above(run.value, each.upper) for run, each in pairs))
    title = f"{len(hard)} hard Taillard shops, 5 s"
    return [title, f"{gaps[0]:.2f}% above best known on one worker, {gaps[1]:.2f}% on two"]


def main() -> None:
    rows = [
        small_proofs("makespan"),
        small_proofs("total-completion"),
        huge_shop(),
        second_worker(),
    ]
    print(markdown(["Shops", "Result"], rows))


if __name__ == "__main__":
    main()
