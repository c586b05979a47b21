"""The labelled lines that reports are made of."""

from collections.abc import Iterator, Sequence


def field(label: str, lines: Sequence[str]) -> Iterator[str]:
    for number, line in enumerate(lines):
        yield f"  {label if number == 0 else '':<9} {line}"
