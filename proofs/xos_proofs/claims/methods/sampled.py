"""Hypothesis draws the inputs, from a fixed seed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cache
from tempfile import TemporaryDirectory

from hypothesis import HealthCheck, Phase, Verbosity, find, settings, strategies
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import NoSuchExample

from xos_proofs.claims.conditions import judge
from xos_proofs.claims.inputs import Option, PlainInputs, Scenario, conditions_of
from xos_proofs.claims.methods.search import Search, passed, replayed
from xos_proofs.statements.verdict import Verdict


def search(scenario: Scenario, examples: int, *, shrink: bool) -> Search:
    results: list[bool | None] = []

    @strategies.composite
    def cases(draw: strategies.DrawFn) -> tuple[bool | None, list[Fraction | int]]:
        inputs = _Samples(draw)
        results.append(judge(conditions_of(scenario, inputs)))
        return results[-1], inputs.draws

    options = settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    try:
        with _scratch_storage():
            _, draws = find(cases(), lambda case: case[0] is False, settings=options)
    except NoSuchExample:
        return passed(Verdict.TESTED, len(results), results.count(True))
    tried = results[: results.index(False) + 1]
    return replayed(scenario, draws, len(tried), tried.count(True) + 1)


@contextmanager
def _scratch_storage() -> Iterator[None]:
    """Hypothesis would otherwise leave a folder of caches wherever the command is run."""
    with TemporaryDirectory() as folder:
        set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            set_hypothesis_home_dir(None)


@cache
def _below(bound: int) -> strategies.SearchStrategy[int]:
    return strategies.integers(0, bound - 1)


class _Samples(PlainInputs):
    def __init__(self, draw: strategies.DrawFn) -> None:
        self._draw = draw
        self.draws: list[Fraction | int] = []

    def amount(self, name: str) -> Fraction:
        # A coarse grid makes ties common.
        amount = Fraction(self._draw(_below(61)), 6)
        self.draws.append(amount)
        return amount

    def choose(self, options: Sequence[Option]) -> Option:
        position = self._draw(_below(len(options)))
        self.draws.append(position)
        return options[position]
