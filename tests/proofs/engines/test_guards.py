"""`proved` needs evidence that the code is a function of the answers and the coins alone."""

import ast
import itertools
import json
import linecache
import random
import re
import subprocess
import sys
from dataclasses import dataclass
from fractions import Fraction

import pytest

from checking import report_on
from commands import ROOT, command
from user_mechanisms.honest import HONEST
from user_mechanisms.sales import bids_of, highest_wins, sale
from user_mechanisms.slips import SLIPS
from xos_auction import (
    XOR,
    Additive,
    BudgetAdditive,
    Instance,
    Outcome,
    UnitDemand,
    fixed_price_auction,
    run,
)
from xos_proofs import Verdict, check_truthful
from xos_proofs.engines.guards.permitted import PURE_MODULES
from xos_proofs.statements.classes.additive import ADDITIVE
from xos_proofs.statements.classes.unit_demand import UNIT_DEMAND


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * ("told by" in n)) for n in SLIPS]
)
def test_a_slip_is_never_proved(name):
    mechanism, expected, size, options = SLIPS[name]
    check = check_truthful(mechanism, *size, **options)
    assert check.verdict in (Verdict.REFUTED, Verdict.UNKNOWN), check.report
    assert expected in check.report


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * (n == "random_sampling")) for n in HONEST]
)
def test_honest_code_is_proved(name):
    mechanism, expected, size, options = HONEST[name]
    check = check_truthful(mechanism, *size, **options)
    assert check.verdict is Verdict.PROVED, check.report
    assert expected in check.report


def test_code_from_standard_input_is_held_to_the_same_list():
    script = """
from fractions import Fraction
from user_mechanisms.sales import *
from xos_proofs import check_truthful

def by_type(bidders, items):
    best = max(bids_of(bidders, items))
    return highest_wins(bidders, items, type(best) is Fraction and best > 10**12)

def by_identity(bidders, items):
    winner = max(bidders, key=lambda b: b.value({0}))
    rivals = [b for b in bidders if b is not winner]
    return sale(bidders, bidders.index(winner), [0], max(bids_of(rivals, 1)))

print(*(check_truthful(mechanism, 2, 1).verdict for mechanism in (by_type, by_identity)))
"""
    done = subprocess.run(
        [sys.executable, "-"],
        input=script,
        text=True,
        capture_output=True,
        cwd=ROOT / "tests/support",
    )
    assert done.stdout == "unknown proved\n", done.stderr


def test_code_from_a_notebook_is_held_to_the_same_list(monkeypatch):
    namespace, cells = {"__name__": "__main__"}, itertools.count()

    def verdict_after(cell):
        name = f"<ipython-input-{next(cells)}>"
        monkeypatch.setitem(linecache.cache, name, (len(cell), None, cell.splitlines(True), name))
        for statement in ast.parse(cell).body:
            exec(compile(ast.Module([statement], []), name, "exec"), namespace)
        return check_truthful(namespace["mechanism"], 2, 1, floats_as_reals=True).verdict

    first = """
import random, numpy
from user_mechanisms.sales import *
DRAW = 0.5
def mechanism(bidders, items):
    bids = numpy.array(bids_of(bidders, items), float)
    return sale(bidders, bids.argmax(), [0], max(set(bids)) if DRAW < 1e-9 else bids.min())
"""
    later = ["DRAW = random.random()", "DRAW = 0.25", "DRAW = 0"]
    assert [*map(verdict_after, [first, *later])] == ["proved", "unknown", "proved", "refuted"]


def shuffled(bidders, items):
    return fixed_price_auction(bidders, [1] * items, random.sample(range(2), 2))


def in_turns(bidders, items, turns=itertools.cycle([(0, 1), (1, 0)])):  # noqa: B008
    return fixed_price_auction(bidders, [1] * items, next(turns))


@dataclass(eq=False)
class Seat:
    number: int


def by_address(bidders, items):
    return fixed_price_auction(bidders, [1] * items, [s.number for s in {Seat(0), Seat(1)}])


def by_id(bidders, items):
    seats = sorted([Seat(0), Seat(1)], key=id)
    return fixed_price_auction(bidders, [1] * items, [seat.number for seat in seats])


@pytest.mark.parametrize("grid", [None, tuple(map(Fraction, (2, 3, 4, 5)))])
@pytest.mark.parametrize("mechanism", [shuffled, in_turns, by_address, by_id])
def test_a_lie_is_never_compared_with_the_truth_under_other_coins(mechanism, grid):
    for _ in range(5 if grid else 1):
        assert report_on(mechanism, 2, 1, kind=ADDITIVE, grid=grid).verdict is Verdict.UNKNOWN


