"""What real objects decide by more than their values: whether two are equal, and a set's order.

Such a choice goes every way. It is made by variables of the bidders that it may depend on, so it
can change when one of those lies, and only then.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from hashlib import sha256
from typing import Final

from xos_proofs.symbolic.amount import ZERO_FORM
from xos_proofs.symbolic.logic.formula import (
    Formula,
    all_of,
    equal,
    greater,
    variables_of,
)
from xos_proofs.symbolic.logic.linear import Linear, Point, constant, variable
from xos_proofs.symbolic.path import current_path
from xos_proofs.symbolic.valuations import AbstractValuation

_MARK: Final = ".tie.hidden"
"""As with tie weights, a counterexample is looked for where they are all 0."""


def hidden_choice(key: str, owners: Sequence[AbstractValuation], count: int) -> int:
    """One of 0 to count − 1. The same key gives the same choice."""
    if count == 1:
        return 0
    suffix = _MARK + sha256(key.encode()).hexdigest()[:16]
    unknown = [owner for owner in owners if owner.name]
    for owner in unknown:
        owner.hidden.add(owner.name + suffix)
    names = [owner.name + suffix for owner in unknown] or [f"nobody{suffix}"]
    total = reduce(Linear.plus, map(variable, names), ZERO_FORM)
    path = current_path()
    return next(
        (k for k in range(count - 1) if path.decide(greater(constant(k + 1), total))), count - 1
    )


def are_equal_objects(one: AbstractValuation, other: AbstractValuation) -> bool:
    """Equal valuations have equal values. But the same values can be written in unequal ways."""
    if not (one.name or other.name):
        return one.at(Point({})) == other.at(Point({}))
    alike = all_of(equal(one.values[bundle], other.values[bundle]) for bundle in one.values)
    key = repr(sorted((own.name, list(own.values.values())) for own in (one, other)))
    return current_path().decide(alike) and hidden_choice(key, [one, other], 2) == 0


def has_hidden_choice(conditions: Iterable[Formula]) -> bool:
    """Then plain numbers with the path's values need not take the path."""
    return any(_MARK in name for name in variables_of(conditions))
