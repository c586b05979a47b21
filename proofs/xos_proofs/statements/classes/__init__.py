"""The classes of valuations that a check can range over. `table` lists them."""
