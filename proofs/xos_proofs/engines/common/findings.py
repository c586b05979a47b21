"""What the tasks of a check find."""

from dataclasses import dataclass
from typing import NamedTuple

from msgspec import Struct

from xos_auction import Amount, Bidder, Bundle
from xos_proofs.engines.common.counterexample import Counterexample
from xos_proofs.statements.properties.definition import Property


class Unfit(BaseException):
    """The engine's argument does not cover this code or question. Another engine may."""


class WorkDone(Struct, frozen=True):
    """The work behind a verdict."""

    coin_records: int = 0
    """Those that differ only in coins that cannot matter count as one."""
    paths: int = 0
    replays: int = 0
    lemmas: int = 0
    obligations: int = 0
    branches: frozenset[str] = frozenset()
    decided: frozenset[str] = frozenset()
    """The names of the properties that the work was about."""
    compiled: frozenset[str] = frozenset()
    """The other packages whose compiled code a user's mechanism names."""

    def __add__(self, other: "WorkDone") -> "WorkDone":
        return WorkDone(
            self.coin_records + other.coin_records,
            self.paths + other.paths,
            self.replays + other.replays,
            self.lemmas + other.lemmas,
            self.obligations + other.obligations,
            self.branches | other.branches,
            self.decided | other.decided,
            self.compiled | other.compiled,
        )


def decided(*properties: Property) -> WorkDone:
    return WorkDone(decided=frozenset(entry.name for entry in properties))


class MenuEntry(NamedTuple):
    bundle: Bundle
    payment: Amount
    payment_varies: bool
    """Whether the payment depends on the misreport, so that this one is an example."""
    utility: Amount
    misreport: Bidder


class Menu(NamedTuple):
    """The outcomes that one bidder can reach by lying, under one coin record."""

    bidder: int
    coins: object
    truthful_utility: Amount
    entries: tuple[MenuEntry, ...]


@dataclass(frozen=True)
class Findings:
    tally: WorkDone
    counterexample: Counterexample | None = None
    menus: tuple[Menu, ...] = ()
    unknown: str | None = None
    """Why the task could not be decided."""
    unfit: str | None = None
    """Why the compositional argument does not apply. The plain engine may still decide."""
    script: str | None = None
    files: tuple[tuple[str, str], ...] = ()
    """The user's files that were read, with their digests."""

    @property
    def succeeded(self) -> bool:
        return self.counterexample is None and self.unknown is None and self.unfit is None
