"""The proofs for all sizes about the shipped valuations, and what stops them."""

import pytest

from edits.copies import edited_copy, edits_of, verify
from edits.in_place import edit_in_place
from edits.valuations import MISTAKES, REWRITES
from xos_auction import Coverage
from xos_proofs.engines.all_sizes.valuations import prove_contracts, prove_rounding
from xos_proofs.engines.assumptions.table import CONTRACTS
from xos_proofs.engines.samples.written import TYPES
from xos_proofs.statements.all_sizes import bidders
from xos_proofs.statements.all_sizes.valuations import AS_DEFINED, TIE_RULE
from xos_proofs.theorems.tools.lemmas import ProofStopped

QUICK = {"additive_gains_twice", "unit_demand_ignores_prices", "xos_support_of_fifty_clauses"}


def cases(names):
    return [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in names]


@pytest.mark.parametrize("cls", [kind.shipped_type for kind in TYPES])
def test_each_type_meets_what_the_mechanisms_assume_of_a_bidder(cls):
    wanted = {*CONTRACTS, AS_DEFINED, TIE_RULE}
    if cls is Coverage:
        wanted = {bidders.MONOTONE, bidders.SUPPORT, bidders.MARGINALS, AS_DEFINED}
    proofs = prove_contracts(cls)
    assert proofs.keys() == wanted
    assert all(proof.assumptions.isdisjoint(CONTRACTS) for proof in proofs.values())


@pytest.mark.parametrize("name", cases(MISTAKES))
def test_a_mistake_stops_the_proof_at_its_lemma(name, monkeypatch, tmp_path):
    cls, lemma, edits = MISTAKES[name]
    edit_in_place(monkeypatch, tmp_path, edits)
    with pytest.raises(ProofStopped) as stop:
        prove_contracts(cls)
    assert lemma in stop.value.lemma
    assert "valuations" in stop.value.place[0]
    assert "has not the form" not in stop.value.reason


@pytest.mark.thorough
@pytest.mark.parametrize("name", cases(REWRITES))
def test_a_harmless_rewrite_does_not(name, monkeypatch, tmp_path):
    cls, edits = REWRITES[name]
    before = prove_contracts(cls)
    edit_in_place(monkeypatch, tmp_path, edits)
    assert prove_contracts(cls).keys() == before.keys()


def test_the_rounding_is_proved_and_a_mistake_in_it_is_not(monkeypatch, tmp_path):
    assert prove_rounding().obligations
    edit_in_place(monkeypatch, tmp_path, edits_of("core/amounts.py", "2 * power", "3 * power / 2"))
    with pytest.raises(ProofStopped, match="next power of two"):
        prove_rounding()


@pytest.mark.slow
def test_a_mistake_that_no_sample_shows_ends_the_command(tmp_path):
    edits = edits_of(
        "core/valuations/additive.py",
        "return sum_over(self.values, bundle)",
        "return sum_over(self.values, bundle - {987_654_321})",
    )
    edited_copy(tmp_path, edits)
    sizes = "--bidders", 1, "--items", 3000
    status, report = verify(
        tmp_path, "truthful", "--mechanism", "second-price", *sizes, "--jobs", 1
    )
    assert (status, report["verdict"]) == (3, "unknown")
    assert "additive.py, line " in report["reason"]
    assert "`Additive.value` is as defined" in report["reason"]


@pytest.mark.thorough
def test_the_contracts_command_refutes_only_the_method_that_fails(tmp_path):
    edited_copy(tmp_path, MISTAKES["unit_demand_forgets_its_best"][2])
    status, report = verify(tmp_path, "contracts", "--items", 1, "--jobs", 1)
    verdicts = {row["id"]: row["verdict"] for row in report["contracts"]}
    assert status == 1
    assert verdicts["unit_demand.marginals"] == "refuted"
    assert verdicts["unit_demand.value"] == "unknown"
    assert verdicts["additive.marginals"] == "proved"
