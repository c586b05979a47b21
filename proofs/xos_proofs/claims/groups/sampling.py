"""Lemma 4.1: a random sample of the bidders rarely holds under half its share of the value."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from math import comb
from typing import Final

from xos_auction.core.amounts import ZERO, Amount, total
from xos_proofs.claims.claim import Claim, Depth, Method, Topic, planting, witness
from xos_proofs.claims.conditions import Bound, Conditions
from xos_proofs.claims.inputs import Inputs
from xos_proofs.claims.mathematics.enclosures import exp
from xos_proofs.statements.verdict import Verdict

# What is claimed


def sampling(values: Sequence[Amount], p: Fraction) -> Conditions:
    """`values` are the v_i(T_i). R is the largest that the lemma's premise allows."""
    bound = 2 * exp(-(p**2) * _spread(values) / 2).low
    if bound < 1:
        yield Bound("Pr[failure] ≤ 2 · exp(−p²R/2)", failure_probability(values, p), bound)


def sampling_as_printed(values: Sequence[Amount], p: Fraction) -> Conditions:
    bound = 2 * exp(-p * _spread(values) / 2).high
    if bound < 1:
        yield Bound("Pr[failure] ≤ 2 · exp(−pR/2)", failure_probability(values, p), bound)


def _spread(values: Sequence[Amount]) -> Fraction:
    return total(values) / max(values) if any(values) else ZERO


def failure_probability(values: Sequence[Amount], p: Fraction) -> Fraction:
    """Exactly Pr[the sample's value < p · Σ values / 2]."""
    threshold = p * total(values) / 2
    inside, outside = p.numerator, p.denominator - p.numerator
    ways = Counter({ZERO: 1})
    for value, count in Counter(values).items():
        grown: Counter[Amount] = Counter()
        for taken in range(count + 1):
            weight = comb(count, taken) * inside**taken * outside ** (count - taken)
            room = threshold - value * taken
            for held, earlier in ways.items():
                if held < room:
                    grown[held + value * taken] += earlier * weight
        ways = grown
    return Fraction(ways.total(), p.denominator ** len(values))


# The inputs of the checks


_CHANCES: Final = (Fraction(1, 3), Fraction(2, 3), Fraction(1, 2), Fraction(1, 5))


_MISTAKE: Final = "the exponent has p for p²"


_Contract = Callable[[Sequence[Amount], Fraction], Conditions]


def equal_bidders(most: int, inputs: Inputs, contract: _Contract = sampling) -> Conditions:
    return contract([Fraction(1)] * inputs.choose(range(1, most + 1)), inputs.choose(_CHANCES))


def mixed_bidders(inputs: Inputs, contract: _Contract = sampling) -> Conditions:
    """Enough bidders near the top that the bound is below 1."""
    values = [Fraction(6)] * inputs.choose(range(40, 81))
    for _ in range(2):
        values += [Fraction(inputs.choose(range(1, 7)))] * inputs.choose(range(21))
    return contract(values, inputs.choose(_CHANCES))


def twenty_five(_: Inputs) -> Conditions:
    return sampling_as_printed([Fraction(1)] * 25, Fraction(1, 3))


CLAIMS: Final = (
    Claim(
        "sampling",
        "Lemma 4.1",
        "A sample holds under half its share with probability at most 2·exp(−p²R/2).",
        Verdict.TESTED,
        (
            *(
                planting(
                    Method.EXACT,
                    f"to {most} equal bidders, 4 values of p",
                    partial(equal_bidders, most),
                    _MISTAKE,
                    depth,
                    contract=sampling_as_printed,
                )
                for most, depth in [(120, Depth.DEFAULT), (600, Depth.THOROUGH)]
            ),
            planting(
                Method.HYPOTHESIS,
                "to 120 bidders of three values",
                mixed_bidders,
                _MISTAKE,
                contract=sampling_as_printed,
            ),
        ),
        Topic.ARGUMENT,
    ),
    Claim(
        "sampling-as-printed",
        "Lemma 4.1",
        "A sample holds under half its share with probability at most 2·exp(−pR/2).",
        Verdict.REFUTED,
        (witness("25 equal bidders, p = 1/3", twenty_five),),
        Topic.ARGUMENT,
    ),
)
