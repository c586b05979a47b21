"""The classes that `--class` can name."""

from typing import Final

from xos_auction import InputError
from xos_auction.core.errors import quoted
from xos_proofs.statements.classes import (
    additive,
    budget_additive,
    monotone,
    single_minded,
    submodular,
    unit_demand,
    units,
    xos,
)
from xos_proofs.statements.classes.definition import ValuationClass

CLASSES: Final = {
    kind.name: kind
    for kind in (
        monotone.MONOTONE,
        xos.ANY_XOS,
        submodular.SUBMODULAR,
        budget_additive.BUDGET_ADDITIVE,
        unit_demand.UNIT_DEMAND,
        additive.ADDITIVE,
        single_minded.SINGLE_MINDED,
        units.IDENTICAL_ITEMS,
        units.DIMINISHING_UNITS,
    )
}


def class_named(name: str, place: str) -> ValuationClass:
    if name not in list(CLASSES):
        raise InputError(f"{place}: {quoted(name)} is not {', '.join(CLASSES)}")
    return CLASSES[name]
