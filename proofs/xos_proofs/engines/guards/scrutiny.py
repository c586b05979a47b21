"""Watching a user's code run, for evidence that it is a function of answers and coins alone.

Every path of a proof runs under this watch. So if none meets an objection or changes what it found,
the code does on real bidders what it did on the stand-ins, and does so every time.
"""

import gc
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, redirect_stderr, redirect_stdout
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from inspect import CO_GENERATOR
from io import StringIO
from traceback import walk_stack
from types import CodeType, FrameType
from typing import TYPE_CHECKING, Final, TypeVar, cast

from xos_auction import Bidder, Coins
from xos_auction.core.mechanisms.mechanism import Mechanism
from xos_auction.mechanisms.randomized import Randomized
from xos_auction.mechanisms.source_lines import is_users, users_line
from xos_proofs.engines.guards.bytecode import Anything, operands
from xos_proofs.engines.guards.calls import Calls
from xos_proofs.engines.guards.floats.runs import MAY_BE_ROUNDING
from xos_proofs.engines.guards.inspection import InspectedCode, Inspection, is_trusted, place_in
from xos_proofs.engines.guards.kept_state import Snapshots, is_constant, shows_its_content
from xos_proofs.engines.guards.models import Models
from xos_proofs.engines.guards.permitted import (
    HIDDEN_KEY,
    SET_ORDER,
    UNDECLARED_COIN,
    USED_PATH,
    Doubt,
    Objection,
    home_of,
)
from xos_proofs.engines.guards.rewriting import rewriter_of
from xos_proofs.engines.guards.set_order import SetWatch
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.path import CURRENT, NeedsModels
from xos_proofs.symbolic.reals import MARGINS, floats_as_reals

if TYPE_CHECKING:
    from _typeshed import TraceFunction

_MODELLED: Final = (Doubt.NEEDS_MODEL, Doubt.ADDRESS)
_HIDDEN: Final = (Doubt.HIDDEN_INPUT, Doubt.FLOATS)
_SEED: Final = random.Random.seed.__code__
_ENTROPY: Final = random.SystemRandom.getrandbits.__code__
_NOT_FOR_THE_MECHANISM: Final = (
    "importlib",
    "_frozen_importlib",
    "logging",
    "warnings",
    "_py_warnings",
)
"""What these call, such as a module's body or a log's handler, gives the mechanism nothing."""

Answer = TypeVar("Answer")


class UnsteadyRun(Undecided):
    """A run took an input besides the answers and the coins, or left something behind."""


