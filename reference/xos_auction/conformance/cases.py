"""A case: one request, and the result that a program must give for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

Document: TypeAlias = Mapping[str, object]
"""A JSON object. A number with a point or an exponent is a `Decimal`."""


@dataclass(frozen=True)
class PortCase:
    id: str
    comment: str
    flags: tuple[str, ...]
    """The rules that it tests. Only vectors have any."""
    request: Document
    result: Document
