"""Runs and checks a student's algorithm, in the page's lab or from the command line.

A program ends with a call of `main`. In the page, that does what Run or Check asks for. Elsewhere,
`python program.py INSTANCE` runs it and `python program.py --check` checks it.
"""

from ._cases import Case, Wrong
from ._checks import Check, all_mcses, cld, contest, one_mcs, stratified_mcs, whole_front
from ._hosts import main

__all__ = [
    "Case",
    "Check",
    "Wrong",
    "all_mcses",
    "cld",
    "contest",
    "main",
    "one_mcs",
    "stratified_mcs",
    "whole_front",
]
