"""The building blocks of the paper's mechanism, each on its own."""

from functools import partial

from xos_auction.core.errors import InputError
from xos_auction.core.mechanisms import baselines
from xos_auction.core.mechanisms.mechanism import Mechanism, MechanismOptions, ignoring_coins


def second_price(name: str, options: MechanismOptions) -> Mechanism:
    play = partial(ignoring_coins, baselines.second_price)
    return Mechanism(name, options, "all items as one lot, at the second price", play)


def fixed_price(name: str, options: MechanismOptions) -> Mechanism:
    if options.prices is None:
        raise InputError(f"{name} needs --prices: one amount for all items, or one for each")
    play = partial(ignoring_coins, partial(baselines.fixed_price, options.prices))
    return Mechanism(name, options, "bidders buy in turn at the stated prices", play)


def greedy(name: str, options: MechanismOptions) -> Mechanism:
    summary = "each item to the highest marginal value, for free; not truthful"
    play = partial(ignoring_coins, baselines.greedy_for_free)
    return Mechanism(name, options, summary, play, truthful=False)
