"""Drawing valuations: sparse or dense, with many ties, many clauses and chains of overlaps."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Final, NamedTuple

from xos_proofs.engines.samples.written import (
    Row,
    Written,
    WrittenAdditive,
    WrittenBudgetAdditive,
    WrittenCoverage,
    WrittenUnitDemand,
    WrittenXOR,
    WrittenXOS,
)

_LONGEST_CHAIN: Final = 24
"""Exact demand on a much longer one is refused."""
_LOOK_ALIKES: Final = ("a", "A", " a", "ab", "b", "1", "01")
_BUDGETED_CELLS: Final = 6_000
"""The items, times those that a budget pays for. The definition's demand takes that long."""


class Suspect(NamedTuple):
    """A valuation whose shipped answers differ from its definition."""

    written: Written
    items: int
    price: int | None = None
    """If known, a price for all items, in its units, at which its demand loses it some profit."""
    sampler: "Sampler | None" = None
    """If known, what draws more like it."""


@dataclass(frozen=True)
class Sampler:
    random: Random
    items: int
    unit: Fraction = Fraction(1)
    is_dense: bool = False
    """If so, nearly every item is mentioned."""
    grain: int = 1
    """Numbers are a few times this, give or take 1. A large grain makes near ties."""
    padding: int = 0
    """In a coverage valuation, each item has twice this many light elements of its own."""
    cluster: int | None = None
    """If given, a coverage valuation falls into chains of this many items."""

    def number(self, most: int = 8) -> int:
        slack = self.random.randrange(2) if self.grain > 1 else 0
        return self.random.randint(self.is_dense, most) * self.grain + slack

    def some_items(self, most: int | None = None) -> list[int]:
        """In any order, since no answer may depend on the order of writing."""
        most = min(self.items, most or self.items)
        count = most if self.is_dense or self.random.randrange(2) else self.random.randint(0, most)
        items = self.random.sample(range(self.items), count)
        return sorted(items) if self.random.randrange(2) else items

    def row(self, most: int | None = None) -> Row:
        highest = self.random.choice((2, 4, 8, 8, 30))
        return {item: self.number(highest) for item in self.some_items(most)}

    def valuation(self, kind: type[Written]) -> Written:
        shares = bool(self.random.randrange(2))
        return kind(*_FIELDS[kind](self), unit=self.unit, shares_amounts=shares)


def _budget(sampler: Sampler) -> tuple[object, ...]:
    row = sampler.row()
    counted = sampler.random.randint(1, min(sampler.items, _BUDGETED_CELLS // sampler.items) + 1)
    return row, max(0, sum(list(row.values())[:counted]) - sampler.number(2))


def _clauses(sampler: Sampler) -> tuple[object, ...]:
    """A few long clauses, and more short ones than there are items, about as valuable."""
    random, lift = sampler.random, 1 + sampler.items // 3
    long = [sampler.row() for _ in range(random.randint(sampler.is_dense, 3))]
    count = sampler.items + 2 if sampler.is_dense else random.randint(0, 4)
    short = [sampler.row(random.randint(1, 3)) for _ in range(count)]
    clauses = long + [{item: lift * units for item, units in row.items()} for row in short]
    return (random.sample(clauses, len(clauses)),)


def _bids(sampler: Sampler) -> tuple[object, ...]:
    random = sampler.random
    count = sampler.items + 2 if sampler.is_dense else random.randint(0, sampler.items + 2)
    lengths = [*(random.randint(1, 3) for _ in range(count)), sampler.items][: count + 1]
    bundles = [frozenset(sampler.some_items(length)) for length in lengths]
    return ([(bundle, sampler.number(6 * len(bundle))) for bundle in bundles if bundle],)


def _covers(sampler: Sampler) -> tuple[object, ...]:
    """Items overlap with their neighbours in chains, or all in one element, or at random."""
    random, items = sampler.random, sampler.some_items()
    shape = random.choice(("chains", "chains", "hub", "any" if len(items) < 10 else "chains"))
    shape = "chains" if sampler.cluster else shape
    covers: dict[int, list[str]] = {}
    for place, item in enumerate(items):
        chain = 0 if place < _LONGEST_CHAIN else place // 4
        chain = place // sampler.cluster if sampler.cluster else chain
        if shape == "chains":
            links = [place, place + 1, *([place + 2] if random.randrange(4) == 0 else [])]
            covers[item] = [f"{chain}.{link}" for link in links]
        elif shape == "hub":
            covers[item] = ["hub", *([f"spoke {place // 2}"] if place < 12 else [])]
        else:
            covers[item] = random.sample(_LOOK_ALIKES, random.randint(0, 3))
    elements = dict.fromkeys(element for own in covers.values() for element in own)
    highest = random.choice((1, 3, 6))
    weights = {element: sampler.number(highest) for element in [*elements, "uncovered"]}
    for item, own in covers.items():
        # They stand on both sides of the shared ones, as written and when sorted.
        before, after = ([f"{mark}{item}.{k}" for k in range(sampler.padding)] for mark in "!~")
        covers[item] = [*before, *own, *after]
        weights |= dict.fromkeys([*before, *after], 1)
    return covers, weights


_FIELDS: Final[Mapping[type[Written], Callable[[Sampler], tuple[object, ...]]]] = {
    WrittenAdditive: lambda sampler: (sampler.row(),),
    WrittenUnitDemand: lambda sampler: (sampler.row(),),
    WrittenXOS: _clauses,
    WrittenBudgetAdditive: _budget,
    WrittenCoverage: _covers,
    WrittenXOR: _bids,
}
