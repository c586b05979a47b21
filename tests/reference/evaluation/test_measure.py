import runpy
from fractions import Fraction
from random import Random

import pytest

from by_definition import random_market
from commands import ROOT
from small_markets import named
from xos_auction import Additive, InputError, LimitError, fixed_price_auction, run
from xos_auction.core.mechanisms.mechanism import NO_OPTIONS, MechanismOptions
from xos_auction.core.mechanisms.value_range import ValueRange
from xos_auction.core.run import run_with_coins
from xos_auction.evaluation import merged_records
from xos_auction.evaluation.families import generate
from xos_auction.evaluation.interval import welfare_interval
from xos_auction.evaluation.measure import Plan, measure, sample_seed, samples_needed
from xos_auction.evaluation.tally import observe, tally_of
from xos_auction.mechanisms.choice import chosen_mechanism
from xos_auction.mechanisms.table import mechanism_named
from xos_auction.tasks import Workers

EXACT = Plan(exact=True)
QUARTER_TO_FOUR = MechanismOptions(value_range=ValueRange(Fraction(1, 4), Fraction(4)))


def plain_sum(market, name, options):
    mechanism = mechanism_named(name, options)
    records = mechanism.coin_records(len(market.bidders), len(market.items))
    return tally_of(
        (observe(run_with_coins(mechanism, market, c)), chance) for c, chance in records
    )


@pytest.mark.parametrize(
    ("name", "options"), [("dobzinski", NO_OPTIONS), ("known-range", QUARTER_TO_FOUR)]
)
@pytest.mark.parametrize(("bidders", "items"), [(1, 1), (3, 2), (3, 3), (4, 4), (4, 3), (3, 17)])
def test_shared_work_gives_the_plain_sum_over_all_records(name, options, bidders, items):
    market = named(random_market(Random(bidders * items), bidders, items)[0], items)
    tally = measure(market, mechanism_named(name, options), EXACT).tally
    assert tally == plain_sum(market, name, options)
    assert tally.chance == 1


def test_that_comparison_notices_orders_merged_by_mistake(monkeypatch):
    sale = merged_records._Sale
    monkeypatch.setattr(merged_records, "_Sale", lambda sold, welfare: sale(sold, (0, 1)))
    market = generate("additive", 3, 3)
    tally = measure(market, mechanism_named("dobzinski"), EXACT).tally
    assert tally.welfare != plain_sum(market, "dobzinski", NO_OPTIONS).welfare


def test_one_bidder_and_one_item_by_hand():
    # It wins the lot (1/2), or is in UNIFORM (1/6), where an empty STAT makes the item free.
    tally = measure(named([Additive([6])], 1), mechanism_named("dobzinski"), EXACT).tally
    assert (tally.welfare, tally.revenue, tally.chance_of_half) == (4, 0, Fraction(2, 3))
    assert (tally.value_queries, tally.demand_queries) == (Fraction(2, 3), Fraction(1, 6))
    assert [(*ending, part.welfare) for ending, part in tally.by_ending().items()] == [
        ("second_price", None, 3),
        ("uniform", 1, 1),
    ]


def test_each_sample_is_the_run_of_its_seed_for_any_number_of_jobs():
    market = generate("xos", 6, 9)
    one, two = (
        measure(
            market, mechanism_named("dobzinski"), Plan(samples=130, seed=7, workers=Workers(jobs))
        )
        for jobs in (1, 2)
    )
    assert one.tally == two.tally and one.samples == 130
    runs = [run(market, seed=sample_seed(7, number)) for number in range(130)]
    assert one.tally.welfare == sum(result.welfare for result in runs) / 130
    assert one.tally.revenue == sum(result.revenue for result in runs) / 130


def test_the_interval_holds_the_exact_value_about_as_often_as_it_says():
    # Rare runs are worth a lot here, which is the hard case for a normal approximation.
    market = named([Additive({item: 1}) for item in range(5)], 5)
    exact = measure(market, mechanism_named("dobzinski"), EXACT).tally
    seen, chances, random = list(exact.chances), list(map(float, exact.chances.values())), Random(0)
    for samples in (5, 200):
        held = 0
        for _ in range(200):
            drawn = random.choices(seen, chances, k=samples)
            tally = tally_of((one, Fraction(1, samples)) for one in drawn)
            low, high = welfare_interval(tally, samples, ceiling=Fraction(5))
            held += low <= exact.welfare <= high
        assert held >= 186
    assert high - low < exact.welfare / 3


def test_the_default_is_exact_where_that_is_quick():
    def needed(market, name="dobzinski", **plan):
        return samples_needed(market, mechanism_named(name), Plan(**plan))

    large = generate("additive", 40)
    assert needed(generate("xos", 6, 6)) is None
    assert needed(generate("xos", 8, 8), exact=True) is None
    assert needed(large) == 1000
    assert needed(large, "greedy", samples=50) is None
    for name in ("dobzinski", "uniform-price", "known-range"):
        with pytest.raises(LimitError, match="--samples"):
            needed(generate("additive", 400), name, exact=True)


@pytest.mark.parametrize("name", ["dobzinski", "uniform-price", "known-range"])
def test_the_welfare_page_s_estimates_centre_on_the_exact_value(name):
    rounds = runpy.run_path(str(ROOT / "benchmarks/welfare_measure.py"))["stratified_rounds"]
    market = generate("one-item-each", 4)
    tallies = list(rounds(market, mechanism_named(name), 150))
    exact = measure(market, mechanism_named(name), EXACT).tally
    assert {tally.chance for tally in tallies} == {1}
    assert sum(t.welfare for t in tallies) / 150 == pytest.approx(exact.welfare, rel=0.05)


def test_undeclared_chance_is_not_called_exact():
    generator = Random(0)

    def shuffled(bidders, items):
        return fixed_price_auction(bidders, [0] * items, generator.sample(range(2), 2))

    market = named([Additive([1]), Additive([2])], 1)
    with pytest.raises(InputError, match="two runs on the same bids and coins differ"):
        measure(market, chosen_mechanism(shuffled, NO_OPTIONS), EXACT)
