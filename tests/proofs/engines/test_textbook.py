"""Questions about the textbooks' auctions, each with the answer that theory gives."""

import pytest

from commands import ROOT
from xos_proofs import check_truthful

QUESTIONS = {
    "textbook": """
second_price_with_reserve     3x1 monotone          standard                floats proved
second_price_with_reserve     3x1 monotone          efficient               floats refuted
second_price_with_reserve     3x1 monotone          collusion_proof         floats proved
second_price_with_reserve     3x2 monotone          false_name_proof        floats proved
all_pay                       2x1 monotone          truthful                floats refuted
uniform_price                 2x2 diminishing_units standard                exact  refuted
multi_unit_vickrey            3x3 diminishing_units standard                exact  proved
multi_unit_vickrey            2x3 diminishing_units efficient               exact  proved
multi_unit_vickrey            2x2 identical_items   truthful                exact  refuted
greedy_with_critical_payments 3x2 single_minded     standard                floats proved
greedy_with_critical_payments 3x2 single_minded     efficient               floats refuted
vcg                           3x2 monotone          standard                exact  proved
vcg                           3x3 unit_demand       standard                exact  proved
vcg                           3x2 monotone          efficient               exact  proved
vcg                           3x2 monotone          false_name_proof        exact  refuted
vcg                           3x2 monotone          collusion_proof         exact  refuted
vcg                           3x2 monotone          envy_free               exact  refuted
vcg                           3x2 unit_demand       envy_free               exact  proved
nearest_vcg_core              3x2 monotone          standard                exact  refuted
nearest_vcg_core              3x2 submodular        standard                exact  proved
generalized_second_price      3x2 unit_demand       truthful                floats refuted
serial_dictatorship           3x3 unit_demand       standard                exact  proved
posted_prices                 3x2 monotone          standard                floats proved
proportional_cost_sharing     2x2 additive          standard                exact  refuted
random_sampling_optimal_price 3x3 additive          standard                exact  proved
lottery_menu                  1x1 monotone          truthful                floats refuted
lottery_menu                  1x1 monotone          truthful_in_expectation floats proved
first_or_second_price         2x1 monotone          standard                exact  refuted
first_or_second_price         2x1 monotone          truthful_in_expectation exact  refuted
""",
    "more_textbook": """
numpy_second_price            3x1 monotone          standard                exact  proved
numpy_second_price            3x1 monotone          envy_free               exact  proved
mean_of_two_prices            2x1 monotone          standard                floats refuted
mean_of_two_prices            3x1 monotone          efficient               floats proved
myerson                       3x1 monotone          standard                floats proved
myerson                       2x1 monotone          efficient               floats refuted
english_clock                 3x1 monotone          truthful                exact  refuted
english_clock                 3x1 monotone          individually_rational   exact  proved
dutch_clock                   2x1 monotone          standard                floats refuted
bailey_cavallo                4x1 monotone          truthful                exact  proved
bailey_cavallo                3x1 monotone          no_subsidy              exact  refuted
bailey_cavallo                3x1 monotone          false_name_proof        exact  refuted
average_of_the_others         3x1 monotone          standard                exact  refuted
average_of_the_others         2x1 monotone          standard                exact  proved
position_vcg                  3x2 unit_demand       truthful                floats refuted
clinching                     2x2 diminishing_units standard                exact  proved
clinching                     2x2 identical_items   truthful                exact  refuted
highest_losing_bid            4x2 identical_items   standard                exact  proved
affine_maximiser              2x2 monotone          standard                floats proved
affine_maximiser              2x2 monotone          efficient               floats refuted
maximal_in_range              2x3 monotone          standard                exact  proved
maximal_in_range              2x3 monotone          efficient               exact  refuted
recursive_vcg                 2x2 monotone          standard                exact  proved
assignment_vcg                3x2 unit_demand       standard                exact  proved
simultaneous_ascending        2x2 submodular        truthful                exact  refuted
simultaneous_ascending        2x2 monotone          individually_rational   exact  refuted
shapley_cost_sharing          3x3 additive          collusion_proof         floats proved
shapley_cost_sharing          2x2 additive          efficient               floats refuted
random_serial_dictatorship    3x2 unit_demand       standard                floats proved
random_serial_dictatorship    3x2 unit_demand       envy_free               floats refuted
random_reserve                3x1 monotone          standard                floats proved
secretary                     3x1 monotone          standard                exact  proved
secretary                     3x1 monotone          truthful_in_expectation exact  proved
proportional_lottery          2x1 monotone          truthful_in_expectation exact  refuted
proportional_lottery          2x1 monotone          feasible                exact  proved
expected_payment              2x1 monotone          truthful_in_expectation exact  proved
expected_payment              2x1 monotone          truthful                exact  refuted
profit_extraction             3x3 additive          standard                exact  proved
""",
}
MARKS = {"textbook": pytest.mark.slow, "more_textbook": pytest.mark.thorough}


@pytest.mark.parametrize(
    ("file", "row"),
    [
        pytest.param(file, " ".join(row.split()), marks=MARKS[file])
        for file, rows in QUESTIONS.items()
        for row in rows.strip().splitlines()
    ],
)
def test_theorys_answer(file, row):
    function, size, kind, asked, numbers, verdict = row.split()
    check = check_truthful(
        f"{ROOT / 'tests' / 'support' / 'user_mechanisms' / file}.py:{function}",
        *map(int, size.split("x")),
        valuations=kind,
        properties=() if asked == "standard" else asked,
        floats_as_reals=numbers == "floats",
    )
    assert check.verdict == verdict, check.report
