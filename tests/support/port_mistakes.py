"""Mistakes that a port might make, by the flag of the rule they break, as edits of naive_port.py.

As a program, `port_mistakes.py FLAG NAME` is the naive port with that mistake.
"""

import sys

from mistakes import demand, numbers, reading, steps
from mistakes.planting import planted

MISTAKES = reading.MISTAKES | demand.MISTAKES | numbers.MISTAKES | steps.MISTAKES

if __name__ == "__main__":
    planted(MISTAKES[sys.argv[1]][sys.argv[2]], "__main__")
