"""The numbers in the reference's source at which its code might start to behave differently."""

import ast
import operator
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Final

import xos_auction

LARGEST_SIZE: Final = 100_000
"""A larger threshold is passed by amounts only."""

_PASSED_ONE_BY_ONE: Final = 200
_LONGEST_SHIFT: Final = 10_000
_FOLDED: Final[Mapping[type, Callable[[int, int], int]]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Pow: lambda base, exponent: int(base ** max(0, min(exponent, _LONGEST_SHIFT))),
    ast.LShift: lambda number, shift: number << max(0, min(shift, _LONGEST_SHIFT)),
}


@cache
def thresholds(*patterns: str) -> tuple[int, ...]:
    """Ascending, from those of the package's files that match a pattern."""
    return tuple(sorted({number for text in _sources(patterns) for number in thresholds_in(text)}))


def catches_errors(*patterns: str) -> bool:
    """Whether that code could go on after a refusal."""
    nodes = (node for text in _sources(patterns) for node in ast.walk(ast.parse(text)))
    return any(isinstance(node, ast.Try | ast.With) for node in nodes)


def _sources(patterns: tuple[str, ...]) -> list[str]:
    package = Path(xos_auction.__file__).parent
    return [file.read_text("utf-8") for pattern in patterns for file in package.glob(pattern)]


def sizes_past(numbers: tuple[int, ...], smallest: int) -> list[int]:
    """For each number, a size that stays past it when some items drop out.

    Large markets are slow, so the largest stands for all above `_PASSED_ONE_BY_ONE`.
    """
    small = {number + number // 4 + 2 for number in numbers if number <= _PASSED_ONE_BY_ONE}
    large = [number + 50 for number in numbers if _PASSED_ONE_BY_ONE < number <= LARGEST_SIZE]
    return [size for size in (*sorted(small), *sorted(large)[-1:]) if size >= smallest]


def thresholds_in(source: str) -> Iterator[int]:
    """A limit, past which the code only refuses, is none: no theorem speaks of such a run."""
    module = ast.parse(source)
    refusals = {inner for node in ast.walk(module) for inner in _refusal_in(node)}
    used = {
        node.id
        for node in ast.walk(module)
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) and node not in refusals
    }
    limits = {node.id for node in refusals if isinstance(node, ast.Name)} - used
    known: dict[str, int] = {}
    for statement in module.body:
        name = _name_given_by(statement)
        if name not in limits:
            nodes = (node for node in ast.walk(statement) if node not in refusals)
            yield from filter(None, (_number(node, known) for node in nodes))
        if name and (number := _number(getattr(statement, "value", None), known)):
            known[name] = number


def _refusal_in(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.If) and isinstance(node.body[0], ast.Raise):
        yield from ast.walk(node.test)
        yield from ast.walk(node.body[0])


def _name_given_by(statement: ast.stmt) -> str | None:
    match statement:
        case ast.AnnAssign(ast.Name(name)) | ast.Assign([ast.Name(name)]):
            return name
    return None


def _number(node: ast.AST | None, known: Mapping[str, int]) -> int | None:
    match node:
        case ast.Constant(int() | float() as number) if 0 < number < float("inf"):
            return int(max(number, 1 / number)) if isinstance(number, float) else int(number)
        case ast.Name(name):
            return known.get(name)
        case ast.BinOp(left, operation, right) if type(operation) in _FOLDED:
            first, second = _number(left, known), _number(right, known)
            return abs(_FOLDED[type(operation)](first, second)) if first and second else None
    return None
