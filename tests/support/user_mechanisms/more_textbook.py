"""More auctions of the textbooks, in the Python of a first try."""

import heapq
import itertools
import math
import random
import statistics
from collections import Counter, defaultdict
from fractions import Fraction

import numpy as np

from xos_auction import Outcome
from xos_proofs import randomized


def _one_winner(bidders, items, winner, price):
    bundles, payments = [frozenset()] * len(bidders), [0] * len(bidders)
    if winner is not None:
        bundles[winner], payments[winner] = frozenset(range(items)), price
    return Outcome(tuple(bundles), tuple(payments))


def _bids(bidders, items):
    return [bidder.value(frozenset(range(items))) for bidder in bidders]


def _subsets(items):
    items = list(items)
    sizes = range(len(items) + 1)
    return [frozenset(s) for k in sizes for s in itertools.combinations(items, k)]


def numpy_second_price(bidders, items):
    bids = np.array(_bids(bidders, items))
    order = np.argsort(-bids)
    return _one_winner(bidders, items, order[0], bids[order[1]])


def mean_of_two_prices(bidders, items):
    bids = dict(enumerate(_bids(bidders, items)))
    first, second = heapq.nlargest(2, bids.values())
    return _one_winner(bidders, items, max(bids, key=bids.get), 0.5 * (first + second))


def myerson(bidders, items):
    """Bidder i's value is uniform from 0 to i + 1."""
    highs = [i + 1.0 for i in range(len(bidders))]
    virtual = [2 * bid - high for bid, high in zip(_bids(bidders, items), highs, strict=True)]
    winner = int(np.argmax(virtual))
    if virtual[winner] < 0:
        return _one_winner(bidders, items, None, 0)
    rival = max([0.0] + [own for i, own in enumerate(virtual) if i != winner])
    return _one_winner(bidders, items, winner, (rival + highs[winner]) / 2)


def english_clock(bidders, items):
    """The price rises by 1, up to 6, until at most one bidder is left."""
    bids, price = _bids(bidders, items), 0
    active = set(range(len(bidders)))
    while len(active) > 1 and price < 6:
        staying = {i for i in active if bids[i] >= price + 1}
        if not staying:
            break
        active, price = staying, price + 1
    return _one_winner(bidders, items, min(active), price)


def dutch_clock(bidders, items):
    bids, price = _bids(bidders, items), 10.0
    while price > 0:
        for i, bid in enumerate(bids):
            if bid >= price:
                return _one_winner(bidders, items, i, price)
        price -= 0.5
    return _one_winner(bidders, items, None, 0)


def bailey_cavallo(bidders, items):
    """Each bidder gets back its share of what Vickrey's auction would raise without it."""
    bids = _bids(bidders, items)
    sale = _one_winner(bidders, items, bids.index(max(bids)), sorted(bids)[-2])
    rebates = [sorted(bids[:i] + bids[i + 1 :])[-2] / len(bids) for i in range(len(bids))]
    return Outcome(sale.bundles, [p - r for p, r in zip(sale.payments, rebates, strict=True)])


def average_of_the_others(bidders, items):
    bids = _bids(bidders, items)
    winner = bids.index(max(bids))
    price = statistics.mean(bid for i, bid in enumerate(bids) if i != winner)
    return _one_winner(bidders, items, winner, price)


def position_vcg(bidders, items):
    """Slots by the bid for the best one, which tells too little of a unit-demand bidder."""
    clicks = [0.5**slot for slot in range(items)] + [0.0]
    bids = [bidder.value(frozenset({0})) for bidder in bidders]
    order = sorted(range(len(bids)), key=lambda i: -bids[i])
    bundles, payments = [frozenset()] * len(bids), [0.0] * len(bids)
    for slot, i in enumerate(order[:items]):
        bundles[i] = frozenset({slot})
        payments[i] = sum(
            (clicks[k] - clicks[k + 1]) * bids[order[k + 1]] for k in range(slot, items)
        )
    return Outcome(tuple(bundles), tuple(payments))


