"""A digest of the code that answers tasks, to tell when answers can be mixed."""

from hashlib import sha256
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Final

_PACKAGES: Final = ("xos_auction", "xos_proofs")


def code_fingerprint() -> str:
    """Changes with any source file of the installed xos-auction, and with the version of Z3."""
    digest = sha256(version("z3-solver").encode())
    for package in _PACKAGES:
        spec = find_spec(package)
        for folder in (spec and spec.submodule_search_locations) or ():
            files = {
                file.relative_to(folder).as_posix(): file for file in Path(folder).rglob("*.py")
            }
            for name, file in sorted(files.items()):
                source = file.read_bytes().replace(b"\r\n", b"\n")
                digest.update(f"{package}/{name}\0".encode() + sha256(source).digest())
    return digest.hexdigest()
