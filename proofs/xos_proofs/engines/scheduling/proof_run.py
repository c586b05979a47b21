"""Running the independent tasks of a proof, here or elsewhere, and adding up what they find."""

import ctypes
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, redirect_stdout
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Final, TypeAlias

from xos_auction import InputError
from xos_auction.formats.output import write_whole
from xos_auction.formats.wording import counted
from xos_auction.tasks import LostTaskError, Workers, run_tasks
from xos_proofs.engines.common.findings import Findings, Menu, WorkDone
from xos_proofs.engines.scheduling.saved_progress import SavedProgress
from xos_proofs.engines.scheduling.time_limit import TIME_IS_UP, TimeIsUp, time_limit
from xos_proofs.engines.scheduling.users_files import files_read
from xos_proofs.statements.verdict import Undecided
from xos_proofs.symbolic.logic.cross_check import cross_check, cross_check_steps, script_of
from xos_proofs.symbolic.logic.solver import Solver

DEFAULT_TIMEOUT: Final = 1800
LONGEST_TIMEOUT: Final = 10**8

Task: TypeAlias = Callable[[Solver], Findings]
Progress: TypeAlias = Callable[[str, int], AbstractContextManager[Callable[[], None]]]


@contextmanager
def _no_progress(description: str, total: int) -> Iterator[Callable[[], None]]:
    yield lambda: None


@dataclass(frozen=True)
class Effort:
    """How a proof is run. None of it can change a verdict, except into `unknown`."""

    deadline: float = field(default_factory=lambda: time.time() + DEFAULT_TIMEOUT)
    workers: Workers = field(default_factory=Workers)
    emit_to: Path | None = None
    cross_check: bool = False
    watch_files: bool = False
    progress: Progress = _no_progress


def prove(
    name: str, tasks: Sequence[Task], effort: Effort, saved: SavedProgress | None
) -> Findings:
    """The first task that does not succeed decides, in the order given, whichever ends first."""
    done: dict[int, Findings | InputError] = {
        index: Findings(tally) for index, tally in (saved.done if saved else {}).items()
    }
    open_tasks = [index for index in range(len(tasks)) if index not in done]
    perform = partial(
        _perform,
        effort.deadline,
        effort.emit_to is not None,
        effort.cross_check,
        effort.watch_files,
    )
    workers = effort.workers
    if workers.scheduler is None:
        workers = Workers(max(1, min(workers.jobs, len(open_tasks))))
    results = run_tasks(perform, [tasks[index] for index in open_tasks], workers)
    tally, menus = WorkDone(), list[Menu]()
    with closing(results), effort.progress(name, len(open_tasks)) as advance:
        for index in range(len(tasks)):
            while index not in done:
                try:
                    position, result = next(results)
                except LostTaskError as error:
                    return Findings(tally, unknown=f"a task was lost: {error}")
                done[open_tasks[position]] = _stored(
                    name, open_tasks[position], result, effort, saved
                )
                advance()
            findings = done.pop(index)
            if isinstance(findings, InputError):
                raise findings
            tally += findings.tally
            menus += findings.menus
            if findings.unknown == TIME_IS_UP:
                later = [other for other in done.values() if isinstance(other, Findings)]
                tally = sum((other.tally for other in later), tally)
                finished = index + sum(other.succeeded for other in later)
                findings = replace(findings, unknown=_how_far(name, tally, finished, len(tasks)))
            if not findings.succeeded:
                return replace(findings, tally=tally, menus=tuple(menus))
    return Findings(tally, menus=tuple(menus))


def _how_far(name: str, tally: WorkDone, finished: int, tasks: int) -> str:
    work = [f"{finished:,} of {counted(tasks, 'task')} done"]
    advice = "raise --timeout, and add --resume FILE to keep the finished tasks"
    if name == "plain":
        work += [counted(tally.coin_records, "coin record"), counted(tally.paths, "path")]
        advice = f"try fewer bidders or items, a narrower --class, or --grid; or {advice}"
    return f"the time ran out ({', '.join(work)}); {advice}"


def _stored(
    name: str,
    index: int,
    result: Findings | InputError,
    effort: Effort,
    saved: SavedProgress | None,
) -> Findings | InputError:
    if isinstance(result, InputError):
        return result
    if effort.emit_to is not None and result.script is not None:
        write_whole(effort.emit_to / f"{name}-{index:05}.smt2", result.script)
    if effort.emit_to is not None:
        for number, script in enumerate(result.scripts):
            write_whole(effort.emit_to / f"{name}-{index:05}-{number:04}.smt2", script)
    if saved and result.succeeded and not result.menus:
        saved.record(index, result)
    return replace(result, script=None, scripts=())


def _perform(
    deadline: float, emit: bool, second_opinion: bool, watch_files: bool, task: Task
) -> Findings | InputError:
    files = files_read() if watch_files else {}
    solver = Solver(deadline - time.time())
    try:
        # A mechanism's own printing must not end up in the report.
        with time_limit(deadline), redirect_stdout(sys.stderr):
            findings = task(solver)
            if second_opinion:
                cross_check(solver.obligations, deadline - time.time())
                cross_check_steps(findings.scripts, deadline)
            script = script_of(solver.obligations) if emit and solver.obligations else None
    except TimeIsUp:
        return Findings(WorkDone(paths=solver.paths), unknown=TIME_IS_UP)
    except Undecided as reason:
        return Findings(WorkDone(), unknown=str(reason))
    except RecursionError:
        return Findings(WorkDone(), unknown="the paths are nested too deeply")
    except InputError as error:
        return error
    except ctypes.ArgumentError as error:
        if "KeyboardInterrupt" in str(error):  # Ctrl-C came while ctypes prepared a call to Z3.
            raise KeyboardInterrupt from None
        raise
    tally = findings.tally + WorkDone(obligations=len(solver.obligations) + len(findings.scripts))
    scripts = findings.scripts if emit else ()
    return replace(
        findings, tally=tally, script=script, scripts=scripts, files=tuple(files.items())
    )