def clinching(bidders, items):
    """Ausubel: as the price rises, a bidder clinches the units that the others no longer demand."""
    numbers = range(len(bidders))
    margins = [
        [b.value(frozenset(range(k + 1))) - b.value(frozenset(range(k))) for k in range(items)]
        for b in bidders
    ]
    drops = sorted((margin, i) for i in numbers for margin in margins[i])
    demand, won, payments = [items] * len(bidders), Counter(), defaultdict(int)
    for price, dropping in drops[: len(drops) - items]:
        demand[dropping] -= 1
        for i in numbers:
            sure = max(0, items - (sum(demand) - demand[i]))
            payments[i] += price * (sure - won[i])
            won[i] = sure
    units = iter(range(items))
    bundles = [frozenset(itertools.islice(units, won[i])) for i in numbers]
    return Outcome(bundles, [payments[i] for i in numbers])


def highest_losing_bid(bidders, items):
    """One unit each."""
    bids = [bidder.value(frozenset({0})) for bidder in bidders]
    order = sorted(range(len(bids)), key=bids.__getitem__, reverse=True)
    price = bids[order[items]]
    unit = {i: k for k, i in enumerate(order[:items])}
    bundles = [frozenset({unit[i]}) if i in unit else frozenset() for i in range(len(bids))]
    return Outcome(bundles, [price if own else 0 for own in bundles])


def _maximiser(bidders, allocations, weights, boost=lambda bundles: 0):
    def score(bundles, without=None):
        values = (weights[i] * b.value(bundles[i]) for i, b in enumerate(bidders) if i != without)
        return sum(values) + boost(bundles)

    best = max(allocations, key=score)
    payments = [
        (max(score(other, i) for other in allocations) - score(best, i)) / weights[i]
        for i in range(len(bidders))
    ]
    return Outcome(tuple(best), tuple(payments))


def _allocations(bidders, items):
    return [
        [frozenset(j for j in range(items) if owners[j] == i) for i in range(bidders)]
        for owners in itertools.product(range(-1, bidders), repeat=items)
    ]


def affine_maximiser(bidders, items):
    """Roberts: weighted welfare, and the seller values each unsold item at a half."""
    weights = [1.0 + 0.5 * i for i in range(len(bidders))]
    allocations = _allocations(len(bidders), items)
    return _maximiser(bidders, allocations, weights, lambda b: 0.5 * (items - sum(map(len, b))))


def maximal_in_range(bidders, items):
    """Dobzinski, Nisan and Schapira: all to one bidder, or at most one item each."""
    allocations = [
        bundles
        for bundles in _allocations(len(bidders), items)
        if max(map(len, bundles)) in (0, 1, items)
    ]
    return _maximiser(bidders, allocations, [1] * len(bidders))


def recursive_vcg(bidders, items):
    def optimum(among, left):
        if not among:
            return 0, {}
        options = []
        for bundle in _subsets(left):
            welfare, rest = optimum(among[1:], left - bundle)
            options.append((welfare + bidders[among[0]].value(bundle), {among[0]: bundle, **rest}))
        return max(options, key=lambda option: option[0])

    everyone, everything = list(range(len(bidders))), frozenset(range(items))
    welfare, bundles = optimum(everyone, everything)
    payments = [
        optimum([j for j in everyone if j != i], everything)[0]
        - (welfare - bidders[i].value(bundles[i]))
        for i in everyone
    ]
    return Outcome([bundles[i] for i in everyone], payments)


def assignment_vcg(bidders, items):
    """Leonard: the best matching, at the lowest prices that clear the market."""
    values = np.array([[b.value(frozenset({j})) for j in range(items)] for b in bidders])

    def best(among):
        matchings = itertools.permutations(among, items)
        return max((sum(values[i, j] for j, i in enumerate(own)), own) for own in matchings)

    everyone = range(len(bidders))
    welfare, owners = best(everyone)
    bundles, payments = [frozenset()] * len(bidders), [0] * len(bidders)
    for j, i in enumerate(owners):
        bundles[i] = frozenset({j})
        payments[i] = best([k for k in everyone if k != i])[0] - (welfare - values[i, j])
    return Outcome(tuple(bundles), tuple(payments))


def simultaneous_ascending(bidders, items):
    """Kelso and Crawford: who is outbid may raise by 1."""
    prices, holder = [0] * items, [None] * items
    for _ in range(3):
        for i, bidder in enumerate(bidders):
            asks = [prices[j] + (holder[j] != i) for j in range(items)]
            for j in bidder.demand(asks, frozenset(range(items))):
                prices[j], holder[j] = asks[j], i
    bundles = [frozenset(j for j in range(items) if holder[j] == i) for i in range(len(bidders))]
    return Outcome(bundles, [sum(prices[j] for j in bundle) for bundle in bundles])


