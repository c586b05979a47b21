"""A report lists a property only if an engine decided it."""

import pytest

from checking import report_on
from xos_auction import Amount
from xos_proofs import Verdict
from xos_proofs.engines.common.question import Engine
from xos_proofs.reports.text import report_lines
from xos_proofs.statements.classes.additive import ADDITIVE
from xos_proofs.statements.properties.definition import OutcomeProperty, Property
from xos_proofs.statements.properties.incentives import TRUTHFUL


def gets_no_single_item(bidders, bundles, payments, i):
    return len(bundles[i]) != 1


NO_SINGLES = OutcomeProperty("no_singles", "nobody gets exactly one item", gets_no_single_item)
OF_A_NEW_KIND = Property("fair", "everybody is happy")
ENGINES = [
    {},
    {"engine": Engine.PLAIN},
    {"engine": Engine.COMPOSITIONAL},
    {"grid": (Amount(0), Amount(1)), "kind": ADDITIVE},
]


@pytest.mark.parametrize("how", ENGINES)
def test_a_new_property_of_outcomes_is_checked_by_every_engine(how):
    report = report_on("dobzinski", 2, 3, properties=(NO_SINGLES,), **how)
    assert (report.verdict, report.properties) == (Verdict.REFUTED, [NO_SINGLES])


def test_a_new_property_of_outcomes_can_be_proved():
    report = report_on("second-price", 2, 3, properties=(NO_SINGLES,))
    assert (report.verdict, report.properties) == (Verdict.PROVED, [NO_SINGLES])


@pytest.mark.parametrize("how", ENGINES)
def test_a_property_that_no_engine_decides_is_never_said_to_hold(how):
    report = report_on("dobzinski", 1, 1, properties=(TRUTHFUL, OF_A_NEW_KIND), **how)
    assert (report.verdict, report.properties) == (Verdict.UNKNOWN, [TRUTHFUL])
    assert "does not decide fair" in report.reason
    assert not any("Holds" in line for line in report_lines(report))
