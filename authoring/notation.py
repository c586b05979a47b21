"""A short notation for small cases. Items are single letters, so "abd" is a bundle."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Final, NamedTuple, TypeAlias

from xos_auction.conformance.cases import Document

Written: TypeAlias = int | str | Decimal
"""An amount as the file has it. A `Decimal` is a bare JSON number."""
Seat: TypeAlias = tuple[str, Document]
"""A group and a valuation."""

PLENTY: Final = 10**6
"""More than any price in a small market."""


class Draft(NamedTuple):
    """A vector without its id and its expected result."""

    flags: str
    """Separated by spaces. The first gives the id."""
    comment: str
    request: Document


def additive(**values: Written) -> Document:
    return {"type": "additive", "values": values}


def unit(**values: Written) -> Document:
    return {"type": "unit_demand", "values": values}


def xos(*clauses: Mapping[str, Written]) -> Document:
    return {"type": "xos", "clauses": list(clauses)}


def capped(budget: Written, /, **values: Written) -> Document:
    return {"type": "budget_additive", "budget": budget, "values": values}


def coverage(covers: Mapping[str, str], /, **weights: Written) -> Document:
    listed = {item: list(elements) for item, elements in covers.items()}
    return {"type": "coverage", "covers": listed, "weights": weights}


def xor(**bids: Written) -> Document:
    return {"type": "xor", "bids": [{"items": list(k), "value": v} for k, v in bids.items()]}


def stat(valuation: Document) -> Seat:
    return "stat", valuation


def uniform(valuation: Document) -> Seat:
    return "uniform", valuation


def final(valuation: Document) -> Seat:
    return "final", valuation


def instance(
    valuations: Sequence[Document], items: Sequence[str] = "abcd", names: Sequence[str] = ()
) -> Document:
    names = names or [f"b{number}" for number in range(len(valuations))]
    bidders = [{"name": name, **own} for name, own in zip(names, valuations, strict=True)]
    return {"items": list(items), "bidders": bidders}


def market(
    *seats: Seat,
    items: Sequence[str] = "abcd",
    names: Sequence[str] = (),
    grand_bundle: bool = False,
    r: int = 1,
    order: Sequence[int] = (),
    stop_at: int | None = None,
) -> Document:
    groups = [group for group, _ in seats]
    ascending = [number for number, group in enumerate(groups) if group == "uniform"]
    return {
        "instance": instance([valuation for _, valuation in seats], items, names),
        "coins": {
            "grand_bundle": grand_bundle,
            "groups": groups,
            "r": r,
            "order": list(order or ascending),
            "stop_at": stop_at,
        },
    }


ANCHOR: Final = stat(additive(a=16))
"""With four items, this STAT bidder makes the two chunks' auctions charge 1 and 16."""


def one_lot(*bidders: Document, items: Sequence[str] = "abcd") -> Document:
    return market(*map(final, bidders), items=items, grand_bundle=True, stop_at=1)


def at_price_one(*buyers: Document, items: Sequence[str] = "abcd") -> Document:
    """The first chunk's auction. The price is 1 with 4 or 8 items, and near 1 otherwise."""
    anchor = stat(additive(**{items[0]: len(items) ** 2}))
    return market(anchor, *map(uniform, buyers), items=items, stop_at=1)


def at_prices(buyer: Document, /, **prices: int) -> Document:
    """The final auction, with the named items at 1 or 16 and the rest of a, b, c, d free."""
    setter = additive(**{item: price + 1 for item, price in prices.items()})
    return market(ANCHOR, uniform(setter), final(buyer))


def scale_shown(*bidders: Document, items: Sequence[str] = "abcd") -> Document:
    """These bidders in STAT, and a buyer whose payment is their scale over m²."""
    buyer = uniform(additive(**{items[0]: PLENTY}))
    return market(*map(stat, bidders), buyer, items=items, stop_at=1)
