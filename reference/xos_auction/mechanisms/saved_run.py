"""The mechanism, options and coins with which to repeat a saved result."""

import os
from pathlib import Path
from typing import NamedTuple

from xos_auction.core.errors import InputError, quoted
from xos_auction.core.instance import Instance
from xos_auction.core.mechanisms.mechanism import (
    DEFAULT_MECHANISM,
    NO_OPTIONS,
    CoinRecord,
    Mechanism,
    MechanismOptions,
)
from xos_auction.formats.json.coins import NO_ADDRESS, record_from_document, record_to_document
from xos_auction.formats.json.result import SavedCoins, other_mechanism
from xos_auction.formats.places import at
from xos_auction.formats.reading import read_saved_coins
from xos_auction.mechanisms.choice import chosen_mechanism
from xos_auction.mechanisms.table import MECHANISMS, WITH_RANGE


class SavedRun(NamedTuple):
    mechanism: Mechanism
    saved: SavedCoins
    notes: tuple[str, ...]

    def coins(self, instance: Instance) -> CoinRecord:
        mechanism, saved = self.mechanism, self.saved
        if not mechanism.has_coins:
            if saved.record is not None:
                raise InputError(f"{saved.place}: {mechanism.name} uses no coins")
            return None
        if mechanism.coins_type is object:
            return self._listed_record(len(instance.bidders), len(instance.items))
        try:
            return record_from_document(saved.record, mechanism.coins_type, saved.place)
        except InputError as error:
            raise InputError(". ".join([str(error), *self.notes])) from None

    def _listed_record(self, bidders: int, items: int) -> CoinRecord:
        if NO_ADDRESS in str(self.saved.record):
            if self.saved.seed is None:
                raise InputError(f"{self.saved.place}: give the record's class a __repr__")
            return self.mechanism.coins_from_seed(self.saved.seed, bidders, items)
        for record, _ in self.mechanism.coin_records(bidders, items):
            if record_to_document(record) == self.saved.record:
                return record
        if self.saved.seed is not None:
            # A set prints its strings in another order in each process.
            drawn = self.mechanism.coins_from_seed(self.saved.seed, bidders, items)
            if sorted(str(record_to_document(drawn))) == sorted(str(self.saved.record)):
                return drawn
        raise InputError(f"{self.saved.place}: {self.mechanism.name} does not list this record")


def read_saved_run(path: str, asked: str | None, given: MechanismOptions) -> SavedRun:
    """From a result or a bare coin record. Options that are given replace the saved ones."""
    saved = read_saved_coins(path)
    options = saved.options if saved.options and given == NO_OPTIONS else given
    if asked is None and saved.mechanism is not None:
        with at(saved.source):
            mechanism = chosen_mechanism(_findable(saved.mechanism, Path(path).parent), options)
    else:
        mechanism = chosen_mechanism(asked or DEFAULT_MECHANISM, options)
        # A user's file may have moved since.
        if saved.mechanism and _without_file(saved.mechanism) != _without_file(mechanism.name):
            raise other_mechanism(saved.source, saved.mechanism, mechanism.name)
    notes = []
    if saved.options not in (None, options):
        notes.append("The options given replace those of the saved result.")
    elif saved.options is None and saved.mechanism in WITH_RANGE and not options.value_range:
        notes.append(
            f"This result of {quoted(saved.mechanism)} does not hold its options. "
            "If it ran with --value-range, give that again."
        )
    return SavedRun(mechanism, saved, tuple(notes))


def _findable(name: str, folder: Path) -> str:
    """A user's file is looked for from the current folder, and then from the result's."""
    if name in MECHANISMS or ":" not in name or os.path.exists(name.rpartition(":")[0]):
        return name
    return str(folder / name)


def _without_file(name: str) -> tuple[str, ...]:
    return name.rpartition(":")[1:]
