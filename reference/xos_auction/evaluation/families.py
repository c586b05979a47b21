"""Seeded markets. Every choice is a SHA-256 draw, so a seed gives the same market for ever."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Final

from xos_auction.core.amounts import Amount
from xos_auction.core.bidder import Bidder
from xos_auction.core.errors import InputError, LimitError, quoted
from xos_auction.core.instance import Instance
from xos_auction.core.seeds import draw, draw_order
from xos_auction.core.shape import shape_of
from xos_auction.core.valuations import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand
from xos_auction.formats.limits import check_bidders, check_entries, check_items

MAX_RANDOM_BIDDERS: Final = 50_000
"""So that the readers take every file that is written."""

_INTEREST: Final = 8
_TOP_VALUE: Final = 100
_CLAUSES: Final = 3
_LOW_COMPETITORS: Final = 8
_GRABBERS: Final = 31

_FANS: Final = 3
_CROWD: Final = 160
_BINS_ABOVE_THE_OFFER: Final = 8


@dataclass(frozen=True)
class _Dice:
    seed: int
    label: str

    def at(self, part: object) -> "_Dice":
        return _Dice(self.seed, f"{self.label}/{part}")

    def below(self, bound: int) -> int:
        return draw(self.seed, self.label, bound)

    def value(self) -> int:
        return self.below(_TOP_VALUE) + 1

    def subset(self, size: int, bound: int) -> list[int]:
        """Distinct numbers below `bound`, ascending, by Floyd's algorithm."""
        chosen: set[int] = set()
        for top in range(bound - min(size, bound), bound):
            number = self.at(f"pick/{top}").below(top + 1)
            chosen.add(top if number in chosen else number)
        return sorted(chosen)

    def values(self, items: list[int]) -> dict[int, int]:
        return {item: self.at(f"value/{item}").value() for item in items}


def _additive(dice: _Dice, wanted: list[int]) -> Bidder:
    return Additive(dice.values(wanted))


def _unit_demand(dice: _Dice, wanted: list[int]) -> Bidder:
    return UnitDemand(dice.values(wanted))


def _xos(dice: _Dice, wanted: list[int]) -> Bidder:
    return XOS(dice.at(clause).values(wanted) for clause in range(_CLAUSES))


