"""The library's way to run an auction."""

from collections.abc import Sequence

from xos_auction.core.amounts import AmountLike
from xos_auction.core.errors import InputError
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.mechanism import DEFAULT_MECHANISM, CoinRecord
from xos_auction.core.run import Result, run_with_coins, run_with_seed
from xos_auction.mechanisms.choice import chosen_mechanism
from xos_auction.mechanisms.options import options_of, refuse_unused
from xos_auction.mechanisms.users_mechanism import UsersFunction


def run(
    instance: Instance,
    *,
    seed: int | None = None,
    coins: CoinRecord = None,
    mechanism: str | UsersFunction = DEFAULT_MECHANISM,
    prices: AmountLike | Sequence[AmountLike] | None = None,
    value_range: tuple[AmountLike, AmountLike] | None = None,
) -> Result:
    """Run a mechanism from a seed or from a coin record. A deterministic one needs neither.

    `mechanism` is the name of a built-in one, your own function, or "FILE.py:FUNCTION". `prices`
    (one for each item, or one for all) and `value_range` (low, high) are for those that take them.
    """
    options = options_of(prices, value_range)
    chosen = chosen_mechanism(mechanism, options)
    refuse_unused(options, [chosen.name])
    if seed is not None and coins is None:
        return run_with_seed(chosen, instance, seed)
    if seed is not None or (coins is None and chosen.has_coins):
        raise InputError("give either a seed or coins")
    return run_with_coins(chosen, instance, coins)
