"""A user's function, plain or `@randomized`, as a mechanism."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from importlib.util import decode_source
from inspect import signature, unwrap
from pathlib import Path
from typing import Any, TypeAlias

from xos_auction.core.bidder import Bidder
from xos_auction.core.coins import Coins
from xos_auction.core.errors import InputError, quoted
from xos_auction.core.mechanisms.dobzinski import dobzinski
from xos_auction.core.mechanisms.mechanism import (
    DEFAULT_MECHANISM,
    NO_OPTIONS,
    CoinRecord,
    Mechanism,
    ignoring_coins,
)
from xos_auction.core.outcome import Outcome
from xos_auction.core.seeds import coins_from_seed
from xos_auction.core.trace import Trace
from xos_auction.formats.places import suggestion
from xos_auction.mechanisms.randomized import (
    ListedCoins,
    Randomized,
    dobzinski_coins,
    dobzinski_coins_with_chances,
)
from xos_auction.mechanisms.table import mechanism_named
from xos_auction.mechanisms.user_module import user_module

UsersFunction: TypeAlias = Callable[..., Any]  # Any: what it returns is checked when it has run.


def users_mechanism(name: str, function: object) -> Mechanism:
    """Nothing here catches a crash or looks at the outcome; `guarded` does."""
    if function is dobzinski:
        return mechanism_named(DEFAULT_MECHANISM)
    if not callable(function):
        raise InputError(f"{name}: this is not a function")
    play = partial(ignoring_coins, function)
    plain = Mechanism(name, NO_OPTIONS, "your own", play, is_built_in=False, truthful=None)
    if not isinstance(function, Randomized):
        if not _takes(function, 2):
            raise InputError(
                f"{name}: a mechanism takes (bidders, items); "
                "to take coins too, decorate it with @randomized(coins=...)"
            )
        return plain
    if not _takes(function.play, 3):
        raise InputError(f"{name}: a randomized mechanism takes (bidders, items, coins)")
    if function.coins is dobzinski_coins:
        return replace(
            plain,
            play=function.play,
            coins_type=Coins,
            coin_records=dobzinski_coins_with_chances,
            coins_from_seed=coins_from_seed,
        )
    listed = ListedCoins(name, function.coins)
    return replace(
        plain,
        play=function.play,
        coins_type=object,
        coin_records=listed.with_chances,
        coins_from_seed=listed.from_seed,
    )


def name_of(function: object) -> str:
    """As FILE.py:FUNCTION, so that a saved result leads back to it."""
    inner = function.play if isinstance(function, Randomized) else function
    code = getattr(unwrap(inner), "__code__", None) if callable(inner) else None
    return quoted(function) if code is None else f"{code.co_filename}:{code.co_name}"


def names_a_file(text: str) -> bool:
    return ":" in text or text.endswith(".py")


@dataclass(frozen=True)
class FunctionInFile:
    """It holds the source text, so that it can be sent to a machine that lacks the file."""

    file: Path
    name: str
    source: str = field(repr=False)

    def load(self, load_id: str = "") -> object:
        """A new `load_id` runs the file anew."""
        module = vars(user_module(self.file, self.source, load_id))
        if self.name not in module:
            hint = suggestion(self.name, list(module))
            raise InputError(f"{self.file}: it defines no {quoted(self.name)}{hint}")
        return module[self.name]

    def __str__(self) -> str:
        return f"{self.file}:{self.name}"


def read_function(text: str) -> FunctionInFile:
    """From FILE.py:FUNCTION. Nothing is run yet."""
    file, colon, name = text.rpartition(":")
    if not colon or text.endswith(".py"):
        raise InputError(f"{text}: name the function too, as in {text}:mechanism")
    try:
        return FunctionInFile(Path(file), name, decode_source(Path(file).read_bytes()))
    except OSError as error:
        raise InputError(f"{file}: cannot read it: {error.strerror}") from None
    except (SyntaxError, ValueError) as error:
        raise InputError(f"{file}: it is not Python source text: {error}") from None


def mechanism_in_file(text: str) -> Mechanism:
    """Unlike a function of the file, this mechanism can be pickled for a worker."""
    portable = _Portable(read_function(text))
    if portable.loaded().is_built_in:
        return portable.loaded()
    return replace(
        portable.loaded(),
        play=portable.play,
        coin_records=portable.coin_records,
        coins_from_seed=portable.coins_from_seed,
    )


class _Portable:
    def __init__(self, function: FunctionInFile) -> None:
        self._function = function
        self._load()  # At once, since a worker's tasks may hold coins of the file's own classes.

    def _load(self) -> None:
        self._object = self._function.load()
        self._mechanism = users_mechanism(str(self._function), self._object)

    def loaded(self) -> Mechanism:
        if self._function.load() is not self._object:  # Only one file is loaded at a time.
            self._load()
        return self._mechanism

    def play(self, bidders: Sequence[Bidder], items: int, coins: CoinRecord) -> Outcome | Trace:
        return self.loaded().play(bidders, items, coins)

    def coin_records(self, bidders: int, items: int) -> Iterable[tuple[CoinRecord, Fraction]]:
        return self.loaded().coin_records(bidders, items)

    def coins_from_seed(self, seed: int, bidders: int, items: int) -> CoinRecord:
        return self.loaded().coins_from_seed(seed, bidders, items)

    def __reduce__(self) -> tuple[type, tuple[FunctionInFile]]:
        return _Portable, (self._function,)


def _takes(function: UsersFunction, arguments: int) -> bool:
    try:
        signature(function).bind(*range(arguments))
    except (TypeError, ValueError):
        return False
    return True
