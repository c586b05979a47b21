"""Python's operations on pending values. What cannot be merged is settled and done as usual."""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from types import CellType, FunctionType
from typing import Final, TypeAlias

from xos_proofs.engines.guards.bytecode import Anything
from xos_proofs.engines.guards.containers import ComparingDict
from xos_proofs.engines.guards.kept_state import Snapshots, is_constant
from xos_proofs.engines.merging.choices import (
    RULED_OUT,
    Choice,
    Parts,
    has_unknowns,
    is_pending,
    leaves,
    length_of,
    narrowed,
    number_in,
    part,
    settled,
    where,
)
from xos_proofs.engines.merging.conditions import COMPARISONS, Condition, either
from xos_proofs.engines.merging.inertness import is_data, watch_over
from xos_proofs.engines.merging.trials import failure_of, in_every_case
from xos_proofs.symbolic.logic.formula import FALSE, TRUE, all_of, any_of, negation
from xos_proofs.symbolic.path import current_path

Thunk: TypeAlias = Callable[[], Anything]

_YES: Final = Condition(TRUE)
_NO: Final = Condition(FALSE)


def on_values(function: Callable[..., object], *arguments: object, reach: object = None) -> object:
    """`function` is the checker's own, and can change only what its arguments and `reach` hold."""
    if not any(map(is_pending, arguments)):
        return function(*arguments)
    arguments = tuple(map(narrowed, arguments))

    def run() -> object:
        return function(*map(settled, arguments))

    return _merged(run, arguments, reach) if any(map(is_pending, arguments)) else run()


def spread(expression: FunctionType) -> object:
    """An expression that settles the variables it reads, merged over their cases."""
    values = [cell.cell_contents for cell in expression.__closure__ or () if _is_bound(cell)]
    is_open = any(is_pending(value) and is_pending(narrowed(value)) for value in values)
    return _merged(expression, expression) if is_open else expression()


def _merged(run: Thunk, *reach: object) -> object:
    if (state := watch_over(*reach)) is not None:
        result = in_every_case(run, state, is_data)
        if not current_path().decide(failure_of(result)):
            return result
    return run()


def operate(name: str, left: object, right: object) -> object:
    return on_values(getattr(operator, name), left, right)


def item_of(whole: Anything, place: Anything) -> object:
    if is_pending(whole) and type(place) is int:
        length = length_of(whole := narrowed(whole))
        if length is not None and -length <= place < length:
            return part(whole, place)
    return on_values(operator.getitem, whole, place)


def unpacked(whole: object, count: int) -> object:
    """For `a, b = whole`."""
    if is_pending(whole) and length_of(whole) is None:
        whole = on_values(tuple, whole)
    if is_pending(whole) and length_of(whole) == count:
        return [part(whole, place) for place in range(count)]
    return settled(whole)


def truth(value: Anything) -> Condition:
    if type(value) is Choice and all(map(is_constant, leaves(value))):
        return Condition(where(value, lambda leaf: leaf is not RULED_OUT and bool(leaf)))
    if type(value) is Choice and type(plain := on_values(bool, value)) is Choice:
        return truth(plain)
    return _YES if settled(value) else _NO


def compare(name: str, left: object, right: object) -> Condition:
    """`name` is that of a function in `operator`."""
    if has_unknowns(left) or has_unknowns(right):
        one, other = number_in(left), number_in(right)
        if one is not None and other is not None:
            return Condition(COMPARISONS[name](one, other), (one, other))
    if name in ("gt", "ge", "lt", "le") and length_of(left) and length_of(right):
        heads = part(left, 0), part(right, 0)
        if all(number_in(head) is not None for head in heads):

            def rests() -> Condition:
                return compare(name, part(left, slice(1, None)), part(right, slice(1, None)))

            tied = both(compare("eq", *heads), rests, reach=(left, right))
            ahead = compare(f"{name[0]}t", *heads)
            sides = ahead.sides if _known(ahead) is None else tied.sides
            return Condition(any_of([ahead.formula, tied.formula]), sides)
    return truth(operate(name, left, right))


