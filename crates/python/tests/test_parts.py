"""Limits, orders of priorities, ties, and the non-dominated rows of a table."""

import itertools
import random
from fractions import Fraction
from pathlib import Path

import pandas
import pytest

import paretoscope as ps


def thirds() -> ps.Model:
    model = ps.Model()
    a, b = model.integer("a", 0, 3), model.integer("b", 0, 3)
    model.minimize((a + b) * Fraction(1, 3), "Cost")
    model.maximize(a + b, "Gain <b>")
    return model


def test_limits_are_exact_and_the_front_says_what_it_is() -> None:
    front = thirds().solve(limits=[Fraction(2, 3), None])
    assert (front.status, [solution.costs[1] for solution in front]) == ("complete", [0, 1, 2])
    assert repr(front) == "<Front: complete for the front with Cost ≤ 2/3, 3 solutions>"
    shown = thirds().solve(limits=(None, 4.5))._repr_html_()
    assert shown and shown.startswith("<p>The front with Gain &lt;b&gt; ≥ 4.5, proven: 2 solutions")
    assert thirds().solve(limits=[1, 4]).status == "infeasible"
    with pytest.raises(ps.NotApplicableError, match="2 objectives"):
        thirds().solve(limits=[1])


def test_an_order_of_priorities_gives_one_point() -> None:
    front = thirds().solve(lexicographic=[2, 1], limits=[1, None])
    assert (front.status, front.costs, front.gap) == ("complete", [(1, 3)], None)


def test_ties_are_all_the_solutions_with_those_costs() -> None:
    front = thirds().solve(ties=3)
    for read in (front, front.problem.read_result(front.to_json())):
        for total, solution in enumerate(read):
            truth = {pair for pair in itertools.product(range(4), repeat=2) if sum(pair) == total}
            found = {(one["a"], one["b"]) for one in [solution, *solution.ties]}
            assert found <= truth and len(found) == min(3, len(truth))
            assert solution.ties_complete == (len(truth) <= 3)


def test_the_rows_that_nothing_dominates(tmp_path: Path) -> None:
    draw = random.Random(1)
    rows = [{"name": f"r{n}", "cost": draw.randint(0, 6), "gain": draw.randint(0, 6)} for n in range(200)]
    frame = pandas.DataFrame(rows)
    frame = frame[frame.cost + 1 >= frame.gain]
    rows = [rows[place] for place in frame.index]
    pairs = list(zip(frame.cost, frame.gain, strict=True))
    is_kept = [all(c > cost or g < gain or (c, g) == (cost, gain) for c, g in pairs) for cost, gain in pairs]
    truth = list(itertools.compress(rows, is_kept))
    assert 6 < len(truth) < len(rows) and ps.nondominated(rows, minimize="cost", maximize=["gain"]) == truth
    assert ps.nondominated(frame, minimize="cost", maximize="gain").equals(frame[is_kept])
    frame.to_csv(tmp_path / "rows.csv", index=False)
    read = ps.nondominated(tmp_path / "rows.csv", minimize="cost", maximize="gain")
    assert read == [{key: str(cell) for key, cell in row.items()} for row in truth]
    assert ps.nondominated([(2**70 + 1,), (2**70,)], minimize=0) == [(2**70,)]
    for wrong in ([{"cost": float("nan")}], [{"cost": "3"}], [{"price": 3}]):
        with pytest.raises(ps.InputError, match="'cost'"):
            ps.nondominated(wrong, minimize="cost")
