"""What a stored seed or a stated limit depends on: the draws, the traces and the work counted."""

from bisect import bisect_left
from dataclasses import FrozenInstanceError, fields
from fractions import Fraction

import pytest

from xos_auction import XOR, XOS, Additive, Coins, InputError, LimitError, Outcome, UnitDemand
from xos_auction.core.mechanisms import known_range as known
from xos_auction.core.mechanisms import uniform_price as uniform
from xos_auction.core.mechanisms.baselines import fixed_price, greedy_for_free, second_price
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.optima import optima_by_queries
from xos_auction.core.mechanisms.value_range import ValueRange, range_or_default
from xos_auction.core.mechanisms.vcg import vcg
from xos_auction.core.seeds import draw, draw_order, draw_stop
from xos_auction.core.shape import Shape
from xos_auction.core.trace import ChunkTrace, Trace
from xos_auction.mechanisms.table import mechanism_named

ONE_TO_EIGHT = ValueRange(Fraction(1), Fraction(8))
PAIR = [Additive([3, 1, 0]), Additive([5, 1, 1])]
NOTHING = frozenset()


def is_answered(bidders, items, steps):
    try:
        best_allocation(bidders, items, steps)
    except LimitError:
        return False
    return True


@pytest.mark.parametrize(
    ("bidders", "items", "steps"),
    [
        ([XOS([[1, 1, 1]])] * 3, 3, 124),
        ([XOR([([0, 1], 2), ([2], 1)]), UnitDemand([1, 2, 3]), XOS([[1, 1]])], 3, 53),
        ([UnitDemand([1])], 511, 6),
        ([UnitDemand([1])], 512, 12),
    ],
)
def test_the_steps_counted_are_fixed(bidders, items, steps):
    assert bisect_left(range(1000), True, key=lambda n: is_answered(bidders, items, n)) == steps


def test_a_hopeless_search_is_refused_before_it_starts():
    class Asked(Exception):
        pass

    class Bidder:
        def value(self, bundle):
            raise Asked

    with pytest.raises(LimitError) as refusal:
        best_allocation([Bidder()] * 2, 20)
    assert str(refusal.value) == (
        "the exact optimum of 2 bidders and 20 items needs more than 1,000,000 steps"
    )
    with pytest.raises(LimitError):
        best_allocation([Bidder()] * 2, 5, 10 + 2 * 2**5 - 1)
    with pytest.raises(Asked):
        best_allocation([Bidder()] * 2, 5, 10 + 2 * 2**5 + 2)


def test_the_first_best_allocation_is_kept():
    assert best_allocation([UnitDemand([1])] * 2, 1).bundles == (NOTHING, {0})
    assert best_allocation([UnitDemand({8: 1, 1: 1})], 9).bundles == ({1},)


def test_vcg_asks_for_an_optimum_only_where_it_needs_one(monkeypatch):
    def counted(bidders, items):
        optima.append(len(bidders))
        return best_allocation(bidders, items)

    optima = []
    monkeypatch.setattr("xos_auction.core.mechanisms.optima.best_allocation", counted)
    assert vcg(PAIR, 3) == Outcome(({1}, {0, 2}), (1, 3))
    assert optima == [2]
    assert vcg([UnitDemand([3]), UnitDemand([2])], 1) == Outcome(({0}, NOTHING), (2, 0))
    assert optima == [2, 2, 1]


def test_the_baselines():
    everything = Trace("second_price", Outcome((NOTHING, {0, 1, 2}), (0, 4)))
    assert second_price(PAIR, 3) == everything
    assert greedy_for_free(PAIR, 3) == Outcome(({1}, {0, 2}), (0, 0))
    assert fixed_price([Fraction(2)], PAIR, 3) == Outcome(({0}, NOTHING), (2, 0))
    assert known.known_range(None, PAIR, 3, Coins(True, ("final",) * 2, 1, (), 1)) == everything
    coins = uniform.UniformPriceCoins(True, ("stat",) * 2, 1)
    assert uniform.uniform_price(PAIR, 3, coins) == everything


def test_a_mechanism_without_coins_has_one_sure_record():
    mechanism = mechanism_named("second-price")
    assert mechanism.truthful
    assert list(mechanism.coin_records(2, 3)) == [(None, 1)]
    assert mechanism.play(PAIR, 3, mechanism.coins_from_seed(0, 2, 3)) == second_price(PAIR, 3)


