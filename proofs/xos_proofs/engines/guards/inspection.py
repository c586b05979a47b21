"""Holding code, and all that it names, against the list of what a mechanism may use."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from inspect import CO_OPTIMIZED
from itertools import pairwise
from pathlib import PurePath
from types import CellType, CodeType, FrameType, FunctionType, ModuleType
from typing import Final, TypeAlias

from xos_proofs.engines.guards import kept_state, permitted
from xos_proofs.engines.guards.bytecode import (
    UNSEEN,
    Anything,
    Operation,
    global_value,
    inner_codes,
    operands,
    operations_of,
)
from xos_proofs.engines.guards.drawn_at_load import names_drawn_at_load, source_of
from xos_proofs.engines.guards.floats import doubts
from xos_proofs.engines.guards.kept_state import Snapshots
from xos_proofs.engines.guards.permitted import Doubt, Objection, Origin, home_of, origin_of
from xos_proofs.engines.guards.rewriting import rewriter_of
from xos_proofs.engines.guards.set_order import SetWatch, follows_a_new_set

Namespace: TypeAlias = Mapping[str, Anything]
Test: TypeAlias = Objection | Callable[[FrameType], Sequence[Objection]]
"""What stands against an instruction, or a way to find that out when it runs."""

_OWN_OBJECTS: Final = ("self", "other", "cls")
_READ_IN_ORDER: Final = ("UNPACK_", "LIST_EXTEND", "CALL_FUNCTION_EX", "GET_YIELD_FROM_ITER")
"""The models follow a real set into loops and calls, but not into these."""


@dataclass
class InspectedCode:
    code: CodeType
    operations: list[Operation]
    tests: dict[int, list[Test]] = field(default_factory=dict)
    """By offset. An instruction that never runs does no harm."""
    is_cached: bool = False
    """Whether a cache keeps what it returns for later runs."""


def place_in(code: CodeType, line: int) -> str:
    return f"{PurePath(code.co_filename).name}, line {line}"


def is_trusted(code: CodeType, namespace: Namespace) -> bool:
    is_of_a_dataclass = code.co_qualname.startswith("__create_fn__.")
    return is_of_a_dataclass or origin_of(namespace) is Origin.TRUSTED


class Inspection:
    """A user's code is inspected before anything runs; another package's when it is called."""

    def __init__(self, own: Namespace, source: str | None, floats_as_reals: bool) -> None:
        """`own` is the module of the mechanism, and `source` its text if no file need hold it."""
        self._own, self.source = own, source
        self.floats_as_reals = floats_as_reals
        self._drawn: dict[int, set[str]] = {}
        self.codes: dict[int, InspectedCode] = {}
        self.state = Snapshots()
        self.caches: dict[int, Callable[[], object]] = {}
        """For each cache, the way to empty it."""
        self.compiled: set[str] = set()
        """The other packages whose compiled code is named."""
        self.has_put_off_code = False
        self._functions: dict[int, FunctionType] = {}
        self._with_globals: set[int] = set()
        self._copied: set[tuple[int, int]] = set()

    def objections_to(
        self, root: object, label: str, state: Snapshots | None = None
    ) -> list[Objection]:
        """For an object and all that it holds. Their state is noted under the label."""
        objections: list[Objection] = []

        def enter(value: object) -> bool:
            if objection := self._objection_to(value):
                objections.append(objection)
                return False
            if value is not root and kept_state.has_unstable_order(value):
                objections.append(permitted.SET_ORDER)
            if not kept_state.has_contents(value):
                return False
            (state or self.state).take_object(value, label)
            self._note_code_in(value, label, objections)
            return True

        kept_state.reachable_from(root, enter)
        return objections

    def add_code(self, code: CodeType, namespace: Namespace) -> InspectedCode:
        if id(code) not in self._with_globals:
            self._add(code, namespace, {}, frozenset())
        return self.codes[id(code)]

    def add_copy(self, function: FunctionType, code: CodeType) -> None:
        """A rewritten copy reads the function's closure, and so gets the same tests for it."""
        key = id(function), id(code)
        if id(function) in self._functions and function.__closure__ and key not in self._copied:
            self._copied.add(key)
            self._add(code, function.__globals__, _cells_of(function), frozenset())

    def methods(self) -> list[FunctionType]:
        """Those of the user's classes that may be rewritten."""
        return [
            function
            for function in self._functions.values()
            if function.__code__.co_qualname.rpartition(".")[0].rpartition(".")[2].isidentifier()
            and function.__name__ not in ("__hash__", "__repr__")
            and self._is_users(function.__globals__)
            and not self._inspected(function.__code__).is_cached
        ]

    def _objection_to(self, value: object) -> Objection | None:
        if self.floats_as_reals and (objection := doubts.objection_to_value(value)):
            return objection
        home = home_of(value)
        if origin_of(home) is Origin.TRUSTED:
            return permitted.objection_to_trusted(value)
        if permitted.is_compiled(value):
            self.compiled.add(str(home["__name__"]).partition(".")[0])
        return None

    def _note_code_in(self, value: Anything, label: str, objections: list[Objection]) -> None:
        if kept_state.is_cache(value):
            self._note_cache(id(value), value.cache_clear, value.__wrapped__)
        for name, member in kept_state.cached_properties(value).items():
            self._note_cache(
                id(value) + id(member), partial(value.__dict__.pop, name, None), member.func
            )
        if not isinstance(value, FunctionType) or origin_of(value.__globals__) is Origin.TRUSTED:
            return
        cells = _cells_of(value)
        if is_trusted(value.__code__, value.__globals__):  # It may call a field's default factory.
            factories = (cells[name] for name in cells if "dflt" in name)
            objections += [o for cell in factories for o in self.objections_to(cell, label)]
        elif id(value) not in self._functions:
            self._functions[id(value)] = value
            if cells or self._is_users(value.__globals__):
                self._add(value.__code__, value.__globals__, cells, frozenset())
            else:
                self.has_put_off_code = True

    def _is_users(self, namespace: Namespace) -> bool:
        one, other = (str(n.get("__name__")).partition(".")[0] for n in (namespace, self._own))
        origin = origin_of(namespace)
        return origin is Origin.USER or (origin is Origin.INSTALLED and one == other)

    def _was_drawn(self, name: str, namespace: Namespace) -> bool:
        if id(namespace) not in self._drawn:
            source = self.source if namespace is self._own else None
            if source is None and self._is_users(namespace):
                source = source_of(namespace)
            self._drawn[id(namespace)] = names_drawn_at_load(source or "", namespace)
        return name in self._drawn[id(namespace)]

    def _note_cache(self, key: int, empty: Callable[[], object], function: object) -> None:
        self.caches[key] = empty
        while function is not None:
            if isinstance(function, FunctionType):
                self._inspected(function.__code__).is_cached = True
            function = getattr(function, "__wrapped__", None)

    def _inspected(self, code: CodeType) -> InspectedCode:
        if id(code) not in self.codes:
            self.codes[id(code)] = InspectedCode(code, operations_of(code))
        return self.codes[id(code)]

    def _add(
        self, code: CodeType, namespace: Namespace, cells: Namespace, imported: frozenset[str]
    ) -> None:
        """Each closure of one code adds the tests for its own cells."""
        is_new = id(code) not in self._with_globals
        self._with_globals.add(id(code))
        inspected = self._inspected(code)
        operations = inspected.operations
        imported |= _imported_names(operations)
        for index, operation in enumerate(operations):
            tests = list(self._cell_tests(inspected, index, cells))
            if is_new:
                tests += self._tests(inspected, index, namespace, imported)
            for offset in operation.offsets if tests else ():
                inspected.tests.setdefault(offset, []).extend(tests)
        for inner in inner_codes(code):
            passed_on = {name: cells[name] for name in inner.co_freevars if name in cells}
            self._add(inner, namespace, passed_on, imported & {*inner.co_freevars})

    def _cell_tests(self, inspected: InspectedCode, index: int, cells: Namespace) -> Iterator[Test]:
        name, argument, *_ = inspected.operations[index]
        if name in ("LOAD_FAST", "STORE_FAST") and argument in cells:
            cell = cells[argument]
            self.state.take_object(cell, _label(inspected, index))
            with suppress(ValueError):  # The cell is still empty.
                yield from self._objections_at(inspected, index, cell.cell_contents)

    def _tests(
        self, inspected: InspectedCode, index: int, namespace: Namespace, imported: frozenset[str]
    ) -> Iterator[Test]:
        operations = inspected.operations
        name, argument, *_ = operations[index]
        if name in ("LOAD_GLOBAL", "STORE_GLOBAL", "DELETE_GLOBAL"):
            self._note_binding(namespace, argument, _label(inspected, index))
            if name == "LOAD_GLOBAL" and self._was_drawn(argument, namespace):
                yield permitted.DRAWN_AT_LOAD
            elif name == "LOAD_GLOBAL":
                yield from self._objections_at(inspected, index, global_value(argument, namespace))
        elif name == "LOAD_FAST" and argument in imported:
            yield lambda frame: self._objections_at(inspected, index, frame.f_locals.get(argument))
        elif name == "IS_OP" and not _has_constant_operand(operations, index):
            yield partial(_identity_test, operations, index)
        elif name == "LOAD_CONST" and kept_state.has_unstable_order(argument):
            yield from _order_objections(operations, index)
        elif name in ("LOAD_ATTR", "LOAD_CONST") and inspected.code.co_flags & CO_OPTIMIZED:
            objection = permitted.objection_to_attribute(argument)
            if objection and operations[index - 1].argument not in _OWN_OBJECTS:
                yield partial(_look_test, objection, operations, index)
        if follows_a_new_set(operations, index) and not _follows_its_sets(inspected.code):
            yield SetWatch()
        if self.floats_as_reals and (objection := doubts.objection_to_operation(operations, index)):
            yield objection
        if operations[index - 1].name == "PUSH_EXC_INFO" and (
            rewriter := rewriter_of(inspected.code)
        ):
            yield rewriter.objections_to_handler

    def _objections_at(
        self, inspected: InspectedCode, index: int, value: object
    ) -> list[Objection]:
        """For a name and what follows it, as in `numpy.random.rand`."""
        operations, label = inspected.operations, _label(inspected, index)
        is_handed_over = operations[index - 1].argument in ("setattr", "delattr", "vars")
        while isinstance(value, ModuleType) and operations[index + 1].name == "LOAD_ATTR":
            index += 1
            module, name = value, operations[index].argument
            self._note_binding(vars(module), name, label)
            value = getattr(module, name, UNSEEN)
            if self._was_drawn(name, vars(module)):
                return [permitted.DRAWN_AT_LOAD]
            if module.__name__ == "sys" and type(value) in (list, dict):
                return self.objections_to(module, label)
        is_shared = isinstance(value, ModuleType | type | FunctionType)
        is_changed = (
            is_handed_over
            or operations[index + 1].name == "STORE_ATTR"
            or (operations[index + 1].name == "COPY" and operations[index + 2].name == "LOAD_ATTR")
        )
        if is_shared and is_changed and origin_of(home_of(value)) is Origin.TRUSTED:
            return [permitted.CHANGED_LIBRARY]
        if (value is str or value is repr) and _is_a_sort_key(operations, index):
            return [permitted.TEXT_ORDER]
        if _is_unset_array(operations, index, value):
            return [permitted.FRESH_MEMORY]
        if _is_harmless_use(inspected, index, value):
            return []
        is_unordered = kept_state.has_unstable_order(value)
        return [
            *(_order_objections(operations, index) if is_unordered else ()),
            *self.objections_to(value, label),
        ]

    def _note_binding(self, namespace: Namespace, name: str, label: str) -> None:
        if origin_of(namespace) is not Origin.TRUSTED:
            self.state.take((id(namespace), name), lambda: [namespace.get(name, UNSEEN)], label)