def _budget_additive(dice: _Dice, wanted: list[int]) -> Bidder:
    values = dice.values(wanted)
    best, whole = max(values.values()), sum(values.values())
    return BudgetAdditive(values, best + dice.at("budget").below((whole - best) // 2 + 1))


def _coverage(dice: _Dice, wanted: list[int]) -> Bidder:
    elements = len(wanted) + 1
    covers = {item: [f"e{e}" for e in dice.at(item).subset(2, elements)] for item in wanted}
    return Coverage(covers, {f"e{e}": dice.at(f"weight/{e}").value() for e in range(elements)})


def _xor(dice: _Dice, wanted: list[int]) -> Bidder:
    def bid(own: _Dice) -> tuple[list[int], int]:
        items = [wanted[at] for at in own.subset(own.at("size").below(4) + 1, len(wanted))]
        return items, sum(own.values(items).values())

    return XOR(bid(dice.at(number)) for number in range(_CLAUSES))


_RANDOM_TYPES: Final[Mapping[str, Callable[[_Dice, list[int]], Bidder]]] = {
    "additive": _additive,
    "unit-demand": _unit_demand,
    "xos": _xos,
    "budget-additive": _budget_additive,
    "coverage": _coverage,
    "xor": _xor,
}


def _random(kind: str, items: int, bidders: int, seed: int) -> dict[str, Bidder]:
    market = {}
    for number in range(bidders):
        dice = _Dice(seed, f"generate/bidder/{number}")
        market[f"b{number}"] = _RANDOM_TYPES[kind](dice, dice.subset(_INTEREST, items))
    return market


def _giant(items: int, seed: int) -> dict[str, Bidder]:
    values = _Dice(seed, "generate/dominant").values(list(range(items)))
    return {"dominant": Additive({item: 10 * _TOP_VALUE + own for item, own in values.items()})}


def _dominant(items: int, bidders: int, seed: int) -> dict[str, Bidder]:
    return _random("additive", items, bidders - 1, seed) | _giant(items, seed)


def _crowded_out(items: int, seed: int) -> dict[str, Bidder]:
    """Two thirds of 3 is a power of two, so `learned-prices` lets the crowd buy at once."""
    check_entries(items * (_GRABBERS + 1))
    low = Additive([3] * items)
    return {f"low{number}": low for number in range(_GRABBERS)} | _giant(items, seed)


def _one_item_each(items: int, seed: int) -> dict[str, Bidder]:
    dice = _Dice(seed, "generate/exponent")
    return {
        f"b{item}": Additive({item: 1 << dice.at(item).below(items.bit_length())})
        for item in range(items)
    }


def _low_competitors(items: int, seed: int) -> dict[str, Bidder]:
    """The competitors come first: after the owners, they would find nothing left to spoil."""
    low = Additive([1] * items)
    return {f"low{number}": low for number in range(_LOW_COMPETITORS)} | _one_item_each(items, seed)


def _equal_revenue(items: int, seed: int) -> dict[str, Bidder]:
    """The k-th highest value is m/k, with k rounded up to a power of two."""
    ranks = draw_order(seed, range(items))
    return {
        f"b{item}": Additive({item: Amount(items, 1 << rank.bit_length())})
        for item, rank in enumerate(ranks)
    }


def _case_iib(items: int, seed: int) -> dict[str, Bidder]:
    """A crowd that barely affords a chunk's price takes the items from those who value them.

    Each of h contested items has three fans at the value H, so STAT nearly always gives the scale
    hH, which puts H in bin log(m²/h). h is the largest power of two for which that bin is at least
    the eighth of its chunk. The chunk then yields about H/50 + H/170 an item: below H/32.
    """
    if items < 64 or items.bit_count() != 1:
        raise InputError(
            "--items: case-iib needs a power of two from 64 on, for wide enough chunks"
        )
    width, log = shape_of(items).width, items.bit_length() - 1
    high_bin = next(b for b in range(log, 2 * log) if (b - 1) % width + 1 >= _BINS_ABOVE_THE_OFFER)
    count = 1 << (2 * log - high_bin)
    check_entries(count * (_CROWD + _FANS))
    contested = _Dice(seed, "generate/contested").subset(count, items)
    high = 2 << ((high_bin - 1) % width + 1)  # The chunk's auction then asks 2 an item.
    low = Additive(dict.fromkeys(contested, 3))
    crowd: dict[str, Bidder] = {f"low{number}": low for number in range(_CROWD)}
    return crowd | {
        f"fan{item}-{fan}": Additive({item: high}) for item in contested for fan in range(_FANS)
    }


_FIXED_CAST: Final[Mapping[str, Callable[[int, int], dict[str, Bidder]]]] = {
    "one-item-each": _one_item_each,
    "low-competitors": _low_competitors,
    "equal-revenue": _equal_revenue,
    "case-iib": _case_iib,
    "crowded-out": _crowded_out,
}

FAMILY_NAMES: Final = (*_RANDOM_TYPES, "dominant", *_FIXED_CAST)


def generate(
    family: str, items: int | None = None, bidders: int | None = None, seed: int = 0
) -> Instance:
    """The instance's comment is the command that makes it again."""
    family = family.lower().replace("_", "-")
    if family not in FAMILY_NAMES:
        raise InputError(
            f"there is no family {quoted(family)}; choose from {', '.join(FAMILY_NAMES)}"
        )
    if items is None:
        items = 64 if family == "case-iib" else 6
    check_items(items)
    draw(seed, "generate", 1)  # Refuses a bad seed even where nothing is drawn.
    flags = f"--items {items}"
    if family in _FIXED_CAST:
        if bidders is not None:
            raise InputError(f"--bidders: in {family} the number of items fixes the bidders")
        if family not in ("case-iib", "crowded-out"):
            check_bidders(items + _LOW_COMPETITORS * (family == "low-competitors"))
        market = _FIXED_CAST[family](items, seed)
    else:
        bidders = bidders or max(4, items // 4)
        if bidders > MAX_RANDOM_BIDDERS:
            raise LimitError(f"--bidders: {family} takes at most {MAX_RANDOM_BIDDERS:,} bidders")
        flags += f" --bidders {bidders}"
        market = (
            _dominant(items, bidders, seed)
            if family == "dominant"
            else _random(family, items, bidders, seed)
        )
    comment = f"xos-auction generate {family} {flags} --seed {seed}"
    return Instance((f"i{item}" for item in range(items)), market, comment)
