"""The entry point of `xos-auction`."""

import sys

from xos_auction.terminal.console import run_command_line

_COMMANDS = ("run", "evaluate", "generate", "convert", "vectors", "conform", "serve")


def main() -> None:
    run_command_line(
        "xos-auction",
        "Run and measure Dobzinski's truthful combinatorial auction.",
        {command: f"xos_auction.cli.{command}" for command in _COMMANDS},
        sys.argv[1:],
    )
