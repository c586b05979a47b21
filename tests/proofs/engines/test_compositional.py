import json
import os
import shutil
from dataclasses import replace
from fractions import Fraction
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import pytest

from checking import broken, report_on
from commands import ROOT, command
from xos_auction import (
    Additive,
    Outcome,
    dobzinski,
    fixed_price_auction,
    greedy,
    second_price_auction,
)
from xos_auction.core.coin_records import count_coin_records
from xos_proofs import Verdict, dobzinski_coins, randomized
from xos_proofs.engines.common.findings import Unfit
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.common.subject import Subject, subject_named
from xos_proofs.engines.compositional import induction, lemmas
from xos_proofs.engines.compositional.offers import check_offers
from xos_proofs.engines.compositional.purity import check_stateless
from xos_proofs.statements.properties.table import standard_properties
from xos_proofs.symbolic.logic.solver import Solver


def trace_all(subject, dominant=False):
    question = Question(subject, 2, 3, properties=standard_properties(dominant))
    return check_offers(question, (), None)


def test_four_bidders_and_four_items():
    report = report_on("dobzinski", 4, 4)
    assert (report.verdict, report.engine) == (Verdict.PROVED, "compositional")
    assert report.findings.tally.coin_records == count_coin_records(4, 4) == 1009


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("final_counted_in_step_3", "reads its own report"),
        ("stat_may_buy", "reads its own report"),
        ("uniform_also_in_final", "reads its own report"),
        ("stop_at_best_revenue", "looks into a value"),
        ("stop_at_last_sale", "looks into a value"),
    ],
)
def test_no_broken_variation_fits_the_argument(name, reason):
    with pytest.raises(Unfit, match=reason):
        trace_all(subject_named(broken(name)))


def test_the_query_order_matters_only_to_watching_bidders():
    subject = subject_named(broken("one_auction_after_another"))
    assert trace_all(subject).succeeded
    with pytest.raises(Unfit, match="reads its own report"):
        trace_all(subject, dominant=True)


def mixes_auctions(bidders, items, coins):
    first, second = (fixed_price_auction(bidders, (Fraction(1),) * items, [n]) for n in (0, 1))
    return Outcome((first.bundles[0], second.bundles[1]), (first.payments[0], second.payments[1]))


def swaps_payments(bidders, items, coins):
    outcome = fixed_price_auction(bidders, (Fraction(1),) * items)
    return replace(outcome, payments=outcome.payments[::-1])


def swallows_the_refusal(bidders, items, coins):
    try:
        bool(greedy(bidders, items).welfare)
    except BaseException:
        return dobzinski(bidders, items, coins)


def spots_the_proof(bidders, items, coins):
    order = [1, 0] if any(coins.r is r for r in range(9)) else []
    return fixed_price_auction(bidders, (Fraction(1),) * items, order)


@pytest.mark.parametrize(
    ("mechanism", "reason"),
    [
        (lambda b, m, _: isinstance(b[0], Additive), "looks into a value"),
        (lambda b, m, _: type(b[0]), "looks into a value"),
        (mixes_auctions, "mixes several auctions"),
        (swaps_payments, "one visit of its own"),
        (swallows_the_refusal, "looks into a value"),
        (spots_the_proof, "on plain numbers the run differs"),
        (lambda b, m, _: fixed_price_auction(b, (Fraction(-1),) * m), "may be negative"),
        (lambda b, m, _: fixed_price_auction(b, (Fraction(1),) * m, [0, 1, 0]), "its own report"),
        (lambda b, m, _: second_price_auction(b[::-1], m), "without all bidders"),
        (lambda b, m, _: Outcome((frozenset({0}),) * 2, (0, 0)), "outside an auction"),
    ],
)
def test_each_condition_of_the_argument_can_fail(mechanism, reason):
    with pytest.raises(Unfit, match=reason):
        trace_all(Subject("mechanism", function=randomized(dobzinski_coins)(mechanism)))


MEMORY = []


def remembers_in_a_global():
    MEMORY.append(1)


def remembers_in_a_default(seen=[]):  # noqa: B006
    seen.append(1)


def remembers_on_itself():
    remembers_on_itself.calls = 1


