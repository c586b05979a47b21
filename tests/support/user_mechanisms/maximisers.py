"""Brute-force VCG and its relatives, in the many ways that people write a maximum."""

import math
from copy import deepcopy
from fractions import Fraction
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from xos_auction import Outcome


def allocations(bidders, items, among):
    for owners in product(among, repeat=items):
        yield tuple(
            frozenset(j for j in range(items) if owners[j] == i) for i in range(len(bidders))
        )


def welfare(bidders, bundles):
    return sum(bidder.value(bundle) for bidder, bundle in zip(bidders, bundles, strict=True))


def clarke(search, bidders, items):
    """`search` gives the highest welfare of some bidders, and an allocation that has it."""
    everyone = range(len(bidders))
    total, bundles = search(bidders, items, everyone)
    payments = []
    for i in everyone:
        without, _ = search(bidders, items, [j for j in everyone if j != i])
        payments.append(without - (total - bidders[i].value(bundles[i])))
    return Outcome(tuple(bundles), tuple(payments))


def from_minus_infinity(bidders, items, among):
    best, best_bundles = -math.inf, None
    for bundles in allocations(bidders, items, among):
        total = welfare(bidders, bundles)
        if total > best:
            best, best_bundles = total, bundles
    return best, best_bundles


def from_zero(bidders, items, among):
    best = 0
    best_bundles = [frozenset()] * len(bidders)
    for bundles in allocations(bidders, items, among):
        if welfare(bidders, bundles) > best:
            best = welfare(bidders, bundles)
            best_bundles = list(bundles)
    return best, best_bundles


def last_on_a_tie(bidders, items, among):
    best, best_bundles = -1, None
    for bundles in allocations(bidders, items, among):
        if (total := welfare(bidders, bundles)) >= best:
            best, best_bundles = total, deepcopy(bundles)
    return best, best_bundles


def from_none(bidders, items, among):
    best = None
    for bundles in allocations(bidders, items, among):
        total = welfare(bidders, bundles)
        if best is None or best[0] < total:
            best = total, bundles
    return best


def skipping_the_worse(bidders, items, among):
    found, best, chosen = False, 0, None
    for bundles in allocations(bidders, items, among):
        total = welfare(bidders, bundles)
        if found and total <= best:
            continue
        found, best, chosen = True, total, bundles
    return best, chosen


def fewest_winners_on_a_tie(bidders, items, among):
    best, fewest, chosen = -1, 0, None
    for bundles in allocations(bidders, items, among):
        total, winners = welfare(bidders, bundles), sum(map(bool, bundles))
        if total > best or (total == best and winners < fewest):
            best, fewest, chosen = total, winners, bundles
    return best, chosen


def keeping_only_the_allocation(bidders, items, among):
    best = None
    for bundles in allocations(bidders, items, among):
        if best is None or welfare(bidders, bundles) > welfare(bidders, best):
            best = bundles
    return welfare(bidders, best), best


def by_key(bidders, items, among):
    best = max(allocations(bidders, items, among), key=lambda bundles: welfare(bidders, bundles))
    return sum(bidders[i].value(best[i]) for i in among), best


def by_least_loss(bidders, items, among):
    listed = list(allocations(bidders, items, among))
    loss, number = min((-welfare(bidders, bundles), k) for k, bundles in enumerate(listed))
    return -loss, listed[number]


def by_pairs(bidders, items, among):
    return max((welfare(bidders, own), own) for own in allocations(bidders, items, among))


def by_index(bidders, items, among):
    listed = list(allocations(bidders, items, among))
    totals = [welfare(bidders, bundles) for bundles in listed]
    return max(totals), listed[totals.index(max(totals))]


def by_numpy(bidders, items, among):
    listed = list(allocations(bidders, items, among))
    totals = np.array([welfare(bidders, bundles) for bundles in listed])
    return totals.max(), listed[np.argmax(totals)]


def by_sorting(bidders, items, among):
    scored = [(welfare(bidders, own), own) for own in allocations(bidders, items, among)]
    ranking = sorted(scored, key=lambda pair: pair[0], reverse=True)
    return ranking[0]


def by_sorting_in_place(bidders, items, among):
    scored = []
    for bundles in allocations(bidders, items, among):
        scored.append((welfare(bidders, bundles), bundles))
    scored.sort(key=lambda pair: pair[0])
    return scored[-1]


def by_recursion(bidders, items, among):
    def best_from(item, bundles):
        if item == items:
            return welfare(bidders, bundles), bundles
        best = None
        for i in among:
            grown = (*bundles[:i], bundles[i] | {item}, *bundles[i + 1 :])
            found = best_from(item + 1, grown)
            best = found if best is None else better(best, found)
        return best

    return best_from(0, (frozenset(),) * len(bidders))


def better(one, other):
    if other[0] > one[0]:
        return other
    return one


def by_backtracking(bidders, items, among):
    bundles = [set() for _ in bidders]
    best, chosen = -1, None

    def search(item):
        nonlocal best, chosen
        if item == items:
            total = welfare(bidders, map(frozenset, bundles))
            if total > best:
                best, chosen = total, [frozenset(bundle) for bundle in bundles]
            return
        for i in among:
            bundles[i].add(item)
            search(item + 1)
            bundles[i].remove(item)

    search(0)
    return best, chosen


class Candidate(NamedTuple):
    total: Fraction
    bundles: tuple


def by_records(bidders, items, among):
    best = None
    for bundles in allocations(bidders, items, among):
        candidate = Candidate(welfare(bidders, bundles), bundles)
        if best is None or candidate.total > best.total:
            best = candidate
    return best.total, best.bundles


SEARCHES = [
    from_minus_infinity,
    from_zero,
    last_on_a_tie,
    from_none,
    skipping_the_worse,
    fewest_winners_on_a_tie,
    keeping_only_the_allocation,
    by_key,
    by_least_loss,
    by_pairs,
    by_index,
    by_numpy,
    by_sorting,
    by_sorting_in_place,
    by_recursion,
    by_backtracking,
    by_records,
]
VCG = {search.__name__: partial(clarke, search) for search in SEARCHES}


def manuals_vcg(bidders, items):
    numbers = range(len(bidders))
    listed = list(allocations(bidders, items, numbers))

    def total(bundles, without=None):
        return sum(bidders[i].value(bundles[i]) for i in numbers if i != without)

    best = max(listed, key=total)
    payments = [max(total(other, i) for other in listed) - total(best, i) for i in numbers]
    return Outcome(best, tuple(payments))


def affine_maximiser(bidders, items):
    """Bidders have weights, and the seller keeps an item unless it adds a reserve of 1."""
    numbers = range(len(bidders))
    weights = [Fraction(i + 2, 2) for i in numbers]

    def score(bundles, among):
        unsold = items - sum(len(bundles[i]) for i in numbers)
        return unsold + sum(weights[i] * bidders[i].value(bundles[i]) for i in among)

    def best(among):
        top, chosen = None, None
        for bundles in allocations(bidders, items, [None, *among]):
            if top is None or score(bundles, among) > top:
                top, chosen = score(bundles, among), bundles
        return top, chosen

    _, chosen = best(numbers)
    payments = []
    for i in numbers:
        others = [j for j in numbers if j != i]
        payments.append((best(others)[0] - score(chosen, others)) / weights[i])
    return Outcome(chosen, tuple(payments))


TRUTHFUL = VCG | {"manuals_vcg": manuals_vcg, "affine_maximiser": affine_maximiser}
