"""The one table of built-in mechanisms. To add one, write a file in built_in/ and a line here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Final

from xos_auction.core.errors import InputError, quoted
from xos_auction.core.mechanisms.mechanism import (
    DEFAULT_MECHANISM,
    NO_OPTIONS,
    Mechanism,
    MechanismOptions,
)
from xos_auction.mechanisms.built_in import (
    baselines,
    dobzinski,
    known_range,
    learned_prices,
    uniform_price,
    vcg,
)


@dataclass(frozen=True)
class TableEntry:
    set_up: Callable[[str, MechanismOptions], Mechanism]
    needs_prices: bool = False
    takes_range: bool = False


MECHANISMS: Final[Mapping[str, TableEntry]] = MappingProxyType(
    {
        DEFAULT_MECHANISM: TableEntry(dobzinski.set_up),
        "uniform-price": TableEntry(uniform_price.set_up, takes_range=True),
        "known-range": TableEntry(known_range.set_up, takes_range=True),
        "second-price": TableEntry(baselines.second_price),
        "fixed-price": TableEntry(baselines.fixed_price, needs_prices=True),
        "vcg": TableEntry(vcg.set_up),
        "greedy": TableEntry(baselines.greedy),
        "learned-prices": TableEntry(learned_prices.set_up),
    }
)

MECHANISM_NAMES: Final = tuple(MECHANISMS)
WITH_PRICES: Final = tuple(name for name in MECHANISMS if MECHANISMS[name].needs_prices)
WITH_RANGE: Final = tuple(name for name in MECHANISMS if MECHANISMS[name].takes_range)


def mechanism_named(name: str, options: MechanismOptions = NO_OPTIONS) -> Mechanism:
    """A mechanism takes the options that concern it and passes over the rest."""
    if name not in MECHANISMS:
        raise InputError(
            f"there is no mechanism {quoted(name)}; choose from {', '.join(MECHANISM_NAMES)}, "
            "or name your own as FILE.py:FUNCTION"
        )
    entry = MECHANISMS[name]
    prices = options.prices if entry.needs_prices else None
    value_range = options.value_range if entry.takes_range else None
    return entry.set_up(name, MechanismOptions(prices, value_range))
