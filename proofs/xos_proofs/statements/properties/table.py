"""The properties by name, in the order in which a report lists them."""

from typing import Final

from xos_proofs.statements.properties import incentives, outcomes
from xos_proofs.statements.properties.definition import Property

STANDARD: Final = (
    incentives.TRUTHFUL,
    incentives.DOMINANT,
    outcomes.FEASIBLE,
    outcomes.NO_SUBSIDY,
    outcomes.LOSERS_PAY_NOTHING,
    outcomes.INDIVIDUALLY_RATIONAL,
)
"""What a check is about unless it is told otherwise; dominance only on request."""

PROPERTIES: Final = {entry.name: entry for entry in (*STANDARD,)}


def standard_properties(dominant: bool = False) -> tuple[Property, ...]:
    return tuple(entry for entry in STANDARD if dominant or entry != incentives.DOMINANT)
