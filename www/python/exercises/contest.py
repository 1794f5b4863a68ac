"""An open contest: place virtual machines on servers.

Find the best trade-offs between energy, wastage and
migration, in any way that you like. Check first tries your
search on tiny fleets, where it must find the whole front.
Then it gives a score for 2,000 oracle calls on 8 servers.
Your search need not end: it is stopped after those calls.

  problem.servers, problem.vms   their sizes and rules
  oracle.weights                 each objective's soft literals
  oracle.literal("used3")        server 3 is switched on
  answer.solution.placement      each VM's server
  archive.offer([0, 2, 2, 1])    a placement of your own,
                                 which counts as one call
"""

from paretoscope import Archive, Oracle, lab


def search(oracle: Oracle, archive: Archive) -> None:
    problem = oracle.problem
    print(len(problem.servers), "servers,", len(problem.vms), "VMs")
    # This takes just any placement. You can do better.
    if answer := oracle.solve():
        archive.offer(answer)


lab.main(search, check=lab.contest(search))
