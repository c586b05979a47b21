"""Naming a lemma, so that a failure says which one, and about which code."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from inspect import unwrap

from xos_proofs.kernel.rules import Unproved
from xos_proofs.kernel.translator.values import Unsupported


class ProofStopped(Exception):
    """There is no proof. That does not show the claim to be false."""

    def __init__(self, lemma: str, reason: str, place: tuple[str, int] | None) -> None:
        super().__init__(lemma, reason, place)
        self.lemma, self.reason, self.place = lemma, reason, place

    def __str__(self) -> str:
        where = f"{self.place[0]}, line {self.place[1]}: " if self.place else ""
        return f'{where}the proof stops at the lemma "{self.lemma}": {self.reason}'


@contextmanager
def lemma(name: str, about: Callable[..., object] | None = None) -> Iterator[None]:
    """A `with` block, or a decorator. The innermost lemma and the innermost place are reported."""
    code = None if about is None else unwrap(about).__code__
    place = None if code is None else (code.co_filename, code.co_firstlineno)
    try:
        yield
    except Unsupported as error:
        reason = f"the code leaves the subset that can be translated: {error}"
        raise ProofStopped(name, reason, error.place or place) from error
    except Unproved as error:
        raise ProofStopped(name, "Z3 does not confirm a step of it", place) from error
    except ProofStopped as stop:
        raise ProofStopped(stop.lemma, stop.reason, stop.place or place) from stop.__cause__
    except Exception as error:  # A script looks for a loop or a call that is not there.
        raise ProofStopped(name, "the code has not the form that it is about", place) from error
