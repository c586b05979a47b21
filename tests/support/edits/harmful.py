"""Edits of the reference after which a lie pays, or an assumption is false."""

from typing import NamedTuple

from edits.copies import Edit, edits_of


class Case(NamedTuple):
    edits: tuple[Edit, ...]
    mechanism: str = "dobzinski"


def case(file, *texts, **how):
    return Case(edits_of(file, *texts), **how)


ENTRY_POINT = {
    "counter_caches_demand_without_prices": case(
        "core/queries.py",
        "self.original = bidder\n",
        "self.original = bidder\n        self._answers = {}\n",
        "return frozenset(self.original.demand(prices, available))",
        "if available not in self._answers:\n"
        "            self._answers[available] = self.original.demand(prices, available)\n"
        "        return self._answers[available]",
    ),
    "payments_under_sorted_names": case(
        "core/run.py",
        "zip(self.instance.names, self.outcome.payments",
        "zip(sorted(self.instance.names), self.outcome.payments",
    ),
    "payments_are_the_values": case(
        "core/run.py",
        "zip(self.instance.names, self.outcome.payments",
        "zip(self.instance.names, self.values",
        mechanism="second-price",
    ),
    "instance_sorts_names_alone": case(
        "core/instance.py", '"names", tuple(bidders))', '"names", tuple(sorted(bidders)))'
    ),
    "table_names_the_wrong_mechanism": case(
        "mechanisms/table.py",
        "TableEntry(baselines.second_price)",
        "TableEntry(baselines.greedy)",
        mechanism="second-price",
    ),
}

MECHANISM = {
    "auctions_share_one_sold_set": case(
        "core/auctions.py", "[set() for _ in price_lists]", "[set()] * len(price_lists)"
    ),
    "price_of_takes_equal_ends_for_uniform": case(
        "core/bidder.py",
        "return total(prices[item] for item in bundle)",
        "if prices[0] is prices[-1]:\n"
        "        return prices[0] * len(list(bundle))\n"
        "    return total(prices[item] for item in bundle)",
    ),
    "final_helps_to_set_the_scale": case(
        "core/mechanisms/dobzinski.py", "for number in stat]", "for number in stat + final]"
    ),
    "buyers_help_to_set_the_uniform_price": case(
        "core/mechanisms/uniform_price.py",
        "highest_bid(stat, items))",
        "highest_bid(bidders, items))",
        mechanism="uniform-price",
    ),
    "vcg_charges_half": case(
        "core/mechanisms/vcg.py",
        "return optima.without[number] - others_now",
        "return (optima.without[number] - others_now) / 2",
        mechanism="vcg",
    ),
}

LARGE_MARKETS = {
    "second_price_skips_ties_above_12_bidders": case(
        "core/auctions.py",
        "    purchases = [NO_PURCHASE] * len(bidders)\n    purchases[winner]",
        "    if len(bids) > 12:\n"
        "        price = sorted({ZERO, *bids})[-2:][0]\n"
        "    purchases = [NO_PURCHASE] * len(bidders)\n    purchases[winner]",
    ),
    "total_forgets_repeated_terms": case(
        "core/amounts.py",
        "term.denominator) for term in terms)",
        "term.denominator) for term in set(terms))",
    ),
    "groups_overlap_from_13_bidders": case(
        "core/mechanisms/dobzinski.py",
        "for number in stat]",
        "for number in (stat if len(bidders) < 13 else range(len(bidders)))]",
    ),
}

VALUATIONS = {
    "xos_support_from_first_clause": case(
        "core/valuations/xos.py",
        "domain() for clause in self.clauses",
        "domain() for clause in self.clauses[:1]",
    ),
    "coverage_clusters_not_transitive": case(
        "core/valuations/coverage_demand.py", "waiting.append(item)", "pass"
    ),
}

HARMFUL = ENTRY_POINT | MECHANISM | LARGE_MARKETS | VALUATIONS

_KEEPS_ITEMS = '        object.__setattr__(self, "items", tuple(items))\n'
_COVERAGE_DEMAND = "coverage_demand(self.covers.select(available), self.weights, prices)"

