"""Amounts over one denominator. Integers compare and add many times faster than fractions."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple, TypeAlias

from xos_auction.core.amounts import Amount

Numerator: TypeAlias = int | Amount
"""The checkers' symbolic amounts have no digits to read, and stay as they are."""


class Scaled(NamedTuple):
    """An amount for each of some items."""

    numerators: Mapping[int, Numerator]
    denominator: int


class Sums(NamedTuple):
    """What the first 0, 1, 2, … items of a list add up to."""

    numerators: Sequence[Numerator]
    denominator: Amount

    def between(self, start: int, end: int) -> Amount:
        return (self.numerators[end] - self.numerators[start]) / self.denominator


def scaled(amounts: Mapping[int, Amount]) -> Scaled:
    if not all(type(amount) is Fraction for amount in amounts.values()):
        return Scaled(amounts, 1)
    unit = lcm(*[amount.denominator for amount in amounts.values()])
    return Scaled({j: a.numerator * (unit // a.denominator) for j, a in amounts.items()}, unit)


def rounded_up(amount: Amount) -> Numerator:
    return -(-amount.numerator // amount.denominator) if type(amount) is Fraction else amount


def highest_first(items: Sequence[int], amounts: Scaled) -> list[int]:
    """Items of one amount keep their order."""
    numerators = amounts.numerators
    return sorted(items, key=lambda item: -numerators[item])


def running_sums(items: Sequence[int], amounts: Scaled) -> Sums:
    numerators = amounts.numerators
    so_far: Numerator = 0
    sums = [so_far]
    for item in items:
        so_far += numerators[item]
        sums.append(so_far)
    return Sums(sums, Fraction(amounts.denominator))


def first_to_reach(sums: Sums, start: int, end: int, target: Amount) -> int:
    """The first place at which the items from `start` add up to the target; `end` at the latest."""
    low, high = start, end
    for _ in range((end - start).bit_length()):
        middle = (low + high) // 2
        if middle < high and sums.between(start, middle) < target:
            low = middle + 1
        else:
            high = middle
    return low
