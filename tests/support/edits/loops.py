"""Edits that change no outcome: a loop for a comprehension, the reverse, or a new helper."""

from edits.copies import edits_of

LOOPS_AND_HELPERS = (
    *edits_of(
        "core/auctions.py",
        "    return tuple(price if item in bundle else old for item, old in enumerate(prices))",
        "    changed = []\n"
        "    for item, old in enumerate(prices):\n"
        "        if item in bundle:\n"
        "            changed.append(price)\n"
        "        else:\n"
        "            changed.append(old)\n"
        "    return tuple(changed)",
    ),
    *edits_of(
        "core/auctions.py",
        "    bids = [bidder.value(everything) for bidder in bidders]\n",
        "    bids = []\n"
        "    for bidder in bidders:\n"
        "        bid = bidder.value(everything)\n"
        "        bids.append(bid)\n",
    ),
    *edits_of(
        "core/auctions.py",
        "    price = max(bids[:winner] + bids[winner + 1 :], default=ZERO)\n",
        "    price = ZERO\n"
        "    for k, bid in enumerate(bids):\n"
        "        if k != winner and bid > price:\n"
        "            price = bid\n",
    ),
    *edits_of(
        "core/auctions.py",
        "    return tuple(outcome_of(bought) for bought in purchases)",
        "    outcomes = []\n"
        "    for bought in purchases:\n"
        "        outcomes.append(outcome_of(bought))\n"
        "    return tuple(outcomes)",
    ),
    *edits_of(
        "core/mechanisms/dobzinski.py",
        "    final_prices = (ZERO,) * items\n"
        "    chunks: list[ChunkTrace] = []\n"
        "    for k in range(passed):\n"
        "        new_price = bin_price(shape, scale, k + 1, coins.r) / 2\n"
        "        final_prices = reprice(final_prices, items_sold(auctions[k]), new_price)\n"
        "        chunks.append(ChunkTrace(k + 1, prices[k], auctions[k], new_price))\n",
        "    new_prices = [_half(shape, scale, k + 1, coins.r) for k in range(passed)]\n"
        "    final_prices = _learn(auctions, new_prices, items)\n"
        "    chunks = [ChunkTrace(k + 1, prices[k], auctions[k], new_prices[k]) for k in "
        "range(passed)]\n",
        "def dobzinski(",
        "def _half(shape, scale, chunk, position):\n"
        "    return bin_price(shape, scale, chunk, position) / 2\n"
        "\n"
        "\n"
        "def _learn(auctions, new_prices, items):\n"
        "    learned = (ZERO,) * items\n"
        "    for k, price in enumerate(new_prices):\n"
        "        learned = reprice(learned, items_sold(auctions[k]), price)\n"
        "    return learned\n"
        "\n"
        "\n"
        "def dobzinski(",
    ),
    *edits_of(
        "core/mechanisms/dobzinski.py",
        "    prices = [bin_price(shape, scale, chunk, 1) / 2 for chunk in chunk_numbers]\n",
        "    prices = []\n"
        "    for chunk in chunk_numbers:\n"
        "        lowest = bin_price(shape, scale, chunk, 1)\n"
        "        prices.append(lowest / 2)\n",
    ),
    *edits_of(
        "core/greedy.py",
        "    marginals = [marginals_of(bidder, items) for bidder in bidders]\n",
        "    marginals = []\n"
        "    for bidder in bidders:\n"
        "        marginals.append(marginals_of(bidder, items))\n",
    ),
    *edits_of(
        "core/greedy.py",
        "    interested: list[set[int]] = [set() for _ in range(items)]\n"
        "    for number, bidder in enumerate(bidders):\n"
        "        for item in sorted(items_of_interest(bidder, items)):\n"
        "            interested[item].add(number)\n"
        "    return interested",
        "    wanted = [items_of_interest(bidder, items) for bidder in bidders]\n"
        "    return [{k for k in range(len(bidders)) if item in wanted[k]} for item in "
        "range(items)]",
    ),
    *edits_of(
        "core/greedy.py",
        "gains: list[Amount] = []",
        "welfare = ZERO",
        "gains.append(best)",
        "welfare += best",
        "total(gains))",
        "welfare)",
    ),
    *edits_of(
        "core/run.py",
        "    counted = tuple(CountedBidder(bidder) for bidder in bidders)\n",
        "    counted = []\n"
        "    for bidder in bidders:\n"
        "        counted.append(CountedBidder(bidder))\n",
    ),
    *edits_of(
        "core/outcome.py",
        "    return NOTHING.union(*outcome.bundles)",
        "    sold: set[int] = set()\n"
        "    for bundle in outcome.bundles:\n"
        "        sold.update(bundle)\n"
        "    return frozenset(sold)",
    ),
    *edits_of(
        "core/bidder.py",
        "    return total(prices[item] for item in bundle)",
        "    cost = Amount(0)\n"
        "    for item in sorted(bundle):\n"
        "        cost += prices[item]\n"
        "    return cost",
    ),
    *edits_of(
        "core/valuations/xos.py",
        "        return max((sum_over(clause, bundle) for clause in self.clauses), default=ZERO)",
        "        best = ZERO\n"
        "        for clause in self.clauses:\n"
        "            best = max(best, sum_over(clause, bundle))\n"
        "        return best",
    ),
    *edits_of(
        "core/valuations/xos.py",
        "        return best_bundle(_demand_of(clause, prices, available) for clause in "
        "self.clauses)",
        "        choices = []\n"
        "        for clause in self.clauses:\n"
        "            choice = _demand_of(clause, prices, available)\n"
        "            choices.append(choice)\n"
        "        return best_bundle(choices)",
    ),
    *edits_of(
        "core/valuations/xos.py",
        "        return NOTHING.union(*(clause.domain() for clause in self.clauses))",
        "        items: set[int] = set()\n"
        "        for clause in self.clauses:\n"
        "            items.update(clause.domain())\n"
        "        return frozenset(items)",
    ),
)
