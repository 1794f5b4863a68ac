"""Find one MCS with CLD, the clause D algorithm.

Linear search asks about one literal at a time. CLD asks
about all at once: keep what is true, and make at least one
of the false literals true too. Those form the clause D.
Repeat until there is no such model. Only that last call
is unsatisfiable, and what is still false is an MCS.

  oracle.solve([a], any_of=[b, c])
      is there a model with a, and with b or c?
"""

from paretoscope import Archive, Literal, Oracle, lab


def find_mcs(oracle: Oracle, soft: list[Literal]) -> set[Literal]:
    answer = oracle.solve()
    true = [literal for literal in soft if answer[literal]]
    false = [literal for literal in soft if not answer[literal]]
    print("true:", true, "false:", false)
    # Improve on this model for as long as you can.
    return set(false)


def search(oracle: Oracle, archive: Archive) -> None:
    """Run calls this. It shows your MCS on the plot."""
    if oracle.solve():
        mcs = find_mcs(oracle, oracle.soft)
        print("given up:", mcs)
        archive.offer(oracle.solve(set(oracle.soft) - set(mcs)))


lab.main(search, check=lab.cld(find_mcs))
