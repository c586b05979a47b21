"""What can tell a float from the exact real that stands for it."""

import sys
from collections.abc import Sequence
from types import FunctionType
from typing import Final

from xos_proofs.engines.guards.bytecode import Operation
from xos_proofs.engines.guards.permitted import Doubt, Objection
from xos_proofs.symbolic.reals import MARGINS

_TELLS: Final = "may tell a float from an exact real; do without it"
_MAY_NOT_BE_RAISED: Final = (AttributeError, TypeError, ValueError, ZeroDivisionError)


def objection_to_value(value: object) -> Objection | None:
    if value is isinstance:
        return Objection(Doubt.NEEDS_MODEL, f"`isinstance` {_TELLS}")
    if isinstance(value, FunctionType) and hasattr(value, "dispatch"):
        return Objection(Doubt.OBSERVATION, f"`singledispatch` {_TELLS}")
    return None


def objection_to_operation(operations: Sequence[Operation], index: int) -> Objection | None:
    name, argument, *_ = operations[index]
    if name == "LOAD_ATTR" and argument == "dtype":
        return Objection(Doubt.OBSERVATION, f"`dtype` {_TELLS}")
    if name == "MATCH_CLASS" and operations[index - 2].argument in ("float", "Fraction"):
        return Objection(Doubt.OBSERVATION, f"this `case` {_TELLS}")
    return None


def objections_to_handler() -> list[Objection]:
    """An array of objects raises where one of floats gives infinity, or has a method more."""
    error, margins = sys.exception(), MARGINS.get()
    if margins and margins.has_converted and isinstance(error, _MAY_NOT_BE_RAISED):
        return [Objection(Doubt.OBSERVATION, f"catching {type(error).__name__} {_TELLS}")]
    return []
