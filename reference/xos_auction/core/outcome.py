"""Who gets what, and at what price."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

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


NO_PURCHASE: Final = Purchase(NOTHING, ZERO)


def outcome_of(purchases: Sequence[Purchase]) -> Outcome:
    return Outcome(tuple(own.bundle for own in purchases), tuple(own.payment for own in purchases))


def items_sold(outcome: Outcome) -> Bundle:
    return NOTHING.union(*outcome.bundles)
