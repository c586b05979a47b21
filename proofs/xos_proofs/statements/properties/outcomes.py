"""What every outcome of an auction should meet."""

from collections.abc import Sequence
from typing import Final

from xos_auction import Amount, Bidder, Bundle
from xos_proofs.statements.properties.definition import OutcomeProperty
from xos_proofs.statements.properties.incentives import utility


def shares_no_item(
    bidders: Sequence[Bidder], bundles: Sequence[Bundle], payments: Sequence[Amount], i: int
) -> bool:
    return all(not bundles[i] & bundles[earlier] for earlier in range(i))


def is_not_paid(
    bidders: Sequence[Bidder], bundles: Sequence[Bundle], payments: Sequence[Amount], i: int
) -> bool:
    return payments[i] >= 0


def pays_only_for_items(
    bidders: Sequence[Bidder], bundles: Sequence[Bundle], payments: Sequence[Amount], i: int
) -> bool:
    return bool(bundles[i]) or payments[i] <= 0


def does_not_lose(
    bidders: Sequence[Bidder], bundles: Sequence[Bundle], payments: Sequence[Amount], i: int
) -> bool:
    return utility(bidders[i], bundles[i], payments[i]) >= 0


FEASIBLE: Final = OutcomeProperty("feasible", "no item is sold twice", shares_no_item)
NO_SUBSIDY: Final = OutcomeProperty("no_subsidy", "payments are non-negative", is_not_paid)
LOSERS_PAY_NOTHING: Final = OutcomeProperty(
    "losers_pay_nothing", "losers pay nothing", pays_only_for_items
)
INDIVIDUALLY_RATIONAL: Final = OutcomeProperty(
    "individually_rational", "a truthful bidder never loses", does_not_lose
)
