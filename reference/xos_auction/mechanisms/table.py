"""The one table of mechanisms, which every command reads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Final, TypeAlias

from xos_auction.core.amounts import Amount
from xos_auction.core.coin_records import coin_records
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.mechanisms import baselines, known_range, uniform_price
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.mechanisms.mechanism import Mechanism, without_coins
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.seeds import coins_from_seed
from xos_auction.optimum.large_vcg import vcg_at_any_size

AnyMechanism: TypeAlias = Mechanism[Any]  # Any: each mechanism has its own type of coins.


@dataclass(frozen=True)
class MechanismOptions:
    """What the seller states before any bid is seen."""

    prices: tuple[Amount, ...] | None = None
    """For `fixed-price`: one for each item, or one for all."""
    value_range: ValueRange | None = None
    """For `uniform-price` and `known-range`."""


NO_OPTIONS: Final = MechanismOptions()


def _dobzinski(name: str, options: MechanismOptions) -> AnyMechanism:
    summary = "the paper's O(sqrt(log m)) mechanism"
    return Mechanism(name, summary, True, dobzinski, coin_records, coins_from_seed)


def _uniform_price(name: str, options: MechanismOptions) -> AnyMechanism:
    if options.value_range is None:
        return Mechanism(
            name,
            "one random power-of-two price for all items, scaled by half of the bidders",
            True,
            uniform_price.uniform_price,
            uniform_price.uniform_price_records,
            uniform_price.uniform_price_coins,
        )
    return Mechanism(
        name,
        "one random power-of-two price for all items, from the stated range",
        True,
        partial(uniform_price.uniform_price_in_range, options.value_range),
        partial(uniform_price.level_records, options.value_range),
        partial(uniform_price.level_from_seed, options.value_range),
    )


def _known_range(name: str, options: MechanismOptions) -> AnyMechanism:
    return Mechanism(
        name,
        "the paper's mechanism without STAT, for values in a stated range",
        True,
        partial(known_range.known_range, options.value_range),
        partial(known_range.known_range_records, options.value_range),
        partial(known_range.known_range_coins, options.value_range),
    )


def _second_price(name: str, options: MechanismOptions) -> AnyMechanism:
    return without_coins(name, "all items as one lot, at the second price", baselines.second_price)


def _fixed_price(name: str, options: MechanismOptions) -> AnyMechanism:
    if options.prices is None:
        raise InputError("fixed-price needs --prices: one amount for all items, or one for each")
    play = partial(baselines.fixed_price, options.prices)
    return without_coins(name, "bidders buy in turn at the stated prices", play)


def _vcg(name: str, options: MechanismOptions) -> AnyMechanism:
    summary = "the exact optimum, with Vickrey-Clarke-Groves payments"
    return without_coins(name, summary, vcg_at_any_size)


def _greedy(name: str, options: MechanismOptions) -> AnyMechanism:
    summary = "each item to the highest marginal value, for free; not truthful"
    return without_coins(name, summary, baselines.greedy_for_free, truthful=False)


_TABLE: Final[Mapping[str, Callable[[str, MechanismOptions], AnyMechanism]]] = {
    "dobzinski": _dobzinski,
    "uniform-price": _uniform_price,
    "known-range": _known_range,
    "second-price": _second_price,
    "fixed-price": _fixed_price,
    "vcg": _vcg,
    "greedy": _greedy,
}

MECHANISM_NAMES: Final = tuple(_TABLE)


def mechanism_named(name: str, options: MechanismOptions = NO_OPTIONS) -> AnyMechanism:
    """A mechanism takes the options that concern it and passes over the rest."""
    if name not in _TABLE:
        raise InputError(
            f"there is no mechanism {quoted(name)}; choose from {', '.join(MECHANISM_NAMES)}"
        )
    return _TABLE[name](name, options)
