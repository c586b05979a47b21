"""The witnesses, and the figures that docs/errata.md gives."""

from fractions import Fraction

import pytest

from xos_auction.core.shape import shape_of
from xos_proofs.claims.checking import run_check
from xos_proofs.claims.groups.repricing import meets_printed_condition
from xos_proofs.claims.mathematics.enclosures import log2
from xos_proofs.claims.table import CLAIMS
from xos_proofs.statements.verdict import Verdict

FIGURES = {
    "sampling-as-printed": ["≈0.04620 > ≈0.03101"],
    "xos-revenue-drop-as-printed": ["4 > 2"],
    "xos-revenue-as-introduced": ["4 > 2"],
    "restriction-as-printed": ["support its parts"],
    "late-bidder-as-printed": ["325/9 > 53/2"],
    "truthfulness-as-printed": ["1 > 0"],
    "final-auction-as-printed": ["≈0.3679 > 1/4"],
    "easy-chunks-as-printed": ["13952/3 > 3328"],
    "closing-step-as-printed": ["≈0.4990 > ≈0.4980"],
    "repricing-as-printed": ["72 > ≈16.12", "3072 > ≈3.277"],
    "greedy-xos-as-printed": ["≈3.505 > ≈1.07"],
    "low-bins-as-printed": ["992 > 512"],
    "budget-dp-as-printed": ["18 > 17"],
}


@pytest.mark.parametrize(
    "claim", [c for c in CLAIMS.values() if c.documented is Verdict.REFUTED], ids=lambda c: c.id
)
def test_each_witness_refutes(claim):
    for check, figures in zip(claim.checks, FIGURES[claim.id], strict=True):
        found = run_check(check).search
        assert found.verdict is Verdict.REFUTED
        assert found.detail.endswith(figures)


def test_the_printed_repricing_condition_is_rarely_met():
    def met(items):
        return meets_printed_condition(shape_of(items))

    # With α fixed, log m / log log m grows from m = 7 on, so the last m of each α decides.
    assert not any(map(met, [1, 2, *range(4, 17), 2**9, 2**16, 5_690_033]))
    assert all(map(met, [3, 5_690_034, 2**25]))
    assert not met(2**25 + 1)


def test_the_corrected_bound_gives_the_printed_one_for_small_r():
    shape, log = shape_of(2**25), log2(2**25).high
    largest = int(shape.width - 2 - 2 * log2(log).high)
    assert largest == 8
    assert Fraction(2) ** (largest + 1 - shape.width) <= 1 / (2 * log**2)
    assert Fraction(2) ** (largest + 2 - shape.width) > 1 / (2 * log**2)
