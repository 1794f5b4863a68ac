"""Find one minimal correction set (MCS) by linear search.

An MCS is a set of soft literals to give up, so that all
the others can be true together. None of it can be spared.

Go through the soft literals one by one. Keep a literal if
it can be true together with those that you have kept.

  oracle.solve([a, b])  is there a model with a and b?
  answer[a]             is a true in that model?
"""

from paretoscope import Archive, Literal, Oracle, lab


def find_mcs(oracle: Oracle, soft: list[Literal]) -> set[Literal]:
    # This gives up all that is false in the first model.
    # Press Check to see why that is wrong, and mend it.
    answer = oracle.solve()
    return {literal for literal in soft if not answer[literal]}


def search(oracle: Oracle, archive: Archive) -> None:
    """Run calls this. It shows your MCS on the plot."""
    if oracle.solve():
        mcs = find_mcs(oracle, oracle.soft)
        print("given up:", mcs)
        archive.offer(oracle.solve(set(oracle.soft) - set(mcs)))


lab.main(search, check=lab.one_mcs(find_mcs))
