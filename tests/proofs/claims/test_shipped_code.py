"""The checks read the shipped code: a mistake made there changes their verdict."""

import importlib

import pytest

from xos_auction.core.auctions import fixed_price_auctions
from xos_auction.core.bidder import NOTHING
from xos_auction.core.outcome import Purchase
from xos_auction.core.shape import bin_price
from xos_proofs.claims.checking import run_check
from xos_proofs.claims.claim import Depth, Method
from xos_proofs.claims.table import CLAIMS
from xos_proofs.statements.verdict import Verdict

MECHANISM = importlib.import_module("xos_auction.core.mechanisms.dobzinski")
AUCTIONS = importlib.import_module("xos_auction.core.auctions")
NOTICES = [
    (Method.KERNEL, Verdict.UNKNOWN),
    (Method.CROSSHAIR, Verdict.REFUTED),
    (Method.HYPOTHESIS, Verdict.REFUTED),
]


def verdict(claim, engine):
    check = next(check for check in CLAIMS[claim].checks if check.engine is engine)
    return run_check(check).search.verdict


@pytest.mark.parametrize(("engine", "due"), NOTICES)
def test_repricing_notices_auctions_that_are_too_cheap(monkeypatch, engine, due):
    def at_half(bidders, price_lists, order):
        return fixed_price_auctions(bidders, [[p / 2 for p in own] for own in price_lists], order)

    monkeypatch.setattr(MECHANISM, "fixed_price_auctions", at_half)
    assert verdict("repricing", engine) is due


@pytest.mark.parametrize(("engine", "due"), NOTICES)
def test_xos_revenue_notices_an_auction_that_sells_nothing(monkeypatch, engine, due):
    monkeypatch.setattr(AUCTIONS, "buy", lambda *_: Purchase(NOTHING, 0))
    assert verdict("xos-revenue", engine) is due


def test_correctly_priced_notices_that_r_is_ignored(monkeypatch):
    monkeypatch.setattr(MECHANISM, "bin_price", lambda s, a, chunk, _: bin_price(s, a, chunk, 1))
    assert verdict("correctly-priced", Method.Z3) is Verdict.REFUTED


def test_demand_queries_notices_an_extra_round(monkeypatch):
    def twice(*arguments):
        fixed_price_auctions(*arguments)
        return fixed_price_auctions(*arguments)

    monkeypatch.setattr(MECHANISM, "fixed_price_auctions", twice)
    assert verdict("demand-queries", Method.HYPOTHESIS) is Verdict.REFUTED
    assert verdict("demand-queries", Method.KERNEL) is Verdict.UNKNOWN


def test_a_witness_falls_when_the_mechanism_changes(monkeypatch):
    monkeypatch.setattr(MECHANISM, "bin_price", lambda *arguments: 2 * bin_price(*arguments))
    assert verdict("repricing-as-printed", Method.EXACT) is Verdict.UNKNOWN


@pytest.mark.parametrize(
    "claim",
    ["rounding", "shape", "second-price", "fixed-price", "greedy", "xos-revenue", "repricing"],
)
def test_crosshair_is_part_of_the_default_run(claim):
    checks = CLAIMS[claim].checks
    assert any(c.engine is Method.CROSSHAIR and c.depth is Depth.DEFAULT for c in checks)


def test_only_witnesses_lack_a_twin():
    for claim in CLAIMS.values():
        for check in claim.checks:
            assert (check.twin is None) == (claim.documented is Verdict.REFUTED), claim.id


def test_every_claim_has_a_check_that_needs_no_extra():
    for claim in CLAIMS.values():
        engines = {check.engine for check in claim.checks if check.depth is Depth.DEFAULT}
        assert engines - {Method.CROSSHAIR, Method.HYPOTHESIS} or claim.rests_on, claim.id
        assert set(claim.rests_on) <= set(CLAIMS)
