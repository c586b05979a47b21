"""A valuation of each shipped type as it is written down, with its meaning by the specification.

The numbers are whole multiples of a `unit`. Nothing here calls the shipped code but `shipped`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import ClassVar, Final, TypeAlias, TypeVar

from xos_auction import XOR, XOS, Additive, BudgetAdditive, Bundle, Coverage, UnitDemand
from xos_auction.core.valuations.base import Valuation
from xos_proofs.statements.demand import subsets

Units: TypeAlias = int | Fraction
Row: TypeAlias = Mapping[int, int]
_State = TypeVar("_State", bound=Hashable)
_Entry = TypeVar("_Entry")

_EVERY_BUNDLE_UP_TO: Final = 5


@dataclass(frozen=True)
class Written(ABC):
    name: ClassVar[str]
    shipped_type: ClassVar[type[Valuation]]
    unit: Fraction = field(kw_only=True)
    shares_amounts: bool = field(kw_only=True)
    """Whether equal amounts are one object, as they are when a file is read."""

    @abstractmethod
    def value(self, bundle: Bundle) -> int: ...

    @abstractmethod
    def mentioned(self) -> Bundle: ...

    @abstractmethod
    def arguments(self, amount: Callable[[int], object]) -> tuple[object, ...]:
        """What the shipped type is made from."""

    @abstractmethod
    def contenders(self, prices: Sequence[Units], offered: Bundle) -> Iterable[Iterable[int]]:
        """Some subsets of many offered items, with the demand among them unless it is empty."""

    def tie_weight(self, bundle: Iterable[int]) -> int:
        return 0

    def demand(self, prices: Sequence[Units], available: Bundle) -> Bundle:
        def rank(bundle: Bundle) -> tuple[Units, int, int, list[int]]:
            loss = sum(prices[item] for item in bundle) - self.value(bundle)
            return loss, len(bundle), -self.tie_weight(bundle), sorted(bundle)

        offered = available & self.mentioned()
        if len(offered) <= _EVERY_BUNDLE_UP_TO:
            return min(subsets(offered), key=rank)
        return min(map(frozenset, [(), *self.contenders(prices, offered)]), key=rank)

    def amounts(self) -> Callable[[int], Fraction]:
        """From units to an amount."""
        made: dict[int, Fraction] = {}

        def amount(units: int) -> Fraction:
            if units not in made or not self.shares_amounts:
                made[units] = Fraction(units * self.unit.numerator, self.unit.denominator)
            return made[units]

        return amount

    def shipped(self) -> Valuation:
        return self.shipped_type(*self.arguments(self.amounts()))


def _sum(row: Row, bundle: Iterable[int]) -> int:
    return sum(row.get(item, 0) for item in bundle)


def _spelled(row: Row, amount: Callable[[int], object]) -> object:
    if list(row) == list(range(len(row))) and len(row) % 2:
        return list(map(amount, row.values()))
    return {item: amount(units) for item, units in row.items()}


def _profitable(row: Row, prices: Sequence[Units], offered: Bundle) -> list[int]:
    return [item for item in row if item in offered and row[item] > prices[item]]


def _best_by_state(
    items: Sequence[int],
    start: _State,
    step: Callable[[_State, int, bool], tuple[_State, Units]],
) -> Iterable[tuple[int, ...]]:
    """Each item is left or taken in turn, which gives a state and a loss. Of the bundles that reach
    one state, the best by loss, size and item numbers stays the best however it is completed."""
    best: dict[_State, tuple[Units, int, tuple[int, ...]]] = {start: (0, 0, ())}
    for item in items:
        following: dict[_State, tuple[Units, int, tuple[int, ...]]] = {}
        for state, (loss, size, bundle) in best.items():
            for takes in (False, True):
                reached, more = step(state, item, takes)
                rival = following.get(reached)
                if rival is None or (loss + more, size + takes) <= rival[:2]:
                    grown = tuple(sorted((*bundle, item))) if takes else bundle
                    entry = loss + more, size + takes, grown
                    following[reached] = min(entry, rival or entry)
        best = following
    return (bundle for _, _, bundle in best.values())


def _cheapest(prices: Sequence[Units], bids: Sequence[tuple[Bundle, int]]) -> list[Bundle]:
    """A bid below its bundle's value only seems to lose more than it does."""
    losses = [
        (sum(prices[j] for j in items) - units, len(items), sorted(items)) for items, units in bids
    ]
    return [frozenset(min(losses)[2])] if losses else []


@dataclass(frozen=True)
class _OfOneRow(Written):
    values: Row

    def mentioned(self) -> Bundle:
        return frozenset(self.values)

    def arguments(self, amount: Callable[[int], object]) -> tuple[object, ...]:
        return (_spelled(self.values, amount),)


@dataclass(frozen=True)
class WrittenAdditive(_OfOneRow):
    name = "additive"
    shipped_type = Additive

    def value(self, bundle: Bundle) -> int:
        return _sum(self.values, bundle)

    def contenders(self, prices: Sequence[Units], offered: Bundle) -> Iterable[Iterable[int]]:
        return [_profitable(self.values, prices, offered)]


