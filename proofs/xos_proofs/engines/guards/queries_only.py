"""What a mechanism under check sees of a bidder."""

import sys
from collections.abc import Sequence
from traceback import walk_stack
from typing import Final, NoReturn

from xos_auction import Amount, Bidder, Bundle, greedy
from xos_auction.core.auctions import fixed_price_auctions
from xos_auction.core.bidder import Prices
from xos_auction.mechanisms.guards import checked_bundle, checked_prices
from xos_proofs.symbolic.amount import Symbolic, cannot_follow
from xos_proofs.symbolic.path import CURRENT, current_path

_HAVE_SHORTCUTS: Final = (fixed_price_auctions.__code__, greedy.__code__)
"""These two ask for a bidder's type, to take shortcuts that have contracts of their own."""


class QueriesOnly:
    """The two queries. A symbolic bidder stands for all types, so nothing else can be followed."""

    def __init__(self, bidder: Bidder, number: int, items: int, hides_type: bool) -> None:
        self._bidder = bidder
        self._number = number
        self._items = items
        self._hides_type = hides_type

    def value(self, bundle: Bundle) -> Amount:
        return self._bidder.value(checked_bundle(bundle, self._items))

    def demand(self, prices: Prices, available: Bundle) -> Bundle:
        amounts = checked_prices(prices, self._items)
        check_current(amounts)
        return self._bidder.demand(amounts, checked_bundle(available, self._items))

    def __hash__(self) -> int:
        return self._number  # A set of bidders then has the same order in every run.

    @property  # type: ignore[misc] # It is read-only on purpose; `isinstance` reads it.
    def __class__(self) -> type:
        if CURRENT.get(None) and not self._hides_type:
            callers = (frame.f_code for frame, _ in walk_stack(sys._getframe()))
            if not any(code in _HAVE_SHORTCUTS for code in callers):
                cannot_follow("a test of a bidder's type")
        return QueriesOnly

    def __getattr__(self, name: str) -> NoReturn:
        if CURRENT.get(None) and not name.startswith("_"):
            cannot_follow(f"a bidder's {name!r}; a mechanism may only ask value and demand")
        raise AttributeError(name)


def check_current(amounts: Sequence[Amount]) -> None:
    if any(type(amount) is Symbolic for amount in amounts):
        current_path()  # Fails if the amount is left over from another run.
