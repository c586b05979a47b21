"""The files that a user's mechanism reads, so that saved progress can be void once one changes."""

import sys
from contextlib import suppress
from functools import cache
from hashlib import sha256
from importlib.util import source_from_cache
from pathlib import Path
from typing import Final

import xos_auction

_NOT_USERS: Final = (
    *map(Path, (sys.prefix, sys.base_prefix, "/dev", "/proc", "/sys")),
    Path(xos_auction.__file__).parent,
    Path(__file__).parent,
)


@cache
def files_read() -> dict[str, str]:
    """From the first call on, each file that this process reads, with its digest at that moment."""
    digests: dict[str, str] = {}

    def on_event(event: str, arguments: tuple[object, ...]) -> None:
        if event != "open" or arguments[1] not in ("r", "rb"):
            return
        if isinstance(name := arguments[0], str | Path):
            with suppress(ValueError):
                name = source_from_cache(name) if str(name).endswith(".pyc") else name
            path = Path(name).absolute()
            if str(path) not in digests and not any(map(path.is_relative_to, _NOT_USERS)):
                digests[str(path)] = ""  # Taking the digest opens the file too.
                digests[str(path)] = digest_of(path)

    sys.addaudithook(on_event)
    return digests


def digest_of(path: Path) -> str:
    with suppress(OSError):
        if path.is_file():
            return sha256(path.read_bytes()).hexdigest()
    return "missing"
