"""From a valuation that failed its check to one that a mechanism's own prices can expose."""

from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Final

from xos_auction import Bundle
from xos_proofs.engines.samples.valuations import Sampler, Suspect
from xos_proofs.engines.samples.written import Written

_ITEMS_TRIED: Final = 6_000
_PRICES: Final = (1, 2, 3, 5)


def at_one_price(random: Random, suspect: Suspect, most_items: int) -> Suspect:
    """One of its type that loses profit when all items cost the same; otherwise the suspect."""
    written, items = suspect.written, suspect.items
    like = suspect.sampler or Sampler(random, items)
    prices = [price * like.grain for price in _PRICES]
    for _ in range(1 + _ITEMS_TRIED // (min(items, most_items) + 3)):
        for price in prices if items <= most_items else ():
            with suppress(Exception):  # The code is in doubt.
                if _loses_profit(written, items, price):
                    return Suspect(written, items, price)
        items = min(most_items, suspect.items + random.randrange(4))
        written = replace(like, random=random, items=items, is_dense=True).valuation(type(written))
    return suspect


def _loses_profit(written: Written, items: int, price: int) -> bool:
    def profit(bundle: Bundle) -> int:
        return written.value(bundle) - price * len(bundle)

    shipped, everything = written.shipped(), frozenset(range(items))
    taken = shipped.demand((price * written.unit,) * items, everything & shipped.support)
    return profit(taken) < profit(written.demand([price] * items, everything))
