"""The source of the files in ../data. `python -m xos_auction.conformance.authoring` writes them."""
