"""The engine's refutation of a goal, logged."""

from array import array
from dataclasses import replace
from math import inf

from flowshop.evidence.attempt import TOO_LARGE, TOO_WEAK, Argument, Attempt, Shortfall
from flowshop.evidence.transcript import Transcript
from flowshop.evidence.translation import Translation
from flowshop.search.engine.loading import grow_clauses, grow_trail, load_solver
from flowshop.search.engine.solver import CLAUSES_FULL, FOUND, REFUTED, TRAIL_FULL
from flowshop.verify.facts import Cost
from flowshop.wasm import slowdown

JOURNAL_WORDS = 1 << 22
MOST_WORDS = 25_000_000
"""Trimming seldom leaves so little of a longer log that the proof would fit its limit."""

SLICE = 5_000_000


def refute(translation: Translation, goal: Cost) -> Attempt:
    model = translation.model
    if goal < inf:  # As a fact, the limit is in place before anything can fill the trail.
        limit = model.objective ^ 1, min(2 - int(goal), 2 - model.low[model.objective])
        model = replace(model, facts=[limit, *model.facts])
    solver = load_solver(model, translation.calendars, JOURNAL_WORDS)
    journal, words, details = solver.journal, array("q"), array("q")
    while True:
        outcome = solver.solve(SLICE // slowdown())
        if max(journal.size, journal.details_size) > JOURNAL_WORDS or len(words) > MOST_WORDS:
            return TOO_LARGE
        words.extend(journal.words[: journal.size])
        details.extend(journal.details[: journal.details_size])
        journal.size, journal.details_size, journal.details_before = 0, 0, len(details)
        if outcome == REFUTED:
            return Argument(goal, Transcript(translation, words, details).lines())
        if outcome == FOUND:
            low = solver.trail.low[:]
            total = sum(weight * low[view] for view, weight in model.terms)
            return Shortfall(TOO_WEAK, total if model.terms else low[model.objective])
        if outcome == TRAIL_FULL:
            grow_trail(solver)
        elif outcome == CLAUSES_FULL:
            grow_clauses(solver)
        yield
