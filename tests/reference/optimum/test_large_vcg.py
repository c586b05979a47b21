"""VCG where value queries no longer suffice."""

import json
from contextlib import contextmanager
from fractions import Fraction
from math import inf
from random import Random

import pytest

from by_definition import random_market
from cats_answers import CATS
from commands import command
from small_markets import is_allocation_worth, named
from xos_auction import (
    XOS,
    BudgetAdditive,
    LimitError,
    UnitDemand,
    instance_to_document,
    read_instance,
    run,
)
from xos_auction.core.mechanisms.best_allocation import best_allocation
from xos_auction.core.mechanisms.optima import optima_by_queries
from xos_auction.evaluation.families import generate
from xos_auction.optimum import branch_and_bound, large_vcg
from xos_auction.optimum.duality import Duality
from xos_auction.optimum.highs import Failed, HighsSolver
from xos_auction.optimum.large_vcg import Resources, exact_optima

DENSE = [XOS([[1] * 30, [2] * 10]), XOS([[0] * 20 + [3] * 10, [2] * 30])]


@pytest.fixture
def only_the_solver(monkeypatch):
    monkeypatch.setattr(large_vcg, "best_allocation", lambda b, m, *_: best_allocation(b, m, 0))


def in_lots(counts, values):
    return [value for count, value in zip(counts, values, strict=True) for _ in range(count)]


def market_of_identical_items(random, counts):
    def values():
        return in_lots(counts, [random.randrange(20) for _ in counts])

    return [
        XOS([values(), values()])
        if random.random() < 0.3
        else BudgetAdditive(values(), random.randrange(10, 40))
        for _ in range(4)
    ]


def test_the_solver_gives_the_same_optima_as_value_queries(only_the_solver):
    for seed in range(60):
        random = Random(seed)
        bidders = market_of_identical_items(random, [2, 3]) if seed % 2 else None
        bidders = bidders or random_market(random, 4, 5)[0]
        found, known = exact_optima(Resources(inf), bidders, 5), optima_by_queries(bidders, 5)
        assert is_allocation_worth(found, bidders, known.welfare)
        assert found.without == known.without


def test_a_branch_without_any_solution_is_closed_by_a_proof(monkeypatch):
    def shows_empty(*arguments):
        shown.append(checked(*arguments))
        return shown[-1]

    checked, shown = Duality.shows_empty, []
    monkeypatch.setattr(Duality, "shows_empty", shows_empty)
    monkeypatch.setattr(branch_and_bound, "_BLIND_SPLITS", 0)
    counts = [6, 8, 8]
    bidders = [
        BudgetAdditive(in_lots(counts, [14, 12, 5]), 38),
        BudgetAdditive(in_lots(counts, [8, 3, 19]), 19),
        XOS([in_lots(counts, [13, 4, 0]), in_lots(counts, [0, 0, 5])]),
        BudgetAdditive(in_lots(counts, [7, 7, 12]), 14),
        BudgetAdditive(in_lots(counts, [0, 0, 12]), 55),
    ]
    result = run(named(bidders, 22), mechanism="vcg")
    assert (result.welfare, result.revenue) == (222, 27)
    for seed in range(20):
        exact_optima(Resources(), market_of_identical_items(Random(seed), counts), 22)
    assert shown and all(shown)


def test_ties_are_broken_by_value_queries_wherever_they_reach():
    bidders = generate("xos", 8, 5).bidders
    assert exact_optima(Resources(), bidders, 8) == optima_by_queries(bidders, 8)


def test_progress_counts_the_winners():
    @contextmanager
    def progress(description, total):
        done = []
        yield lambda: done.append(1)
        bars.append((len(done), total))

    bars = []
    optima = exact_optima(Resources(progress=progress), generate("xor", 64).bidders, 64)
    winners = sum(map(bool, optima.bundles))
    assert bars[-1] == (winners, winners) and winners > 10


def test_jobs_and_the_time_limit_from_the_command_line(tmp_path):
    file = tmp_path / "market.json"
    file.write_text(json.dumps(instance_to_document(generate("xor", 64))))
    flags = "xos-auction", "run", file, "--mechanism", "vcg", "--json"
    shared = json.loads(command(*flags, "--jobs", 2, "--time-limit", 250).stdout)
    alone = run(read_instance(file), mechanism="vcg")
    assert shared["payments"] == {name: str(paid) for name, paid in alone.payments.items()}
    assert alone.revenue > 0
    for arguments, message in [
        ([*flags, "--time-limit", 1e-9], "1e-09 s did not suffice"),
        ([*flags, "--time-limit", "nan"], "must be a positive number"),
        ([*flags[:3], "--jobs", 2], "only for --mechanism vcg"),
    ]:
        refused = command(*arguments)
        assert (refused.returncode, refused.stdout) == (2, "") and message in refused.stderr


def test_time_that_runs_out_among_the_payments_says_how_many_are_left(monkeypatch):
    def in_ten_seconds(*arguments):
        now[0] += 10
        return best_allocation(*arguments)

    now = [0]
    monkeypatch.setattr(large_vcg, "monotonic", lambda: now[0])
    monkeypatch.setattr(large_vcg, "best_allocation", in_ten_seconds)
    monkeypatch.setattr(large_vcg, "has_solver", lambda: False)
    with pytest.raises(LimitError, match="25 s did not suffice for the payments of 3 of 5 winners"):
        exact_optima(Resources(25), [UnitDemand({item: 1}) for item in range(5)], 5)


def test_a_refusal_blames_precision_or_the_solver_only_where_they_are_the_cause(
    only_the_solver, monkeypatch
):
    monkeypatch.setattr(branch_and_bound, "_BLIND_SPLITS", 10)
    random = Random(1)
    close = [UnitDemand([10**40 + random.randrange(99) for _ in range(6)]) for _ in range(6)]
    with pytest.raises(LimitError, match=r"differ by too little.*More time will not help"):
        exact_optima(Resources(), close, 6)
    monkeypatch.setattr(HighsSolver, "relax", lambda *_: Failed("Solve error"))
    with pytest.raises(LimitError, match="HiGHS stops with the status 'Solve error'"):
        exact_optima(Resources(), DENSE, 30)


def test_a_refusal_for_size_says_what_would_go_further(monkeypatch):
    class OwnClass:
        value, demand = DENSE[0].value, DENSE[0].demand

    assert exact_optima(Resources(), DENSE, 30).welfare == 60
    with pytest.raises(LimitError, match=r"steps.*six valuation types"):
        exact_optima(Resources(), [OwnClass(), *DENSE], 30)
    monkeypatch.setattr(large_vcg, "has_solver", lambda: False)
    with pytest.raises(LimitError, match=r"steps.*\[optimum\]"):
        exact_optima(Resources(), DENSE, 30)


@pytest.mark.thorough
@pytest.mark.parametrize("name", CATS)
def test_cats_payments_agree_with_plain_highs(outside_data, name, monkeypatch, request, capsys):
    monkeypatch.syspath_prepend(request.config.rootpath)
    from benchmarks.highs_baseline import main

    file = outside_data / "cats" / name
    main(file)
    result = run(read_instance(file), mechanism="vcg")
    assert result.welfare == Fraction(CATS[name][2])
    assert result.revenue == pytest.approx(json.loads(capsys.readouterr().out)["revenue"], abs=1e-6)


@pytest.mark.thorough
def test_the_hard_cats_file(outside_data):
    market = read_instance(outside_data / "hard" / "hard0000.txt")
    result = run(market, mechanism="vcg")
    assert (result.welfare, result.revenue) == (Fraction("8418.8562"), Fraction("6332.6197"))
