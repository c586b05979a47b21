"""Whether code can be run on trial: all that it can reach must be state that can be watched."""

import sys
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import takewhile
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Final

from xos_auction import Outcome
from xos_proofs.engines.guards.bytecode import (
    Anything,
    Operation,
    global_value,
    inner_codes,
    operations_of,
)
from xos_proofs.engines.guards.containers import (
    ComparingCounter,
    ComparingDefaultDict,
    ComparingDict,
    ComparingFrozenSet,
    ComparingSet,
)
from xos_proofs.engines.guards.kept_state import Snapshots, contents_of, is_constant
from xos_proofs.engines.guards.permitted import (
    PURE_MODULES,
    Origin,
    home_of,
    is_compiled_function,
    objection_to_trusted,
    origin_of,
)
from xos_proofs.engines.guards.rewriting import RewrittenCode
from xos_proofs.engines.guards.stand_in import StandIn, valuation_behind
from xos_proofs.engines.merging.choices import RULED_OUT, Choice, LateList, Parts
from xos_proofs.symbolic.amount import Symbolic

_CONTAINERS: Final = (tuple, frozenset, list, dict, set, Outcome)
_MODELS: Final = (
    ComparingDict,
    ComparingDefaultDict,
    ComparingCounter,
    ComparingSet,
    ComparingFrozenSet,
)
_PLUMBING: Final = frozenset(
    {"cell", "property", "classmethod", "staticmethod", "partial", "_tuplegetter"}
)
_DESCRIPTORS: Final = frozenset({"member_descriptor", "getset_descriptor"})


class _Opaque(Exception):
    """It may keep state out of sight, as an iterator, a cache or a generator of chance does."""


def watch_over(*roots: object) -> Snapshots | None:
    """The state of all that the roots can reach, if a change to any of it would show."""
    state = Snapshots()
    return state if _walk(roots, state) else None


def is_data(value: object) -> bool:
    """Whether it holds no code and no iterator, which might run later and in another case."""
    return _walk([value], None)


def is_array(value: object) -> bool:
    return "numpy" in sys.modules and type(value) is sys.modules["numpy"].ndarray


def _walk(roots: Iterable[object], state: Snapshots | None) -> bool:
    seen: dict[int, object] = {}
    waiting = list(roots)
    try:
        while waiting:
            value = waiting.pop()
            if id(value) not in seen and not _is_atom(value):
                seen[id(value)] = value
                waiting += _held_by(value, state)
    except _Opaque:
        return False
    return True


def _is_atom(value: object) -> bool:
    """A named tuple is none, since its class may hold code."""
    return type(value) is Symbolic or (not issubclass(type(value), tuple) and is_constant(value))


def _held_by(value: Anything, state: Snapshots | None) -> Iterable[object]:
    kind = type(value)
    if kind is Choice or kind is Parts:
        return list(value.values if kind is Choice else value.elements)
    if issubclass(kind, LateList) and value.made is not None:
        return [value.made]
    if value is RULED_OUT or (kind is StandIn and valuation_behind(value)):
        return ()  # Under --dominant a bidder has no valuation, and remembers its queries.
    if is_array(value):
        if state is not None:
            state.take_object(value, "")
        return contents_of(value)
    if "numpy" in sys.modules and issubclass(kind, sys.modules["numpy"].number):
        return ()
    is_users = origin_of(home_of(kind)) is Origin.USER and not hasattr(kind, "__next__")
    if kind in _CONTAINERS or kind in _MODELS or is_users:
        if state is not None:
            state.take_object(value, "")
        # What only a model needs for itself is no part of its content.
        return [part for part in contents_of(value) if not _is_of_a_model(part, state, kind)]
    if state is None:
        raise _Opaque
    return _held_by_code(value, state)


def _is_of_a_model(part: Anything, state: Snapshots | None, owner: type) -> bool:
    if type(part) is MethodType:
        return issubclass(type(part.__self__), RewrittenCode)
    is_class = part is owner and (state is None or origin_of(home_of(owner)) is Origin.TRUSTED)
    return is_class or (type(part) is not StandIn and type(part).__name__ == "_Slot")


def _held_by_code(value: Anything, state: Snapshots) -> Iterable[object]:
    kind = type(value)
    if kind is MethodType:
        return [value.__self__] + ([] if type(value.__self__) is StandIn else [value.__func__])
    if kind.__name__ in _PLUMBING:
        state.take_object(value, "")
        return [part for part in contents_of(value) if part is not kind]
    if kind.__name__ in _DESCRIPTORS:
        return ()
    if not (issubclass(kind, type | FunctionType | ModuleType) or is_compiled_function(value)):
        raise _Opaque
    home = home_of(value)
    if origin_of(home) is Origin.TRUSTED:
        package = str(home["__name__"]).lstrip("_").partition(".")[0]
        if package in (*PURE_MODULES, "numpy", "xos_auction") and not objection_to_trusted(value):
            return ()
        raise _Opaque
    if kind is ModuleType or is_compiled_function(value):
        raise _Opaque
    state.take_object(value, "")
    if kind is not FunctionType:
        return contents_of(value)
    names = _globals_of(value.__code__)
    if names is None:
        raise _Opaque

    def named() -> list[object]:
        return [_named_by(name, value.__globals__) for name in names]

    state.take((id(value), "globals"), named, "")
    return [*contents_of(value), *(value.__closure__ or ()), *named()]


def _named_by(name: tuple[str, ...], namespace: Anything) -> object:
    """Of a module, only what follows the dots is reached."""
    value = global_value(name[0], namespace)
    for attribute in name[1:]:
        if type(value) is not ModuleType or attribute not in vars(value):
            break
        value = vars(value)[attribute]
    return value


@lru_cache(maxsize=1024)
def _globals_of(code: CodeType) -> frozenset[tuple[str, ...]] | None:
    """Each with the attributes after it. None if it imports, and so may reach anything."""
    steps = [step for inner in _with_inner(code) for step in operations_of(inner)]
    if any(step.name == "IMPORT_NAME" for step in steps):
        return None
    return frozenset(
        tuple(own.argument for own in (step, *takewhile(_is_attribute, steps[place + 1 :])))
        for place, step in enumerate(steps)
        if step.name.endswith("_GLOBAL")
    )


def _is_attribute(step: Operation) -> bool:
    return step.name == "LOAD_ATTR"


def _with_inner(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in inner_codes(code):
        yield from _with_inner(inner)
