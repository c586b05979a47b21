"""What is proved of a mechanism. Each property is stated once, for symbolic and plain amounts."""

from collections.abc import Callable, Mapping
from enum import StrEnum
from fractions import Fraction
from typing import Final

from xos_auction import Amount, Bidder, Outcome
from xos_auction.core.amounts import ZERO


class Property(StrEnum):
    TRUTHFUL = "truthful"
    DOMINANT = "dominant"
    FEASIBLE = "feasible"
    NO_SUBSIDY = "no_subsidy"
    LOSERS_PAY_NOTHING = "losers_pay_nothing"
    INDIVIDUALLY_RATIONAL = "individually_rational"

    @property
    def statement(self) -> str:
        return _STATEMENTS[self]


_STATEMENTS: Final = {
    Property.TRUTHFUL: "no lie pays",
    Property.DOMINANT: "no lie pays, whatever the others make of what they have seen",
    Property.FEASIBLE: "no item is sold twice",
    Property.NO_SUBSIDY: "payments are non-negative",
    Property.LOSERS_PAY_NOTHING: "losers pay nothing",
    Property.INDIVIDUALLY_RATIONAL: "a truthful bidder never loses",
}


def utility(valuation: Bidder, outcome: Outcome, bidder: int) -> Amount:
    """A lie pays if it makes this larger, the valuation staying the true one."""
    return valuation.value(outcome.bundles[bidder]) - outcome.payments[bidder]


def _items_shared(valuation: Bidder, outcome: Outcome, bidder: int) -> Amount:
    return Fraction(sum(len(outcome.bundles[bidder] & other) for other in outcome.bundles[:bidder]))


def _subsidy(valuation: Bidder, outcome: Outcome, bidder: int) -> Amount:
    return -outcome.payments[bidder]


def _paid_for_nothing(valuation: Bidder, outcome: Outcome, bidder: int) -> Amount:
    return ZERO if outcome.bundles[bidder] else outcome.payments[bidder]


def _loss(valuation: Bidder, outcome: Outcome, bidder: int) -> Amount:
    return -utility(valuation, outcome, bidder)


EXCESSES: Final[Mapping[Property, Callable[[Bidder, Outcome, int], Amount]]] = {
    Property.FEASIBLE: _items_shared,
    Property.NO_SUBSIDY: _subsidy,
    Property.LOSERS_PAY_NOTHING: _paid_for_nothing,
    Property.INDIVIDUALLY_RATIONAL: _loss,
}
"""The properties of a single outcome. Each fails where its amount is positive for some bidder."""
