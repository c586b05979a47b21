"""What a check is asked, and the coin records that this covers."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import combinations, islice, permutations
from typing import Final, TypeVar

from xos_auction import Amount, Coins, InputError, Instance, LimitError
from xos_auction.formats.json.coins import coins_to_document
from xos_auction.mechanisms.randomized import dobzinski_coins, dobzinski_coins_with_chances
from xos_proofs.engines.common.deviation import Lottery
from xos_proofs.engines.common.named_run import Names
from xos_proofs.engines.common.subject import Subject
from xos_proofs.statements.classes.definition import ValuationClass
from xos_proofs.statements.classes.monotone import MONOTONE
from xos_proofs.statements.properties.definition import (
    IncentiveProperty,
    Places,
    Property,
    RunProperty,
)
from xos_proofs.statements.properties.incentives import DOMINANT
from xos_proofs.statements.properties.table import standard_properties
from xos_proofs.symbolic.explore import MAX_PATHS

MAX_PLAIN_ITEMS: Final = 8
MAX_PROOF_BIDDERS: Final = 10
MAX_RECORDS: Final = 100_000

Record = TypeVar("Record")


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
        for entry in self.incentives:
            if entry.places > self.bidders and not self.every_size:
                raise InputError(f"{entry} needs a market of at least {entry.places} bidders")
            if entry.on_average and self.only_coins:
                raise InputError(f"{entry} is about all coin records; leave out --seed and --coins")

    @property
    def dominant(self) -> bool:
        return DOMINANT in self.properties

    @property
    def outcome_properties(self) -> list[RunProperty]:
        return [entry for entry in self.properties if isinstance(entry, RunProperty)]

    @property
    def incentives(self) -> list[IncentiveProperty]:
        return [entry for entry in self.properties if isinstance(entry, IncentiveProperty)]

    def places_of(self, entry: IncentiveProperty) -> Iterable[Places]:
        """Which of two places comes first matters only if it says whose values are true."""
        choose = permutations if self.instance and entry.has_alias else combinations
        return choose(range(self.bidders), entry.places)

    def about(self, properties: Iterable[Property]) -> "Question":
        return replace(self, properties=tuple(properties))

    def part_for(self, coins: object) -> "Question":
        """A lottery settles the properties that average over it, and single records the rest."""
        averaged = [entry for entry in self.incentives if entry.on_average]
        is_lottery = isinstance(coins, Lottery)
        return self.about(entry for entry in self.properties if (entry in averaged) == is_lottery)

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
    """Every coin record. Those likely to run alike stay together, to share the solver's work.

    If a property is about the average, the last family is the `Lottery` of them all.
    """
    check_size(question)
    if any(entry.on_average for entry in question.incentives):
        others = question.part_for(None)
        return [*(families_of(others) if others.properties else []), [lottery_of(question)]]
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


def batches_of(question: Question) -> list[list[list[object]]]:
    """The families of each task. Records of one grouping and order begin with the same paths."""
    batches: dict[Hashable, list[list[object]]] = {}
    for number, family in enumerate(families_of(question)):
        first, key = family[0], str(number)
        if isinstance(first, Coins) and not first.grand_bundle and question.grid is None:
            key = repr((first.groups, first.order))
        batches.setdefault(key, []).append(family)
    return list(batches.values())


def declared_records(subject: Subject, bidders: int, items: int) -> list[object]:
    """All of Dobzinski's records, since the table merges those that should not differ."""
    listed: Iterable[object]
    if subject.has_dobzinskis_coins:
        listed = dobzinski_coins(bidders, items)
    else:
        listed = (coins for coins, _ in subject.load().coin_records(bidders, items))
    return _not_too_many(listed)


def lottery_of(question: Question) -> Lottery:
    subject = question.subject
    listed = (
        dobzinski_coins_with_chances
        if subject.has_dobzinskis_coins
        else subject.load().coin_records
    )
    return Lottery(tuple(_not_too_many(listed(question.bidders, question.items))))


def _not_too_many(listed: Iterable[Record]) -> list[Record]:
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
    return None if coins is None or isinstance(coins, Lottery) else repr(coins)
