"""`python -m benchmarks.mutation core`, or `engine`. The checkout itself is never changed."""

import os
import shutil
import sys
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from importlib.util import cache_from_source
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Final, NamedTuple

import typer

from benchmarks.mutation.mutants import Mutant, mutants_of
from benchmarks.mutation.trials import Survey, Trials

ROOT: Final = Path(__file__).parents[2]
REQUIRED_SHARE: Final = 0.95
_COPIED: Final = ("reference", "proofs", "tests", "examples")


class Part(StrEnum):
    CORE = "core"
    ENGINE = "engine"


class _Target(NamedTuple):
    source: str
    tests: tuple[str, ...]


_TARGETS: Final = {
    Part.CORE: _Target(
        "reference/xos_auction/core", ("tests/reference/core", "tests/reference/mechanisms")
    ),
    Part.ENGINE: _Target("proofs/xos_proofs/symbolic", ("tests/proofs/symbolic",)),
}


def main(
    part: Part,
    only: Annotated[
        list[str] | None, typer.Option(help="Only mutants whose name holds this text. Repeatable.")
    ] = None,
) -> None:
    """Exit 1 unless every survivor is explained and, for the core, 95% of the mutants die."""
    os.nice(15)
    explained = _explained_survivors(part)
    killed = dict(_trials(_TARGETS[part], only or [""]))
    survivors = {name for name, died in killed.items() if not died}
    unexplained = sorted(survivors - explained)
    stale = sorted(name for name in explained - survivors if name in killed or not only)
    share = 1 - len(survivors) / max(1, len(killed))

    print("| part | mutants | killed | share | explained survivors | other survivors |")
    print("|---|--:|--:|--:|--:|--:|")
    print(
        f"| {part} | {len(killed):,} | {len(killed) - len(survivors):,} | {share:.1%} "
        f"| {len(survivors & explained)} | {len(unexplained)} |"
    )
    for name in unexplained:
        print(f"survived: {name}")
    for name in stale:
        print(f"listed, but no survivor: {name}")
    too_few = part is Part.CORE and not only and share < REQUIRED_SHARE
    raise typer.Exit(1 if unexplained or stale or too_few or not killed else 0)


def _explained_survivors(part: Part) -> set[str]:
    listing = tomllib.loads(Path(__file__).with_name(f"{part}_survivors.toml").read_text("utf-8"))
    return {name for group in listing["equivalent"] if group["why"] for name in group["mutants"]}


def _trials(target: _Target, only: Sequence[str]) -> Iterator[tuple[str, bool]]:
    with TemporaryDirectory() as folder:
        copy = Path(folder).resolve()
        for name in _COPIED:
            shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        trials = Trials(copy)
        survey = trials.survey(target.tests)
        if survey is None:
            sys.exit(f"the tests fail with no mutant; run: pytest {' '.join(target.tests)}")
        killers: set[str] = set()
        for file in sorted((copy / target.source).rglob("*.py")):
            original = file.read_text("utf-8")
            kills: dict[str, Counter[str]] = defaultdict(Counter)
            for mutant in mutants_of(original):
                name = f"{file.relative_to(copy / target.source).as_posix()} {mutant.name}"
                if any(text in name for text in only):
                    _write(file, mutant.source)
                    tests = _tests_for(mutant, file.relative_to(copy), survey)
                    tests.sort(key=lambda test: -kills[mutant.function][test])
                    killer = _killer(trials, tests, survey, likely=kills[mutant.function])
                    if killer is not None:
                        kills[mutant.function][killer] += 1
                        killers.add(killer)
                    print("survived" if killer is None else "killed  ", name, file=sys.stderr)
                    yield name, killer is not None
            _write(file, original)
        for test in sorted(killers - {""}):
            if trials.first_failure([test], survey) is not None:
                sys.exit(f"{test} fails alone with no mutant, so its kills show nothing")


def _tests_for(mutant: Mutant, file: Path, survey: Survey) -> list[str]:
    """The tests that can notice it, the quickest first."""
    tests = survey.callers.get(f"{file.as_posix()}::{mutant.function}", [])
    if not mutant.function or "" in tests:
        near = {t for key, ts in survey.callers.items() if key.startswith(f"{file}::") for t in ts}
        return sorted(survey.seconds, key=lambda test: (test not in near, survey.seconds[test]))
    return sorted(tests, key=survey.seconds.__getitem__)


def _killer(trials: Trials, tests: list[str], survey: Survey, likely: Counter[str]) -> str | None:
    """Tries first the tests that killed its neighbours, which spares loading all the others."""
    for batch in ([t for t in tests if likely[t]], [t for t in tests if not likely[t]]):
        if batch and (killer := trials.first_failure(batch, survey)) is not None:
            return killer
    return None


def _write(file: Path, source: str) -> None:
    file.write_text(source, "utf-8")
    # Python would reuse bytecode made in the same second from a source of the same length.
    Path(cache_from_source(str(file))).unlink(missing_ok=True)


if __name__ == "__main__":
    typer.run(main)
