"""Naming the line of the checked code where something happened."""

import sys
from collections.abc import Iterator
from traceback import walk_stack
from types import FrameType

from xos_auction.mechanisms.source_lines import users_line


def current_place() -> str:
    return users_line(list(checked_frames()))


def checked_frames() -> Iterator[tuple[FrameType, int]]:
    """Those of the code under check, innermost first."""
    for frame, line in walk_stack(sys._getframe(1)):
        module = str(frame.f_globals.get("__name__"))
        if module == "xos_proofs.symbolic.explore":
            break
        if not module.startswith(("xos_proofs.symbolic", "xos_proofs.engines.guards")):
            yield frame, line
