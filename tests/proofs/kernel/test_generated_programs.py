"""The translator against CPython."""

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from kernel_checks import surroundings
from kernel_checks.comparison import EXAMPLES, INPUTS, compare, program_of, translated
from kernel_checks.grammar import inputs, programs
from xos_proofs.kernel.translator import library, operators, statements, walks
from xos_proofs.kernel.translator.expressions import Expressions
from xos_proofs.kernel.translator.values import Unsupported, merged

pytestmark = pytest.mark.filterwarnings("ignore::SyntaxWarning")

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
    "`max` and `get` take the wrong one": (
        library, "merged", lambda condition, a, b: merged(condition, b, a),
    ),
    "a loop forgets what it assigns": (
        statements, "assigned", lambda node: frozenset(),
    ),
    "a filter is ignored": (
        statements, "with_entries", lambda *given: walks.with_entries(*given[:3]),
    ),
    "an alias goes unnoticed": (Expressions, "_lent", lambda self, node, value, kept: value),
    "a set has an order": (statements, "ordered", walks.walk),
}  # fmt: skip


@pytest.mark.thorough
@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_comparison_catches_a_planted_mistake(mistake, monkeypatch):
    monkeypatch.setattr(*MISTAKES[mistake])
    with pytest.raises(AssertionError):
        compared_programs(5000, slips=1, phases=[Phase.generate], report_multiple_bugs=False)
