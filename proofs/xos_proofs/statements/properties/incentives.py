"""No lie pays."""

from collections.abc import Sequence
from typing import Final

from xos_auction import Amount, Bidder, Bundle, Outcome
from xos_proofs.statements.properties.definition import IncentiveProperty, Places, Property


def utility(valuation: Bidder, bundle: Bundle, payment: Amount) -> Amount:
    """The valuation is the bidder's true one, whatever it has reported."""
    return valuation.value(bundle) - payment


def lie_pays(truthful_utility: Amount, lying_utility: Amount) -> bool:
    """The two runs have the same coins and the same other bidders."""
    return lying_utility > truthful_utility


def lies_pay(honest_ways: Sequence[Sequence[Amount]], lying: Sequence[Amount]) -> bool:
    """Each run has one utility for each who is behind the lies."""
    return all(all(map(lie_pays, honest, lying)) for honest in honest_ways)


def own_utilities(
    profile: Sequence[Bidder], outcome: Outcome, places: Places
) -> tuple[Amount, ...]:
    return tuple(utility(profile[i], outcome.bundles[i], outcome.payments[i]) for i in places)


def joint_utility(profile: Sequence[Bidder], outcome: Outcome, places: Places) -> tuple[Amount]:
    """The bidder of the first place takes both bundles, and makes both payments."""
    own, alias = places
    bundle = outcome.bundles[own] | outcome.bundles[alias]
    return (utility(profile[own], bundle, outcome.payments[own] + outcome.payments[alias]),)


TRUTHFUL: Final = IncentiveProperty("truthful", "no lie pays", 1, own_utilities)
"""The other bidders answer by any fixed valuations."""

DOMINANT: Final = Property(
    "dominant", "no lie pays, whatever the others make of what they have seen"
)
"""The other bidders answer by any strategies, and a lie is any way to answer."""

TRUTHFUL_IN_EXPECTATION: Final = IncentiveProperty(
    "truthful_in_expectation",
    "no lie pays on average over the coins",
    1,
    own_utilities,
    on_average=True,
)
COLLUSION_PROOF: Final = IncentiveProperty(
    "collusion_proof",
    "no two bidders both gain by lying together",
    2,
    own_utilities,
)
FALSE_NAME_PROOF: Final = IncentiveProperty(
    "false_name_proof", "nobody gains by bidding under two names", 2, joint_utility, has_alias=True
)
