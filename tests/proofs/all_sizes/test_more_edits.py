"""Restyled code keeps its proofs, and faults that few inputs show do not get by."""

import pytest

from edits.copies import edited_copy, edits_of, run_on_copy, verify
from edits.in_place import edit_in_place
from edits.loops import LOOPS_AND_HELPERS
from xos_auction import run
from xos_proofs.engines.assumptions.draws import check_draws
from xos_proofs.engines.assumptions.failure import Failed
from xos_proofs.kernel.rules import Unproved
from xos_proofs.theorems.tools.lemmas import ProofStopped, lemma

PROOFS = """
from xos_auction import XOS
from xos_proofs.engines.all_sizes import memory, provers, valuations, welfare

memory.keep_freed_memory()
provers.provers_of("dobzinski")[0]()
welfare.prove_welfare(welfare.CONSTANT)
valuations.prove_contracts(XOS)
"""


@pytest.mark.slow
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
