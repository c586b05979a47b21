"""Write the vectors and schemas into the package, or into the folder given."""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Final

from authoring import demand, seeds, sizes, spelling, steps
from authoring.notation import Draft
from authoring.rules import RULES
from authoring.schemas import schema_document
from xos_auction.conformance.protocol import answer, to_line
from xos_auction.conformance.published import VECTORS_FILE, Schema
from xos_auction.conformance.random_cases import random_request
from xos_auction.formats.output import write_whole

_SHIPPED: Final = Path(__file__).parents[1] / "reference/xos_auction/conformance/data"

VECTORS_VERSION: Final = 1
"""Goes up when vectors are added. One that is released keeps its id, request and result."""


def _drafts() -> Iterator[Draft]:
    for module in (steps, demand, sizes, seeds, spelling):
        yield from module.drafts()
    for number in range(40):
        yield Draft("mixed", "A random market.", random_request(0, number))


def _vector_lines() -> Iterator[str]:
    numbers: Counter[str] = Counter()
    for draft in _drafts():
        flags = draft.flags.split()
        numbers[flags[0]] += 1
        yield to_line(
            {
                "id": f"{flags[0]}-{numbers[flags[0]]:02}",
                "comment": draft.comment,
                "flags": flags,
                "request": draft.request,
                "result": answer(draft.request),
            }
        )


def _vectors_text() -> str:
    """One rule or vector a line, so that `grep` finds it whole."""
    rules = ",\n".join(
        f"{to_line(flag)}: {to_line({'section': section, 'text': text})}"
        for flag, (section, text) in RULES.items()
    )
    vectors = ",\n".join(_vector_lines())
    head = f'"version": {VECTORS_VERSION},\n"rules": {{\n{rules}\n}}'
    return f'{{{head},\n"vectors": [\n{vectors}\n]}}\n'


def _write_all(folder: Path) -> None:
    write_whole(folder / VECTORS_FILE, _vectors_text())
    for schema in Schema:
        write_whole(folder / schema.file_name, json.dumps(schema_document(schema), indent=2) + "\n")


if __name__ == "__main__":
    _write_all(Path(sys.argv[1]) if len(sys.argv) > 1 else _SHIPPED)
