from fractions import Fraction
from random import Random

import numpy
import pytest
from highspy import Highs, HighsModelStatus

from by_definition import KINDS, random_market, random_pair
from cats_answers import CATS
from small_markets import is_allocation_worth, optimum_by_trying_all
from xos_auction import XOR, XOS, BudgetAdditive, UnitDemand
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.evaluation.families import generate
from xos_auction.formats.reading import read_instance
from xos_auction.optimum import branch_and_bound, search
from xos_auction.optimum.duality import Box, Duality
from xos_auction.optimum.highs import Failed, HighsSolver, Infeasible, Solved
from xos_auction.optimum.program import program_of
from xos_auction.optimum.quick_bounds import ceiling
from xos_auction.optimum.search import Status, find_optimum, solve_with_highs


@pytest.mark.parametrize("kind", [*KINDS, "mixed"])
def test_the_solver_agrees_with_value_queries(kind):
    for seed in range(25):
        random = Random(seed)
        if kind == "mixed":
            bidders, _ = random_market(random, 4, 5)
        else:
            bidders = [random_pair(random, kind, 5)[0] for _ in range(3)]
        found, best = solve_with_highs(bidders, 5, 60), best_allocation(bidders, 5).welfare
        assert found.status is Status.EXACT
        assert is_allocation_worth(found.best, bidders, best)
        assert ceiling(bidders, 5) >= best == found.upper


def test_items_that_everyone_values_alike_are_one_lot():
    bidders = [
        BudgetAdditive([4, 4, 4, 3, 3], 9),
        UnitDemand([5, 5, 5, 1, 1]),
        XOS([[2, 2, 2, 0, 0], [0, 0, 0, 2, 2]]),
    ]
    assert program_of(bidders, 5).lots == [[0, 1, 2], [3, 4]]
    best = optimum_by_trying_all(bidders, 5)
    assert is_allocation_worth(solve_with_highs(bidders, 5, 60).best, bidders, best)


@pytest.mark.parametrize("name", CATS)
def test_cats_optima(outside_data, name):
    market = read_instance(outside_data / "cats" / name)
    found = find_optimum(market.bidders, len(market.items), time_limit=300)
    assert found.status is Status.EXACT
    assert is_allocation_worth(found.best, market.bidders, Fraction(CATS[name][2]))


def test_a_search_that_runs_out_of_time_gives_bounds_and_no_optimum():
    market = generate("budget-additive", 256)
    found = solve_with_highs(market.bidders, 256, time_limit=1e-9)
    assert (found.status, found.welfare) == (Status.BOUNDS, None)
    assert 0 < found.lower < found.upper
    assert is_allocation_worth(found.best, market.bidders, found.lower)


def triangle(unit, nudge):
    """Three pairs, of which one can win. The relaxation sells half of each."""
    return [XOR([([i, (i + 1) % 3], 2 * unit + i * nudge)]) for i in range(3)]


@pytest.mark.parametrize("unit", [Fraction(10**900), Fraction(1, 10**900)])
def test_amounts_beyond_any_float(unit):
    found = solve_with_highs(triangle(unit, unit / 10), 3, 60)
    assert (found.status, found.welfare) == (Status.EXACT, unit * Fraction(22, 10))


@pytest.mark.parametrize("blind_splits", [0, 1000])
def test_differences_below_the_solver_s_precision_stay_inside_the_bounds(blind_splits, monkeypatch):
    monkeypatch.setattr(branch_and_bound, "_BLIND_SPLITS", blind_splits)
    statuses = set()
    for seed in range(5):
        random = Random(seed)
        bidders = [UnitDemand([10**40 + random.randrange(9) for _ in range(4)]) for _ in range(4)]
        found, best = solve_with_highs(bidders, 4, 60), optimum_by_trying_all(bidders, 4)
        assert found.lower <= best <= found.upper
        assert find_optimum(bidders, 4).welfare == best
        statuses.add(found.status)
    assert statuses == {Status.EXACT} if blind_splits else Status.SOLVER in statuses


