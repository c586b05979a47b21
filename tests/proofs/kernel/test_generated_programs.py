"""The translator against CPython. XOS_PROGRAMS=5000 makes the comparison longer."""

import os

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from kernel_checks import surroundings
from kernel_checks.comparison import INPUTS, compare, program_of, translated
from kernel_checks.grammar import inputs, programs
from xos_proofs.kernel.translator import library, operators, statements, walks
from xos_proofs.kernel.translator.expressions import Expressions
from xos_proofs.kernel.translator.values import Unsupported, merged

EXAMPLES = int(os.environ.get("XOS_PROGRAMS", "40"))
FOLDABLE = (surroundings.scaled, surroundings.added_up, surroundings.fresh, surroundings.positive)


def compared_programs(examples, slips, **options):
    """How many runs of each program were compared; None for one that was refused."""
    runs = []

    @settings(max_examples=examples, **options)
    @given(programs(slips), inputs, st.sampled_from([(), FOLDABLE]))
    def agree(body, arguments, folded):
        program = program_of(body)
        try:
            translation = translated(program, folded)
        except Unsupported:
            runs.append(None)
        else:
            runs.append(compare(program, translation, [arguments, INPUTS[0], INPUTS[3]]))

    agree()
    return runs


def test_programs_of_the_subset_give_what_cpython_gives():
    runs = compared_programs(EXAMPLES, slips=0)
    print(len(runs), "programs,", runs.count(None), "refused,", sum(filter(None, runs)), "runs")
    assert len(list(filter(None, runs))) >= 0.7 * len(runs)


def test_a_slip_is_refused_or_modelled_rightly():
    runs = compared_programs(EXAMPLES, slips=1)
    print(len(runs), "programs,", runs.count(None), "refused,", sum(filter(None, runs)), "runs")
    assert None in runs
    assert any(runs)


MISTAKES = {
    "a negative index counts from the front": (operators, "_position", lambda _, key: key.terms[0]),
    "the two ways of a branch are swapped": (
        library, "merged", lambda condition, a, b: merged(condition, b, a),
    ),
    "a loop forgets what it changes in place": (
        statements, "assigned", lambda node: frozenset(),
    ),
    "a filter is ignored": (
        statements, "with_entries", lambda steps, turn, entry, _: walks.with_entries(steps, turn, entry),
    ),
    "an alias goes unnoticed": (Expressions, "_lent", lambda self, node, value, kept: value),
    "a set has an order": (statements, "ordered", walks.walk),
}  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_comparison_catches_a_planted_mistake(mistake, monkeypatch):
    monkeypatch.setattr(*MISTAKES[mistake])
    with pytest.raises(AssertionError):
        compared_programs(1500, slips=1, phases=[Phase.generate], report_multiple_bugs=False)
