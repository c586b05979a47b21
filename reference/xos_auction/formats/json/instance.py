"""The JSON instance."""

import json
from collections.abc import Callable, Iterator, Mapping, Set
from typing import Final

from msgspec import Struct

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bidder
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.instance import Instance
from xos_auction.formats.json.fields import VERSION, check_version, fields_of
from xos_auction.formats.json.valuation import ValuationReader, valuation_to_document
from xos_auction.formats.limits import check_bidders, check_items
from xos_auction.formats.places import at, placed

_DECIMAL_PLACES: Final = 20
_SHORT_DECIMAL: Final = 10**_DECIMAL_PLACES


class _Instance(Struct):
    items: list[str]
    bidders: list[object]
    version: int = VERSION
    comment: str = ""


def instance_from_document(document: object, source: str = "instance") -> Instance:
    """The instance that a dict in the JSON shape describes. Messages call it `source`.

    An amount is an `int`, `str`, `Decimal` or `Fraction`, never a `float`.
    """
    with at(source):
        check_version(document)
        fields = fields_of(document, _Instance)
        if isinstance(document, Mapping) and isinstance(document["items"], Set):
            raise InputError("items: their order breaks ties, so give a list, not a set")
        check_items(len(fields.items))
        check_bidders(len(fields.bidders))
        if not fields.items:
            raise InputError("items: there must be at least one")
        reader = ValuationReader(fields.items)
        bidders: dict[str, Bidder] = {}
        for number, entry in enumerate(fields.bidders):
            try:
                name, valuation = reader.read(entry)
                if name in bidders:
                    raise InputError(f"bidders[{list(bidders).index(name)}] has the same name")
            except InputError as error:
                raise placed(_place_of(number, entry), error) from None
            bidders[name] = valuation
        check_characters("items", fields.items)
        check_characters("bidders", list(bidders))
        return Instance(fields.items, bidders, fields.comment or None)


def instance_to_document(instance: Instance) -> dict[str, object]:
    """The instance in the JSON shape, ready for `json.dump`, with amounts in lowest terms."""
    return {**_heading(instance), "bidders": list(_bidders(instance, str))}


def instance_to_text(instance: Instance) -> str:
    """The instance as ASCII JSON for people to edit: a line a bidder, and decimals where exact."""
    heading = [f'  "{key}": {json.dumps(value)},\n' for key, value in _heading(instance).items()]
    lines = ",\n".join(f"    {json.dumps(entry)}" for entry in _bidders(instance, _spelled))
    return "".join(["{\n", *heading, '  "bidders": [\n', lines, "\n  ]\n}\n"])


def _heading(instance: Instance) -> dict[str, object]:
    comment = {} if instance.comment is None else {"comment": instance.comment}
    return {"version": VERSION, **comment, "items": list(instance.items)}


def _bidders(instance: Instance, spell: Callable[[Amount], str]) -> Iterator[dict[str, object]]:
    for name, bidder in zip(instance.names, instance.bidders, strict=True):
        yield {"name": name, **valuation_to_document(bidder, instance.items, spell)}


def _spelled(amount: Amount) -> str:
    if amount.denominator == 1 or _SHORT_DECIMAL % amount.denominator:
        return str(amount)
    whole, part = divmod(amount.numerator * (_SHORT_DECIMAL // amount.denominator), _SHORT_DECIMAL)
    return f"{whole}.{part:0{_DECIMAL_PLACES}}".rstrip("0")


def _place_of(number: int, entry: object) -> str:
    name = entry.get("name") if isinstance(entry, Mapping) else None
    return f"bidders[{number}]" + (f" ({quoted(name)})" if isinstance(name, str) else "")


def check_characters(place: str, names: list[str]) -> None:
    """JSON can spell half a character, which no UTF-8 table, plot or spreadsheet could hold."""
    for number, name in enumerate(names):
        if not name.isascii() and name.encode(errors="ignore").decode() != name:
            raise InputError(
                f"{place}[{number}]: the name {quoted(name)} holds half of a character "
                "(a lone surrogate); complete or remove it"
            )
