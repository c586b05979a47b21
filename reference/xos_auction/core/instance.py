"""A market: named items and named bidders."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from xos_auction.core.bidder import Bidder, SparseBidder
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.valuations.base import Valuation


@dataclass(frozen=True, init=False)
class Instance:
    """Items and bidders are numbered from 0 in the order given."""

    items: tuple[str, ...]
    names: tuple[str, ...]
    bidders: tuple[Bidder, ...]
    comment: str | None

    def __init__(
        self, items: Iterable[str], bidders: Mapping[str, Bidder], comment: str | None = None
    ) -> None:
        if isinstance(items, str) or not isinstance(items, Iterable):
            raise InputError(f"items: {quoted(items)} is not a list of names")
        if not isinstance(bidders, Mapping):
            raise InputError("bidders: give a mapping from each name to its bidder")
        object.__setattr__(self, "items", tuple(items))
        object.__setattr__(self, "names", tuple(bidders))
        object.__setattr__(self, "bidders", tuple(bidders.values()))
        object.__setattr__(self, "comment", comment)
        _check_names("items", self.items)
        _check_names("bidders", self.names)
        for name, bidder in bidders.items():
            _check_bidder(name, bidder, len(self.items))

    def maybe_not_xos(self) -> tuple[str, ...]:
        """The bidders that the welfare guarantee may not cover."""
        return tuple(
            name
            for name, bidder in zip(self.names, self.bidders, strict=True)
            if not (isinstance(bidder, Valuation) and bidder.is_known_xos())
        )


def _check_bidder(name: str, bidder: object, items: int) -> None:
    for query in ("value", "demand"):
        if not callable(getattr(bidder, query, None)):
            raise InputError(f"bidder {quoted(name)}: it has no method {query}")
    if isinstance(bidder, SparseBidder) and bidder.support and max(bidder.support) >= items:
        raise InputError(f"bidder {quoted(name)}: there is no item number {max(bidder.support)}")


def _check_names(place: str, names: tuple[str, ...]) -> None:
    if not names:
        raise InputError(f"{place}: there must be at least one")
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"{place}: the name {quoted(name)} is not text")
    if len(set(names)) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise InputError(f"{place}: the name {quoted(repeated)} is repeated")
