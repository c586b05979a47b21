"""The tie rule: which of several bundles is the demand."""

from collections.abc import Iterable
from typing import Final, NamedTuple

from xos_auction.core.amounts import ZERO, Amount
from xos_auction.core.bidder import NOTHING, Bundle


class Choice(NamedTuple):
    items: Bundle
    profit: Amount


NO_CHOICE: Final = Choice(NOTHING, ZERO)


def beats(one: Choice, other: Choice) -> bool:
    if one.profit != other.profit:
        return one.profit > other.profit
    if len(one.items) != len(other.items):
        return len(one.items) < len(other.items)
    return comes_first(one.items, other.items)


def comes_first(one: Bundle, other: Bundle) -> bool:
    """Of two sorted lists of one length, the smaller has the lowest item that they do not share."""
    unshared = one ^ other
    return bool(unshared) and min(unshared) in one


def best_bundle(choices: Iterable[Choice]) -> Bundle:
    """The best of the choices and the empty bundle."""
    best = NO_CHOICE
    for choice in choices:
        if beats(choice, best):
            best = choice
    return best.items
