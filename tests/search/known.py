"""Seeded shops that mix all fields, with their least costs by brute force."""

from fractions import Fraction
from functools import cache
from random import Random

from flowshop.model.lowering import lower
from tests.wide_brute_force import wide_optimum
from tests.wide_shops import FIELDS, random_wide_shop


@cache
def known_optima():
    """Each field by itself and beside zeros, and then random mixes. None is for no schedule."""
    rng = Random(10)
    mixes = [[field, *more] for field in FIELDS for more in ([], ["zeros"])] + [None] * 150
    known = []
    for fields in mixes:
        shop = random_wide_shop(rng, fields, operations=rng.choice([4, 4, 5]))
        problem, value = lower(shop), wide_optimum(shop)
        known.append((problem, value and int(Fraction(value) / problem.exact_cost(1))))
    return known
