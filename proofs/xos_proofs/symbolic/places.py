"""Naming the line of the checked code where something happened."""

import sys
from collections.abc import Iterable
from pathlib import PurePath
from traceback import walk_stack, walk_tb
from types import FrameType


def current_place() -> str:
    return _place(walk_stack(sys._getframe()))


def place_of(error: BaseException) -> str:
    return _place(reversed(list(walk_tb(error.__traceback__))))


def _place(innermost_first: Iterable[tuple[FrameType, int]]) -> str:
    """The innermost line of a user's code; failing that, of this project's."""
    own = []
    for frame, line in innermost_first:
        module = str(frame.f_globals.get("__name__"))
        package = module.partition(".")[0]
        if module == "xos_proofs.symbolic.explore":
            break
        if package in sys.stdlib_module_names or module.startswith("xos_proofs.symbolic"):
            continue
        place = f"{PurePath(frame.f_code.co_filename).name}, line {line}"
        if package not in ("xos_auction", "xos_proofs"):
            return place
        own.append(place)
    return own[0] if own else "the checked code"