def both(first: Condition, second: Thunk, reach: object = None) -> Condition:
    """`first and second()`. `second` is the user's code, unless `reach` is all it can change."""
    if _known(first) is None and (state := watch_over(second if reach is None else reach)):
        result = in_every_case(second, state, lambda _: True)
        if not current_path().decide(failure_of(result, first.formula)):
            holds = where(result, lambda leaf: leaf is not RULED_OUT and leaf.formula)
            return Condition(all_of([first.formula, holds]), first.sides)
    condition: Condition = second() if current_path().decide(first.formula) else _NO
    return condition


def one_of(first: Condition, second: Thunk) -> Condition:
    """`first or second()`."""
    return both(first.negated(), lambda: second().negated(), second).negated()


def conditional(condition: Condition, then: Thunk, otherwise: Thunk) -> object:
    """`then() if condition else otherwise()`."""
    state = watch_over(then, otherwise) if _known(condition) is None else None
    if state and (arms := _arms(condition, then, otherwise, state, is_data)):
        return either(condition, *arms)
    return then() if current_path().decide(condition.formula) else otherwise()


def can_keep(whole: Anything, place: object) -> bool:
    """Whether `whole[place] = whole[place]` would do nothing at all."""
    whole = narrowed(whole)
    if type(whole) is list:
        return type(place) is int and 0 <= place < len(whole)
    return type(whole) in (dict, ComparingDict) and type(place) in (int, str) and _has(whole, place)


def _has(whole: Anything, key: object) -> bool:
    """Looking among unknown keys would fork."""
    return all(map(is_constant, whole)) and key in whole


def picked(condition: Condition, then: object, otherwise: object) -> object:
    """The same for values at hand."""
    known = _known(condition)
    return either(condition, then, otherwise) if known is None else then if known else otherwise


def branch(
    condition: Condition,
    then: Thunk,
    otherwise: Thunk,
    targets: FunctionType,
    only_moves: bool,
) -> None:
    """An `if` statement that assigns to the variables which `targets` closes over, and no more.

    With `only_moves`, its branches do nothing but copy variables and constants.
    """
    cells = targets.__closure__ or ()
    if _known(condition) is None and (
        state := Snapshots() if only_moves else watch_over(then, otherwise)
    ):
        runs = (partial(_assigned_by, body, cells) for body in (then, otherwise))
        may_keep = (lambda _: True) if only_moves else is_data
        if arms := _arms(condition, next(runs), next(runs), state, may_keep):
            for place, cell in enumerate(cells):
                cell.cell_contents = either(condition, *(part(arm, place) for arm in arms))
            return
    (then if current_path().decide(condition.formula) else otherwise)()


def _assigned_by(body: Thunk, cells: Sequence[CellType]) -> Parts:
    """The variables are left as they were. One that ends up with no value fails the trial."""
    before = {place: cell.cell_contents for place, cell in enumerate(cells) if _is_bound(cell)}
    try:
        body()
        return Parts(tuple(cell.cell_contents for cell in cells))
    finally:
        for place, cell in enumerate(cells):
            cell.cell_contents = before.get(place)
            if place not in before:
                del cell.cell_contents


def _arms(
    condition: Condition,
    then: Thunk,
    otherwise: Thunk,
    state: Snapshots,
    may_keep: Callable[[object], bool],
) -> tuple[object, object] | None:
    """What each gives; None if the one that really runs fails its trial."""
    one, other = (in_every_case(run, state, may_keep) for run in (then, otherwise))
    if one is RULED_OUT or other is RULED_OUT:
        return None
    formula = condition.formula
    fails = any_of([failure_of(one, formula), failure_of(other, negation(formula))])
    return None if current_path().decide(fails) else (one, other)


def _known(condition: Condition) -> bool | None:
    return current_path().truth_of(condition.formula)


def _is_bound(cell: CellType) -> bool:
    with suppress(ValueError):
        _ = cell.cell_contents
        return True
    return False