def _cells_of(function: FunctionType) -> dict[str, CellType]:
    return dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))


def _follows_its_sets(code: CodeType) -> bool:
    rewriter = rewriter_of(code)
    return rewriter is not None and permitted.SET_ORDER.doubt in rewriter.settles


def _label(inspected: InspectedCode, index: int) -> str:
    operation = inspected.operations[index]
    return f"{place_in(inspected.code, operation.line)}: `{operation.argument}`"


def _imported_names(operations: Sequence[Operation]) -> frozenset[str]:
    return frozenset(
        after.argument
        for before, after in pairwise(operations)
        if before.name in ("IMPORT_NAME", "IMPORT_FROM") and after.name == "STORE_FAST"
    )


def _has_constant_operand(operations: Sequence[Operation], index: int) -> bool:
    """No constant in bytecode is an amount, and only a set after `in` is a frozenset."""
    is_constant = operations[index - 1].name in ("LOAD_CONST", "LOAD_COMMON_CONSTANT")
    return is_constant and not operations[index].is_jump_target


def _identity_test(
    operations: Sequence[Operation], index: int, frame: FrameType
) -> list[Objection]:
    for _, value in zip(range(2), operands(operations, index, frame), strict=False):
        if value is not UNSEEN and not issubclass(type(value), Fraction | frozenset):
            return []
    return [permitted.IDENTITY]


