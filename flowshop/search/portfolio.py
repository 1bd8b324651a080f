"""Which tactics search a problem: shortcuts whose assumptions hold, or else the general ones."""

from dataclasses import replace
from itertools import chain, repeat

from flowshop.model.routed import Feature, Routed
from flowshop.search import flow, tabu
from flowshop.search.arrays import fits_kernels
from flowshop.search.forms import Forms
from flowshop.search.incumbent import Incumbent
from flowshop.search.scheduler import Entry, Search, Tactic, Team, search_by
from flowshop.search.start import offer_plain_orders

# With free orders, a flow shop first looks for a common order, and later now and then again.
COMMON_ORDER_FIRST_STEPS = 80
COMMON_ORDER_FIRST_SHARE = 1000.0
COMMON_ORDER_SHARE = 0.25

PRICING_DELAY = 100_000_000
"""In a flow shop, prices wait until a small one would have been proved."""

# Tactics are imported where they are used: the page starts sooner, and a shop needs only some.


def improve(forms: Forms, best: Incumbent, seed: int, role: int) -> Search:
    """Improves `best` until it is proved, or until no tactic can do more."""
    return search_by(_any(Team(best, seed, role), forms, best))


def _any(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    routed = forms.routed
    if not fits_kernels(forms.narrowest):
        from flowshop.search.rounding import on_rounded_times

        yield from on_rounded_times(forms, best, lambda *rough: _any(team, *rough))
    elif (
        routed
        and not routed.same_order
        and routed.is_flow_shop
        and Feature.TWINS not in routed.features
    ):
        entries = [Entry(_common_order(team, forms, routed, best))]
        if not routed.common_order_suffices:
            entries.append(Entry(_specialised(team, forms, best), delay=team.full_effort))
        yield from team.take_turns(entries, best)
    else:
        yield from _specialised(team, forms, best)


def _specialised(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    routed = forms.routed
    if routed and flow.handles(routed):
        from flowshop.search.flow.lineup import line_up

        entries = line_up(team, routed, best)
        if routed.objective != "makespan" and team.role == 0:
            entries.append(Entry(_pricing(team, forms, best), PRICING_DELAY))
        yield from team.take_turns(entries, best)
    elif routed and tabu.handles(routed):
        from flowshop.search.shares import exact_entries
        from flowshop.search.tabu.lineup import job_shop_tactic

        entries = [Entry(job_shop_tactic(team, routed, best)), *exact_entries(team, forms, best)]
        yield from team.take_turns(entries, best)
    else:
        from flowshop.search.general import general_entries

        yield from team.take_turns(general_entries(team, forms, best), best)


def _pricing(team: Team, forms: Forms, best: Incumbent) -> Tactic:
    from flowshop.search.pricing import Pricing

    pricing = Pricing(forms.layout, best)
    if pricing.applies:
        yield from pricing.tactic(team)


def _common_order(team: Team, forms: Forms, routed: Routed, best: Incumbent) -> Tactic:
    restricted, common = Forms(replace(forms.problem, same_order=True)), Incumbent(best.bound)
    offer_plain_orders(restricted, common)
    if best.order is not None:
        common.take_schedule(best)
    first_steps = repeat(COMMON_ORDER_FIRST_SHARE, COMMON_ORDER_FIRST_STEPS)
    shares = chain(first_steps, repeat(COMMON_ORDER_SHARE))
    steps = chain([1.0], _specialised(team, restricted, common), [1.0])  # News come at both ends.
    for _, share in zip(steps, shares, strict=False):
        best.take_schedule(common)
        if routed.common_order_suffices:
            best.raise_bound(common.bound)
        yield share
        if best.order is not None:
            common.take_schedule(best)
