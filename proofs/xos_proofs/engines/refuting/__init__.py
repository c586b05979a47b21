"""Where a proof for all sizes stops: the search for a lie that pays."""
