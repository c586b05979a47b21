"""What a check is asked, and the coin records that this covers."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice
from typing import Final

from xos_auction import Amount, Coins, InputError, Instance, LimitError
from xos_auction.formats.json.coins import coins_to_document
from xos_auction.mechanisms.randomized import dobzinski_coins
from xos_proofs.engines.common.named_run import Names
from xos_proofs.engines.common.subject import Subject
from xos_proofs.statements.classes.definition import ValuationClass
from xos_proofs.statements.classes.monotone import MONOTONE
from xos_proofs.statements.properties.definition import OutcomeProperty, Property
from xos_proofs.statements.properties.incentives import DOMINANT
from xos_proofs.statements.properties.table import standard_properties
from xos_proofs.symbolic.explore import MAX_PATHS

MAX_PLAIN_ITEMS: Final = 8
MAX_PROOF_BIDDERS: Final = 10
MAX_RECORDS: Final = 100_000


class Engine(StrEnum):
    AUTO = "auto"
    PLAIN = "plain"
    ALL_SIZES = "all-sizes"
    COMPOSITIONAL = "compositional"
    """Another name for `ALL_SIZES`."""


@dataclass(frozen=True)
class Question:
    subject: Subject
    bidders: int
    items: int
    kind: ValuationClass = MONOTONE
    instance: Instance | None = None
    """The one true profile; if None, all profiles of the class."""
    only_coins: tuple[object] | None = None
    """The one coin record; if None, all."""
    properties: tuple[Property, ...] = field(default_factory=standard_properties)
    menus: bool = False
    grid: tuple[Amount, ...] | None = None
    max_paths: int = MAX_PATHS
    every_size: bool = False
    """If so, `bidders` and `items` only say how large a counterexample is."""
    names: Names | None = None
    """Those of a counterexample, if they matter."""

    def __post_init__(self) -> None:
        if self.bidders < 1 or self.items < 1:
            raise InputError("a check needs at least one bidder and one item")

    @property
    def dominant(self) -> bool:
        return DOMINANT in self.properties

    @property
    def outcome_properties(self) -> list[OutcomeProperty]:
        return [entry for entry in self.properties if isinstance(entry, OutcomeProperty)]

    @property
    def item_names(self) -> tuple[str, ...]:
        if self.names is not None:
            return self.names.items
        return self.instance.items if self.instance else tuple(map(str, range(self.items)))

    @property
    def bidder_names(self) -> tuple[str, ...]:
        if self.names is not None:
            return self.names.bidders
        return self.instance.names if self.instance else tuple(map(str, range(self.bidders)))


def check_size(question: Question) -> None:
    """The limits of the engines that go through a market of one size."""
    if question.bidders > MAX_PROOF_BIDDERS:
        raise LimitError(
            f"this check takes at most {MAX_PROOF_BIDDERS} bidders, not {question.bidders:,}; "
            "check a smaller market, such as --bidders 3 --items 3"
        )
    if question.items > MAX_PLAIN_ITEMS:
        raise LimitError(
            f"this check takes at most {MAX_PLAIN_ITEMS} items, not {question.items:,}; "
            "check a smaller market, such as --bidders 3 --items 3"
        )


def families_of(question: Question) -> list[list[object]]:
    """Every coin record. Those likely to run alike stay together, to share the solver's work."""
    check_size(question)
    if question.only_coins is not None:
        return [list(question.only_coins)]
    families: dict[Hashable, list[object]] = {}
    for number, coins in enumerate(
        declared_records(question.subject, question.bidders, question.items)
    ):
        families.setdefault(_likeness(coins) if isinstance(coins, Coins) else number, []).append(
            coins
        )
    return list(families.values())


def declared_records(subject: Subject, bidders: int, items: int) -> list[object]:
    """All of Dobzinski's records, since the table merges those that should not differ."""
    listed: Iterable[object]
    if subject.has_dobzinskis_coins:
        listed = dobzinski_coins(bidders, items)
    else:
        listed = (coins for coins, _ in subject.load().coin_records(bidders, items))
    records = list(islice(listed, MAX_RECORDS + 1))
    if len(records) > MAX_RECORDS:
        raise LimitError(
            f"this check takes at most {MAX_RECORDS:,} coin records; use fewer bidders"
        )
    return records


def _likeness(coins: Coins) -> Hashable:
    if coins.grand_bundle:
        return "grand bundle"
    return repr((coins.groups, coins.order, coins.stop_at, coins.stop_at is None and coins.r))


def described(coins: object) -> object:
    """A coin record as a JSON value."""
    if isinstance(coins, Coins):
        return coins_to_document(coins)
    return None if coins is None else repr(coins)
