"""Dobzinski's universally truthful combinatorial auction, in exact arithmetic.

The names listed here are the public interface. Everything in the submodules may change.
"""

from xos_auction.api import run
from xos_auction.core.amounts import Amount
from xos_auction.core.auctions import fixed_price_auction, second_price_auction
from xos_auction.core.bidder import Bidder, Bundle
from xos_auction.core.coin_records import coin_records
from xos_auction.core.coins import Coins, Group
from xos_auction.core.errors import InputError, LimitError
from xos_auction.core.greedy import greedy
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.outcome import Outcome
from xos_auction.core.run import Result
from xos_auction.core.seeds import coins_from_seed
from xos_auction.core.trace import Branch, Trace
from xos_auction.core.valuations import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand
from xos_auction.formats.json.instance import instance_from_document, instance_to_document
from xos_auction.formats.json.result import result_to_document
from xos_auction.formats.reading import read_coins, read_instance

__all__ = [
    "XOR",
    "XOS",
    "Additive",
    "Amount",
    "Bidder",
    "Branch",
    "BudgetAdditive",
    "Bundle",
    "Coins",
    "Coverage",
    "Group",
    "InputError",
    "Instance",
    "LimitError",
    "Outcome",
    "Result",
    "Trace",
    "UnitDemand",
    "coin_records",
    "coins_from_seed",
    "dobzinski",
    "fixed_price_auction",
    "greedy",
    "instance_from_document",
    "instance_to_document",
    "read_coins",
    "read_instance",
    "result_to_document",
    "run",
    "second_price_auction",
]
