"""The Vickrey-Clarke-Groves mechanism, with a solver for the optima of large markets."""

from collections.abc import Sequence
from functools import partial

from xos_auction.core.bidder import Bidder
from xos_auction.core.mechanisms.mechanism import Mechanism, MechanismOptions, ignoring_coins
from xos_auction.core.mechanisms.vcg import vcg
from xos_auction.core.outcome import Outcome
from xos_auction.optimum.large_vcg import Resources, exact_optima


def set_up(name: str, options: MechanismOptions, resources: Resources | None = None) -> Mechanism:
    summary = "the exact optimum, with Vickrey-Clarke-Groves payments"
    play = partial(ignoring_coins, partial(_vcg_within, resources or Resources()))
    return Mechanism(name, options, summary, play, is_optimal=True)


def _vcg_within(resources: Resources, bidders: Sequence[Bidder], items: int) -> Outcome:
    return vcg(bidders, items, partial(exact_optima, resources))


def with_resources(mechanism: Mechanism, resources: Resources) -> Mechanism:
    """The other mechanisms search for no optimum, and stay as they are."""
    return (
        set_up(mechanism.name, mechanism.options, resources) if mechanism.is_optimal else mechanism
    )
