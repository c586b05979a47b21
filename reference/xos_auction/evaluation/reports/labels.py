"""Words and numbers that the reports share."""

from decimal import ROUND_HALF_EVEN, Context
from fractions import Fraction

from xos_auction.core.trace import Branch
from xos_auction.evaluation.tally import Ending


def decimal_text(number: Fraction, digits: int, rounding: str = ROUND_HALF_EVEN) -> str:
    """Rounded to significant digits, at any size: a float would overflow."""
    context = Context(prec=digits, rounding=rounding)
    rounded = context.divide(number.numerator, number.denominator).normalize(context)
    return format(rounded, "f" if -6 <= rounded.adjusted() < 15 else "e")


def ending_label(ending: Ending) -> str:
    if ending.chunk is not None:
        return f"uniform, chunk {ending.chunk}"
    if ending.branch is None:
        return "no branches"
    return "second price" if ending.branch is Branch.SECOND_PRICE else ending.branch.value