@dataclass(frozen=True)
class WrittenUnitDemand(_OfOneRow):
    name = "unit_demand"
    shipped_type = UnitDemand

    def value(self, bundle: Bundle) -> int:
        return max((self.values.get(item, 0) for item in bundle), default=0)

    def contenders(self, prices: Sequence[Units], offered: Bundle) -> Iterable[Iterable[int]]:
        return ([item] for item in offered)


@dataclass(frozen=True)
class WrittenBudgetAdditive(_OfOneRow):
    name = "budget_additive"
    shipped_type = BudgetAdditive
    budget: int

    def value(self, bundle: Bundle) -> int:
        return min(self.budget, _sum(self.values, bundle))

    def tie_weight(self, bundle: Iterable[int]) -> int:
        return _sum(self.values, bundle)

    def arguments(self, amount: Callable[[int], object]) -> tuple[object, ...]:
        return *super().arguments(amount), amount(self.budget)

    def contenders(self, prices: Sequence[Units], offered: Bundle) -> Iterable[Iterable[int]]:
        items = _profitable(self.values, prices, offered)
        if _sum(self.values, items) <= self.budget:
            return [items]

        def step(worth: int, item: int, takes: bool) -> tuple[int, Units]:
            if not takes:
                return worth, 0
            # Past the budget a further item only costs, so the sums stay few.
            return worth + self.values[item] * (worth < self.budget), prices[item]

        return _best_by_state(items, 0, step)


@dataclass(frozen=True)
class WrittenXOS(Written):
    name = "xos"
    shipped_type = XOS
    clauses: Sequence[Row]

    def value(self, bundle: Bundle) -> int:
        return max((_sum(row, bundle.intersection(row)) for row in self.clauses), default=0)

    def mentioned(self) -> Bundle:
        return frozenset(item for row in self.clauses for item in row)

    def arguments(self, amount: Callable[[int], object]) -> tuple[object, ...]:
        return ([_spelled(row, amount) for row in self.clauses],)

    def contenders(self, prices: Sequence[Units], offered: Bundle) -> Iterable[Iterable[int]]:
        taken = ((row, frozenset(_profitable(row, prices, offered))) for row in self.clauses)
        return _cheapest(prices, [(items, _sum(row, items)) for row, items in taken])


@dataclass(frozen=True)
class WrittenCoverage(Written):
    name = "coverage"
    shipped_type = Coverage
    covers: Mapping[int, Sequence[str]]
    weights: Mapping[str, int]

    def value(self, bundle: Bundle) -> int:
        covered = {element for item in bundle for element in self.covers.get(item, ())}
        return sum(self.weights[element] for element in covered)

    def mentioned(self) -> Bundle:
        return frozenset(self.covers)

    def arguments(self, amount: Callable[[int], object]) -> tuple[object, ...]:
        covers = {item: list(elements) for item, elements in self.covers.items()}
        return covers, {element: amount(units) for element, units in self.weights.items()}

    def contenders(self, prices: Sequence[Units], offered: Bundle) -> Iterable[Iterable[int]]:
        """The state is what has been covered of the elements that later items hold."""
        items = [item for item in self.covers if item in offered]
        last = {element: item for item in items for element in self.covers[item]}

        def step(covered: frozenset[str], item: int, takes: bool) -> tuple[frozenset[str], Units]:
            new = set(self.covers[item]) - covered if takes else set()
            loss = prices[item] * takes - sum(self.weights[element] for element in new)
            return frozenset(element for element in covered | new if last[element] != item), loss

        return _best_by_state(items, frozenset[str](), step)


@dataclass(frozen=True)
class WrittenXOR(Written):
    name = "xor"
    shipped_type = XOR
    bids: Sequence[tuple[Bundle, int]]

    def value(self, bundle: Bundle) -> int:
        return max((units for items, units in self.bids if items <= bundle), default=0)

    def mentioned(self) -> Bundle:
        return frozenset(item for items, _ in self.bids for item in items)

    def arguments(self, amount: Callable[[int], object]) -> tuple[object, ...]:
        return ([(sorted(items), amount(units)) for items, units in self.bids],)

    def contenders(self, prices: Sequence[Units], offered: Bundle) -> Iterable[Iterable[int]]:
        return _cheapest(prices, [bid for bid in self.bids if bid[0] <= offered])


def moved(written: Written, first: int) -> Written:
    """With its items numbered from `first` on."""

    def shifted(table: Mapping[int, _Entry]) -> dict[int, _Entry]:
        return {first + item: entry for item, entry in table.items()}

    match written:
        case WrittenXOR(bids):
            lots = [(frozenset(first + item for item in own), units) for own, units in bids]
            return replace(written, bids=lots)
        case WrittenXOS(clauses):
            return replace(written, clauses=list(map(shifted, clauses)))
        case WrittenCoverage(covers):
            return replace(written, covers=shifted(covers))
    assert isinstance(written, _OfOneRow)
    return replace(written, values=shifted(written.values))


TYPES: Final = (
    WrittenAdditive,
    WrittenUnitDemand,
    WrittenXOS,
    WrittenBudgetAdditive,
    WrittenCoverage,
    WrittenXOR,
)
