"""Who gets what, and at what price."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xos_auction.core.amounts import ZERO, Amount, total
from xos_auction.core.bidder import NOTHING, Bidder, Bundle


@dataclass(frozen=True)
class Outcome:
    """One bundle and one payment for each bidder."""

    bundles: tuple[Bundle, ...]
    payments: tuple[Amount, ...]

    @property
    def revenue(self) -> Amount:
        return total(self.payments)

    def welfare(self, bidders: Sequence[Bidder]) -> Amount:
        return total(
            bidder.value(bundle) for bidder, bundle in zip(bidders, self.bundles, strict=True)
        )


class Purchase(NamedTuple):
    bundle: Bundle
    payment: Amount


def outcome_of(purchases: Mapping[int, Purchase], bidders: int) -> Outcome:
    """The buyers get their purchases. Everyone else gets nothing and pays nothing."""
    no_purchase = Purchase(NOTHING, ZERO)
    rows = [purchases.get(number, no_purchase) for number in range(bidders)]
    return Outcome(tuple(row.bundle for row in rows), tuple(row.payment for row in rows))


def items_sold(outcome: Outcome) -> Bundle:
    return NOTHING.union(*outcome.bundles)
