"""`python -m benchmarks.mutation PART`. The checkout itself is never changed."""

import ast
import os
import shutil
import sys
import tomllib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from functools import partial
from importlib.util import cache_from_source
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Annotated, Final, NamedTuple, TypeAlias

import typer

from benchmarks.mutation.mutants import Mutant, mutants_of
from benchmarks.mutation.trials import Trials

ROOT: Final = Path(__file__).parents[2]
REQUIRED_SHARE: Final = 0.95
_COPIED: Final = ("reference", "proofs", "tests", "examples", "docs")
_Trial: TypeAlias = Callable[[Sequence[str]], str | None]


class Part(StrEnum):
    CORE = "core"
    KERNEL = "kernel"
    STATEMENTS = "statements"
    VERDICTS = "verdicts"
    ENGINE = "engine"


class _Target(NamedTuple):
    source: str
    tests: tuple[str, ...]
    files: tuple[str, ...] = ("**/*.py",)
    emptied: tuple[str, ...] = ()
    """Files that import much that the tests do not need."""
    shared_seconds: int = 0
    """Work that a process does once, and so any test does if it runs alone."""


def _kernel_tests(*names: str) -> tuple[str, ...]:
    return tuple(f"tests/proofs/kernel/test_{name}.py" for name in names)


_TARGETS: Final = {
    Part.CORE: _Target(
        "reference/xos_auction/core", ("tests/reference/core", "tests/reference/mechanisms")
    ),
    Part.KERNEL: _Target(
        "proofs/xos_proofs/kernel",
        _kernel_tests("rules", "subset", "refusals", "primitives", "filling_loops"),
        emptied=("proofs/xos_proofs/__init__.py",),
    ),
    Part.STATEMENTS: _Target(
        "proofs/xos_proofs/statements",
        (
            *_kernel_tests(
                "boundaries", "rules", "model", "meanings", "shipped_runs", "statements"
            ),
            "tests/proofs/theorems/test_purchase_loops.py::test_coins_of_another_form_get_no_statement",
        ),
        ("all_sizes/*.py", "properties/outcomes.py", "properties/incentives.py"),
    ),
    Part.VERDICTS: _Target(
        "proofs/xos_proofs/engines/all_sizes",
        ("tests/proofs/all_sizes/test_theorems.py", *_kernel_tests("statements")),
        shared_seconds=30,
    ),
    Part.ENGINE: _Target("proofs/xos_proofs/symbolic", ("tests/proofs/symbolic",)),
}


class _Planted(NamedTuple):
    name: str
    file: Path
    mutant: Mutant


def main(
    part: Part,
    only: Annotated[
        list[str] | None, typer.Option(help="Only mutants whose name holds this text. Repeatable.")
    ] = None,
    sample: Annotated[int | None, typer.Option(help="Only so many, drawn at random.")] = None,
    seed: Annotated[int, typer.Option(help="For the sample.")] = 0,
) -> None:
    """Exit 1 unless every survivor is explained and, for the core, 95% of the mutants die."""
    os.nice(15)
    explained = _explained_survivors(part)

    def choose(mutants: list[_Planted]) -> list[_Planted]:
        print(f"{part} has {len(mutants):,} mutants", file=sys.stderr)
        explained_but_gone.update(explained - {planted.name for planted in mutants})
        wanted = [own for own in mutants if any(text in own.name for text in only or [""])]
        Random(seed).shuffle(wanted)
        return wanted[:sample]

    explained_but_gone: set[str] = set()
    killed = dict(_trials(_TARGETS[part], choose))
    survivors = {name for name, died in killed.items() if not died}
    unexplained = sorted(survivors - explained)
    stale = sorted(explained_but_gone | (explained - survivors) & set(killed))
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
    too_few = part is Part.CORE and not (only or sample) and share < REQUIRED_SHARE
    raise typer.Exit(1 if unexplained or stale or too_few or not killed else 0)


def _explained_survivors(part: Part) -> set[str]:
    listing = tomllib.loads(Path(__file__).with_name(f"{part}_survivors.toml").read_text("utf-8"))
    return {name for group in listing["equivalent"] if group["why"] for name in group["mutants"]}


def _trials(
    target: _Target, choose: Callable[[list[_Planted]], list[_Planted]]
) -> Iterator[tuple[str, bool]]:
    with TemporaryDirectory() as folder:
        copy = Path(folder).resolve()
        for name in _COPIED:
            shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        for name in target.emptied:
            _write(copy / name, "")
        chosen = choose(list(_mutants_in(copy / target.source, target.files)))
        trials = Trials(copy)
        survey = trials.survey(target.tests)
        if survey is None:
            sys.exit(f"the tests fail with no mutant; run: pytest {' '.join(target.tests)}")
        survey.spare_seconds += target.shared_seconds
        kills: dict[tuple[Path, str], Counter[str]] = defaultdict(Counter)
        with trials.warm(survey) as warm:
            for name, file, mutant in chosen:
                place = file.relative_to(copy).as_posix()
                tests = survey.callers.get(f"{place}::{mutant.function}", [])
                trial: _Trial = partial(warm, file=file, function=mutant.function)
                # A function that no test calls may still be read by the translator.
                if not mutant.function or not tests or "" in tests:
                    tests, trial = (
                        list(survey.seconds),
                        partial(trials.first_failure, survey=survey),
                    )
                original = file.read_text("utf-8")
                _write(file, mutant.source)
                near, own = kills[file, "*"], kills[file, mutant.function]
                killer = _killer(trial, sorted(tests, key=survey.seconds.__getitem__), own, near)
                _write(file, original)
                if killer is not None:
                    own[killer] += 1
                    near[killer] += 1
                print("survived" if killer is None else "killed  ", name, file=sys.stderr)
                yield name, killer is not None
            for test in sorted(set[str]().union(*kills.values()) - {""}):
                if warm([test], chosen[0].file, "") is not None:
                    sys.exit(f"{test} fails alone with no mutant, so its kills show nothing")


def _mutants_in(folder: Path, patterns: Sequence[str]) -> Iterator[_Planted]:
    for file in sorted(file for pattern in patterns for file in folder.glob(pattern)):
        # Written the way its mutants are, so that none of them moves another function.
        _write(file, source := ast.unparse(ast.parse(file.read_text("utf-8"))))
        for mutant in mutants_of(source):
            yield _Planted(f"{file.relative_to(folder).as_posix()} {mutant.name}", file, mutant)


def _killer(trial: _Trial, tests: list[str], own: Counter[str], near: Counter[str]) -> str | None:
    """Tries first the tests that killed its neighbours, which spares loading all the others."""
    tests = sorted(tests, key=lambda test: (-own[test], -near[test]))
    for batch in ([t for t in tests if near[t]], [t for t in tests if not near[t]]):
        if batch and (killer := trial(batch)) is not None:
            return killer
    return None


def _write(file: Path, source: str) -> None:
    file.write_text(source, "utf-8")
    # Python would reuse bytecode made in the same second from a source of the same length.
    Path(cache_from_source(str(file))).unlink(missing_ok=True)


if __name__ == "__main__":
    typer.run(main)
