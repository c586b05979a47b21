"""What a mechanism may ask of a bidder."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Final, Protocol, TypeAlias

from xos_auction.core.amounts import Amount, total

Bundle: TypeAlias = frozenset[int]
Prices: TypeAlias = Sequence[Amount]

NOTHING: Final[Bundle] = frozenset()


class Bidder(Protocol):
    """Any object with these two methods can bid."""

    def value(self, bundle: Bundle, /) -> Amount:
        """What the bundle is worth: 0 if it is empty, and never less for more items."""

    def demand(self, prices: Prices, available: Bundle, /) -> Bundle:
        """A most profitable subset of `available` at non-negative prices, one for each item."""


class Marginals(Protocol):
    """A bundle that starts empty and grows an item at a time."""

    def gain(self, item: int, /) -> Amount:
        """How much a new item would raise the bundle's value."""

    def add(self, item: int, gain: Amount, /) -> None:
        """Put in a new item, whose gain has been asked."""


class SparseBidder(Bidder, ABC):
    """A bidder with two shortcuts, which save time on large markets and change no answer."""

    @property
    @abstractmethod
    def support(self) -> Bundle:
        """The items that can matter: v(S) = v(S ∩ support) for every S."""

    @abstractmethod
    def marginals(self) -> Marginals:
        """Marginal values without a value query for the whole bundle each time."""


def all_items(items: int) -> Bundle:
    return frozenset(range(items))


def price_of(bundle: Iterable[int], prices: Prices) -> Amount:
    return total(prices[item] for item in bundle)