@pytest.mark.parametrize(
    ("powers", "chunks", "width"), [(1, 1, 1), (2, 2, 1), (4, 2, 2), (5, 3, 2), (9, 3, 3)]
)
def test_known_range_puts_its_first_bin_at_the_lowest_power(powers, chunks, width):
    values = ValueRange(Fraction(4), Fraction(2 << powers))
    assert known.shape_and_scale(values, 3) == (Shape(3, chunks, width), 18)


def test_the_traces_of_known_range():
    def trace(stop_at):
        return known.known_range(ONE_TO_EIGHT, PAIR, 3, Coins(False, groups, 2, (0,), stop_at))

    groups = ("uniform", "final")
    cheap, dear = Outcome(({0, 1}, NOTHING), (1, 0)), Outcome(({0}, NOTHING), (2, 0))
    first, second = ChunkTrace(1, Fraction(1, 2), cheap, 1), ChunkTrace(2, 2, dear, 4)
    assert trace(2) == Trace("uniform", dear, groups, chunks=(first, ChunkTrace(2, 2, dear, None)))
    final = Outcome((NOTHING, {0, 2}), (0, 4))
    assert trace(None) == Trace("final", final, groups, None, None, (first, second), (4, 1, 0))
    with pytest.raises(InputError, match="stop_at"):
        trace(3)


def test_uniform_price_without_stat_gives_everything_away():
    coins = uniform.UniformPriceCoins(False, ("uniform", "uniform"), 1)
    free = Outcome(({0, 1}, {2}), (0, 0))
    assert uniform.uniform_price(PAIR, 3, coins) == Trace("uniform", free, coins.groups, scale=0)


def test_the_levels_of_uniform_price():
    assert [uniform.count_levels(items) for items in range(1, 10)] == [1, 2, 3, 3, 4, 4, 4, 4, 5]
    coins = uniform.UniformPriceCoins(False, ("uniform", "stat"), 3)
    assert uniform.uniform_price(PAIR, 3, coins).outcome.payments == (1, 0)
    half_of_four = uniform.uniform_price_in_range(ONE_TO_EIGHT, PAIR, 3, uniform.LevelCoin(3))
    assert half_of_four == Trace("uniform", Outcome(({0}, NOTHING), (2, 0)))


def test_the_first_record_is_the_grand_bundle():
    half = Fraction(1, 2)
    first = next(known.known_range_records(None, 2, 3))
    assert first == (Coins(True, ("final", "final"), 1, (), 1), half)
    first = next(uniform.uniform_price_records(2, 3))
    assert first == (uniform.UniformPriceCoins(True, ("stat", "stat"), 1), half)


def test_each_coin_has_its_own_label():
    for seed in range(20):
        grand_bundle = draw(seed, "grand_bundle", 2) == 0
        tosses = [draw(seed, f"group/{number}", 2) for number in range(5)]
        assert known.known_range_coins(ONE_TO_EIGHT, seed, 5, 3) == Coins(
            grand_bundle,
            tuple(("uniform", "final")[toss] for toss in tosses),
            draw(seed, "r", 2) + 1,
            draw_order(seed, [number for number in range(5) if tosses[number] == 0]),
            draw_stop(seed, 2),
        )
        assert uniform.uniform_price_coins(seed, 5, 3) == uniform.UniformPriceCoins(
            grand_bundle,
            tuple(("stat", "uniform")[toss] for toss in tosses),
            draw(seed, "level", 3) + 1,
        )
        assert uniform.level_from_seed(ONE_TO_EIGHT, seed, 5, 3).level == draw(seed, "level", 4) + 1


def test_ranges():
    assert range_or_default(None, 8) == ONE_TO_EIGHT == range_or_default(ONE_TO_EIGHT, 99)
    for low, high in [(0, 1), (2, 1)]:
        with pytest.raises(InputError, match="0 < LOW <= HIGH"):
            ValueRange(Fraction(low), Fraction(high))


def test_coins_and_ranges_are_immutable():
    for part in (ONE_TO_EIGHT, uniform.LevelCoin(1), uniform.uniform_price_coins(0, 1, 1)):
        with pytest.raises(FrozenInstanceError):
            setattr(part, fields(part)[0].name, getattr(part, fields(part)[0].name))


def test_the_queries_come_in_a_fixed_order_and_none_is_for_the_empty_bundle(monkeypatch):
    def recording(value):
        return lambda bidder, bundle: asked.append(sorted(bundle)) or value(bidder, bundle)

    asked = []
    for kind in (Additive, UnitDemand):
        monkeypatch.setattr(kind, "value", recording(kind.value))
    optima_by_queries([Additive({8: 2, 1: 2}), Additive({8: 1, 1: 1})], 9)
    best_allocation([UnitDemand([1])], 1)
    assert asked == [[1], [8], list(range(9)), [0]]
