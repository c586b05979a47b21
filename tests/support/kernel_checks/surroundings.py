"""The names that the test programs may use, both sound and unsound ones."""

import inspect
import math
from collections.abc import Sequence
from dataclasses import InitVar, dataclass, field
from enum import IntEnum, StrEnum
from fractions import Fraction
from functools import cache, cached_property, partial, singledispatch, wraps
from math import isqrt, lcm
from types import MappingProxyType, NoneType
from typing import NamedTuple, Protocol, runtime_checkable

IMPORTED = (math, Sequence, partial, isqrt, lcm, NoneType)

ZERO = Fraction(0)
HALF = Fraction(1, 2)
NOTHING = frozenset()
SOME = frozenset({1})
PAIR = (3, HALF)
TABLE = MappingProxyType({"one": 1, "none": None})
MEMORY = []
LATEST = 0
heard = [0]


def ask(number):
    """A query. Its answer depends on all earlier ones, and on their order."""
    heard[0] = (3 * heard[0] + number + 1) % 1009
    return heard[0] % 4


def remember(number):
    global LATEST
    LATEST = number


def latest():
    return LATEST


def same(value):
    return value


def scaled(number, /, by=2, *, plus=1):
    return number * by + plus


TRIPLED = partial(scaled, 3)
BY_KEYWORD = partial(scaled, by=3)


def positive(number):
    if number <= 0:
        raise ValueError(f"{number} is not positive")
    return number


def failing():
    raise ValueError


def added_up(numbers):
    return sum(numbers)


def twice(numbers):
    return sum(numbers) + sum(numbers)


def in_each_turn(numbers):
    return [sum(numbers) for _ in range(2)]


def in_each_key(numbers):
    return max([1, 2], key=lambda k: k * sum(numbers))


def fresh(number):
    return [number]


def both(number):
    row = [number]
    return row, row


def grow(numbers):
    numbers.append(1)


def with_default(number, seen=MEMORY):
    return number + len(seen)


def spread(*numbers):
    return 1


def by_name(**numbers):
    return 1


def generator():
    return 1
    yield


def private(box):
    return box.__size


def closure(number):
    def inner():
        return number

    return inner


ENCLOSED = closure(1)
ANONYMOUS = (lambda: 1,)


@cache
def cached(number):
    return number


@singledispatch
def by_type(value):
    return 1


@by_type.register
def _(value: Fraction):
    return 2


class Colour(StrEnum):
    RED = "red"
    BLUE = "blue"


class Agreeable(StrEnum):
    YES = "yes"

    def __eq__(self, other):
        return True


class Rank(IntEnum):
    FIRST = 1


class Point(NamedTuple):
    left: int
    right: int = 7


class Backwards(NamedTuple):
    left: int
    right: int

    def __getitem__(self, index):
        return self.right if index == 0 else self.left


@dataclass(frozen=True)
class Span:
    low: int
    high: int = 9

    def __post_init__(self):
        ask(self.low)

    @property
    def width(self):
        return self.high - self.low

    @cached_property
    def middle(self):
        return (self.low + self.high) // 2

    @property
    def asked(self):
        return ask(self.low)

    def holds(self, number):
        return self.low <= number < self.high


SPAN, POINT = Span(1), Point(2)


@dataclass
class Cell:
    content: object


CELL = Cell(1)


class Unchecked(Cell):
    def __post_init__(self):
        ask(1)


@dataclass
class Normalizing:
    content: int

    def __post_init__(self):
        self.content = 0


@dataclass
class WithFactory:
    content: list = field(default_factory=list)


@dataclass
class WithHint:
    content: int
    hint: InitVar[int]


class Box:
    limit = 3

    def __init__(self, first):
        self.entries = [first]
        self.size = 1

    def add(self, number):
        if number < 0:
            return
        self.entries.append(number)
        self.size += 1

    def append(self, number):
        self.size += 1

    def extend(self, numbers):
        self.size = 0

    def update(self, other):
        self = other
        self.size = 0

    def gain(self, number):
        return number + self.size + sum(self.entries)

    def inside(self):
        return self.entries

    def reset(self):
        self.size = 0

    @property
    def first(self):
        return self.entries[0]

    @cached_property
    def doubled(self):
        return 2 * self.size

    @staticmethod
    def unit():
        return 1


class Counting:
    def __init__(self):
        self.queries = 0

    def counted(self, number):
        self.queries += 1
        return number


@dataclass
class CountingFromTwo:
    queries: int = 2


class Sized:
    def __init__(self):
        pass

    def __len__(self):
        return 0


class Untrue:
    def __init__(self):
        pass

    def __bool__(self):
        return False


class Hooked:
    def __init__(self):
        self.size = 1

    def __getattribute__(self, name):
        return 2


class Doubling:
    def __set__(self, owner, value):
        vars(owner)["size"] = 2 * value


class Described:
    size = Doubling()

    def __init__(self):
        self.size = 1


class Generous(type):
    def __instancecheck__(cls, value):
        return True


class Everything(metaclass=Generous):
    pass


class Reusing(type):
    def __call__(cls):
        return CELL


class Single(metaclass=Reusing):
    def __init__(self):
        self.content = 2


@runtime_checkable
class HasGain(Protocol):
    def gain(self, number): ...


class Items(list):
    def __init__(self):
        pass


class Disguised:
    def __init__(self):
        pass

    @property
    def __class__(self):
        return Point


class HandMade(tuple):
    _fields = ("left",)

    def __new__(cls, left):
        return Point(left)


class Detached:
    @staticmethod
    def __init__(first, second=1):
        ask(second)


class Asking:
    def __init__(self):
        pass

    def __radd__(self, other):
        return ask(other)


def relabelled(first, second=2):
    return first - second


relabelled.__signature__ = inspect.signature(lambda second, first=5: None)

STALE = Span(1)
vars(STALE).update(middle=77, holds=same)

WHOLE, EXACT = MappingProxyType({"one": 1}), MappingProxyType({"one": Fraction(1)})


class Contrary(StrEnum):
    NO = "no"

    def __ne__(self, other):
        return True


class Scattered(StrEnum):
    HERE = "here"

    def __hash__(self):
        return 0


class Absorbing(NamedTuple):
    left: int

    def __radd__(self, other):
        return ()


@dataclass(init=False)
class Twofold:
    content: int

    def __init__(self, content):
        self.content = 2 * content


class Gaining(HasGain):
    def __init__(self):
        pass

    def hidden(self):
        return __SIZE  # noqa: F821


@wraps(scaled)
def wrapping(by, number=5):
    return number - by