class Scrutiny:
    """Made before the code first runs, so that it knows the state that the code started with."""

    def __init__(
        self, mechanism: Mechanism, function: object, source: str | None, floats_as_reals: bool
    ) -> None:
        self.floats_as_reals = floats_as_reals
        self._mechanism = mechanism
        inner = function.play if isinstance(function, Randomized) else function
        self._inspection = Inspection(home_of(inner), source, floats_as_reals)
        code = getattr(inner, "__code__", None)
        self._start = mechanism.name if code is None else place_in(code, code.co_firstlineno)
        self._at_start = self._inspection.objections_to(
            function, f"{self._start}: a default argument or an object of the mechanism"
        )
        self._records: dict[tuple[int, int], list[tuple[object, Fraction]]] = {}
        self._unsteady_listing: UnsteadyRun | None = None
        self._cached_results = Snapshots()
        self._may_keep_caches = self._has_run = self._is_replaying = False
        self._trusted: dict[int, CodeType] = {}
        self._calls, self._models = Calls(self._inspection), Models(self._inspection)
        self._other_models: dict[type[Models], Models] = {}
        self.uses_models = False
        self._faults: list[tuple[Doubt, str]] = []
        self._seeded: dict[str, object] = {}

    @property
    def compiled_packages(self) -> frozenset[str]:
        return frozenset(self._inspection.compiled)

    def is_beyond_doubt(self) -> bool:
        """Whether nothing stands against any code that it can reach, run or not."""
        tests = (t for c in self._inspection.codes.values() for ts in c.tests.values() for t in ts)
        is_clear = all(isinstance(test, SetWatch) for test in tests)
        return is_clear and not (self._at_start or self._inspection.has_put_off_code)

    @contextmanager
    def replaying(self) -> Iterator[None]:
        """Runs on plain numbers raise `UnsteadyRun` meanwhile, if they might not repeat."""
        self._is_replaying = True
        try:
            yield
        finally:
            # A proof must see each cached result being made: it objects to more than a replay.
            self._is_replaying = self._may_keep_caches = False

    @contextmanager
    def running_on(self, kind: type[Models]) -> Iterator[None]:
        """Meanwhile each path runs on models of this kind."""
        earlier = self._models, self.uses_models
        self._models = self._other_models.setdefault(kind, kind(self._inspection))
        self.uses_models = True
        try:
            yield
        finally:
            self._models, self.uses_models = earlier

    def coin_records(self, bidders: int, items: int) -> list[tuple[object, Fraction]]:
        """A proof is about the records listed, so the listing must not change either."""
        if self._unsteady_listing is not None:
            raise self._unsteady_listing
        if (bidders, items) not in self._records:
            try:
                with self._watch(None):
                    records = list(self._mechanism.coin_records(bidders, items))
            except UnsteadyRun as reason:
                self._unsteady_listing = reason  # Asked again, the mechanism would not list anew.
                raise
            self._records[bidders, items] = records
        return self._records[bidders, items]

    def play(self, bidders: Sequence[Bidder], items: int, coins: object) -> object:
        play: Callable[..., object] = self._mechanism.play
        path = CURRENT.get(None)
        if self.floats_as_reals:
            self._empty_caches()  # A result on real floats must not reach a run on exact reals.
            if MARGINS.get() is None:
                happened = play(bidders, items, coins)
                if changed := self._changed_state():
                    raise changed
                return happened
            play = partial(self._calls.run, play)
        if path is not None or self._is_replaying:
            with self._watch(coins):
                if path and self.uses_models:
                    return self._models.run(self._mechanism.play, bidders, items, coins)
                return play(bidders, items, coins)
        self._may_keep_caches, has_run, self._has_run = False, self._has_run, True
        # The first run shows the state of what is imported late, before any run has changed it.
        with nullcontext() if has_run else self._traced():
            return play(bidders, items, coins)

    @contextmanager
    def _watch(self, coins: object) -> Iterator[None]:
        if not self._may_keep_caches:  # What a cache holds must have been made under the watch.
            self._empty_caches()
        self._faults, self._seeded, self._may_keep_caches = [], {}, True
        given = list(self._at_start)
        if not isinstance(coins, Coins | int | None):
            given += self._inspection.objections_to((coins,), "", Snapshots())
        self._note([objection for objection in given if objection is not SET_ORDER], self._start)
        try:
            with self._traced():
                yield
        finally:
            path = CURRENT.get(None)
            if SET_ORDER in given and not (path and self.uses_models and self._models.has_copies):
                self._note([SET_ORDER], self._start)
            reason = self._reason(is_proving=path is not None)
            if reason is not None or not self._may_keep_caches:
                self._empty_caches()
            if isinstance(state := self._seeded.get("random"), tuple):
                random.setstate(state)
            if reason is not None:
                if path is not None:
                    path.ending = reason  # It may be why the path ended as it did.
                raise reason

    def _empty_caches(self) -> None:
        for empty in self._inspection.caches.values():
            empty()
        self._cached_results = Snapshots()

    def _reason(self, is_proving: bool) -> Undecided | None:
        addresses_are_idle = self.uses_models and not self._models.has_ordered_by_address
        counts_addresses = self._is_replaying and not addresses_are_idle
        for doubt, text in self._faults:
            if doubt in _HIDDEN or (doubt is Doubt.ADDRESS and counts_addresses):
                return UnsteadyRun(text)
        if changed := self._changed_state():
            return changed
        if is_proving and self._faults:
            doubt, text = self._faults[0]
            return NeedsModels(text) if doubt in _MODELLED else Undecided(text)
        return None

    def _changed_state(self) -> UnsteadyRun | None:
        label = self._inspection.state.first_changed() or self._cached_results.first_changed()
        if label is None:
            return None
        return UnsteadyRun(
            f"{label} is changed by one run and kept for the next; make it inside the "
            "mechanism, and remember results only with functools.cache, unchanged"
        )

    def _note(self, objections: Sequence[Objection], place: str) -> None:
        for doubt, text, generator in objections:
            if doubt is Doubt.SEEDING:
                self._seeded.setdefault(generator, random.getstate())
            elif doubt is not Doubt.SHARED_GENERATOR:
                self._faults.append((doubt, f"{place}: {text}"))
            elif generator not in self._seeded:
                self._faults.append((Doubt.HIDDEN_INPUT, f"{place}: {text}"))

    @contextmanager
    def _traced(self) -> Iterator[None]:
        earlier, was_collecting = sys.gettrace(), gc.isenabled()
        # A stream may be a notebook's own Python code; the run on plain numbers does the printing.
        with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
            gc.collect(0)
            gc.disable()  # Finalizers run when they please, and `SetWatch` needs it off.
            sys._getframe().f_trace_opcodes = True  # Python 3.12 needs this before `settrace`.
            sys.settrace(self._on_call)
            try:
                yield
            finally:
                if sys.gettrace() != self._on_call:
                    self._faults.append((Doubt.HIDDEN_INPUT, "the run could not be watched"))
                sys.settrace(earlier)
                if was_collecting:
                    gc.enable()

    def _on_call(self, frame: FrameType, event: str, _: object) -> "TraceFunction | None":
        code = frame.f_code
        if id(code) in self._trusted:
            return None
        if code is _SEED or code is _ENTROPY:
            self._note_entropy(frame)
            return None
        if str(frame.f_globals.get("__name__")).startswith("pathlib"):
            self._note_path(frame)
            return None
        inspected = self._inspection.codes.get(id(code))
        if inspected is None and is_trusted(code, frame.f_globals):
            self._trusted[id(code)] = code
            return None
        if (inspected is None or inspected.tests) and _is_beside_the_mechanism(frame):
            return None
        inspected = self._inspection.add_code(code, frame.f_globals)
        if not (inspected.tests or inspected.is_cached):
            return None
        if inspected.is_cached:
            self._note_cached_call(frame)
        tracer = self._tracer_for(inspected)
        frame.f_trace = cast(Anything, tracer)  # Python 3.13 needs this before the next line.
        frame.f_trace_opcodes, frame.f_trace_lines = bool(inspected.tests), False
        return tracer

    def _tracer_for(self, inspected: InspectedCode) -> "TraceFunction":
        rewriter = rewriter_of(inspected.code)
        settled = rewriter.settles if rewriter else frozenset()

        def on_event(frame: FrameType, event: str, result: object) -> "TraceFunction":
            if event == "opcode" and frame.f_lasti in inspected.tests:
                for test in inspected.tests[frame.f_lasti]:
                    found = test(frame) if callable(test) else [test]
                    if left := [o for o in found if o.doubt not in settled]:
                        self._note(left, place_in(frame.f_code, frame.f_lineno))
            elif event == "return" and inspected.is_cached:
                place = place_in(frame.f_code, frame.f_lineno)
                label = f"{place}: the cached result of `{frame.f_code.co_name}`"
                self._note(
                    self._inspection.objections_to(result, label, self._cached_results), place
                )
                if frame.f_code.co_flags & CO_GENERATOR:
                    self._faults.append((Doubt.HIDDEN_INPUT, f"{label} is used up; return a tuple"))
            return on_event

        return on_event

    def _note_cached_call(self, frame: FrameType) -> None:
        code = frame.f_code
        key = tuple(value for name, value in frame.f_locals.items() if name not in code.co_freevars)
        if not is_constant(key):
            self._may_keep_caches = False  # It would keep this run's stand-ins alive.
        is_by_property = frame.f_back is not None and frame.f_back.f_code.co_name == "__get__"
        if not (is_by_property or shows_its_content(key)) or self._inspection.state.first_changed():
            self._note([HIDDEN_KEY], place_in(code, code.co_firstlineno))

    def _note_path(self, frame: FrameType) -> None:
        """The checker's own work, such as naming a file, uses paths too."""
        callers = (caller for caller, _ in walk_stack(frame) if not _is_library(caller))
        if is_users(next(callers)) and not _is_beside_the_mechanism(frame):
            self._note([USED_PATH], users_line(walk_stack(frame)))

    def _note_entropy(self, frame: FrameType) -> None:
        """A generator that is given no seed takes one from the operating system."""
        caller = frame.f_back
        if frame.f_code is _SEED and frame.f_locals["a"] is not None:
            return
        if not (_is_beside_the_mechanism(frame) or (caller and self._is_seeded_anyway(caller))):
            self._note([UNDECLARED_COIN], users_line(walk_stack(frame)))

    def _is_seeded_anyway(self, frame: FrameType) -> bool:
        """numpy's `RandomState(seed)` takes a seed from the system first, and then drops it."""
        inspected = self._inspection.codes.get(id(frame.f_code))
        operations = inspected.operations if inspected else []
        for index, operation in enumerate(operations):
            if operation.name == "CALL" and frame.f_lasti in operation.offsets:
                seed, maker, *_ = *operands(operations, index, frame), None, None
                return type(seed) is int and getattr(maker, "__name__", "") == "RandomState"
        return False


