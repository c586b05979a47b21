"""The runs that an incentive property compares, and the utilities in them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from xos_auction import Amount, Bidder, Outcome
from xos_auction.core.amounts import total
from xos_proofs.statements.properties.definition import IncentiveProperty, Places

Report = TypeVar("Report")


@dataclass(frozen=True)
class Lottery:
    """Every coin record with its chance. It takes the place of one record in an average."""

    draws: tuple[tuple[object, Amount], ...]


def draws_of(coins: object) -> Sequence[tuple[object, Amount]]:
    return coins.draws if isinstance(coins, Lottery) else [(coins, Amount(1))]


def with_reports(
    profile: Sequence[Report], places: Places, reports: Iterable[Report]
) -> tuple[Report, ...]:
    changed = dict(zip(places, reports, strict=True))
    return tuple(changed.get(place, own) for place, own in enumerate(profile))


def true_profile(
    entry: IncentiveProperty, profile: Sequence[Report], places: Places, no_bid: Report
) -> tuple[Report, ...]:
    """A false name takes the place of the bidder that was there."""
    return with_reports(profile, places[1:], [no_bid]) if entry.has_alias else tuple(profile)


def honest_profiles(
    entry: IncentiveProperty, profile: Sequence[Report], places: Places
) -> list[tuple[Report, ...]]:
    return [
        with_reports(profile, places, (profile[own] for own in way))
        for way in entry.honest_ways(places)
    ]


def expected_utilities(
    entry: IncentiveProperty,
    profile: Sequence[Bidder],
    places: Places,
    outcomes: Sequence[tuple[Outcome, Amount]],
) -> tuple[Amount, ...]:
    """Over outcomes, each with its chance."""
    if len(outcomes) == 1:
        return entry.utilities(profile, outcomes[0][0], places)
    weighted = (
        [chance * own for own in entry.utilities(profile, outcome, places)]
        for outcome, chance in outcomes
    )
    return tuple(map(total, zip(*weighted, strict=True)))
