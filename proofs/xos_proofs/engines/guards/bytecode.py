"""Reading a function's bytecode, which is there even when its source is not."""

import dis
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from inspect import getattr_static
from types import CodeType, FrameType, MemberDescriptorType, ModuleType
from typing import Any, Final, NamedTuple, TypeAlias

Anything: TypeAlias = Any  # Any: whatever a user's code may name or hold.
UNSEEN: Final = object()

_IDLE: Final = {"EXTENDED_ARG", "KW_NAMES", "NOP", "NOT_TAKEN", "PRECALL", "PUSH_NULL", "RESUME"}
_SPELLINGS: Final = {
    "LOAD_METHOD": "LOAD_ATTR",
    "LOAD_NAME": "LOAD_GLOBAL",
    "LOAD_FAST_BORROW": "LOAD_FAST",
    "LOAD_FAST_CHECK": "LOAD_FAST",
    "LOAD_DEREF": "LOAD_FAST",
    "LOAD_CLASSDEREF": "LOAD_FAST",
    "STORE_DEREF": "STORE_FAST",
    "LOAD_SMALL_INT": "LOAD_CONST",
    "CALL_KW": "CALL",
}
"""Operations that differ between versions of Python, or in nothing that matters here."""


class Operation(NamedTuple):
    name: str
    argument: Anything
    offsets: tuple[int, ...]
    """Where a tracer may see it begin."""
    line: int
    is_jump_target: bool


def operations_of(code: CodeType) -> list[Operation]:
    operations = []
    offsets, is_target, line = list[int](), False, code.co_firstlineno
    for instruction in dis.get_instructions(code):
        offsets.append(instruction.offset)
        is_target |= instruction.is_jump_target
        if instruction.opname not in _IDLE:
            line = (instruction.positions and instruction.positions.lineno) or line
            for name, argument in _single(instruction):
                name = _SPELLINGS.get(name, name)
                operations.append(Operation(name, argument, tuple(offsets), line, is_target))
                is_target = False
            offsets = []
    return operations


def _single(instruction: dis.Instruction) -> list[tuple[str, object]]:
    """From 3.13 on, one instruction may do two things."""
    first, second_load, rest = instruction.opname.partition("_LOAD_")
    if second_load and isinstance(instruction.argval, tuple):
        return list(zip((first, f"LOAD_{rest}"), instruction.argval, strict=True))
    if instruction.opname == "BINARY_OP":
        symbol = instruction.argrepr
        return [("BINARY_SUBSCR", None) if symbol == "[]" else ("BINARY_OP", symbol)]
    return [(instruction.opname, instruction.argval)]


def inner_codes(code: CodeType) -> Iterator[CodeType]:
    return (constant for constant in code.co_consts if isinstance(constant, CodeType))


def global_value(name: str, namespace: Mapping[str, Anything]) -> object:
    built_in = namespace.get("__builtins__", {})
    names = vars(built_in) if isinstance(built_in, ModuleType) else built_in
    return namespace.get(name, names.get(name, UNSEEN))


def operands(operations: Sequence[Operation], index: int, frame: FrameType) -> Iterator[object]:
    """The operands of the operation that a frame is at, last first, as far as they can be read.

    A tracer cannot see them. But a name, an attribute or an entry of a list can be looked up again.
    """
    while (found := _value_before(operations, index, frame)) is not None:
        value, index = found
        yield value


def _value_before(
    operations: Sequence[Operation], index: int, frame: FrameType
) -> tuple[object, int] | None:
    """The value, or UNSEEN, and the operation at which its expression starts."""
    if index == 0 or operations[index].is_jump_target:
        return None
    name, argument, *_ = operations[index - 1]
    if name == "LOAD_CONST":
        return argument, index - 1
    if name == "LOAD_FAST":
        return frame.f_locals.get(argument, UNSEEN), index - 1
    if name == "LOAD_GLOBAL":
        return global_value(argument, frame.f_globals), index - 1
    if name in ("BINARY_OP", "CALL"):
        start: int | None = index - 1
        for _ in range(2 if name == "BINARY_OP" else argument + 1):
            part = None if start is None else _value_before(operations, start, frame)
            start = None if part is None else part[1]
        return None if start is None else (UNSEEN, start)
    if name not in ("LOAD_ATTR", "BINARY_SUBSCR"):
        return None
    last = _value_before(operations, index - 1, frame)
    if last is None or name == "LOAD_ATTR":
        return last and (_stored_attribute(last[0], argument), last[1])
    whole = _value_before(operations, last[1], frame)
    return whole and (_stored_entry(whole[0], last[0]), whole[1])


def _stored_attribute(owner: object, name: str) -> object:
    """Nothing is called to get it."""
    found = UNSEEN if owner is UNSEEN else getattr_static(owner, name, UNSEEN)
    if type(found) is MemberDescriptorType or type(found).__name__ == "_tuplegetter":
        return getattr(owner, name, UNSEEN)
    return UNSEEN if hasattr(type(found), "__get__") else found


def _stored_entry(whole: Anything, key: object) -> object:
    if type(whole) in (list, tuple, dict) and type(key) in (int, str):
        with suppress(LookupError, TypeError):
            return whole[key]
    return UNSEEN


@lru_cache(maxsize=256)
def has_handlers(code: CodeType) -> bool:
    """Whether it has a `try` or a `with`."""
    return any(operation.name == "PUSH_EXC_INFO" for operation in operations_of(code))
