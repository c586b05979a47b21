"""Collecting the XOR bids of a file, by bidder."""

from collections.abc import Collection

from xos_auction.core.amounts import Amount
from xos_auction.core.valuations import XOR
from xos_auction.formats.limits import check_bidders, check_entries
from xos_auction.formats.wording import counted


class XorBids:
    """Bidders come in the order of their first bids."""

    def __init__(self) -> None:
        self._bids: dict[str, list[tuple[Collection[int], Amount]]] = {}
        self._entries = 0
        self._empty: list[str] = []

    def of(self, bidder: str) -> list[tuple[Collection[int], Amount]]:
        """The bidder takes part from here on, even if it gets no bid."""
        own = self._bids.setdefault(bidder, [])
        check_bidders(len(self._bids))
        return own

    def add(self, bidder: str, items: Collection[int], price: Amount, place: str) -> None:
        """A bid on the empty bundle is dropped, since no valuation gives that a value."""
        own = self.of(bidder)
        self._entries += len(items)
        check_entries(self._entries)
        if items:
            own.append((items, price))
        else:
            self._empty.append(place)

    def bidders(self) -> dict[str, XOR]:
        return {name: XOR(bids) for name, bids in self._bids.items()}

    def left_out(self) -> tuple[str, ...]:
        if not self._empty:
            return ()
        where = self._empty[0] + (" and later" if len(self._empty) > 1 else "")
        return (f"{counted(len(self._empty), 'bid')} on the empty bundle ({where})",)