# The translator does not read this code, so only the check named here stands against each edit.
UNREAD = {
    "amounts_pass_through_floats": (
        "arithmetic.check_written_amounts()",
        edits_of(
            "core/amounts.py",
            "Fraction(*Decimal(text).as_integer_ratio())",
            "Fraction(float(text))",
        ),
    ),
    "instance_sorts_past_300_bidders": (
        "runs.check_instances()",
        edits_of(
            "core/instance.py",
            _KEEPS_ITEMS,
            f"{_KEEPS_ITEMS}        if len(bidders) > 300:\n"
            "            bidders = dict(sorted(bidders.items(), key=lambda e: repr(e[1])))\n",
        ),
    ),
    "step_8_always_fails": (
        "runs.check_runs_return(Subject('dobzinski'))",
        edits_of("core/mechanisms/dobzinski.py", "final_prices, final)", "final_prices, [final])"),
    ),
    "the_order_may_hold_anyone": (
        "runs.check_invalid_coins(Subject('dobzinski'))",
        edits_of("core/coins.py", " or set(coins.order) != set(uniform)", ""),
    ),
    "a_seed_repeats_a_bidder_from_13_on": (
        "runs.check_seeds(Subject('dobzinski'))",
        edits_of("core/seeds.py", "return tuple(order)", "return tuple(order + order[12:])")
        + edits_of("core/coins.py", " or len(coins.order) != len(uniform)", ""),
    ),
    "vcg_bills_12_winners": (
        "optimum.check_optimum()",
        edits_of(
            "optimum/large_vcg.py", "best.bundles) if bundle]", "best.bundles) if bundle][:12]"
        ),
    ),
    "coverage_links_items_by_16_elements": (
        "valuations.check_type(WrittenCoverage)",
        edits_of(
            "core/valuations/coverage_demand.py",
            "for element in offers[waiting.pop()].elements:",
            "for element in sorted(offers[waiting.pop()].elements)[:16]:",
        ),
    ),
    "vcg_tries_16_bids": (
        "optimum.check_optimum()",
        edits_of(
            "core/mechanisms/best_allocation.py",
            "for bid in valuation.bids)]",
            "for bid in valuation.bids[:16])]",
        ),
    ),
    "vcg_gives_the_solver_16_bids": (
        "optimum.check_optimum()",
        edits_of(
            "optimum/program.py",
            "builder.add_choice(number, bidder.bids)",
            "builder.add_choice(number, bidder.bids[:16])",
        ),
    ),
    "vcg_prices_16_items_of_an_additive_bidder": (
        "optimum.check_optimum()",
        edits_of(
            "core/mechanisms/optima.py",
            "in sorted(items_of_interest(bidder, items) - bundle):",
            "in sorted(items_of_interest(bidder, items) - bundle)[:16]:",
        ),
    ),
    "xos_merges_clauses_on_the_same_items": (
        "valuations.check_type(WrittenXOS)",
        edits_of(
            "core/valuations/xos.py",
            "tuple(map(item_values, clauses))",
            "tuple({frozenset(own): own for own in map(item_values, clauses)}.values())",
        ),
    ),
    "coverage_remembers_its_answer_to_these_prices": (
        "valuations.check_type(WrittenCoverage)",
        edits_of(
            "core/valuations/coverage.py",
            _COVERAGE_DEMAND,
            f"available & vars(self).setdefault(tuple(prices), {_COVERAGE_DEMAND})",
        ),
    ),
    "coverage_is_greedy_past_16_items": (
        "valuations.check_type(WrittenCoverage)",
        edits_of(
            "core/valuations/coverage_demand.py",
            "nodes.append((taken, profit, {j",
            "len(cluster) > ALWAYS_SEARCHED or nodes.append((taken, profit, {j",
        ),
    ),
    "coverage_gives_up_in_place_of_refusing": (
        "valuations.check_type(WrittenCoverage)",
        edits_of(
            "core/valuations/coverage_demand.py",
            "len(cluster) > ALWAYS_SEARCHED:\n",
            "len(cluster) > ALWAYS_SEARCHED:\n            return best.items\n",
        ),
    ),
}
