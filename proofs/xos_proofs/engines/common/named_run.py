"""One run through `xos_auction.run`, read by name as a user reads it."""

from collections.abc import Sequence
from typing import NamedTuple

import xos_auction
from xos_auction import Bidder, InputError, Instance, Outcome, Result
from xos_auction.core.mechanisms.mechanism import CoinRecord, MechanismOptions
from xos_auction.mechanisms.guards import crash_message
from xos_auction.mechanisms.users_mechanism import UsersFunction


class Names(NamedTuple):
    items: tuple[str, ...]
    bidders: tuple[str, ...]

    def market(self, profile: Sequence[Bidder]) -> Instance:
        return Instance(self.items, dict(zip(self.bidders, profile, strict=True)))


def public_run(
    mechanism: str | UsersFunction,
    options: MechanismOptions,
    market: Instance,
    coins: CoinRecord = None,
    seed: int | None = None,
) -> Result:
    values = options.value_range
    limits = None if values is None else (values.low, values.high)
    return xos_auction.run(
        market,
        seed=seed,
        coins=coins,
        mechanism=mechanism,
        prices=options.prices,
        value_range=limits,
    )


def outcome_by_name(
    mechanism: str,
    options: MechanismOptions,
    names: Names,
    profile: Sequence[Bidder],
    coins: CoinRecord,
) -> Outcome:
    """Raises `InputError` if the run fails."""
    number_of = {name: number for number, name in enumerate(names.items)}
    try:
        result = public_run(mechanism, options, names.market(profile), coins)
        allocation, payments = result.allocation, result.payments
        return Outcome(
            tuple(frozenset(number_of[item] for item in allocation[own]) for own in names.bidders),
            tuple(payments[own] for own in names.bidders),
        )
    except InputError:
        raise
    except Exception as error:
        raise InputError(crash_message(error)) from error
