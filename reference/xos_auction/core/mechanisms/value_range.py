"""A range of values that the seller states before any bid is seen."""

from dataclasses import dataclass
from fractions import Fraction

from xos_auction.core.amounts import Amount, round_up_to_power_of_two
from xos_auction.core.errors import InputError


@dataclass(frozen=True)
class ValueRange:
    """A value outside the range costs welfare, never truthfulness."""

    low: Amount
    high: Amount

    def __post_init__(self) -> None:
        if not 0 < self.low <= self.high:
            raise InputError("a value range LOW:HIGH needs 0 < LOW <= HIGH")

    def powers_of_two(self) -> tuple[Amount, ...]:
        """What the values in the range round down to, ascending: one price for each bin."""
        power = round_up_to_power_of_two(self.low)
        lowest = power if power == self.low else power / 2
        return tuple(lowest * (1 << k) for k in range((self.high // lowest).bit_length()))


def range_or_default(values: ValueRange | None, items: int) -> ValueRange:
    """The stated range, or the paper's: from 1 to m."""
    return values or ValueRange(Fraction(1), Fraction(items))
