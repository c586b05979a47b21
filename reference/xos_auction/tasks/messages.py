"""What passes between a worker process and its parent."""

import pickle
import traceback
from collections.abc import Callable
from typing import IO, Any, Final, NamedTuple, TypeVar

Task = TypeVar("Task")
Answer = TypeVar("Answer")

_LENGTH_BYTES: Final = 8


class Briefing(NamedTuple):
    """The first message to a worker process. Every later one is a pickled task."""

    function: bytes
    """Pickled, so that it is loaded only once the rest has been applied."""
    max_digits: int
    import_path: list[str] | None = None
    fingerprint: str | None = None
    """If given, the worker refuses to run unless its own code has this fingerprint."""


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES) + message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """The next message, or `EOFError` if the other side is gone."""
    length = int.from_bytes(_read(pipe, _LENGTH_BYTES))
    return _read(pipe, length)


def _read(pipe: IO[bytes], length: int) -> bytes:
    data = pipe.read(length)
    if len(data) < length:
        raise EOFError
    return data


def reply_of(work: Callable[[], object]) -> bytes:
    """What the work returns or raises, for `answer_in`."""
    try:
        return pickle.dumps((work(), None))
    except BaseException as error:
        story = f"In the worker process:\n{traceback.format_exc()}"
        try:
            error.add_note(story)
            reply = pickle.dumps((None, error))
            pickle.loads(reply)  # Many exception classes pickle and then fail to load.
        except Exception:
            return pickle.dumps((None, RuntimeError(story)))
        return reply


def answer_in(reply: bytes) -> Any:  # Any: only the caller knows what its function returns.
    answer, error = pickle.loads(reply)
    if error is not None:
        raise error
    return answer
