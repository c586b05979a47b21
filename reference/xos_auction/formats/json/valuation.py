"""The six valuation types as JSON objects."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Final

from msgspec import Struct

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bidder
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.valuations import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand
from xos_auction.formats.amount_pool import EXACT_TYPES, AmountPool
from xos_auction.formats.json.fields import as_written, fields_of
from xos_auction.formats.places import at, placed, suggestion

TYPES: Final = ("additive", "unit_demand", "xos", "budget_additive", "coverage", "xor")


class _Named(Struct):
    name: str
    type: str


class _Values(_Named):
    values: dict[str, object]


class _Budgeted(_Values):
    budget: object


class _Clauses(_Named):
    clauses: list[dict[str, object]]


class _Covers(_Named):
    covers: dict[str, list[str]]
    weights: dict[str, object]


class _Bids(_Named):
    bids: list[object]


class _Bid(Struct):
    items: list[str]
    value: object


class ValuationReader:
    """Reads the bidders of one instance, which share its item names and its amounts."""

    def __init__(self, items: Sequence[str]) -> None:
        self._numbers = {name: number for number, name in enumerate(items)}
        self._amounts = AmountPool()

    def read(self, entry: object) -> tuple[str, Bidder]:
        """A bidder's name and valuation."""
        match _type_of(entry):
            case "additive":
                plain = fields_of(entry, _Values)
                return plain.name, Additive(self._values(plain.values, "values"))
            case "unit_demand":
                plain = fields_of(entry, _Values)
                return plain.name, UnitDemand(self._values(plain.values, "values"))
            case "budget_additive":
                capped = fields_of(entry, _Budgeted)
                budget = self._amount(capped.budget, "budget")
                return capped.name, BudgetAdditive(self._values(capped.values, "values"), budget)
            case "xos":
                xos = fields_of(entry, _Clauses)
                clauses = enumerate(xos.clauses)
                return xos.name, XOS(self._values(c, f"clauses[{n}]") for n, c in clauses)
            case "coverage":
                coverage = fields_of(entry, _Covers)
                return coverage.name, self._coverage(coverage)
            case _:
                xor = fields_of(entry, _Bids)
                return xor.name, XOR(self._bid(b, f"bids[{n}]") for n, b in enumerate(xor.bids))

    def _coverage(self, fields: _Covers) -> Coverage:
        items = self._items(fields.covers, "covers")
        weights = dict(zip(fields.weights, self._each(fields.weights, "weights"), strict=True))
        with at("covers"):
            return Coverage(dict(zip(items, fields.covers.values(), strict=True)), weights)

    def _bid(self, entry: object, place: str) -> tuple[list[int], Amount]:
        with at(place):
            bid = fields_of(entry, _Bid)
            items, value = self._items(bid.items, "items"), self._amount(bid.value, "value")
            if not items and value > 0:
                raise InputError("a bid with no items cannot have a positive value")
        return items, value

    def _values(self, values: Mapping[str, object], place: str) -> dict[int, Amount]:
        return dict(zip(self._items(values, place), self._each(values, place), strict=True))

    def _items(self, names: Iterable[str], place: str) -> list[int]:
        try:
            return list(map(self._numbers.__getitem__, names))
        except KeyError as error:
            hint = suggestion(error.args[0], self._numbers) or '; it is not listed in "items"'
            raise InputError(f"{place}: unknown item {quoted(error.args[0])}{hint}") from None

    def _each(self, amounts: Mapping[str, object], place: str) -> list[Amount]:
        if EXACT_TYPES.issuperset(map(type, amounts.values())):
            # All at once is several times faster. One at a time names the place of a refusal.
            with suppress(InputError, TypeError):
                return list(map(self._amounts.__getitem__, amounts.values()))
        return [self._amount(value, f"{place}[{quoted(key)}]") for key, value in amounts.items()]

    def _amount(self, written: object, place: str) -> Amount:
        try:
            return self._amounts.of_json(written)
        except InputError as error:
            raise placed(place, error) from None


def _type_of(entry: object) -> str:
    if not isinstance(entry, Mapping):
        raise InputError(f"expected an object with a name and a type, got {as_written(entry)}")
    choices = f"; the types are {', '.join(TYPES)}"
    if "type" not in entry:
        raise InputError(f"missing the key 'type'{choices}")
    kind = entry["type"]
    if not isinstance(kind, str) or kind not in TYPES:
        raise InputError(f"unknown type {as_written(kind)}{suggestion(kind, TYPES) or choices}")
    return kind


def valuation_to_document(
    bidder: Bidder, items: Sequence[str], spell: Callable[[Amount], str]
) -> dict[str, object]:
    """The type and its fields, with items in instance order."""

    def by_name(values: Mapping[int, Amount]) -> dict[str, str]:
        return {items[item]: spell(values[item]) for item in sorted(values)}

    match bidder:
        case Additive():
            return {"type": "additive", "values": by_name(bidder.values)}
        case UnitDemand():
            return {"type": "unit_demand", "values": by_name(bidder.values)}
        case BudgetAdditive():
            budget = spell(bidder.budget)
            return {"type": "budget_additive", "budget": budget, "values": by_name(bidder.values)}
        case XOS():
            return {"type": "xos", "clauses": [by_name(clause) for clause in bidder.clauses]}
        case Coverage():
            covers = {items[item]: sorted(bidder.covers[item]) for item in sorted(bidder.covers)}
            weights = {element: spell(weight) for element, weight in bidder.weights.items()}
            return {"type": "coverage", "covers": covers, "weights": weights}
        case XOR():
            bids = [
                {"items": [items[item] for item in sorted(bid.items)], "value": spell(bid.value)}
                for bid in bidder.bids
            ]
            return {"type": "xor", "bids": bids}
    raise InputError(f"a {type(bidder).__name__} has no JSON form; only the six built-in types do")
