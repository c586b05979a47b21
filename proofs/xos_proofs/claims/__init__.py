"""The paper's claims. `groups` states them, `methods` check them and `table` lists them."""
