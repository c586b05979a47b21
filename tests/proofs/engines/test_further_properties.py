"""The properties beyond the standard five, in each engine and in saved counterexamples."""

import json
from fractions import Fraction

import pytest

from checking import report_on
from commands import ROOT
from xos_auction import XOR, Additive, InputError, Instance, Outcome
from xos_auction.core.amounts import round_up_to_power_of_two
from xos_proofs import Verdict, assert_truthful, check_truthful, randomized
from xos_proofs.engines.all_sizes.provers import is_covered
from xos_proofs.engines.common.counterexample import replay
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.common.subject import Subject
from xos_proofs.reports.counterexample_file import save_counterexample
from xos_proofs.reports.counterexample_json import read_counterexample
from xos_proofs.statements.properties.table import PROPERTIES, STANDARD

FURTHER = [name for name, entry in PROPERTIES.items() if entry not in STANDARD]
LOT, NOTHING = frozenset({0}), frozenset()
GRID = tuple(map(Fraction, (0, 1, 2, 5)))
MARKET = Instance(["vase"], {"a": Additive([1]), "b": Additive([5]), "c": Additive([2])})
SMALL_MARKET = Instance(["vase"], {"a": Additive([1]), "b": Additive([0])})


def gallery(name):
    return f"{ROOT / 'examples' / 'gallery.py'}:{name}"


def report_about(name, mechanism, bidders=3, items=1, **how):
    return report_on(mechanism, bidders, items, properties=(PROPERTIES[name],), **how)


@pytest.mark.parametrize("grid", [None, GRID], ids=["solver", "grid"])
@pytest.mark.parametrize("instance", [None, MARKET], ids=["all", "file"])
@pytest.mark.parametrize(
    ("name", "has_it", "lacks_it"),
    [
        ("efficient", "first_price", "raffle"),
        ("envy_free", "second_price", "third_price"),
        ("collusion_proof", "reserve_price", "all_pay"),
        ("false_name_proof", "second_price", "first_price"),
        ("truthful_in_expectation", "raffle", "first_price"),
    ],
)
def test_each_engine_decides_it_both_ways(name, has_it, lacks_it, instance, grid, tmp_path):
    holds = report_about(name, gallery(has_it), instance=instance, grid=grid)
    assert holds.verdicts == {name: Verdict.TESTED if grid else Verdict.PROVED}
    fails = report_about(name, gallery(lacks_it), instance=instance, grid=grid)
    assert fails.verdicts == {name: Verdict.REFUTED}

    found = fails.findings.counterexample
    file = save_counterexample(fails.question, found, tmp_path / "case.json")
    question, case, coins = read_counterexample(file)
    assert replay(question.subject.load(), case, coins) == found.replay


def last_come_first_served(bidders, items):
    """Truthful. Bidder 0 would gain by moving to the last place, which is no false-name bid."""
    wanting = [i for i, bidder in enumerate(bidders) if bidder.value(LOT) > 0]
    gets = [LOT if [i] == wanting[-1:] else NOTHING for i in range(len(bidders))]
    return Outcome(gets, [0] * len(bidders))


def discount_for_a_rival(bidders, items):
    """Bidder 0 gets the lot at 1, or for nothing if bidder 1 bids too."""
    price = 0 if bidders[1].value(LOT) > 0 else 1
    buys = bidders[0].value(LOT) > price
    return Outcome([LOT if buys else NOTHING, NOTHING], [price if buys else 0, 0])


@pytest.mark.parametrize("how", [{}, {"grid": GRID}, {"instance": SMALL_MARKET}])
def test_a_false_name_must_beat_the_truth_in_either_place(how):
    assert report_about("false_name_proof", last_come_first_served, 2, **how).holding
    assert not report_about("false_name_proof", discount_for_a_rival, 2, **how).holding


@pytest.mark.parametrize("how", [{}, {"grid": GRID}])
def test_a_gain_for_only_one_of_two_is_no_collusion(how):
    assert report_about("collusion_proof", discount_for_a_rival, 2, **how).holding


