"""Amounts, bundles and groups of bidders in a few characters."""

from collections.abc import Iterable
from decimal import Context, Decimal, Inexact
from typing import Final

from xos_auction.core.amounts import Amount
from xos_auction.core.instance import Instance
from xos_auction.formats.wording import listed

ROUNDED: Final = "~"

_MOST_EXACT_DIGITS: Final = 15
_LONGEST_FRACTION: Final = 9
_ROUNDED_DIGITS: Final = 7


def money(amount: Amount) -> str:
    """Exact as a short decimal or fraction; otherwise rounded, and marked so."""
    numerator, denominator = Decimal(amount.numerator), Decimal(amount.denominator)
    context = Context(prec=_MOST_EXACT_DIGITS)
    decimal = context.divide(numerator, denominator)
    if not context.flags[Inexact]:
        return _written(decimal.normalize(context))
    if len(fraction := f"{numerator}/{denominator}") <= _LONGEST_FRACTION:
        return fraction
    return ROUNDED + _written(Context(prec=_ROUNDED_DIGITS).divide(numerator, denominator))


def _written(decimal: Decimal) -> str:
    return format(decimal, "f" if -9 <= decimal.adjusted() < _MOST_EXACT_DIGITS else "e")


def items_named(instance: Instance, bundle: Iterable[int]) -> str:
    return listed([instance.items[item] for item in sorted(bundle)]) or "nothing"


def bidders_named(instance: Instance, numbers: Iterable[int]) -> str:
    return listed([instance.names[number] for number in numbers]) or "nobody"
