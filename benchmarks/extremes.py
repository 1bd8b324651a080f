"""The small, the huge and the parallel: how soon proofs and first schedules come."""

import random
from functools import partial
from statistics import mean
from time import monotonic

import flowshop
from benchmarks.instances import first_of_each_size, instances
from benchmarks.measure import Trial, measure_all
from benchmarks.records import markdown, percent_above
from benchmarks.weeks import mixed_shop
from flowshop.formats.export.workbook import schedule_xlsx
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


def long_plans() -> list[list[str]]:
    rows = []
    for jobs in (220, 2200):
        make = partial(mixed_shop, "long", jobs, "total-tardiness")
        first, full = measure_all(Trial(make, seconds, "total-tardiness") for seconds in (0, 10))
        count = sum(len(job.operations) for job in make().jobs)
        rows.append(
            [
                f"A mixed shop of {count:,} operations",
                f"First plan after {first.seconds} s in {first.megabytes} MB; "
                f"with a limit of 10 s, {full.seconds} s and {full.megabytes} MB",
            ]
        )
    return rows


def workbook() -> list[str]:
    result = flowshop.solve(seeded_flow_shop(5000, 20, 0), time_limit=0)
    began = monotonic()
    schedule_xlsx(result)
    return ["5,000×20", f"Its workbook is written in {monotonic() - began:.1f} s"]


def second_worker() -> list[str]:
    """On shops that are still improving after 10 s. Each figure is the mean of their gaps."""
    hard = [*first_of_each_size(instances("flow"))[8::2], *instances("job")[40:50]]
    gaps = []
    for workers, seconds in ((1, 10), (2, 10), (1, 16)):
        trials = (Trial(each.shop, seconds, workers=workers) for each in hard)
        pairs = zip(measure_all(trials, at_once=3 - workers), hard, strict=True)
        gaps.append(mean(percent_above(run.value, each.upper) for run, each in pairs))
    return [
        f"{len(hard)} hard Taillard shops",
        "{:.2f}% on one worker for 10 s, {:.2f}% on two, {:.2f}% on one for 16 s".format(*gaps),
    ]


def main() -> None:
    rows = [
        small_proofs("makespan"),
        small_proofs("total-completion"),
        huge_shop(),
        *long_plans(),
        workbook(),
        second_worker(),
    ]
    print(markdown(["Shops", "Result"], rows))


if __name__ == "__main__":
    main()
