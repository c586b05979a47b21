"""Checkers that run the shipped code.

The names listed here are the public interface. Everything in the submodules may change.
"""

from xos_auction.mechanisms.randomized import dobzinski_coins, randomized
from xos_proofs.api import Check, assert_truthful, check_truthful
from xos_proofs.statements.verdict import Verdict

__all__ = ["Check", "Verdict", "assert_truthful", "check_truthful", "dobzinski_coins", "randomized"]
