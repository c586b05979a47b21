"""Edits to the valuation types: mistakes, each with the lemma that it breaks, and rewrites."""

from edits.copies import edits_of
from xos_auction import XOR, XOS, Additive, BudgetAdditive, Coverage, UnitDemand


def edit(name, *texts):
    return edits_of(f"core/valuations/{name}.py", *texts)


def budget(lemma, name, *texts):
    return BudgetAdditive, lemma, edit(name, *texts)


MISTAKES = {
    "additive_takes_items_without_profit": (
        Additive,
        "`profitable`",
        edit("base", "value > prices[item]", "value >= prices[item]"),
    ),
    "large_bundles_lose_an_item": (
        Additive,
        "`sum_over`",
        edit("base", "if key in keys}", "if key in keys and key != 987_654_321}"),
    ),
    "additive_gains_twice": (
        Additive,
        "marginals",
        edit("additive", "return self._values[item]", "return 2 * self._values[item]"),
    ),
    "unit_demand_takes_the_least": (
        UnitDemand,
        "value",
        edit("unit_demand", "return max(self.values.select", "return min(self.values.select"),
    ),
    "unit_demand_ignores_prices": (
        UnitDemand,
        "demand",
        edit("unit_demand", "offered[item] - prices[item]", "offered[item]"),
    ),
    "unit_demand_forgets_its_best": (
        UnitDemand,
        "marginals",
        edit("unit_demand", "max(self._best, self._values[item])", "self._values[item]"),
    ),
    "ties_go_to_more_items": (
        UnitDemand,
        "`beats`",
        edit("choices", "len(one.items) < len(other.items)", "len(one.items) > len(other.items)"),
    ),
    "ties_go_to_the_highest_item": (
        UnitDemand,
        "`comes_first`",
        edit("choices", "min(unshared)", "max(unshared)"),
    ),
    "xos_support_of_fifty_clauses": (
        XOS,
        "support",
        edit(
            "xos",
            "domain() for clause in self.clauses)",
            "domain() for clause in self.clauses[:50])",
        ),
    ),
    "xos_demand_skips_a_clause": (
        XOS,
        "demand",
        edit(
            "xos",
            "available) for clause in self.clauses)",
            "available) for clause in self.clauses[1:])",
        ),
    ),
    "xos_sums_are_replaced": (XOS, "marginals", edit("xos", "_sums[k] += ", "_sums[k] = ")),
    "xos_remembers_its_answers": (
        XOS,
        "translated",
        edit("xos", "# The demand is also", "vars(self)[available] = prices  #"),
    ),
    "xor_counts_touched_bids": (
        XOR,
        "value",
        edit("xor", "if bid.items <= bundle", "if bid.items & bundle"),
    ),
    "xor_demands_sold_items": (
        XOR,
        "demand",
        edit("xor", "if bid.items <= available", "if bid.items & available"),
    ),
    "xor_completes_bids_early": (XOR, "marginals", edit("xor", "[number] == 1", "[number] <= 2")),
    "coverage_notes_another_item": (
        Coverage,
        "marginals",
        edit("coverage", "update(self._covers[item])", "update(self._covers[item - 1])"),
    ),
    "coverage_misses_an_item": (
        Coverage,
        "value",
        edit("coverage", "self.covers.select(bundle)", "self.covers.select(bundle - {70})"),
    ),
    "budget_is_a_floor": budget("value", "budget_additive", "min(self.budget,", "max(self.budget,"),
    "budget_is_never_spent": budget("marginals", "budget_additive", "-= gain", "-= gain / 2"),
    "lowest_first": budget("sorts", "scaled", "-numerators[item]", "numerators[item]"),
    "cap_is_rounded_down": budget(
        "`rounded_up`", "scaled", "-(-amount.numerator", "(amount.numerator"
    ),
    "bisection_stops_early": budget(
        "`first_to_reach`", "scaled", "start).bit_length()", "start).bit_length() - 1"
    ),
    "runs_go_on_at_other_prices": budget(
        "`contenders`",
        "price_levels",
        "(prices[item],), 0, False",
        "(prices[item],), filled, False",
    ),
    "levels_mix_prices": budget("levels", "price_levels", "k > 0 and", "k > 1 and"),
    "window_starts_late": budget(
        "further level", "budget_demand", "rest_worth) - 1)", "rest_worth))"
    ),
    "window_ends_early": budget("further level", "budget_demand", "last + 1", "last"),
    "bound_drops_ties": budget("further level", "budget_demand", ">= sure_profit", "> sure_profit"),
    "rest_is_free": budget("further level", "budget_demand", " - rest_cost", ""),
    "worth_does_not_count": budget(
        "`_dominates`", "budget_demand", "if one.worth < other.worth:", "if one.worth < 0:"
    ),
    "only_a_hundred_baskets_stay": budget(
        "`_undominated`", "budget_demand", "    return kept", "    return kept[:100]"
    ),
    "last_tie_is_lost": budget("`_best`", "budget_demand", "lead == 0 and", "lead == 1 and"),
    "takes_all_past_the_budget": budget(
        "`budget_demand`", "budget_demand", "(0, size) <= budget", "(0, size) <= budget + 1"
    ),
}

REWRITES = {
    "additive_as_a_set_comprehension": (
        Additive,
        edit(
            "base",
            "frozenset(item for item, value in offered.items() if value > prices[item])",
            "frozenset({j for j in offered if prices[j] < offered[j]})",
        ),
    ),
    "unit_demand_adds_its_gain": (
        UnitDemand,
        edit(
            "unit_demand", "self._best = max(self._best, self._values[item])", "self._best += gain"
        ),
    ),
    "xos_value_from_a_list": (
        XOS,
        edit(
            "xos",
            "return max((sum_over(clause, bundle) for clause in self.clauses), default=ZERO)",
            "sums = [sum_over(row, bundle) for row in self.clauses]\n"
            "        return max([ZERO, *sums])",
        ),
    ),
    "xor_demand_by_a_loop": (
        XOR,
        edit(
            "xor",
            "return best_bundle(\n"
            "            Choice(bid.items, bid.value - price_of(bid.items, prices))\n"
            "            for bid in self.bids\n"
            "            if bid.items <= available\n"
            "        )",
            "choices = []\n"
            "        for items, value in self.bids:\n"
            "            if available >= items:\n"
            "                choices.append(Choice(items, value - price_of(items, prices)))\n"
            "        return best_bundle(choices)",
        ),
    ),
    "coverage_names_what_is_covered": (
        Coverage,
        edit(
            "coverage",
            "return sum_over(self.weights,",
            "parts = self.covers.select(bundle)\n        return sum_over(self.weights,",
            "*self.covers.select(bundle).values()",
            "*[parts[item] for item in parts]",
        ),
    ),
    "budget_search_reordered_and_renamed": (
        BudgetAdditive,
        edit(
            "budget_demand",
            "    baskets, sure_profit, tried = search\n    grown: list[_Basket] = []\n",
            "    grown: list[_Basket] = []\n    old, sure_profit, tried = search\n",
            "    for basket in baskets:\n        # One",
            "    for basket in old:\n        # One",
            "budget - larger.cost >= sure_profit",
            "larger.cost + sure_profit <= budget",
        )
        + edit("price_levels", "prices[item] not in run_price", "prices[item] != run_price[0]"),
    ),
}
