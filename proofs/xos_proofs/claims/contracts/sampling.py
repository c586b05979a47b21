"""Lemma 4.1: a random sample of the bidders rarely holds under half its share of the value."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import comb

from xos_auction.core.amounts import ZERO, Amount, total
from xos_proofs.claims.conditions import Bound, Conditions
from xos_proofs.claims.enclosures import exp


def sampling(values: Sequence[Amount], p: Fraction) -> Conditions:
    """`values` are the v_i(T_i). R is the largest that the lemma's premise allows."""
    bound = 2 * exp(-(p**2) * _spread(values) / 2).low
    if bound < 1:
        yield Bound("Pr[failure] ≤ 2 · exp(−p²R/2)", failure_probability(values, p), bound)


def sampling_as_printed(values: Sequence[Amount], p: Fraction) -> Conditions:
    bound = 2 * exp(-p * _spread(values) / 2).high
    if bound < 1:
        yield Bound("Pr[failure] ≤ 2 · exp(−pR/2)", failure_probability(values, p), bound)


def _spread(values: Sequence[Amount]) -> Fraction:
    return total(values) / max(values) if any(values) else ZERO


def failure_probability(values: Sequence[Amount], p: Fraction) -> Fraction:
    """Exactly Pr[the sample's value < p · Σ values / 2]."""
    threshold = p * total(values) / 2
    inside, outside = p.numerator, p.denominator - p.numerator
    ways = Counter({ZERO: 1})
    for value, count in Counter(values).items():
        grown: Counter[Amount] = Counter()
        for taken in range(count + 1):
            weight = comb(count, taken) * inside**taken * outside ** (count - taken)
            room = threshold - value * taken
            for held, earlier in ways.items():
                if held < room:
                    grown[held + value * taken] += earlier * weight
        ways = grown
    return Fraction(ways.total(), p.denominator ** len(values))
