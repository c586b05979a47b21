"""Counts and lists in messages."""

from collections.abc import Sequence
from typing import Final

from xos_auction.core.errors import quoted

_MOST_LISTED: Final = 8
_LONGEST_NAME: Final = 60


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..."


def listed(names: Sequence[str]) -> str:
    """All of a few names, or the first of many and how many more."""
    if len(names) <= _MOST_LISTED:
        return ", ".join(map(shortened, names))
    shown = _MOST_LISTED // 2
    return f"{listed(names[:shown])} and {len(names) - shown:,} more"


def above_header(lines: Sequence[str]) -> tuple[str, ...]:
    """The phrase for a title that was left out, if there was one."""
    if not lines:
        return ()
    return (f"{counted(len(lines), 'line')} above the header, from {quoted(lines[0])} on",)


def the(noun: str, names: Sequence[str]) -> str:
    """As in "the columns 'a', 'b'"."""
    return f"the {noun}{'' if len(names) == 1 else 's'} {listed(list(map(quoted, names)))}"