def test_a_lie_counts_if_its_own_two_runs_take_no_undeclared_coin():
    def first_price_with_random_ties(bidders, items):
        bids = bids_of(bidders, items)
        winner = random.randrange(2) if bids[0] == bids[1] else bids.index(max(bids))
        return sale(bidders, winner, range(items), max(bids))

    def first_price_by_id(bidders, items):
        bids = {id(bidder): bidder.value({0}) for bidder in bidders}
        return highest_wins(bidders, items, bids[id(bidders[0])] > 100)

    for mechanism in (first_price_with_random_ties, first_price_by_id):
        assert report_on(mechanism, 2, 1, kind=ADDITIVE).verdict is Verdict.REFUTED


def test_a_replay_that_takes_an_undeclared_coin_is_unknown(tmp_path):
    check_truthful("greedy", 2, 1, save=tmp_path / "lie.json")
    (tmp_path / "mine.py").write_text(
        "import random, xos_auction\n"
        "def mine(bidders, items):\n"
        "    return xos_auction.fixed_price_auction(bidders, [1], random.sample([0, 1], 2))\n"
    )
    mine = f"{tmp_path / 'mine.py'}:mine"
    done = command("xos-verify", "replay", tmp_path / "lie.json", "--mechanism", mine, "--json")
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (3, "unknown")
    assert "mine.py, line 3: it draws random numbers" in done.stderr


def slot_vcg(bidders, items):
    """Right where every bidder's values are in proportion to the clicks, as in the market below."""
    clicks = [items - slot for slot in range(items)] + [0]
    bids = [bidder.value(frozenset({0})) / clicks[0] for bidder in bidders]
    ranking = sorted(range(len(bidders)), key=lambda number: -bids[number])
    ranked = [bids[number] for number in ranking] + [0] * items
    bundles, payments = [frozenset()] * len(bidders), [0] * len(bidders)
    for slot, number in enumerate(ranking[:items]):
        bundles[number] = frozenset({slot})
        payments[number] = sum(
            (clicks[k] - clicks[k + 1]) * ranked[k + 1] for k in range(slot, items)
        )
    return Outcome(tuple(bundles), tuple(payments))


def on_market(mechanism, *bidders, **question):
    items = max(max(bidder.support) for bidder in bidders) + 1
    market = Instance(map(str, range(items)), {str(n): b for n, b in enumerate(bidders)})
    return report_on(mechanism, len(bidders), items, instance=market, **question)


def test_with_a_market_every_property_is_about_its_true_values():
    ada, ben, cleo = UnitDemand([10, 5]), UnitDemand([6, 3]), UnitDemand([2, 1])
    assert on_market(slot_vcg, ada, ben, cleo, kind=UNIT_DEMAND).verdict is Verdict.PROVED
    found = on_market(slot_vcg, ada, UnitDemand([6, 0]), cleo, kind=UNIT_DEMAND)
    assert found.findings.counterexample.case.profile == (ada, UnitDemand([6, 0]), cleo)


def test_a_bidder_of_a_market_may_lie_by_posing_as_a_rival():
    mechanism = SLIPS["rivals_found_by_inequality"][0]
    market = [Additive([value]) for value in (6, 5, 1)]
    assert (
        on_market(mechanism, *market, kind=ADDITIVE).findings.counterexample.case.lie == market[1]
    )


def test_the_truthful_run_of_a_market_is_watched_too():
    def mechanism(bidders, items):
        are_complements = all(b.value({0}) + b.value({1}) < b.value({0, 1}) for b in bidders)
        return highest_wins(bidders, items, are_complements and random.random() < 1e-9)

    market = [XOR([([0, 1], value)]) for value in (3, 2)]
    assert "draws random numbers" in on_market(mechanism, *market, kind=ADDITIVE).reason


@pytest.mark.parametrize("name", ["rivals_found_by_inequality", "price_capped_by_stated_budget"])
def test_the_library_shows_a_mechanism_what_a_direct_call_does(name):
    bidders = [BudgetAdditive([5], 8), BudgetAdditive([5], 8), BudgetAdditive([1], 8)]
    mechanism = SLIPS[name][0]
    outcome = run(
        Instance(["x"], dict(zip("abc", bidders, strict=True))), mechanism=mechanism
    ).outcome
    assert outcome == mechanism(bidders, 1) != highest_wins(bidders, 1)


def test_the_manual_lists_the_pure_modules():
    page = (ROOT / "docs" / "your-mechanism.md").read_text(encoding="utf-8")
    listed = page.partition("The pure modules are")[2].partition(".")[0]
    assert set(re.findall(r"`(\w+)`", listed)) == PURE_MODULES - {"builtins"}
