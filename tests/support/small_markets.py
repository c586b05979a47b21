"""Markets small enough to try every allocation."""

from itertools import product

from xos_auction import Instance


def named(bidders, items):
    return Instance(map(str, range(items)), {f"b{i}": bidder for i, bidder in enumerate(bidders)})


def optimum_by_trying_all(bidders, items):
    return max(
        (
            sum(
                bidder.value(frozenset(j for j in range(items) if owners[j] == i))
                for i, bidder in enumerate(bidders)
            )
            for owners in product(range(len(bidders)), repeat=items)
        ),
        default=0,
    )


def is_allocation_worth(allocation, bidders, welfare):
    sold = [item for bundle in allocation.bundles for item in bundle]
    worth = sum(b.value(bundle) for b, bundle in zip(bidders, allocation.bundles, strict=True))
    return len(sold) == len(set(sold)) and worth == allocation.welfare == welfare
