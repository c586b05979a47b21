"""First-try Python gets its right verdict, and a float never passes in silence."""

import json
from fractions import Fraction

import pytest

from checking import report_on
from commands import command
from user_mechanisms import first_tries
from user_mechanisms.first_tries import FIRST_TRIES
from user_mechanisms.sales import bids_of, highest_wins, sale
from xos_auction import Additive, InputError, Instance
from xos_proofs import Verdict, assert_truthful, check_truthful
from xos_proofs.engines.common.subject import Subject
from xos_proofs.statements.classes.additive import ADDITIVE


def as_reals(mechanism):
    return Subject("mechanism", function=mechanism, floats_as_reals=True)


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.slow] * ("told by" in n)) for n in FIRST_TRIES]
)
def test_a_first_try_gets_its_verdict(name):
    mechanism, expected, size, options = FIRST_TRIES[name]
    check = check_truthful(mechanism, *size, **options)
    assert expected in check.report
    assert check.verdict.upper() == (expected if expected.isupper() else "UNKNOWN")
    assert ("floats taken as exact reals" in check.report) == ("floats_as_reals" in options)


def test_a_mechanism_in_a_test_file_may_assert():
    def mechanism(bidders, items):
        bids = [float(bid) for bid in bids_of(bidders, items)]
        assert len(bids) == 2 and min(bids) >= 0
        return sale(bidders, bids.index(max(bids)), [0], min(bids))

    assert_truthful(mechanism, 2, 1, floats_as_reals=True)


def float_payments(bidders, items):
    return sale(bidders, 0, [0], 0.0)


@pytest.mark.parametrize(
    ("mechanism", "size", "lines_down"),
    [
        (first_tries.weighted_by_quality, (3, 1), 3),
        (first_tries.bids_in_zeros, (2, 1), 4),
        (first_tries.posted_prices, (2, 2), 2),
        (float_payments, (2, 1), 1),
    ],
)
def test_without_the_flag_the_message_names_it_and_a_line(mechanism, size, lines_down):
    try:
        message = check_truthful(mechanism, *size, valuations="additive").report
    except InputError as error:
        message = str(error)
    assert "--floats-as-reals" in message
    assert f"line {mechanism.__code__.co_firstlineno + lines_down}:" in message


def test_a_saved_counterexample_keeps_the_flag(tmp_path):
    (tmp_path / "half.py").write_text(
        "from xos_auction import Outcome\n"
        "def half(bidders, items):\n"
        "    return Outcome([{0}], [0.1 * bidders[0].value({0})])\n"
    )
    saved = tmp_path / "lie.json"
    size = "--bidders", "1", "--items", "1", "--jobs", "1"
    own = "--mechanism", f"{tmp_path / 'half.py'}:half", "--floats-as-reals"
    done = command("xos-verify", "truthful", *size, *own, "--save", saved, "--json")
    assert json.loads(done.stdout)["scope"].endswith("floats taken as exact reals")
    assert (done.returncode, command("xos-verify", "replay", saved).returncode) == (1, 1)


def test_a_market_is_exact_too():
    values = Fraction(1, 3), Fraction(2, 7), Fraction(1)
    market = Instance(["x"], {str(value): Additive([value]) for value in values})
    report = report_on(as_reals(first_tries.weighted_by_quality), 3, 1, instance=market)
    assert report.verdict is Verdict.PROVED, report.reason


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("a_reserve_written_in_two_ways", Verdict.UNKNOWN),
        ("a_rounding_error_that_picks_the_rule", Verdict.UNKNOWN),
        ("floats_in_classes", Verdict.TESTED),
        ("halfway_between_the_bids", Verdict.REFUTED),
    ],
)
def test_the_grid_takes_no_rounding_error_for_a_lie(name, verdict):
    grid = tuple(map(Fraction, ("0", "3/10", "1", "3")))
    report = report_on(as_reals(FIRST_TRIES[name][0]), 2, 1, kind=ADDITIVE, grid=grid)
    assert report.verdict is verdict


def test_code_that_fails_on_real_floats_is_not_proved():
    def mechanism(bidders, items):
        (bids_of(bidders, items)[0] * 0.5).limit_denominator  # noqa: B018
        return highest_wins(bidders, items)

    with pytest.raises((InputError, AssertionError), match="'float' object has no attribute"):
        assert_truthful(mechanism, 2, 1, floats_as_reals=True)
