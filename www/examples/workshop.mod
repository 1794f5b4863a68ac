# A job shop: in which order should each machine take five pieces of furniture?
# objective 1: Last piece done [h]
# objective 2: Penalties for lateness [EUR]

set PIECES;
set MACHINES;
param duration{PIECES, MACHINES} > 0;
param stage{PIECES, MACHINES};   # a piece visits the machines in this order
param due{PIECES};
param penalty{PIECES};           # euros for each hour late
param horizon := sum{p in PIECES, m in MACHINES} duration[p, m];
set PAIRS := {p in PIECES, q in PIECES: p < q};

var start{PIECES, MACHINES} integer, >= 0, <= horizon;
var late{PIECES} integer, >= 0, <= horizon;
var makespan integer, >= 0, <= horizon;
var first{PAIRS, MACHINES} binary;

minimize length: makespan;
minimize penalties: sum{p in PIECES} penalty[p] * late[p];

subject to route{p in PIECES, m in MACHINES, next in MACHINES: stage[p, next] = stage[p, m] + 1}:
    start[p, next] >= start[p, m] + duration[p, m];
subject to before{(p, q) in PAIRS, m in MACHINES}:
    start[q, m] >= start[p, m] + duration[p, m] - horizon * (1 - first[p, q, m]);
subject to after{(p, q) in PAIRS, m in MACHINES}:
    start[p, m] >= start[q, m] + duration[q, m] - horizon * first[p, q, m];
subject to done{p in PIECES, m in MACHINES}: makespan >= start[p, m] + duration[p, m];
subject to lateness{p in PIECES, m in MACHINES}: late[p] >= start[p, m] + duration[p, m] - due[p];

solve;
for {p in PIECES} printf "%-6s is done after %2d h%s\n", p, max{m in MACHINES} (start[p, m] + duration[p, m]),
    if late[p] > 0 then ", " & late[p] & " h late" else "";

data;
set MACHINES := saw lathe paint;
param : PIECES : due  penalty :=
        bench     12       30
        chair      9       50
        desk      16       10
        shelf      8       40
        table     20       10;
param duration : saw lathe paint :=
        bench      3     2     4
        chair      2     4     2
        desk       5     3     6
        shelf      4     1     2
        table      2     6     5;
param stage :    saw lathe paint :=
        bench      1     2     3
        chair      2     1     3
        desk       1     3     2
        shelf      1     2     3
        table      3     2     1;
end;
