"""The amounts of one instance, each parsed once."""

from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Final

from xos_auction.core.amounts import MAX_DIGITS, Amount, to_amount
from xos_auction.core.errors import InputError, LimitError
from xos_auction.formats.json.fields import as_written
from xos_auction.formats.limits import MAX_DENOMINATOR_DIGITS

EXACT_TYPES: Final = frozenset({int, str, Decimal, Fraction})

_TOO_MANY_DIGITS: Final = 10**MAX_DIGITS
_DENOMINATOR_TOO_LARGE: Final = 10**MAX_DENOMINATOR_DIGITS


class AmountPool(dict[object, Amount]):
    """From an amount as written to one shared `Fraction`, which the core groups by identity.

    Look up values of `EXACT_TYPES` only: as keys, `True` and `1.0` would pass for `1`.
    """

    def __init__(self) -> None:
        super().__init__()
        self._denominators = {1}
        self._common_denominator = 1

    def of_json(self, written: object) -> Amount:
        """For a value of any type."""
        if isinstance(written, float) or (isinstance(written, Decimal) and written.is_nan()):
            return to_amount(written)  # It refuses them, and says why.
        if isinstance(written, bool) or not isinstance(written, tuple(EXACT_TYPES)):
            raise InputError(f"{as_written(written)} is not an amount")
        return self[written]

    def __missing__(self, written: object) -> Amount:
        if isinstance(written, int | Fraction):
            _check_digits(written)
        amount = to_amount(written)
        if amount.denominator not in self._denominators:
            self._admit(amount.denominator)
        self[written] = amount
        return amount

    def _admit(self, denominator: int) -> None:
        """Short amounts can still have an endless sum, if their denominators share no factor."""
        common = lcm(self._common_denominator, denominator)
        if common >= _DENOMINATOR_TOO_LARGE:
            raise LimitError(
                f"the amounts so far need a common denominator of more than "
                f"{MAX_DENOMINATOR_DIGITS:,} digits; round the fractions to decimals"
            )
        self._common_denominator = common
        self._denominators.add(denominator)


def _check_digits(number: int | Fraction) -> None:
    if max(abs(number.numerator), number.denominator) >= _TOO_MANY_DIGITS:
        raise LimitError(
            f"the amount needs more than {MAX_DIGITS:,} digits; round it or change the unit"
        )
