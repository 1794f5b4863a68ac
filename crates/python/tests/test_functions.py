"""Extremes, products, logic and continuous variables, against loops."""

import itertools
import random

import pytest

import paretoscope as ps


@pytest.mark.parametrize("seed", range(20))
def test_functions_have_the_front_that_loops_give(seed):
    draw = random.Random(seed)
    p, q, r, s = (draw.randint(-2, 3) for _ in range(4))
    model = ps.Model()
    a, b, c = (model.integer(name, -2, 3) for name in "abc")
    model.add(ps.all_different(a, b, c + p))
    model.add((a != q) & ((b < r) | ~(c == s)))
    model.add((a > b).implies(ps.any_of(it >= q for it in (b, c))))
    cost = ps.maximum(a, b / 2, q) - ps.minimum([b, c]) + ps.if_then_else(ps.all_of(a <= r, c >= s), b, 2)
    gain = a * (b + p) - c**2 + abs(a - r) + ps.count(it == 0 for it in (a, b, c))
    model.minimize(cost)
    model.maximize(gain)
    front = model.solve(threads=1)

    points = {
        (
            max(x, y / 2, q) - min(y, z) + (y if x <= r and z >= s else 2),
            x * (y + p) - z**2 + abs(x - r) + [x, y, z].count(0),
        )
        for x, y, z in itertools.product(range(-2, 4), repeat=3)
        if len({x, y, z + p}) == 3 and x != q and (y < r or z != s) and (x <= y or y >= q or z >= q)
    }
    best = [it for it in points if not any(o != it and o[0] <= it[0] and o[1] >= it[1] for o in points)]
    assert (front.status, front.costs) == ("complete", sorted(best))
    assert [(solution[cost], solution[gain]) for solution in front] == front.costs
    assert sorted(front.problem.variables) == ["a", "b", "c"]


def test_start_times_may_be_continuous():
    model = ps.Model()
    first, second = model.continuous("first", 0), model.continuous("second", 0)
    model.add((first + 2.5 <= second) | (second + 1 <= first))
    model.minimize(first)
    model.minimize(ps.maximum(0, second - 0.25))
    assert model.solve().costs == [(0, 2.25), (1, 0)]


def test_a_blend_needs_a_grid():
    model = ps.Model()
    coal, wind = model.continuous("coal", 0), model.continuous("wind", 0)
    model.add(coal + wind >= 1)
    model.minimize(coal)
    model.minimize(wind)
    with pytest.raises(ps.InputError, match="`coal` is continuous.*grid=STEP"):
        model.solve()
    assert model.solve(grid=0.5).costs == [(0, 1), (0.5, 0.5), (1, 0)]
    assert ps.parse(model.to_lp(), grid=1).solve().costs == [(0, 1), (1, 0)]
