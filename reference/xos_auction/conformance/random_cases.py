"""Small random cases, with values placed on and near the prices so that ties are common.

The `mixed` vectors come from here, so a change shows as a change of the vector set.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import Final, TypeVar

from xos_auction.conformance.cases import Document, PortCase
from xos_auction.conformance.protocol import answer
from xos_auction.core.amounts import round_up_to_power_of_two
from xos_auction.core.coins import Coins, Group
from xos_auction.core.greedy import greedy
from xos_auction.core.seeds import coins_from_seed, draw
from xos_auction.core.shape import bin_price, shape_of
from xos_auction.formats.json.coins import coins_to_document
from xos_auction.formats.json.instance import instance_from_document
from xos_auction.formats.json.valuation import TYPES

SEED_BOUND: Final = 2**53

_SIZES: Final = (1, 2, 3, 3, 4, 4, 4, 5, 5, 6, 7, 8)
_MULTIPLES: Final = tuple(Fraction(halves, 2) for halves in (0, 1, 2, 4, 4, 4, 6, 6, 8, 10))

Option = TypeVar("Option")


class _CaseDice:
    """Draws by SHA-256: `random` does not promise the same choices in every Python version."""

    def __init__(self, seed: int, number: int) -> None:
        self._seed = seed
        self._labels = (f"case/{number}/{throw}" for throw in count())

    def below(self, bound: int) -> int:
        return draw(self._seed, next(self._labels), bound)

    def pick(self, options: Sequence[Option]) -> Option:
        return options[self.below(len(options))]

    def some(self, options: Sequence[Option], most: int) -> list[Option]:
        """At least one, in random order."""
        left = list(options)
        return [
            left.pop(self.below(len(left))) for _ in range(1 + self.below(min(most, len(left))))
        ]


def random_case(seed: int, number: int) -> PortCase:
    request = random_request(seed, number)
    comment = f"Random case {number} of seed {seed}."
    return PortCase(f"random-{seed}-{number}", comment, (), request, answer(request))


def random_request(seed: int, number: int) -> Document:
    dice = _CaseDice(seed, number)
    items = list("hcfadgbe"[: dice.pick(_SIZES)])
    coins, chance = _chance(dice, 1 + dice.below(7), len(items))

    # STAT comes first, since it sets the prices that the others' values are placed around.
    unit = Fraction(dice.pick((1, 1, 3, 100)), dice.pick((1, 1, 10, 64)))
    bidders = {
        n: _bidder(dice, f"b{n}", items, [unit])
        for n, group in enumerate(coins.groups)
        if group == Group.STAT or coins.grand_bundle
    }
    scale = _scale(items, list(bidders.values())) or unit
    shape = shape_of(len(items))
    for n, group in enumerate(coins.groups):
        if n not in bidders:
            position = coins.r if group == Group.FINAL else 1
            prices = [bin_price(shape, scale, k + 1, position) / 2 for k in range(shape.chunks)]
            bidders[n] = _bidder(dice, f"b{n}", items, dice.some(prices, 2))
    return {
        "instance": {"items": items, "bidders": [bidders[n] for n in sorted(bidders)]},
        **chance,
    }


def _chance(dice: _CaseDice, bidders: int, items: int) -> tuple[Coins, Document]:
    """The coins, and how the request gives them. Written coins favour the longer branches."""
    seed = dice.below(SEED_BOUND)
    coins = coins_from_seed(seed, bidders, items)
    if dice.below(4) == 0:
        return coins, {"seed": seed}
    coins = replace(coins, grand_bundle=dice.below(16) == 0)
    if shape_of(items).chunks > 1 and dice.below(2) == 0:
        coins = replace(coins, stop_at=None)
    return coins, {"coins": coins_to_document(coins)}


def _scale(items: list[str], bidders: list[Document]) -> Fraction:
    if not bidders:
        return Fraction(0)
    instance = instance_from_document({"items": items, "bidders": bidders})
    return round_up_to_power_of_two(greedy(instance.bidders, len(items)).welfare)


def _bidder(dice: _CaseDice, name: str, items: list[str], units: list[Fraction]) -> Document:
    def amount(times: int = 1) -> str:
        return str(sum(dice.pick(units) * dice.pick(_MULTIPLES) for _ in range(times)))

    def values(most: int = len(items)) -> Document:
        return {item: amount() for item in dice.some(items, most)}

    def bid() -> Document:
        bundle = dice.some(items, 3)
        return {"items": bundle, "value": amount(len(bundle))}

    def several(part: Callable[[], Document]) -> list[Document]:
        return [part() for _ in range(1 + dice.below(4))]

    kind = dice.pick(TYPES)
    fields: Document
    match kind:
        case "xos":
            fields = {"clauses": several(lambda: values(3))}
        case "budget_additive":
            fields = {"budget": amount(2), "values": values()}
        case "coverage":
            covers = {item: dice.some("wxyz", 3) for item in dice.some(items, len(items))}
            fields = {"covers": covers, "weights": {element: amount() for element in "wxyz"}}
        case "xor":
            fields = {"bids": several(bid)}
        case _:
            fields = {"values": values()}
    return {"name": name, "type": kind, **fields}
