"""The properties by name, in the order in which a report lists them."""

from collections.abc import Sequence
from typing import Final

from xos_auction import InputError
from xos_auction.core.errors import quoted
from xos_proofs.statements.properties import incentives, outcomes, welfare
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

PROPERTIES: Final = {
    entry.name: entry
    for entry in (
        *STANDARD,
        welfare.EFFICIENT,
        welfare.ENVY_FREE,
        incentives.COLLUSION_PROOF,
        incentives.FALSE_NAME_PROOF,
        incentives.TRUTHFUL_IN_EXPECTATION,
    )
}


def standard_properties(dominant: bool = False) -> tuple[Property, ...]:
    return tuple(entry for entry in STANDARD if dominant or entry != incentives.DOMINANT)


def properties_named(names: Sequence[str], dominant: bool, place: str) -> tuple[Property, ...]:
    """The standard ones if none is named."""
    for name in names:
        if name not in list(PROPERTIES):
            raise InputError(f"{place}: {quoted(name)} is not {', '.join(PROPERTIES)}")
    if not names:
        return standard_properties(dominant)
    asked = [*names, incentives.DOMINANT.name] if dominant else names
    return tuple(entry for entry in PROPERTIES.values() if entry.name in asked)