@pytest.mark.parametrize("blind_splits", [0, 1000])
def test_a_solver_that_talks_nonsense_cannot_make_a_bound_false(blind_splits, monkeypatch):
    def relax(solver, box, deadline):
        levels = numpy.array([random.choice([0, 0.5, 0.5, 1]) for _ in box.least])
        prices = [random.randrange(-2, 40) * solver._price_scale for _ in solver._row_scales]
        return random.choice([*[Solved(levels, prices, 0)] * 3, Infeasible(prices), Failed("?")])

    monkeypatch.setattr(branch_and_bound, "_BLIND_SPLITS", blind_splits)
    monkeypatch.setattr(HighsSolver, "relax", relax)
    monkeypatch.setattr(HighsSolver, "refine", lambda solver, prices, _: [p - 9 for p in prices])
    monkeypatch.setattr(HighsSolver, "search", lambda solver, box, deadline: (None, False))
    missed = 0
    for seed in range(30):
        random = Random(seed)
        bidders = generate("xor", 4, 3, seed).bidders
        found, best = solve_with_highs(bidders, 4, 60), optimum_by_trying_all(bidders, 4)
        assert is_allocation_worth(found.best, bidders, found.lower)
        assert found.lower <= best <= found.upper
        missed += found.lower < best
    assert bool(missed) == (blind_splits == 0)


@pytest.mark.parametrize("status", HighsModelStatus.__members__.values(), ids=str)
def test_no_status_of_highs_is_taken_on_trust(status, monkeypatch):
    monkeypatch.setattr(Highs, "getModelStatus", lambda highs: status)
    out_of_time = status == HighsModelStatus.kTimeLimit
    found = solve_with_highs(triangle(10, 1), 3, 0.05 if out_of_time else 60)
    assert found.lower <= 22 <= found.upper
    assert (found.status is Status.EXACT) != out_of_time


@pytest.mark.parametrize("unit", [1, 2**50, 2**70])
def test_bounds_are_exact_at_any_price_and_only_an_empty_box_is_shown_empty(unit):
    duality = Duality(program_of(triangle(unit, 1), 3))
    whole = duality.denominator
    free, two_win = (Box(numpy.array(least), numpy.ones(3, int)) for least in ([0] * 3, [1, 1, 0]))
    for price in (2**bits for bits in range(2, 90)):
        on_items = [0, 0, 0, *[price * whole] * 3]
        left_over = sum(max(0, 2 * unit + nudge - 2 * price) for nudge in range(3))
        assert duality.bound(free, on_items).total == (3 * price + left_over) * whole
        assert duality.shows_empty(two_win, on_items) and not duality.shows_empty(free, on_items)


def test_without_the_solver_small_markets_are_exact_and_large_ones_bounded(monkeypatch):
    monkeypatch.setattr(search, "has_solver", lambda: False)
    assert find_optimum(generate("xos", 6, 6).bidders, 6).status is Status.EXACT
    dense = [XOS([[1] * 30, [4] * 10]), XOS([[0] * 20 + [3] * 10, [2] * 30])]
    found = find_optimum(dense, 30)
    assert found.status is Status.BOUNDS and found.lower <= 80 <= found.upper


@pytest.mark.parametrize("kind", ["unit-demand", "xos", "xor", "budget-additive"])
def test_values_that_were_once_floats_are_still_settled_exactly(kind):
    def values():
        return [repr(random.random()) for _ in range(6)]

    make = {
        "unit-demand": lambda: UnitDemand(values()),
        "xos": lambda: XOS([values(), values()]),
        "xor": lambda: XOR((random.sample(range(6), 2), value) for value in values()),
        "budget-additive": lambda: BudgetAdditive(values(), repr(1 + random.random())),
    }[kind]
    for seed in range(6):
        random = Random(seed)
        bidders = [make() for _ in range(4)]
        found = solve_with_highs(bidders, 6, 60)
        assert (found.status, found.lower) == (Status.EXACT, best_allocation(bidders, 6).welfare)
