"""The verdict follows the source: each test edits a copy of the reference."""

import os
import subprocess
import sys

import pytest

from edits.copies import edited_copy, edited_sources, edits_of, verify
from edits.harmful import HARMFUL, UNREAD
from edits.harmless import HARMLESS

TRUTHFUL = "truthful", "--jobs", 1
THREE_BY_THREE = "--bidders", 3, "--items", 3
ONE_LOT = "--mechanism", "second-price"
IMPORTS = """
from xos_proofs.engines.assumptions import arithmetic, optimum, runs, valuations
from xos_proofs.engines.common.subject import Subject
from xos_proofs.engines.samples.written import *
"""


def test_every_edit_fits_the_source():
    lists = [case.edits for case in HARMFUL.values()] + [edits for _, edits in UNREAD.values()]
    for edits in (*lists, *HARMLESS.values()):
        for file, source in edited_sources(edits).items():
            compile(source, file, "exec")


@pytest.mark.slow
@pytest.mark.parametrize("name", HARMFUL)
def test_a_harmful_edit_is_refuted_by_a_lie_that_needs_it(name, tmp_path):
    case = HARMFUL[name]
    edited_copy(tmp_path, case.edits)
    status, report = verify(tmp_path, *TRUTHFUL, "--mechanism", case.mechanism)
    assert (status, report["verdict"]) == (1, "refuted")
    causes = "the proof stops at the lemma", "the check of"
    if name == "table_names_the_wrong_mechanism":  # Nobody claims that greedy is truthful.
        causes = ("no theorem for all sizes covers",)
    assert any(cause in report["notes"][0] for cause in causes)
    assert verify(tmp_path, "replay", report["saved"])[0] == 1
    (tmp_path / "xos_auction").rename(tmp_path / "set aside")
    assert verify(tmp_path, "replay", report["saved"])[0] == 0


@pytest.mark.thorough
def test_a_size_is_refuted_only_by_a_lie_of_that_size(tmp_path):
    edited_copy(tmp_path / "a", HARMFUL["price_of_takes_equal_ends_for_uniform"].edits)
    status, report = verify(tmp_path / "a", *TRUTHFUL, *THREE_BY_THREE)
    assert (status, len(report["counterexample"]["profile"])) == (1, 3)

    edited_copy(tmp_path / "b", HARMFUL["second_price_skips_ties_above_12_bidders"].edits)
    status, report = verify(tmp_path / "b", *TRUTHFUL, *THREE_BY_THREE, *ONE_LOT)
    assert (status, report["verdict"], report["counterexample"]) == (3, "unknown", None)
    assert "auctions.py, line 19: the proof stops at the lemma" in report["reason"]
    assert "it is false that" in report["notes"][0]


@pytest.mark.slow
def test_the_plain_engine_checks_the_assumptions_too(tmp_path):
    edited_copy(tmp_path, HARMFUL["payments_under_sorted_names"].edits)
    arguments = "--bidders", 2, "--items", 1, "--engine", "plain", *ONE_LOT
    assert verify(tmp_path, *TRUTHFUL, *arguments)[1]["verdict"] == "refuted"


@pytest.mark.slow
@pytest.mark.parametrize("name", HARMLESS)
def test_harmless_edits_keep_the_proof(name, tmp_path):
    edited_copy(tmp_path, HARMLESS[name])
    status, report = verify(tmp_path, *TRUTHFUL, "--dominant")
    assert (status, report["verdict"], report["reason"]) == (0, "proved", None)


def error_of(folder, code):
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )
    return done.stderr.strip().rpartition("\n")[2]


@pytest.mark.slow
@pytest.mark.parametrize("name", UNREAD)
def test_a_fault_in_code_that_is_not_read_fails_its_check(name, tmp_path):
    check, edits = UNREAD[name]
    edited_copy(tmp_path, edits)
    assert "failure.Failed: " in error_of(tmp_path, IMPORTS + check)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("UsersFunction = DEFAULT_MECHANISM", 'UsersFunction = "known-range"'),
        (
            "        return run_with_seed(chosen, instance, seed)\n",
            "        result = run_with_seed(chosen, instance, seed)\n"
            "        return result if result.welfare else run_with_seed(chosen, instance, 1)\n",
        ),
    ],
    ids=["another default", "a second draw if nothing is sold"],
)
def test_the_theorem_covers_each_way_to_call_run(old, new, tmp_path):
    edited_copy(tmp_path, edits_of("api.py", old, new))
    code = (
        "from xos_proofs.engines.all_sizes.provers import provers_of\nprovers_of('dobzinski')[0]()"
    )
    assert "the proof stops at the lemma" in error_of(tmp_path, code)
