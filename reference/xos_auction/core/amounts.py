"""Exact amounts of money.

The core keeps to a small numeric protocol. It adds, subtracts and compares amounts, scales them by
constants, and rounds them in `round_up_to_power_of_two` alone. It never hashes an amount, reads its
digits or multiplies two of them, so the checkers can run the same code on symbolic amounts.
"""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import singledispatch
from math import lcm
from typing import Final, TypeAlias

from xos_auction.core.errors import InputError, LimitError, quoted

Amount: TypeAlias = Fraction
AmountLike: TypeAlias = int | str | Decimal | Fraction

ZERO: Final = Fraction(0)
MAX_DIGITS: Final = 1000

_SHORT_SUM: Final = 16
_TOO_MANY_DIGITS: Final = 10**MAX_DIGITS
_WRITTEN_AMOUNT: Final = re.compile(
    r"[+-]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?)", re.ASCII
)


def to_amount(value: object) -> Amount:
    """The exact, non-negative amount that an `int`, `str`, `Decimal` or `Fraction` stands for."""
    if isinstance(value, Fraction):
        amount = value
    elif isinstance(value, str | Decimal):
        amount = _parse(str(value).strip())
    elif isinstance(value, float):
        raise InputError(f"the float {value!r} is not exact; write it as a string, '{value!r}'")
    elif isinstance(value, int) and not isinstance(value, bool):
        amount = Fraction(value)
    else:
        raise InputError(f"{quoted(value)} is not an amount")
    if amount < 0:
        raise InputError(f"the amount {quoted(str(value))} is negative")
    return amount


def _parse(text: str) -> Amount:
    written = _WRITTEN_AMOUNT.fullmatch(text)
    if written is None:
        raise InputError(f"{quoted(text)} is not an amount; write it like 3, 2.5, 1e-3 or 7/2")
    # The text is measured first: 1e999999999 would fill the memory.
    if len(text) <= 2 * MAX_DIGITS + 2 and abs(int(written["exponent"] or 0)) <= MAX_DIGITS:
        try:
            # `Decimal` is just as exact, and reads several times faster.
            amount = Fraction(text) if "/" in text else Fraction(*Decimal(text).as_integer_ratio())
        except ZeroDivisionError:
            raise InputError(f"{quoted(text)} divides by zero") from None
        if max(abs(amount.numerator), amount.denominator) < _TOO_MANY_DIGITS:
            return amount
    raise LimitError(
        f"{quoted(text)} needs more than {MAX_DIGITS:,} digits; round it or change the unit"
    )


def total(amounts: Iterable[Amount]) -> Amount:
    terms = list(amounts)
    if len(terms) <= _SHORT_SUM or not all(type(term) is Fraction for term in terms):
        return sum(terms, ZERO)
    # Integers add many times faster than fractions, which cancel at every step.
    unit = lcm(*[term.denominator for term in terms])
    return Fraction(sum(term.numerator * (unit // term.denominator) for term in terms), unit)


@singledispatch
def round_up_to_power_of_two(amount: Amount) -> Amount:
    """The smallest 2**e, for any integer e, that is at least `amount`; 0 unless it is positive.

    This is the one step that is not linear. The checkers register its contract for their own type.
    """
    if amount <= 0:
        return ZERO
    power = Fraction(1 << amount.numerator.bit_length(), 1 << amount.denominator.bit_length())
    return power if power >= amount else 2 * power
