from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xos_auction import InputError, LimitError
from xos_auction.core.amounts import round_up_to_power_of_two, to_amount, total
from xos_auction.core.errors import quoted


@pytest.mark.parametrize(
    ("written", "amount"),
    [
        (0, Fraction(0)),
        (3, Fraction(3)),
        (Fraction(1, 3), Fraction(1, 3)),
        (Decimal("0.1"), Fraction(1, 10)),
        (Decimal("1E+3"), Fraction(1000)),
        (" 14/4 ", Fraction(7, 2)),
        ("+.5", Fraction(1, 2)),
        ("5.", Fraction(5)),
        ("-0", Fraction(0)),
        ("25e-3", Fraction(1, 40)),
        ("0.1e1000", Fraction(10**999)),
        ("9" * 1000, Fraction(10**1000 - 1)),
        (f"+{'9' * 1000}/{'9' * 1000}", Fraction(1)),
    ],
    ids=quoted,
)
def test_amounts_are_read_exactly(written, amount):
    assert to_amount(written) == amount
    assert type(to_amount(written)) is Fraction


@pytest.mark.parametrize(
    ("written", "message"),
    [
        (0.1, "write it as a string, '0.1'"),
        (True, "True is not an amount"),
        (None, "None is not an amount"),
        ("-1/2", "negative"),
        ("1/0", "divides by zero"),
        *[(text, "write it like") for text in ("", "1_0", "٣", "inf", "1.5/2", Decimal("NaN"))],
    ],
)
def test_bad_amounts_are_refused(written, message):
    with pytest.raises(InputError, match=message):
        to_amount(written)


@pytest.mark.parametrize(
    "written", ["1e1000", "1e-1000", "-1e1000", "0e1001", "0e-1001", "0" * 2003], ids=quoted
)
def test_too_many_digits_are_refused(written):
    with pytest.raises(LimitError, match="more than 1,000 digits"):
        to_amount(written)


@pytest.mark.parametrize("repeats", [0, 1, 2, 50])
def test_total_counts_every_term(repeats):
    terms = [Fraction(n % 7, 3) for n in range(20)] * repeats
    assert total(iter(terms)) == 19 * repeats
    assert type(total(terms)) is Fraction


def test_a_long_total_adds_no_fractions(monkeypatch):
    terms = [Fraction(1, 2), Fraction(1, 3)] * 600
    monkeypatch.setattr(Fraction, "__add__", None)
    assert total(terms) == 500


@given(st.integers(1, 70), st.integers(1, 70), st.integers(-80, 80))
def test_rounding_gives_the_smallest_power_of_two_that_is_enough(top, bottom, exponent):
    amount = Fraction(top, bottom) * Fraction(2) ** exponent
    power = round_up_to_power_of_two(amount)
    assert power / 2 < amount <= power
    assert (power.numerator * power.denominator).bit_count() == 1


@pytest.mark.parametrize("amount", [0, 1, 8, Fraction(1, 8)])
def test_rounding_keeps_zero_and_powers_of_two(amount):
    assert round_up_to_power_of_two(Fraction(amount)) == amount


def test_messages_cut_long_values():
    assert quoted("x" * 58) == repr("x" * 58)
    assert quoted("x" * 59) == "'" + "x" * 56 + "..."
