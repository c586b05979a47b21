"""Noticing a set whose order changes from run to run. No tracer is told when a set is made."""

import gc
from collections.abc import Sequence
from types import FrameType
from typing import Final

from xos_proofs.engines.guards.bytecode import Operation
from xos_proofs.engines.guards.kept_state import has_unstable_order
from xos_proofs.engines.guards.permitted import SET_ORDER, Objection

_LOOKS_AT_ONE_PLACE: Final = 200
_MAKERS: Final = ("set", "frozenset", "add", "union", "update", "symmetric_difference")
_JOINING: Final = ("|", "|=", "^", "^=")


def follows_a_new_set(operations: Sequence[Operation], index: int) -> bool:
    name, argument, _, line, _ = operations[index - 1]
    names = [other.argument for other in operations[:index] if other.line == line]
    if name == "CALL":
        return any(name in _MAKERS for name in names)
    if name == "BINARY_OP":
        return argument in _JOINING or (argument in ("&", "-") and "keys" in names)
    return name in ("SET_ADD", "SET_UPDATE") or (name == "BUILD_SET" and argument > 1)


class SetWatch:
    """While the collector is off, its youngest generation is all that the run has made."""

    def __init__(self) -> None:
        self._looks = 0

    def __call__(self, frame: FrameType) -> list[Objection]:
        self._looks += 1
        if self._looks > _LOOKS_AT_ONE_PLACE:
            return []
        sets = [value for value in gc.get_objects(0) if type(value) in (set, frozenset)]
        return [SET_ORDER] if any(map(has_unstable_order, sets)) else []
