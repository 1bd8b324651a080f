"""Explanations as data. Rules write them and views draw them, so neither knows the other.

All strings are plain text. Jobs and machines are positions in the shop, and times are ticks.
"""

from dataclasses import dataclass
from typing import Literal

from flowshop.model.schedule import Schedule


@dataclass(frozen=True)
class Table:
    """`marked` holds the (row, column) cells to stress; `jobs` gives each row's job, if any."""

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    marked: frozenset[tuple[int, int]] = frozenset()
    jobs: tuple[int | None, ...] = ()
    caption: str = ""


@dataclass(frozen=True)
class Slots:
    """An order being filled: None is an open place. `marked` holds places to stress, and each
    of `brackets` labels the places from its first number up to, but not including, its second."""

    jobs: tuple[int | None, ...]
    marked: frozenset[int] = frozenset()
    brackets: tuple[tuple[int, int, str], ...] = ()
    caption: str = ""


@dataclass(frozen=True)
class Node:
    """A box in a graph, coloured by the jobs that it stands for."""

    label: str
    detail: str = ""
    jobs: tuple[int, ...] = ()
    marked: bool = False


@dataclass(frozen=True)
class Arrow:
    """From one node to another, by their positions."""

    source: int
    target: int
    label: str = ""
    marked: bool = False


@dataclass(frozen=True)
class Graph:
    """A forest or partial order in "layers", or a graph that may have cycles on a "ring"."""

    nodes: tuple[Node, ...]
    arrows: tuple[Arrow, ...]
    shape: Literal["layers", "ring"] = "layers"
    caption: str = ""


@dataclass(frozen=True)
class Nesting:
    """Jobs and smaller nestings, one after another or side by side."""

    kind: Literal["series", "parallel"]
    parts: "tuple[int | Nesting, ...]"
    caption: str = ""


Point = tuple[int, int]


@dataclass(frozen=True)
class AkersDiagram:
    """The plane of work done on two jobs. Its forbidden rectangles follow from their routes.

    `path` is the chosen way, corner to corner; `trials` are ways considered; `labels` stand at
    corners.
    """

    jobs: tuple[int, int]
    path: tuple[Point, ...]
    trials: tuple[tuple[Point, ...], ...] = ()
    labels: tuple[tuple[Point, str], ...] = ()
    marked: bool = False
    caption: str = ""


@dataclass(frozen=True)
class Profiles:
    """Each job's times as a line over the machines of a flow shop, with an optional badge each.

    `marked` holds the steps to stress.
    """

    jobs: tuple[int, ...]
    badges: tuple[str, ...] = ()
    marked: frozenset[int] = frozenset()
    caption: str = ""


@dataclass(frozen=True)
class Chart:
    """A Gantt chart of a schedule of the same problem, with labelled moments."""

    schedule: Schedule
    markers: tuple[tuple[int, str], ...] = ()
    caption: str = ""


@dataclass(frozen=True)
class Gallery:
    """Small figures in a grid."""

    figures: "tuple[Figure, ...]"
    caption: str = ""


Figure = Table | Slots | Graph | Nesting | AkersDiagram | Profiles | Chart | Gallery


@dataclass(frozen=True)
class Step:
    """What a teacher would say and draw before pausing. `source` cites a result that it uses."""

    title: str
    text: str
    figures: tuple[Figure, ...] = ()
    source: str = ""


@dataclass(frozen=True)
class Verdict:
    """A line of the checklist: whether a method applies, and why, with the user's numbers."""

    method: str
    title: str
    applies: bool
    reason: str
