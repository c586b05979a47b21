"""Restyled code keeps its proofs, and faults that few inputs show do not get by."""

from fractions import Fraction

import pytest

from edits.copies import edited_copy, edits_of, run_on_copy, verify
from edits.in_place import edit_in_place
from edits.loops import LOOPS_AND_HELPERS
from xos_auction import Additive, run
from xos_auction.core import auctions
from xos_auction.mechanisms.table import mechanism_named
from xos_proofs.engines.assumptions.draws import check_draws
from xos_proofs.engines.assumptions.failure import Failed
from xos_proofs.engines.common.counterexample import Witness, replay
from xos_proofs.engines.refuting.fresh_replay import fails_afresh
from xos_proofs.kernel.rules import Unproved
from xos_proofs.statements.properties.incentives import TRUTHFUL
from xos_proofs.statements.properties.outcomes import INDIVIDUALLY_RATIONAL
from xos_proofs.theorems.tools.lemmas import ProofStopped, lemma

PROOFS = """
from xos_auction import XOS
from xos_proofs.engines.all_sizes import memory, provers, valuations, welfare

memory.keep_freed_memory()
provers.provers_of("dobzinski")[0]()
welfare.prove_welfare(welfare.CONSTANT)
valuations.prove_contracts(XOS)
"""


@pytest.mark.thorough
def test_loops_and_helpers_keep_both_theorems(tmp_path):
    edited_copy(tmp_path, LOOPS_AND_HELPERS)
    done = run_on_copy(tmp_path, PROOFS)
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
def test_rounded_bids_are_refuted(tmp_path):
    answer = "to_amount(self.original.value(bundle))"
    edited_copy(tmp_path, edits_of("core/queries.py", answer, f"{answer}.limit_denominator()"))
    status, report = verify(tmp_path, "truthful", "--mechanism", "second-price", "--jobs", 1)
    assert (status, report["verdict"]) == (1, "refuted")


def test_bidders_of_a_large_market_may_not_share_a_draw(monkeypatch, tmp_path):
    edit_in_place(monkeypatch, tmp_path, edits_of("core/seeds.py", "/{number}", "/{number % 256}"))
    with pytest.raises(Failed, match="too few draws"):
        check_draws()


def test_a_lemma_without_a_place_has_that_of_the_one_around_it():
    with pytest.raises(ProofStopped) as stop, lemma("outer", run), lemma("inner"):
        raise Unproved
    assert stop.value.lemma == "inner"
    assert stop.value.place == (run.__code__.co_filename, run.__code__.co_firstlineno)


def test_a_lie_that_pays_only_in_this_process_is_no_refutation(monkeypatch):
    case = Witness(TRUTHFUL, 2, 1, 0, (Additive([1]), Additive([2])), Additive([3]))
    assert fails_afresh(mechanism_named("greedy"), case, None, hash_seed=0)
    case = Witness(INDIVIDUALLY_RATIONAL, 1, 1, 0, (Additive([1]),))
    monkeypatch.setattr(auctions, "ZERO", Fraction(2))
    assert replay(mechanism_named("second-price"), case, None).fails
    assert not fails_afresh(mechanism_named("second-price"), case, None, hash_seed=0)
