"""Calls and attributes: functions are read from their source, and objects are their fields."""

import ast
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import cached_property, singledispatch
from types import FunctionType, ModuleType
from typing import Final, TypeVar

from xos_proofs.kernel.terms import Term, definition, put
from xos_proofs.kernel.translator import library
from xos_proofs.kernel.translator.expressions import CHANGING, WORLD, Raises, assigned
from xos_proofs.kernel.translator.source import (
    constant,
    field_names,
    is_frozen,
    is_generated,
    syntax_of,
)
from xos_proofs.kernel.translator.statements import Note, Statements
from xos_proofs.kernel.translator.values import (
    NONE,
    UNKNOWN,
    Kind,
    Unsupported,
    Value,
    contents,
    generic,
    holds_owned,
    leaves,
    mapped,
    object_of,
    scalar,
    shape,
    shared,
    storable,
    tuple_of,
)

_DISPATCHER: Final = singledispatch(print).__code__  # type: ignore[attr-defined] # It is a function.
_T = TypeVar("_T")


@dataclass(frozen=True)
class Stub:
    """Stands for code that is not read: (world, *arguments) → (world afterwards, result)."""

    effect: Callable[..., tuple[Value, Value]]


@dataclass(frozen=True, eq=False)
class Interface:
    """All that can be done with a foreign object. A changing method gives the object afterwards."""

    attributes: Mapping[str, Callable[[Term], Value]]
    methods: Mapping[str, Stub]


@dataclass(frozen=True)
class Translator:
    stubs: Mapping[object, Stub]
    """Whoever states a theorem answers for these."""
    unmodelled: frozenset[str]
    """Attributes, such as counters, that may be added to and never looked at."""
    folded: frozenset[object]
    """These functions become definitions, and all others are inlined. That changes no meaning."""
    bodies: dict[object, tuple[Note, ...]] = field(default_factory=dict)

    def translate(
        self, world: Value, callee: Value, *arguments: Value, **keywords: Value
    ) -> tuple[Value, Value, list[Note]]:
        """The world after a call, its result, and notes on the way."""
        frame = _Frame(self, _caller, {WORLD: world}, [])
        try:
            result = frame.call(callee, arguments, keywords)
        except Raises:
            raise Unsupported("a call that always raises") from None
        return frame.names[WORLD], shared(result), frame.notes


def _caller() -> None:
    """The function from which a translation starts."""


