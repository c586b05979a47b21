"""`proved` needs evidence that the code is a function of the answers and the coins alone."""

import pytest

from user_mechanisms.honest import HONEST
from user_mechanisms.slips import SLIPS
from xos_proofs import Verdict, check_truthful


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_never_proved(name):
    mechanism, expected, size, options = SLIPS[name]
    check = check_truthful(mechanism, *size, **options)
    assert check.verdict in (Verdict.REFUTED, Verdict.UNKNOWN), check.report
    assert expected in check.report


@pytest.mark.parametrize("name", HONEST)
def test_honest_code_is_proved(name):
    mechanism, _, size, options = HONEST[name]
    check = check_truthful(mechanism, *size, **options)
    assert check.verdict is Verdict.PROVED, check.report
