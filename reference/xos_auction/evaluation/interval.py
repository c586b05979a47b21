"""A confidence interval for expected welfare, at amounts of any size."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Final, NamedTuple

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.evaluation.tally import Tally

CONFIDENCE: Final = 0.95

_NORMAL_QUANTILE: Final = Fraction("1.96")
_DOWN: Final = Context(prec=6, rounding=ROUND_FLOOR)
_UP: Final = Context(prec=6, rounding=ROUND_CEILING)


class Interval(NamedTuple):
    low: Amount
    high: Amount


def welfare_interval(tally: Tally, samples: int, ceiling: Amount) -> Interval:
    """The normal approximation, with two made-up runs at 0 and `ceiling` added to the spread.

    Without them, a sample that missed a rare, valuable ending would claim to be certain.
    """
    mean = tally.welfare
    squares = samples * total((w - mean) ** 2 * p for w, p in tally.welfare_distribution())
    variance = (squares + mean**2 + (ceiling - mean) ** 2) / samples
    margin = _NORMAL_QUANTILE * Fraction(_decimal(variance / samples, _UP).sqrt(_UP))
    low, high = Fraction(_decimal(mean - margin, _DOWN)), Fraction(_decimal(mean + margin, _UP))
    return Interval(max(ZERO, low), min(ceiling, high))


def _decimal(amount: Fraction, context: Context) -> Decimal:
    return context.divide(amount.numerator, amount.denominator)
