"""The Vickrey-Clarke-Groves mechanism, with a solver for the optima of large markets."""

from functools import partial

from xos_auction.core.mechanisms.mechanism import Mechanism, MechanismOptions, ignoring_coins
from xos_auction.optimum.large_vcg import vcg_at_any_size


def set_up(name: str, options: MechanismOptions) -> Mechanism:
    summary = "the exact optimum, with Vickrey-Clarke-Groves payments"
    play = partial(ignoring_coins, vcg_at_any_size)
    return Mechanism(name, options, summary, play, is_optimal=True)
