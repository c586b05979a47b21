"""Telling text that is only printed from text that the checked code can read."""

import dis
from itertools import takewhile
from types import FrameType
from typing import Final

from xos_auction.mechanisms.source_lines import is_users
from xos_proofs.symbolic.places import checked_frames

_ENDS_A_STATEMENT: Final = ("POP_", "STORE_", "RETURN_", "RAISE_")
_KEEPING: Final = frozenset({"add", "append", "extend", "insert", "setdefault", "update", "write"})


def is_only_printed() -> bool:
    for frame, _ in checked_frames():
        if frame.f_globals.get("__name__") == "logging":
            return True
        if is_users(frame):
            return _is_printing(frame)
    return False


def _is_printing(frame: FrameType) -> bool:
    """Whether the frame is within a statement that calls `print`, and keeps nothing."""
    steps = list(dis.get_instructions(frame.f_code))
    here = sum(step.offset <= frame.f_lasti for step in steps)
    before, after = (list(takewhile(_goes_on, part)) for part in (steps[:here][::-1], steps[here:]))
    names = {step.argval for step in before + after if step.opcode in dis.hasname}
    is_dropped = steps[here + len(after)].opname == "POP_TOP"
    return is_dropped and "print" in names and not names & _KEEPING and _prints_to_a_stream(frame)


def _goes_on(step: dis.Instruction) -> bool:
    return not step.opname.startswith(_ENDS_A_STATEMENT)


def _prints_to_a_stream(frame: FrameType) -> bool:
    code = frame.f_code
    names_a_file = any(type(part) is tuple and "file" in part for part in code.co_consts)
    return not names_a_file or not {"stdout", "stderr"}.isdisjoint(code.co_names)
