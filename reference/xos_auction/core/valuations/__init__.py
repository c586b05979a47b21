"""The six valuation types, each with exact value and demand.

Demand is the most profitable bundle; on a tie the one with the fewest items, then (budget-additive
only) the largest sum before the cap, then the smallest sorted list of item numbers.
"""

from xos_auction.core.valuations.additive import Additive
from xos_auction.core.valuations.budget_additive import BudgetAdditive
from xos_auction.core.valuations.coverage import Coverage
from xos_auction.core.valuations.unit_demand import UnitDemand
from xos_auction.core.valuations.xor import XOR
from xos_auction.core.valuations.xos import XOS

__all__ = ["XOR", "XOS", "Additive", "BudgetAdditive", "Coverage", "UnitDemand"]