class _Frame(Statements):
    def __init__(
        self, translator: Translator, function: object, names: dict[str, Value], notes: list[Note]
    ) -> None:
        if not isinstance(function, FunctionType):
            raise Unsupported("a call of something that is not written in Python")
        super().__init__(function, names, notes)
        self._translator = translator

    def call(
        self, callee: Value, arguments: Sequence[Value], keywords: Mapping[str, Value]
    ) -> Value:
        target = callee.label
        if callee.kind is Kind.EITHER:
            return self.by_type(callee, lambda case: self.call(case, arguments, keywords))
        if callee.kind is Kind.PARTIAL:
            return self.call(callee.parts[0], [*callee.parts[1:], *arguments], keywords)
        if callee.kind is not Kind.CONSTANT or not (callable(target) or isinstance(target, Stub)):
            raise Unsupported("a call of something that is no function")
        if isinstance(stub := self._translator.stubs.get(target, target), Stub):
            self.names[WORLD], result = _builtin(
                stub.effect, [self.names[WORLD], *arguments], keywords
            )
            return result
        if callable(target) and target in (*library.FUNCTIONS, *library.METHODS.values()):
            return _builtin(library.FUNCTIONS.get(target, target), arguments, keywords)
        if isinstance(target, type):
            return self._new(target, arguments, keywords)
        if not isinstance(target, FunctionType):
            raise Unsupported(f"a call of `{getattr(target, '__name__', target)}`")
        before, function = self.names[WORLD], target
        if function.__code__ is _DISPATCHER and arguments and arguments[0].kind is Kind.AMOUNT:
            function = vars(function)["dispatch"](Fraction)
        named = {
            name: shared(value) for name, value in _bound(function, arguments, keywords).items()
        }
        within: tuple[Note, ...] = ()
        if target in self._translator.folded:
            result, within = self._folded(function, named)
        else:
            result = self._inlined(function, named)[0]
        self.notes.append(
            Note(target, (before, self.names[WORLD], result, *named.values()), within)
        )
        return result

    def _inlined(self, function: FunctionType, named: dict[str, Value]) -> tuple[Value, "_Frame"]:
        frame = _Frame(self._translator, function, named | {WORLD: self.names[WORLD]}, self.notes)
        result = frame.block(syntax_of(function).body, is_last=not holds_owned(named.values()))
        self.names[WORLD] = frame.names[WORLD]
        return result, frame

    def _folded(
        self, function: FunctionType, named: dict[str, Value]
    ) -> tuple[Value, tuple[Note, ...]]:
        given = tuple_of(self.names[WORLD], *named.values())
        key = function, shape(given)
        if key not in self._translator.bodies:
            world, *parameters = generic(given).parts
            frame = _Frame(self._translator, function, {WORLD: world}, [])
            result = frame._inlined(function, dict(zip(named, parameters, strict=True)))[0]
            inputs = leaves(tuple_of(world, *parameters))
            outputs = mapped(
                tuple_of(frame.names[WORLD], result),
                lambda leaf: definition(inputs, leaf) if leaf.arguments else leaf,
            )
            whole = Note(function, (world, *outputs.parts, *parameters))
            self._translator.bodies[key] = (*frame.notes, whole)
        world, after, result, *parameters = self._translator.bodies[key][-1].values
        values = dict(zip(leaves(tuple_of(world, *parameters)), leaves(given), strict=True))
        self.names[WORLD] = mapped(after, lambda leaf: put(leaf, values))
        return mapped(result, lambda leaf: put(leaf, values)), self._translator.bodies[key]

    def _new(self, cls: type, arguments: Sequence[Value], keywords: Mapping[str, Value]) -> Value:
        names = field_names(cls)
        maker = cls.__new__ if issubclass(cls, tuple) else inspect.getattr_static(cls, "__init__")
        if not isinstance(maker, FunctionType):
            raise Unsupported(f"the class {cls.__name__} has no plain `__init__`")
        if names is None or not is_generated(maker):
            return self._changed_by_method(maker, object_of(cls, {}), arguments, keywords)
        _, *given = _bound(maker, [NONE, *arguments], keywords).items()
        if [name for name, _ in given] != names:
            raise Unsupported(f"the class {cls.__name__} has fields that are not its arguments")
        made = object_of(cls, {})
        for name, value in given:
            made = self.with_field(made, name, storable(value))
        made = shared(made) if is_frozen(cls) or issubclass(cls, tuple) else made
        if "__post_init__" in maker.__code__.co_names:
            made = shared(made)
            self.call(self.attribute(made, "__post_init__"), [], {})
        return made

    def changed_by(self, owner: Value, method: str, arguments: Sequence[Value]) -> Value:
        if (owner.kind, method) in library.CHANGES:
            return _builtin(library.CHANGES[owner.kind, method], [owner, *arguments], {})
        if isinstance(owner.label, Interface) and method in owner.label.methods:
            stub = Value(Kind.CONSTANT, label=owner.label.methods[method])
            return self.call(stub, [owner, *arguments], {})
        cls, fields = contents(owner)
        function = inspect.getattr_static(cls, method, None)
        if not isinstance(function, FunctionType) or method in fields:
            raise Unsupported(f"`{method}` is no plain method")
        return self._changed_by_method(function, owner, arguments, {})

    def _changed_by_method(
        self,
        method: FunctionType,
        owner: Value,
        arguments: Sequence[Value],
        keywords: Mapping[str, Value],
    ) -> Value:
        named = _bound(method, [owner, *map(shared, arguments)], keywords)
        own_name = next(iter(named))
        if own_name in assigned(syntax_of(method)):
            raise Unsupported(f"`{method.__name__}` assigns to `{own_name}`")
        named = {name: owner if name == own_name else shared(named[name]) for name in named}
        return self._inlined(method, named)[1].names[own_name]

    def attribute(self, owner: Value, name: str) -> Value:
        label = owner.label
        if owner.kind is Kind.EITHER:
            return self.by_type(owner, lambda case: self.attribute(case, name))
        if shape(owner) == shape(NONE) and not hasattr(None, name):
            raise Raises
        if name in CHANGING:
            raise Unsupported(f"`{name}` anywhere but in a call that stands as a statement")
        if (owner.kind, name) in library.ATTRIBUTES:
            return scalar(library.ATTRIBUTES[owner.kind, name](owner.terms[0]))
        if (owner.kind, name) in library.METHODS:
            return _method(library.METHODS[owner.kind, name], owner)
        if isinstance(label, Interface) and name in label.attributes:
            return label.attributes[name](owner.terms[0])
        if isinstance(label, Interface) and name in label.methods:
            return _method(label.methods[name], owner)
        if isinstance(label, type) and issubclass(label, StrEnum) and name in label.__members__:
            return constant(label[name])
        if isinstance(label, ModuleType):
            if not callable(vars(label).get(name)):
                raise Unsupported(f"`{name}` may change in its module; import it by name")
            return constant(vars(label)[name])
        return self._member(owner, name)

    def _member(self, owner: Value, name: str) -> Value:
        cls, fields = contents(owner)
        field_names(cls)  # It refuses hooks, also for an object that a statement has made.
        if self._is_left_out(cls, name):
            return UNKNOWN
        found = inspect.getattr_static(cls, name, None)
        if type(found) is property:
            return self._property(found.fget, owner)
        if name in fields and _is_plain_field(cls, name):
            return fields[name]
        if type(found) is cached_property and is_frozen(cls):
            return self._property(found.func, owner)
        if not isinstance(found, FunctionType):
            raise Unsupported(f"`{name}` is no field, property or method of {cls.__name__}")
        return _method(found, owner)

    def _property(self, getter: object, owner: Value) -> Value:
        world = leaves(self.names[WORLD])
        result = self.call(constant(getter), [owner], {})
        if leaves(self.names[WORLD]) != world or holds_owned([owner]):
            raise Unsupported("a property that asks a query, or belongs to a changing object")
        return shared(result)

    def with_field(self, owner: Value, name: str, value: Value) -> Value:
        cls, fields = contents(owner)
        if not _is_plain_field(cls, name):
            raise Unsupported(f"an assignment to `{name}`, which is no plain field")
        if not self._is_left_out(cls, name):
            return object_of(cls, fields | {name: value})
        value.term(Kind.INT)  # Adding to any other object could run its code.
        return owner

    def _is_left_out(self, cls: type, name: str) -> bool:
        return name in self._translator.unmodelled and not hasattr(cls, name)

    def is_unmodelled(self, target: ast.expr) -> bool:
        if not isinstance(target, ast.Attribute) or target.attr not in self._translator.unmodelled:
            return False
        owner = self.peek(target.value)
        if owner.kind is not Kind.OBJECT or self.attribute(owner, target.attr) is not UNKNOWN:
            raise Unsupported(f"a change to `{target.attr}` of anything but a plain object")
        return True


