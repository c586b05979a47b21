"""Saved progress: a file of JSON lines, a header and then one line for each finished task."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from types import MappingProxyType
from typing import Final

from xos_auction.core.errors import InputError

_FORMAT: Final = "xos-auction progress"
_VERSION: Final = 1
_MAX_HEADER_BYTES: Final = 1000


class Journal:
    """The results saved under one fingerprint, which must cover all that they depend on.

    A journal with another fingerprint is void and starts again. Any other file is left alone.
    """

    def __init__(self, path: str | Path, fingerprint: str) -> None:
        self._path = Path(path)
        self._fingerprint = sha256(fingerprint.encode(errors="surrogatepass")).hexdigest()
        self._done: dict[int, object] = {}
        with self._refusing_on_failure():
            saved = self._saved_fingerprint()
            self.was_void = saved not in (None, self._fingerprint)
            if saved == self._fingerprint:
                self._load()
            else:
                header = {"format": _FORMAT, "version": _VERSION, "fingerprint": self._fingerprint}
                self._path.write_bytes(_line(header))

    def done(self) -> Mapping[int, object]:
        """The results so far by task index, as JSON values."""
        return MappingProxyType(dict(self._done))

    def record(self, index: int, result: object) -> None:
        as_loaded = json.loads(json.dumps(result))
        entry = {"task": index, "result": as_loaded, "check": self._check(index, as_loaded)}
        self._append(_line(entry))
        self._done[index] = as_loaded

    def _saved_fingerprint(self) -> str | None:
        if not self._path.exists():
            return None
        if self._path.is_file():
            with self._path.open("rb") as file:
                first_line = file.readline(_MAX_HEADER_BYTES)
            if not first_line:
                return None
            header = _object_in(first_line)
            if header.get("format") == _FORMAT:
                if header.get("version") != _VERSION:
                    raise InputError(f"{self._path}: a newer xos-auction saved this progress")
                return str(header.get("fingerprint"))
        raise InputError(f"{self._path}: this is not saved progress; name a new file")

    def _load(self) -> None:
        content = self._path.read_bytes()
        for entry in map(_object_in, content.split(b"\n")[1:]):
            index, result = entry.get("task"), entry.get("result")
            if isinstance(index, int) and entry.get("check") == self._check(index, result):
                self._done[index] = result
        # Appending nothing still shows, before any work is done, that the file can be written.
        self._append(b"" if content.endswith(b"\n") else b"\n")

    def _check(self, index: int, result: object) -> str:
        """Tells a sound line from a damaged one, and from one that another run appended."""
        return sha256(_line([self._fingerprint, index, result])).hexdigest()[:16]

    def _append(self, data: bytes) -> None:
        with self._refusing_on_failure(), self._path.open("ab") as file:
            file.write(data)

    @contextmanager
    def _refusing_on_failure(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{self._path}: cannot save progress: {error.strerror}") from None


def _line(value: object) -> bytes:
    return json.dumps(value).encode() + b"\n"


def _object_in(line: bytes) -> Mapping[str, object]:
    with suppress(ValueError, RecursionError):
        value = json.loads(line)
        if isinstance(value, dict):
            return value
    return {}