@dataclass(frozen=True)
class ScrutinizedMechanism(Mechanism):
    scrutiny: Scrutiny = field(kw_only=True)


def scrutinized(
    mechanism: Mechanism, function: object, source: str | None, floats_as_reals: bool
) -> ScrutinizedMechanism:
    """`function` is the user's, from which the mechanism was made; `source` is its file's text."""
    scrutiny = Scrutiny(mechanism, function, source, floats_as_reals)
    watched = replace(mechanism, coin_records=scrutiny.coin_records)
    return ScrutinizedMechanism(**vars(watched), scrutiny=scrutiny)


@contextmanager
def beyond_rounding() -> Iterator[None]:
    """Raises `UnsteadyRun` if the runs, or what is made of their outcomes, may hang on rounding."""
    with floats_as_reals() as margins:
        yield
    if not margins.are_wide:
        raise UnsteadyRun(MAY_BE_ROUNDING)


def _is_library(frame: FrameType) -> bool:
    """The models pass a mechanism's calls on, and so count as a library."""
    module = str(frame.f_globals.get("__name__"))
    is_passing_on = frame.f_code.co_name == "call" or module.endswith("floats.arrays")
    return not is_users(frame) and (is_passing_on or not module.startswith("xos_proofs"))


def _is_beside_the_mechanism(frame: FrameType) -> bool:
    for caller, _ in walk_stack(frame):
        if caller.f_globals is globals():
            break
        if str(caller.f_globals.get("__name__")).startswith(_NOT_FOR_THE_MECHANISM):
            return True
    return False


def with_models_if_needed(mechanism: Mechanism, work: Callable[[], Answer]) -> Answer:
    """Work that ends in `NeedsModels` is done again, on rewritten copies of a user's functions."""
    try:
        return work()
    except NeedsModels:
        if not isinstance(mechanism, ScrutinizedMechanism) or mechanism.scrutiny.uses_models:
            raise
        scrutiny = mechanism.scrutiny
    scrutiny.uses_models = True
    try:
        return work()
    except Undecided:
        scrutiny.uses_models = False
        raise
