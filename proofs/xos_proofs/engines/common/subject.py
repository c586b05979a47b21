"""The mechanism under check, in a form that can be sent to another process."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from importlib.util import decode_source
from inspect import signature
from pathlib import Path
from typing import Any, TypeAlias
from uuid import uuid4

from xos_auction import InputError, dobzinski
from xos_auction.core.errors import quoted
from xos_auction.core.mechanisms.mechanism import NO_OPTIONS, MechanismOptions
from xos_auction.formats.places import suggestion
from xos_auction.mechanisms.randomized import Play, Randomized, dobzinski_coins
from xos_auction.mechanisms.table import mechanism_named
from xos_auction.mechanisms.user_module import user_module

UserMechanism: TypeAlias = Callable[..., object]


@dataclass(frozen=True)
class Loaded:
    play: Play[Any]  # Any: each mechanism has its own type of coins.
    coins: Callable[[int, int], Iterable[object]]
    is_built_in: bool
    hides_types: bool = False
    """Whether a built-in mechanism has shortcuts for known types that paths must not take."""

    def with_types(self) -> "Loaded":
        return replace(self, hides_types=False)


@dataclass(frozen=True)
class Subject:
    """A built-in mechanism by name, a function in the source text of a file, or a function."""

    name: str
    options: MechanismOptions = NO_OPTIONS
    file: Path | None = None
    source: str | None = field(default=None, repr=False)
    function: UserMechanism | None = field(default=None, hash=False)
    check_id: str = field(default_factory=lambda: uuid4().hex, repr=False)
    """Keeps one check from using what another has loaded."""

    def load(self) -> Loaded:
        if self.function is not None:
            return _from_function(self.name, self.function)
        if self.file is not None and self.source is not None:
            module = vars(user_module(self.file, self.source, self.check_id))
            if self.name not in module:
                hint = suggestion(self.name, list(module))
                raise InputError(f"{self.file}: it defines no {quoted(self.name)}{hint}")
            return _from_function(str(self), module[self.name])
        mechanism = mechanism_named(self.name, self.options)
        if mechanism.play is dobzinski:
            return Loaded(dobzinski, dobzinski_coins, is_built_in=True)
        return Loaded(
            mechanism.play,
            lambda bidders, items: (coins for coins, _ in mechanism.coin_records(bidders, items)),
            is_built_in=True,
            # Its shortcuts for known types may pick another optimum; they have their own contract.
            hides_types=self.name == "vcg",
        )

    def __str__(self) -> str:
        return self.name if self.file is None else f"{self.file}:{self.name}"


def subject_named(text: str, options: MechanismOptions = NO_OPTIONS) -> Subject:
    """From `NAME` or `FILE.py:FUNCTION`."""
    file, colon, function = text.rpartition(":")
    if not colon:
        if text.endswith(".py"):
            raise InputError(f"{text}: name the function too, as in {text}:mechanism")
        return Subject(text, options)
    try:
        source = decode_source(Path(file).read_bytes())
    except OSError as error:
        raise InputError(f"{file}: cannot read it: {error.strerror}") from None
    except (SyntaxError, UnicodeError) as error:
        raise InputError(f"{file}: it is not Python source text: {error}") from None
    return Subject(function, file=Path(file), source=source)


def _from_function(name: str, function: object) -> Loaded:
    if isinstance(function, Randomized):
        if not _takes(function.play, 3):
            raise InputError(f"{name}: a randomized mechanism takes (bidders, items, coins)")
        return Loaded(function.play, function.coins, is_built_in=False)
    if function is dobzinski:
        return Loaded(dobzinski, dobzinski_coins, is_built_in=True)
    if not callable(function):
        raise InputError(f"{name}: this is not a function")
    if not _takes(function, 2):
        raise InputError(
            f"{name}: a mechanism takes (bidders, items); "
            "to take coins too, decorate it with @randomized(coins=...)"
        )
    return Loaded(lambda bidders, items, _: function(bidders, items), lambda *_: [None], False)


def _takes(function: UserMechanism, arguments: int) -> bool:
    try:
        signature(function).bind(*range(arguments))
    except (TypeError, ValueError):
        return False
    return True
