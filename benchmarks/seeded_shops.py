"""Seeded shops of 20 to 100 jobs, with the features that real small shops have."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from random import Random

from flowshop.model.job import Job
from flowshop.model.machine import Machine
from flowshop.model.operation import Operation
from flowshop.model.shop import OBJECTIVES, Objective, Shop

SIZES = ((20, 5), (30, 8), (40, 4), (50, 6), (75, 5), (100, 5))
FEATURES = ("releases", "weights", "after", "lags", "changeovers", "twins")
FAMILIES = ("red", "green", "blue", "black", "white")
MEAN_TIME = 25


@dataclass(frozen=True)
class Recipe:
    seed: int
    layout: str  # "flow" or "job"
    jobs: int
    machines: int
    objective: Objective
    features: tuple[str, ...]

    @property
    def name(self) -> str:
        return f"{self.layout}-{self.jobs}x{self.machines}-{self.objective}"


def recipes(seed: int = 0) -> Iterator[Recipe]:
    """Each size with each objective: half flow shops, half job shops, two to five features."""
    for (row, size), (column, objective) in product(enumerate(SIZES), enumerate(OBJECTIVES)):
        own_seed = 100 * seed + row * len(OBJECTIVES) + column
        rng = Random(own_seed)
        chosen = rng.sample(FEATURES, rng.randint(2, 5))
        layout = "job" if (row + column) % 2 else "flow"
        yield Recipe(own_seed, layout, *size, objective, tuple(f for f in FEATURES if f in chosen))


def build(recipe: Recipe) -> Shop:
    rng = Random(f"shop {recipe.seed}")
    machines = [_machine(rng, recipe, f"M{k + 1}") for k in range(recipe.machines)]
    jobs = [_job(rng, recipe, index, machines) for index in range(recipe.jobs)]
    # Dates are spread over the busiest machine's load, so that some jobs must be late.
    span = max(
        sum(int(op.time) for job in jobs for op in job.operations if op.machine == machine.name)
        // machine.count
        for machine in machines
    )
    dated = [_dated(rng, recipe, job, span) for job in jobs]
    return Shop(tuple(dated), tuple(machines), name=recipe.name, objective=recipe.objective)


def shops_for_each_search() -> list[Shop]:
    """Between them they load every kind of kernel. None is proved in a moment."""
    recipes = [
        Recipe(0, "flow", 25, 15, "makespan", ()),
        Recipe(0, "flow", 20, 6, "total-completion", ("changeovers",)),
        Recipe(0, "job", 18, 18, "makespan", ()),
        Recipe(0, "job", 60, 6, "late-jobs", ()),
    ]
    flow, changing, job, late = map(build, recipes)
    crewed = tuple(
        replace(each, operations=tuple(replace(step, uses={"Crew": 1}) for step in each.operations))
        for each in late.jobs
    )
    machines = (*late.machines, Machine("Crew", count=3, down=((100, 150),)))
    wide = replace(late, jobs=crewed, machines=machines, objective="total-tardiness")
    return [flow, changing, job, late, replace(flow, any_order=True, jobs=flow.jobs[:15]), wide]


def _machine(rng: Random, recipe: Recipe, name: str) -> Machine:
    # The first machine always has the feature, so that no recipe names one in vain.
    def has(feature: str) -> bool:
        return feature in recipe.features and (name == "M1" or rng.random() < 0.5)

    def matrix(keys: tuple[str, ...]) -> dict[str, dict[str, int]]:
        return {a: {b: rng.randint(2, MEAN_TIME) for b in keys if b != a} for a in keys}

    machine = Machine(name, count=rng.randint(2, 3) if has("twins") else 1)
    if not has("changeovers"):
        return machine
    if rng.random() < 0.7:
        return replace(machine, family_setups=matrix(FAMILIES))
    return replace(machine, setups=matrix(tuple(f"J{j + 1}" for j in range(recipe.jobs))))


def _job(rng: Random, recipe: Recipe, index: int, machines: list[Machine]) -> Job:
    route = machines
    if recipe.layout == "job":
        route = rng.sample(machines, rng.randint(len(machines) // 2 + 1, len(machines)))
        if rng.random() < 0.15:
            route.append(route[0])
    operations = tuple(
        Operation(
            machine.name,
            rng.randint(1, 2 * MEAN_TIME * machine.count),
            rng.randint(1, MEAN_TIME) if "lags" in recipe.features and rng.random() < 0.4 else 0,
        )
        for machine in route
    )
    follows = "after" in recipe.features and index > 0 and rng.random() < 0.25
    return Job(
        f"J{index + 1}",
        operations,
        after=(f"J{rng.randint(1, index)}",) if follows else (),
        weight=rng.randint(1, 5) if "weights" in recipe.features else 1,
        family=rng.choice(FAMILIES),
    )


def _dated(rng: Random, recipe: Recipe, job: Job, span: int) -> Job:
    release = rng.randint(0, span // 2) if "releases" in recipe.features else 0
    alone = sum(int(op.time + op.lag) for op in job.operations)
    slack = rng.randint(0, span // 2 if "releases" in recipe.features else span * 3 // 4)
    return replace(job, release=release, due=release + alone + slack)
