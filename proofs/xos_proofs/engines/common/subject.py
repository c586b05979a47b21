"""The mechanism under check, in a form that can be sent to another process."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Final
from uuid import uuid4

from xos_auction.core.mechanisms.mechanism import (
    DEFAULT_MECHANISM,
    NO_OPTIONS,
    Mechanism,
    MechanismOptions,
)
from xos_auction.mechanisms.randomized import Randomized, dobzinski_coins
from xos_auction.mechanisms.table import MECHANISMS, mechanism_named
from xos_auction.mechanisms.users_mechanism import (
    FunctionInFile,
    UsersFunction,
    names_a_file,
    read_function,
    users_mechanism,
)
from xos_proofs.engines.guards.scrutiny import scrutinized

_loaded: Final[dict[tuple[str, int, bool], Mechanism]] = {}
"""The latest user's mechanism, since its scrutiny must last as long as the check."""


@dataclass(frozen=True)
class Subject:
    """A built-in mechanism by name, a function in the source text of a file, or a function."""

    name: str
    options: MechanismOptions = NO_OPTIONS
    file: Path | None = None
    source: str | None = field(default=None, repr=False)
    function: UsersFunction | None = field(default=None, hash=False)
    check_id: str = field(default_factory=lambda: uuid4().hex, repr=False)
    """Keeps one check from using what another has loaded."""
    floats_as_reals: bool = False

    def check(self, may_lack_options: bool) -> None:
        """Refuse a name or a file that gives no mechanism."""
        if not may_lack_options or self.built_in_name not in MECHANISMS:
            self.load()

    def load(self) -> Mechanism:
        if self.function is None and self.file is None:
            return mechanism_named(self.name, self.options)
        function = self.users_function()
        key = self.check_id, id(function), self.floats_as_reals
        if key not in _loaded:
            _loaded.clear()
            mechanism = users_mechanism(str(self), function)
            if not mechanism.is_built_in:
                mechanism = scrutinized(mechanism, function, self.source, self.floats_as_reals)
            _loaded[key] = mechanism
        return _loaded[key]

    def unguarded(self) -> Mechanism:
        """A user's function as it is, with nothing to watch it."""
        if self.built_in_name is not None:
            return self.load()
        return users_mechanism(str(self), self.users_function())

    def users_function(self) -> object:
        if self.file is not None and self.source is not None:
            return FunctionInFile(self.file, self.name, self.source).load(self.check_id)
        return self.function

    @property
    def built_in_name(self) -> str | None:
        """Its name in the table of mechanisms; None for a user's own."""
        if self.function is None and self.file is None:
            return self.name
        return self.load().name if self.load().is_built_in else None

    @property
    def has_dobzinskis_coins(self) -> bool:
        """Whether it is the paper's mechanism, or declares the same coins."""
        function = self.users_function()
        declares = isinstance(function, Randomized) and function.coins is dobzinski_coins
        return declares or self.built_in_name == DEFAULT_MECHANISM

    def __str__(self) -> str:
        return self.name if self.file is None else f"{self.file}:{self.name}"


def subject_named(text: str, options: MechanismOptions = NO_OPTIONS) -> Subject:
    """From `NAME` or `FILE.py:FUNCTION`."""
    if not names_a_file(text):
        return Subject(text, options)
    found = read_function(text)
    return Subject(found.name, file=found.file, source=found.source)
