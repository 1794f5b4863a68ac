"""Your own algorithm.

Run calls `search` on the open instance. Check tests on
small instances whether it finds the whole Pareto front.
"""

from paretoscope import Archive, Oracle, lab


def search(oracle: Oracle, archive: Archive) -> None:
    if answer := oracle.solve():
        archive.offer(answer)


lab.main(search)
