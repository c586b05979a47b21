"""The paper's claims, each stated once in `contracts` and checked by several `engines`.

`checks` says which inputs each engine gives each contract, and `table` lists the claims.
"""
