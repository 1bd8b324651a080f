"""Which tactics search a shop, by its shape and by the worker's role."""

from typing import NamedTuple

from flowshop.model.routed import Routed
from flowshop.search.flow.blurred_beam import load_blurred_beam
from flowshop.search.flow.completion_beam import load_completion_beam
from flowshop.search.flow.completion_tree import load_completion_tree
from flowshop.search.flow.crew import Crew
from flowshop.search.flow.guides import blurred_guide, completion_guide, makespan_guide
from flowshop.search.flow.halves import halves_fit
from flowshop.search.flow.improving import annealing, iterated_greedy
from flowshop.search.flow.makespan_beam import load_makespan_beam
from flowshop.search.flow.makespan_tree import load_makespan_tree
from flowshop.search.flow.passes import Beams
from flowshop.search.flow.proving import meet_in_the_middle, probe, prove
from flowshop.search.flow.table import LineTable
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Entry, Tactic, Team
from flowshop.search.traits import is_long_line, is_wide

MAKESPAN_BEAMS = Beams(load_makespan_beam, makespan_guide, leap=0.003, middles=0.5)
BLURRED_BEAMS = Beams(load_blurred_beam, blurred_guide, leap=0.003, middles=0.25)
COMPLETION_BEAMS = Beams(load_completion_beam, completion_guide, leap=0)

FEW_JOBS = 12
"""Up to here an exact search ends in a moment, so it starts alone."""

MOST_TREE_JOBS = 2000
"""A depth-first search keeps up to n² / 2 open children."""

MOST_COMPLETION_TREE_JOBS = 200
"""Beyond this its bounds gain nothing on the root's."""

LONG_LINE_BEAMS, WIDE_SHOP_BEAMS = 4, 1 / 8
"""Factors on the beams' share in a shop that `is_long_line`, and in any other that `is_wide`."""

SOON = 2_000_000
LATER = 50_000_000
"""Delays, in work per share. A beam also waits until its first pass could end in fair time."""


class Shares(NamedTuple):
    local: float
    beam: float
    proof: float


def line_up(team: Team, problem: Routed, best: Incumbent) -> list[Entry]:
    tactics = _for_makespan if problem.objective == "makespan" else _for_completion
    crew = Crew(team, LineTable(problem), best)
    return [Entry(tactic, delay) for tactic, delay in tactics(crew, _shares(team.role))]


def _shares(role: int) -> Shares:
    """The first worker does everything. The others take other guides, and leave proofs to it."""
    if role == 0:
        return Shares(local=1, beam=2, proof=6)
    return Shares(local=2, beam=2, proof=0) if role % 2 else Shares(local=1, beam=3, proof=0)


def _for_makespan(crew: Crew, shares: Shares) -> list[tuple[Tactic, int]]:
    jobs, machines, sweep = crew.table.jobs, crew.table.machines, crew.table.sweep
    beams = MAKESPAN_BEAMS
    if is_long_line(jobs, machines):
        beams, shares = BLURRED_BEAMS, shares._replace(beam=shares.beam * LONG_LINE_BEAMS)
    elif is_wide(jobs, machines):
        shares = shares._replace(beam=shares.beam * WIDE_SHOP_BEAMS)
    start = LATER if shares.proof and jobs <= FEW_JOBS else 0
    tactics = [
        (iterated_greedy(crew, shares.local), start),
        (beams.tactic(crew, shares.beam), start + SOON + sweep),
        (beams.new_middles(crew, shares.beam * beams.middles), start + LATER + 10 * sweep),
    ]
    if shares.proof and halves_fit(crew.table):
        tactics.append((meet_in_the_middle(crew, shares.proof), 0))
    if shares.proof and jobs <= MOST_TREE_JOBS:
        tactics.append((probe(crew, load_makespan_tree, shares.proof), start + SOON))
    return tactics


def _for_completion(crew: Crew, shares: Shares) -> list[tuple[Tactic, int]]:
    jobs, sweep = crew.table.jobs, crew.table.sweep
    start = LATER if shares.proof and jobs <= FEW_JOBS else 0
    tactics = [
        (annealing(crew, shares.local / 2), start),
        (COMPLETION_BEAMS.tactic(crew, shares.beam), start + sweep),
    ]
    if shares.proof and jobs <= FEW_JOBS:
        tactics.append((prove(crew, load_completion_tree, shares.proof), 0))
    elif shares.proof and jobs <= MOST_COMPLETION_TREE_JOBS:
        tactics.append((probe(crew, load_completion_tree, shares.proof), SOON))
    return tactics
