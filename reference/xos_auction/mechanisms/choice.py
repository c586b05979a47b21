"""The mechanism that a name, a FILE.py:FUNCTION or a function stands for."""

from xos_auction.core.mechanisms.mechanism import NO_OPTIONS, Mechanism, MechanismOptions
from xos_auction.mechanisms.guards import guarded
from xos_auction.mechanisms.table import MECHANISMS, mechanism_named
from xos_auction.mechanisms.users_mechanism import (
    UsersFunction,
    mechanism_in_file,
    name_of,
    names_a_file,
    users_mechanism,
)


def chosen_mechanism(
    choice: str | UsersFunction, options: MechanismOptions = NO_OPTIONS
) -> Mechanism:
    if isinstance(choice, str) and (choice in MECHANISMS or not names_a_file(choice)):
        return mechanism_named(choice, options)
    if isinstance(choice, str):
        return guarded(mechanism_in_file(choice))
    return guarded(users_mechanism(name_of(choice), choice))
