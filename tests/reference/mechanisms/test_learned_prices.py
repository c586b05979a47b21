import json
from fractions import Fraction
from hashlib import sha256
from itertools import permutations
from math import ceil, log2
from random import Random

import pytest

import xos_auction as xa
from by_definition import random_market
from cats_answers import CATS
from commands import ROOT, command
from small_markets import named
from xos_auction import Additive, BudgetAdditive, InputError, Outcome
from xos_auction.core.mechanisms.learned_prices_coins import LearnedPricesCoins
from xos_auction.core.seeds import draw
from xos_auction.core.valuations import budget_demand
from xos_auction.evaluation.families import FAMILY_NAMES, generate
from xos_auction.evaluation.measure import Plan, measure
from xos_auction.mechanisms.table import mechanism_named
from xos_auction.optimum.search import find_optimum

NAME = "learned-prices"
MECHANISM = mechanism_named(NAME)
SPECTRUM = ROOT / "examples" / "spectrum.json"
PAPERS_SEED = next(seed for seed in range(1000) if draw(seed, "dobzinski", 100) == 0)


def as_the_manual_says(bidders, items, order):
    def rounded(amount):
        return Fraction(2) ** ceil(log2(amount)) if amount else 0

    def mean(amounts):
        return sum(amounts, Fraction(0)) / max(1, len(amounts))

    n, k = len(bidders), len(bidders) // 32
    left, wishes, shadow = frozenset(range(items)), [], {}
    bundles, payments = [frozenset()] * n, [0] * n
    for turn, number in enumerate(order):
        bidder = bidders[number]
        if k == 0 or (turn and turn % k == 0):
            t, average = Fraction(n - turn - 1, n), mean(wishes)
            dear = {item: own for item, own in shadow.items() if own > average}
            high, floor = rounded(t * mean(dear.values())), rounded(t * average * 2 / 3)
            prices = [high if item in dear else floor for item in range(items)]
        wish = bidder.demand([Fraction(0)] * items, left)
        wishes += [bidder.value(wish) / len(wish)] if wish else []
        if turn < k:
            shadow |= {j: max(shadow.get(j, 0), bidder.value(frozenset([j]))) for j in wish}
        else:
            bundles[number] = bidder.demand(list(map(Fraction, prices)), left)
            payments[number] = sum(prices[item] for item in bundles[number])
            left -= bundles[number]
    return Outcome(tuple(bundles), tuple(payments))


class OnlyQueries:
    def __init__(self, bidder):
        self.value, self.demand = bidder.value, bidder.demand


@pytest.mark.parametrize("bidders", [1, 2, 7, 31, 32, 63, 64, 100])
def test_it_does_what_the_manual_says_and_needs_only_queries(bidders):
    for seed in range(6):
        random = Random(seed)
        family = generate(FAMILY_NAMES[seed], 60, bidders, seed).bidders
        for profile, items in ((family, 60), (random_market(random, bidders, 4)[0], 4)):
            coins = LearnedPricesCoins(tuple(random.sample(range(bidders), bidders)))
            result, asked = (
                xa.run(named(own, items), mechanism=NAME, coins=coins)
                for own in (profile, list(map(OnlyQueries, profile)))
            )
            assert result.outcome == as_the_manual_says(profile, items, coins.order)
            assert (asked.trace, asked.queries) == (result.trace, result.queries)
            assert len(result.trace.rounds) <= 62


def test_a_watcher_makes_its_best_items_dear():
    watcher, buyer = Additive([40, 2, 6]), Additive([70, 70, 5])
    market = named([watcher, buyer, *[Additive({})] * 30], 3)
    result = xa.run(market, mechanism=NAME, coins=LearnedPricesCoins(tuple(range(32))))
    # The average is 16, and 30 of 32 bidders are to come: 37.5 rounds to 64, and 10 to 16.
    assert result.outcome.bundles[:2] == (frozenset(), {0, 1})
    assert result.outcome.payments[:2] == (0, 80)


def test_a_seed_keeps_its_outcome():
    documents = [
        xa.result_to_document(xa.run(generate(family, 64), mechanism=NAME, seed=seed))
        for family in ("xos", "budget-additive", "xor", "low-competitors")
        for seed in (0, 1, PAPERS_SEED)
    ]
    assert sha256(json.dumps(documents).encode()).hexdigest()[:16] == "21a04b3742530d2b"


