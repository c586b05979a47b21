"""Rational bounds on e^x and log₂ x, so that no verdict rests on a rounded number.

`decimal` rounds exp and ln correctly, so the true value lies between the result's neighbours. A
contract that is to hold uses the end that makes it harder, and one to be refuted the easier end.
"""

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Final, NamedTuple

_DIGITS: Final = 40
_NEAREST: Final = Context(prec=_DIGITS)


class Enclosure(NamedTuple):
    low: Fraction
    high: Fraction


def exp(x: Fraction | int) -> Enclosure:
    return _increasing(_NEAREST.exp, Fraction(x))


def log2(x: Fraction | int) -> Enclosure:
    if x <= 1:
        raise ValueError("the logarithm must be positive")
    top, bottom = _increasing(_NEAREST.ln, Fraction(x)), _increasing(_NEAREST.ln, Fraction(2))
    return Enclosure(top.low / bottom.high, top.high / bottom.low)


def _increasing(function: Callable[[Decimal], Decimal], x: Fraction) -> Enclosure:
    below, above = (
        Context(prec=_DIGITS, rounding=rounding).divide(x.numerator, x.denominator)
        for rounding in (ROUND_FLOOR, ROUND_CEILING)
    )
    low, high = _NEAREST.next_minus(function(below)), _NEAREST.next_plus(function(above))
    return Enclosure(Fraction(low), Fraction(high))