def test_a_false_name_joins_complements():
    def one_item_each(bidders, items):
        return Outcome([{i} if b.value({0, 1}) > 0 else () for i, b in enumerate(bidders)], [0, 0])

    market = Instance(["x", "y"], {"a": XOR([({0, 1}, 3)]), "b": XOR([])})
    report = report_about("false_name_proof", one_item_each, 2, 2, instance=market)
    runs = report.findings.counterexample.replay
    assert (runs.truthful.utility, runs.lying.utility) == (0, 3)


def test_selling_an_item_twice_is_not_efficient():
    report = report_about("efficient", lambda bidders, items: Outcome([LOT, LOT], [0, 0]), 2)
    assert report.verdict is Verdict.REFUTED


def raffle_with(tickets):
    @randomized(coins=lambda bidders, items: tickets)
    def raffle(bidders, items, wins):
        buys = bidders[0].value(LOT) > 3
        return Outcome([LOT if buys and wins else NOTHING], [1 if buys else 0])

    return raffle


@pytest.mark.parametrize("how", [{}, {"grid": tuple(map(Fraction, (0, "5/2", "7/2")))}])
@pytest.mark.parametrize(("blanks", "holds"), [(1, False), (2, True), (3, False)])
def test_a_record_counts_as_often_as_it_is_listed(blanks, holds, how):
    mechanism = raffle_with([True] + [False] * blanks)
    report = report_about("truthful_in_expectation", mechanism, 1, **how)
    assert (report.verdict is Verdict.REFUTED, bool(report.holding)) == (not holds, holds)


def test_the_draws_of_an_average_do_not_share_their_roundings():
    @randomized(coins=lambda bidders, items: [1, 8])
    def pays_by_its_own_bid(bidders, items, factor):
        return Outcome([LOT], [round_up_to_power_of_two(factor * bidders[0].value(LOT) + 1)])

    assert report_about("truthful_in_expectation", pays_by_its_own_bid, 1).verdict == "refuted"


@pytest.mark.parametrize("name", FURTHER)
def test_the_theorems_for_all_sizes_claim_none_of_them(name):
    with pytest.raises(InputError, match="give a size"):
        check_truthful("vcg", properties=[name])
    assert not is_covered(Question(Subject("vcg"), 2, 2, properties=(PROPERTIES[name],)))


def test_each_named_property_gets_its_own_verdict_and_counterexample():
    names = ["truthful", "envy_free", "efficient"]
    check = check_truthful(gallery("third_price"), 3, 1, properties=names)
    assert check.verdict is Verdict.REFUTED
    assert check.verdicts == {"truthful": "refuted", "efficient": "proved", "envy_free": "refuted"}
    assert check.report.count("It is false that") == 2
    assert_truthful(gallery("third_price"), 3, 1, properties="efficient")


@pytest.mark.parametrize(
    ("properties", "bidders", "message"),
    [(["fair"], 2, "'fair' is not truthful"), (["collusion_proof"], 1, "at least 2 bidders")],
)
def test_a_question_without_meaning_is_refused(properties, bidders, message):
    with pytest.raises(InputError, match=message):
        check_truthful("vcg", bidders, 1, properties=properties)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda saved: {"partner": None}, "'partner' does not fit"),
        (lambda saved: {"property": "truthful"}, "'partner' does not fit"),
        (lambda saved: {"partner": saved["lie"]}, "another of the 'bidders'"),
        (lambda saved: {"partner": {"name": ["1"]}}, "another of the 'bidders'"),
        (
            lambda saved: {"profile": [saved["profile"][0] | {"name": n} for n in "01"]},
            "false name",
        ),
    ],
)
def test_a_damaged_case_of_two_liars_is_refused(change, message, tmp_path):
    file = tmp_path / "case.json"
    check_truthful(gallery("first_price"), 2, 1, properties="false_name_proof", save=file)
    saved = json.loads(file.read_text())
    file.write_text(json.dumps(saved | change(saved)))
    with pytest.raises(InputError, match=message):
        read_counterexample(file)
