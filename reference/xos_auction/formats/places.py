"""Saying where in a file a refusal arose."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from xos_auction.core.errors import InputError, quoted

_MOST_CANDIDATES = 2_000


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place in front of the message of any refusal raised inside."""
    try:
        yield
    except InputError as error:
        raise placed(place, error) from None


def placed(place: str, error: InputError) -> InputError:
    return type(error)(f"{place}: {error}")


def suggestion(word: object, known: Collection[str]) -> str:
    """The end of a message that names the nearest known word; empty if none is near."""
    from difflib import get_close_matches

    if not isinstance(word, str) or len(word) > 100 or len(known) > _MOST_CANDIDATES:
        return ""
    by_lower_case = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower(), by_lower_case, n=1)
    return f"; did you mean {quoted(by_lower_case[nearest[0]])}?" if nearest else ""
