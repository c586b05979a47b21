"""Valuations as the specification defines them, with no shortcut, to compare the core with."""

from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from xos_auction import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand

KINDS = ("additive", "unit_demand", "xos", "budget_additive", "coverage", "xor")
# Few amounts, so that ties are common. Equal amounts are sometimes one object and sometimes not.
TIE_HEAVY = tuple(map(Fraction, (0, 0, 1, 1, 2, 2, 3, 4, "1/2", "3/2")))


def subsets(items):
    items = sorted(items)
    return [frozenset(c) for size in range(len(items) + 1) for c in combinations(items, size)]


class Definition:
    """A bidder with only the two queries. Its demand tries every bundle."""

    def __init__(self, value, uncapped=None):
        self.value = value
        self._uncapped = uncapped or (lambda bundle: 0)

    def demand(self, prices, available):
        def rank(bundle):
            profit = self.value(bundle) - sum(prices[item] for item in bundle)
            return -profit, len(bundle), -self._uncapped(bundle), sorted(bundle)

        return min(subsets(available), key=rank)


def _sum(values, bundle):
    return sum((values[item] for item in bundle if item in values), Fraction(0))


def _largest(amounts):
    return max(amounts, default=Fraction(0))


def budget_pair(values, budget):
    definition = Definition(lambda s: min(budget, _sum(values, s)), lambda s: _sum(values, s))
    return BudgetAdditive(values, budget), definition


def coverage_pair(covers, weights):
    def value(bundle):
        return _sum(weights, {element for item in bundle for element in covers.get(item, ())})

    return Coverage(covers, weights), Definition(value)


def random_pair(random, kind, items):
    """A valuation of the core, and the same one by definition."""

    def amount():
        return random.choice(TIE_HEAVY)

    def some(things, chance):
        chosen = [thing for thing in things if random.random() < chance]
        return random.sample(chosen, len(chosen))

    def values():
        return {item: amount() for item in some(range(items), 0.85)}

    own = values()
    if kind == "additive":
        return Additive(own), Definition(lambda s: _sum(own, s))
    if kind == "unit_demand":
        return UnitDemand(own), Definition(lambda s: _largest(own.get(j, 0) for j in s))
    if kind == "xos":
        clauses = [values() for _ in range(random.randrange(4))]
        return XOS(clauses), Definition(lambda s: _largest(_sum(c, s) for c in clauses))
    if kind == "budget_additive":
        return budget_pair(own, amount() + amount())
    if kind == "coverage":
        covers = {item: some("abcdef", 0.35) for item in own}
        return coverage_pair(covers, {element: amount() for element in "abcdef"})
    bundles = [frozenset(some(range(items), 0.4)) for _ in range(random.randrange(6))]
    bids = [(bundle, amount() * len(bundle)) for bundle in bundles]
    return XOR(bids), Definition(lambda s: _largest(value for bid, value in bids if bid <= s))


def random_prices(random, items):
    levels = random.sample(TIE_HEAVY, random.randint(1, 4))
    return tuple(random.choice(levels) for _ in range(items))


def random_market(random, bidders, items):
    """Bidders of mixed kinds, and the same ones by definition."""
    pairs = [random_pair(random, random.choice(KINDS), items) for _ in range(bidders)]
    return [core for core, _ in pairs], [definition for _, definition in pairs]


randoms = st.randoms(use_true_random=True)
"""One draw for each example. Drawing every amount through Hypothesis is ten times slower."""
