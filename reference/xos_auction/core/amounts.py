"""Exact amounts of money.

The core keeps to a small numeric protocol. It adds, subtracts and compares amounts, scales them by
constants, and rounds them in `round_up_to_power_of_two` alone. It never hashes an amount, reads its
digits or multiplies two of them, so the checkers can run the same code on symbolic amounts.
"""

import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import singledispatch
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
    if len(terms) > _SHORT_SUM:
        # A large market repeats a few amounts, and counting is far quicker than adding.
        distinct = dict(zip(map(id, terms), terms, strict=True))
        if len(distinct) < len(terms) // 2:
            terms = [distinct[key] * count for key, count in Counter(map(id, terms)).items()]
    return sum(terms, ZERO)


@singledispatch
def round_up_to_power_of_two(amount: Amount) -> Amount:
    """The smallest 2**e, for any integer e, that is at least `amount`; 0 unless it is positive.

    This is the one step that is not linear. The checkers register its contract for their own type.
    """
    if amount <= 0:
        return ZERO
    power = Fraction(2) ** (amount.numerator.bit_length() - amount.denominator.bit_length())
    return power if power >= amount else 2 * power
