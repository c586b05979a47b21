"""No lie pays."""

from typing import Final

from xos_auction import Amount, Bidder, Bundle
from xos_proofs.statements.properties.definition import Property


def utility(valuation: Bidder, bundle: Bundle, payment: Amount) -> Amount:
    """The valuation is the bidder's true one, whatever it has reported."""
    return valuation.value(bundle) - payment


def lie_pays(truthful_utility: Amount, lying_utility: Amount) -> bool:
    """The two runs have the same coins and the same other bidders."""
    return lying_utility > truthful_utility


TRUTHFUL: Final = Property("truthful", "no lie pays")
"""The other bidders answer by any fixed valuations."""

DOMINANT: Final = Property(
    "dominant", "no lie pays, whatever the others make of what they have seen"
)
"""The other bidders answer by any strategies, and a lie is any way to answer."""
