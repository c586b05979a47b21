"""Unknown sets of items, for any number of items.

Each item has or lacks each of a few traits, so the items fall into the regions of a Venn diagram.
Whatever union, intersection and difference make of the traits is a union of regions, and two such
sets are equal for all traits exactly if they have the same regions.
"""

from collections.abc import Callable
from enum import IntFlag
from typing import Final, Self

from xos_proofs.engines.compositional.opaque import Opaque, Watch


class Trait(IntFlag):
    SUPPORTED = 1
    """It is in the support of the bidder's true valuation."""
    SOLD = 2
    DEMANDED = 4
    """The truthful bidder takes it, if it is offered."""
    CLAIMED = 8
    """The lying bidder takes it, if it is offered."""
    SHOWN = 16
    """It is in the support that the lying bidder shows."""


EVERY_REGION: Final = frozenset(range(2 ** len(Trait)))


def regions_with(trait: Trait) -> frozenset[int]:
    return frozenset(region for region in EVERY_REGION if region & trait)


class ItemSet(Opaque):
    """Stands for a frozenset."""

    def __init__(self, watch: Watch, regions: frozenset[int]) -> None:
        self.watch = watch
        self.regions = regions

    def __sub__(self, other: object) -> "ItemSet":
        return self._combined(frozenset.difference, other)

    def __and__(self, other: object) -> "ItemSet":
        return self._combined(frozenset.intersection, other)

    def __or__(self, other: object) -> "ItemSet":
        return self._combined(frozenset.union, other)

    def __le__(self, other: object) -> bool:
        if (self - other).regions:
            self.watch.refuse("a test on sets could go either way")
        return True

    def _combined(self, combine: Callable[..., frozenset[int]], other: object) -> "ItemSet":
        if not isinstance(other, ItemSet):
            self.watch.refuse("an unknown set is combined with a known one")
        return ItemSet(self.watch, combine(self.regions, other.regions))


class MutableItemSet(ItemSet):
    """Stands for a set."""

    def __ior__(self, other: object) -> Self:
        self.regions = (self | other).regions
        return self

    def __isub__(self, other: object) -> Self:
        self.regions = (self - other).regions
        return self

    def __iand__(self, other: object) -> Self:
        self.regions = (self & other).regions
        return self
