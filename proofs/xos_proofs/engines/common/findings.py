"""What the tasks of a check find."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from msgspec import Struct

from xos_auction import Amount, Bidder, Bundle
from xos_proofs.engines.common.counterexample import Counterexample
from xos_proofs.engines.common.deviation import Lottery, draws_of
from xos_proofs.engines.common.question import Question
from xos_proofs.engines.samples.valuations import Suspect
from xos_proofs.engines.samples.written import TYPES
from xos_proofs.statements.properties.definition import Property


class Ground(Struct, frozen=True, order=True):
    """A reason to believe an assumption, which this run has established."""

    assumption: str
    standing: str
    """Such as "proved" or "tested"."""
    about: str = ""
    """The valuation type, if it is about one."""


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
    assumed: frozenset[str] = frozenset()
    """The names of the assumptions that the kernel collected."""
    grounds: frozenset[Ground] = frozenset()

    @property
    def unchecked(self) -> frozenset[str]:
        return self.assumed - {ground.assumption for ground in self.grounds}

    @property
    def assumptions(self) -> list[str]:
        """Each with its grounds, such as "... (proved for xos; tested for coverage)"."""
        lines = []
        for name in sorted(self.assumed, key=lambda name: name.replace("`", "").lower()):
            own = sorted(ground for ground in self.grounds if ground.assumption == name)
            proved = {ground.about for ground in own if ground.standing == "proved"}
            own = [g for g in own if g.standing == "proved" or g.about not in proved]
            parts = []
            for standing, alike in groupby(own, lambda ground: ground.standing):
                names = [ground.about for ground in alike if ground.about]
                types = "each shipped type" if len(names) == len(TYPES) else ", ".join(names)
                parts.append(f"{standing} for {types}" if types else standing)
            lines.append(f"{name} ({'; '.join(parts) or 'not checked'})")
        return lines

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
            self.assumed | other.assumed,
            self.grounds | other.grounds,
        )


def decided(*properties: Property) -> WorkDone:
    return WorkDone(decided=frozenset(entry.name for entry in properties))


def settled_by(coins: object, question: Question) -> WorkDone:
    """What a task that compares runs under these coins is about. No record is counted twice."""
    part = question.part_for(coins)
    is_counted = not isinstance(coins, Lottery) or part.properties == question.properties
    records = len(draws_of(coins)) if is_counted else 0
    return WorkDone(records) + decided(*part.incentives, *part.outcome_properties)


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
    stopped: str | None = None
    """Where a proof for all sizes, or the check of an assumption, failed. A lie may be to blame."""
    suspect: Suspect | None = None
    """The case on which a check failed."""
    script: str | None = None
    scripts: tuple[str, ...] = ()
    """The kernel's obligations, each a script of its own."""
    files: tuple[tuple[str, str], ...] = ()
    """The user's files that were read, with their digests."""

    @property
    def succeeded(self) -> bool:
        return self.counterexample is None and self.unknown is None and self.stopped is None
