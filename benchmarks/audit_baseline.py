"""The baseline for proofs: mechaudit audits one coin record on additive values {0, 1, 2}."""

import sys
from itertools import product
from typing import Final

import mechaudit  # type: ignore[import-not-found, unused-ignore]  # only in the extra `bench`

from xos_auction import Additive, Coins, Group, dobzinski

_SIZE: Final = 3
_COINS: Final = Coins(False, (Group.STAT, Group.UNIFORM, Group.FINAL), 1, (1,), None)


def main() -> None:
    everyone = items = range(_SIZE)
    valuations = {values: Additive(values) for values in product(range(3), repeat=_SIZE)}
    outcomes = [
        dobzinski(profile, _SIZE, _COINS).outcome
        for profile in product(valuations.values(), repeat=_SIZE)
    ]
    # Only the allocations that occur are declared, which is the kindest to the baseline.
    allocations = list(dict.fromkeys(outcome.bundles for outcome in outcomes))

    def value(bidder: int, values: tuple[int, ...], allocation: int) -> float:
        return sum(values[item] for item in items if item in allocations[allocation][bidder])

    environment = mechaudit.FiniteEnvironment(
        agents={bidder: list(valuations) for bidder in everyone},
        outcomes=range(len(allocations)),
        values=mechaudit.PrivateValues(value),
    )
    mechanism = mechaudit.DirectMechanism.from_arrays(
        [[float(outcome.bundles == bundles) for bundles in allocations] for outcome in outcomes],
        [[float(payment) for payment in outcome.payments] for outcome in outcomes],
        environment=environment,
    )
    if not environment.audit(mechanism, [mechaudit.DSIC()]).passed:
        sys.exit("mechaudit found a profitable lie")


if __name__ == "__main__":
    main()
