"""Each statement means what its words say: it covers every valid input, and it can be false."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import cycle, product
from types import SimpleNamespace

import pytest

from kernel_checks.evaluator import table
from kernel_checks.markets import record_variables, variables_of
from kernel_checks.model import KINDS, Model
from xos_auction import (
    XOR,
    XOS,
    Additive,
    BudgetAdditive,
    Coverage,
    Outcome,
    UnitDemand,
    api,
    run,
    second_price_auction,
)
from xos_auction.core.run import run_with_coins
from xos_auction.mechanisms.choice import chosen_mechanism
from xos_auction.mechanisms.options import options_of
from xos_auction.mechanisms.users_mechanism import users_mechanism
from xos_proofs.engines.assumptions.draws import distribution
from xos_proofs.kernel.rules import Unproved, prove
from xos_proofs.kernel.terms import BOOL, MAP, REAL, function, ite, variable
from xos_proofs.kernel.translator.primitives import X
from xos_proofs.kernel.translator.values import scalar
from xos_proofs.statements.all_sizes import chances, market, runs, welfare
from xos_proofs.statements.all_sizes.bidders import BUNDLE, SILENCE
from xos_proofs.statements.all_sizes.definitions import DEFINITIONS, K
from xos_proofs.statements.all_sizes.rounding import rounding
from xos_proofs.statements.all_sizes.settings import DOBZINSKI, SETTINGS
from xos_proofs.statements.all_sizes.truthfulness import (
    REPORTS,
    TESTED_BIDDER,
    names_its_share,
    truthfulness,
)
from xos_proofs.statements.all_sizes.valuations import precedes
from xos_proofs.statements.all_sizes.variations import setting_of_variation

pytestmark = pytest.mark.slow

NOTHING, ZERO, ONE = frozenset(), Fraction(0), Fraction(1)
FICKLE = KINDS - 1
OPTIONS = {"prices": [(0,), (0, 2, 1)], "value_range": [(Fraction(1, 2), 9), (3, 3)]}


@cache
def claim_of(setting):
    return truthfulness(setting, frozenset())


def two_runs(seats, tested, lie):
    """The bidders in their seats, and the same with a lie in one of them."""
    reports = [*seats[:tested], lie, *seats[tested + 1 :]]
    return {runs.BIDDERS: table(seats, 0), REPORTS: table(reports, 0), TESTED_BIDDER: tested}


@pytest.mark.parametrize("setting", SETTINGS, ids=lambda setting: setting.mechanism)
def test_the_premise_admits_each_record_option_and_bidder(setting):
    model, other = Model(2, 3), FICKLE if setting.is_dominant else 1
    profiles = two_runs([0, other], 0, other + KINDS), two_runs([other, 2], 1, other + KINDS)
    for values in product(*(OPTIONS[name] for name in setting.options)):
        options = dict(zip(setting.options, values, strict=True))
        given = options_of(options.get("prices"), options.get("value_range"))
        records = [
            coins for coins, _ in chosen_mechanism(setting.mechanism, given).coin_records(2, 3)
        ]
        records += list(distribution(2, 3))[::7] if setting is DOBZINSKI else []
        for coins, profile in zip([*records, records[0]], cycle(profiles)):
            evaluate = model.evaluator(record_variables(setting, coins, options) | profile)
            assert evaluate(claim_of(setting).premise), (coins, options)


def _to_all(bidders, bundle, payment):
    return Outcome((bundle,) * len(bidders), (payment,) * len(bidders))


def charges_the_bid(bidders, items):
    bundles = second_price_auction(bidders, items).bundles
    return Outcome(bundles, tuple(bidders[k].value(own) for k, own in enumerate(bundles)))


def sells_twice(bidders, items):
    return _to_all(bidders, frozenset(range(items)), ZERO)


def pays_out(bidders, items):
    return _to_all(bidders, NOTHING, -ONE)


def charges_for_nothing(bidders, items):
    return _to_all(bidders, NOTHING, ONE)


def charges_too_much(bidders, items):
    return Outcome((frozenset(range(items)), NOTHING), (99 * ONE, ZERO))


def sells_what_is_not_there(bidders, items):
    return Outcome((frozenset({items}), NOTHING), (ZERO, ZERO))


@pytest.mark.parametrize(
    ("mechanism", "broken"),
    [
        (second_price_auction, set()),
        (charges_the_bid, {"no lie pays"}),
        (sells_twice, {"no item is sold twice"}),
        (pays_out, {"payments are non-negative"}),
        (charges_for_nothing, {"losers pay nothing", "a truthful bidder never loses"}),
        (charges_too_much, {"a truthful bidder never loses"}),
        (sells_what_is_not_there, {"the result names each share"}),
    ],
)
def test_a_flawed_mechanism_makes_the_statement_false(mechanism, broken):
    claim = claim_of(setting_of_variation(users_mechanism("flawed", mechanism)))
    model, false, is_true = Model(2, 2), set(), True
    for seats, tested, lie in product(([0, 1], [1, 2], [2, 0]), (0, 1), range(KINDS, 2 * KINDS)):
        evaluate = model.evaluator(two_runs(seats, tested, lie))
        false |= {name for name, holds in claim.conclusions.items() if not evaluate(holds)}
        is_true &= evaluate(claim.statement.formula)
    assert false == broken
    assert is_true == (not broken)


def test_a_result_that_names_another_share_is_noticed():
    instance = Model(2, 2).instance()
    outcome = Outcome((frozenset({0, 1}), NOTHING), (ONE, ZERO))
    right = {"outcome": outcome, "allocation": {"b0": ("i0", "i1")}, "payments": {"b0": ONE}}
    assert names_its_share(instance, SimpleNamespace(**right), 0)
    for wrong in (
        {"allocation": {}},
        {"allocation": {"b0": ("i0",)}},
        {"payments": {}},
        {"payments": {"b0": ZERO}},
        {"outcome": replace(outcome, payments=(ONE,))},
        {"outcome": Outcome(outcome.bundles[:1], (ONE,))},
        {"outcome": replace(outcome, bundles=(frozenset({0, -1}), NOTHING))},
        {"outcome": replace(outcome, bundles=(frozenset({0, 2}), NOTHING))},
    ):
        assert not names_its_share(instance, SimpleNamespace(**right | wrong), 0)


def _seed_from_a_bid(mechanism, instance, seed):
    seed += instance.bidders[0].value(NOTHING).numerator
    coins = mechanism.coins_from_seed(seed, len(instance.bidders), len(instance.items))
    return run_with_coins(mechanism, instance, coins, seed)


def _other_coins_than_reported(mechanism, instance, seed):
    n, m = len(instance.bidders), len(instance.items)
    own = run_with_coins(mechanism, instance, mechanism.coins_from_seed(seed, n, m))
    coins = mechanism.coins_from_seed(seed + 1, n, m)
    return type(own)(instance, own.outcome, own.values, own.queries, coins, seed, own.trace)


@pytest.mark.parametrize("planted", [_seed_from_a_bid, _other_coins_than_reported])
def test_a_seed_that_does_more_than_pick_the_coins_is_noticed(planted, monkeypatch):
    setting = next(own for own in SETTINGS if own.mechanism == "uniform-price" and own.options)
    prove(claim_of(setting).conclusions["a seed only picks the coins"])
    monkeypatch.setattr(api, "run_with_seed", planted)
    with pytest.raises(Unproved):
        prove(truthfulness(setting, frozenset()).conclusions["a seed only picks the coins"])


@pytest.mark.parametrize("size", [(1, 1), (2, 3), (3, 1), (1, 17)])
def test_the_expectation_is_over_the_distribution_that_the_draws_are_held_to(size):
    lot, stop = ite(runs.GRAND_BUNDLE, 1, 0), ite(runs.STOPS, runs.STOP_AT, -1)
    coins = (
        lot,
        runs.R,
        stop,
        runs.ORDER_LENGTH,
        runs.ORDER[0],
        runs.GROUPS[0],
        runs.GROUPS[size[0] - 1],
    )
    quantity = function("any", REAL)(*coins)
    model = Model(*size)
    model.functions["any"] = lambda *coins: Fraction(hash(coins) % 1000)
    due = sum(
        chance
        * model.evaluator(variables_of(coins) | {runs.ORDER: table(coins.order, 0)})(quantity)
        for coins, chance in distribution(*size).items()
    )
    assert model.evaluator({})(chances.expectation(quantity)) == due


def test_the_guarantee_compares_the_welfare_of_runs_with_that_of_an_allocation():
    model, expected = Model(2, 3), variable(REAL)
    optimum = model.valuations[0].value(frozenset({0})) + model.valuations[1].value(frozenset({1}))
    assert model.evaluator({})(market.OPTIMUM) == optimum > 0
    for width, least in ((4, optimum / 40), (9, optimum / 80)):  # There are two chunks.
        model.functions["w"] = lambda width=width: width
        for amount, holds in ((least, True), (least - Fraction(1, 10**6), False)):
            evaluate = model.evaluator({expected: amount})
            assert evaluate(welfare.is_guaranteed(expected, Fraction(10))) is holds


def test_the_guarantee_is_true_of_a_market_and_false_with_a_small_constant():
    model, translated = Model(1, 2), welfare.market_run(frozenset())
    coins = next(iter(distribution(1, 2)))
    values = variables_of(coins)
    evaluate = model.evaluator(
        values | {new: values[old] for old, new in welfare.OTHER_COINS.items()}
    )
    assert evaluate(translated.welfare) == run(model.instance(), coins=coins).welfare
    assert evaluate(welfare.welfare_guarantee(translated, welfare.CONSTANT).formula)
    assert not evaluate(welfare.welfare_guarantee(translated, Fraction(1, 100)).formula)


def _shipped_valuations(model):
    covers = {item: map(str, elements) for item, elements in model.covers.items()}
    return {
        Additive: Additive(model.values),
        UnitDemand: UnitDemand(model.values),
        XOS: XOS(model.clauses),
        BudgetAdditive: BudgetAdditive(model.values, model.budget),
        Coverage: Coverage(covers, {str(name): weight for name, weight in model.weights.items()}),
        XOR: XOR(zip(model.clauses, model.bids, strict=True)),
    }


@pytest.mark.parametrize("cls", DEFINITIONS, ids=lambda cls: cls.__name__)
def test_a_definition_admits_the_shipped_value_and_no_other(cls):
    model, amount = Model(1, 3), variable(REAL)
    is_value = DEFINITIONS[cls].is_value(amount)
    for has, twice in product(model.bundles(), range(-1, 14)):
        value = _shipped_valuations(model)[cls].value(frozenset(filter(has, range(3))))
        cases = ({BUNDLE: has, amount: Fraction(twice, 2), K: k} for k in model.window)
        assert all(model.evaluator(case)(is_value) for case in cases) == (twice == 2 * value)


def test_the_tie_rule_goes_by_size_and_weight_and_then_by_item_numbers():
    model, one, other = Model(1, 3), variable(MAP + BOOL), variable(MAP + BOOL)
    for pair, weight in product(product(model.bundles(), repeat=2), (0, 1)):
        listed = ([*filter(has, range(3))] for has in pair)
        first, second = ((len(own), -weight * (2 in own), own) for own in listed)
        evaluate = model.evaluator(dict(zip((one, other), pair, strict=True)))
        assert evaluate(precedes(one, other, ite(BUNDLE[2], weight, 0))) == (first <= second)


def test_the_rounding_admits_the_next_power_of_two_and_no_other():
    rounded = variable(REAL)
    anything = SimpleNamespace(translate=lambda *_: (SILENCE, scalar(rounded), []))
    formula = rounding(runs.Reader(anything))[0].formula
    amounts = [Fraction(quarters, 4) for quarters in (-4, 0, 1, 2, 3, 4, 6, 8, 16)]
    dues = [Fraction(quarters, 4) for quarters in (0, 0, 1, 2, 4, 4, 8, 8, 16)]
    for (amount, due), answer in product(zip(amounts, dues, strict=True), amounts):
        assert Model(1, 1).evaluator({X: amount, rounded: answer})(formula) == (answer == due)
