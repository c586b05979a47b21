"""This project's own mechanism, for markets that are too large for VCG."""

from fractions import Fraction

from xos_auction.core.mechanisms.learned_prices import learned_prices
from xos_auction.core.mechanisms.learned_prices_coins import (
    DOBZINSKI_ONE_IN,
    LearnedPricesCoins,
    flaw_in,
    learned_prices_coins,
    learned_prices_records,
)
from xos_auction.core.mechanisms.mechanism import Mechanism, MechanismOptions


def set_up(name: str, options: MechanismOptions) -> Mechanism:
    return Mechanism(
        name,
        options,
        "bidders buy in turn, at prices learned from those before; not from the paper",
        learned_prices,
        LearnedPricesCoins,
        learned_prices_records,
        learned_prices_coins,
        guarantee_needs_xos=True,
        flaw_in=flaw_in,
        dobzinski_share=Fraction(1, DOBZINSKI_ONE_IN),
    )
