"""The terms for `xos_auction.run` against the run itself, with real bidders."""

from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xos_auction
from kernel_checks.comparison import EXAMPLES
from kernel_checks.evaluator import Evaluator, comparable, table
from kernel_checks.markets import Market, record_variables
from xos_auction import XOR, XOS, Additive, Coins, Group, UnitDemand
from xos_auction.core.amounts import round_up_to_power_of_two, total
from xos_auction.core.shape import shape_of
from xos_auction.core.trace import Branch
from xos_proofs.kernel.terms import INT, MAP, REAL, variable
from xos_proofs.kernel.translator.values import Kind, contents, scalar
from xos_proofs.statements.all_sizes.runs import list_with, reader
from xos_proofs.statements.all_sizes.settings import DOBZINSKI, SETTINGS
from xos_proofs.theorems.table import script_for

OPTIONS = {"prices": (1, Fraction(5, 2), 0, 2, 1), "value_range": (Fraction(1, 2), 9)}
amounts = st.builds(Fraction, st.integers(0, 12), st.integers(1, 3))


@cache
def translation(setting):
    reading = reader(script_for(setting.mechanism).folded, setting.stubs)
    return setting.run(reading, coins=setting.coins)


def compared_run(setting, market, **chance):
    options = {name: OPTIONS[name] for name in setting.options}
    if "prices" in options:
        options["prices"] = options["prices"][: market.items]
    real = xos_auction.run(market.instance(), mechanism=setting.mechanism, **chance, **options)
    world, result, _ = translation(setting)
    evaluate = market.evaluator(record_variables(setting, real.coins, options))
    if setting.stubs:  # The optimizer's queries and its choice among optima are not modelled.
        bundles = table([bundle.__contains__ for bundle in real.outcome.bundles], None)
        best = market.functions["best allocation"]
        market.functions["best allocation"] = lambda *to: bundles if to[-1] < 0 else best(*to)
    else:
        assert (evaluate(world.parts[0].terms[0]) or []) == market.heard
        assert evaluate(world.parts[1].terms[0]) == real.queries.demand
    for name in ("outcome", "values", "trace", "coins", "mechanism", "options"):
        assert evaluate.plain(contents(result)[1][name]) == comparable(getattr(real, name))
    return real


@st.composite
def markets(draw):
    items = draw(st.integers(1, 5))
    values = st.dictionaries(st.integers(0, items - 1), amounts, min_size=1)
    bid = st.tuples(st.frozensets(st.integers(0, items - 1), min_size=1), amounts)
    valuation = (
        st.builds(Additive, values)
        | st.builds(UnitDemand, values)
        | st.builds(XOS, st.lists(values, min_size=1, max_size=3))
        | st.builds(XOR, st.lists(bid, min_size=1, max_size=3))
    )
    return Market(draw(st.lists(valuation, min_size=1, max_size=4)), items)


@pytest.mark.parametrize(
    ("grand_bundle", "stop_at", "branch"),
    [(True, 1, Branch.SECOND_PRICE), (False, 1, Branch.UNIFORM), (False, None, Branch.FINAL)],
)
def test_each_branch_of_the_mechanism_is_translated_rightly(grand_bundle, stop_at, branch):
    groups = (Group.FINAL, Group.STAT, Group.UNIFORM, Group.STAT)
    real = compared_run(DOBZINSKI, Market(), coins=Coins(grand_bundle, groups, 2, (2,), stop_at))
    assert real.branch is branch
    assert real.revenue > 0


@pytest.mark.slow
@pytest.mark.parametrize("setting", SETTINGS, ids=lambda setting: setting.mechanism)
@settings(max_examples=EXAMPLES // 2)
@given(market=markets(), seed=st.integers(0, 10**6))
def test_each_setting_is_translated_rightly(setting, market, seed):
    compared_run(setting, market, seed=seed)


@cache
def _translated(function, *arguments):
    return reader(frozenset(), {}).call(function, *arguments)


_COUNT, _AMOUNT, _AMOUNTS = variable(INT), variable(REAL), variable(MAP + REAL)
_ARGUMENTS = scalar(_COUNT), scalar(_AMOUNT), list_with(_COUNT, Kind.AMOUNT, _AMOUNTS)


@settings(max_examples=EXAMPLES // 2)
@given(st.lists(amounts, max_size=3) | st.lists(amounts, min_size=16, max_size=19), st.fractions())
def test_the_cores_arithmetic_is_translated_rightly(terms, amount):
    count, number, listed = _ARGUMENTS
    evaluate = Evaluator(range(1), {_COUNT: len(terms), _AMOUNT: amount, _AMOUNTS: table(terms, 9)})
    assert evaluate.plain(_translated(total, listed)) == comparable(total(terms))
    rounded = _translated(round_up_to_power_of_two, number)
    assert evaluate.plain(rounded) == comparable(round_up_to_power_of_two(amount))
    evaluate = Evaluator(range(1), {_COUNT: amount.denominator})
    assert evaluate.plain(_translated(shape_of, count)) == comparable(shape_of(amount.denominator))
