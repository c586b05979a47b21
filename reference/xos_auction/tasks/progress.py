"""How long work tells a caller that it is getting on."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TypeAlias

Progress: TypeAlias = Callable[[str, int], AbstractContextManager[Callable[[], None]]]
"""(description, number of tasks) → a context that yields what to call after each task."""


@contextmanager
def no_progress(description: str, total: int) -> Iterator[Callable[[], None]]:
    yield lambda: None