def _look_test(
    objection: Objection, operations: Sequence[Operation], index: int, frame: FrameType
) -> list[Objection]:
    """The class of one of the user's own objects tells nothing."""
    is_look = objection.doubt is Doubt.OBSERVATION and operations[index].name == "LOAD_ATTR"
    owner = next(operands(operations, index, frame), UNSEEN) if is_look else UNSEEN
    return [objection] if origin_of(home_of(owner)) is Origin.TRUSTED else []


def _order_objections(operations: Sequence[Operation], index: int) -> list[Objection]:
    if operations[index + 1].name == "CONTAINS_OP":
        return []
    if operations[index + 1].name.startswith(_READ_IN_ORDER):
        return [permitted.SET_ORDER._replace(doubt=Doubt.HIDDEN_INPUT)]
    return [permitted.SET_ORDER]


def _names_on_the_line(operations: Sequence[Operation], index: int) -> list[object]:
    return [other.argument for other in operations if other.line == operations[index].line]


def _is_a_sort_key(operations: Sequence[Operation], index: int) -> bool:
    names = _names_on_the_line(operations, index)
    is_sorting = any(name in ("sort", "sorted", "min", "max") for name in names)
    return is_sorting and operations[index + 1].name in ("CALL", "LOAD_CONST")


def _is_unset_array(operations: Sequence[Operation], index: int, value: object) -> bool:
    if not (isinstance(value, type) and (value.__module__, value.__name__) == ("numpy", "ndarray")):
        return False
    is_called = any(o.name == "CALL" and o.line == operations[index].line for o in operations)
    names = _names_on_the_line(operations, index)
    return is_called and "isinstance" not in names and "type" not in names


def _is_harmless_use(inspected: InspectedCode, index: int, value: object) -> bool:
    operations = inspected.operations
    if value is hash:
        return inspected.code.co_name == "__hash__"
    if value is type:
        return operations[index + 1].argument in _OWN_OBJECTS
    if operations[index].argument == "empty":  # An array of objects starts out as None.
        return "object" in _names_on_the_line(operations, index)
    return value is UNSEEN
