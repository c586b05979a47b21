"""Making a failing case smaller while it still fails."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from math import ceil
from typing import Final

from xos_auction.conformance.cases import Document, PortCase
from xos_auction.conformance.protocol import answer, to_line
from xos_auction.core.amounts import to_amount
from xos_auction.core.coins import Coins
from xos_auction.core.errors import InputError
from xos_auction.core.shape import shape_of
from xos_auction.formats.json.coins import coins_from_document, coins_to_document

_MARK: Final = " Shrunk."


def size(case: PortCase) -> tuple[bool, int]:
    """Written coins count as smaller than a seed, because bidders can then be left out."""
    return "seed" in case.request, len(to_line(case.request))


def smaller_cases(case: PortCase) -> Iterator[PortCase]:
    """The valid cases that are one step smaller, the largest steps first."""
    comment = case.comment.removesuffix(_MARK) + _MARK
    for request in _steps(case):
        with suppress(InputError):
            candidate = replace(case, comment=comment, request=request, result=answer(request))
            if size(candidate) < size(case):
                yield candidate


def _steps(case: PortCase) -> Iterator[Document]:
    request, instance = case.request, case.request["instance"]
    assert isinstance(instance, Mapping)
    items, bidders = instance["items"], instance["bidders"]
    coins = coins_from_document(case.result["coins"])

    def changed(new_coins: Coins = coins, **fields: object) -> Document:
        chance = {"coins": coins_to_document(new_coins)} if "coins" in request else {}
        return {**request, "instance": {**instance, **fields}, **chance}

    yield {"instance": instance, "coins": coins_to_document(coins)}
    for number in reversed(range(len(bidders))):
        yield changed(_without_bidder(coins, number), bidders=_without(bidders, number))
    for number in reversed(range(len(items))) if len(items) > 1 else ():
        yield changed(
            _fitted(coins, len(items) - 1),
            items=_without(items, number),
            bidders=_without_item(bidders, items[number]),
        )
    for number, bidder in enumerate(bidders):
        plain = {"name": bidder["name"], "type": "additive", "values": {items[0]: "1"}}
        for simpler in (plain, *_simpler(bidder)):
            yield changed(bidders=[*bidders[:number], simpler, *bidders[number + 1 :]])


def _without(entries: list[object], position: int) -> list[object]:
    return entries[:position] + entries[position + 1 :]


def _without_bidder(coins: Coins, gone: int) -> Coins:
    return replace(
        coins,
        groups=coins.groups[:gone] + coins.groups[gone + 1 :],
        order=tuple(number - (number > gone) for number in coins.order if number != gone),
    )


def _fitted(coins: Coins, items: int) -> Coins:
    shape = shape_of(items)
    stop_at = 1 if shape.chunks == 1 else coins.stop_at and min(coins.stop_at, shape.chunks)
    return replace(coins, r=min(coins.r, shape.width), stop_at=stop_at)


def _without_item(value: object, item: str) -> object:
    """In a random case, an item's name is never a key or an element as well."""
    if isinstance(value, Mapping):
        return {key: _without_item(part, item) for key, part in value.items() if key != item}
    if isinstance(value, list):
        return [_without_item(part, item) for part in value if part != item]
    return value


def _simpler(value: object) -> Iterator[object]:
    """The value with one part left out or one amount rounded. Many of these are not valid."""
    if isinstance(value, Mapping):
        for key in value:
            yield {other: part for other, part in value.items() if other != key}
        for key, part in value.items():
            yield from ({**value, key: simpler} for simpler in _simpler(part))
    elif isinstance(value, list):
        yield from (_without(value, position) for position in range(len(value)))
        for position, part in enumerate(value):
            yield from ([*value[:position], s, *value[position + 1 :]] for s in _simpler(part))
    elif isinstance(value, str):
        with suppress(InputError):
            yield from (str(ceil(to_amount(value))), "1")
