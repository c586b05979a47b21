"""Edits of the reference that change no outcome. Those of one list are made together."""

from edits.copies import edits_of

AUCTIONS, DOBZINSKI = "core/auctions.py", "core/mechanisms/dobzinski.py"
SOLD = "    sold: list[set[int]] = [set() for _ in price_lists]\n"
PURCHASES = "    purchases = [[NO_PURCHASE] * len(bidders) for _ in price_lists]\n"
SELLS = "            sold[auction].update(purchase.bundle)\n"
RECORDS = "            purchases[auction][number] = purchase\n"
FINAL = "    final = members(coins.groups, Group.FINAL)\n"

RENAMED_AND_REORDERED = (
    *edits_of(AUCTIONS, SOLD + PURCHASES, PURCHASES + SOLD, SELLS + RECORDS, RECORDS + SELLS),
    *edits_of(AUCTIONS, "for number in order:", "for visitor in order:"),
    *edits_of(AUCTIONS, "interest(bidders[number]", "interest(bidders[visitor]"),
    *edits_of(AUCTIONS, "buy(bidders[number]", "buy(bidders[visitor]"),
    *edits_of(AUCTIONS, "[auction][number]", "[auction][visitor]"),
    *edits_of(DOBZINSKI, FINAL, "", "    # Step 8. FINAL", f"{FINAL}    # Step 8. FINAL"),
    *edits_of("core/amounts.py", "_SHORT_SUM: Final = 16", "_SHORT_SUM: Final = 32"),
    *edits_of("core/valuations/choices.py", "unshared = one", "odd = one"),
    *edits_of("core/valuations/choices.py", "(unshared) and min(unshared)", "(odd) and min(odd)"),
)

REWRITTEN = (
    *edits_of(
        AUCTIONS,
        "for auction, prices in enumerate(price_lists):\n",
        "for auction in range(len(price_lists)):\n            prices = price_lists[auction]\n",
        "[NO_PURCHASE] * len(bidders) for _ in price_lists",
        "[NO_PURCHASE for _ in bidders] for _ in range(len(price_lists))",
        "bidder.value(everything) for bidder in bidders",
        "bidders[k].value(everything) for k in range(len(bidders))",
        "bids[:winner] + bids[winner + 1 :]",
        "(bid for rival, bid in enumerate(bids) if rival != winner)",
        "price if item in bundle else old for item, old in enumerate(prices)",
        "[prices[j] if j not in bundle else price for j in range(len(prices))]",
    ),
    *edits_of(
        DOBZINSKI,
        "[bidders[number] for number in stat]",
        "[own for own, group in zip(bidders, coins.groups) if group == Group.STAT]",
        "(price,) * items for",
        "[price for _ in range(items)] for",
    ),
    *edits_of(
        "core/bidder.py",
        "total(prices[item] for item in bundle)",
        "sum([prices[j] for j in bundle], Amount(0))",
    ),
    *edits_of(
        "core/run.py",
        "dict(zip(self.instance.names, self.outcome.payments, strict=True))",
        "{name: self.outcome.payments[k] for k, name in enumerate(self.instance.names)}",
    ),
)

HARMLESS = {"renamed_and_reordered": RENAMED_AND_REORDERED, "rewritten": REWRITTEN}
