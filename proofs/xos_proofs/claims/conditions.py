"""What a contract yields, and how a case is judged."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from typing import TypeAlias

from xos_auction.core.amounts import Amount


@dataclass(frozen=True)
class Bound:
    """`low` ≤ `high`. It says something only where `low` is positive."""

    text: str
    low: Amount
    high: Amount


@dataclass(frozen=True)
class Fact:
    text: str
    holds: bool
    sides: tuple[Amount, Amount] | None = None
    """Two amounts to show if it fails, the larger one first."""


Condition: TypeAlias = Bound | Fact
Conditions: TypeAlias = Iterator[Condition]


def tightened(conditions: Iterable[Condition], factor: Fraction) -> Conditions:
    for condition in conditions:
        if isinstance(condition, Bound):
            yield Bound(condition.text, condition.low * factor, condition.high)
        else:
            yield condition


def is_violated(condition: Condition) -> bool:
    return condition.low > condition.high if isinstance(condition, Bound) else not condition.holds


def judge(conditions: Iterable[Condition]) -> bool | None:
    """False if a condition fails; else True if one says something; else None."""
    met = None
    for condition in conditions:
        if is_violated(condition):
            return False
        if not met and (isinstance(condition, Fact) or condition.low > 0):
            met = True
    return met


def violation(conditions: Iterable[Condition]) -> str | None:
    """The first condition that fails, in words. The amounts must be plain."""
    for condition in filter(is_violated, conditions):
        sides = condition.sides if isinstance(condition, Fact) else (condition.low, condition.high)
        figures = f"; {shown(sides[0])} > {shown(sides[1])}" if sides else ""
        return f"not true: {condition.text}{figures}"
    return None


def shown(amount: Amount) -> str:
    """Exact if that is short, else to four digits."""
    if amount.numerator < 10**9 and amount.denominator < 100:
        return str(amount)
    return f"≈{Context(prec=4).divide(amount.numerator, amount.denominator)}"
