"""A workbook's cell as its sheet shows it.

A workbook stores 17.1 as the binary number 17.100000000000001, and shows at most 15 digits of it,
or as many decimals as the cell's format has.
"""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Final
from unicodedata import category

_SHOWN_DIGITS: Final = Context(prec=15, rounding=ROUND_HALF_UP)
_WIDE: Final = Context(prec=1000, rounding=ROUND_HALF_UP)  # Holds any float in full.
_LITERAL: Final = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
_NO_CURRENCY: Final = re.compile(r"\[\$|[_*].")
_DIGITS: Final = re.compile(r"[0#?][0#?,]*+(?:\.(?P<decimals>[0#?]*+),*+)?|\.(?P<only>[0#?]++)")
_FRACTION: Final = re.compile(r"[0#?]/(?:(?P<fixed>[1-9]\d{0,8})|(?P<free>[0#?]{1,9}))")
_MOST_DECIMALS: Final = 30
_LIKE_THOUSANDS: Final = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def shown(value: object, number_format: str | None) -> tuple[str, str | None]:
    """The text, on one line; and the stored number, if the format rounds it."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return " ".join(str(value).splitlines()), None
    stored = _SHOWN_DIGITS.create_decimal(repr(value))
    if not stored.is_finite():
        return str(value), None
    pattern, currency = _pattern_and_currency(number_format or "")
    if "%" in pattern:
        return f"{_plain(stored.scaleb(2))}%", None
    number = _rounded(stored, pattern)
    text = str(number) if isinstance(number, Fraction) else _plain(number)
    return currency + text, None if number == stored else _plain(stored)


@lru_cache(maxsize=256)
def _pattern_and_currency(number_format: str) -> tuple[str, str]:
    """Of the format's part for positive numbers."""
    signs = (c for c in _NO_CURRENCY.sub("", number_format) if category(c) == "Sc")
    return _LITERAL.sub("", number_format).partition(";")[0], next(signs, "")


def _rounded(stored: Decimal, pattern: str) -> Decimal | Fraction:
    if fraction := _FRACTION.search(pattern):
        if fraction["fixed"]:
            parts = int(fraction["fixed"])
            return Fraction(int(_WIDE.to_integral(stored * parts)), parts)
        return Fraction(stored).limit_denominator(10 ** len(fraction["free"]) - 1)
    digits = _DIGITS.search(pattern)
    if digits is None:
        return stored
    decimals = min(_MOST_DECIMALS, len(digits["decimals"] or digits["only"] or ""))
    if "e" in pattern.lower():
        return Context(prec=decimals + 1, rounding=ROUND_HALF_UP).create_decimal(stored)
    thousands = min(_MOST_DECIMALS, len(digits[0]) - len(digits[0].rstrip(",")))
    return _WIDE.quantize(stored, Decimal(1).scaleb(3 * thousands - decimals))


def _plain(number: Decimal) -> str:
    text = format(number.normalize(_WIDE), "f")
    return f"{text}0" if _LIKE_THOUSANDS.fullmatch(text) else text  # So the point cannot mislead.
