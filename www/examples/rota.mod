# Who works which shift in a week on a small ward?
# objective 1: Shifts left short
# objective 2: Wishes refused

set NURSES;
set DAYS := 1..7;
set SHIFTS;
param needed{SHIFTS};
param most{NURSES};                       # shifts a week
set FREE within NURSES cross DAYS;        # wishes for a day off
set NOT_THAT within NURSES cross SHIFTS;  # wishes to be spared a shift

var works{NURSES, DAYS, SHIFTS} binary;
var short{s in SHIFTS, DAYS} integer, >= 0, <= needed[s];

minimize shortage: sum{s in SHIFTS, d in DAYS} short[s, d];
minimize refused: sum{(n, d) in FREE, s in SHIFTS} works[n, d, s]
                + sum{(n, s) in NOT_THAT, d in DAYS} works[n, d, s];

subject to cover{s in SHIFTS, d in DAYS}: sum{n in NURSES} works[n, d, s] + short[s, d] = needed[s];
subject to one_a_day{n in NURSES, d in DAYS}: sum{s in SHIFTS} works[n, d, s] <= 1;
subject to hours{n in NURSES}: sum{d in DAYS, s in SHIFTS} works[n, d, s] <= most[n];
subject to sleep{n in NURSES, d in DAYS: d > 1}:
    works[n, d - 1, 'night'] + works[n, d, 'early'] + works[n, d, 'late'] <= 1;

solve;
for {n in NURSES} printf "%-6s %d of %d shifts\n", n, sum{d in DAYS, s in SHIFTS} works[n, d, s], most[n];

data;
param : SHIFTS : needed := early 1  late 1  night 1;
param : NURSES : most := Amira 5  Ben 5  Chen 4  Dara 4  Eli 3;
set FREE := (Amira, *) 6 7  (Ben, *) 5 6 7  (Chen, *) 1 6  (Dara, *) 3 6 7  (Eli, *) 5 7;
set NOT_THAT := (*, night) Amira Ben Chen Dara  (*, early) Eli;
end;