def _is_plain_field(cls: type, name: str) -> bool:
    descriptor = type(inspect.getattr_static(cls, name, None))
    return issubclass(cls, tuple) or not hasattr(descriptor, "__set__")


def _method(function: object, owner: Value) -> Value:
    return Value(Kind.PARTIAL, parts=(Value(Kind.CONSTANT, label=function), owner))


def _builtin(
    function: Callable[..., _T], arguments: Sequence[Value], keywords: Mapping[str, Value]
) -> _T:
    try:
        return function(*arguments, **keywords)
    except (TypeError, KeyError, IndexError) as error:
        raise Unsupported("a built-in function with these arguments") from error


def _bound(
    function: FunctionType, arguments: Sequence[Value], keywords: Mapping[str, Value]
) -> dict[str, Value]:
    if function.__code__.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS):
        raise Unsupported(f"`{function.__name__}` takes any number of arguments")
    if any("signature" in name or "partial" in name for name in vars(function)):
        raise Unsupported(f"`{function.__name__}` claims other parameters than it has")
    signature = inspect.signature(function, follow_wrapped=False)
    try:
        given = signature.bind(*arguments, **keywords).arguments
    except TypeError:
        raise Unsupported(f"a call of `{function.__name__}` with these arguments") from None
    return {
        name: given[name] if name in given else constant(parameter.default)
        for name, parameter in signature.parameters.items()
    }
