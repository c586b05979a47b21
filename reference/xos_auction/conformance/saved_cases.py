"""Cases on disk, as the lines that the program was sent."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import mkdtemp

from xos_auction.conformance.cases import PortCase
from xos_auction.conformance.protocol import answer, from_line, to_line
from xos_auction.conformance.random_cases import SEED_BOUND
from xos_auction.core.errors import InputError
from xos_auction.formats.output import write_whole
from xos_auction.formats.places import at
from xos_auction.formats.text import read_text, source_name


def save_cases(cases: Sequence[PortCase], folder: Path | None) -> dict[str, Path]:
    """Each case's file, by id. With no folder they go to a new temporary one."""
    if not cases:
        return {}
    try:
        folder = folder or Path(mkdtemp(prefix="xos-conform-"))
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder or 'temporary folder'}: cannot make it: {error.strerror}"
        ) from None
    paths = {case.id: folder / f"{case.id}.jsonl" for case in cases}
    for case in cases:
        write_whole(paths[case.id], to_line(case.request) + "\n")
    return paths


def read_cases(path: Path, vectors: Sequence[PortCase]) -> list[PortCase]:
    """A case for each request line. One that is a vector gets its id and flags back."""
    known = {to_line(vector.request): vector for vector in vectors}
    cases = []
    for number, line in enumerate(read_text(path).split("\n"), start=1):
        if line.strip():
            source = f"{source_name(path)}, line {number}"
            request = from_line(line.encode(), source)
            with at(source):
                case = PortCase(f"line-{number}", f"From {source}.", (), request, answer(request))
                if isinstance(seed := request.get("seed"), int) and seed >= SEED_BOUND:
                    raise InputError("seed: the protocol keeps seeds below 2^53; give the coins")
            cases.append(known.get(to_line(request), case))
    if not cases:
        raise InputError(f"{source_name(path)}: there is no case in it")
    return cases
