"""Checks of Lemma 4.1: exact probabilities against rigorous bounds on the exponential."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Final

from xos_auction.core.amounts import Amount
from xos_proofs.claims.claim import Claim, Depth, Method, Topic, planting, witness
from xos_proofs.claims.conditions import Conditions
from xos_proofs.claims.contracts.sampling import sampling, sampling_as_printed
from xos_proofs.claims.inputs import Inputs
from xos_proofs.statements.verdict import Verdict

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
