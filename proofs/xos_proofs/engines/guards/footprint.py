"""The instructions of a user's code that a run executes.

A replay that only compared outcomes would miss `if type(bid) is Fraction and bid > 1000`, since the
path's example may well have a small bid. The two runs leave different footprints all the same.
"""

import gc
import os
import sys
from collections.abc import Callable
from itertools import zip_longest
from pathlib import PurePath
from random import Random
from types import CodeType, FrameType
from typing import TYPE_CHECKING, Final, NamedTuple, TypeVar

from xos_proofs.statements.verdict import Undecided

if TYPE_CHECKING:
    from _typeshed import TraceFunction

_NOT_USERS: Final = frozenset({"xos_auction", "xos_proofs", *sys.stdlib_module_names})

Result = TypeVar("Result")


class Mark(NamedTuple):
    code: CodeType
    instruction: int
    line: int

    def __str__(self) -> str:
        return f"{PurePath(self.code.co_filename).name}, line {self.line}"


def with_footprint(function: Callable[[], Result], is_plain: bool) -> tuple[Result, list[Mark]]:
    """A plain run is also watched for random numbers, which few replays might not expose."""
    marks: list[Mark] = []
    chances: list[str] = []

    def on_instruction(frame: FrameType, event: str, _: object) -> "TraceFunction":
        if event == "opcode":
            marks.append(Mark(frame.f_code, frame.f_lasti, frame.f_lineno))
        return on_instruction

    def on_call(frame: FrameType, event: str, _: object) -> "TraceFunction | None":
        module = str(frame.f_globals.get("__name__"))
        if module.partition(".")[0] in _NOT_USERS or frame.f_code.co_filename.startswith("<s"):
            return None  # The second test is for generated code, such as a dataclass's.
        frame.f_trace = on_instruction
        frame.f_trace_opcodes = True
        return on_instruction

    def on_builtin(frame: FrameType, event: str, function: object) -> None:
        if event == "c_call" and _is_chance(function):
            chances.append(str(marks[-1]) if marks else "the mechanism")

    profiler = sys.getprofile()
    earlier, was_collecting = sys.gettrace(), gc.isenabled()
    gc.disable()  # Finalizers run when they please, and would leave marks of their own.
    sys._getframe().f_trace_opcodes = True  # Python 3.12 needs this before `settrace`.
    sys.settrace(on_call)
    sys.setprofile(on_builtin if is_plain else None)
    try:
        result = function()
    finally:
        sys.setprofile(profiler)
        sys.settrace(earlier)
        if was_collecting:
            gc.enable()
    if chances:
        raise Undecided(
            f"{chances[0]}: it draws random numbers; declare its coins with @randomized"
        )
    return result, marks


def _is_chance(function: object) -> bool:
    return function is os.urandom or issubclass(type(getattr(function, "__self__", None)), Random)


def parting_place(first: list[Mark], second: list[Mark]) -> str | None:
    """The last line that two runs have in common, if they part."""
    last = None
    for one, other in zip_longest(first, second):
        if one != other:
            return str(last or one or other)
        last = one
    return None
