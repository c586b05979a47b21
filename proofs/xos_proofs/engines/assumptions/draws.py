"""That the seeds and the coin records have the distribution of the welfare theorem."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations, product
from math import factorial, prod
from typing import Final, TypeVar
from unittest.mock import patch

from xos_auction import Coins, Group, coin_records, coins_from_seed
from xos_auction.core import seeds
from xos_auction.core.shape import shape_of
from xos_proofs.engines.assumptions.failure import require
from xos_proofs.engines.samples.thresholds import sizes_past, thresholds

Record = TypeVar("Record")

ENUMERATED: Final = ((1, 1), (2, 2), (3, 3), (4, 1), (2, 5), (2, 17), (1, 513))
"""Bidders and items."""
_MANY_ITEMS: Final = (100, 5_000, 2**20, 2**64)
_MOST_BIDDERS: Final = 1_000
_SEEDS: Final = 300
_DEVIATIONS: Final = 5


def distribution(bidders: int, items: int) -> dict[Coins, Fraction]:
    """The theorem's `expectation`, as the chance of each record."""
    stops, width = _stops(items), shape_of(items).width
    return {
        Coins(lot, groups, r, order, stop): chance / 2 / 3**bidders / width / factorial(len(order))
        for groups in product(Group, repeat=bidders)
        for order in permutations(k for k, group in enumerate(groups) if group is Group.UNIFORM)
        for lot, r, (stop, chance) in product((True, False), range(1, width + 1), stops.items())
        if chance
    }


def _stops(items: int) -> dict[int | None, Fraction]:
    chunks = shape_of(items).chunks
    passes = 1 - Fraction(1, chunks)
    return {None: passes**chunks, **{k + 1: passes**k / chunks for k in range(chunks)}}


def check_draws() -> None:
    for size in ENUMERATED:
        drawn = over_all_draws(coins_from_seed, *size)
        require(drawn == distribution(*size), f"`coins_from_seed` has another one {_at(*size)}")
    past = sizes_past(thresholds("core/seeds.py", "core/coin_records.py"), 2)
    for size in (*ENUMERATED, *((1, items) for items in (*_MANY_ITEMS, *past))):
        listed = _added_up((_merged(coins), chance) for coins, chance in coin_records(*size))
        due = _added_up((_merged(coins), chance) for coins, chance in distribution(*size).items())
        require(listed == due, f"`coin_records` has another one {_at(*size)}")
    large = [(min(size, _MOST_BIDDERS), size) for size in past]
    for size in (*((30, items) for items in _MANY_ITEMS), *large):
        _check_frequencies(*size)
    for count in (_MOST_BIDDERS // 4, *past):
        _check_enough_draws(4 * min(count, _MOST_BIDDERS))  # UNIFORM alone is past the threshold.


def over_all_draws(
    from_seed: Callable[[int, int, int], Record], bidders: int, items: int
) -> dict[Record, Fraction]:
    """The chance of each record, if each label stands for a uniform draw of its own."""
    found: list[tuple[Record, Fraction]] = []
    waiting: list[list[int]] = [[]]
    values: list[int] = []
    asked: dict[str, tuple[int, int]] = {}

    def draw(seed: int, label: str, bound: int) -> int:
        if label not in asked:
            if len(values) == len(asked):
                waiting.extend([*values, other] for other in range(1, bound))
                values.append(0)
            asked[label] = values[len(asked)], bound
        require(seed == 1 and asked[label][1] == bound, f"the draw {label} is not one of its own")
        return asked[label][0]

    with ExitStack() as patches:
        for module in {seeds, sys.modules[from_seed.__module__]}:
            if hasattr(module, "draw"):
                patches.enter_context(patch.object(module, "draw", draw))
        while waiting:
            values[:] = waiting.pop()
            asked.clear()
            record = from_seed(1, bidders, items)
            found.append((record, Fraction(1, prod(bound for _, bound in asked.values()))))
    return _added_up(found)


def _check_enough_draws(bidders: int) -> None:
    """Where there are too many draws to list: no one outcome of them may be likelier than the
    record that it gives. It would be if bidders shared a draw, or some were not shuffled."""
    real, bounds = seeds.draw, dict[str, int]()

    def draw(seed: int, label: str, bound: int) -> int:
        bounds[label] = bound
        return real(seed, label, bound)

    with patch.object(seeds, "draw", draw):
        order = coins_from_seed(0, bidders, 1).order
    records = 2 * 3**bidders * shape_of(1).width * factorial(len(order))
    require(prod(bounds.values()) >= records, f"a seed makes too few draws {_at(bidders, 1)}")


def _merged(coins: Coins) -> Coins | None:
    """The theorem shows that these coins do not change the welfare."""
    if coins.grand_bundle:
        return None
    return coins if coins.stop_at is None else replace(coins, r=1)


def _added_up(chances: Iterable[tuple[Record, Fraction]]) -> dict[Record, Fraction]:
    added: dict[Record, Fraction] = {}
    for record, chance in chances:
        added[record] = added.get(record, Fraction(0)) + chance
    return added


def _check_frequencies(bidders: int, items: int) -> None:
    """Where there are too many draws to list. This tries the real `draw` too."""
    width, stops = shape_of(items).width, dict[object, Fraction](_stops(items).items())
    thirds: dict[object, Fraction] = dict.fromkeys(Group, Fraction(1, 3))
    low = Fraction(width // 2, width)
    coins: Mapping[str, tuple[Callable[[Coins], object], Mapping[object, Fraction]]] = {
        "grand_bundle": (lambda own: own.grand_bundle, {True: Fraction(1, 2)}),
        "the first group": (lambda own: own.groups[0], thirds),
        "the last group": (lambda own: own.groups[-1], thirds),
        "r": (lambda own: own.r <= width // 2, {True: low}),
        "stop_at": (lambda own: own.stop_at, stops),
    }
    records = [coins_from_seed(seed, bidders, items) for seed in range(_SEEDS)]

    def require_near(count: int, trials: int, chance: Fraction, what: str) -> None:
        is_near = (count - trials * chance) ** 2 <= _DEVIATIONS**2 * (trials * chance + 1)
        require(is_near, f"the seeds 0 to {_SEEDS - 1} skew {what} {_at(bidders, items)}")

    for names in (*combinations(coins, 1), *combinations(coins, 2)):
        counts = Counter(tuple(coins[name][0](own) for name in names) for own in records)
        for values in product(*(coins[name][1].items() for name in names)):
            chance = prod((own for _, own in values), start=Fraction(1))
            count = counts[tuple(value for value, _ in values)]
            require_near(count, _SEEDS, chance, " with ".join(names))
    rises = [own.order[0] < own.order[-1] for own in records if len(own.order) > 1]
    require_near(sum(rises), len(rises), Fraction(1, 2), "the order")


def _at(bidders: int, items: int) -> str:
    return f"at {bidders} x {items}"
