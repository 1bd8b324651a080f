"""Where the nodes of a graph go: in layers along the arrows, or on a ring."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from math import cos, pi, sin
from statistics import fmean

from flowshop.model.precedence import Arc, respecting
from flowshop.views.svg import Pixel

_SWEEPS = 4
_GAP_IN_OVAL = 8


def in_layers(
    breadths: Sequence[float], arcs: Sequence[Arc], gap: float
) -> tuple[list[tuple[float, int]], list[list[int]]]:
    """Each node's place across and its layer; and for each arc, the nodes that it runs through.

    An arc that spans layers gets a narrow node of its own in each, so that it avoids the others.
    """
    layer_of = _layer_numbers(len(breadths), arcs)
    sizes, routes = list(breadths), []
    for source, target in arcs:
        between = range(layer_of[source] + 1, layer_of[target])
        routes.append([source, *range(len(sizes), len(sizes) + len(between)), target])
        layer_of += between
        sizes += [0] * len(between)
    above: list[list[int]] = [[] for _ in sizes]
    below: list[list[int]] = [[] for _ in sizes]
    for route in routes:
        for upper, lower in pairwise(route):
            below[upper].append(lower)
            above[lower].append(upper)
    across, start = [0.0] * len(sizes), 0.0
    for part in _connected_parts(above, below):
        layers = [[n for n in part if layer_of[n] == k] for k in {layer_of[n] for n in part}]
        layers.sort(key=lambda layer: layer_of[layer[0]])
        # The last sweep centres each parent on its children, or each child on its parents.
        gathers = any(len(above[node]) > 1 for node in part)
        for sweep in range(_SWEEPS + gathers):
            is_upward = sweep % 2 == 1
            for layer in reversed(layers) if is_upward else layers:
                _settle(layer, below if is_upward else above, across, sizes, gap)
        shift = start - min(across[node] - sizes[node] / 2 for node in part)
        for node in part:
            across[node] += shift
        start = max(across[node] + sizes[node] / 2 for node in part) + 1.5 * gap
    return list(zip(across, layer_of, strict=True)), routes


def on_ring(boxes: Sequence[Pixel], gap: float, widest: float) -> list[Pixel]:
    """The centres, clockwise from the top, on a circle; or a tall oval if that is too wide."""
    count = len(boxes)
    turns = [2 * pi * (node / count - (0.25 if count == 2 else 0)) for node in range(count)]
    reach = max((widest - max(wide for wide, _ in boxes)) / 2, 0)
    radius = 30.0
    while True:
        across = min(radius, reach) if radius < 40 * count else radius
        centres = [(across * sin(turn), -radius * cos(turn)) for turn in turns]
        beside = gap if across == radius else _GAP_IN_OVAL
        if not _any_overlap(centres, boxes, beside, gap):
            return centres
        radius *= 1.08


def _any_overlap(centres: list[Pixel], boxes: Sequence[Pixel], beside: float, above: float) -> bool:
    """Whether two boxes lack both the gap `beside` each other and that `above` each other."""
    for one, other in combinations(range(len(boxes)), 2):
        across, down = (abs(a - b) for a, b in zip(centres[one], centres[other], strict=True))
        wide, tall = ((a + b) / 2 for a, b in zip(boxes[one], boxes[other], strict=True))
        if across < wide + beside and down < tall + above:
            return True
    return False


def _layer_numbers(count: int, arcs: Sequence[Arc]) -> list[int]:
    """By the longest way in; then each node sinks to just above its followers."""
    followers: list[list[int]] = [[] for _ in range(count)]
    for source, target in arcs:
        followers[source].append(target)
    order = respecting(range(count), arcs)
    layers = [0] * count
    for node in order:
        for follower in followers[node]:
            layers[follower] = max(layers[follower], layers[node] + 1)
    for node in reversed(order):
        layers[node] = min((layers[other] - 1 for other in followers[node]), default=layers[node])
    return layers


def _connected_parts(above: list[list[int]], below: list[list[int]]) -> list[list[int]]:
    """Each in depth-first order, in which a tree has no crossings."""
    parts, seen = [], set()
    for first in range(len(above)):
        part, stack = [], [first]
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                part.append(node)
                stack += reversed(above[node] + below[node])
        if part:
            parts.append(part)
    return parts


def _settle(
    layer: list[int], anchors: list[list[int]], across: list[float], sizes: list[float], gap: float
) -> None:
    """Move a layer's nodes as near to the middle of their anchors as their sizes allow."""
    wanted = {n: fmean(across[a] for a in anchors[n]) if anchors[n] else across[n] for n in layer}
    layer.sort(key=wanted.__getitem__)
    offsets = [0.0]
    for before, after in pairwise(layer):
        offsets.append(offsets[-1] + (sizes[before] + sizes[after]) / 2 + gap)
    # Neighbours that would overlap move as one block, which is the least-squares fit.
    blocks: list[list[float]] = []
    for node, offset in zip(layer, offsets, strict=True):
        blocks.append([wanted[node] - offset])
        while len(blocks) > 1 and fmean(blocks[-2]) > fmean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    shifts = [shift for block in blocks for shift in [fmean(block)] * len(block)]
    for node, offset, shift in zip(layer, offsets, shifts, strict=True):
        across[node] = offset + shift
