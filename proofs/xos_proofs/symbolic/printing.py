"""Telling text that is only printed from text that the checked code can read."""

import dis
from itertools import takewhile
from types import FrameType
from typing import Final

from xos_auction.mechanisms.source_lines import is_users
from xos_proofs.symbolic.places import checked_frames

_ENDS_A_STATEMENT: Final = ("POP_", "STORE_", "RETURN_", "RAISE_")


def is_only_printed() -> bool:
    for frame, _ in checked_frames():
        if frame.f_globals.get("__name__") == "logging":
            return True
        if is_users(frame):
            return _is_printing(frame)
    return False


def _is_printing(frame: FrameType) -> bool:
    """Whether the frame is within a statement that calls `print`."""
    before = [step for step in dis.get_instructions(frame.f_code) if step.offset <= frame.f_lasti]
    statement = takewhile(lambda step: not step.opname.startswith(_ENDS_A_STATEMENT), before[::-1])
    return any(step.opname == "LOAD_GLOBAL" and step.argval == "print" for step in statement)