def test_one_seed_in_a_hundred_is_a_run_of_the_papers_mechanism():
    market = xa.read_instance(SPECTRUM)
    own, papers = (xa.run(market, mechanism=m, seed=PAPERS_SEED) for m in (NAME, "dobzinski"))
    assert (own.coins.dobzinski, own.trace) == (papers.coins, papers.trace)


def test_the_exact_expectation_mixes_the_orders_with_the_papers():
    market = xa.read_instance(ROOT / "examples" / "tiny.json")
    outcomes = [as_the_manual_says(market.bidders, 3, order) for order in permutations(range(3))]
    in_turns = sum(outcome.welfare(market.bidders) for outcome in outcomes) / 6
    found = measure(market, MECHANISM, Plan(exact=True)).tally.welfare
    assert found == (99 * in_turns + Fraction(11257, 1728)) / 100
    runs = [
        (xa.run(market, mechanism=NAME, coins=coins), chance)
        for coins, chance in MECHANISM.coin_records(3, 3)
    ]
    assert found == sum(run.welfare * chance for run, chance in runs)


@pytest.mark.parametrize("seed", [1, PAPERS_SEED])
def test_a_saved_result_and_its_bare_coins_repeat_the_run(seed, tmp_path):
    def run(*flags):
        done = command("xos-auction", "run", SPECTRUM, "--json", "--explain", *flags)
        return json.loads(done.stdout), done.stderr

    saved, told = run("--mechanism", NAME, "--seed", seed)
    assert ("The coin says to run dobzinski" in told) == (seed == PAPERS_SEED)
    (tmp_path / "result.json").write_text(json.dumps(saved))
    (tmp_path / "coins.json").write_text(json.dumps(saved["coins"]))
    del saved["seed"]
    assert run("--coins", tmp_path / "result.json") == (saved, told)
    assert run("--coins", tmp_path / "coins.json", "--mechanism", NAME) == (saved, told)


@pytest.mark.parametrize(
    ("coins", "message"),
    [
        *(
            (LearnedPricesCoins(order), "must list each bidder once")
            for order in [(), (0,), (0, 0), (0, 2), (-1, 0), (0, 1, 1), (False, True), (0, [1])]
        ),
        (LearnedPricesCoins((0, 1), xa.coins_from_seed(0, 2, 1)), "must be empty"),
        (LearnedPricesCoins((), xa.coins_from_seed(0, 3, 1)), "groups"),
        (xa.coins_from_seed(0, 2, 1), "not a coin record of learned-prices"),
    ],
)
def test_coins_that_do_not_fit_are_refused(coins, message):
    with pytest.raises(InputError, match=message):
        xa.run(named([Additive([1]), Additive([2])], 1), mechanism=NAME, coins=coins)


def test_budget_additive_demand_tries_three_bundles_an_item(monkeypatch):
    random, items = Random(0), 300
    monkeypatch.setattr(budget_demand, "MAX_BASKETS", 3 * (items + 1))
    values = ([random.randint(1, 2 ** (item % 9)) for item in range(items)] for _ in range(32))
    market = named([BudgetAdditive(own, sum(own) // 10) for own in values], items)
    for seed in range(3):
        result = xa.run(market, mechanism=NAME, seed=seed)
        assert any(own.dear_items and own.dear_price > own.floor for own in result.trace.rounds)


def mean_share(market, optimum, samples):
    return measure(market, MECHANISM, Plan(samples=samples, seed=7)).tally.welfare / optimum


@pytest.mark.thorough
@pytest.mark.parametrize("family", FAMILY_NAMES)
def test_the_welfare_on_each_family(family):
    market = generate(family, 256, seed=7)
    samples = 300 if family == "dominant" else 10 if family == "case-iib" else 60
    share = mean_share(market, find_optimum(market.bidders, 256, 5).upper, samples)
    if family == "crowded-out":
        assert share < 0.15
    else:
        assert share >= (0.5 if family == "dominant" else 0.7)


@pytest.mark.thorough
def test_the_welfare_on_the_cats_files(outside_data):
    shares = [
        mean_share(xa.read_instance(outside_data / "cats" / name), Fraction(optimum), 100)
        for name, (_, _, optimum) in CATS.items()
    ]
    assert sum(shares) / len(shares) >= 0.75
