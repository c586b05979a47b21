"""One random price for all items, with or without a stated range of values."""

from functools import partial

from xos_auction.core.mechanisms import uniform_price
from xos_auction.core.mechanisms.mechanism import Mechanism, MechanismOptions
from xos_auction.core.mechanisms.value_range import range_or_default


def set_up(name: str, options: MechanismOptions) -> Mechanism:
    values = options.value_range
    if values is None:
        return Mechanism(
            name,
            options,
            "one random power-of-two price for all items, scaled by half of the bidders",
            uniform_price.uniform_price,
            uniform_price.UniformPriceCoins,
            uniform_price.uniform_price_records,
            uniform_price.uniform_price_coins,
            guarantee_needs_xos=True,
            has_one_lot=True,
        )
    return Mechanism(
        name,
        options,
        "one random power-of-two price for all items, from the stated range",
        partial(uniform_price.uniform_price_in_range, values),
        uniform_price.LevelCoin,
        partial(uniform_price.level_records, values),
        partial(uniform_price.level_from_seed, values),
        guarantee_needs_xos=True,
        assumed_range=partial(range_or_default, values),
    )