@pytest.mark.parametrize(
    "function",
    [
        remembers_in_a_global,
        remembers_in_a_default,
        remembers_on_itself,
        lambda: remembers_in_a_global(),
        lambda: os.urandom(1),
    ],
)
def test_places_to_keep_state_are_noticed(function):
    with pytest.raises(Unfit):
        check_stateless(function)


@pytest.mark.parametrize(
    ("file", "right", "wrong", "verdict"),
    [
        (
            "auctions.py",
            "max(bids[:winner] + bids[winner + 1 :], default=ZERO)",
            "max(bids)",
            "refuted",
        ),
        ("auctions.py", "sold |= bundle", "pass", "refuted"),
        ("auctions.py", "price_of(bundle, prices))", "price_of(available, prices))", "refuted"),
        (
            "mechanisms/dobzinski.py",
            "for number in stat]",
            "for number in stat + coins.order]",
            "refuted",
        ),
        (
            "mechanisms/dobzinski.py",
            "second_price_auction(bidders, items))",
            "second_price_auction(bidders, items) if coins.stop_at is not None "
            "else fixed_price_auction(bidders, [bidders[0].value({0})] * items))",
            "refuted",
        ),
        (
            "mechanisms/dobzinski.py",
            "final_prices, final)",
            "final_prices, sorted(final, key=lambda n: len(getattr(bidders[n], 'support', ()))))",
            "unknown",
        ),
        ("shape.py", "return scale *", "return -scale *", "unknown"),
        ("amounts.py", "power if power >= amount else 2 * power", "power", "unknown"),
        ("valuations/additive.py", "value > prices[item]", "value > 2 * prices[item]", "unknown"),
    ],
)
def test_breaking_the_reference_changes_the_verdict(file, right, wrong, verdict, tmp_path):
    shutil.copytree(ROOT / "reference" / "xos_auction", tmp_path / "xos_auction")
    source = tmp_path / "xos_auction" / "core" / file
    assert source.read_text().count(right) == 1
    source.write_text(source.read_text().replace(right, wrong))
    done = command(
        *("xos-verify", "truthful", "--bidders", 2, "--items", 3, "--jobs", 1, "--json"),
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
    )
    assert json.loads(done.stdout)["verdict"] == verdict


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("price_of", lambda bundle, prices: sum(prices[min(item, 3)] for item in bundle)),
        ("reprice", lambda prices, bundle, price: (price,) * len(prices)),
    ],
)
def test_the_lemma_on_bundles_sees_every_item(name, wrong, monkeypatch):
    assert lemmas._prices_of_bundles(5, 0, Solver()).succeeded
    monkeypatch.setattr(lemmas, name, wrong)
    with pytest.raises(Unfit):
        lemmas._prices_of_bundles(5, 0, Solver())


@pytest.mark.parametrize(
    ("right", "wrong", "reason"),
    [
        ("sold |= bundle", "pass", "do not grow"),
        ("len(prices)) - sold", "len(prices))", "offered again"),
        (
            "price_of(bundle, prices))",
            "price_of(available, prices))",
            "not the demand at its price",
        ),
        (
            "- sold\n",
            "- sold\n    if hasattr(bidder, 'support'): available -= bidder.support\n",
            "no answer beats",
        ),
        ("visit(bidders[number]", "visit(bidders[0]", "more than one bidder"),
        ("sold[auction])\n", "sold[auction])\n        if number == 99: break\n", "left early"),
        (
            "sold[auction])\n",
            "sold[auction])\n        if len(purchases[0]) > 9: pass\n",
            "one bidder",
        ),
        (
            "    sold |= bundle",
            "    if isinstance(bidder, int): pass\n    sold |= bundle",
            "a type",
        ),
        ("[set() for _ in price_lists]", "[set()] * len(price_lists)", "empty and apart"),
    ],
)
def test_the_induction_fails_on_a_wrong_loop(right, wrong, reason, monkeypatch, tmp_path):
    source = Path(induction.auctions.__file__).read_text()
    assert source.count(right) == 1
    (tmp_path / "wrong_auctions.py").write_text(source.replace(right, wrong))
    spec = spec_from_file_location("wrong_auctions", tmp_path / "wrong_auctions.py")
    monkeypatch.setattr(induction, "auctions", module_from_spec(spec))
    spec.loader.exec_module(induction.auctions)
    with pytest.raises(Unfit, match=reason):
        induction.check_induction(2, Solver())
