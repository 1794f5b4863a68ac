"""Find every MCS, with blocking clauses.

Each point of the Pareto front belongs to an MCS, so all
the MCSs together give the whole front. After each one, add
a clause that rules it out, but that rules out no other.
A large instance has very many, so try a small one first.

  oracle.add_clause([a, ~b])
      from now on, a is true or b is false
"""

from paretoscope import Archive, Literal, Oracle, lab


def enumerate_mcses(oracle: Oracle, archive: Archive) -> list[set[Literal]]:
    # This stops after the first. Go on until none is left.
    mcs = find_mcs(oracle, archive)
    return [] if mcs is None else [mcs]


def find_mcs(oracle: Oracle, archive: Archive) -> set[Literal] | None:
    """CLD. It gives None if there is no model at all."""
    true: set[Literal] = set()
    false = set(oracle.soft)
    answer = oracle.solve()
    if not answer:
        return None
    while answer:
        archive.offer(answer)
        true |= {literal for literal in false if answer[literal]}
        false -= true
        answer = oracle.solve(true, any_of=false)
    return false


lab.main(enumerate_mcses, check=lab.all_mcses(enumerate_mcses))
