"""Any valuation of each shipped type, and its value by the table in docs/specification.md."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Final

from xos_auction import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand
from xos_auction.core.valuations.base import FrozenMap
from xos_auction.core.valuations.xor import Bid
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import (
    BOOL,
    INT,
    MAP,
    REAL,
    TRUE,
    Term,
    between,
    exists,
    for_all,
    function,
    implies,
    ite,
    map_of,
    put,
    term_of,
    variable,
)
from xos_proofs.kernel.translator.primitives import HIGH
from xos_proofs.kernel.translator.values import Kind, Value, list_of, object_of, scalar, set_of
from xos_proofs.statements.all_sizes.bidders import (
    BUNDLE,
    ITEMS,
    cost,
    is_empty,
    is_within,
    items_where,
)

K: Final = variable(INT)
"""The number of a clause, a bid or an item."""
_j: Final = variable(INT)
_NO_WEIGHT: Final = term_of(0, REAL)

# The fields of a valuation. A mapping is its keys and its entries.
KEYS, VALUES = function("keys", MAP + BOOL)(), function("values", MAP + REAL)()
BUDGET, LENGTH = function("budget", REAL)(), function("length", INT)()
PARTS = function("items of each clause or bid", MAP + MAP + BOOL)()
CLAUSES, BIDS = function("clauses", MAP + MAP + REAL)(), function("bids", MAP + REAL)()
COVERS = function("covers", MAP + MAP + BOOL)()
ELEMENTS, WEIGHTS = function("elements", MAP + BOOL)(), function("weights", MAP + REAL)()

IS_LISTED: Final = between(0, K, LENGTH)
COVERED: Final = map_of(_j, exists(K, BUNDLE[K] & KEYS[K] & COVERS[K][_j]))


def sum_over(keys: Term, amounts: Term, bundle: Term = BUNDLE) -> Term:
    """What is not mentioned is worth 0."""
    mentioned = variable(MAP + BOOL)
    summed = cost(amounts, items_where(lambda item: BUNDLE[item] & mentioned[item]))
    return put(summed, {mentioned: keys, BUNDLE: bundle})


def _mapping(keys: Term, entries: Value, key_kind: Kind = Kind.INT) -> Value:
    return object_of(FrozenMap, {"_entries": Value(Kind.DICT, (keys,), (entries,), key_kind)})


def _amounts(keys: Term, amounts: Term, key_kind: Kind = Kind.INT) -> Value:
    return _mapping(keys, Value(Kind.AMOUNT, (amounts,)), key_kind)


@dataclass(frozen=True)
class Definition:
    """The value of `BUNDLE` is the largest `amount` for a `K` that `counts`, or 0 if none does."""

    fields: Mapping[str, Value]
    amount: Term
    counts: Term = TRUE
    tie_weight: Term = _NO_WEIGHT
    """Of equally profitable bundles of one size, the demand has the most of this."""

    def is_value(self, value: Term) -> Term:
        is_reached = exists(K, self.counts & self.amount.eq(value))
        is_nothing = for_all(K, ~self.counts) & value.eq(0)
        return implies(self.counts, self.amount <= value) & (is_reached | is_nothing)


_values, _sum = {"values": _amounts(KEYS, VALUES)}, sum_over(KEYS, VALUES)
_clause = _amounts(PARTS[K], CLAUSES[K])
_bid = object_of(Bid, {"items": set_of(PARTS[K]), "value": scalar(BIDS[K])})
_coverage = {
    "covers": _mapping(KEYS, set_of(COVERS, Kind.TEXT)),
    "weights": _amounts(ELEMENTS, WEIGHTS, Kind.TEXT),
}

DEFINITIONS: Final[Mapping[type, Definition]] = {
    Additive: Definition(_values, _sum),
    UnitDemand: Definition(_values, VALUES[K], BUNDLE[K] & KEYS[K]),
    XOS: Definition(
        {"clauses": list_of(LENGTH, K, _clause)}, sum_over(PARTS[K], CLAUSES[K]), IS_LISTED
    ),
    BudgetAdditive: Definition(
        {**_values, "budget": scalar(BUDGET)}, ite(_sum <= BUDGET, _sum, BUDGET), tie_weight=_sum
    ),
    Coverage: Definition(_coverage, sum_over(ELEMENTS, WEIGHTS, COVERED)),
    XOR: Definition(
        {"bids": list_of(LENGTH, K, _bid)}, BIDS[K], IS_LISTED & is_within(PARTS[K], BUNDLE)
    ),
}

_in_part = IS_LISTED & PARTS[K][_j]
WELL_FORMED: Final = Assumption(
    "a valuation holds what it was given: no negative amount, no item that is not for sale, no "
    "element without a weight, and no positive bid on nothing",
    for_all(_j, implies(KEYS[_j], ITEMS[_j] & (VALUES[_j] >= 0)), KEYS[_j])
    & (BUDGET >= 0)
    & between(0, LENGTH, HIGH)
    & for_all([K, _j], implies(_in_part, ITEMS[_j] & (CLAUSES[K][_j] >= 0)), PARTS[K][_j])
    & for_all(K, implies(IS_LISTED, ite(is_empty(PARTS[K]), BIDS[K].eq(0), BIDS[K] >= 0)), BIDS[K])
    & for_all([K, _j], implies(KEYS[K] & COVERS[K][_j], ELEMENTS[_j]), COVERS[K][_j])
    & for_all(_j, implies(ELEMENTS[_j], WEIGHTS[_j] >= 0), ELEMENTS[_j]),
)
