"""Budget-additive demand: there is a best bundle, and no step of the search loses it."""
