"""Running the tests on a copy of the project, each time in a fork of a process that is ready.

A *cold* trial imports the project anew. A *warm* one has the tests collected already, and only
swaps the code of one function. That is far quicker, and the same unless importing calls it.
"""

import gc
import json
import os
import resource
import signal
import sys
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from types import CodeType, FrameType, FunctionType
from typing import Final

import pytest
from hypothesis import Phase, settings

_MEMORY_BYTES: Final = 3 * 2**30
_OPTIONS: Final = ["-xq", "--tb=no", "--assert=plain", "-pno:cacheprovider"]
_SLOWDOWN: Final = 5
_SPARE_SECONDS: Final = 2


@dataclass
class Survey:
    """What each test of the unchanged code costs, and which tests enter each function."""

    seconds: dict[str, float] = field(default_factory=dict)
    callers: dict[str, list[str]] = field(default_factory=dict)
    """By `file::function`. The empty test stands for a call made while importing."""
    libraries: list[str] = field(default_factory=list)
    spare_seconds: float = _SPARE_SECONDS


class Trials:
    def __init__(self, copy: Path) -> None:
        self._copy = copy
        self._notes = copy / "notes.json"
        # A failure need not be made small or be explained.
        settings.register_profile("mutation", phases=[Phase.explicit, Phase.generate])
        settings.load_profile("mutation")

    def survey(self, tests: Sequence[str]) -> Survey | None:
        """None if the tests fail without any mutant."""
        if not self._passes(tests, _Surveyor(self._copy, self._notes)):
            return None
        survey = Survey(**json.loads(self._notes.read_text()))
        # What is loaded here need not be loaded again for each mutant.
        for library in survey.libraries:
            with suppress(ImportError):
                import_module(library)
        gc.freeze()
        return survey

    def first_failure(self, tests: Sequence[str], survey: Survey) -> str | None:
        """The test that fails, crashes or runs far too long; empty if importing does."""
        self._notes.write_text("")
        passed = self._passes(_files_of(tests), _Examiner(tests, survey, self._notes))
        return None if passed else self._notes.read_text()

    @contextmanager
    def warm(self, survey: Survey) -> Iterator[Callable[..., str | None]]:
        """Gives the like of `first_failure`, for a file in which one function has changed since."""
        near, far = Pipe()

        def serve() -> int:
            near.close()  # So it ends when this process does.
            return self._pytest(_files_of(survey.seconds), _Server(far, survey, self._notes))

        child = _forked(serve)
        far.close()

        def first_failure(tests: Sequence[str], file: Path, function: str) -> str | None:
            self._notes.write_text("")
            near.send((tests, file, function))
            return None if near.recv() else self._notes.read_text()

        try:
            near.recv()
            yield first_failure
        finally:
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)

    def _passes(self, paths: Sequence[str], plugin: object) -> bool:
        return _succeeds(_forked(lambda: self._pytest(paths, plugin)))

    def _pytest(self, paths: Sequence[str], plugin: object) -> int:
        self._enter_copy()
        return pytest.main([*_OPTIONS, *paths], plugins=[plugin])

    def _enter_copy(self) -> None:
        os.chdir(self._copy)
        sources = [str(self._copy / "reference"), str(self._copy / "proofs")]
        assert not {"xos_auction", "xos_proofs"} & set(sys.modules)
        sys.path[:0] = sources
        sys.dont_write_bytecode = False
        os.environ.update(PYTHONPATH=os.pathsep.join(sources), PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))


def _files_of(tests: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(test.partition("::")[0] for test in tests))


def _forked(work: Callable[[], int]) -> int:
    sys.stdout.flush()
    if (child := os.fork()) == 0:
        try:
            os._exit(work())
        finally:
            os._exit(1)
    return child


def _succeeds(child: int) -> bool:
    try:
        return os.waitpid(child, 0)[1] == 0
    except KeyboardInterrupt:
        os.kill(child, signal.SIGKILL)
        raise


class _Surveyor:
    def __init__(self, copy: Path, notes: Path) -> None:
        self._prefix, self._notes = f"{copy}{os.sep}", notes
        self._survey = Survey()
        self._entered: set[tuple[str, str]] = set()

    def pytest_sessionstart(self) -> None:
        sys.settrace(self._on_call)

    def pytest_collection_finish(self) -> None:
        self._credit("")

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Generator[None, object, object]:
        sys.settrace(self._on_call)
        start = time.process_time()
        result = yield
        self._survey.seconds[item.nodeid] = time.process_time() - start
        self._credit(item.nodeid)
        return result

    def pytest_sessionfinish(self) -> None:
        for name, module in list(sys.modules.items()):
            file = getattr(module, "__file__", None)
            if file and not file.startswith(self._prefix):
                self._survey.libraries.append(name)
        self._notes.write_text(json.dumps(vars(self._survey)))

    def _on_call(self, frame: FrameType, event: str, argument: object) -> None:
        self._entered.add((frame.f_code.co_filename, frame.f_code.co_qualname))

    def _credit(self, test: str) -> None:
        entered, self._entered = self._entered, set()
        for file, function in list(entered):
            if file.startswith(self._prefix):
                key = f"{file.removeprefix(self._prefix)}::{function}"
                self._survey.callers.setdefault(key, []).append(test)


class _Examiner:
    """Runs the tests in the order given. CPU time limits them, so a busy machine kills nothing."""

    def __init__(self, tests: Sequence[str], survey: Survey, notes: Path) -> None:
        self._rank = {test: rank for rank, test in enumerate(tests)}
        self._survey, self._notes = survey, notes

    def pytest_sessionstart(self) -> None:
        signal.setitimer(signal.ITIMER_PROF, 10 * _SPARE_SECONDS)

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        wanted = (item for item in items if item.nodeid in self._rank)
        items[:] = sorted(wanted, key=lambda item: self._rank[item.nodeid])

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._notes.write_text(nodeid)
        limit = self._survey.spare_seconds + _SLOWDOWN * self._survey.seconds[nodeid]
        signal.setitimer(signal.ITIMER_PROF, limit)

    def pytest_exception_interact(self) -> None:
        os._exit(1)  # Nobody reads the report.


class _Server:
    """Collects the tests, and then runs none itself: each request gets a fork."""

    def __init__(self, requests: Connection, survey: Survey, notes: Path) -> None:
        self._requests, self._survey, self._notes = requests, survey, notes

    def pytest_runtestloop(self, session: pytest.Session) -> None:
        self._functions = [own for own in gc.get_objects() if isinstance(own, FunctionType)]
        gc.freeze()
        self._requests.send(True)
        while True:
            trial = partial(self._trial, session, *self._requests.recv())
            self._requests.send(_succeeds(_forked(trial)))

    def _trial(self, session: pytest.Session, tests: list[str], file: Path, name: str) -> int:
        compiled = compile(file.read_text("utf-8"), str(file), "exec", dont_inherit=True)
        changed = {_place(code): code for code in _within(compiled) if code.co_qualname == name}
        for function in self._functions:
            if function.__code__.co_qualname == name:
                function.__code__ = changed.get(_place(function.__code__), function.__code__)
        examiner, items = _Examiner(tests, self._survey, self._notes), session.items
        session.config.pluginmanager.register(examiner)
        examiner.pytest_collection_modifyitems(items)
        for item, following in zip(items, [*items[1:], None], strict=True):
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
        return session.testsfailed


def _place(code: CodeType) -> tuple[str, int]:
    return code.co_filename, code.co_firstlineno


def _within(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _within(inner)
