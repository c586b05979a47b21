"""Python's arithmetic, against what the translator takes it to be."""

from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, product
from math import isqrt, lcm
from typing import Final

from xos_auction.core.amounts import round_up_to_power_of_two, to_amount
from xos_proofs.engines.assumptions.failure import require
from xos_proofs.kernel.rules import Assumption
from xos_proofs.kernel.terms import TRUE

ROUNDING: Final = Assumption("rounding up to a power of two meets its contract", TRUE)
"""The plain engine assumes this. The kernel reads the function."""

_NATURALS: Final = (
    *range(40),
    *(base**power + step for base in (2, 3) for power in (30, 53, 64, 200) for step in (-1, 0, 1)),
)


def check_arithmetic() -> None:
    for a in _NATURALS:
        digits, root = a.bit_length(), isqrt(a)
        require(2 ** (digits - 1) <= a < 2**digits if a else digits == 0, f"bit_length of {a}")
        require(root >= 0 and root * root <= a < (root + 1) ** 2, f"isqrt({a})")
    for size, b, sign in product(_NATURALS, _NATURALS[1:], (1, -1)):
        a = sign * size
        require(0 <= a - b * (a // b) < b, f"{a} // {b}")
        top, bottom = Fraction(a, b).numerator, Fraction(a, b).denominator
        require(bottom > 0 and top * b == a * bottom, f"Fraction({a}, {b})")
        entries = size + 1, b, 6
        multiple = lcm(*entries)
        require(multiple > 0 and not any(multiple % entry for entry in entries), f"lcm{entries}")
    require(lcm() > 0, "lcm()")
    for size in _NATURALS[:40]:
        keys = [Fraction(place**3 % 11, 3) for place in range(size**2 // 8)]
        order = sorted(range(len(keys)), key=keys.__getitem__)
        is_ordered = all((keys[a], a) < (keys[b], b) for a, b in pairwise(order))
        require(is_ordered and set(order) == set(range(len(keys))), f"sorted of {len(keys)} keys")


def check_written_amounts() -> None:
    for digits, shift in product(_NATURALS[35:], (0, 1, 2, 7, 20, 400)):
        text = f"{digits}e-{shift}"
        for written in (text, Decimal(text), f"{Decimal(text):f}", f"{digits}/{10**shift}"):
            require(to_amount(written) == Fraction(digits, 10**shift), f"{text} is misread")


def check_rounding() -> None:
    require(round_up_to_power_of_two(Fraction(0)) == 0, "0 is not rounded to 0")
    for top, bottom in product(_NATURALS[1:], repeat=2):
        amount = Fraction(top, bottom)
        power = round_up_to_power_of_two(amount)
        is_power = (power.numerator * power.denominator).bit_count() == 1
        require(is_power and amount <= power < 2 * amount, f"{amount} is rounded to {power}")