def shapley_cost_sharing(bidders, items):
    """Moulin and Shenker: a cost of 1 is split equally, and who cannot pay its share leaves."""
    bids = [bidder.value(frozenset({i})) for i, bidder in enumerate(bidders)]
    served = set(range(len(bids)))
    while served and (leaving := {i for i in served if bids[i] < 1 / len(served)}):
        served -= leaving
    return Outcome(
        [frozenset({i}) if i in served else frozenset() for i in range(len(bids))],
        [1 / len(served) if i in served else 0 for i in range(len(bids))],
    )


@randomized(coins=lambda bidders, items: range(4))
def random_serial_dictatorship(bidders, items, seed):
    order = list(range(len(bidders)))
    random.Random(seed).shuffle(order)
    left, bundles = set(range(items)), [frozenset()] * len(bidders)
    for i in order[:items]:
        favourite = max(sorted(left), key=lambda j: bidders[i].value(frozenset({j})))
        bundles[i] = frozenset({favourite})
        left.remove(favourite)
    return Outcome(tuple(bundles), (0.0,) * len(bidders))


@randomized(coins=lambda bidders, items: range(3))
def random_reserve(bidders, items, seed):
    reserve = np.random.default_rng(seed).uniform(0, 2)
    bids = _bids(bidders, items)
    winner = bids.index(max(bids)) if max(bids) >= reserve else None
    return _one_winner(bidders, items, winner, max(reserve, sorted(bids)[-2]))


@randomized(coins=lambda bidders, items: itertools.permutations(range(bidders)))
def secretary(bidders, items, order):
    """The first to come sets the price for the rest."""
    bids = _bids(bidders, items)
    watched = math.ceil(len(bids) / math.e) - 1
    price = max(bids[i] for i in order[:watched])
    return _one_winner(
        bidders, items, next((i for i in order[watched:] if bids[i] > price), None), price
    )


@randomized(coins=lambda bidders, items: [Fraction(2 * k + 1, 8) for k in range(4)])
def proportional_lottery(bidders, items, draw):
    """Tullock: the chance to win is a bidder's share of the bids, and all bids are paid."""
    bids = _bids(bidders, items)
    if sum(bids) == 0:
        return _one_winner(bidders, items, None, 0)
    shares = itertools.accumulate(bid / sum(bids) for bid in bids)
    winner = next(i for i, share in enumerate(shares) if draw < share)
    return Outcome(_one_winner(bidders, items, winner, 0).bundles, bids)


@randomized(coins=lambda bidders, items: range(1, 5))
def expected_payment(bidders, items, price):
    """A random posted price for bidder 0, which pays its mean payment whatever is drawn."""
    bid = _bids(bidders, items)[0]
    mean = sum(own for own in range(1, 5) if bid >= own) / Fraction(4)
    sale = _one_winner(bidders, items, 0 if bid >= price else None, 0)
    return Outcome(sale.bundles, [mean] + [0] * (len(bidders) - 1))


@randomized(coins=lambda bidders, items: itertools.product((False, True), repeat=bidders))
def profit_extraction(bidders, items, sides):
    """Fiat, Goldberg, Hartline and Karlin: each half must raise the other's best revenue."""
    bids = [bidder.value(frozenset({i})) for i, bidder in enumerate(bidders)]
    bundles, payments = [frozenset()] * len(bids), [0] * len(bids)
    for side in (False, True):
        sample = sorted((bids[i] for i in range(len(bids)) if sides[i] != side), reverse=True)
        target = max((k * bid for k, bid in enumerate(sample, 1)), default=0)
        buyers = [i for i in range(len(bids)) if sides[i] == side]
        while buyers and min(bids[i] for i in buyers) < target / Fraction(len(buyers)):
            buyers.remove(min(buyers, key=lambda i: bids[i]))
        for i in buyers:
            bundles[i], payments[i] = frozenset({i}), target / Fraction(len(buyers))
    return Outcome(tuple(bundles), tuple(payments))
