"""Naming the line of a user's code at which something happened."""

import sys
from collections.abc import Iterable
from pathlib import PurePath
from traceback import walk_tb
from types import FrameType
from typing import Final

_OWN_PACKAGES: Final = ("xos_auction", "xos_proofs")


def line_of(error: BaseException) -> str:
    return users_line(reversed(list(walk_tb(error.__traceback__))))


def users_line(innermost_first: Iterable[tuple[FrameType, int]]) -> str:
    """The innermost line of a user's code; failing that, of this project's."""
    own = []
    for frame, line in innermost_first:
        place = f"{PurePath(frame.f_code.co_filename).name}, line {line}"
        if is_users(frame):
            return place
        if _package_of(frame) in _OWN_PACKAGES:
            own.append(place)
    return own[0] if own else "the checked code"


def is_users(frame: FrameType) -> bool:
    package = _package_of(frame)
    return package not in sys.stdlib_module_names and package not in (*_OWN_PACKAGES, "numpy")


def _package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]
