"""The classes of valuations that a proof can range over."""

from enum import StrEnum


class ValuationClass(StrEnum):
    MONOTONE = "monotone"
    XOS = "xos"
    SUBMODULAR = "submodular"
    BUDGET_ADDITIVE = "budget_additive"
    UNIT_DEMAND = "unit_demand"
    ADDITIVE = "additive"
