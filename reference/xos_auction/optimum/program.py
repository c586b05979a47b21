"""Welfare maximization as an integer program with whole coefficients.

Maximize gain · x subject to rows of the form a · x <= limit and 0 <= x <= most. Items that every
bidder values alike form one lot, which removes the symmetry of markets like AdWords.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from xos_auction.core.amounts import Amount, total
from xos_auction.core.bidder import Bidder
from xos_auction.core.errors import LimitError
from xos_auction.core.greedy import Allocation
from xos_auction.core.valuations import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand


class Column(NamedTuple):
    gain: int
    most: int
    whole: bool
    bidder: int
    lots: tuple[int, ...]
    """Each unit of the column gives the bidder one item from each of these lots."""


class Constraint(NamedTuple):
    entries: Mapping[int, int]
    limit: int


@dataclass(frozen=True)
class Program:
    bidders: Sequence[Bidder]
    unit: Amount
    """Every welfare is a whole number of these."""
    lots: Sequence[Sequence[int]]
    columns: Sequence[Column]
    rows: Sequence[Constraint]

    def allocation(self, solution: Sequence[float]) -> Allocation:
        """Round a solver's numbers to bundles that never overlap, and value those exactly."""
        left = [list(lot) for lot in self.lots]
        owned: list[list[int]] = [[] for _ in self.bidders]
        for column, level in zip(self.columns, solution, strict=True):
            if level > 0.5 and column.lots:
                count = min(round(level), *(len(left[lot]) for lot in column.lots))
                owned[column.bidder] += (left[lot].pop() for lot in column.lots * count)
        bundles = tuple(map(frozenset, owned))
        values = (self.bidders[number].value(own) for number, own in enumerate(bundles) if own)
        return Allocation(bundles, total(values))


def has_program(bidders: Sequence[Bidder]) -> bool:
    types = Additive, UnitDemand, XOR, XOS, BudgetAdditive, Coverage
    return all(isinstance(bidder, types) for bidder in bidders)


def program_of(bidders: Sequence[Bidder], items: int) -> Program:
    builder = _Builder(bidders, items)
    for number, bidder in enumerate(bidders):
        if isinstance(bidder, Additive):
            builder.add_clause(number, bidder.values)
        elif isinstance(bidder, UnitDemand):
            builder.add_choice(number, (([item], value) for item, value in bidder.values.items()))
        elif isinstance(bidder, XOR):
            builder.add_choice(number, bidder.bids)
        elif isinstance(bidder, XOS):
            builder.add_xos(number, bidder)
        elif isinstance(bidder, BudgetAdditive):
            builder.add_budget(number, bidder)
        elif isinstance(bidder, Coverage):
            builder.add_coverage(number, bidder)
        else:
            raise LimitError("the solver needs bidders of the six valuation types")
    return builder.finish()


