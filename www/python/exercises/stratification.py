"""Find an MCS stratum by stratum.

CLD ignores weights, so it may give up a costly literal to
keep a cheap one. Stratification puts the soft literals in
groups, heaviest first, and deals with one at a time.

Keep as much as you can of the first stratum. Then, holding
on to that, keep as much as you can of the next, and so on.
"""

import random

from paretoscope import Archive, Literal, Oracle, lab


def find_mcs(oracle: Oracle, strata: list[list[Literal]]) -> set[Literal]:
    # This treats all the strata as one.
    soft = {literal for stratum in strata for literal in stratum}
    return soft - extend(oracle, set(), soft)


def extend(oracle: Oracle, kept: set[Literal], soft: set[Literal]) -> set[Literal]:
    """CLD. It gives `kept` with all of `soft` that fits."""
    while answer := oracle.solve(kept, any_of=soft - kept):
        kept = kept | {literal for literal in soft if answer[literal]}
    return kept


def search(oracle: Oracle, archive: Archive) -> None:
    """Run calls this. Each round weighs the objectives anew."""
    draw = random.Random(1)
    for _ in range(100):
        if not oracle.solve():
            break
        total = dict.fromkeys(oracle.soft, 0.0)
        for weights in oracle.weights:
            share = draw.random() / max(weights.values(), default=1)
            for literal, weight in weights.items():
                total[literal] += share * weight
        soft = sorted(total, key=lambda literal: -total[literal])
        mcs = find_mcs(oracle, [soft[k : k + 3] for k in range(0, len(soft), 3)])
        archive.offer(oracle.solve(set(soft) - set(mcs)))
        oracle.add_clause(mcs)


lab.main(search, check=lab.stratified_mcs(find_mcs))
