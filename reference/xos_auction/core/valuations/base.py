"""What the valuation types share."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias, TypeVar, cast

from xos_auction.core.amounts import ZERO, Amount, AmountLike, to_amount, total
from xos_auction.core.bidder import NOTHING, Bundle, Prices, SparseBidder
from xos_auction.core.errors import InputError, quoted

ItemValues: TypeAlias = Mapping[int, AmountLike] | Sequence[AmountLike]
"""Amounts by item number, or a list of them from item 0 on."""

Key = TypeVar("Key")
Entry = TypeVar("Entry")


class Valuation(SparseBidder):
    """A bidder that answers truthfully from values written down in full."""

    @abstractmethod
    def is_known_xos(self) -> bool:
        """Whether the welfare guarantee surely covers it."""


class XOSValuation(Valuation):
    def is_known_xos(self) -> bool:
        return True

    @abstractmethod
    def supporting_prices(self, bundle: Bundle) -> Mapping[int, Amount]:
        """Prices for the bundle's items that sum to its value, and to no more on any subset."""


class SubmodularValuation(XOSValuation):
    def supporting_prices(self, bundle: Bundle) -> Mapping[int, Amount]:
        """Each item's marginal value, in ascending order."""
        prices = dict.fromkeys(sorted(bundle), ZERO)
        marginals = self.marginals()
        for item in sorted(bundle & self.support):
            prices[item] = marginals.gain(item)
            marginals.add(item, prices[item])
        return prices


class FrozenMap(Mapping[Key, Entry]):
    """A read-only mapping that, unlike `MappingProxyType`, can be hashed and pickled."""

    def __init__(self, entries: Mapping[Key, Entry] | Iterable[tuple[Key, Entry]]) -> None:
        self._entries = dict(entries)

    def __getitem__(self, key: Key) -> Entry:
        return self._entries[key]

    def __iter__(self) -> Iterator[Key]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __hash__(self) -> int:
        return hash(frozenset(self._entries.items()))

    def __repr__(self) -> str:
        return repr(self._entries)

    def copy(self) -> dict[Key, Entry]:
        return dict(self._entries)

    def domain(self) -> frozenset[Key]:
        return frozenset(self._entries)

    def select(self, keys: frozenset[Key]) -> dict[Key, Entry]:
        """The entries for those of the keys that have one, in time linear in the smaller side."""
        entries = self._entries
        if len(keys) < len(entries):
            return {key: entries[key] for key in keys if key in entries}
        return {key: entry for key, entry in entries.items() if key in keys}


def sum_over(amounts: FrozenMap[Key, Amount], keys: frozenset[Key]) -> Amount:
    return total(amounts.select(keys).values())


def profitable(values: FrozenMap[int, Amount], prices: Prices, available: Bundle) -> Bundle:
    """The available items that are worth more than they cost."""
    offered = values.select(available)
    return frozenset(item for item, value in offered.items() if value > prices[item])


def holders(bundles: Sequence[Bundle]) -> dict[int, set[int]]:
    """For each item, the numbers of the bundles that hold it."""
    numbers: dict[int, set[int]] = {item: set() for item in NOTHING.union(*bundles)}
    for number, bundle in enumerate(bundles):
        for item in sorted(bundle):
            numbers[item].add(number)
    return numbers


def item_values(values: ItemValues) -> FrozenMap[int, Amount]:
    if isinstance(values, str):
        raise InputError(f"{quoted(values)} is one amount; give one for each item")
    written = dict(values) if isinstance(values, Mapping) else dict(enumerate(values))
    check_item_numbers(written)
    # Large markets repeat a few amounts, so each object is converted once.
    distinct = dict(zip(map(id, written.values()), written.values(), strict=True))
    amounts = {identity: to_amount(value) for identity, value in distinct.items()}
    if all(amounts[identity] is value for identity, value in distinct.items()):
        return FrozenMap(cast("dict[int, Amount]", written))  # They are amounts already.
    return FrozenMap({item: amounts[id(value)] for item, value in written.items()})


def check_item_numbers(items: Iterable[object]) -> None:
    for item in items:
        if type(item) is not int or item < 0:
            raise InputError(f"{quoted(item)} is not an item number; items are numbered from 0")