class _Builder:
    def __init__(self, bidders: Sequence[Bidder], items: int) -> None:
        self._bidders = bidders
        self._unit = _common_unit(bidders)
        self._lots = _lots(bidders, items)
        self._lot_of = {lot[0]: number for number, lot in enumerate(self._lots)}
        self._columns: list[Column] = []
        self._rows: list[Constraint] = []

    def add_clause(self, number: int, values: Mapping[int, Amount]) -> list[int]:
        return [self._sale(number, item, gain) for item, gain in self._by_lot(values)]

    def add_choice(self, number: int, bids: Iterable[tuple[Iterable[int], Amount]]) -> None:
        """At most one of the bids wins."""
        columns = [
            self._column(Column(self._units(value), 1, True, number, lots))
            for items, value in bids
            if value and (lots := tuple(self._lot_of[i] for i in items if i in self._lot_of))
        ]
        self._rows.append(Constraint(dict.fromkeys(columns, 1), 1))

    def add_xos(self, number: int, bidder: XOS) -> None:
        """One clause is switched on, and only that clause may take items."""
        switches = [self._column(Column(0, 1, True, number, ())) for _ in bidder.clauses]
        self._rows.append(Constraint(dict.fromkeys(switches, 1), 1))
        for switch, clause in zip(switches, bidder.clauses, strict=True):
            for sale in self.add_clause(number, clause):
                self._rows.append(Constraint({sale: 1, switch: -self._columns[sale].most}, 0))

    def add_budget(self, number: int, bidder: BudgetAdditive) -> None:
        """The share of the budget that counts is at most what the items bring."""
        cap = self._units(bidder.value(bidder.support))
        brought = {
            self._sale(number, item, 0): -min(gain, cap)
            for item, gain in self._by_lot(bidder.values)
        }
        self._rows.append(
            Constraint({self._column(Column(cap, 1, False, number, ())): cap, **brought}, 0)
        )

    def add_coverage(self, number: int, bidder: Coverage) -> None:
        """An element counts only if one of the items that cover it is sold."""
        sales_on: dict[str, list[int]] = defaultdict(list)
        for item, elements in bidder.covers.items():
            sale = self._sale(number, item, 0)
            for element in sorted(elements):
                sales_on[element].append(sale)
        for element, sales in sales_on.items():
            counts = self._column(
                Column(self._units(bidder.weights[element]), 1, False, number, ())
            )
            self._rows.append(Constraint({counts: 1, **dict.fromkeys(sales, -1)}, 0))

    def finish(self) -> Program:
        takers: list[dict[int, int]] = [{} for _ in self._lots]
        for index, column in enumerate(self._columns):
            for lot in column.lots:
                takers[lot][index] = 1
        supply = [Constraint(own, len(lot)) for own, lot in zip(takers, self._lots, strict=True)]
        rows = [row for row in self._rows + supply if any(row.entries.values())]
        return Program(self._bidders, self._unit, self._lots, self._columns, rows)

    def _by_lot(self, values: Mapping[int, Amount]) -> list[tuple[int, int]]:
        """The first item of each lot, with its positive value in units."""
        return [(i, self._units(v)) for i, v in values.items() if i in self._lot_of and v]

    def _sale(self, number: int, item: int, gain: int) -> int:
        lot = self._lot_of[item]
        return self._column(Column(gain, len(self._lots[lot]), True, number, (lot,)))

    def _column(self, column: Column) -> int:
        self._columns.append(column)
        return len(self._columns) - 1

    def _units(self, amount: Amount) -> int:
        unit = self._unit
        return amount.numerator * unit.denominator // (amount.denominator * unit.numerator)


def _value_maps(bidder: Bidder) -> Sequence[Mapping[int, Amount]]:
    if isinstance(bidder, Additive | UnitDemand | BudgetAdditive):
        return [bidder.values]
    return bidder.clauses if isinstance(bidder, XOS) else []


def _common_unit(bidders: Sequence[Bidder]) -> Amount:
    amounts: list[Amount] = []
    for bidder in bidders:
        for values in _value_maps(bidder):
            amounts += values.values()
        if isinstance(bidder, BudgetAdditive):
            amounts.append(bidder.budget)
        elif isinstance(bidder, Coverage):
            amounts += bidder.weights.values()
        elif isinstance(bidder, XOR):
            amounts += (bid.value for bid in bidder.bids)
    return Fraction(
        gcd(*{a.numerator for a in amounts}) or 1, lcm(*{a.denominator for a in amounts})
    )


def _lots(bidders: Sequence[Bidder], items: int) -> list[list[int]]:
    """An item in an XOR bid or a coverage valuation is a lot of its own."""
    roles: list[list[tuple[int, ...]]] = [[] for _ in range(items)]
    for number, bidder in enumerate(bidders):
        for clause, values in enumerate(_value_maps(bidder)):
            for item, value in values.items():
                roles[item].append((number, clause, value.numerator, value.denominator))
        if isinstance(bidder, XOR | Coverage):
            for item in bidder.support:
                roles[item].append((item,))
    alike: dict[tuple[tuple[int, ...], ...], list[int]] = defaultdict(list)
    for item, role in enumerate(roles):
        alike[tuple(role)].append(item)
    return list(alike.values())
