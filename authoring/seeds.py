"""Vectors for coins from a seed."""

from collections.abc import Callable, Iterator
from itertools import count

from authoring.notation import Draft, additive, instance
from xos_auction.conformance.cases import Document
from xos_auction.core.coins import Coins
from xos_auction.core.seeds import coins_from_seed, draw


def first_seed(bidders: int, items: int, wanted: Callable[[Coins], bool]) -> int:
    return next(seed for seed in count() if wanted(coins_from_seed(seed, bidders, items)))


def drafts() -> Iterator[Draft]:
    for seed in (1, 2, 3, 42):
        yield Draft("seed-draw", f"Seed {seed}.", _seeded(seed, 5))
    for seed in (0, 10**6, 2**31, 2**32, 2**32 + 1, 10**15, 2**53 - 1):
        yield Draft("seed-digits", f"Seed {seed}.", _seeded(seed, 5))
    seed = first_seed(5, 4, lambda coins: coins.grand_bundle and len(coins.order) > 1)
    yield Draft("seed-grand-bundle", "One lot, and every coin is reported.", _seeded(seed, 5))
    seed = first_seed(5, 4, lambda coins: not coins.grand_bundle and len(set(coins.groups)) == 3)
    yield Draft("seed-grand-bundle", "No grand bundle.", _seeded(seed, 5))
    for bidders in (1, 3, 12, 20):
        yield Draft("seed-groups", f"n = {bidders}.", _seeded(7, bidders))
    for r in (1, 2, 3, 4):
        yield _with_r(r)
    for bidders, length in ((3, 2), (4, 3), (5, 3), (6, 4), (8, 5), (20, 12)):
        yield _with_order(bidders, length)
    for stop_at in (1, 2, None):
        yield _with_stop(stop_at)
    seed = next(s for s in count() if draw(s, "stop/1", 2) == draw(s, "stop/2", 2) == 0)
    yield Draft("seed-stop", "Both chunks draw 0, and the first counts.", _seeded(seed, 3))


def _seeded(seed: int, bidders: int) -> Document:
    valuations = [additive(**{"abcd"[n % 4]: 9 + n, "abcd"[n % 3]: 4}) for n in range(bidders)]
    return {"instance": instance(valuations), "seed": seed}


def _with_r(r: int) -> Draft:
    seed = first_seed(3, 4, lambda c: c.r == r and not c.grand_bundle and c.stop_at is None)
    return Draft("seed-r", f"r = {r} of 4.", _seeded(seed, 3))


def _with_order(bidders: int, length: int) -> Draft:
    seed = first_seed(
        bidders,
        4,
        lambda c: len(c.order) == length and c.order[-1] != max(c.order) and not c.grand_bundle,
    )
    return Draft("seed-order", f"{length} of {bidders} are shuffled.", _seeded(seed, bidders))


def _with_stop(stop_at: int | None) -> Draft:
    seed = first_seed(3, 4, lambda coins: coins.stop_at == stop_at and not coins.grand_bundle)
    return Draft("seed-stop", f"stop_at is {stop_at or 'null'}.", _seeded(seed, 3))
